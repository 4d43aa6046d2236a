package dev.postern.gateway.lookup;

import dev.postern.core.message.Lane;
import dev.postern.core.message.MessageId;
import dev.postern.core.message.Origin;
import dev.postern.core.runtime.WireName;
import dev.postern.core.store.Database;
import dev.postern.core.store.Rows;
import dev.postern.gateway.request.Handling;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads messages back. */
final class MessageFinder {

    /** One message, with what only its own page shows. */
    record Found(MessageSummary summary, Handling handling, boolean erased) {}

    /**
     * The newest matches, with one more than the limit if there are more.
     *
     * @param stoppedAt given if messages before this bound were not looked at
     */
    record Matches(List<MessageSummary> messages, Optional<MessageId> stoppedAt) {}

    /** A timeline shows this many events. Opens and clicks are the first to be left out. */
    private static final int MAX_EVENTS = 10_000;

    private static final String ONE =
            "SELECT m.*, s.status, s.statuses FROM " + Statuses.OF_MESSAGES + " WHERE m.account_id = $1 AND m.id = $2";

    // A provider's word that it has sent a message is only proof: the dispatcher's own event tells the story.
    private static final String TIMELINE = """
            SELECT * FROM (SELECT * FROM events WHERE message_id = $1 AND NOT (reported AND type = 'sent')
                           ORDER BY type IN ('opened', 'clicked'), recorded_at LIMIT $2) shown
            ORDER BY recorded_at, at, type, recipient
            """;

    private final Database database;

    MessageFinder(Database database) {
        this.database = database;
    }

    Future<Matches> search(int account, Search search) {
        return horizon(account, search).compose(horizon -> {
            SearchSql sql = SearchSql.matches(account, search, horizon);
            return database.list(sql.text(), sql.parameters(), MessageFinder::summary)
                    .map(found -> new Matches(found, horizon));
        });
    }

    private Future<Optional<MessageId>> horizon(int account, Search search) {
        if (!search.scans()) {
            return Future.succeededFuture(Optional.empty());
        }
        SearchSql sql = SearchSql.horizon(account, search);
        return database.first(
                sql.text(), sql.parameters(), row -> MessageId.boundary(new MessageId(row.getUUID(0)).createdAt()));
    }

    Future<Optional<Found>> find(int account, MessageId id) {
        return database.first(
                ONE,
                Tuple.of(account, id.uuid()),
                row -> new Found(summary(row), StoredMessages.handling(row), row.getBoolean("erased")));
    }

    /** In the order in which we learnt of them: providers' clocks differ from ours, and many give only seconds. */
    Future<List<TimelineEntry>> timeline(MessageId id) {
        return database.list(TIMELINE, Tuple.of(id.uuid(), MAX_EVENTS), TimelineEntry::of);
    }

    private static MessageSummary summary(Row row) {
        MessageId id = new MessageId(row.getUUID("id"));
        long campaign = row.getLong("campaign_id");
        List<String> addresses = Rows.strings(row, "recipients");
        List<String> statuses = Rows.strings(row, "statuses");
        return new MessageSummary(
                id,
                Rows.constant(row, "status", Status.class),
                Rows.constant(row, "lane", Lane.class),
                row.getString("sender"),
                row.getString("subject"),
                IntStream.range(0, addresses.size())
                        .mapToObj(i -> new MessageSummary.Recipient(
                                addresses.get(i), WireName.parse(Status.class, statuses.get(i))))
                        .toList(),
                Rows.strings(row, "tags"),
                campaign == Origin.NO_CAMPAIGN ? null : campaign,
                id.createdAt());
    }
}
