package dev.postern.tracking.stats;

import dev.postern.core.event.EventType;
import dev.postern.core.message.Origin;
import dev.postern.core.queue.DomainGroups;
import dev.postern.core.store.Rows;
import io.vertx.sqlclient.Row;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What some events that are alike add to the counters.
 *
 * @param provider empty before one is chosen
 * @param domain its group's name, if it has one; empty if the recipient is not known
 * @param link null unless they are clicks
 */
record Tally(
        Instant quarter,
        Origin origin,
        String provider,
        String domain,
        boolean grouped,
        List<String> tags,
        @Nullable String link,
        Counts counts) {

    static Tally of(Row row, DomainGroups groups) {
        String domain = groups.of(row.getString("domain"));
        return new Tally(
                row.getOffsetDateTime("quarter").toInstant(),
                Rows.origin(row),
                row.getString("provider"),
                domain,
                groups.names().contains(domain),
                Rows.strings(row, "tags").stream().distinct().toList(),
                row.getString("link"),
                Counts.of(
                        Rows.constant(row, "type", EventType.class),
                        row.getInteger("total"),
                        row.getInteger("firsts"),
                        row.getInteger("machines")));
    }

    /** Adds up tallies under each of the keys that they have. */
    static <K> List<Map.Entry<K, Counts>> sum(List<Tally> tallies, Function<Tally, Stream<K>> keys) {
        Map<K, Counts> sums = new HashMap<>();
        for (Tally tally : tallies) {
            keys.apply(tally)
                    .forEach(key ->
                            sums.computeIfAbsent(key, absent -> new Counts()).add(tally.counts()));
        }
        return List.copyOf(sums.entrySet());
    }

    /** The segments that count clicks by link. */
    List<Segment> linkSegments() {
        List<Segment> segments = new ArrayList<>();
        segments.add(Segment.all(origin.account()));
        if (origin.campaign() != Origin.NO_CAMPAIGN) {
            segments.add(Segment.campaign(origin.account(), origin.campaign()));
        }
        tags.forEach(tag -> segments.add(Segment.tag(origin.account(), tag)));
        return segments;
    }

    /** Domains outside the groups have none: there are tens of thousands, with little mail each. */
    List<Segment> segments() {
        List<Segment> segments = linkSegments();
        segments.add(Segment.lane(origin.account(), origin.lane()));
        if (!provider.isEmpty()) {
            segments.add(Segment.provider(origin.account(), provider));
        }
        if (grouped) {
            segments.add(Segment.group(origin.account(), domain));
        }
        return segments;
    }
}
