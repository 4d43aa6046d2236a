package dev.postern.benchmarks.harness;

import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import org.HdrHistogram.Histogram;

/** What is told of a histogram of nanoseconds, in milliseconds. */
public record Percentiles(long count, double p50, double p90, double p99, double p999, double max) {

    public static Percentiles of(Histogram nanos) {
        DoubleUnaryOperator millis = percentile -> nanos.getValueAtPercentile(percentile) / 1e6;
        return new Percentiles(
                nanos.getTotalCount(),
                millis.applyAsDouble(50),
                millis.applyAsDouble(90),
                millis.applyAsDouble(99),
                millis.applyAsDouble(99.9),
                millis.applyAsDouble(100));
    }

    public String words() {
        return String.format(Locale.ROOT, "p50 %.2f ms, p99 %.2f ms, max %.2f ms", p50, p99, max);
    }
}
