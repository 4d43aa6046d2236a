package dev.postern.benchmarks.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class ArrivalsTest {

    private long nowNanos;
    private final Arrivals arrivals = new Arrivals(() -> nowNanos, List.of("slow.example"));

    @Test
    void mailAtTheRateMakesABurstOfOne() {
        arriveEvery(50, 100);
        assertThat(arrivals.burst("slow.example", 20)).isCloseTo(1, within(0.001));
    }

    @Test
    void aQuietTimeDoesNotExcuseAnExcessAfterIt() {
        arriveEvery(60_000, 2);
        arriveEvery(25, 100);
        assertThat(arrivals.burst("slow.example", 20)).isCloseTo(51, within(0.001));
    }

    @Test
    void aProbeIsTimedFromWhenItWasDue() {
        nowNanos = 500;
        arrive(Arrivals.probe(-200, "slow.example"));
        arrive(Arrivals.probe(-100, "slow.example"));
        arrive(Arrivals.probe(400, "other.example"));
        arrive("user1@slow.example");

        Histogram latencies = arrivals.latencies(-100, "slow.example"::equals);
        assertThat(latencies.getTotalCount()).isEqualTo(1);
        assertThat(latencies.getMaxValue()).isEqualTo(600);
        assertThat(arrivals.probes()).isEqualTo(3);
    }

    private void arriveEvery(int millis, int messages) {
        for (int i = 0; i < messages; i++) {
            nowNanos += TimeUnit.MILLISECONDS.toNanos(millis);
            arrive("user" + i + "@slow.example");
        }
    }

    private void arrive(String recipient) {
        arrivals.accept("{\"to\":[{\"email\":\"" + recipient + "\"}]}");
    }

    @Test
    void everyProbeOfABatchIsTimed() {
        Arrivals batched = new Arrivals(() -> 1000, List.of());

        batched.accept("[{\"To\":\"due100@a.example\"},{\"To\":\"due700@b.example\"}]");

        assertThat(batched.probes()).isEqualTo(2);
        assertThat(batched.latencies(0, "b.example"::equals).getMaxValue()).isEqualTo(300);
    }
}
