package dev.postern.benchmarks.harness;

import dev.postern.benchmarks.baseline.Baseline;
import dev.postern.benchmarks.baseline.Wiring;
import dev.postern.benchmarks.harness.Launcher.Running;
import dev.postern.benchmarks.harness.Launcher.Serve;
import dev.postern.benchmarks.load.Loopback;
import dev.postern.benchmarks.load.Sink;
import dev.postern.benchmarks.load.Speech;
import dev.postern.ops.embedded.DataDirectory;
import dev.postern.ops.embedded.EmbeddedPostgres;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Starts all that one workload needs, in a temporary directory, and leaves nothing behind when it is closed. */
public final class Stage implements Closeable {

    private static final String CONFIG = """
            %s
            domains:
              default: { rate: 1000000/s }
            %s
            providers: %s
            """;

    private static final Duration MAX_START = Duration.ofMinutes(2);

    /** Asks whether a server is ready. */
    private interface Probe {
        boolean succeeds() throws InterruptedException;
    }

    private final Path posternJar;
    private final PrintWriter progress;
    private final BlankPostgres blank;
    private final Launcher launcher;
    private final Path directory;
    private final String apiKey = UUID.randomUUID().toString();
    private final Deque<Closeable> started = new ArrayDeque<>();
    private final List<Running> children = new ArrayList<>();
    private final List<String> javaOptions = new ArrayList<>();
    private final Map<String, String> flags = new HashMap<>();
    private @Nullable DataDirectory data;
    private @Nullable EmbeddedPostgres postgres;
    private boolean postgresEmbedded;

    public Stage(Path posternJar, BlankPostgres blank, Launcher launcher, PrintWriter progress) throws IOException {
        this.launcher = launcher;
        this.posternJar = posternJar;
        this.progress = progress;
        this.blank = blank;
        Scratch scratch = Scratch.create();
        started.push(scratch);
        directory = scratch.path();
    }

    /** The Postgres that Postern embeds, with its settings, but started here so that the harness can look inside. */
    public Store store() throws IOException {
        return new Store(postgres().address());
    }

    /** Loads {@code pg_stat_statements}. That takes a restart of Postgres, so it must come before any server. */
    public void countStatements() throws IOException {
        store().execute("ALTER SYSTEM SET shared_preload_libraries = 'pg_stat_statements'");
        stopLast();
        postgres = null;
        store().execute("CREATE EXTENSION pg_stat_statements SCHEMA public");
    }

    /** Gives the Postern that is started next a heap of this size, and makes running out of it fatal. */
    public void limitHeap(int megabytes) {
        javaOptions.addAll(List.of("-Xmx" + megabytes + "m", "-XX:+ExitOnOutOfMemoryError"));
    }

    /** Keeps the collections of {@link #liveHeapBytes} from shrinking the heap of the Postern that is started next. */
    public void keepHeapGrown() {
        javaOptions.add("-XX:MaxHeapFreeRatio=100");
    }

    /** For a stage whose first server is Postern. */
    public long liveHeapBytes() throws IOException {
        return OwnJvms.liveHeapBytes(children.get(0).handle());
    }

    /** Leaves Postern to start a Postgres of its own, which {@link #store} does not look into. */
    public void embedPostgres() throws IOException {
        blank.copyTo(directory.resolve("postern"));
        postgresEmbedded = true;
    }

    /** Stops what was started last. A Postern's data stays for the next one. */
    public void stopLast() throws IOException {
        started.pop().close();
    }

    public RedisStats redis() {
        return new RedisStats(directory.resolve("postern").resolve("redis"));
    }

    /** For a stage whose first server is Postern. */
    public Cpu cpu() throws IOException {
        return Cpu.read(
                children.get(0).handle(), ProcessHandle.of(postgres().pid()).orElseThrow());
    }

    public Sink sink(Consumer<String> reader) throws IOException {
        return sink(Speech.SENDGRID, reader);
    }

    public Sink sink(Speech speech, Consumer<String> reader) throws IOException {
        Sink sink = new Sink(speech, reader);
        started.push(sink);
        return sink;
    }

    /** Starts the shipped jar, with the sink as its one provider. */
    public Server postern(Sink sink) throws IOException, InterruptedException {
        return postern(List.of(sink.provider("sink")), Map.of());
    }

    /** The same, with the gateway role alone. */
    public Server gateway(Sink sink) throws IOException, InterruptedException {
        flags.put("roles", "gateway");
        return postern(sink);
    }

    /** The same, with any providers, and with domains that have limits of their own, each in YAML. */
    public Server postern(List<JsonObject> providers, Map<String, String> limits)
            throws IOException, InterruptedException {
        String domains = limits.entrySet().stream()
                .map(limit -> "  " + limit.getKey() + ": " + limit.getValue())
                .collect(Collectors.joining("\n"));
        Server server = new Server("postern", "postern", Loopback.freePort(), apiKey);
        Path config = Files.writeString(
                directory.resolve("postern.yaml"),
                CONFIG.formatted(
                        postgresEmbedded ? "" : "postgres: \"" + store().uri() + '"',
                        domains,
                        new JsonArray(providers).encode()));
        flags.put("data_dir", directory.resolve("postern").toString());
        flags.put("port", Integer.toString(server.port()));
        Serve serve = new Serve(javaOptions, config, Map.copyOf(flags), Map.of("POSTERN_ADMIN_KEY", apiKey));
        return awaitReady(server, launcher.postern(posternJar, serve, log(server)), server::isReady);
    }

    public Server baseline(Baseline baseline, Sink sink) throws IOException, InterruptedException {
        Server server = new Server(baseline.title(), baseline.schema(), Loopback.freePort(), apiKey);
        Wiring wiring = new Wiring(server.port(), store().uri(), sink.port());
        return awaitReady(server, launcher.baseline(baseline, wiring, log(server)), server::isReady);
    }

    /** Starts a Postfix that relays everything to the sink. See {@link Postfix#obstacle} first. */
    public Server postfix(Sink sink) throws IOException, InterruptedException {
        Server server = new Server("postfix", "postfix", Loopback.freePort(), apiKey);
        ProcessBuilder master = Postfix.prepare(directory.resolve("postfix"), server.port(), sink.port());
        return awaitReady(server, new Child(server.name(), master, log(server)), () -> Postfix.greets(server.port()));
    }

    /** Shows the end of every child's output, to explain a failure. */
    public void showLogs() throws IOException {
        for (Running child : children) {
            progress.printf("%s", child.lastWords());
        }
    }

    /** Stops everything in reverse order, whatever fails on the way. */
    @Override
    public void close() throws IOException {
        if (!started.isEmpty()) {
            try {
                started.pop().close();
            } finally {
                close();
            }
        }
    }

    public void say(String step, String contestant, String outcome) {
        progress.printf("  %-8s %-16s %s%n", step, contestant, outcome);
    }

    private EmbeddedPostgres postgres() throws IOException {
        if (data == null) {
            blank.copyTo(directory.resolve("store"));
            data = DataDirectory.open(directory.resolve("store"));
            started.push(data::close);
        }
        if (postgres == null) {
            postgres = EmbeddedPostgres.start(data);
            started.push(postgres::close);
        }
        return postgres;
    }

    private Path log(Server server) {
        return directory.resolve(server.schema() + ".log");
    }

    private Server awaitReady(Server server, Running child, Probe ready) throws IOException, InterruptedException {
        started.push(child);
        children.add(child);
        long deadline = System.nanoTime() + MAX_START.toNanos();
        while (!ready.succeeds()) {
            if (!child.handle().isAlive() || System.nanoTime() - deadline > 0) {
                throw new IOException(server.name() + " did not become ready");
            }
            Thread.sleep(100);
        }
        return server;
    }
}
