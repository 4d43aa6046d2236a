package dev.postern.benchmarks.remote;

import static java.util.Locale.ROOT;

import dev.postern.benchmarks.harness.Books;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Samples;
import dev.postern.benchmarks.load.Backlog;
import dev.postern.benchmarks.load.Mail;
import dev.postern.core.message.MessageId;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import org.HdrHistogram.Histogram;

/**
 * The workload for an {@link Installation}: closed-loop turns, and one at half their rate for latency. Each turn has an
 * equal share of the plan's backlog, and the next begins when all its mail is captured. A tag tells this run's mail from
 * the rest of the sandbox.
 */
public final class Trial {

    private static final Duration POLL = Duration.ofMillis(200);

    /** Requests that were told to come back later. */
    record Refused(long requests) implements Figure {
        @Override
        public String line() {
            return String.format(ROOT, "%-28s %,8d", "answered 429 or 503", requests);
        }
    }

    private record Turn(double accepted, double captured) {}

    private final String tag = "bench-" + UUID.randomUUID().toString().substring(0, 8);
    private final Installation installation;
    private final Plan plan;
    private final PrintWriter progress;
    private final Sender sender;
    private final int messagesInATurn;

    public Trial(Installation installation, String from, Plan plan, PrintWriter progress) {
        this.installation = installation;
        this.plan = plan;
        this.progress = progress;
        sender = new Sender(
                installation,
                JsonObject.of(
                        "from",
                        from,
                        "subject",
                        Mail.SUBJECT,
                        "html",
                        plan.mail().html(),
                        "tags",
                        JsonArray.of(tag)));
        messagesInATurn = plan.backlog() / (plan.rounds() + (plan.warmup().isZero() ? 1 : 2));
    }

    public List<Figure> run() throws IOException, InterruptedException {
        installation.requireTestKey();
        progress.printf(
                "%nSending up to %,d test messages to %s, tagged %s%n", plan.backlog(), installation.url(), tag);
        if (!plan.warmup().isZero()) {
            turn("warm-up", plan.warmup());
        }
        List<Turn> turns = new ArrayList<>();
        for (int round = 0; round < plan.rounds(); round++) {
            turns.add(turn("turn", plan.turn()));
        }
        Samples captured = Samples.of(turns, Turn::captured);
        int perSecond = (int) Math.max(1, captured.median() / 2);
        Histogram latencies = sender.fixedRate(perSecond, plan.turn(), messagesInATurn);
        awaitCapture();
        if (sender.acceptedCount() == 0) {
            throw new IOException("Postern accepted nothing; raise the account's request_rate, or --seconds.");
        }
        Books.check(installation.url(), this::audit);
        progress.printf("  %-8s %d requests accounted for%n", "books", sender.acceptedCount());
        return List.of(
                new Figure.Rate("accepted", Samples.of(turns, Turn::accepted)),
                new Figure.Rate("captured and counted", captured),
                new Figure.Latency("202", perSecond, latencies, null),
                new Refused(sender.refusals()));
    }

    private Turn turn(String step, Duration duration) throws IOException, InterruptedException {
        int before = sender.acceptedCount();
        long start = System.nanoTime();
        sender.closedLoop(duration, messagesInATurn);
        int messages = sender.acceptedCount() - before;
        double accepted = messages * 1e9 / (System.nanoTime() - start);
        awaitCapture();
        Turn turn = new Turn(accepted, messages * 1e9 / (System.nanoTime() - start));
        progress.printf(ROOT, "  %-8s %,.0f/s accepted, %,.0f/s captured%n", step, turn.accepted(), turn.captured());
        return turn;
    }

    private void awaitCapture() throws IOException, InterruptedException {
        try {
            Backlog.of(sender.acceptedCount(), POLL, () -> total("sent")).drain(Books.PATIENCE);
        } catch (IllegalStateException e) {
            throw new IOException(e.getMessage() + "; are the dispatcher and tracking roles running?", e);
        }
    }

    private void audit(Books books) throws IOException, InterruptedException {
        List<UUID> accepted = sender.accepted();
        books.comesTo("the counter of accepted", accepted.size(), () -> total("accepted"));
        books.comesTo("the counter of sent", accepted.size(), () -> total("sent"));
        books.sameIds("among the sent messages", accepted, sentSince(accepted));
    }

    /** The search starts where the run did by Postern's clock, so that it does not go through all older mail. */
    private List<UUID> sentSince(List<UUID> accepted) throws IOException, InterruptedException {
        Instant first = accepted.stream()
                .map(id -> new MessageId(id).createdAt())
                .min(Comparator.naturalOrder())
                .orElseThrow();
        List<UUID> found = new ArrayList<>();
        String page = "/api/v1/messages?status=sent&limit=1000&tag=" + tag + "&from=" + first;
        while (page != null && page.startsWith("/") && found.size() <= accepted.size()) {
            JsonObject reply = installation.get(page);
            reply.getJsonArray("data")
                    .forEach(message -> found.add(UUID.fromString(((JsonObject) message).getString("id"))));
            page = reply.getJsonObject("links").getString("next");
        }
        return found;
    }

    private long total(String counter) throws IOException, InterruptedException {
        return installation
                .get("/api/v1/stats?tag=" + tag)
                .getJsonObject("data")
                .getJsonObject("totals")
                .getLong(counter);
    }
}
