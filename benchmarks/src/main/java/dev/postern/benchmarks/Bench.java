package dev.postern.benchmarks;

import dev.postern.benchmarks.harness.BlankPostgres;
import dev.postern.benchmarks.harness.Books;
import dev.postern.benchmarks.harness.Launcher;
import dev.postern.benchmarks.harness.OwnJvms;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.remote.Installation;
import dev.postern.benchmarks.remote.Trial;
import dev.postern.benchmarks.report.Machine;
import dev.postern.benchmarks.workload.Workloads;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** Runs workloads one after another. Results go to standard output, and progress to standard error. */
@Command(
        name = "bench",
        description = "Measures Postern beside its baselines, and fails if anybody's books differ.",
        footer = "%nFor the microbenchmarks: bench jmh [JMH options]",
        subcommands = ChartCommand.class,
        showDefaultValues = true,
        sortOptions = false)
public final class Bench implements Callable<Integer> {

    private static final Path CHECKOUT = Path.of(System.getProperty("postern.root", "."));

    /** For the help. */
    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Workloads.ALL.stream().map(Workload::name).iterator();
        }
    }

    @Parameters(
            paramLabel = "WORKLOAD",
            completionCandidates = Names.class,
            description = "${COMPLETION-CANDIDATES}; all if none is named.",
            showDefaultValue = CommandLine.Help.Visibility.NEVER)
    private List<String> names = List.of();

    @Mixin
    private PlanOptions options = new PlanOptions();

    @Option(names = "--jar", paramLabel = "FILE", description = "The Postern to measure.")
    private Path jar = CHECKOUT.resolve("ops/target/postern.jar");

    @Option(names = "--out", paramLabel = "NAME", description = "Writes NAME.json and NAME.svg.")
    private Path out = CHECKOUT.resolve("benchmarks/target/results");

    @ArgGroup(exclusive = false, heading = "%nYour own installation, with a test key in $POSTERN_KEY:%n")
    private @Nullable RemoteOptions remote;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    final CommandLine command = new CommandLine(this).setExecutionExceptionHandler(Bench::explain);

    private final Map<String, String> environment;
    private final Launcher launcher;
    private final BlankPostgres blank;

    Bench(Map<String, String> environment, Launcher launcher, BlankPostgres blank) {
        this.environment = environment;
        this.launcher = launcher;
        this.blank = blank;
    }

    public static void main(String[] args) throws IOException {
        // On a signal the JVM waits for this thread to unwind, which stops every child and removes its data.
        Thread main = Thread.currentThread();
        CompletableFuture<Boolean> unwound = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            main.interrupt();
            unwound.join();
        }));
        int status;
        // The schema is left to the jar, which may be another build's.
        try (BlankPostgres blank = new BlankPostgres(database -> {})) {
            status = new Bench(System.getenv(), new OwnJvms(), blank).command.execute(args);
        } finally {
            unwound.complete(true);
        }
        System.exit(status);
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        return remote == null ? runWorkloads() : runAgainst(remote);
    }

    private int runWorkloads() throws IOException, InterruptedException {
        List<Workload> chosen = names.isEmpty()
                ? Workloads.ALL
                : names.stream().map(Bench::workload).toList();
        Plan plan = options.plan();
        Usage.require(Files.isRegularFile(jar), "There is no Postern at " + jar + ".");
        Machine machine = Machine.here();
        Scoreboard scoreboard =
                new Scoreboard(command.getOut(), out, machine, options, Map.of("java_opts", OwnJvms.posternOptions()));
        if (machine.fileSystem().equals("tmpfs")) {
            command.getOut().println("A flush to tmpfs costs nothing: set TMPDIR to a directory on a disk.");
        }
        for (int i = 0; i < chosen.size(); i++) {
            command.getErr().printf("%nRunning %s, %d of %d%n", chosen.get(i).name(), i + 1, chosen.size());
            if (!run(chosen.get(i), plan, scoreboard)) {
                return CommandLine.ExitCode.SOFTWARE;
            }
        }
        scoreboard.end();
        return CommandLine.ExitCode.OK;
    }

    private int runAgainst(RemoteOptions remote) throws IOException, InterruptedException {
        Usage.require(names.isEmpty(), "--url has a workload of its own; name none.");
        Plan plan = options.plan();
        try (Installation installation = remote.connect(environment)) {
            Scoreboard scoreboard =
                    new Scoreboard(command.getOut(), out, Machine.here(), options, Map.of("url", installation.url()));
            scoreboard.add("installation", new Trial(installation, remote.sender(), plan, command.getErr()).run());
            scoreboard.end();
        }
        return CommandLine.ExitCode.OK;
    }

    private boolean run(Workload workload, Plan plan, Scoreboard scoreboard) throws IOException, InterruptedException {
        PrintWriter err = command.getErr();
        try (Stage stage = new Stage(jar, blank, launcher, err)) {
            try {
                scoreboard.add(workload.name(), workload.run(stage, plan));
                return true;
            } catch (IOException | RuntimeException e) {
                // Ctrl-C reaches the children too, whose end may be noticed first.
                if (!Thread.interrupted()) {
                    stage.showLogs();
                    err.println(workload.name() + " FAILED");
                    e.printStackTrace(err);
                    err.flush();
                }
                return false;
            }
        }
    }

    private static Workload workload(String name) {
        return Workloads.ALL.stream()
                .filter(workload -> workload.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new Usage(
                        "There is no workload named " + name + ". There are: " + String.join(", ", new Names()) + "."));
    }

    /** What a user can mend takes one sentence, and anything else keeps its stack trace. */
    private static int explain(Exception failure, CommandLine command, ParseResult parsed) throws Exception {
        if (failure instanceof InterruptedException) {
            command.getErr().println("Interrupted.");
        } else if (failure instanceof Usage || failure instanceof IOException || failure instanceof Books.Differ) {
            command.getErr().println(failure.getMessage());
        } else {
            throw failure;
        }
        return failure instanceof Usage ? CommandLine.ExitCode.USAGE : CommandLine.ExitCode.SOFTWARE;
    }
}
