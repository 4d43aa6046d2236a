package dev.postern.ops.store;

import dev.postern.core.store.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends the transactions of nodes that are frozen or cut off, and so frees their locks. Postgres's own timeouts end one
 * that is idle or running. They miss one whose node stopped in the middle of a request or of a large answer.
 */
public final class StalledSessions {

    public static final Duration REST = Duration.ofSeconds(5);

    private static final Logger LOG = LoggerFactory.getLogger(StalledSessions.class);

    /** As long as a statement may take, so that none is ended which could still succeed. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    // A migration holds its lock in a transaction that is idle meanwhile, and a backup goes at the pace of its file.
    private static final String END = """
            SELECT application_name, pg_terminate_backend(pid) FROM pg_stat_activity
            WHERE datname = current_database() AND usename = session_user AND application_name LIKE 'postern %'
              AND application_name <> 'postern maintenance' AND xact_start IS NOT NULL AND wait_event_type = 'Client'
              AND state_change < now() - $1::bigint * interval '1 second'
            """;

    private StalledSessions() {}

    public static Future<?> end(Sql sql) {
        return sql.list(END, Tuple.of(PATIENCE.toSeconds()), row -> row.getString(0))
                .onSuccess(names -> names.forEach(
                        name -> LOG.warn("Ended a transaction of a node that does not answer: {}", name)));
    }
}
