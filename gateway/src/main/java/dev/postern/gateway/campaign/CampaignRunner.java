package dev.postern.gateway.campaign;

import dev.postern.core.Node;
import dev.postern.core.runtime.Chore;
import dev.postern.core.store.Database;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.VerticleBase;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;

/** The background work of campaigns on one node. It keeps nothing in memory, so any number of nodes may share it. */
public final class CampaignRunner extends VerticleBase {

    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration SECOND = Duration.ofSeconds(1);

    private final Node node;
    private List<Chore> chores = List.of();
    private boolean stopping;

    public CampaignRunner(Node node) {
        this.node = node;
    }

    @Override
    public Future<?> start() {
        Database database = node.postgres().hotPool("campaigns", 2);
        FanOut fanOut = new FanOut(node, database);
        Upkeep upkeep = new Upkeep(database, node.clock());
        chores = List.of(
                Chore.start(vertx, "Fanning out campaigns", POLL, () -> untilDone(fanOut::step)),
                Chore.start(vertx, "Following campaigns", SECOND, upkeep::measure),
                Chore.start(vertx, "Clearing out cancelled campaigns", SECOND, () -> untilDone(upkeep::clearCancelled)),
                Chore.start(
                        vertx, "Removing deleted campaigns", SECOND.multipliedBy(2), () -> untilDone(upkeep::purge)));
        return Future.succeededFuture();
    }

    @Override
    public Future<?> stop() {
        stopping = true;
        return Future.join(chores.stream().map(Chore::stop).toList());
    }

    private Future<Void> untilDone(Supplier<Future<Boolean>> step) {
        Promise<Void> done = Promise.promise();
        repeat(step, done);
        return done.future();
    }

    /** Composing each step on the last would keep them all until the end. */
    private void repeat(Supplier<Future<Boolean>> step, Promise<Void> done) {
        step.get()
                .onComplete(
                        more -> {
                            if (more && !stopping) {
                                repeat(step, done);
                            } else {
                                done.complete();
                            }
                        },
                        done::fail);
    }
}
