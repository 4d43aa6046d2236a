package dev.postern.benchmarks.load;

import java.io.IOException;
import java.time.Duration;

/**
 * Bounds the work that was sent and is not finished, so that a growing queue cannot pass for throughput. Progress may
 * be costly to ask for, so it is asked only when the bound seems reached.
 */
public final class Backlog {

    /** How much has been finished since the start. */
    public interface Progress {
        long finished() throws IOException, InterruptedException;
    }

    private final long limit;
    private final Duration pollInterval;
    private final Progress progress;
    private long sent;
    private long finished;
    private long nextPollNanos = System.nanoTime();

    public Backlog(long limit, Duration pollInterval, Progress progress) {
        this.limit = limit;
        this.pollInterval = pollInterval;
        this.progress = progress;
    }

    /** For work that is finished when it is answered. */
    public static Backlog none(Traffic traffic) {
        return new Backlog(Long.MAX_VALUE, Duration.ZERO, traffic::answered);
    }

    /** Work that was sent without being admitted here, and can only be drained. */
    public static Backlog of(long sent, Progress progress) {
        return of(sent, Duration.ofMillis(10), progress);
    }

    public static Backlog of(long sent, Duration pollInterval, Progress progress) {
        Backlog backlog = new Backlog(sent, pollInterval, progress);
        backlog.sent = sent;
        return backlog;
    }

    /** Counts one more request as sent, if there is room for it. */
    boolean admit() throws IOException, InterruptedException {
        if (sent - finished >= limit && System.nanoTime() - nextPollNanos >= 0) {
            finished = progress.finished();
            nextPollNanos = System.nanoTime() + pollInterval.toNanos();
        }
        if (sent - finished >= limit) {
            return false;
        }
        sent++;
        return true;
    }

    /** Waits until everything sent is finished, and throws once nothing has moved for {@code patience}. */
    public void drain(Duration patience) throws IOException, InterruptedException {
        long movedNanos = System.nanoTime();
        for (long now = progress.finished(); now < sent; now = progress.finished()) {
            if (now > finished) {
                finished = now;
                movedNanos = System.nanoTime();
            } else if (System.nanoTime() - movedNanos > patience.toNanos()) {
                throw new IllegalStateException("%d of %d requests were never finished".formatted(sent - now, sent));
            }
            Thread.sleep(pollInterval.toMillis());
        }
        finished = sent;
    }
}
