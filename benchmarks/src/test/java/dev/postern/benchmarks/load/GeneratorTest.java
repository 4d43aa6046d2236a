package dev.postern.benchmarks.load;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What the generator writes is read back by Vert.x. */
class GeneratorTest {

    private static final Duration AMPLE = Duration.ofMinutes(1);

    private final Vertx vertx = Vertx.vertx();
    private final Set<String> keys = ConcurrentHashMap.newKeySet();
    private final Queue<JsonObject> bodies = new ConcurrentLinkedQueue<>();
    private final Queue<UUID> ids = new ConcurrentLinkedQueue<>();

    @AfterEach
    void stop() {
        vertx.close().await();
    }

    @Test
    void everySendHasItsOwnKeyAndARecipientFromTheMix() throws Exception {
        Sends sends = send(Mail.ofKilobytes(2), 20_000, this::accept);

        assertThat(keys).hasSize(20_000);
        assertThat(Set.copyOf(sends.accepted())).hasSize(20_000).isEqualTo(Set.copyOf(ids));
        Map<String, Long> domains = bodies.stream()
                .collect(groupingBy(body -> body.getString("to").replaceFirst("^\\w+@", ""), counting()));
        assertThat(domains.get("gmail.com") / 200.0).isBetween(65.0, 69.0);
        assertThat(domains.get("hotmail.com") / 200.0).isBetween(8.0, 10.0);
        assertThat(domains.get("yahoo.com") / 200.0).isBetween(5.0, 7.0);
        assertThat(domains).hasSizeGreaterThan(2800);
    }

    @Test
    void aMessageLargerThanTheSocketsBufferArrivesWhole() throws Exception {
        Mail mail = Mail.ofKilobytes(8192);
        assertThat(send(mail, 2, this::accept).answered()).isEqualTo(2);
        assertThat(bodies.stream()
                        .filter(body -> body.getString("html").equals(mail.html()))
                        .count())
                .isEqualTo(2);
    }

    @Test
    void aRefusedRequestFailsTheRun() {
        Handler<HttpServerRequest> overloaded =
                request -> request.response().setStatusCode(503).end("Too much");
        assertThatThrownBy(() -> send(Mail.ofKilobytes(2), 1, overloaded)).hasMessageContainingAll("503", "Too much");
    }

    @Test
    void latencyCountsTheTimeThatARequestWaitedToLeave() throws Exception {
        int port = serve(request -> vertx.setTimer(
                20, timer -> request.response().setStatusCode(302).end()));
        Clicks clicks = new Clicks(List.of("/t/c/token"));
        Backlog oneAtATime = new Backlog(1, Duration.ZERO, clicks::answered);

        try (Generator generator = new Generator(port, clicks, oneAtATime)) {
            Histogram nanos = generator.fixedRate(1000, Duration.ofMillis(10));
            assertThat(nanos.getTotalCount()).isEqualTo(10);
            // The last is due after 9 ms, and cannot be answered before ten timers have run.
            assertThat(nanos.getMaxValue()).isGreaterThan(TimeUnit.MILLISECONDS.toNanos(180));
        }
    }

    @Test
    void anOfferSkipsWhatFindsNoFreeConnection() throws Exception {
        Duration length = Duration.ofSeconds(1);
        int port = serve(request -> vertx.setTimer(
                length.toMillis(),
                timer -> request.response().setStatusCode(302).end()));
        Clicks clicks = new Clicks(List.of("/t/c/token"));

        try (Generator generator = new Generator(port, clicks, Backlog.none(clicks))) {
            Generator.Offer offer = generator.offer(100_000, length, (reply, dueNanos) -> {});
            assertThat(offer.sent()).isEqualTo(clicks.connections()).isEqualTo(clicks.answered());
            assertThat(offer.skipped()).isBetween(1L, 100_000 - offer.sent());
        }
    }

    private Sends send(Mail mail, int count, Handler<HttpServerRequest> server) throws Exception {
        Sends sends = new Sends(mail, "key");
        try (Generator generator = new Generator(serve(server), sends, Backlog.none(sends))) {
            generator.closedLoop(AMPLE, count);
        }
        return sends;
    }

    private int serve(Handler<HttpServerRequest> handler) {
        return vertx.createHttpServer()
                .requestHandler(handler)
                .listen(0, Loopback.HOST)
                .await()
                .actualPort();
    }

    private void accept(HttpServerRequest request) {
        request.body().onSuccess(body -> {
            UUID id = UUID.randomUUID();
            keys.add(request.getHeader("Idempotency-Key"));
            bodies.add(body.toJsonObject());
            ids.add(id);
            request.response()
                    .setStatusCode(202)
                    .end(JsonObject.of("data", JsonObject.of("id", id.toString()))
                            .encode());
        });
    }
}
