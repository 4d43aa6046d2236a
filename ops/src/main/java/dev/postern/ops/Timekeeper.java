package dev.postern.ops;

import dev.postern.core.runtime.Chore;
import dev.postern.core.store.Database;
import dev.postern.core.store.Postgres;
import dev.postern.ops.store.DatabaseClock;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the node's clock on Postgres's time. Nothing that reads the clock may start before this has. */
final class Timekeeper extends VerticleBase {

    private static final Logger LOG = LoggerFactory.getLogger(Timekeeper.class);

    private static final Duration REST = Duration.ofSeconds(2);
    private static final Duration WORTH_A_WARNING = Duration.ofSeconds(5);

    private final Postgres postgres;
    private final DatabaseClock clock;
    private @Nullable Chore chore;

    Timekeeper(Postgres postgres, DatabaseClock clock) {
        this.postgres = postgres;
        this.clock = clock;
    }

    @Override
    public Future<?> start() {
        Database database = postgres.pool("time", 1);
        // The first reading waits for a connection, and so is rough.
        return synchronise(database)
                .compose(rough -> synchronise(database))
                .onSuccess(set -> chore = Chore.start(vertx, "Reading the time", REST, () -> synchronise(database)));
    }

    @Override
    public Future<?> stop() {
        if (chore != null) {
            chore.stop();
        }
        return Future.succeededFuture();
    }

    private Future<Duration> synchronise(Database database) {
        return clock.synchronise(database).onSuccess(step -> {
            if (step.abs().compareTo(WORTH_A_WARNING) > 0) {
                LOG.warn(
                        "Postgres's clock is {} s {} this node's, which goes by it from now on",
                        step.abs().toSeconds(),
                        step.isNegative() ? "behind" : "ahead of");
            }
        });
    }
}
