package dev.postern.benchmarks.workload;

import dev.postern.benchmarks.harness.Books;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Samples;
import dev.postern.benchmarks.harness.Server;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.load.Loopback;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A million suppressions, in no order and each with a reason and a date, into an empty list on a small heap. */
public final class Import implements Workload {
    private static final int HEAP_MEGABYTES = 128;
    private static final int ROWS_FOR_EACH_OF_BACKLOG = 10;
    private static final List<String> REASONS = List.of("hard_bounce", "unsubscribe", "complaint");

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    @Override
    public String name() {
        return "import";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        int rows = plan.backlog() * ROWS_FOR_EACH_OF_BACKLOG;
        stage.limitHeap(HEAP_MEGABYTES);
        Server server = stage.postern(stage.sink(body -> {}));
        if (!plan.warmup().isZero()) {
            turn("warm-up", stage, server, rows);
        }
        List<Double> rates = new ArrayList<>();
        for (int round = 0; round < plan.rounds(); round++) {
            rates.add(turn("turn", stage, server, rows));
        }
        return List.of(new Figure.Rate(String.format(Locale.ROOT, "%,d rows", rows), new Samples(rates)));
    }

    private double turn(String step, Stage stage, Server server, int rows) throws IOException, InterruptedException {
        HttpRequest upload = request(server, "import")
                .header("Content-Type", "text/csv")
                .POST(BodyPublishers.ofString(
                        lines(rows).collect(Collectors.joining("\n", "email,reason,source,created_at\n", "\n"))))
                .build();
        stage.store().empty(server.schema(), "suppressions");
        stage.store().settle();

        long start = System.nanoTime();
        HttpResponse<String> reply = http.send(upload, BodyHandlers.ofString());
        double rate = rows * 1e9 / (System.nanoTime() - start);

        if (reply.statusCode() != 200) {
            throw new IOException("The import was answered " + reply.statusCode() + ": " + reply.body());
        }
        stage.say(step, server.name(), String.format(Locale.ROOT, "%,.0f/s", rate));
        long added = new JsonObject(reply.body()).getJsonObject("data").getLong("added");
        long exported = exportedChecksum(server);
        Books.check(server.name(), books -> {
            books.equal("the count of added rows", rows, added);
            books.equal("the export's checksum", checksum(lines(rows).map(line -> line + ",,")), exported);
        });
        stage.say("books", server.name(), rows + " rows accounted for");
        return rate;
    }

    /** The multiplier is odd, so it scatters the numbers without making any two the same. */
    private static Stream<String> lines(int rows) {
        return IntStream.range(0, rows)
                .mapToObj(i -> "%08x.customer@firm%d.example,%s,import,2024-05-%02dT10:00:00Z"
                        .formatted(i * 0x9E3779B1, i % 1000, REASONS.get(i % REASONS.size()), 1 + i % 28));
    }

    private long exportedChecksum(Server server) throws IOException, InterruptedException {
        try (Stream<String> lines = http.send(request(server, "export").build(), BodyHandlers.ofLines())
                .body()) {
            return checksum(lines.skip(1));
        }
    }

    private static long checksum(Stream<String> lines) {
        return lines.mapToLong(line -> Integer.toUnsignedLong(line.hashCode())).sum();
    }

    private static HttpRequest.Builder request(Server server, String action) {
        return HttpRequest.newBuilder(URI.create(Loopback.url(server.port()) + "/api/v1/suppressions/" + action))
                .header("Authorization", "Bearer " + server.apiKey())
                .timeout(Duration.ofMinutes(10));
    }
}
