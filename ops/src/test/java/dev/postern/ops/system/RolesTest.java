package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.runtime.StartupException;
import dev.postern.ops.Postern;
import dev.postern.ops.config.ConfigLoader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several nodes on shared stores. Each dispatcher has a relay of its own, which shows who sent what. */
@Order(2) // It is long, so it must not start last.
class RolesTest {

    private static final String LIMIT = "domains: { hot.example: { rate: 50/s, burst: 5 } }";

    /** The burst, and half a second's permits for the way to the sink on a busy machine. */
    private static final int SEEN_BURST = 5 + 25;

    @AutoClose
    private final Site site = Site.empty();

    @AutoClose
    private final Relay first = new Relay();

    @AutoClose
    private final Relay second = new Relay();

    @TempDir
    private Path directory;

    @Test
    void twoGatewaysMakeOneMessageOfTwinsAndTwoDispatchersShareOneLimit() {
        List<Api> gateways = List.of(site.start("roles: gateway\n%s", LIMIT), site.start("roles: gateway\n%s", LIMIT));
        dispatcher(first, LIMIT);
        dispatcher(second, LIMIT);

        List<String> ids = new ArrayList<>();
        for (int i = 0; i < 400; i++) {
            Object message = Api.message("user" + i + "@hot.example", "idempotency_key", "twin-" + i);
            List<CompletableFuture<Api.Reply>> twins = gateways.stream()
                    .map(gateway -> gateway.postAsync(Api.MESSAGES, message))
                    .toList();
            ids.add(twins.get(0).join().id());
            assertThat(twins.get(1).join().id()).isEqualTo(ids.get(i));
        }
        eventually().until(() -> site.count("queue") == 0);

        assertThat(site.count("messages")).isEqualTo(400);
        assertThat(arrived()).extracting(Relay.Mail::id).containsExactlyInAnyOrderElementsOf(ids);
        assertThat(first.mails).isNotEmpty();
        assertThat(second.mails).isNotEmpty();
        assertThat(Pace.of(arrived()).burstAt(50)).isLessThanOrEqualTo(SEEN_BURST);
    }

    @Test
    void theLimitHoldsWhileOnlyOneDispatcherHasLostRedis() {
        Api api = site.start("roles: gateway\n%s", LIMIT);
        dispatcher(first, LIMIT);
        Cable redis = site.redisCable();
        dispatcher(second, LIMIT);
        api.sendMany(2000, "hot.example");
        eventually().until(() -> !first.mails.isEmpty() && !second.mails.isEmpty());

        redis.close();
        int before = second.mails.size();
        eventually().until(() -> second.mails.size() >= before + 75);

        assertThat(Pace.of(arrived()).burstAt(50)).isLessThanOrEqualTo(SEEN_BURST);
    }

    @Test
    void aSilentNodesClaimIsTakenOverWithin30SecondsDespiteItsLocksAndItsLateAnswerIsRefused() throws SQLException {
        CountDownLatch lateAnswer = hold(first, "550 5.1.1 No such user");
        CountDownLatch secondAnswer = hold(second, "250 Queued");
        Api api = site.start("roles: gateway");
        Map<String, String> direct = Map.copyOf(site.environment);
        Cable postgres = site.postgresCable();
        Api silent = dispatcher(first, "");
        String id = api.send("kim@example.com");
        eventually().until(() -> first.mails.size() == 1);
        site.environment.putAll(direct);
        dispatcher(second, "delivery: { retry_min: 10ms }");

        postgres.close();
        try (Connection frozen = transactionOf("postern dispatcher", "SELECT FROM queue FOR UPDATE");
                Connection backup = transactionOf("postern maintenance", "SELECT 1");
                Connection stranger = transactionOf("psql", "SELECT 1")) {
            eventually().until(() -> second.mails.size() == 1);
            assertThat(Stream.of(frozen, backup, stranger).map(RolesTest::isOpen))
                    .containsExactly(false, true, true);
        }
        assertThat(site.count("events WHERE recorded_at < (SELECT min(seen_at) FROM nodes) + interval '30 s'"))
                .isOne();

        postgres.open();
        lateAnswer.countDown();
        eventually().until(() -> silent.get("/metrics").body().contains("postern_dispatch_claims 0"));
        secondAnswer.countDown();

        api.awaitStatus(id, "sent");
        assertThat(api.timeline(id)).containsExactly("accepted", "unconfirmed", "sent");
        assertThat(site.count("suppressions")).isZero();
    }

    @Test
    void nodesThatStartTogetherMigrateOnceAndMakeOneAdminKey() throws IOException {
        site.environment.remove("POSTERN_ADMIN_KEY");

        List<String> said = startTogether(List.of(
                "the same secret for all",
                "the same secret for all",
                "the same secret for all",
                "the same secret for all"));

        assertThat(said).hasSize(4).allMatch(banner -> banner.contains("No mail leaves"));
        assertThat(said).filteredOn(banner -> banner.contains("pst_")).hasSize(1);
        assertThat(site.sql("SELECT version FROM flyway_schema_history WHERE success AND version IS NOT NULL"))
                .contains("1")
                .doesNotHaveDuplicates();
        assertThat(site.count("pg_tables WHERE tablename ~ '^messages_\\d+$'")).isEqualTo(5);
    }

    @Test
    void ofTwoNodesThatStartTogetherWithDifferentSecretsOneIsRefused() throws IOException {
        assertThat(startTogether(List.of("one secret for the tests", "another secret for the tests")))
                .satisfiesExactlyInAnyOrder(
                        banner -> assertThat(banner).contains("No mail leaves"),
                        refusal -> assertThat(refusal).contains("secret is not the one"));
    }

    private Api dispatcher(Relay relay, String more) {
        return site.start("roles: dispatcher\nproviders: [%s]\n%s", relay.provider("relay", "timeout: 5m"), more);
    }

    private List<Relay.Mail> arrived() {
        return Stream.concat(first.mails.stream(), second.mails.stream()).toList();
    }

    /** Gives each node's banner, or the reason why it did not start. */
    private List<String> startTogether(List<String> secrets) throws IOException {
        Path file = Files.writeString(directory.resolve("postern.yaml"), "");
        Queue<String> said = new ConcurrentLinkedQueue<>();
        Queue<Postern> nodes = new ConcurrentLinkedQueue<>();
        CompletableFuture<?>[] starts = secrets.stream()
                .map(secret -> CompletableFuture.runAsync(
                        () -> {
                            Map<String, String> environment = new HashMap<>(site.environment);
                            environment.put("POSTERN_SECRET", secret);
                            Map<String, String> flags = Map.of("port", Integer.toString(Loopback.freePort()));
                            try {
                                nodes.add(Postern.start(() -> ConfigLoader.load(file, environment, flags), said::add));
                            } catch (StartupException refused) {
                                said.add(refused.getMessage());
                            }
                        },
                        start -> new Thread(start).start()))
                .toArray(CompletableFuture[]::new);
        try {
            CompletableFuture.allOf(starts).join();
        } finally {
            nodes.forEach(Postern::close);
        }
        return List.copyOf(said);
    }

    private Connection transactionOf(String application, String statement) throws SQLException {
        Connection connection = SharedStores.INSTANCE.connect(site.database);
        connection.setClientInfo("ApplicationName", application);
        connection.setAutoCommit(false);
        try (var query = connection.createStatement()) {
            query.execute(statement);
        }
        return connection;
    }

    private static boolean isOpen(Connection connection) {
        try {
            return connection.isValid(30);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static CountDownLatch hold(Relay relay, String reply) {
        CountDownLatch release = new CountDownLatch(1);
        relay.onEnd = mail -> {
            release.await();
            return reply;
        };
        return release;
    }
}
