package dev.postern.ops.embedded;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;

/** A Postgres from the embedded binaries that nobody supervises, as an operator's own primary or standby. */
public final class Cluster implements AutoCloseable {

    public final int port;
    private final DataDirectory directory;
    private final PostgresServer server;

    public Cluster(Path path, int port) throws IOException, InterruptedException {
        this.port = port;
        directory = DataDirectory.open(Unpacked.into(path));
        server = new PostgresServer(directory);
        PrivateFiles.directory(server.home());
        server.prepare();
    }

    public Cluster start() throws IOException {
        server.launch(port);
        await().atMost(Duration.ofSeconds(90)).ignoreExceptions().until(() -> sql("SELECT 1") != null);
        return this;
    }

    public void stop() {
        new ServerProcesses(server.programs()).stop();
    }

    /** As {@code kill -9} of all its processes does. The next start recovers from the log. */
    public void crash() {
        new ServerProcesses(server.programs()).kill();
    }

    /** Copies this cluster, which must be stopped. */
    public Cluster copy(Path path, int otherPort) throws IOException, InterruptedException {
        Unpacked.copy(directory.path(), path);
        return new Cluster(path, otherPort);
    }

    /** From its next start it is a standby. */
    public Cluster follow(Cluster primary) throws IOException {
        Files.createFile(file("standby.signal"));
        return configure("primary_conninfo = 'host=127.0.0.1 port=%d user=postern password=%s'"
                .formatted(primary.port, password()));
    }

    public Cluster configure(String lines) throws IOException {
        Files.writeString(file("postgresql.auto.conf"), lines + "\n", StandardOpenOption.APPEND);
        return this;
    }

    public Path file(String name) {
        return server.home().resolve("cluster").resolve(name);
    }

    public String password() throws IOException {
        return PrivateFiles.secret(server.passwordFile()).reveal();
    }

    /** Runs a statement as the superuser, and gives its first value, if any. */
    public String sql(String statement) throws IOException, SQLException {
        try (Connection connection = DriverManager.getConnection(
                        "jdbc:postgresql://127.0.0.1:" + port + "/postgres", "postern", password());
                var query = connection.createStatement()) {
            return query.execute(statement) && query.getResultSet().next()
                    ? query.getResultSet().getString(1)
                    : null;
        }
    }

    @Override
    public void close() {
        stop();
        directory.close();
    }
}
