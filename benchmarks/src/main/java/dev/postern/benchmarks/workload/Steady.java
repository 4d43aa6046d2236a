package dev.postern.benchmarks.workload;

import static java.util.Locale.ROOT;

import dev.postern.benchmarks.harness.Books;
import dev.postern.benchmarks.harness.Contestant;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Percentiles;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Samples;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Verdict;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.load.Generator;
import dev.postern.benchmarks.load.Sink;
import dev.postern.benchmarks.load.Transits;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.HdrHistogram.Histogram;

/**
 * The whole pipeline at 70% of its capacity for a long time, with only Postern and autovacuum to clean up. What grows
 * with the messages that have passed shows as a difference between the late tenths and the early ones.
 */
public final class Steady implements Workload {

    private static final double LOAD = 0.7;
    private static final int TENTHS = 10;

    /** Ten minutes, with three rounds of ten seconds. */
    private static final int TURNS_OF_A_TENTH_FOR_EACH_ROUND = 2;

    /** Latency is from when a send was due until it reached the sink. */
    record Tenth(int number, double perSecond, Histogram nanos, long heapBytes, long queueBytes) implements Figure {
        @Override
        public String line() {
            return String.format(
                    ROOT,
                    "%-28s %,8.0f/s  %s; heap %.1f MB, queue table %.1f MB",
                    "tenth " + number,
                    perSecond,
                    Percentiles.of(nanos).words(),
                    heapBytes / 1e6,
                    queueBytes / 1e6);
        }
    }

    /** The median of the last three tenths over that of the second to fourth. In the first, things settle. */
    record Drift(String what, double times, double most) implements Figure {

        static Drift of(String what, List<Tenth> tenths, ToDoubleFunction<Tenth> measure, double most) {
            double early =
                    Samples.of(tenths.subList(1, 4), measure::applyAsDouble).median();
            double late = Samples.of(tenths.subList(TENTHS - 3, TENTHS), measure::applyAsDouble)
                    .median();
            return new Drift(what, late / early, most);
        }

        @Override
        public String line() {
            return String.format(ROOT, "%-28s %8.2f x%s", what + ", late / early", times, judgement("", "%.2f"));
        }

        @Override
        public Optional<Verdict> verdict() {
            return Optional.of(Verdict.atMost(most, times));
        }
    }

    /** The slowest tenth's rate as a share of the schedule's. */
    record Kept(int perSecond, double share) implements Figure {
        @Override
        public String line() {
            String label = String.format(ROOT, "slowest tenth / %,d/s", perSecond);
            return String.format(ROOT, "%-28s %8.2f x%s", label, share, judgement("", "%.2f"));
        }

        @Override
        public Optional<Verdict> verdict() {
            return Optional.of(Verdict.atLeast(0.98, share));
        }
    }

    @Override
    public String name() {
        return "steady";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        Transits transits = new Transits(System::nanoTime);
        Sink sink = stage.sink(transits);
        stage.keepHeapGrown();
        Contestant postern = Pipeline.postern(stage, plan.mail(), stage.postern(sink), sink);
        Samples capacity = capacity(stage, plan, postern);
        // The closed loop has left room in the queue's files, in which growth could hide.
        postern.checkBooks();
        stage.store().empty(postern.server().schema(), "queue");
        stage.store().settle();

        int perSecond = (int) Math.ceil(LOAD * capacity.median());
        Duration length = plan.turn().multipliedBy((long) TURNS_OF_A_TENTH_FOR_EACH_ROUND * plan.rounds());
        List<Tenth> tenths = new ArrayList<>();
        transits.begin();
        try (Generator generator = new Generator(postern.server().port(), postern.traffic(), postern.backlog())) {
            while (tenths.size() < TENTHS) {
                long start = System.nanoTime();
                generator.fixedRate(perSecond, length, transits::accepted);
                postern.backlog().drain(Books.PATIENCE);
                long nanos = System.nanoTime() - start;
                Histogram latencies = transits.take();
                Tenth tenth = new Tenth(
                        tenths.size() + 1,
                        latencies.getTotalCount() * 1e9 / nanos,
                        latencies,
                        stage.liveHeapBytes(),
                        stage.store().number("SELECT pg_total_relation_size('postern.queue')"));
                stage.say("steady", postern.name(), tenth.line().replaceAll(" +", " "));
                tenths.add(tenth);
            }
        }
        postern.checkBooks();
        stage.say("books", postern.name(), postern.traffic().answered() + " requests accounted for");

        List<Figure> figures = new ArrayList<>(List.of(new Figure.Rate("capacity", capacity)));
        figures.addAll(tenths);
        figures.addAll(flatness(tenths, perSecond));
        return figures;
    }

    static List<Figure> flatness(List<Tenth> tenths, int perSecond) {
        return List.of(
                new Kept(perSecond, Samples.of(tenths, Tenth::perSecond).min() / perSecond),
                Drift.of("p50", tenths, tenth -> Percentiles.of(tenth.nanos()).p50(), 1.5),
                Drift.of("p99", tenths, tenth -> Percentiles.of(tenth.nanos()).p99(), 1.5),
                Drift.of("heap", tenths, Tenth::heapBytes, 1.2),
                Drift.of("queue table", tenths, Tenth::queueBytes, 1.5));
    }

    private static Samples capacity(Stage stage, Plan plan, Contestant postern)
            throws IOException, InterruptedException {
        if (!plan.warmup().isZero()) {
            postern.rate(plan.warmup());
        }
        List<Double> rates = new ArrayList<>();
        for (int round = 0; round < plan.rounds(); round++) {
            stage.store().settle();
            rates.add(postern.rate(plan.turn()));
            stage.say("turn", "capacity", String.format(ROOT, "%,.0f/s", rates.get(round)));
        }
        return new Samples(rates);
    }
}
