package dev.postern.benchmarks.remote;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** An installation's answer. {@code retryAfter} is a second unless it gave a number of them. */
record Reply(int status, Duration retryAfter, Buffer body) {

    static Reply of(int status, @Nullable String retryAfter, Buffer body) {
        long seconds = retryAfter != null && retryAfter.matches("\\d{1,9}") ? Long.parseLong(retryAfter) : 1;
        return new Reply(status, Duration.ofSeconds(Math.max(1, seconds)), body);
    }

    boolean asksToWait() {
        return status == 429 || status == 503;
    }

    /** The body of a reply that has the expected status. Any other is thrown, in Postern's own words. */
    JsonObject json(int expected) throws IOException {
        JsonObject json = parsed();
        if (status == expected && json.containsKey("data")) {
            return json;
        }
        throw new IOException(
                json.getValue("error") instanceof JsonObject error
                        ? "Postern answered " + status + ": " + error.encode()
                        : "The server answered " + status + ", and not as Postern does.");
    }

    private JsonObject parsed() {
        try {
            return body.toJsonObject();
        } catch (DecodeException notAnObject) {
            return new JsonObject();
        }
    }
}
