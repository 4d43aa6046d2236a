package dev.postern.benchmarks.workload;

import dev.postern.benchmarks.harness.Books;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Server;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.load.Backlog;
import dev.postern.benchmarks.load.Generator;
import dev.postern.benchmarks.load.Mail;
import dev.postern.benchmarks.load.Report;
import dev.postern.benchmarks.load.Report.Kind;
import dev.postern.benchmarks.load.Reporter;
import dev.postern.benchmarks.load.Signed;
import dev.postern.benchmarks.load.Sink;
import dev.postern.benchmarks.load.Speech;
import dev.postern.core.message.Address;
import dev.postern.core.message.MessageId;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A Postern that has sent some mail, and is told in every turn that each message was sent on, delivered and opened. What
 * a turn stored is removed after it, so that the next one's events are again the first of their kind.
 */
final class HookedPostern {

    private static final List<Kind> KINDS = List.of(Kind.values());

    /** Well within the five minutes for which Resend's signature is fresh. */
    private static final Duration MAX_TURN = Duration.ofMinutes(2);

    private final SplittableRandom random = new SplittableRandom(1);
    private final Map<Kind, Long> told = new EnumMap<>(Kind.class);
    private final Stage stage;
    private final Sink sink;
    private final Server server;
    private final List<String> domains;
    private final List<UUID> messages;

    HookedPostern(Stage stage, Plan plan, Reporter... reporters) throws IOException, InterruptedException {
        this.stage = stage;
        sink = stage.sink(Speech.POSTMARK, body -> {});
        List<JsonObject> providers = new ArrayList<>(List.of(sink.provider("sink")));
        for (Reporter reporter : reporters) {
            // The mail is bulk, so these carry none of it.
            providers.add(sink.provider(reporter.type())
                    .put("type", reporter.type())
                    .put("webhook_secret", reporter.secret())
                    .put("lanes", "transactional"));
        }
        server = stage.postern(providers, Map.of());
        domains = Stream.generate(() -> Address.domainOf(Mail.recipient(random)))
                .limit(plan.backlog())
                .toList();
        Batches batches = new Batches(server);
        batches.load(domains.size(), domains::get);
        messages = batches.accepted();
        Backlog.of(messages.size(), () -> server.total("sent")).drain(Books.PATIENCE);
        stage.say("sent", server.name(), messages.size() + " messages");
    }

    /**
     * Gives events per second, until the last is counted. The turn ends early if it uses up what was signed for it: all
     * that there is to tell, or {@code perSecond} events for each of its seconds.
     */
    double turn(Reporter reporter, int connections, int perSecond, Duration length)
            throws IOException, InterruptedException {
        int size = reporter.reportsInARequest();
        long most =
                Math.min((long) KINDS.size() * messages.size(), (long) Math.ceil(length.toMillis() / 1e3 * perSecond));
        List<Report> reports = LongStream.range(0, most / size * size)
                .mapToObj(n -> report((int) n))
                .toList();
        Signed requests = new Signed(reporter, reports, connections);
        System.gc();
        try (Generator generator = new Generator(server.port(), requests, Backlog.none(requests))) {
            long start = System.nanoTime();
            generator.closedLoop(Collections.min(List.of(length, MAX_TURN)), requests.supply());
            List<Report> stored = reports.subList(0, (int) requests.answered() * size);
            stored.forEach(report -> told.merge(report.kind(), 1L, Long::sum));
            Backlog.of(told(Kind.DELIVERED), () -> server.total("delivered")).drain(Books.PATIENCE);
            double rate = stored.size() * 1e9 / (System.nanoTime() - start);
            clear(stored.size());
            return rate;
        }
    }

    /** Only an event that names a message of Postern's is counted as a delivery or an open. */
    void checkBooks() throws IOException, InterruptedException {
        Books.check(server.name(), books -> {
            books.sameIds("at the sink", messages, sink.ids());
            books.comesTo("the counter of sent", messages.size(), () -> server.total("sent"));
            books.comesTo("the counter of delivered", told(Kind.DELIVERED), () -> server.total("delivered"));
            books.comesTo("the counter of opens", told(Kind.OPENED), () -> server.total("opens"));
        });
        stage.say("books", server.name(), KINDS.stream().mapToLong(this::told).sum() + " events accounted for");
    }

    /** The kinds alternate, and each is a third of the way further through the messages, so that neighbours share none. */
    private Report report(int number) {
        int place = number % KINDS.size();
        int index = (number / KINDS.size() + place * messages.size() / KINDS.size()) % messages.size();
        Kind kind = KINDS.get(place);
        UUID message = messages.get(index);
        return new Report(
                new UUID(random.nextLong(), random.nextLong()),
                kind,
                message,
                Batches.recipient(index, domains.get(index)),
                kind == Kind.OPENED ? Instant.now() : new MessageId(message).createdAt());
    }

    private void clear(int stored) throws IOException, InterruptedException {
        long removed = new History(stage.store()).forgetReports();
        Books.check(server.name(), books -> books.equal("the number of stored events", stored, removed));
    }

    private long told(Kind kind) {
        return told.getOrDefault(kind, 0L);
    }
}
