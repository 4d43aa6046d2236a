package dev.postern.benchmarks.load;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import java.util.function.ObjLongConsumer;
import org.HdrHistogram.Histogram;

/** Sends traffic from the calling thread. Each method returns when all its requests have been answered. */
public final class Generator implements Closeable {

    /** How many requests left, and how many found no free connection. */
    public record Offer(long sent, long skipped) {}

    private static final Duration MAX_SILENCE = Duration.ofSeconds(60);
    private static final long NANOS_PER_SECOND = TimeUnit.SECONDS.toNanos(1);

    /** A selector waits whole milliseconds, too long for a schedule, and spinning would take a core from the server. */
    private static final long NAP_NANOS = 100_000;

    private static final long TICK_NANOS = 1_000_000;

    private final Traffic traffic;
    private final Backlog backlog;
    private final Selector selector = Selector.open();
    private final Deque<Wire> idle = new ArrayDeque<>();
    private long lastReplyNanos = System.nanoTime();

    public Generator(int port, Traffic traffic, Backlog backlog) throws IOException {
        this.traffic = traffic;
        this.backlog = backlog;
        try {
            while (idle.size() < traffic.connections()) {
                idle.add(new Wire(traffic.protocol(), traffic.protocol().connect(port), selector));
            }
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    /** Sends as fast as replies and the backlog allow, until the time or the number of requests is used up. */
    public void closedLoop(Duration duration, long maxRequests) throws IOException, InterruptedException {
        long end = System.nanoTime() + duration.toNanos();
        long sent = 0;
        while (sent < maxRequests && System.nanoTime() - end < 0) {
            while (sent < maxRequests && trySend(0)) {
                sent++;
            }
            awaitReplies();
        }
        while (isAwaitingReplies()) {
            awaitReplies();
        }
    }

    /** Sends on a schedule, and gives the nanoseconds from when each request was due, however late it left. */
    public Histogram fixedRate(int perSecond, Duration duration) throws IOException, InterruptedException {
        Histogram latencies = new Histogram(3);
        fixedRate(perSecond, duration, (reply, dueNanos) -> latencies.recordValue(System.nanoTime() - dueNanos));
        return latencies;
    }

    /** The same, for as long as a condition holds. */
    public Histogram fixedRate(int perSecond, BooleanSupplier goesOn) throws IOException, InterruptedException {
        Histogram latencies = new Histogram(3);
        schedule(
                perSecond,
                sent -> goesOn.getAsBoolean(),
                (reply, dueNanos) -> latencies.recordValue(System.nanoTime() - dueNanos));
        return latencies;
    }

    /** Sends on a schedule, and tells each reply with the time when its request was due. */
    public void fixedRate(int perSecond, Duration duration, ObjLongConsumer<Frame> answered)
            throws IOException, InterruptedException {
        long total = duration.toMillis() * perSecond / 1000;
        schedule(perSecond, sent -> sent < total, answered);
    }

    private void schedule(int perSecond, LongPredicate goesOn, ObjLongConsumer<Frame> answered)
            throws IOException, InterruptedException {
        long start = System.nanoTime();
        long sent = 0;
        while (goesOn.test(sent) || isAwaitingReplies()) {
            long due = start + sent * NANOS_PER_SECOND / perSecond;
            if (goesOn.test(sent) && System.nanoTime() - due >= 0 && trySend(due)) {
                sent++;
            } else if (selector.selectNow() == 0) {
                LockSupport.parkNanos(
                        isAwaitingReplies() ? NAP_NANOS : Math.max(NAP_NANOS, due - System.nanoTime() - NAP_NANOS));
                selector.selectNow();
            }
            readReplies(answered);
        }
    }

    /**
     * Sends on a schedule that never waits for the server: a request that finds every connection busy is skipped. It
     * wakes once a millisecond and sends all that is due, which costs far less than {@link #fixedRate}'s naps.
     */
    public Offer offer(int perSecond, Duration duration, ObjLongConsumer<Frame> answered)
            throws IOException, InterruptedException {
        long start = System.nanoTime();
        long sent = 0;
        long skipped = 0;
        for (long elapsed = 0; elapsed < duration.toNanos(); elapsed = System.nanoTime() - start) {
            long due = elapsed * perSecond / NANOS_PER_SECOND;
            while (sent + skipped < due) {
                if (trySend(start + (sent + skipped) * NANOS_PER_SECOND / perSecond)) {
                    sent++;
                } else {
                    skipped = due - sent;
                }
            }
            LockSupport.parkNanos(TICK_NANOS);
            selector.selectNow();
            readReplies(answered);
        }
        while (isAwaitingReplies()) {
            selector.select(1);
            readReplies(answered);
        }
        return new Offer(sent, skipped);
    }

    @Override
    public void close() throws IOException {
        Wire.closeAll(selector);
    }

    private boolean trySend(long dueNanos) throws IOException, InterruptedException {
        if (idle.isEmpty() || !backlog.admit()) {
            return false;
        }
        Wire wire = idle.remove();
        wire.dueNanos = dueNanos;
        wire.send(traffic.request(dueNanos));
        return true;
    }

    private boolean isAwaitingReplies() {
        return idle.size() < traffic.connections();
    }

    private void awaitReplies() throws IOException, InterruptedException {
        selector.select(1);
        readReplies((reply, dueNanos) -> {});
    }

    private void readReplies(ObjLongConsumer<Frame> answered) throws IOException, InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        long now = System.nanoTime();
        for (SelectionKey key : selector.selectedKeys()) {
            Wire wire = (Wire) key.attachment();
            Frame reply = wire.advance();
            if (reply != null) {
                answered.accept(reply, wire.dueNanos);
                traffic.reply(reply);
                idle.add(wire);
                lastReplyNanos = now;
            }
        }
        selector.selectedKeys().clear();
        if (now - lastReplyNanos > MAX_SILENCE.toNanos()) {
            throw new IOException("Nothing was answered or finished for " + MAX_SILENCE.toSeconds() + " s");
        }
    }
}
