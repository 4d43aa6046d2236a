package dev.postern.benchmarks.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class FigureTest {

    @Test
    void aRatioIsTheMedianOfEachRoundsRatioWithItsSpread() {
        Samples ratios = new Samples(List.of(90.0, 100.0, 20.0)).over(new Samples(List.of(100.0, 200.0, 50.0)));
        assertThat(new Figure.Ratio("floor", ratios, 0.5).line())
                .endsWith("0.50 x  (0.40 to 0.90)  target >= 0.50: met");
        assertThat(new Figure.Ratio("floor", ratios, 0.55).line()).endsWith("MISSED");
    }

    @Test
    void theMedianOfAnEvenNumberOfRoundsLiesBetweenTheMiddleTwo() {
        assertThat(new Samples(List.of(9.0, 1.0, 4.0, 2.0)).median()).isEqualTo(3.0);
    }

    @Test
    void latencyIsJudgedByItsP99() {
        Histogram nanos = new Histogram(3);
        nanos.recordValueWithCount(1_000_000, 99);
        nanos.recordValue(20_000_000);
        assertThat(new Figure.Latency("postern", 5000, nanos, 10.0).line())
                .contains("p99 1.00 ms")
                .endsWith("met");
        nanos.recordValue(20_000_000);
        assertThat(new Figure.Latency("postern", 5000, nanos, 10.0).line()).endsWith("MISSED");
    }
}
