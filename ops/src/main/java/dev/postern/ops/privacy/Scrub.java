package dev.postern.ops.privacy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.postern.core.campaign.Recipient;
import dev.postern.core.message.Address;
import dev.postern.core.privacy.Erased;
import dev.postern.core.store.Sql;
import dev.postern.ops.store.Walk;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Tuple;
import java.util.List;

/**
 * Takes addresses out of every table, once. Rows that counters or other people's mail rest on stay, with a stand-in. Each
 * step is short and can be done again.
 *
 * <p>The order keeps an address from flowing back: lists make messages, messages make events, and events make the journal
 * and its deliveries. Whatever comes new is stopped by the hash, which was stored first.
 */
record Scrub(Walk.Steps steps, Traces traces) {

    private static final String STAND_IN = "'" + Erased.ADDRESS + "'";

    private static final String WITHOUT_THEM = """
            ARRAY(SELECT CASE WHEN address = ANY ($2::text[]) THEN %s ELSE address END
                  FROM unnest(recipients) WITH ORDINALITY AS r(address, place) ORDER BY place)""".formatted(STAND_IN);

    // A row that fan-out has passed stays, so that the campaign's total still matches its messages.
    private static final String LIST = """
            WITH listed AS (
                SELECT address, shard, position <= reached AS mailed
                FROM campaign_recipients JOIN campaign_shards USING (campaign_id, shard)
                WHERE campaign_id = $1 AND address = ANY ($2::text[])
            ), blanked AS (
                UPDATE campaign_recipients SET address = position || '.' || %s, recipient = $3
                WHERE campaign_id = $1 AND address = ANY (ARRAY(SELECT address FROM listed WHERE mailed))
            ), removed AS (
                DELETE FROM campaign_recipients
                WHERE campaign_id = $1 AND address = ANY (ARRAY(SELECT address FROM listed WHERE NOT mailed))
                RETURNING shard
            )
            UPDATE campaign_shards s SET total = total - (SELECT count(*) FROM removed WHERE shard = s.shard)
            WHERE campaign_id = $1 AND shard IN (SELECT shard FROM removed)
            """.formatted(STAND_IN);

    // Mail that still waits is the dispatcher's. If it is for nobody else it is made due, and so gets suppressed.
    private static final String MESSAGES = """
            named AS MATERIALIZED (
                SELECT id, %1$s AS people, (SELECT true FROM queue WHERE message_id = t.id) IS TRUE AS waits
                FROM messages t WHERE id = ANY (ARRAY(SELECT id FROM found))
            ), hastened AS (
                UPDATE queue SET due_at = now(), start_at = least(start_at, now()), version = version + 1
                WHERE message_id = ANY (ARRAY(SELECT id FROM named WHERE waits))
                  AND node_id IS NULL AND unconfirmed IS NULL AND due_at > now() AND recipients <@ $2::text[]
            ), postponed AS (
                UPDATE erasures SET waits_for = id
                FROM named, unnest(people) AS address
                WHERE waits AND address = ANY ($2::text[]) AND hash = erasure_hash($1::int, address)
            ), finished AS MATERIALIZED (
                SELECT ARRAY(SELECT id FROM named WHERE NOT waits) AS ids
            ), no_body AS (
                DELETE FROM bodies WHERE message_id = ANY ((SELECT ids FROM finished)::uuid[])
            ), no_capture AS (
                DELETE FROM captures WHERE message_id = ANY ((SELECT ids FROM finished)::uuid[])
            ), no_quotes AS (
                UPDATE events SET detail = NULL, url = NULL, ip = NULL
                WHERE message_id = ANY ((SELECT ids FROM finished)::uuid[])
            ), done AS (
                UPDATE messages
                SET erased = true, recipients = %2$s, reply_to = NULL, subject = '', metadata = NULL, webhook_url = NULL,
                    sender = CASE WHEN lower(sender COLLATE "C") = ANY ($2::text[]) THEN %3$s ELSE sender END
                WHERE id = ANY ((SELECT ids FROM finished)::uuid[])
                RETURNING 1)
            """.formatted(Traces.PEOPLE, WITHOUT_THEM, STAND_IN);

    private static final String HAS_LEFT = "(SELECT true FROM queue WHERE message_id = t.message_id) IS NULL";

    private static final String SUPPRESSIONS = """
            WITH bounces AS (
                DELETE FROM soft_bounces WHERE account_id = $1 AND address = ANY ($2::text[])
            ), reviews AS (
                DELETE FROM soft_bounce_reviews WHERE account_id = $1 AND address = ANY ($2::text[])
            )
            DELETE FROM suppressions WHERE account_id = $1 AND address = ANY ($2::text[])
            """;

    private static final String UNNUMBERED = "UPDATE journal_inbox SET recipients = " + WITHOUT_THEM
            + " WHERE account_id = $1 AND recipients && $2::text[]";

    Future<?> run() {
        return lists().compose(done -> traces.messages().apply(steps, MESSAGES))
                .compose(done -> traces.events(HAS_LEFT)
                        .update(steps, "recipient = " + STAND_IN + ", detail = NULL, url = NULL, ip = NULL"))
                .compose(done -> traces.firstEvents().delete(steps))
                .compose(done -> steps.run(sql -> sql.run(SUPPRESSIONS, traces.parameters())))
                .compose(done -> steps.run(sql -> sql.run(UNNUMBERED, traces.parameters())))
                .compose(done -> traces.journal().update(steps, "recipients = " + WITHOUT_THEM))
                .compose(done ->
                        traces.webhookDeliveries().update(steps, "recipient = " + STAND_IN + ", history = '[]'"));
    }

    private Future<Void> lists() {
        Walk.Cursor campaigns = traces.campaigns().read(steps, "id::text");
        return Walk.repeat(() -> campaigns
                .next()
                .compose(ids -> steps.run(sql -> lists(sql, ids)))
                .map(done -> campaigns.hasMore()));
    }

    /** The lock is a statement of its own, so that the next one sees where fan-out has got to. */
    private Future<Void> lists(Sql transaction, List<String> campaigns) {
        Buffer nobody = Buffer.buffer(
                new Recipient(new Address(Erased.ADDRESS, ""), JsonNodeFactory.instance.objectNode()).encode());
        String[] addresses = traces.addresses().toArray(String[]::new);
        Future<?> done = Future.succeededFuture();
        for (String campaign : campaigns) {
            long id = Long.parseLong(campaign);
            done = done.compose(
                            before -> transaction.run("SELECT FROM campaigns WHERE id = $1 FOR UPDATE", Tuple.of(id)))
                    .compose(locked -> transaction.run(
                            LIST, Tuple.of(id).addArrayOfString(addresses).addBuffer(nobody)));
        }
        return done.mapEmpty();
    }
}
