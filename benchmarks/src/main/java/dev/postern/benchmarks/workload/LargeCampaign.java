package dev.postern.benchmarks.workload;

import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Samples;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Workload;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** A campaign of ten times the usual size, from one upload and in a small heap, between two of the usual size. */
public final class LargeCampaign implements Workload {

    private static final int HEAP_MEGABYTES = 512;
    private static final int TIMES = 10;

    @Override
    public String name() {
        return "large-campaign";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        stage.limitHeap(HEAP_MEGABYTES);
        CampaignPostern postern = CampaignPostern.start(stage, plan);
        postern.warmUp();
        CampaignPostern.Run before = postern.run("turn", plan.backlog());
        List<CampaignPostern.Run> large = List.of(postern.run("turn", TIMES * plan.backlog()));
        CampaignPostern.Run after = postern.run("turn", plan.backlog());
        postern.checkBooks();
        Samples usual = Samples.of(List.of(before, after), CampaignPostern.Run::perSecond);
        double usualRate = (before.perSecond() + after.perSecond()) / 2;
        return List.of(
                new Figure.Rate(recipients(plan.backlog()), usual),
                new Figure.Rate(recipients(TIMES * plan.backlog()), Samples.of(large, CampaignPostern.Run::perSecond)),
                new Figure.Ratio("at a tenth", Samples.of(large, run -> run.perSecond() / usualRate), 0.8),
                new Figure.Time("upload", Samples.of(large, CampaignPostern.Run::upload), null),
                new Figure.Time("first mail", Samples.of(large, CampaignPostern.Run::firstMail), 1.0),
                new Figure.Time("last mail", Samples.of(large, CampaignPostern.Run::lastMail), null));
    }

    private static String recipients(int count) {
        return String.format(Locale.ROOT, "%,d recipients", count);
    }
}
