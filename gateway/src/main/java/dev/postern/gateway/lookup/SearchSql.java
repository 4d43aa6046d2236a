package dev.postern.gateway.lookup;

import dev.postern.core.message.MessageId;
import dev.postern.core.runtime.WireName;
import io.vertx.sqlclient.Tuple;
import java.util.Optional;

/** The statements of a search. Each {@code ?} in a fragment stands for the value that comes with it. */
final class SearchSql {

    private static final int MAX_SCANNED = 100_000;

    /**
     * Each half has an index. Postgres takes a match in the second for common, so without the {@code OFFSET} it would
     * rather read all mail in order until a page is full.
     */
    private static final String OF_RECIPIENT = """
            ((SELECT * FROM messages WHERE recipients[1] = ? ORDER BY id DESC)
             UNION ALL
             (SELECT * FROM (SELECT * FROM messages
                             WHERE cardinality(recipients) > 1 AND recipients @> ARRAY[?::text] OFFSET 0) others
              WHERE recipients[1] <> ? ORDER BY id DESC))
            """;

    /** Nearly all mail has the event {@code sent}, so that alone would rule out none. */
    private static final String WENT_NO_FURTHER = """
             AND (SELECT count(*) FILTER (WHERE type = 'sent') > 0
                         AND count(*) FILTER (WHERE type = 'delivered' AND recipient = ANY (m.recipients)) = 0
                  FROM events WHERE message_id = m.id AND NOT superseded)
            """;

    private final StringBuilder text = new StringBuilder();
    private final Tuple parameters = Tuple.tuple();
    private final Search search;
    private final Optional<MessageId> horizon;

    private SearchSql(Search search, Optional<MessageId> horizon) {
        this.search = search;
        this.horizon = horizon;
    }

    /** Gives the id at which a search that has no index must stop, if there is that much mail. */
    static SearchSql horizon(int account, Search search) {
        SearchSql sql = new SearchSql(search, Optional.empty());
        sql.text.append("SELECT m.id FROM messages m");
        sql.whereIndexed(account);
        sql.append(" ORDER BY m.id DESC OFFSET ? LIMIT 1", MAX_SCANNED);
        return sql;
    }

    /** Gives the newest matches back to the horizon, and one more than the limit. */
    static SearchSql matches(int account, Search search, Optional<MessageId> horizon) {
        SearchSql sql = new SearchSql(search, horizon);
        sql.text.append("SELECT m.*, s.status, s.statuses FROM ");
        search.recipient()
                .ifPresentOrElse(address -> sql.append(OF_RECIPIENT, address), () -> sql.text.append("messages"));
        sql.text.append(" m, ").append(Statuses.OF_M);
        sql.whereIndexed(account);
        search.subject().ifPresent(words -> sql.and("strpos(lower(m.subject), lower(?)) > 0", words));
        search.tag().ifPresent(tag -> sql.and("? = ANY (m.tags)", tag));
        search.lane().ifPresent(lane -> sql.and("m.lane = ?::text::lane", WireName.of(lane)));
        search.status().ifPresent(sql::status);
        sql.append(" ORDER BY m.id DESC LIMIT ?", search.limit() + 1);
        return sql;
    }

    String text() {
        return text.toString();
    }

    Tuple parameters() {
        return parameters;
    }

    /** What indexes in the order of ids can narrow. */
    private void whereIndexed(int account) {
        append(" WHERE m.account_id = ?", account);
        search.campaign().ifPresent(id -> and("m.campaign_id = ? AND m.campaign_id <> 0", id));
        bound("m.id");
    }

    /**
     * Working out a status takes several lookups. So it is done only for the messages that pass a cheaper test,
     * which every one with that status passes.
     */
    private void status(Status status) {
        switch (status) {
            case SCHEDULED -> among("queue WHERE start_at > now()");
            case QUEUED -> among("queue WHERE start_at <= now()");
            case UNCONFIRMED -> among("queue WHERE unconfirmed IS NOT NULL");
            case SENT -> text.append(WENT_NO_FURTHER);
            case FAILED -> among("events WHERE type IN ('failed', 'dropped')");
            case DELIVERED, BOUNCED, COMPLAINED, SUPPRESSED, CANCELLED ->
                among("events WHERE type = '" + WireName.of(status) + "'");
        }
        and("s.status = ?::text::status", WireName.of(status));
    }

    private void among(String rows) {
        if (search.recipient().isPresent()) {
            // One person has little mail, so the OFFSET makes this a lookup for each message in place of a join.
            text.append(" AND EXISTS (SELECT FROM ").append(rows).append(" AND message_id = m.id OFFSET 0)");
            return;
        }
        text.append(" AND m.id IN (SELECT message_id FROM ").append(rows);
        // Postgres does not carry the bounds across the join.
        bound("message_id");
        text.append(')');
    }

    private void bound(String column) {
        search.from().map(MessageId::boundary).ifPresent(id -> and(column + " >= ?", id.uuid()));
        search.to().map(MessageId::boundary).ifPresent(id -> and(column + " < ?", id.uuid()));
        search.cursor().ifPresent(id -> and(column + " < ?", id.uuid()));
        horizon.ifPresent(id -> and(column + " >= ?", id.uuid()));
    }

    private void and(String condition, Object value) {
        append(" AND " + condition, value);
    }

    private void append(String fragment, Object value) {
        parameters.addValue(value);
        text.append(fragment.replace("?", "$" + parameters.size()));
    }
}
