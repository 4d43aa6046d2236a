package dev.postern.tracking.hit;

import dev.postern.core.Node;
import dev.postern.core.event.MachineReason;
import dev.postern.core.message.MessageId;
import dev.postern.core.runtime.Chore;
import dev.postern.core.store.Database;
import dev.postern.core.store.Sql;
import dev.postern.tracking.log.MachineFlags;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * Flags the hits that came too soon after a delivery which was recorded later than they were. That is the usual order for
 * a scanner, which is quicker than a provider's webhook. It is done here, afterwards, so that those who record deliveries
 * never wait for those who record hits.
 */
public final class DeliveryReview extends VerticleBase {

    private static final Duration REST = Duration.ofMillis(250);
    private static final int DELIVERIES_AT_ONCE = 20_000;
    private static final String IS_BEHIND = "SELECT EXISTS (SELECT FROM unreviewed_deliveries)";

    private static final String TOO_SOON = """
            WITH taken AS (
                DELETE FROM unreviewed_deliveries WHERE ctid = ANY (ARRAY(
                    SELECT ctid
                    FROM (SELECT ctid, sum(cardinality(millis)) OVER (ROWS UNBOUNDED PRECEDING) - cardinality(millis) AS ahead
                          FROM unreviewed_deliveries LIMIT 2000) batches
                    WHERE ahead < $1::int))
                RETURNING *
            )
            SELECT DISTINCT d.message_id, hit.id, hit.url
            FROM taken, unnest(message_ids, millis) AS d(message_id, at_millis), LATERAL (
                SELECT id, url FROM events
                WHERE message_id = d.message_id
                  AND id >= first_hit_id(d.at_millis - $2::bigint + 1) AND id < first_hit_id(d.at_millis + $2::bigint)
                  AND machine_reason IS NULL AND device <> 'proxy'
                OFFSET 0
            ) hit
            """;

    private final Node node;
    private final Supplier<TrackingSettings> settings;
    private Supplier<Future<?>> shutdown = Future::succeededFuture;

    public DeliveryReview(Node node, Supplier<TrackingSettings> settings) {
        this.node = node;
        this.settings = settings;
    }

    @Override
    public Future<?> start() {
        Database database = node.postgres().hotPool("review", 1);
        Chore reviewing = Chore.start(
                vertx,
                "Comparing hits with deliveries",
                REST,
                () -> database.run(IS_BEHIND)
                        .compose(rows -> rows.iterator().next().getBoolean(0)
                                ? MachineFlags.inTurn(database, this::review).mapEmpty()
                                : Future.succeededFuture()));
        shutdown = reviewing::stop;
        return Future.succeededFuture();
    }

    @Override
    public Future<?> stop() {
        return shutdown.get();
    }

    private Future<?> review(Sql transaction) {
        return transaction
                .list(
                        TOO_SOON,
                        Tuple.of(
                                DELIVERIES_AT_ONCE,
                                settings.get().timing().tooSoon().toMillis()),
                        row -> new MachineFlags.Flag(
                                new MessageId(row.getUUID("message_id")),
                                row.getUUID("id"),
                                row.getString("url"),
                                MachineReason.TOO_SOON))
                .compose(flags -> MachineFlags.raise(transaction, flags));
    }
}
