package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionFactory;

/** A user's view of a node, through the JDK's HTTP client. */
record Api(int port, String key) {

    static final String MESSAGES = "/api/v1/messages";

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    record Reply(HttpResponse<String> response) {

        int status() {
            return response.statusCode();
        }

        String body() {
            return response.body();
        }

        String header(String name) {
            return response.headers().firstValue(name).orElse(null);
        }

        JsonNode json() {
            return parse(body());
        }

        JsonNode data() {
            assertThat(status()).as(body()).isBetween(200, 202);
            return json().get("data");
        }

        String id() {
            return data().get("id").asText();
        }

        List<String> faultyFields() {
            assertThat(status()).as(body()).isEqualTo(400);
            return json().at("/error/details").findValuesAsText("field");
        }
    }

    static ConditionFactory eventually() {
        return await().atMost(Duration.ofSeconds(Long.getLong("postern.patience", 90)))
                .pollDelay(Duration.ZERO)
                // Asking takes the processor from what is waited for, so a long wait asks less often.
                .pollInterval((polls, last) -> Duration.ofMillis(Math.min(20 + 10L * polls, 200)));
    }

    /** A valid send, with the given names and values put over it. */
    static Map<String, Object> message(Object to, Object... more) {
        Map<String, Object> message =
                new LinkedHashMap<>(Map.of("from", "app@example.com", "to", to, "subject", "Hello", "text", "Hi"));
        for (int i = 0; i < more.length; i += 2) {
            message.put((String) more[i], more[i + 1]);
        }
        return message;
    }

    static String json(Object value) {
        return value instanceof String text ? text : JSON.valueToTree(value).toString();
    }

    static JsonNode parse(String json) {
        try {
            return JSON.readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Api anonymous() {
        return new Api(port, null);
    }

    Reply get(String pathOrUrl) {
        return call("GET", pathOrUrl, BodyPublishers.noBody()).join();
    }

    Reply post(String path, Object body, String... headers) {
        return postAsync(path, body, headers).join();
    }

    CompletableFuture<Reply> postAsync(String path, Object body, String... headers) {
        return call("POST", path, BodyPublishers.ofString(json(body)), headers);
    }

    CompletableFuture<Reply> call(String method, String pathOrUrl, HttpRequest.BodyPublisher body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create("http://127.0.0.1:" + port).resolve(pathOrUrl))
                .timeout(Duration.ofSeconds(60))
                .method(method, body);
        if (key != null) {
            request.header("Authorization", "Bearer " + key);
        }
        if (headers.length > 0) {
            request.headers(headers);
        }
        return CLIENT.sendAsync(request.build(), BodyHandlers.ofString()).thenApply(reply -> {
            Contract.check(reply);
            return new Reply(reply);
        });
    }

    String send(Object to, Object... more) {
        return post(MESSAGES, message(to, more)).id();
    }

    /** Sends to so many people of a domain, and gives the ids. */
    List<String> sendMany(int count, String domain, Object... more) {
        List<String> ids = new ArrayList<>();
        while (ids.size() < count) {
            var batch = IntStream.range(ids.size(), Math.min(count, ids.size() + 1000))
                    .mapToObj(i -> message("user" + i + "@" + domain, more))
                    .toList();
            post(MESSAGES + "/batch", Map.of("messages", batch))
                    .data()
                    .forEach(entry -> ids.add(entry.get("id").asText()));
        }
        return ids;
    }

    JsonNode show(String id) {
        return get(MESSAGES + "/" + id).data();
    }

    String status(String id) {
        return show(id).get("status").asText();
    }

    List<String> timeline(String id) {
        return show(id).get("events").findValuesAsText("type");
    }

    JsonNode awaitStatus(String id, String status) {
        eventually().untilAsserted(() -> assertThat(status(id)).isEqualTo(status));
        return show(id);
    }

    /** The ids of every page of a search. */
    List<String> search(String query) {
        List<String> ids = new ArrayList<>();
        for (String page = MESSAGES + "?" + query; page != null; ) {
            Reply reply = get(page);
            reply.data().forEach(message -> ids.add(message.get("id").asText()));
            page = reply.json().at("/links/next").textValue();
        }
        return ids;
    }

    /** Waits until the totals of a query hold the given numbers. */
    void awaitTotals(String query, Map<String, Integer> expected) {
        eventually().untilAsserted(() -> {
            JsonNode totals = get("/api/v1/stats?" + query).data().get("totals");
            assertThat(expected.keySet().stream()
                            .collect(Collectors.toMap(
                                    name -> name, name -> totals.get(name).asInt())))
                    .isEqualTo(expected);
        });
    }

    /** The sum of the series with this name and, if they are given, exactly these labels. */
    double metric(String series) {
        return get("/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith(series + " ") || line.startsWith(series + "{"))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    /** The click links and then the pixel of a message, from its HTML. */
    List<String> links(String id) {
        return Links.in(get(MESSAGES + "/" + id + "/raw").body());
    }
}
