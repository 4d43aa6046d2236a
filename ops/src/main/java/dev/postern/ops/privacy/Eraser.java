package dev.postern.ops.privacy;

import dev.postern.core.Node;
import dev.postern.core.runtime.Chore;
import dev.postern.core.runtime.Unavailable;
import dev.postern.core.store.Database;
import dev.postern.core.store.Sql;
import dev.postern.ops.store.Walk;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.Supplier;

/** Carries out erasures. Any node takes them under a lease, so one that a dead node began is begun again. */
public final class Eraser extends VerticleBase {

    private static final Duration REST = Duration.ofSeconds(1);

    private final Node node;
    private Supplier<Future<?>> shutdown = Future::succeededFuture;
    private boolean stopping;

    public Eraser(Node node) {
        this.node = node;
    }

    @Override
    public Future<?> start() {
        Database database = node.postgres().pool("erasures", 1);
        ErasureTable table = new ErasureTable(database, node.vault());
        Chore chore = Chore.start(
                vertx,
                "Erasing addresses",
                REST,
                () -> table.take()
                        .compose(batch -> batch.isEmpty()
                                ? Future.succeededFuture()
                                : erase(batch.get(), table, Traces.stepsOn(database))));
        shutdown = chore::stop;
        return Future.succeededFuture();
    }

    @Override
    public Future<?> stop() {
        stopping = true;
        return shutdown.get();
    }

    private Future<Void> erase(ErasureTable.Batch batch, ErasureTable table, Walk.Steps plain) {
        Walk.Steps leased = new Walk.Steps() {
            @Override
            public <T> Future<T> run(Function<Sql, Future<T>> step) {
                return stopping
                        ? Future.failedFuture(new Unavailable("The node is stopping"))
                        : table.renew(batch).compose(renewed -> plain.run(step));
            }
        };
        return new Scrub(leased, batch.traces())
                .run()
                .compose(scrubbed -> table.finish(batch))
                .mapEmpty();
    }
}
