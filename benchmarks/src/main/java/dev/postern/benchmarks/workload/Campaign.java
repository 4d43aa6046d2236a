package dev.postern.benchmarks.workload;

import dev.postern.benchmarks.harness.Contestant;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Samples;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Workload;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A campaign from the request to send it until its last message is at the sink, in turns with the pipeline floor. */
public final class Campaign implements Workload {

    @Override
    public String name() {
        return "campaign";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        CampaignPostern postern = CampaignPostern.start(stage, plan);
        Contestant floor = Pipeline.floor(stage, plan.mail());
        postern.warmUp();
        if (!plan.warmup().isZero()) {
            turn(stage, "warm-up", floor, plan.warmup());
        }
        List<CampaignPostern.Run> runs = new ArrayList<>();
        List<Double> floorRates = new ArrayList<>();
        // The order shifts every round, so that a drift in the machine's speed falls on both alike.
        for (int turn = 0; turn < 2 * plan.rounds(); turn++) {
            if (turn % 2 == turn / 2 % 2) {
                runs.add(postern.run("turn", plan.backlog()));
            } else {
                floorRates.add(turn(stage, "turn", floor, plan.turn()));
            }
        }
        postern.checkBooks();
        floor.checkBooks();
        Samples rates = Samples.of(runs, CampaignPostern.Run::perSecond);
        return List.of(
                new Figure.Rate("postern", rates),
                new Figure.Rate(floor.name(), new Samples(floorRates)),
                new Figure.Ratio(floor.name(), rates.over(new Samples(floorRates)), 0.65),
                new Figure.Time("upload", Samples.of(runs, CampaignPostern.Run::upload), null),
                new Figure.Time("first mail", Samples.of(runs, CampaignPostern.Run::firstMail), 1.0),
                new Figure.Time("last mail", Samples.of(runs, CampaignPostern.Run::lastMail), null));
    }

    private static double turn(Stage stage, String step, Contestant floor, Duration length)
            throws IOException, InterruptedException {
        stage.store().settle();
        System.gc();
        double rate = floor.rate(length);
        stage.say(step, floor.name(), String.format(Locale.ROOT, "%,.0f/s", rate));
        return rate;
    }
}
