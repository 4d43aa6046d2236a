package dev.postern.tracking.log;

import dev.postern.core.event.LinkName;
import dev.postern.core.event.MachineReason;
import dev.postern.core.message.MessageId;
import dev.postern.core.runtime.WireName;
import dev.postern.core.store.Columns;
import dev.postern.core.store.Database;
import dev.postern.core.store.Sql;
import io.vertx.core.Future;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Flags hits that are already on record, when a later event shows them to be a machine's, and corrects their counts. */
public final class MachineFlags {

    /** A verdict on a stored hit of one of our own links. */
    public record Flag(
            MessageId message, UUID hit, @Nullable String url, MachineReason reason) {}

    private static final String TAKE_TURN = "SELECT pg_advisory_xact_lock(hashtext('postern.hits'))";

    // Rows are changed by upserts, which must go through the key, where the plan of an UPDATE … FROM would depend on
    // the size that the table had when it was made. A flagged hit that was the first by a person hands that place to
    // the next one.
    private static final String RAISE = """
            WITH hits AS MATERIALIZED (
                SELECT e.*, f.reason, f.link
                FROM unnest($1::uuid[], $2::uuid[], $3::text[], $4::text[]) AS f(message_id, id, reason, link),
                     LATERAL (SELECT * FROM events WHERE message_id = f.message_id AND id = f.id LIMIT 1) e
            ), flagged AS (
                INSERT INTO events (message_id, id, at, account_id, lane, campaign_id, type, reported, machine_reason)
                SELECT message_id, id, at, account_id, lane, campaign_id, type, reported, reason FROM hits
                ON CONFLICT (message_id, id) DO UPDATE SET machine_reason = excluded.machine_reason
            ), counted AS MATERIALIZED (
                SELECT h.*, counted_domain('', m.recipients) COLLATE "C" AS domain, coalesce(m.tags, '{}') AS tags,
                       (SELECT event_id = h.id FROM first_events
                        WHERE (message_id, type, recipient) = (h.message_id, h.type, '')) IS TRUE AS was_first
                FROM hits h LEFT JOIN LATERAL (SELECT * FROM messages WHERE id = h.message_id LIMIT 1) m ON true
                WHERE h.machine_reason IS NULL
            ), heirs AS (
                SELECT c.message_id, c.type, c.account_id, c.lane, c.campaign_id, c.domain, c.tags,
                       coalesce(heir.id, c.id) AS id, coalesce(heir.at, 'infinity') AS at, heir.provider
                FROM counted c LEFT JOIN LATERAL (
                    SELECT * FROM (SELECT id, at, provider FROM events
                                   WHERE message_id = c.message_id AND id > c.id AND type = c.type
                                     AND machine_reason IS NULL
                                     AND (message_id, id) NOT IN (SELECT message_id, id FROM hits) OFFSET 0) people
                    ORDER BY at, id LIMIT 1
                ) heir ON true
                WHERE c.was_first
            ), succession AS (
                INSERT INTO first_events (message_id, type, recipient, at, event_id, provider, account_id, lane, campaign_id)
                SELECT message_id, type, '', at, id, provider, account_id, lane, campaign_id FROM heirs
                ON CONFLICT (message_id, type, recipient) DO UPDATE
                SET at = excluded.at, event_id = excluded.event_id, provider = excluded.provider
            )
            INSERT INTO tallies (quarter, account_id, lane, campaign_id, type, provider, domain, tags, link,
                                 total, machines, firsts)
            SELECT quarter_of(at), account_id, lane, campaign_id, type, coalesce(provider, ''), domain, tags, link,
                   0, count(*), -count(*) FILTER (WHERE was_first)
            FROM counted GROUP BY 1, 2, 3, 4, 5, 6, 7, 8, 9
            UNION ALL
            SELECT quarter_of(at), account_id, lane, campaign_id, type, coalesce(provider, ''), domain, tags, NULL,
                   0, 0, count(*)
            FROM heirs WHERE isfinite(at) GROUP BY 1, 2, 3, 4, 5, 6, 7, 8
            """;

    private MachineFlags() {}

    /**
     * Runs a transaction that records or flags hits. All nodes take turns at this, a batch at a time, so that each sees
     * every hit that came before: two halves of a burst cannot pass each other unseen.
     */
    public static Future<?> inTurn(Database database, Function<Sql, Future<?>> work) {
        return database.transaction(transaction -> transaction
                .run(TAKE_TURN)
                .compose(turn -> work.apply(transaction).mapEmpty()));
    }

    /** Must run {@linkplain #inTurn in turn}, with each hit at most once. One that is flagged already only changes its reason. */
    public static Future<?> raise(Sql transaction, List<Flag> flags) {
        if (flags.isEmpty()) {
            return Future.succeededFuture();
        }
        return transaction.run(
                RAISE,
                Columns.of(flags)
                        .uuid(flag -> flag.message().uuid())
                        .uuid(Flag::hit)
                        .text(flag -> WireName.of(flag.reason()))
                        .text(flag -> LinkName.of(flag.url()))
                        .parameters());
    }
}
