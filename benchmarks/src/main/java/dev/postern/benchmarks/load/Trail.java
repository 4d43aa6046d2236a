package dev.postern.benchmarks.load;

import static java.util.Objects.requireNonNull;

import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * How far a counter is behind what it counts, from readings of both. It errs only upwards, by at most the time between
 * two readings.
 */
public final class Trail {

    /** The last time at which each number was seen to be all that had been done. */
    private final NavigableMap<Long, Long> doneNanos = new TreeMap<>();

    private long worstNanos;

    /** The counter has caught up at the start. */
    public Trail(long nowNanos) {
        doneNanos.put(Long.MIN_VALUE, nowNanos);
    }

    /** At that time, no more than this had been done. */
    public void done(long nanos, long count) {
        doneNanos.put(count, nanos);
    }

    /** By that time, the counter had shown this. */
    public void counted(long nanos, long count) {
        worstNanos = Math.max(
                worstNanos, nanos - requireNonNull(doneNanos.floorEntry(count)).getValue());
    }

    public double worstSeconds() {
        return worstNanos / 1e9;
    }
}
