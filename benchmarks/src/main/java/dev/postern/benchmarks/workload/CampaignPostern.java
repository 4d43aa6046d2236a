package dev.postern.benchmarks.workload;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.postern.benchmarks.harness.Books;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Server;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.load.Backlog;
import dev.postern.benchmarks.load.Mail;
import dev.postern.benchmarks.load.Sink;
import dev.postern.benchmarks.load.Speech;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A Postern that sends personalised, tracked campaigns through Postmark's batch API, one after another. */
final class CampaignPostern {

    /** One campaign, in seconds. The last two count from the request to send it. */
    record Run(int recipients, double upload, double firstMail, double lastMail) {

        double perSecond() {
            return recipients / lastMail;
        }
    }

    /** A campaign that has its recipients, and the seconds that their upload took. */
    record Ready(long id, int recipients, double upload) {}

    private static final String CAMPAIGNS = "/api/v1/campaigns";
    private static final int ROWS_AT_ONCE = 1000;

    private final List<UUID> messages = new ArrayList<>();
    private final Stage stage;
    private final Plan plan;
    private final Server server;
    private final Sink sink;
    private final Backlog.Progress arrived;
    private int recipients;

    /** Starts one that has no other mail. */
    static CampaignPostern start(Stage stage, Plan plan) throws IOException, InterruptedException {
        Sink sink = stage.sink(Speech.POSTMARK, CampaignPostern::requireRendered);
        return new CampaignPostern(stage, plan, stage.postern(sink), sink, sink::arrived);
    }

    /** {@code arrived} counts those of the sink's messages that are a campaign's. */
    CampaignPostern(Stage stage, Plan plan, Server server, Sink sink, Backlog.Progress arrived) {
        this.stage = stage;
        this.plan = plan;
        this.server = server;
        this.sink = sink;
        this.arrived = arrived;
    }

    void warmUp() throws IOException, InterruptedException {
        for (double seconds = 0; seconds < plan.warmup().toSeconds(); ) {
            seconds += run("warm-up", plan.backlog()).lastMail();
        }
    }

    Run run(String step, int size) throws IOException, InterruptedException {
        Run run = run(size);
        stage.say(
                step,
                server.name(),
                String.format(Locale.ROOT, "%,d in %.1f s, %,.0f/s", size, run.lastMail(), run.perSecond()));
        return run;
    }

    Run run(int size) throws IOException, InterruptedException {
        return send(prepare(size));
    }

    /** Uploads the recipients, and lets the stores settle. */
    Ready prepare(int size) throws IOException, InterruptedException {
        long id = server.post(CAMPAIGNS, "application/json", BodyPublishers.ofString(draft()))
                .getLong("id");
        long uploading = System.nanoTime();
        int added = server.post(
                        CAMPAIGNS + "/" + id + "/recipients",
                        "text/csv",
                        BodyPublishers.ofByteArrays(() -> file(size).iterator()))
                .getInteger("added");
        double upload = secondsSince(uploading);
        if (added != size) {
            throw new IllegalStateException("Of " + size + " recipients, " + added + " were added");
        }
        stage.store().settle();
        System.gc();
        return new Ready(id, size, upload);
    }

    /** Returns when its last message is at the sink. */
    Run send(Ready campaign) throws IOException, InterruptedException {
        long start = System.nanoTime();
        server.post(CAMPAIGNS + "/" + campaign.id() + "/send", "application/json", BodyPublishers.noBody());
        Backlog.of(recipients + 1L, arrived).drain(Books.PATIENCE);
        double firstMail = secondsSince(start);
        recipients += campaign.recipients();
        Backlog.of(recipients, arrived).drain(Books.PATIENCE);
        Run run = new Run(campaign.recipients(), campaign.upload(), firstMail, secondsSince(start));
        messages.addAll(stage.store().ids("SELECT id FROM postern.messages WHERE campaign_id = " + campaign.id()));
        return run;
    }

    void checkBooks() throws IOException, InterruptedException {
        Books.check(server.name(), books -> enter(books, List.of(), 0, 0));
        stage.say("books", server.name(), recipients + " recipients accounted for");
    }

    /** Beside the campaigns, other messages were sent to this sink, so many to another, and so many must stay queued. */
    void enter(Books books, List<UUID> others, long elsewhere, long waiting) throws IOException, InterruptedException {
        books.comesTo(
                "the length of the queue", waiting, () -> stage.store().number("SELECT count(*) FROM postern.queue"));
        for (String counter : List.of("accepted", "sent")) {
            books.comesTo(
                    "the counter of " + counter, recipients + others.size() + elsewhere, () -> server.total(counter));
        }
        books.sameIds(
                "at the sink", Stream.concat(messages.stream(), others.stream()).toList(), sink.ids());
    }

    private String draft() {
        String html = personal(plan.mail().html()).replace("Hello Kim", "Hello {{first_name}}");
        return JsonObject.of("name", "Shipped", "from", Mail.SENDER, "subject", personal(Mail.SUBJECT), "html", html)
                .encode();
    }

    private static String personal(String text) {
        return text.replace("48213", "{{order}}");
    }

    /** The file in parts, made as they are sent. */
    private static Stream<byte[]> file(int size) {
        RandomGenerator random = new SplittableRandom(1);
        return IntStream.iterate(0, first -> first < size, first -> first + ROWS_AT_ONCE)
                .mapToObj(first -> IntStream.range(first, Math.min(size, first + ROWS_AT_ONCE))
                        .mapToObj(n -> n + "." + Mail.recipient(random) + ",Reader " + n + "," + (10_000 + n) + "\n")
                        .collect(Collectors.joining("", first == 0 ? "Email,First Name,Order\n" : "", ""))
                        .getBytes(US_ASCII));
    }

    static void requireRendered(String request) {
        if (!Stream.of("Hello Reader ", "/t/c/", "/t/o/", "/t/u/").allMatch(request::contains)) {
            throw new IllegalStateException("This mail is not personalised and tracked:\n" + request);
        }
    }

    private static double secondsSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }
}
