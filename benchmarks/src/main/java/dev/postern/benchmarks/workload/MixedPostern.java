package dev.postern.benchmarks.workload;

import dev.postern.benchmarks.harness.Books;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Server;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.load.Arrivals;
import dev.postern.benchmarks.load.Backlog;
import dev.postern.benchmarks.load.Clicks;
import dev.postern.benchmarks.load.Generator;
import dev.postern.benchmarks.load.Mail;
import dev.postern.benchmarks.load.Probes;
import dev.postern.benchmarks.load.Sink;
import dev.postern.benchmarks.load.Speech;
import dev.postern.benchmarks.load.Trail;
import dev.postern.core.message.Address;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import org.HdrHistogram.Histogram;

/** A Postern that takes transactional sends and clicks at a fixed rate for as long as a campaign is leaving. */
final class MixedPostern {

    /** The campaign's rate, the nanoseconds of redirects and of sends to the sink, and how far counters trailed at worst. */
    record Turn(double perSecond, Histogram redirects, Histogram sends, double trailSeconds) {}

    static final int SENDS_PER_SECOND = 100;
    static final int CLICKS_PER_SECOND = 1000;

    private static final int MAX_CLICKED = 25_000;
    private static final Duration POLL = Duration.ofMillis(100);

    private final Arrivals arrivals = new Arrivals(System::nanoTime, List.of());
    private final Set<String> links = ConcurrentHashMap.newKeySet();
    private final Stage stage;
    private final Plan plan;
    private final Sink sink;
    private final Server server;
    private final CampaignPostern campaigns;
    private final Probes probes;
    private final Backlog probesUnderWay = new Backlog(Long.MAX_VALUE, Duration.ofMillis(1), arrivals::probes);
    private final Clicks clicks;
    private volatile boolean collectingLinks = true;

    /** Sends a first campaign, whose links are the ones to be clicked. */
    MixedPostern(Stage stage, Plan plan) throws IOException, InterruptedException {
        this.stage = stage;
        this.plan = plan;
        sink = stage.sink(Speech.POSTMARK, this::read);
        server = stage.postern(sink);
        campaigns = new CampaignPostern(stage, plan, server, sink, () -> sink.arrived() - arrivals.probes());
        RandomGenerator random = new SplittableRandom(1);
        probes = new Probes(plan.mail(), server.apiKey(), n -> Address.domainOf(Mail.recipient(random)));
        campaigns.run("links", Math.min(plan.backlog(), MAX_CLICKED));
        collectingLinks = false;
        clicks = new Clicks(links);
    }

    /** One campaign, beside so many times the usual sends and clicks. */
    Turn turn(String step, int times) throws IOException, InterruptedException {
        CampaignPostern.Ready campaign = campaigns.prepare(plan.backlog());
        ExecutorService threads = Executors.newCachedThreadPool();
        try (Generator sender = new Generator(server.port(), probes, probesUnderWay);
                Generator clicker = new Generator(server.port(), clicks, Backlog.none(clicks))) {
            // So that setting up the connections is not taken for latency.
            sender.closedLoop(Books.PATIENCE, probes.connections());
            clicker.closedLoop(Books.PATIENCE, clicks.connections());
            probesUnderWay.drain(Books.PATIENCE);
            Backlog.of(clicks.answered(), () -> server.total("clicks")).drain(Books.PATIENCE);

            long start = System.nanoTime();
            Future<CampaignPostern.Run> run = threads.submit(() -> campaigns.send(campaign));
            Future<Histogram> sends =
                    threads.submit(() -> sender.fixedRate(times * SENDS_PER_SECOND, () -> !run.isDone()));
            Future<Histogram> redirects =
                    threads.submit(() -> clicker.fixedRate(times * CLICKS_PER_SECOND, () -> !run.isDone()));
            double trail = watchCounters(() -> !sends.isDone() || !redirects.isDone());
            sends.get();
            probesUnderWay.drain(Books.PATIENCE);
            Turn turn =
                    new Turn(run.get().perSecond(), redirects.get(), arrivals.latencies(start, domain -> true), trail);
            stage.say(step, server.name(), String.format(Locale.ROOT, "%,.0f/s", turn.perSecond()));
            return turn;
        } catch (ExecutionException e) {
            throw new IOException("A part of the load failed", e);
        } finally {
            threads.shutdownNow();
        }
    }

    void checkBooks() throws IOException, InterruptedException {
        Books.check(server.name(), books -> {
            campaigns.enter(books, probes.accepted(), 0, 0);
            books.comesTo("the counter of clicks", clicks.answered(), () -> server.total("clicks"));
        });
        stage.say(
                "books",
                server.name(),
                sink.arrived() + " messages and " + clicks.answered() + " clicks accounted for");
    }

    /** Reads the counters until the load is over and they have caught up, and gives the seconds that they trailed at worst. */
    private double watchCounters(BooleanSupplier loaded) throws IOException, InterruptedException {
        Trail sent = new Trail(System.nanoTime());
        Trail clicked = new Trail(System.nanoTime());
        boolean behind = true;
        while (behind && Math.max(sent.worstSeconds(), clicked.worstSeconds()) < Books.PATIENCE.toSeconds()) {
            Thread.sleep(POLL.toMillis());
            boolean wasLoaded = loaded.getAsBoolean();
            long before = System.nanoTime();
            long messages = sink.arrived();
            long hits = clicks.answered();
            JsonObject totals = server.totals();
            sent.done(before, messages);
            clicked.done(before, hits);
            sent.counted(System.nanoTime(), totals.getLong("sent"));
            clicked.counted(System.nanoTime(), totals.getLong("clicks"));
            behind = wasLoaded || totals.getLong("sent") < messages || totals.getLong("clicks") < hits;
        }
        return Math.max(sent.worstSeconds(), clicked.worstSeconds());
    }

    /** Postmark takes transactional mail and a campaign's in separate requests. */
    private void read(String body) {
        if (Arrivals.hasProbe(body)) {
            arrivals.accept(body);
            return;
        }
        CampaignPostern.requireRendered(body);
        if (collectingLinks) {
            Click.LINK.matcher(body).results().forEach(link -> links.add(link.group()));
        }
    }
}
