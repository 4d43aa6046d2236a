package dev.postern.ops.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postern.core.store.Postgres;
import dev.postern.core.store.PostgresAddress;
import dev.postern.ops.embedded.DataDirectory;
import dev.postern.ops.embedded.EmbeddedPostgres;
import dev.postern.ops.embedded.EmbeddedRedis;
import dev.postern.ops.embedded.Unpacked;
import dev.postern.ops.store.Partitions;
import dev.postern.ops.store.Schema;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Comparator;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** One real Postgres and one real Redis for the whole run. Each test gets a database of its own. */
final class SharedStores {

    /** Most databases here live for a second or two, and every new connection pays for each page of buffers that it touches. */
    private static final String SETTINGS = """
            autovacuum = off
            max_connections = 500
            shared_buffers = 64MB
            """;

    static final SharedStores INSTANCE = new SharedStores();

    private final EmbeddedPostgres postgres;
    private final Psql server;
    private final EmbeddedRedis redis;
    private final AtomicInteger databases = new AtomicInteger();

    private String migrated;

    private SharedStores() {
        try {
            Path path = Files.createTempDirectory("postern-stores");
            DataDirectory directory = DataDirectory.open(Unpacked.into(path));
            Files.writeString(
                    path.resolve("postgres/cluster/postgresql.auto.conf"), SETTINGS, StandardOpenOption.APPEND);
            postgres = EmbeddedPostgres.start(directory);
            server = new Psql(address("postgres"));
            redis = EmbeddedRedis.start(directory);
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                redis.close();
                postgres.close();
                directory.close();
                delete(path);
            }));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String emptyDatabase() {
        return copyOf("template1");
    }

    /** Its tables are made already, which is most of the work of a first start. All have one installation's id. */
    String migratedDatabase() {
        return copyOf(migrated());
    }

    PostgresAddress address(String database) {
        PostgresAddress server = postgres.address();
        return new PostgresAddress(server.host(), server.port(), database, server.user(), server.password(), "disable");
    }

    int postgresPort() {
        return postgres.address().port();
    }

    int redisPort() {
        return URI.create(redis.url().reveal()).getPort();
    }

    String postgresUrl(String database, int port) {
        PostgresAddress address = postgres.address();
        return "postgresql://%s:%s@127.0.0.1:%d/%s"
                .formatted(address.user(), address.password().reveal(), port, database);
    }

    String redisUrl(int port) {
        return redis.url().reveal().replace(":" + redisPort(), ":" + port);
    }

    void drop(String database) {
        server.sql("DROP DATABASE " + database + " WITH (FORCE)");
    }

    Connection connect(String database) throws SQLException {
        return Psql.connect(address(database));
    }

    /** Sends an inline command, and gives the raw reply. */
    String redis(String command) {
        return redis(URI.create(redis.url().reveal()), command);
    }

    static String redis(URI server, String command) {
        String password = server.getUserInfo().substring(1);
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.getPort())) {
            socket.getOutputStream().write(("AUTH " + password + "\r\n" + command + "\r\nQUIT\r\n").getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private synchronized String migrated() {
        if (migrated == null) {
            String name = emptyDatabase();
            Schema.migrate(address(name));
            Vertx vertx = Vertx.vertx();
            Partitions.prepare(new Postgres(vertx, address(name)).pool("template", 1), Instant.now())
                    .await();
            vertx.close().await();
            migrated = name;
        }
        return migrated;
    }

    private String copyOf(String template) {
        String name = "test_" + databases.incrementAndGet();
        server.sql("CREATE DATABASE " + name + " TEMPLATE " + template);
        return name;
    }

    private static void delete(Path directory) {
        try (Stream<Path> paths = Files.walk(directory)) {
            paths.sorted(Comparator.reverseOrder())
                    .forEach(path -> path.toFile().delete());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
