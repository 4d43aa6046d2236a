package dev.postern.gateway.lookup;

import dev.postern.core.http.MessagePath;
import dev.postern.core.message.MessageId;
import dev.postern.core.runtime.WireName;
import dev.postern.core.store.Rows;
import dev.postern.core.store.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.util.List;

/** A status is not stored anywhere: it is worked out here from events and the queue. */
public final class Statuses {

    /** For a message {@code m}, its {@code status} and its recipients' {@code statuses} as {@code s}. */
    static final String OF_M = """
            LATERAL (
                SELECT max(status) AS status, array_agg(status::text ORDER BY position) AS statuses
                FROM (SELECT position, coalesce(
                          (SELECT max(status_after(type)) FROM events
                           WHERE message_id = m.id AND recipient = address AND NOT superseded),
                          (SELECT CASE WHEN address = ANY (unconfirmed) THEN 'unconfirmed'::status
                                       WHEN start_at > now() THEN 'scheduled' END
                           FROM queue WHERE message_id = m.id),
                          'queued') AS status
                      FROM unnest(m.recipients) WITH ORDINALITY AS r(address, position) OFFSET 0) each_recipient
            ) s
            """;

    /** All messages as {@code m}, each with its {@code s}. */
    public static final String OF_MESSAGES = "messages m, " + OF_M;

    private static final String OF_ONE = "SELECT s.status FROM " + OF_MESSAGES + " WHERE m.id = $1";
    private static final String RECIPIENTS = "SELECT r.address FROM " + OF_MESSAGES
            + ", unnest(m.recipients, s.statuses) AS r(address, status) WHERE m.id = $1 AND r.status = $2";

    private Statuses() {}

    public static Future<Status> of(Sql sql, MessageId id) {
        return sql.first(OF_ONE, Tuple.of(id.uuid()), row -> Rows.constant(row, "status", Status.class))
                .map(status -> status.orElseThrow(MessagePath::notFound));
    }

    public static Future<List<String>> recipientsWith(Sql sql, MessageId id, Status status) {
        return sql.list(RECIPIENTS, Tuple.of(id.uuid(), WireName.of(status)), row -> row.getString(0));
    }
}
