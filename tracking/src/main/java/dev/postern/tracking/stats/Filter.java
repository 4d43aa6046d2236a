package dev.postern.tracking.stats;

import dev.postern.core.http.Query;
import dev.postern.core.message.AddressSyntax;
import dev.postern.core.message.Lane;
import dev.postern.core.queue.DomainGroups;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Which of an account's mail a question is about.
 *
 * @param domain a group's name, or a domain that is in no group
 */
record Filter(
        int account,
        Optional<Long> campaign,
        Optional<String> tag,
        Optional<Lane> lane,
        Optional<String> provider,
        Optional<String> domain) {

    static Filter read(Query query, int account, DomainGroups groups) {
        return new Filter(
                account,
                campaign(query),
                query.text("tag"),
                query.constant("lane", Lane.class),
                query.text("provider"),
                query.get(
                        "domain",
                        text -> groups.names().contains(text) ? text : groups.of(AddressSyntax.domain(text))));
    }

    /** Reads the filters that links are counted by. */
    static Segment readLinkSegment(Query query, int account) {
        Optional<Segment> campaign = campaign(query).map(id -> Segment.campaign(account, id));
        Optional<Segment> tag = query.text("tag").map(name -> Segment.tag(account, name));
        if (campaign.isPresent() && tag.isPresent()) {
            query.refuse("tag", "cannot be combined with campaign for links");
        }
        return campaign.or(() -> tag).orElse(Segment.all(account));
    }

    /** The segment that has just this mail, if there is one. */
    Optional<Segment> segment(DomainGroups groups) {
        List<Segment> segments = Stream.of(
                        campaign.map(id -> Segment.campaign(account, id)),
                        tag.map(name -> Segment.tag(account, name)),
                        lane.map(one -> Segment.lane(account, one)),
                        provider.map(name -> Segment.provider(account, name)),
                        domain.map(name -> Segment.group(account, name)))
                .flatMap(Optional::stream)
                .toList();
        if (segments.size() > 1 || !domain.map(groups.names()::contains).orElse(true)) {
            return Optional.empty();
        }
        return Optional.of(segments.isEmpty() ? Segment.all(account) : segments.get(0));
    }

    private static Optional<Long> campaign(Query query) {
        return query.number("campaign", 1, Integer.MAX_VALUE);
    }
}
