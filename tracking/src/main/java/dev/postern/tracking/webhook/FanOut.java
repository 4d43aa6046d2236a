package dev.postern.tracking.webhook;

import dev.postern.core.store.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;

/**
 * Turns the journal into deliveries. Each endpoint has a position in it, which moves in the statement that makes the
 * deliveries, so each is made exactly once. Endpoints take turns, and a disabled one keeps its place.
 */
final class FanOut {

    private static final int ENDPOINTS_A_TURN = 10;
    private static final int EVENTS_A_TURN = 1000;

    private static final String UNPREPARED_ACCOUNTS = """
            SELECT account_id FROM journal_heads h
            WHERE urls_after IS NOT NULL
              AND NOT EXISTS (SELECT FROM webhooks WHERE account_id = h.account_id AND url IS NULL)
            LIMIT 100
            """;

    // Messages are looked up only for an account that has ever given one a `webhook_url`.
    private static final String ADVANCE = """
            WITH behind AS (
                SELECT w.id, w.account_id, w.url, w.events::event_type[], h.head,
                       greatest(w.position, h.tail, CASE WHEN w.url IS NULL THEN h.urls_after END) AS low
                FROM webhooks w JOIN journal_heads h USING (account_id)
                WHERE w.disabled_at IS NULL AND w.position < h.head AND (w.url IS NOT NULL OR h.urls_after IS NOT NULL)
                ORDER BY w.advanced_at LIMIT $1 FOR NO KEY UPDATE OF w SKIP LOCKED
            ), turn AS (
                SELECT *, least(head, low + $2::int) AS high FROM behind
            ), made AS (
                INSERT INTO webhook_deliveries (webhook_id, line, url, type, message_id, event_id, recipient)
                SELECT t.id, webhook_line(t.id, e.url), e.* FROM turn t, LATERAL (
                    SELECT CASE WHEN t.url IS NULL THEN (SELECT webhook_url FROM messages WHERE id = u.message_id) END AS url,
                           j.type, u.message_id, u.event_id, u.recipient
                    FROM journal_between(t.account_id, t.low, t.high) j,
                         unnest(j.message_ids, j.event_ids, j.recipients) WITH ORDINALITY
                             AS u(message_id, event_id, recipient, n)
                    WHERE (t.events IS NULL OR j.type = ANY (t.events)) AND j.after + n > t.low AND j.after + n <= t.high
                    ORDER BY j.last, n OFFSET 0) e
                WHERE t.url IS NOT NULL OR e.url IS NOT NULL
            )
            UPDATE webhooks w SET position = high, advanced_at = now() FROM turn WHERE w.id = turn.id
            RETURNING high < head
            """;

    private final Sql sql;
    private final EndpointTable endpoints;

    FanOut(Sql sql, EndpointTable endpoints) {
        this.sql = sql;
        this.endpoints = endpoints;
    }

    /** Gives a turn to the endpoints that have waited longest, and says whether there may be more to do. */
    Future<Boolean> advance() {
        return sql.list(UNPREPARED_ACCOUNTS, Tuple.tuple(), row -> row.getInteger(0))
                .compose(accounts ->
                        Future.all(accounts.stream().map(endpoints::ofMessages).toList()))
                .compose(prepared ->
                        sql.list(ADVANCE, Tuple.of(ENDPOINTS_A_TURN, EVENTS_A_TURN), row -> row.getBoolean(0)))
                .map(unfinished -> unfinished.size() == ENDPOINTS_A_TURN || unfinished.contains(true));
    }
}
