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
import dev.postern.benchmarks.load.Clicks;
import dev.postern.benchmarks.load.Sink;
import dev.postern.core.link.LinkTokens;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Hits on the links of mail that Postern has really sent. Every 302 must be counted, once. */
public final class Click implements Workload {

    static final Pattern LINK = Pattern.compile(LinkTokens.CLICK_PATH + "[\\w-]+");
    private static final int MESSAGES_PER_SECOND_OF_A_TURN = 2500;
    private static final int MAX_MESSAGES = 100_000;

    /** Half of what Postern holds before it sheds hits. */
    private static final int MAX_UNCOUNTED = 100_000;

    @Override
    public String name() {
        return "click";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        Set<String> links = ConcurrentHashMap.newKeySet();
        Sink sink = stage.sink(body -> LINK.matcher(body).results().forEach(link -> links.add(link.group())));
        Server server = stage.postern(sink);

        Contestant mailing = Pipeline.postern(stage, plan.mail().withTracking(), server, sink);
        mailing.send(Math.min(MAX_MESSAGES, plan.turn().toMillis() * MESSAGES_PER_SECOND_OF_A_TURN / 1000));
        mailing.checkBooks();
        if (links.size() < sink.arrived()) {
            throw new IllegalStateException(sink.arrived() + " messages had only " + links.size() + " tracked links");
        }

        Contestant bare = contestant(stage.baseline(Baseline.BARE_REDIRECT, sink), links);
        Contest contest = new Contest(stage, plan, contestant(server, links), new Rival(bare, 0.33));
        List<Figure> rates = contest.rates();
        return Stream.concat(rates.stream(), contest.latencies(5000, 10).stream())
                .toList();
    }

    private static Contestant contestant(Server server, Set<String> links) {
        Clicks clicks = new Clicks(links);
        return new Contestant(
                server,
                clicks,
                new Backlog(MAX_UNCOUNTED, Duration.ofMillis(25), () -> server.total("clicks")),
                books -> books.comesTo("the counter of clicks", clicks.answered(), () -> server.total("clicks")));
    }
}
