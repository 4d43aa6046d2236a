package dev.postern.benchmarks.remote;

import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/**
 * Single sends to an {@link Installation}, from the calling thread. After a 429 or 503 nothing leaves until its
 * {@code Retry-After} has passed. A send that got a 503 may have been stored, so it is repeated with its key until that
 * is known.
 */
final class Sender {

    private record Send(Buffer message, UUID key, long dueNanos, int tries) {}

    private record Answer(Send send, Future<Reply> reply, long atNanos) {}

    private final Installation installation;
    private final JsonObject message;
    private final BlockingQueue<Answer> answers = new LinkedBlockingQueue<>();
    private final Deque<Send> doubtful = new ArrayDeque<>();
    private final List<UUID> accepted = new ArrayList<>();
    private int underWay;
    private long made;
    private long refusals;

    /** {@code message} is a send without its recipient. */
    Sender(Installation installation, JsonObject message) {
        this.installation = installation;
        this.message = message.copy();
    }

    /** Sends as fast as it is answered, until the time or the number of messages is used up. */
    void closedLoop(Duration duration, int maxMessages) throws IOException, InterruptedException {
        run(duration, maxMessages, 0);
    }

    /** Sends on a schedule, and gives the nanoseconds from when each accepted send was due. */
    Histogram fixedRate(int perSecond, Duration duration, int maxMessages) throws IOException, InterruptedException {
        return run(duration, maxMessages, TimeUnit.SECONDS.toNanos(1) / perSecond);
    }

    List<UUID> accepted() {
        return List.copyOf(accepted);
    }

    int acceptedCount() {
        return accepted.size();
    }

    long refusals() {
        return refusals;
    }

    private Histogram run(Duration duration, int maxMessages, long intervalNanos)
            throws IOException, InterruptedException {
        Histogram latencies = new Histogram(3);
        long start = System.nanoTime();
        int sent = 0;
        while (true) {
            long due = start + sent * intervalNanos;
            long leftNanos = start + duration.toNanos() - System.nanoTime();
            boolean more = sent < maxMessages && leftNanos > 0;
            long waitNanos;
            if (underWay == Installation.CONNECTIONS || (!more && doubtful.isEmpty())) {
                if (underWay == 0) {
                    return latencies;
                }
                // Every call ends, at the latest by its timeout.
                waitNanos = Long.MAX_VALUE;
            } else if (doubtful.isEmpty()) {
                waitNanos = Math.min(leftNanos, Math.max(installation.quietNanos(), due - System.nanoTime()));
            } else {
                waitNanos = installation.quietNanos();
            }
            Answer answer = answers.poll(waitNanos, TimeUnit.NANOSECONDS);
            if (answer != null) {
                take(answer, latencies);
            } else if (waitNanos <= 0 && !doubtful.isEmpty()) {
                post(doubtful.remove());
            } else if (waitNanos <= 0) {
                post(next(due));
                sent++;
            }
        }
    }

    /** Nobody can own a domain under {@code .test}. */
    private Send next(long dueNanos) {
        return new Send(
                message.put("to", "bench" + made++ + "@postern.test").toBuffer(), UUID.randomUUID(), dueNanos, 1);
    }

    private void post(Send send) {
        underWay++;
        Future<Reply> reply = installation.send(send.message(), send.key());
        reply.onComplete(done -> answers.add(new Answer(send, reply, System.nanoTime())));
    }

    private void take(Answer answer, Histogram latencies) throws IOException, InterruptedException {
        underWay--;
        Send send = answer.send();
        Reply reply = installation.replyOf(answer.reply());
        if (reply.asksToWait() && send.tries() < Installation.MAX_TRIES) {
            refusals++;
            installation.pause(reply.retryAfter());
            if (reply.status() == 503 || send.tries() > 1) {
                doubtful.add(new Send(send.message(), send.key(), send.dueNanos(), send.tries() + 1));
            }
        } else {
            accepted.add(UUID.fromString(reply.json(202).getJsonObject("data").getString("id")));
            latencies.recordValue(answer.atNanos() - send.dueNanos());
        }
    }
}
