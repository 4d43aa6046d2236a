package dev.postern.tracking.hit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.postern.core.event.Event;
import dev.postern.core.event.EventType;
import dev.postern.core.message.Lane;
import dev.postern.core.message.Origin;
import dev.postern.core.runtime.Unavailable;
import dev.postern.tracking.log.EventLog;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HitBufferTest {

    private static final Event HIT = new Event(
            Event.newId(),
            EventType.OPENED,
            null,
            new Origin(1, Lane.BULK, 0),
            null,
            Instant.EPOCH,
            true,
            null,
            null,
            null,
            null);

    private final Vertx vertx = Vertx.vertx();
    private final MeterRegistry metrics = new SimpleMeterRegistry();
    private final AtomicBoolean away = new AtomicBoolean(true);
    private final AtomicInteger refusals = new AtomicInteger();
    private final AtomicInteger recorded = new AtomicInteger();

    @AfterEach
    void close() {
        vertx.close().await();
    }

    @Test
    void hitsWaitWhileTheStoreIsAwayAndThoseThatDoNotFitAreCounted() {
        vertx.runOnContext(start -> {
            HitBuffer buffer = new HitBuffer(vertx, this::append, metrics);
            Collections.nCopies(200_007, HIT).forEach(buffer::add);
        });
        await().atMost(Duration.ofMinutes(1)).until(() -> refusals.get() >= 3);

        away.set(false);

        await().atMost(Duration.ofMinutes(1)).until(() -> recorded.get() == 200_000);
        assertThat(metrics.counter("postern.hits.shed").count()).isEqualTo(7);
    }

    @ParameterizedTest
    @CsvSource({"2, 1, 0", "3, 0, 1"})
    void aRefusedBatchIsTriedThreeTimesAndThenShed(int timesRefused, int kept, int shed) {
        away.set(false);
        EventLog log = events -> !events.isEmpty() && refusals.incrementAndGet() <= timesRefused
                ? Future.failedFuture("deadlock detected")
                : append(events);
        vertx.runOnContext(start -> new HitBuffer(vertx, log, metrics).add(HIT));

        await().atMost(Duration.ofMinutes(1))
                .until(() -> recorded.get() == kept
                        && metrics.counter("postern.hits.shed").count() == shed);
    }

    private Future<?> append(List<Event> events) {
        if (away.get()) {
            refusals.incrementAndGet();
            return Future.failedFuture(new Unavailable("The database is not answering"));
        }
        return Future.succeededFuture(recorded.addAndGet(events.size()));
    }
}
