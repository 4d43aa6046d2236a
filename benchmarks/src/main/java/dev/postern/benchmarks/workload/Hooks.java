package dev.postern.benchmarks.workload;

import dev.postern.benchmarks.baseline.Baseline;
import dev.postern.benchmarks.harness.Contestant;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Samples;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Turns;
import dev.postern.benchmarks.harness.Turns.Entrant;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.load.Reporter;
import dev.postern.benchmarks.load.ResendReporter;
import dev.postern.benchmarks.load.SendGridReporter;
import java.io.IOException;
import java.util.List;

/** Providers' signed events about mail that Postern has really sent, singly and in batches, beside the accept floor. */
public final class Hooks implements Workload {

    private static final int CONNECTIONS_FOR_SINGLES = 256;
    private static final int CONNECTIONS_FOR_BATCHES = 16;

    /** How much is signed for each second of a turn. */
    private static final int SINGLES_PER_SECOND = 20_000;

    private static final int BATCHED_PER_SECOND = 60_000;

    @Override
    public String name() {
        return "hooks";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        Reporter resend = new ResendReporter();
        Reporter sendGrid = new SendGridReporter();
        HookedPostern postern = new HookedPostern(stage, plan, resend, sendGrid);
        Entrant singles = new Entrant(
                "singles", length -> postern.turn(resend, CONNECTIONS_FOR_SINGLES, SINGLES_PER_SECOND, length));
        Entrant batches = new Entrant(
                "batches of 100",
                length -> postern.turn(sendGrid, CONNECTIONS_FOR_BATCHES, BATCHED_PER_SECOND, length));
        Contestant floor = Accept.baseline(stage, plan, stage.baseline(Baseline.ACCEPT_FLOOR, stage.sink(body -> {})));

        // The two kinds share most of their code, and the floor has little.
        Turns turns = new Turns(stage, plan);
        turns.warmUp(singles, 2);
        turns.warmUp(batches, 2);
        turns.warmUp(Entrant.of(floor), 2);
        List<Figure.Rate> rates = turns.rates(singles, batches, Entrant.of(floor));
        postern.checkBooks();
        turns.audit(floor);

        Samples floorRates = rates.get(2).samples();
        return List.of(
                rates.get(0),
                rates.get(1),
                rates.get(2),
                new Figure.Ratio(
                        floor.name() + ", singles", rates.get(0).samples().over(floorRates), 0.4),
                new Figure.Ratio(
                        floor.name() + ", batches", rates.get(1).samples().over(floorRates), 1.5));
    }
}
