package dev.postern.benchmarks.workload;

import static java.util.Locale.ROOT;

import dev.postern.benchmarks.harness.Contestant;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Samples;
import dev.postern.benchmarks.harness.Server;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.load.Backlog;
import dev.postern.benchmarks.load.Sends;
import dev.postern.benchmarks.load.Sink;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** From launching the JVM until it is ready, on a data directory with mail in it, and with both stores embedded. */
public final class Start implements Workload {

    private static final double TARGET_SECONDS = 5;

    @Override
    public String name() {
        return "start";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        Sink sink = stage.sink(body -> {});
        stage.embedPostgres();
        Server first = stage.postern(sink);
        Sends sends = new Sends(plan.mail(), first.apiKey());
        Backlog backlog = new Backlog(Pipeline.MAX_UNDER_WAY, Duration.ofMillis(1), sink::arrived);
        Contestant postern = contestant(first, sends, backlog, sink);
        postern.send(plan.backlog());

        List<Double> ready = new ArrayList<>();
        List<Double> firstMail = new ArrayList<>();
        for (int round = 0; round < plan.rounds(); round++) {
            postern.checkBooks();
            stage.stopLast();
            long start = System.nanoTime();
            postern = contestant(stage.postern(sink), sends, backlog, sink);
            ready.add((System.nanoTime() - start) / 1e9);
            postern.send(1);
            firstMail.add((System.nanoTime() - start) / 1e9);
            stage.say("turn", postern.name(), String.format(ROOT, "ready in %.2f s", ready.get(round)));
        }
        postern.checkBooks();
        stage.say("books", postern.name(), sends.answered() + " requests accounted for");
        return List.of(
                new Figure.Time("ready", new Samples(ready), TARGET_SECONDS),
                new Figure.Time("first mail", new Samples(firstMail), null));
    }

    /** The counters include the mail of earlier starts, which shows that the directory is the same. */
    private static Contestant contestant(Server server, Sends sends, Backlog backlog, Sink sink) {
        return new Contestant(server, sends, backlog, books -> {
            books.comesTo("the counter of sent", sends.answered(), () -> server.total("sent"));
            books.sameIds("at the sink", sends.accepted(), sink.ids());
        });
    }
}
