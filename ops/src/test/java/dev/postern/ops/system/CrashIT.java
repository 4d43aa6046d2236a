package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.ops.embedded.Unpacked;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrashIT {

    private static final int SENDS = 5000;

    private final Api api = new Api(Loopback.freePort(), Site.KEY);

    @AutoClose
    private final Relay relay = new Relay();

    @TempDir
    private Path directory;

    @Test
    void afterKill9AndTheSameRequestsAgainEveryMessageArrivesAndOnlyUnconfirmedOnesRepeat() throws Exception {
        Files.writeString(directory.resolve("postern.yaml"), """
                port: %d
                providers: [%s]
                domains: { default: { rate: 100000/s } }
                delivery: { lease: 3s, retry_min: 200ms }
                """.formatted(api.port(), relay.provider("relay", "")));
        try (Launched doomed = launch()) {
            // The kill comes while the relay holds a message whose answer Postern will never hear.
            AtomicInteger arrived = new AtomicInteger();
            relay.onEnd = mail -> {
                if (arrived.incrementAndGet() == 300) {
                    doomed.process.destroyForcibly().waitFor();
                }
                return "250 Queued";
            };
            Map<Integer, String> before = sendAll();
            assertThat(doomed.awaitExit()).isEqualTo(128 + 9);
            assertThat(before).hasSizeBetween(200, SENDS - 1);

            try (Launched restarted = launch()) {
                Map<Integer, String> after = sendAll();
                api.awaitTotals("", Map.of("accepted", SENDS, "sent", SENDS));

                assertThat(after).hasSize(SENDS).containsAllEntriesOf(before);
                assertThat(Set.copyOf(relay.ids())).hasSize(SENDS).isEqualTo(Set.copyOf(after.values()));
                Map<String, Long> arrivals =
                        relay.ids().stream().collect(Collectors.groupingBy(id -> id, Collectors.counting()));
                arrivals.values().removeIf(count -> count == 1);
                assertThat(arrivals)
                        .isNotEmpty()
                        .allSatisfy((id, count) ->
                                assertThat(api.timeline(id)).containsExactly("accepted", "unconfirmed", "sent"));
                assertThat(restarted.output()).doesNotContain("ERROR");
            }
        }
    }

    private Launched launch() throws IOException {
        Unpacked.into(directory.resolve("data"));
        return new Launched(directory, Map.of("POSTERN_ADMIN_KEY", Site.KEY), "--config", "postern.yaml")
                .awaitReady(api.port());
    }

    /** Gives the id of each request that got a 202.  */
    private Map<Integer, String> sendAll() throws InterruptedException {
        Map<Integer, String> ids = new ConcurrentHashMap<>();
        Semaphore senders = new Semaphore(16);
        for (int i = 0; i < SENDS; i++) {
            int number = i;
            senders.acquire();
            var unused = api.postAsync(
                            Api.MESSAGES,
                            Api.message("user" + i + "@d" + i % 50 + ".example"),
                            "Idempotency-Key",
                            "send-" + i)
                    .thenAccept(reply -> ids.put(number, reply.id()))
                    .whenComplete((done, failure) -> senders.release());
        }
        senders.acquire(16);
        return ids;
    }
}
