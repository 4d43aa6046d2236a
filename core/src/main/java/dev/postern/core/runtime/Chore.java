package dev.postern.core.runtime;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Work that repeats on one event loop, with a rest between runs, so that two never overlap. */
public final class Chore {

    private static final Logger LOG = LoggerFactory.getLogger(Chore.class);

    private final Vertx vertx;
    private final Duration rest;
    private final Supplier<Future<?>> work;
    private final Trouble trouble;
    private Future<?> latest = Future.succeededFuture();
    private boolean stopped;

    private Chore(Vertx vertx, String activity, Duration rest, Supplier<Future<?>> work) {
        this.vertx = vertx;
        this.rest = rest;
        this.work = work;
        this.trouble = new Trouble(LOG, activity);
    }

    /** Runs the work now, and again after each rest, whether or not it succeeded. */
    public static Chore start(Vertx vertx, String activity, Duration rest, Supplier<Future<?>> work) {
        Chore chore = new Chore(vertx, activity, rest, work);
        chore.run();
        return chore;
    }

    /** Completes once the run under way, if any, has ended. */
    public Future<Void> stop() {
        stopped = true;
        return latest.transform(ended -> Future.succeededFuture());
    }

    private void run() {
        if (stopped) {
            return;
        }
        latest = Future.succeededFuture().compose(start -> work.get().mapEmpty());
        latest.onComplete(result -> {
            // A run that outlasts the stop may only have lost its connection to it.
            if (!stopped) {
                trouble.observe(result);
                vertx.setTimer(rest.toMillis(), timer -> run());
            }
        });
    }
}
