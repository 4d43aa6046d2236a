package dev.postern.benchmarks.workload;

import dev.postern.benchmarks.baseline.Baseline;
import dev.postern.benchmarks.harness.Contest;
import dev.postern.benchmarks.harness.Contest.Rival;
import dev.postern.benchmarks.harness.Contestant;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Server;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.load.Backlog;
import dev.postern.benchmarks.load.Mail;
import dev.postern.benchmarks.load.Sends;
import dev.postern.benchmarks.load.Sink;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** Single sends through an HTTP provider. Every id in a 202 must reach the sink once, and leave the queue. */
public final class Pipeline implements Workload {

    static final int MAX_UNDER_WAY = 4000;

    @Override
    public String name() {
        return "pipeline";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        Sink posternSink = stage.sink(body -> {});

        Contestant postern = postern(stage, plan.mail(), stage.postern(posternSink), posternSink);
        return new Contest(stage, plan, postern, new Rival(floor(stage, plan.mail()), 0.55)).ratesAndLatencies();
    }

    static Contestant floor(Stage stage, Mail mail) throws IOException, InterruptedException {
        Sink sink = stage.sink(body -> {});
        return contestant(stage, mail, stage.baseline(Baseline.PIPELINE_FLOOR, sink), sink, List.of());
    }

    static Contestant postern(Stage stage, Mail mail, Server server, Sink sink) {
        return contestant(stage, mail, server, sink, List.of("accepted", "sent"));
    }

    private static Contestant contestant(Stage stage, Mail mail, Server server, Sink sink, List<String> counters) {
        Sends sends = new Sends(mail, server.apiKey());
        Backlog backlog = new Backlog(MAX_UNDER_WAY, Duration.ofMillis(1), sink::arrived);
        return new Contestant(server, sends, backlog, books -> {
            books.comesTo(
                    "the length of the queue",
                    0,
                    () -> stage.store()
                            .ids(server.schema(), "queue", "message_id")
                            .size());
            for (String counter : counters) {
                books.comesTo("the counter of " + counter, sends.answered(), () -> server.total(counter));
            }
            books.sameIds("at the sink", sends.accepted(), sink.ids());
        });
    }
}
