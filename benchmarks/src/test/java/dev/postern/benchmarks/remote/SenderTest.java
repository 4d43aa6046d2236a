package dev.postern.benchmarks.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.postern.benchmarks.load.Loopback;
import dev.postern.core.runtime.Secret;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Against a server on loopback that refuses as each test tells it to. */
class SenderTest {

    private static final Duration AMPLE = Duration.ofMinutes(1);

    private record Seen(String key, long atNanos) {}

    private final Vertx vertx = Vertx.vertx();
    private final List<Seen> seen = new CopyOnWriteArrayList<>();
    private Installation installation;

    @AfterEach
    void stop() {
        installation.close();
        vertx.close().await();
    }

    @Test
    void aSendThatGot503IsRepeatedWithItsKeyAfterThePause() throws Exception {
        Sender sender = sender("1", 503, 429);

        sender.closedLoop(AMPLE, 1);

        assertThat(sender.accepted()).hasSize(1);
        assertThat(seen)
                .hasSize(3)
                .extracting(Seen::key)
                .containsOnly(seen.get(0).key());
        assertThat(seen.get(2).atNanos() - seen.get(0).atNanos()).isGreaterThanOrEqualTo(TimeUnit.SECONDS.toNanos(2));
    }

    @Test
    void theWaitAfterA429HoldsForLaterTurnsToo() throws Exception {
        Sender sender = sender("2", 429);

        sender.closedLoop(AMPLE, 1);
        sender.closedLoop(AMPLE, 1);

        assertThat(sender.refusals()).isEqualTo(1);
        assertThat(sender.accepted()).hasSize(1);
        assertThat(seen.get(1).atNanos() - seen.get(0).atNanos()).isGreaterThanOrEqualTo(TimeUnit.SECONDS.toNanos(2));
    }

    @Test
    void aPauseOfAnHourEndsTheRun() {
        Sender sender = sender("3600", 429);
        assertThatThrownBy(() -> sender.closedLoop(AMPLE, 1)).hasMessageContaining("3600 s");
    }

    @Test
    void aRedirectIsNotFollowed() {
        Sender sender = sender("1", 307);
        assertThatThrownBy(() -> sender.closedLoop(AMPLE, 1)).hasMessageContaining("307, and not as Postern does");
        assertThat(seen).hasSize(1);
    }

    /** The server gives these statuses first, and then accepts. */
    private Sender sender(String retryAfter, int... statuses) {
        int port = vertx.createHttpServer()
                .requestHandler(request -> request.body().onSuccess(body -> {
                    int status = seen.size() < statuses.length ? statuses[seen.size()] : 202;
                    seen.add(new Seen(request.getHeader("Idempotency-Key"), System.nanoTime()));
                    request.response()
                            .setStatusCode(status)
                            .putHeader("Retry-After", retryAfter)
                            .putHeader("Location", "/elsewhere")
                            .end(JsonObject.of(
                                            "data",
                                            JsonObject.of(
                                                    "id", UUID.randomUUID().toString()))
                                    .encode());
                }))
                .listen(0, Loopback.HOST)
                .await()
                .actualPort();
        installation = new Installation(URI.create(Loopback.url(port)), new Secret("pst_test_key"), null);
        return new Sender(installation, JsonObject.of());
    }
}
