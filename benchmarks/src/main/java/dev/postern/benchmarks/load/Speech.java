package dev.postern.benchmarks.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;

/** The provider that a {@link Sink} stands in for. */
public enum Speech {
    SENDGRID,
    POSTMARK,
    SMTP;

    private static final byte[] ACCEPTED =
            "HTTP/1.1 202 Accepted\r\ncontent-length: 0\r\nx-message-id: sink\r\n\r\n".getBytes(US_ASCII);

    /** The keys of Postern's provider for a sink at this port, but for its name. Postmark's concurrency is as shipped. */
    JsonObject settings(int port) {
        JsonObject http = JsonObject.of("api_key", "unused", "base_url", Loopback.url(port));
        return switch (this) {
            case SENDGRID -> http.put("type", "sendgrid").put("concurrency", Sink.CONCURRENCY);
            case POSTMARK -> http.put("type", "postmark");
            case SMTP ->
                JsonObject.of("type", "smtp", "host", Loopback.HOST, "port", port, "tls", "none")
                        .put("concurrency", Sink.CONCURRENCY);
        };
    }

    /** The HTTP reply that accepts all the request's messages. */
    byte[] accept(Frame request, List<UUID> ids) {
        if (this == SENDGRID) {
            return ACCEPTED;
        }
        String results = ids.stream()
                .map(id -> "{\"ErrorCode\":0,\"Message\":\"OK\",\"MessageID\":\"" + id
                        + "\",\"SubmittedAt\":\"2030-01-31T09:00:00Z\",\"To\":\"reader@example.com\"}")
                .collect(Collectors.joining(","));
        String body = request.head().startsWith("POST /email/batch ") ? '[' + results + ']' : results;
        return ("HTTP/1.1 200 OK\r\ncontent-type: application/json\r\ncontent-length: " + body.length() + "\r\n\r\n"
                        + body)
                .getBytes(US_ASCII);
    }
}
