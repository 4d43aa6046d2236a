package dev.postern.benchmarks.workload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class SteadyTest {

    private static final long MILLI = 1_000_000;

    @Test
    void aSlowStartAndOneBadTenthAreStillFlat() {
        assertThat(missed(n -> tenth(n, 1000, n == 1 || n == 9 ? 90 : 10, 50, n == 1 ? 1 : 40)))
                .isEmpty();
    }

    @Test
    void eachKindOfGrowthIsNamed() {
        assertThat(missed(n -> tenth(n, n == 6 ? 970 : 1000, 10, 50, 40))).containsExactly("slowest");
        assertThat(missed(n -> tenth(n, 1000, 10 + 2 * n, 50, 40))).containsExactly("p50,", "p99,");
        assertThat(missed(n -> tenth(n, 1000, 10, 50 + 2 * n, 40))).containsExactly("heap,");
        assertThat(missed(n -> tenth(n, 1000, 10, 50, 10 * n))).containsExactly("queue");
    }

    /** The first word of each figure that misses its target. */
    private static List<String> missed(IntFunction<Steady.Tenth> tenth) {
        return Steady.flatness(IntStream.rangeClosed(1, 10).mapToObj(tenth).toList(), 1000).stream()
                .filter(figure -> !figure.verdict().orElseThrow().met())
                .map(figure -> figure.line().substring(0, figure.line().indexOf(' ')))
                .toList();
    }

    private static Steady.Tenth tenth(int number, int perSecond, int millis, int heap, int queue) {
        Histogram nanos = new Histogram(3);
        nanos.recordValue(millis * MILLI);
        return new Steady.Tenth(number, perSecond, nanos, heap, queue);
    }
}
