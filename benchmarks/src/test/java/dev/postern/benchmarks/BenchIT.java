package dev.postern.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built harness as a process, with the built Postern and a baseline as others. */
class BenchIT {
    private static final Path ROOT = Path.of(System.getProperty("postern.root"));

    /** For every JVM. None lives long enough to gain by the optimising compiler, or by a collector with threads. */
    private static final String SHORT_LIVED = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

    @TempDir
    Path data;

    @TempDir
    Path folder;

    private Process bench;

    @AfterEach
    void stop() throws InterruptedException {
        bench.destroy();
        bench.waitFor(2, TimeUnit.MINUTES);
    }

    @Test
    void theBooksBalanceBesideABaselineInASmallHeapAndOverARestart() throws Exception {
        start(WorkloadsIT.BRIEFLY, "pipeline", "import", "start");

        assertThat(bench.waitFor(10, TimeUnit.MINUTES)).as(output()).isTrue();
        assertThat(bench.exitValue()).as(output()).isZero();
        assertThat(output())
                .contains("\npipeline: the books balance", "\nimport: the books balance", "\nstart: the books balance");
        assertThat(data).isEmptyDirectory();
    }

    @Test
    void aSignalLeavesNoProcessAndNoData() throws Exception {
        start(List.of("--warmup", "300"), "pipeline");
        await().atMost(Duration.ofMinutes(3)).until(() -> !bench.isAlive() || hasStarted("PIPELINE_FLOOR"));
        List<ProcessHandle> started = bench.descendants().toList();
        assertThat(started).as(output()).isNotEmpty();

        bench.destroy();

        assertThat(bench.waitFor(2, TimeUnit.MINUTES)).isTrue();
        assertThat(started).noneMatch(ProcessHandle::isAlive);
        assertThat(data).isEmptyDirectory();
    }

    private boolean hasStarted(String argument) {
        return bench.children()
                .anyMatch(child -> child.info().commandLine().orElse("").contains(argument));
    }

    private String output() throws IOException {
        return Files.readString(folder.resolve("output"));
    }

    private void start(List<String> options, String... workloads) throws IOException {
        ProcessBuilder command = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.io.tmpdir=" + data,
                "-Dpostern.root=" + ROOT,
                "-jar",
                ROOT.resolve("benchmarks/target/benchmarks.jar").toString(),
                "--out",
                folder.resolve("results").toString());
        command.command().addAll(options);
        command.command().addAll(List.of(workloads));
        command.environment().put("JAVA_TOOL_OPTIONS", SHORT_LIVED);
        // The system tests leave this archive of Postern's classes. Java does without it if it is missing or stale.
        command.environment().put("POSTERN_JAVA_OPTS", "-XX:SharedArchiveFile=../ops/target/postern.jsa");
        bench = command.redirectErrorStream(true)
                .redirectOutput(folder.resolve("output").toFile())
                .start();
    }
}
