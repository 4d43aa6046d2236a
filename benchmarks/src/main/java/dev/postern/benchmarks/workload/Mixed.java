package dev.postern.benchmarks.workload;

import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Samples;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.workload.MixedPostern.Turn;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.HdrHistogram.Histogram;

/** What a campaign at full speed does to everything else: redirects, transactional mail and the counters. */
public final class Mixed implements Workload {

    /** The usual rates of sends and clicks would take minutes to warm up their code. */
    private static final int TIMES_IN_WARMUP = 5;

    @Override
    public String name() {
        return "mixed";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        MixedPostern postern = new MixedPostern(stage, plan);
        long warm = System.nanoTime() + plan.warmup().toNanos();
        while (System.nanoTime() - warm < 0) {
            postern.turn("warm-up", TIMES_IN_WARMUP);
        }
        List<Turn> turns = new ArrayList<>();
        for (int round = 0; round < plan.rounds(); round++) {
            turns.add(postern.turn("turn", 1));
        }
        postern.checkBooks();
        return List.of(
                new Figure.Rate("campaign", Samples.of(turns, Turn::perSecond)),
                new Figure.Latency("redirects", MixedPostern.CLICKS_PER_SECOND, all(turns, Turn::redirects), 50.0),
                new Figure.Latency("sends to provider", MixedPostern.SENDS_PER_SECOND, all(turns, Turn::sends), 100.0),
                new Figure.Time("counters behind, at worst", Samples.of(turns, Turn::trailSeconds), 1.0));
    }

    private static Histogram all(List<Turn> turns, Function<Turn, Histogram> part) {
        Histogram all = new Histogram(3);
        turns.stream().map(part).forEach(all::add);
        return all;
    }
}
