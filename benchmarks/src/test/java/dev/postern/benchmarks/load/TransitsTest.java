package dev.postern.benchmarks.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class TransitsTest {

    private final AtomicLong now = new AtomicLong();
    private final Transits transits = new Transits(now::get);

    @Test
    void aMessageIsTimedWhetherItsReplyOrItsArrivalComesFirst() {
        UUID repliedFirst = UUID.randomUUID();
        UUID arrivedFirst = UUID.randomUUID();
        transits.begin();

        accept(repliedFirst, 100);
        arrive(arrivedFirst, 500);
        arrive(repliedFirst, 800);
        accept(arrivedFirst, 200);

        Histogram nanos = transits.take();
        assertThat(List.of(nanos.getTotalCount(), nanos.getMinValue(), nanos.getMaxValue()))
                .containsExactly(2L, 300L, 700L);
        assertThat(transits.take().getTotalCount()).isZero();
    }

    private void accept(UUID id, long dueNanos) {
        transits.accepted(
                new Frame(
                        "HTTP/1.1 202 Accepted",
                        JsonObject.of("id", id.toString()).encode()),
                dueNanos);
    }

    private void arrive(UUID id, long atNanos) {
        now.set(atNanos);
        transits.accept(JsonObject.of("postern_id", id.toString()).encode());
    }
}
