package dev.postern.benchmarks;

import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.load.Mail;
import dev.postern.benchmarks.workload.Workloads;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** Runs workloads one after another. Results go to standard output, and progress to standard error. */
@Command(
        name = "bench",
        description = "Measures Postern beside its baselines, and fails if anybody's books differ.",
        footer = "%nFor the microbenchmarks: bench jmh [JMH options]",
        showDefaultValues = true,
        sortOptions = false)
public final class Bench implements Callable<Integer> {

    private static final int LEAST_ROUNDS_FOR_A_RESULT = 3;

    @Parameters(
            paramLabel = "WORKLOAD",
            description =
                    "accept, pipeline, campaign, large-campaign, click, stats, throttled, domains or import; all if none is named.",
            showDefaultValue = CommandLine.Help.Visibility.NEVER)
    private List<String> names = List.of();

    @Option(names = "--seconds", paramLabel = "N", description = "The length of a measured turn.")
    private int seconds = 10;

    @Option(names = "--rounds", paramLabel = "N", description = "Measured turns for each contestant.")
    private int rounds = LEAST_ROUNDS_FOR_A_RESULT;

    @Option(names = "--warmup", paramLabel = "N", description = "Seconds of warm-up for each contestant.")
    private int warmup = 60;

    @Option(names = "--kilobytes", paramLabel = "N", description = "The size of a message's HTML.")
    private int kilobytes = 2;

    @Option(
            names = "--backlog",
            paramLabel = "N",
            description =
                    "Recipients of a campaign, and messages that wait on a limited domain. A turn of domains has a fifth as many, and one of large-campaign or import ten times as many.")
    private int backlog = 100_000;

    @Option(names = "--jar", paramLabel = "FILE", description = "The Postern to measure.")
    private Path jar = Path.of(System.getProperty("postern.root", "."), "ops", "target", "postern.jar");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    private final CommandLine command = new CommandLine(this);

    public static void main(String[] args) {
        // On a signal the JVM waits for this thread to unwind, which stops every child and removes its data.
        Thread main = Thread.currentThread();
        CompletableFuture<Boolean> unwound = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            main.interrupt();
            unwound.join();
        }));
        int status;
        try {
            status = new Bench().command.execute(args);
        } finally {
            unwound.complete(true);
        }
        System.exit(status);
    }

    @Override
    public Integer call() throws IOException {
        List<Workload> chosen = names.isEmpty()
                ? Workloads.ALL
                : names.stream().map(this::workload).toList();
        Plan plan = plan();
        describeRun();
        for (Workload workload : chosen) {
            if (!run(workload, plan)) {
                return CommandLine.ExitCode.SOFTWARE;
            }
        }
        return CommandLine.ExitCode.OK;
    }

    private boolean run(Workload workload, Plan plan) throws IOException {
        PrintWriter out = command.getOut();
        PrintWriter err = command.getErr();
        err.printf("%nRunning %s%n", workload.name());
        try (Stage stage = new Stage(jar, err)) {
            try {
                List<Figure> figures = workload.run(stage, plan);
                out.printf("%n%s: the books balance%n", workload.name());
                figures.forEach(figure -> out.println("  " + figure.line()));
                return true;
            } catch (InterruptedException e) {
                err.println("Interrupted.");
            } catch (IOException | RuntimeException e) {
                // Ctrl-C reaches the children too, whose end may be noticed first.
                if (!Thread.interrupted()) {
                    stage.showLogs();
                    err.println(workload.name() + " FAILED");
                    e.printStackTrace(err);
                    err.flush();
                }
            }
            return false;
        }
    }

    private Workload workload(String name) {
        return Workloads.ALL.stream()
                .filter(workload -> workload.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new ParameterException(command, "There is no workload named " + name + "."));
    }

    private Plan plan() {
        require(seconds >= 1 && rounds >= 1, "--seconds and --rounds must be at least 1.");
        require(warmup >= 0, "--warmup must not be negative.");
        require(kilobytes >= 2 && kilobytes <= 256, "--kilobytes must be 2 to 256.");
        require(backlog >= 1000 && backlog <= 500_000, "--backlog must be 1,000 to 500,000.");
        require(Files.isRegularFile(jar), "There is no Postern at " + jar + ".");
        return new Plan(
                Duration.ofSeconds(warmup), rounds, Duration.ofSeconds(seconds), Mail.ofKilobytes(kilobytes), backlog);
    }

    private void require(boolean condition, String complaint) {
        if (!condition) {
            throw new ParameterException(command, complaint);
        }
    }

    private void describeRun() throws IOException {
        PrintWriter out = command.getOut();
        String fileSystem = Files.getFileStore(Path.of(System.getProperty("java.io.tmpdir")))
                .type();
        out.printf(
                "%d cores, %s %s, Java %s, data on %s%n",
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("os.name"),
                System.getProperty("os.arch"),
                Runtime.version(),
                fileSystem);
        out.printf(
                "%d KB of HTML, %d s of warm-up, %d x %d s; median (lowest to highest)%n",
                kilobytes, warmup, rounds, seconds);
        if (rounds < LEAST_ROUNDS_FOR_A_RESULT || warmup == 0) {
            out.println("A smoke run only: a result needs a warm-up and three rounds.");
        }
        if (fileSystem.equals("tmpfs")) {
            out.println("A flush to tmpfs costs nothing: set TMPDIR to a directory on a disk.");
        }
    }
}
