package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.runtime.WireName;
import dev.postern.ops.config.Role;
import dev.postern.ops.embedded.Cluster;
import dev.postern.ops.embedded.DataDirectory;
import dev.postern.ops.embedded.EmbeddedRedis;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Two nodes of each role, each a process, on a Postgres, a Redis and a Kafka of their own. A link can fail for one node alone. */
final class Fleet implements AutoCloseable {

    record Member(Role role, Machine machine, BlackHole postgres, BlackHole redis) {
        Api api() {
            return machine.api;
        }
    }

    static final String HOT_DOMAIN = "hot.example";
    static final int HOT_RATE = FaultsIT.LONG ? 25 : 10;
    static final int HOT_BURST = 5;

    /** Waits are short, so that all is settled soon after the last fault. */
    private static final String SETTINGS = """
        roles: %s
        public_url: http://127.0.0.1:1
        providers: [%s]
        kafka: { bootstrap_servers: '%s', partitions: 4 }
        domains: { %s: { rate: %d/s, burst: %d } }
        delivery: { lease: 5s, confirm_wait: 5s, retry_min: 500ms, retry_max: 2s, probe_interval: 500ms }
        """;

    final Cluster postgres;
    final Broker kafka = new Broker();

    /** One for all nodes, since a broker tells every client the same address. */
    final BlackHole kafkaLink = new BlackHole(kafka.port);

    private final List<Member> members = new ArrayList<>();
    private final DataDirectory redisDirectory;
    private EmbeddedRedis redis;

    Fleet(Path data) throws IOException, InterruptedException {
        // A swallowed connection keeps its backend, since the link answers the keepalives that would end it.
        postgres = new Cluster(data.resolve("postgres"), Loopback.freePort()).configure("max_connections = 900");
        redisDirectory = DataDirectory.open(data.resolve("redis"));
    }

    /** All nodes start at once, on an empty database. Their settings and logs go to the folder. */
    void start(Path folder, Sinks sinks) throws IOException {
        postgres.start();
        startRedis();
        kafka.advertise(kafkaLink.port);
        for (Role role : Role.values()) {
            for (int number = 0; number < 2; number++) {
                String name = WireName.of(role) + "-" + number;
                String settings = SETTINGS.formatted(
                        WireName.of(role),
                        sinks.providers(number),
                        kafka.bootstrapServers(),
                        HOT_DOMAIN,
                        HOT_RATE,
                        HOT_BURST);
                members.add(launch(role, name, Files.writeString(folder.resolve(name + ".yaml"), settings)));
            }
        }
        kafka.start();
        members.forEach(member -> member.machine().awaitReady());
    }

    List<Member> members() {
        return members;
    }

    List<Member> members(Role role) {
        return members.stream().filter(member -> member.role() == role).toList();
    }

    List<Api> apis(Role role) {
        return members(role).stream().map(Member::api).toList();
    }

    /** Waits until every node says that it is ready and has all its stores. */
    void awaitHealth() {
        for (Member member : members) {
            eventually()
                    .alias(member.machine().name + " is healthy")
                    .pollInterval(Duration.ofMillis(200))
                    .ignoreExceptions()
                    .until(
                            () -> member.api().get("/health/ready"),
                            reply -> reply.status() == 200 && !reply.body().contains("down"));
        }
    }

    Tap tap() throws IOException, SQLException {
        return new Tap(kafka, postgres.sql("SELECT id FROM postern.installation"));
    }

    /** What waits in the queue and in Postgres, for the post-mortem. */
    String describe() throws IOException, SQLException {
        return postgres.sql("""
        SELECT concat_ws(E'\\n', now(),
            (SELECT string_agg(to_json(n)::text, E'\\n') FROM postern.nodes n),
            (SELECT string_agg(to_json(q)::text, E'\\n' ORDER BY message_id) FROM postern.queue q),
            (SELECT string_agg(concat_ws(' ', application_name, state, wait_event, xact_start), E'\\n' ORDER BY application_name)
             FROM pg_stat_activity))
        """);
    }

    /** It starts empty, on the port that it had. */
    void startRedis() {
        redis = EmbeddedRedis.start(redisDirectory);
    }

    void stopRedis() {
        redis.close();
    }

    void flushRedis() {
        assertThat(SharedStores.redis(redisUrl(), "FLUSHALL")).isEqualTo("+OK\r\n".repeat(3));
    }

    @Override
    public void close() {
        for (Member member : members) {
            member.machine().close();
            member.postgres().end();
            member.redis().end();
        }
        kafkaLink.end();
        kafka.close();
        if (redis != null) {
            redis.close();
        }
        redisDirectory.close();
        postgres.close();
    }

    private Member launch(Role role, String name, Path settings) throws IOException {
        BlackHole toPostgres = new BlackHole(postgres.port);
        BlackHole toRedis = new BlackHole(redisUrl().getPort());
        Map<String, String> environment = Map.of(
                "POSTERN_POSTGRES",
                "postgresql://postern:%s@127.0.0.1:%d/postgres".formatted(postgres.password(), toPostgres.port),
                "POSTERN_REDIS",
                "redis://%s@127.0.0.1:%d".formatted(redisUrl().getUserInfo(), toRedis.port),
                "POSTERN_SECRET",
                "a secret for the tests only",
                "POSTERN_ADMIN_KEY",
                Site.KEY);
        return new Member(role, new Machine(name, settings, environment).start(), toPostgres, toRedis);
    }

    private URI redisUrl() {
        return URI.create(redis.url().reveal());
    }
}
