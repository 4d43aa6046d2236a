package dev.postern.ops;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.postern.core.Node;
import dev.postern.core.http.Failures;
import dev.postern.core.http.Replies;
import dev.postern.core.runtime.Chore;
import dev.postern.core.runtime.Unavailable;
import dev.postern.core.store.Database;
import dev.postern.core.store.RedisStore;
import dev.postern.ops.config.Role;
import dev.postern.tracking.kafka.Kafka;
import io.micrometer.core.instrument.Gauge;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** {@code /health/live} and {@code /health/ready}. The stores are probed once a second, so a probe costs them nothing. */
final class Health extends VerticleBase {

    private static final Duration REST = Duration.ofSeconds(1);
    private static final long PATIENCE_SECONDS = 3;

    private enum State {
        UP,
        DOWN
    }

    private record Liveness(String status) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    private record Readiness(
            String status,
            State postgres,
            State redis,
            @Nullable State kafka) {}

    private final Node node;
    private final boolean needsPostgres;
    private final @Nullable Kafka kafka;
    private final List<Chore> probes = new ArrayList<>();
    private volatile State postgres = State.UP;
    private volatile State redis = State.UP;
    private volatile boolean serving;

    /** A node that only tracks stays ready without Postgres: taking it out of service would break every link. */
    Health(Node node, Set<Role> roles, @Nullable Kafka kafka) {
        this.node = node;
        this.kafka = kafka;
        this.needsPostgres = !roles.equals(Set.of(Role.TRACKING));
    }

    @Override
    public Future<?> start() {
        Database database = node.postgres().pool("health", 1);
        RedisStore store = node.redis().get();
        probe("Postgres", () -> database.run("SELECT 1"), () -> postgres, state -> postgres = state);
        probe("Redis", store::ping, () -> redis, state -> redis = state);
        return Future.succeededFuture();
    }

    @Override
    public Future<?> stop() {
        probes.forEach(Chore::stop);
        return Future.succeededFuture();
    }

    void setServing(boolean serving) {
        this.serving = serving;
    }

    void mount(Router router) {
        router.get("/health/live").handler(request -> answer(request, true, new Liveness("live")));
        router.get("/health/ready").handler(request -> {
            boolean ready = serving && (postgres == State.UP || !needsPostgres);
            answer(request, ready, new Readiness(ready ? "ready" : "not_ready", postgres, redis, kafka()));
        });
    }

    /** It has no say in readiness: mail and links work without it. */
    private @Nullable State kafka() {
        if (kafka == null) {
            return null;
        }
        return kafka.isUp() ? State.UP : State.DOWN;
    }

    private void probe(String store, Supplier<Future<?>> ping, Supplier<State> state, Consumer<State> update) {
        Gauge.builder("postern.store.up", () -> state.get() == State.UP ? 1 : 0)
                .tag("store", store.toLowerCase(Locale.ROOT))
                .register(node.metrics());
        probes.add(Chore.start(
                vertx,
                "Reaching " + store,
                REST,
                () -> ping.get()
                        .timeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
                        .recover(failure -> Future.failedFuture(
                                failure instanceof Unavailable ? failure : new Unavailable(store, failure)))
                        .andThen(answer -> update.accept(answer.succeeded() ? State.UP : State.DOWN))));
    }

    private static void answer(RoutingContext request, boolean well, Object state) {
        if (!well) {
            Failures.askToRetry(request.response());
        }
        Replies.send(request.response(), well ? 200 : 503, Replies.encodeData(state));
    }
}
