package dev.postern.ops;

import dev.postern.core.Node;
import dev.postern.core.runtime.Chore;
import dev.postern.core.store.Database;
import dev.postern.gateway.intake.IdempotencyKeys;
import dev.postern.ops.store.Partitions;
import dev.postern.ops.store.StalledSessions;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Keeps partitions ready and removes spent idempotency keys. It is safe for every node to do so. */
final class Housekeeping extends VerticleBase {

    private static final Duration REST = Duration.ofMinutes(5);

    private final Node node;
    private final List<Chore> chores = new ArrayList<>();

    Housekeeping(Node node) {
        this.node = node;
    }

    @Override
    public Future<?> start() {
        Database database = node.postgres().pool("housekeeping", 1);
        Supplier<Future<?>> partitions =
                () -> Partitions.prepare(database, node.clock().instant());
        // Nothing can be stored before today's partitions exist, so the start waits for the first run.
        return partitions.get().onSuccess(ready -> {
            chores.add(Chore.start(vertx, "Preparing partitions", REST, partitions));
            chores.add(Chore.start(
                    vertx, "Ending stalled transactions", StalledSessions.REST, () -> StalledSessions.end(database)));
            chores.add(Chore.start(
                    vertx,
                    "Removing old idempotency keys",
                    REST,
                    () -> IdempotencyKeys.expire(database, node.clock().instant())));
        });
    }

    @Override
    public Future<?> stop() {
        chores.forEach(Chore::stop);
        return Future.succeededFuture();
    }
}
