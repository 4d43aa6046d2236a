package dev.postern.benchmarks.workload;

import static java.util.Locale.ROOT;

import dev.postern.benchmarks.harness.Books;
import dev.postern.benchmarks.harness.Contestant;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Percentiles;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Samples;
import dev.postern.benchmarks.harness.Server;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Verdict;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.load.Backlog;
import dev.postern.benchmarks.load.Flood;
import dev.postern.benchmarks.load.Generator;
import dev.postern.benchmarks.load.Sends;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.HdrHistogram.Histogram;

/**
 * Three times what the gateway role can accept, offered whatever it answers. Each round finds the capacity in a closed
 * loop, and then floods an account that has no request rate, and one whose request rate is that capacity.
 */
public final class Overload implements Workload {

    private static final int TIMES = 3;
    private static final double LEAST_THROUGHPUT = 0.8;
    private static final double QUICK_MILLIS = 100;

    /** Postern keeps a connection for each 256 KB of its heap, shared out among its event loops. */
    private static final int HEAP_MEGABYTES = 2 * Flood.CONNECTIONS / 4;

    /** What really left, as a share of what was meant to. It falls short when requests are held and not refused. */
    record Offered(String state, Samples perSecond, Samples share, long skipped) implements Figure {
        @Override
        public String line() {
            return String.format(
                    ROOT,
                    "%-28s %,8.0f/s, %.2f of the schedule; %,d found all %,d connections waiting%s",
                    "offered, " + state,
                    perSecond.median(),
                    share.median(),
                    skipped,
                    Flood.CONNECTIONS,
                    judgement("", "%.2f"));
        }

        @Override
        public Optional<Verdict> verdict() {
            return Optional.of(Verdict.atLeast(0.95, share.median()));
        }
    }

    /** The answers of one status, over all rounds. A refusal should be quick. */
    record Answered(String state, int status, Histogram nanos) implements Figure {
        @Override
        public String line() {
            String label = String.format(ROOT, "%-28s %,8d", status + ", " + state, nanos.getTotalCount());
            return nanos.getTotalCount() == 0
                    ? label
                    : label + "    " + Percentiles.of(nanos).words() + judgement("p99 ", "%.0f ms");
        }

        @Override
        public Optional<Verdict> verdict() {
            return status == 202 || nanos.getTotalCount() == 0
                    ? Optional.empty()
                    : Optional.of(
                            Verdict.atMost(QUICK_MILLIS, Percentiles.of(nanos).p99()));
        }
    }

    private record Turn(int scheduled, double offered, double accepted, long skipped, Flood.Answers answers) {}

    @Override
    public String name() {
        return "overload";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        stage.limitHeap(HEAP_MEGABYTES);
        Server server = stage.gateway(stage.sink(body -> {}));
        Sends sends = new Sends(plan.mail(), server.apiKey());
        Contestant postern = Accept.postern(stage, server, sends);
        if (!plan.warmup().isZero()) {
            int capacity = (int) Math.ceil(postern.rate(plan.warmup()));
            // Refusing has code of its own to compile.
            limited(stage, server, sends, capacity, plan.turn());
        }
        List<Double> capacities = new ArrayList<>();
        List<Turn> unlimited = new ArrayList<>();
        List<Turn> limited = new ArrayList<>();
        for (int round = 0; round < plan.rounds(); round++) {
            stage.store().settle();
            int capacity = (int) Math.ceil(postern.rate(plan.turn()));
            stage.say("turn", "capacity", String.format(ROOT, "%,d/s", capacity));
            capacities.add((double) capacity);
            unlimited.add(flood(stage, server, sends, capacity, plan.turn()));
            limited.add(limited(stage, server, sends, capacity, plan.turn()));
        }
        postern.checkBooks();
        stage.say("books", postern.name(), sends.answered() + " requests accounted for");

        Samples capacity = new Samples(capacities);
        List<Figure> figures = new ArrayList<>(List.of(new Figure.Rate("capacity", capacity)));
        figures.addAll(figures("no limit", unlimited, capacity));
        figures.addAll(figures("limited", limited, capacity));
        return figures;
    }

    private static Turn limited(Stage stage, Server server, Sends sends, int capacity, Duration turn)
            throws IOException, InterruptedException {
        server.patch("/api/v1/accounts/default", JsonObject.of("request_rate", capacity + "/s"));
        Turn result = flood(stage, server, sends, capacity, turn);
        server.patch("/api/v1/accounts/default", JsonObject.of("request_rate", null));
        return result;
    }

    private static Turn flood(Stage stage, Server server, Sends sends, int capacity, Duration turn)
            throws IOException, InterruptedException {
        stage.store().settle();
        System.gc();
        Flood flood = new Flood(sends);
        try (Generator generator = new Generator(server.port(), flood, Backlog.none(flood))) {
            // A lead-in, so that setting up the connections is not taken for latency.
            generator.closedLoop(Books.PATIENCE, Flood.CONNECTIONS);
            Flood.Answers answers = new Flood.Answers();
            long start = System.nanoTime();
            Generator.Offer offer = generator.offer(TIMES * capacity, turn, answers::note);
            double accepted = answers.accepted().getTotalCount() * 1e9 / (System.nanoTime() - start);
            double offered = offer.sent() * 1e9 / turn.toNanos();
            stage.say("turn", "flood", String.format(ROOT, "%,.0f/s offered, %,.0f/s accepted", offered, accepted));
            return new Turn(TIMES * capacity, offered, accepted, offer.skipped(), answers);
        }
    }

    private static List<Figure> figures(String state, List<Turn> turns, Samples capacity) {
        Flood.Answers answers = new Flood.Answers();
        turns.forEach(turn -> answers.add(turn.answers()));
        Samples accepted = Samples.of(turns, Turn::accepted);
        return List.of(
                new Offered(
                        state,
                        Samples.of(turns, Turn::offered),
                        Samples.of(turns, turn -> turn.offered() / turn.scheduled()),
                        turns.stream().mapToLong(Turn::skipped).sum()),
                new Answered(state, 202, answers.accepted()),
                new Answered(state, 429, answers.limited()),
                new Answered(state, 503, answers.unavailable()),
                new Figure.Rate("accepted, " + state, accepted),
                new Figure.Ratio("capacity, " + state, accepted.over(capacity), LEAST_THROUGHPUT));
    }
}
