package dev.postern.benchmarks.workload;

import dev.postern.benchmarks.harness.Contestant;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Samples;
import dev.postern.benchmarks.harness.Server;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Turns;
import dev.postern.benchmarks.harness.Turns.Entrant;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.load.Backlog;
import dev.postern.benchmarks.load.Sink;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Single sends through a provider that takes its time. Every place that its {@code concurrency} gives should be in use. */
public final class SlowProvider implements Workload {

    private static final Duration DELAY = Duration.ofMillis(200);

    /** As shipped. */
    private static final int CONCURRENCY = 128;

    /** Enough that mail always waits for a place, and little enough to be gone soon after a turn. */
    private static final int MAX_UNDER_WAY = 4 * CONCURRENCY;

    /** The processors are mostly idle, so the JIT has less to do and more time for it. */
    private static final int PARTS_OF_WARMUP = 10;

    @Override
    public String name() {
        return "slow-provider";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        Sink sink = stage.sink(body -> {});
        Server server = stage.postern(List.of(sink.provider("sink").put("concurrency", CONCURRENCY)), Map.of());
        Contestant usual = Pipeline.postern(stage, plan.mail(), server, sink);
        Backlog underWay = new Backlog(MAX_UNDER_WAY, Duration.ofMillis(1), sink::arrived);
        Contestant postern = new Contestant(server, usual.traffic(), underWay, books -> {
            usual.audit().enter(books);
            books.atMost("the number of requests at once", CONCURRENCY, sink.mostHeld());
        });

        Turns turns = new Turns(stage, plan);
        // At the slow rate, the code would take minutes to be compiled.
        turns.warmUp(Entrant.of(postern), 1);
        sink.slowTo(DELAY);
        turns.warmUp(Entrant.of(postern), PARTS_OF_WARMUP);
        Figure.Rate rate = turns.rates(Entrant.of(postern)).get(0);
        turns.audit(postern);
        Samples allowed = new Samples(Collections.nCopies(plan.rounds(), CONCURRENCY * 1e9 / DELAY.toNanos()));
        return List.of(
                rate,
                new Figure.Rate("concurrency", allowed),
                new Figure.Ratio("concurrency", rate.samples().over(allowed), 0.9));
    }
}
