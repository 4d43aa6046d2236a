package dev.postern.core.store;

import dev.postern.core.runtime.Unavailable;
import io.vertx.core.Future;
import io.vertx.pgclient.PgConnection;
import io.vertx.pgclient.PgException;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.Transaction;
import io.vertx.sqlclient.Tuple;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/** A connection on loan from a pool. Every call has a deadline, and a connection that is of no more use is cut. */
public final class Session implements Sql {

    /** The server gives up on a statement first, so silence for this long means that the connection is dead. */
    private static final int DEADLINE_SECONDS = Postgres.STATEMENT_SECONDS + 2;

    /** SQLSTATE classes that speak of the server's condition, not of the statement. */
    private static final Set<String> OUTAGES = Set.of("08", "25", "28", "3D", "53", "55", "57", "58");

    private static final String READ_ONLY = "25006";

    /**
     * Settings go in a statement, since a pooler refuses them as startup parameters. A 202 promises a flushed commit,
     * whatever the server's default; a stricter default stays.
     */
    private static final String SET_UP = """
            SELECT current_setting('transaction_read_only')::boolean AS read_only,
                   (SELECT count(set_config(name, value, false)) FROM unnest($1::text[], $2::text[]) s(name, value)),
                   (SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off')
            """;

    private final SqlConnection connection;
    private final Wire wire;
    private final Primary primary;
    private final long term;
    private boolean cut;

    Session(SqlConnection connection, Primary primary) {
        this.connection = connection;
        this.wire = Wire.of(connection);
        this.primary = primary;
        this.term = primary.term();
    }

    @Override
    public Future<RowSet<Row>> run(String statement, Tuple parameters) {
        return bounded(connection.preparedQuery(statement).execute(parameters));
    }

    public void onNotification(Runnable listener) {
        PgConnection.cast(connection).notificationHandler(notification -> listener.run());
    }

    /** Ends the connection itself, with whatever it listens to. */
    public void cut() {
        cut = true;
        wire.cut();
    }

    /** Whether it was made before the node last lost its primary. */
    public boolean isStale() {
        Long entered = wire.term();
        return entered != null && entered != primary.term();
    }

    /** Prepares a new connection, and refuses one to a server that takes no writes. */
    Future<Session> setUp(Map<String, String> settings) {
        if (wire.term() != null) {
            return Future.succeededFuture(this);
        }
        wire.enter(term);
        Tuple parameters = Tuple.tuple()
                .addArrayOfString(settings.keySet().toArray(String[]::new))
                .addArrayOfString(settings.values().toArray(String[]::new));
        return run(SET_UP, parameters)
                .map(rows -> {
                    if (rows.iterator().next().getBoolean("read_only")) {
                        throw new Unavailable("The database is read-only");
                    }
                    return this;
                })
                .andThen(prepared -> {
                    if (prepared.failed()) {
                        cut();
                    }
                });
    }

    <T> Future<T> transaction(Function<Sql, Future<T>> work) {
        return bounded(connection.begin())
                .compose(transaction -> Future.<Sql>succeededFuture(this)
                        .compose(work)
                        .compose(
                                value -> bounded(transaction.commit()).map(value),
                                failure -> rollBack(transaction, failure)));
    }

    /** A connection that was cut is not given back: the pool could lend it again before it hears of its end. */
    void release() {
        if (!cut) {
            connection.close();
        }
    }

    static <T> Future<T> explain(Throwable failure) {
        if (failure instanceof PgException refusal
                && !OUTAGES.contains(refusal.getSqlState().substring(0, 2))) {
            return Future.failedFuture(new StatementRefused(refusal));
        }
        return Future.failedFuture(
                failure instanceof Unavailable ? failure : new Unavailable("The database is not answering", failure));
    }

    /** The work's own failure reaches the caller as it is. */
    private <T> Future<T> rollBack(Transaction transaction, Throwable failure) {
        return cut
                ? Future.failedFuture(failure)
                : bounded(transaction.rollback()).transform(ended -> Future.failedFuture(failure));
    }

    private <T> Future<T> bounded(Future<T> call) {
        return call.timeout(DEADLINE_SECONDS, TimeUnit.SECONDS).recover(failure -> {
            if (failure instanceof TimeoutException
                    || (failure instanceof PgException refusal && READ_ONLY.equals(refusal.getSqlState()))) {
                primary.end(term);
                cut();
            }
            return explain(failure);
        });
    }
}
