package dev.postern.benchmarks.workload;

import dev.postern.benchmarks.harness.Contestant;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Postfix;
import dev.postern.benchmarks.harness.Samples;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Turns;
import dev.postern.benchmarks.harness.Turns.Entrant;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.load.Backlog;
import dev.postern.benchmarks.load.Sink;
import dev.postern.benchmarks.load.Speech;
import dev.postern.benchmarks.load.Submissions;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Single sends through an SMTP relay, beside a Postfix that relays the same mail to a sink of the same kind. */
public final class Smtp implements Workload {

    /** About a second's work for Postfix, as {@link Pipeline#MAX_UNDER_WAY} is for Postern. */
    private static final int MAX_IN_POSTFIX = 1000;

    /** Postfix has no JIT, but its processes and connections start on demand. */
    private static final int LEAD_IN = 200;

    @Override
    public String name() {
        return "smtp";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        Sink sink = stage.sink(Speech.SMTP, message -> {});
        Contestant postern = Pipeline.postern(stage, plan.mail(), stage.postern(sink), sink);
        Turns turns = new Turns(stage, plan);
        turns.warmUp(Entrant.of(postern), 1);

        Optional<String> obstacle = Postfix.obstacle();
        if (obstacle.isPresent()) {
            Samples alone = turns.rates(Entrant.of(postern)).get(0).samples();
            turns.audit(postern);
            return List.of(new Figure.Rate("postern alone, since " + obstacle.get(), alone));
        }
        Contestant postfix = postfix(stage, plan);
        postfix.send(LEAD_IN);
        List<Figure.Rate> rates = turns.rates(Entrant.of(postern), Entrant.of(postfix));
        turns.audit(postern);
        turns.audit(postfix);
        Samples ratios = rates.get(0).samples().over(rates.get(1).samples());
        return List.of(rates.get(0), rates.get(1), new Figure.Ratio(postfix.name(), ratios, 8));
    }

    private static Contestant postfix(Stage stage, Plan plan) throws IOException, InterruptedException {
        Sink sink = stage.sink(Speech.SMTP, message -> {});
        Submissions submissions = new Submissions(plan.mail(), Postfix.CLIENTS);
        return new Contestant(
                stage.postfix(sink),
                submissions,
                new Backlog(MAX_IN_POSTFIX, Duration.ofMillis(1), sink::arrived),
                books -> books.sameIds("at the sink", submissions.sent(), sink.ids()));
    }
}
