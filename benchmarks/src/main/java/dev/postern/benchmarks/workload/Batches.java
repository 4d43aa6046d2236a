package dev.postern.benchmarks.workload;

import dev.postern.benchmarks.harness.Server;
import dev.postern.benchmarks.load.Mail;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;

/** Fills the queue with small {@code bulk} messages, one full batch after another. */
final class Batches {

    private static final int SIZE = 1000;

    private final List<UUID> accepted = new ArrayList<>();
    private final Server server;

    Batches(Server server) {
        this.server = server;
    }

    /** {@code domains} gives the domain of each message by its number. Throws if any is refused. */
    void load(int messages, IntFunction<String> domains) throws IOException, InterruptedException {
        for (int first = 0; first < messages; first += SIZE) {
            JsonArray batch = new JsonArray();
            for (int number = first; number < Math.min(first + SIZE, messages); number++) {
                batch.add(message(recipient(number, domains.apply(number))));
            }
            JsonArray answers = server.sendBatch(batch);
            for (int i = 0; i < batch.size(); i++) {
                JsonObject answer = answers.getJsonObject(i);
                if (!answer.containsKey("id")) {
                    throw new IOException("A message of a batch was refused: " + answer);
                }
                accepted.add(UUID.fromString(answer.getString("id")));
            }
        }
    }

    List<UUID> accepted() {
        return Collections.unmodifiableList(accepted);
    }

    static String recipient(int number, String domain) {
        return "user" + number + "@" + domain;
    }

    private static JsonObject message(String recipient) {
        return JsonObject.of(
                "from", Mail.SENDER, "to", recipient, "subject", "News", "text", "Our sale is on.", "lane", "bulk");
    }
}
