package dev.postern.tracking.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postern.core.http.Replies;
import dev.postern.core.runtime.WireName;
import dev.postern.core.store.Columns;
import dev.postern.core.store.Sql;
import dev.postern.tracking.feed.EventRef;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The deliveries that are pending, as a queue that any number of nodes work on. */
final class Outbox {

    private record Front(String line, boolean due) {}

    private static final int SURVEYED_LINES = 1000;
    private static final int KEPT_ATTEMPTS = 20;

    // One hop through the index for each line, however long the lines are.
    private static final String SURVEY = """
            WITH RECURSIVE fronts AS (
                (SELECT line, due_at, webhook_id FROM webhook_deliveries
                 WHERE status = 'pending' AND line > $1 ORDER BY line, due_at LIMIT 1)
                UNION ALL
                SELECT next.* FROM fronts f, LATERAL (
                    SELECT line, due_at, webhook_id FROM webhook_deliveries
                    WHERE status = 'pending' AND line > f.line ORDER BY line, due_at LIMIT 1) next
            )
            SELECT line, (due_at <= now() AND (SELECT disabled_at IS NULL FROM webhooks WHERE id = webhook_id)) IS TRUE
            FROM fronts LIMIT $2
            """;

    private static final String CLAIM = """
            WITH claimed AS (
                UPDATE webhook_deliveries SET attempts = attempts + 1, due_at = now() + $3::bigint * interval '1 millisecond'
                WHERE ctid = ANY (ARRAY(
                    SELECT d.ctid FROM unnest($1::text[], $2::int[]) AS granted(line, slots), LATERAL (
                        SELECT ctid FROM webhook_deliveries
                        WHERE status = 'pending' AND line = granted.line AND due_at <= now()
                        ORDER BY due_at LIMIT granted.slots FOR NO KEY UPDATE SKIP LOCKED) d))
                RETURNING *
            )
            SELECT c.webhook_id, c.id, c.line, c.attempts, c.failures, c.created_at, c.message_id, c.event_id, c.recipient,
                   coalesce(c.url, w.url) AS url, w.url IS NULL AS of_message, w.secret,
                   CASE WHEN w.old_secret_expires_at > now() THEN w.old_secret END AS old_secret
            FROM claimed c, LATERAL (SELECT * FROM webhooks WHERE id = c.webhook_id LIMIT 1) w
            ORDER BY c.id
            """;

    // An outcome is out of date after a later claim, and after a replay, which has set the failures back.
    private static final String SETTLE = """
            UPDATE webhook_deliveries d
            SET status = o.status, failures = d.failures + (o.status <> 'delivered')::int,
                due_at = now() + o.delay * interval '1 millisecond',
                history = CASE WHEN jsonb_array_length(history) < $8 THEN history ELSE history - 0 END || o.entry::jsonb
            FROM unnest($1::uuid[], $2::bigint[], $3::int[], $4::int[], $5::text[], $6::bigint[], $7::text[])
                AS o(webhook_id, id, attempt, failures, status, delay, entry)
            WHERE d.webhook_id = o.webhook_id AND d.id = o.id AND d.attempts = o.attempt AND d.failures = o.failures
            """;

    private final Sql sql;
    private String surveyedUpTo = "";

    Outbox(Sql sql) {
        this.sql = sql;
    }

    /** Lines whose front is due. Where there are very many lines, successive calls take them in turn. */
    Future<List<String>> dueLines() {
        return sql.list(
                        SURVEY,
                        Tuple.of(surveyedUpTo, SURVEYED_LINES),
                        row -> new Front(row.getString(0), row.getBoolean(1)))
                .map(fronts -> {
                    surveyedUpTo = fronts.size() < SURVEYED_LINES
                            ? ""
                            : fronts.get(fronts.size() - 1).line();
                    return fronts.stream().filter(Front::due).map(Front::line).toList();
                });
    }

    /** Takes up to so many deliveries from each line. Unless they are settled, they come due again after the lease. */
    Future<List<Claim>> claim(Map<String, Integer> slots, Duration lease) {
        Tuple parameters = Columns.of(List.copyOf(slots.entrySet()))
                .text(Map.Entry::getKey)
                .integer(Map.Entry::getValue)
                .parameters()
                .addLong(lease.toMillis());
        return sql.list(CLAIM, parameters, Outbox::claim);
    }

    Future<?> settle(List<Outcome> outcomes) {
        return sql.run(
                SETTLE,
                Columns.of(outcomes)
                        .uuid(outcome -> outcome.claim().webhook())
                        .bigint(outcome -> outcome.claim().id())
                        .integer(outcome -> outcome.claim().attempt())
                        .integer(outcome -> outcome.claim().failures())
                        .text(outcome -> WireName.of(outcome.status()))
                        .bigint(outcome -> outcome.delay().toMillis())
                        .text(outcome -> new String(Replies.encode(outcome.attempt()), UTF_8))
                        .parameters()
                        .addInteger(KEPT_ATTEMPTS));
    }

    private static Claim claim(Row row) {
        return new Claim(
                row.getUUID("webhook_id"),
                row.getLong("id"),
                row.getString("line"),
                row.getInteger("attempts"),
                row.getInteger("failures"),
                row.getOffsetDateTime("created_at").toInstant(),
                row.getUUID("message_id") == null ? null : EventRef.of(row),
                row.getString("url"),
                row.getBoolean("of_message"),
                Stream.of(row.getBuffer("secret"), row.getBuffer("old_secret"))
                        .filter(Objects::nonNull)
                        .toList());
    }
}
