package dev.postern.gateway.lookup;

import dev.postern.core.http.Page;
import dev.postern.core.http.Query;
import dev.postern.core.message.Address;
import dev.postern.core.message.Lane;
import dev.postern.core.message.MessageId;
import java.time.Instant;
import java.util.Optional;

/**
 * What a list is narrowed to.
 *
 * @param cursor the last id of the page before
 */
record Search(
        Optional<String> recipient,
        Optional<String> subject,
        Optional<String> tag,
        Optional<Long> campaign,
        Optional<Status> status,
        Optional<Lane> lane,
        Optional<Instant> from,
        Optional<Instant> to,
        Optional<MessageId> cursor,
        int limit) {

    static Search read(Query query) {
        Search search = new Search(
                // A plus sign arrives as a space unless the client encodes it.
                query.text("recipient")
                        .map(text -> Address.keyOf(
                                text.contains("\"") ? text : text.strip().replace(' ', '+'))),
                query.text("subject"),
                query.text("tag"),
                query.number("campaign", 1, Integer.MAX_VALUE),
                query.constant("status", Status.class),
                query.constant("lane", Lane.class),
                query.time("from"),
                query.time("to"),
                query.get("cursor", Search::cursor),
                Page.limit(query));
        query.check();
        return search;
    }

    /** Whether it must look at messages one by one to find those that match. */
    boolean scans() {
        return recipient.isEmpty()
                && (subject.isPresent()
                        || tag.isPresent()
                        || lane.isPresent()
                        || status.filter(common -> common == Status.SENT || common == Status.DELIVERED)
                                .isPresent());
    }

    private static MessageId cursor(String text) {
        return MessageId.parse(text).orElseThrow(() -> new IllegalArgumentException("must come from links.next"));
    }
}
