package dev.postern.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.postern.benchmarks.harness.Postfix;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.workload.Workloads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the built harness against the built Postern, for its books and not for its figures. */
class BenchIT {

    /** One process of the harness. */
    private record Run(Process process, Path log) {

        String output() throws IOException {
            return Files.readString(log);
        }
    }

    private static final Path ROOT = Path.of(System.getProperty("postern.root"));
    private static final List<String> BRIEFLY =
            List.of("--seconds", "0.3", "--rounds", "1", "--warmup", "0", "--backlog", "1000");

    /** For every JVM. None lives long enough to gain by the optimising compiler, or by a collector with threads. */
    private static final String SHORT_LIVED = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

    /** A brief workload mostly waits, or keeps one core busy. */
    private static final int SIDE_BY_SIDE = 4;

    private final List<Run> runs = new ArrayList<>();

    @TempDir
    Path data;

    @TempDir
    Path logs;

    @AfterEach
    void stop() throws InterruptedException {
        for (Run run : runs) {
            run.process().destroy();
            run.process().waitFor(2, TimeUnit.MINUTES);
        }
    }

    @Test
    void theBooksOfEveryWorkloadBalance() throws Exception {
        List<String> names = Workloads.ALL.stream().map(Workload::name).toList();
        for (int share = 0; share < SIDE_BY_SIDE; share++) {
            List<String> arguments = new ArrayList<>(BRIEFLY);
            for (int i = share; i < names.size(); i += SIDE_BY_SIDE) {
                arguments.add(names.get(i));
            }
            start(arguments);
        }

        StringBuilder output = new StringBuilder();
        for (Run run : runs) {
            assertThat(run.process().waitFor(10, TimeUnit.MINUTES))
                    .as(run.output())
                    .isTrue();
            assertThat(run.process().exitValue()).as(run.output()).isZero();
            output.append(run.output());
        }
        assertThat(output)
                .contains(names.stream()
                        .map(name -> "\n" + name + ": the books balance")
                        .toList())
                .contains(Postfix.obstacle().orElse("postern / postfix"))
                .doesNotContain("(0 messages)", " 0 statements", " 0 scripts")
                .doesNotContainPattern(" 0 \\w+ accounted for");
        assertThat(data).isEmptyDirectory();
    }

    @Test
    void aSignalLeavesNoProcessAndNoData() throws Exception {
        Run run = start(List.of("pipeline", "--warmup", "300"));
        Process bench = run.process();
        await().atMost(Duration.ofMinutes(3)).until(() -> !bench.isAlive() || hasStarted(bench, "PIPELINE_FLOOR"));
        List<ProcessHandle> started = bench.descendants().toList();
        assertThat(started).as(run.output()).isNotEmpty();

        bench.destroy();

        assertThat(bench.waitFor(2, TimeUnit.MINUTES)).isTrue();
        assertThat(started).noneMatch(ProcessHandle::isAlive);
        assertThat(data).isEmptyDirectory();
    }

    private static boolean hasStarted(Process bench, String argument) {
        return bench.children()
                .anyMatch(child -> child.info().commandLine().orElse("").contains(argument));
    }

    private Run start(List<String> arguments) throws IOException {
        Path name = logs.resolve("run" + runs.size());
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.io.tmpdir=" + data,
                "-Dpostern.root=" + ROOT,
                "-jar",
                ROOT.resolve("benchmarks/target/benchmarks.jar").toString(),
                "--out",
                name.toString()));
        command.addAll(arguments);
        ProcessBuilder bench =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(name.toFile());
        bench.environment().put("JAVA_TOOL_OPTIONS", SHORT_LIVED);
        // The system tests leave this archive of Postern's classes. Java does without it if it is missing or stale.
        bench.environment().put("POSTERN_JAVA_OPTS", "-XX:SharedArchiveFile=" + ROOT.resolve("ops/target/postern.jsa"));
        Run run = new Run(bench.start(), name);
        runs.add(run);
        return run;
    }
}
