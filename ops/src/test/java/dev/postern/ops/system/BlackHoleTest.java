package dev.postern.ops.system;

import static dev.postern.ops.system.Api.MESSAGES;
import static dev.postern.ops.system.Api.eventually;
import static dev.postern.ops.system.Api.message;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.spi.ILoggingEvent;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class BlackHoleTest {

    private static final SharedStores STORES = SharedStores.INSTANCE;

    @AutoClose("end")
    private final BlackHole postgres = new BlackHole(STORES.postgresPort());

    @AutoClose("end")
    private final BlackHole redis = new BlackHole(STORES.redisPort());

    @Test
    void everyCallEndsAndConnectionsThatStayDeadAreReplaced() {
        try (Site site = new Site()) {
            site.environment.put("POSTERN_POSTGRES", STORES.postgresUrl(site.database, postgres.port));
            site.environment.put("POSTERN_REDIS", STORES.redisUrl(redis.port));
            Api api = site.start("");
            api.awaitStatus(api.send("kim@example.com"), "sent");
            eventually().until(() -> !listeners(site).isEmpty());
            List<String> deaf = listeners(site);

            postgres.swallow();
            redis.swallow();
            // The large one fills the socket's buffers, so that not even a farewell can be written.
            var calls = List.of(
                    api.postAsync(MESSAGES, message("lee@example.com", "text", "x".repeat(8_000_000))),
                    api.postAsync(MESSAGES, message("lee@example.com")),
                    api.postAsync(MESSAGES + "/batch", Map.of("messages", List.of(message("lee@example.com")))),
                    CompletableFuture.supplyAsync(() -> api.get(MESSAGES)));

            assertThat(calls)
                    .allSatisfy(call -> assertThat(call.join().status()).isEqualTo(503));
            assertThat(api.get("/health/ready").body()).doesNotContain("up");
            postgres.mend();
            redis.mend();
            eventually().until(() -> !api.get("/health/ready").body().contains("down"));
            eventually()
                    .until(() -> api.post(MESSAGES, message("max@example.com"), "Idempotency-Key", "k")
                                    .status()
                            < 300);
            api.awaitTotals("", Map.of("accepted", 2, "sent", 2));
            eventually().until(() -> !deaf.containsAll(listeners(site)));

            assertThat(complaintsOnStopping(site, api)).isEmpty();
        }
    }

    /** Some pools still hold swallowed connections, which nobody will close from the other side. */
    private static List<ILoggingEvent> complaintsOnStopping(Site site, Api api) {
        try (Log log = new Log("dev.postern.ops.Teardown")) {
            site.stop(api);
            return log.events.stream()
                    .filter(line ->
                            line.getThreadName().equals(Thread.currentThread().getName()))
                    .toList();
        }
    }

    private static List<String> listeners(Site site) {
        return site.sql("SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND query LIKE 'LISTEN%'");
    }
}
