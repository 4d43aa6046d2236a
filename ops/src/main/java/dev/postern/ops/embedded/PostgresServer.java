package dev.postern.ops.embedded;

import dev.postern.core.runtime.StartupException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;

/** How Postgres is installed, initialised and launched. */
final class PostgresServer implements Server {

    static final String ROLE = "postern";
    static final String DATABASE = "postgres";

    private static final String MAJOR_VERSION = "17";

    /** Given on the command line, where no configuration file overrides them. */
    private static final List<String> GUARANTEES = List.of(
            "--fsync=on",
            "--synchronous_commit=on",
            "--full_page_writes=on",
            "--listen_addresses=" + Ports.HOST,
            "--unix_socket_directories=",
            // The supervisor reads the log to learn that the server is ready. LOG ranks above ERROR, whose text can
            // quote a value; clients still get their errors.
            "--logging_collector=off",
            "--log_destination=stderr",
            "--lc_messages=C",
            "--log_min_messages=log",
            "--log_min_error_statement=panic",
            "--log_error_verbosity=terse",
            "--log_parameter_max_length=0",
            // The supervisor restarts it instead, and says so.
            "--restart_after_crash=off");

    private static final String TUNING = """
            # Written at every start. To change a setting, use ALTER SYSTEM.
            max_connections = 200
            shared_buffers = 256MB
            work_mem = 8MB
            wal_buffers = 16MB
            min_wal_size = 256MB
            max_wal_size = 2GB
            checkpoint_timeout = 15min
            random_page_cost = 1.1
            jit = off
            max_parallel_workers_per_gather = 0
            autovacuum_naptime = 5s
            autovacuum_vacuum_cost_limit = 2000
            timezone = 'UTC'
            log_timezone = 'UTC'
            log_line_prefix = ''
            log_checkpoints = off
            """;

    private final Path home;
    private final Path cluster;
    private PostgresUser user = PostgresUser.CURRENT;

    PostgresServer(DataDirectory data) {
        this.home = data.path().resolve("postgres");
        this.cluster = home.resolve("cluster");
    }

    @Override
    public String name() {
        return "Postgres";
    }

    @Override
    public Path home() {
        return home;
    }

    @Override
    public void prepare() throws IOException, InterruptedException {
        boolean exists = Files.exists(cluster);
        if (exists) {
            checkCluster();
        }
        user = PostgresUser.choose(home);
        Programs.installArchive(Platform.host().postgres(), programs());
        if (!exists) {
            initialise();
        }
        PrivateFiles.write(cluster.resolve("postgresql.conf"), TUNING);
        user.takeOver(cluster);
        // Postgres refuses any other mode, and a restored backup often has one.
        Files.setPosixFilePermissions(cluster, PosixFilePermissions.fromString("rwx------"));
    }

    @Override
    public Child launch(int port) throws IOException {
        // Postgres would take a zombie or a stranger with the pid in this file for a running server.
        Files.deleteIfExists(cluster.resolve("postmaster.pid"));
        List<String> command = new ArrayList<>(List.of(program("postgres"), "-D", cluster.toString()));
        command.add("--port=" + port);
        command.add("--cluster_name=" + new ServerProcesses(programs()).title());
        command.addAll(GUARANTEES);
        return Child.start(
                name(), user.command(command), home, line -> line.endsWith("is ready to accept connections"));
    }

    @Override
    public String explain(String lastWords) {
        return "The embedded Postgres cannot start (%s); mend that, or set postgres to a server of your own."
                .formatted(lastWords);
    }

    private void checkCluster() throws IOException {
        Path versionFile = cluster.resolve("PG_VERSION");
        for (Path file : List.of(versionFile, passwordFile())) {
            if (Files.notExists(file)) {
                throw new StartupException("The file " + file + " is missing; restore it from a backup.");
            }
        }
        String version = Files.readString(versionFile).strip();
        if (!version.equals(MAJOR_VERSION)) {
            throw new StartupException(
                    ("The database in %s belongs to Postgres %s, but this Postern embeds Postgres %s;"
                                    + " use the Postern that made it, or move the data with pg_dump.")
                            .formatted(cluster, version, MAJOR_VERSION));
        }
    }

    private void initialise() throws IOException, InterruptedException {
        // initdb passes its own path to a shell, in double quotes.
        if (home.toString().chars().anyMatch(c -> "\"$`\\\n".indexOf(c) >= 0)) {
            throw new StartupException("The embedded Postgres cannot live in " + home
                    + "; choose a data directory without \", $, ` or \\ in its path.");
        }
        PrivateFiles.secret(passwordFile());
        Path draft = PrivateFiles.directory(PrivateFiles.draftOf(cluster));
        user.takeOver(draft);
        List<String> command = List.of(
                program("initdb"),
                "--pgdata=" + draft,
                "--username=" + ROLE,
                "--pwfile=" + passwordFile(),
                "--auth=scram-sha-256",
                // Rounds slow the guessing of a weak password. This one is 256 random bits, and each connection would
                // pay for them.
                "--set=scram_iterations=1",
                "--encoding=UTF8",
                "--locale=C",
                "--data-checksums");
        Child initdb = Child.start("initdb", user.command(command), home);
        try {
            if (initdb.awaitExit() != 0) {
                throw new StartupException(explain(initdb.lastWords()));
            }
        } finally {
            initdb.kill();
            new ServerProcesses(programs()).kill();
        }
        PrivateFiles.publish(draft, cluster);
    }

    private String program(String name) {
        return programs().resolve("bin").resolve(name).toString();
    }
}
