package dev.postern.benchmarks.harness;

import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One value for each round, in order. */
public record Samples(List<Double> values) {

    public static <T> Samples of(List<T> rounds, Function<T, Double> value) {
        return new Samples(rounds.stream().map(value).toList());
    }

    public double median() {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    public double min() {
        return Collections.min(values);
    }

    public double max() {
        return Collections.max(values);
    }

    /** Divides round by round, so that each ratio is of turns that were close in time. */
    public Samples over(Samples baseline) {
        return new Samples(IntStream.range(0, values.size())
                .mapToObj(round -> values.get(round) / baseline.values.get(round))
                .toList());
    }
}
