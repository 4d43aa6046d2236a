package dev.postern.gateway.change;

import dev.postern.core.message.MessageId;
import dev.postern.core.store.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;

/**
 * Keeps retention from taking a message that is on its way back into the queue. Each step of retention holds a lock that
 * retries share, so a retry either finds the body gone, or commits before the step looks at what waits.
 */
public final class Holds {

    private static final String LOCK = "SELECT %s(hashtext('postern.retention'))";
    private static final String HOLD = """
            INSERT INTO holds (message_id, campaign_id, waited_on) VALUES ($1, $2, utc_today())
            ON CONFLICT (message_id) DO UPDATE SET waited_on = excluded.waited_on
            """;

    private Holds() {}

    /** Spares the message for whole periods from today. Call it before reading the body. */
    public static Future<?> hold(Sql transaction, MessageId id, long campaign) {
        return transaction
                .run(LOCK.formatted("pg_advisory_xact_lock_shared"))
                .compose(locked -> transaction.run(HOLD, Tuple.of(id.uuid(), campaign)));
    }

    /** No message is held until the transaction ends. */
    public static Future<?> freeze(Sql transaction) {
        return transaction.run(LOCK.formatted("pg_advisory_xact_lock"));
    }
}
