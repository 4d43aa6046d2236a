package dev.postern.ops.retention;

import static java.util.Objects.requireNonNull;

import dev.postern.core.Node;
import dev.postern.core.runtime.Chore;
import dev.postern.core.runtime.Unavailable;
import dev.postern.core.store.Database;
import dev.postern.core.store.Sql;
import dev.postern.gateway.change.Holds;
import dev.postern.ops.store.Walk;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.time.LocalDate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Pass} once for each UTC day of Postgres's clock, and again when the settings change. Every node offers to,
 * and the one that gets the lease does. A pass that fails is begun again when the lease has run out.
 */
public final class Retention extends VerticleBase {

    private static final Duration REST = Duration.ofMinutes(1);

    private static final String TAKE = """
            UPDATE retention_pass SET leased_until = now() + interval '30 seconds'
            WHERE leased_until < now() AND done IS DISTINCT FROM utc_today() || ' ' || $1
            RETURNING utc_today()
            """;
    private static final String RENEW = "UPDATE retention_pass SET leased_until = now() + interval '30 seconds'";

    // The lease is left to run out, so that nodes whose settings differ do not take turns without a rest.
    private static final String FINISH = "UPDATE retention_pass SET done = $1::date || ' ' || $2";

    private final Node node;
    private RetentionSettings settings;
    private @Nullable Database database;

    private @Nullable Chore chore;
    private boolean stopping;

    public Retention(Node node, RetentionSettings settings) {
        this.node = node;
        this.settings = settings;
    }

    @Override
    public Future<?> start() {
        database = node.postgres().pool("retention", 1);
        restart();
        return Future.succeededFuture();
    }

    /** May be called from any thread. */
    public void reconfigure(RetentionSettings periods) {
        context.runOnContext(turn -> {
            settings = periods;
            restart();
        });
    }

    @Override
    public Future<?> stop() {
        stopping = true;
        return requireNonNull(chore).stop();
    }

    /** A pass that is under way goes on, and its lease keeps another from starting. */
    private void restart() {
        if (chore != null) {
            chore.stop();
        }
        chore = Chore.start(
                vertx,
                "Removing expired data",
                REST,
                () -> passIfDue(requireNonNull(database))
                        .recover(failure -> stopping ? Future.succeededFuture() : Future.failedFuture(failure)));
    }

    private Future<Void> passIfDue(Database database) {
        RetentionSettings periods = settings;
        return database.first(TAKE, Tuple.of(periods.toString()), row -> row.getLocalDate(0))
                .compose(today -> today.isEmpty() ? Future.succeededFuture() : pass(database, periods, today.get()));
    }

    private Future<Void> pass(Database database, RetentionSettings periods, LocalDate today) {
        Walk.Steps steps = new Walk.Steps() {
            @Override
            public <T> Future<T> run(Function<Sql, Future<T>> step) {
                return stopping
                        ? Future.failedFuture(new Unavailable("The node is stopping"))
                        : database.transaction(sql -> Holds.freeze(sql)
                                .compose(frozen -> sql.run(RENEW))
                                .compose(renewed -> Walk.planByKey(sql))
                                .compose(planned -> step.apply(sql)));
            }
        };
        return new Pass(steps, periods, today)
                .run()
                .compose(passed -> database.run(FINISH, Tuple.of(today, periods.toString())))
                .mapEmpty();
    }
}
