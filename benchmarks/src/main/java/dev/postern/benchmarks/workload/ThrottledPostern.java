package dev.postern.benchmarks.workload;

import static java.util.Locale.ROOT;

import dev.postern.benchmarks.harness.Books;
import dev.postern.benchmarks.harness.Cpu;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Percentiles;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Server;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.load.Arrivals;
import dev.postern.benchmarks.load.Backlog;
import dev.postern.benchmarks.load.Generator;
import dev.postern.benchmarks.load.Probes;
import dev.postern.benchmarks.load.Sends;
import dev.postern.benchmarks.load.Sink;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** A Postern with one limited domain and one that is all but closed, and the steps of {@link Throttled}. */
final class ThrottledPostern {

    static final String LIMITED = "limited.example";
    static final String HELD = "held.example";

    private static final int LIMIT_PER_SECOND = 20;
    private static final int BURST = 2;
    private static final Map<String, String> LIMITS = Map.of(
            LIMITED, "{ rate: %d/s, burst: %d }".formatted(LIMIT_PER_SECOND, BURST), HELD, "{ rate: 1/h, burst: 1 }");

    /** A limit is on permits. Messages bunch on their way from there to the sink, and are allowed a second for it. */
    private static final int BUNCHING = LIMIT_PER_SECOND;

    /** Primes, so that probes do not fall into step with permits or polls. They take under half of the limit. */
    private static final int PROBES_PER_SECOND = 101;

    private static final int PROBES_FOR_EACH_LIMITED = 11;
    private static final int OTHER_DOMAINS = 100;
    private static final Duration MAX_WARMUP = Duration.ofSeconds(20);
    private static final Duration POLL = Duration.ofMillis(1);

    /** The time from when a send was due until its message reached the sink. */
    record Transit(String mail, Histogram nanos) implements Figure {
        @Override
        public String line() {
            return String.format(
                    ROOT,
                    "%-28s %s  (%,d messages)",
                    mail,
                    Percentiles.of(nanos).words(),
                    nanos.getTotalCount());
        }
    }

    /** How much of its limit a domain gets. */
    record Pace(String state, double perSecond, int limit) implements Figure {
        @Override
        public String line() {
            return String.format(ROOT, "%-28s %.1f/s at a limit of %d/s", state, perSecond, limit);
        }
    }

    record Latencies(Figure otherDomains, Figure limitedDomain) {}

    record Rest(Figure cpu, Figure pace) {}

    private final Arrivals arrivals = new Arrivals(System::nanoTime, List.of(LIMITED, HELD));
    private final Stage stage;
    private final Plan plan;
    private final Sink sink;
    private final Server server;
    private final Sends warmup;
    private final Probes probes;
    private final Backlog probesUnderWay;
    private final Batches batches;

    ThrottledPostern(Stage stage, Plan plan) throws IOException, InterruptedException {
        this.stage = stage;
        this.plan = plan;
        sink = stage.sink(arrivals);
        server = stage.postern(List.of(sink.provider("sink")), LIMITS);
        warmup = new Sends(plan.mail(), server.apiKey());
        probes = new Probes(
                plan.mail(),
                server.apiKey(),
                n -> n % PROBES_FOR_EACH_LIMITED == 0 ? LIMITED : "firm" + n % OTHER_DOMAINS + ".example");
        probesUnderWay = new Backlog(Long.MAX_VALUE, POLL, arrivals::probes);
        batches = new Batches(server);
    }

    void warmUp() throws IOException, InterruptedException {
        Backlog underWay = new Backlog(Pipeline.MAX_UNDER_WAY, POLL, sink::arrived);
        try (Generator generator = new Generator(server.port(), warmup, underWay)) {
            generator.closedLoop(Collections.min(List.of(plan.warmup(), MAX_WARMUP)), Long.MAX_VALUE);
            underWay.drain(Books.PATIENCE);
        }
        stage.store().settle();
        stage.say("warm-up", server.name(), warmup.answered() + " messages");
    }

    void load(String domain) throws IOException, InterruptedException {
        batches.load(plan.backlog(), number -> domain);
        stage.store().settle();
        stage.say("load", server.name(), plan.backlog() + " messages to " + domain);
    }

    /** Sends probes for a turn, and times them to the sink. */
    Latencies probe(String state) throws IOException, InterruptedException {
        // A pause of the harness would be charged to Postern.
        System.gc();
        try (Generator generator = new Generator(server.port(), probes, probesUnderWay)) {
            generator.fixedRate(PROBES_PER_SECOND, plan.turn().dividedBy(10));
            long start = System.nanoTime();
            generator.fixedRate(PROBES_PER_SECOND, plan.turn());
            probesUnderWay.drain(Books.PATIENCE);
            stage.say("probes", server.name(), state);
            return new Latencies(
                    new Transit("other domains, " + state, arrivals.latencies(start, to -> !to.equals(LIMITED))),
                    new Transit("limited domain, " + state, arrivals.latencies(start, LIMITED::equals)));
        }
    }

    /** Offers nothing for a turn, after a pause in which the work of the step before can end. */
    Rest rest(String state) throws IOException, InterruptedException {
        Thread.sleep(plan.turn().dividedBy(5).toMillis());
        Cpu start = stage.cpu();
        int before = arrivals.count(LIMITED);
        Thread.sleep(plan.turn().toMillis());
        double perSecond =
                (arrivals.count(LIMITED) - before) * 1e3 / plan.turn().toMillis();
        Figure cpu = stage.cpu().since(start, state);
        stage.say("rest", server.name(), state);
        return new Rest(cpu, new Pace(state, perSecond, LIMIT_PER_SECOND));
    }

    void checkBooks() throws IOException, InterruptedException {
        List<UUID> accepted = Stream.of(warmup.accepted(), probes.accepted(), batches.accepted())
                .flatMap(List::stream)
                .toList();
        Books.check(server.name(), books -> {
            books.comesTo("the counter of accepted", accepted.size(), () -> server.total("accepted"));
            books.sameIds("at the sink or in the queue", accepted, sentOrWaiting());
            books.atMost("the burst to " + LIMITED, BURST + BUNCHING, arrivals.burst(LIMITED, LIMIT_PER_SECOND));
            books.atMost("the burst to " + HELD, 1, arrivals.burst(HELD, 1.0 / 3600));
            books.atMost(
                    "the mail to " + LIMITED + ", whose backlog must last,", plan.backlog(), arrivals.count(LIMITED));
        });
        stage.say("books", server.name(), accepted.size() + " requests accounted for");
    }

    /** Mail is still moving. The queue is read first, so that a message can be seen in both places but not in neither. */
    private List<UUID> sentOrWaiting() throws IOException {
        List<UUID> queued = stage.store().ids(server.schema(), "queue", "message_id");
        List<UUID> sent = sink.ids();
        Set<UUID> gone = new HashSet<>(sent);
        return Stream.concat(sent.stream(), queued.stream().filter(id -> !gone.contains(id)))
                .toList();
    }
}
