package dev.postern.benchmarks.load;

import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.HdrHistogram.Histogram;

/**
 * A sink's reader that times each message from when its send was due until it arrives. A message may arrive before its
 * 202 is read, so whichever comes first waits for the other.
 */
public final class Transits implements Consumer<String> {

    private final Map<UUID, Long> halves = new HashMap<>();
    private final LongSupplier nanoTime;
    private Histogram nanos = new Histogram(3);
    private boolean timing;

    public Transits(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    /** From now on every 202 must be told to {@link #accepted}. Nothing may be under way. */
    public synchronized void begin() {
        timing = true;
    }

    public synchronized void accepted(Frame reply, long dueNanos) {
        UUID id = Sends.acceptedId(reply);
        Long arrivedNanos = halves.remove(id);
        if (arrivedNanos == null) {
            halves.put(id, dueNanos);
        } else {
            nanos.recordValue(arrivedNanos - dueNanos);
        }
    }

    @Override
    public synchronized void accept(String body) {
        if (!timing) {
            return;
        }
        UUID id = new Frame("", body).idAfter("postern_id\":\"");
        Long dueNanos = halves.remove(id);
        if (dueNanos == null) {
            halves.put(id, nanoTime.getAsLong());
        } else {
            nanos.recordValue(nanoTime.getAsLong() - dueNanos);
        }
    }

    /** The times of those that have arrived since the last call. */
    public synchronized Histogram take() {
        Histogram taken = nanos;
        nanos = new Histogram(3);
        return taken;
    }
}
