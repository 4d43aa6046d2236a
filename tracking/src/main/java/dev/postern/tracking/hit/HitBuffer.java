package dev.postern.tracking.hit;

import dev.postern.core.event.Event;
import dev.postern.core.runtime.Chore;
import dev.postern.core.runtime.Unavailable;
import dev.postern.tracking.log.EventLog;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * Holds hits between their answer and their commit. It writes a few times a second, keeps a batch that could not be
 * written and tries it again, and sheds new hits, counting them, when it is full. It belongs to one event loop.
 */
public final class HitBuffer {

    private static final int MAX_HITS = 200_000;
    private static final long MAX_URL_CHARS = 32 << 20;
    private static final int BATCH = 5000;
    /** One refusal may be a deadlock, which the next attempt does not meet. */
    private static final int MAX_REFUSALS = 3;

    private static final Duration REST = Duration.ofMillis(100);

    private final EventLog log;
    private final Deque<Event> hits = new ArrayDeque<>();
    private final Counter shed;
    private final Chore writer;
    private long urlChars;
    private int refusals;

    public HitBuffer(Vertx vertx, EventLog log, MeterRegistry metrics) {
        this.log = log;
        this.shed = metrics.counter("postern.hits.shed");
        this.writer = Chore.start(vertx, "Recording opens and clicks", REST, this::write);
    }

    /** Writes what is left. No hit may follow. */
    public Future<?> drain() {
        return writer.stop().compose(stopped -> write());
    }

    void add(Event hit) {
        if (hits.size() >= MAX_HITS || urlChars >= MAX_URL_CHARS) {
            shed.increment();
            return;
        }
        hits.add(hit);
        urlChars += urlLength(hit);
    }

    /** Goes on while batches are full. A loop of callbacks, since a chain of futures would grow for as long. */
    private Future<Void> write() {
        Promise<Void> caughtUp = Promise.promise();
        writeBatch(caughtUp);
        return caughtUp.future();
    }

    private void writeBatch(Promise<Void> caughtUp) {
        List<Event> batch = hits.stream().limit(BATCH).toList();
        log.append(batch).onComplete(written -> {
            if (written.failed() && (written.cause() instanceof Unavailable || ++refusals < MAX_REFUSALS)) {
                caughtUp.fail(written.cause());
                return;
            }
            refusals = 0;
            batch.forEach(hit -> urlChars -= urlLength(hits.remove()));
            if (written.failed()) {
                // A batch that is refused for what it holds would be refused for ever, with all later hits behind it.
                shed.increment(batch.size());
                caughtUp.fail(written.cause());
            } else if (batch.size() == BATCH) {
                writeBatch(caughtUp);
            } else {
                caughtUp.complete();
            }
        });
    }

    private static int urlLength(Event hit) {
        return hit.url() == null ? 0 : hit.url().length();
    }
}
