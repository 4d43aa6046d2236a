package dev.postern.benchmarks.harness;

import dev.postern.benchmarks.load.Loopback;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;

/** Postern or a baseline, as its clients see it. */
public final class Server {

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    private final String name;
    private final String schema;
    private final int port;
    private final String apiKey;

    Server(String name, String schema, int port, String apiKey) {
        this.name = name;
        this.schema = schema;
        this.port = port;
        this.apiKey = apiKey;
    }

    public String schema() {
        return schema;
    }

    public String apiKey() {
        return apiKey;
    }

    /** One of the totals of {@code /api/v1/stats}. */
    public long total(String counter) throws IOException, InterruptedException {
        return totals().getLong(counter);
    }

    public JsonObject totals() throws IOException, InterruptedException {
        return get("/api/v1/stats").getJsonObject("data").getJsonObject("totals");
    }

    public JsonObject get(String path) throws IOException, InterruptedException {
        HttpResponse<String> reply = send(request(path));
        if (reply.statusCode() != 200) {
            throw new IOException(path + " of " + name + " answered " + reply.statusCode() + ": " + reply.body());
        }
        return new JsonObject(reply.body());
    }

    /** Posts a batch, and gives the answer for each of its messages. */
    public JsonArray sendBatch(JsonArray messages) throws IOException, InterruptedException {
        HttpResponse<String> reply = send(request("/api/v1/messages/batch")
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(
                        JsonObject.of("messages", messages).encode())));
        if (reply.statusCode() != 202) {
            throw new IOException("A batch to " + name + " was answered " + reply.statusCode() + ": " + reply.body());
        }
        return new JsonObject(reply.body()).getJsonArray("data");
    }

    /** Gives the reply's data. It waits long, since the body may be a large file. */
    public JsonObject post(String path, String contentType, HttpRequest.BodyPublisher body)
            throws IOException, InterruptedException {
        HttpResponse<String> reply = send(request(path)
                .timeout(Duration.ofMinutes(20))
                .header("Content-Type", contentType)
                .POST(body));
        if (reply.statusCode() / 100 != 2) {
            throw new IOException(path + " of " + name + " answered " + reply.statusCode() + ": " + reply.body());
        }
        return new JsonObject(reply.body()).getJsonObject("data");
    }

    public void patch(String path, JsonObject changes) throws IOException, InterruptedException {
        HttpResponse<String> reply =
                send(request(path).method("PATCH", HttpRequest.BodyPublishers.ofString(changes.encode())));
        if (reply.statusCode() != 200) {
            throw new IOException(path + " of " + name + " answered " + reply.statusCode() + ": " + reply.body());
        }
    }

    public String name() {
        return name;
    }

    public int port() {
        return port;
    }

    boolean isReady() throws InterruptedException {
        try {
            return send(request("/health/ready")).statusCode() == 200;
        } catch (IOException notListening) {
            return false;
        }
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(Loopback.url(port) + path))
                .header("Authorization", "Bearer " + apiKey)
                .timeout(Duration.ofSeconds(30));
    }

    private HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }
}
