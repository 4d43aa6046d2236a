package dev.postern.benchmarks.harness;

import static java.util.Locale.ROOT;

import java.util.Optional;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * One line of a workload's result. Each is a record, whose components are also its members in the JSON. Those that
 * several workloads give are here, and the others with their workload.
 */
public interface Figure {

    String line();

    /** Empty if it has no target. */
    default Optional<Verdict> verdict() {
        return Optional.empty();
    }

    /** Its target and whether that is met, to end a line with; nothing if it has none. */
    default String judgement(String measure, String targetFormat) {
        return verdict()
                .map(verdict -> "  target " + measure + verdict.words(targetFormat))
                .orElse("");
    }

    /** A contestant's requests per second. */
    record Rate(String contestant, Samples samples) implements Figure {
        @Override
        public String line() {
            return String.format(
                    ROOT,
                    "%-28s %,8.0f/s  (%,.0f to %,.0f)",
                    contestant,
                    samples.median(),
                    samples.min(),
                    samples.max());
        }
    }

    /** How long something took. The target, if there is one, is for the median. */
    record Time(String what, Samples seconds, @Nullable Double target) implements Figure {

        @Override
        public String line() {
            return String.format(
                            ROOT, "%-28s %8.2f s  (%.2f to %.2f)", what, seconds.median(), seconds.min(), seconds.max())
                    + judgement("", "%.2f");
        }

        @Override
        public Optional<Verdict> verdict() {
            return Optional.ofNullable(target).map(most -> Verdict.atMost(most, seconds.median()));
        }
    }

    /** Postern's rate as a multiple of a baseline's. */
    record Ratio(String baseline, Samples samples, double target) implements Figure {
        @Override
        public String line() {
            return String.format(
                    ROOT,
                    "%-28s %8.2f x  (%.2f to %.2f)%s",
                    "postern / " + baseline,
                    samples.median(),
                    samples.min(),
                    samples.max(),
                    judgement("", "%.2f"));
        }

        @Override
        public Optional<Verdict> verdict() {
            return Optional.of(Verdict.atLeast(target, samples.median()));
        }
    }

    /** Processor time as shares of one core. */
    record CoreShare(String state, double jvm, double postgres, double redis) implements Figure {
        @Override
        public String line() {
            return String.format(
                    ROOT,
                    "%-28s JVM %.1f%%, Postgres %.1f%%, Redis %.1f%% of a core",
                    "CPU, " + state,
                    100 * jvm,
                    100 * postgres,
                    100 * redis);
        }
    }

    /** A contestant's latency at a fixed rate. A baseline has no target. */
    record Latency(
            String contestant,
            int perSecond,
            Histogram nanos,
            @Nullable Double targetP99Millis) implements Figure {

        @Override
        public String line() {
            String label = String.format(ROOT, "%s at %,d/s", contestant, perSecond);
            return String.format(ROOT, "%-28s %s%s", label, percentiles(nanos), judgement("p99 ", "%.0f ms"));
        }

        @Override
        public Optional<Verdict> verdict() {
            return Optional.ofNullable(targetP99Millis)
                    .map(most -> Verdict.atMost(most, Percentiles.of(nanos).p99()));
        }

        static String percentiles(Histogram nanos) {
            return Percentiles.of(nanos).words();
        }
    }
}
