package dev.postern.gateway.intake;

import dev.postern.core.runtime.Unavailable;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Tells a burst from an overload, for one event loop. A burst is left to wait, since it will be gone in a moment. A line that
 * stays long only makes every answer late, so then newcomers are turned away for as long as it is, before their bodies
 * are read. Those who are let in keep the commits busy.
 */
final class Congestion {

    /** Requests that wait for their commit: a few tenths of a second of work. */
    static final int LONG_LINE = 4096;

    static final Duration BURST = Duration.ofMillis(500);

    static final String REASON = "More mail is offered than can be stored";

    private final LongSupplier nanoTime;
    private int waiting;
    private long longSinceNanos;
    private long lastLongNanos;

    Congestion(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
        this.lastLongNanos = nanoTime.getAsLong() - BURST.toNanos();
    }

    /** Counts a request as waiting until its commit ends. */
    <T> Future<T> during(Future<T> commit) {
        waiting++;
        return commit.andThen(ended -> waiting--);
    }

    /** Throws {@link Unavailable} under overload. */
    void requireRoom() {
        if (isOverloaded()) {
            throw new Unavailable(REASON);
        }
    }

    /** Whether the line is long, and has kept coming back to that for longer than a burst lasts. */
    boolean isOverloaded() {
        if (waiting < LONG_LINE) {
            return false;
        }
        long now = nanoTime.getAsLong();
        if (now - lastLongNanos >= BURST.toNanos()) {
            longSinceNanos = now;
        }
        lastLongNanos = now;
        return now - longSinceNanos > BURST.toNanos();
    }
}
