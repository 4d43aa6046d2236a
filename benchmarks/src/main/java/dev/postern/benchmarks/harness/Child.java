package dev.postern.benchmarks.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A contestant's process. Its output goes to a file. */
final class Child implements Launcher.Running {

    private static final Duration MAX_STOP = Duration.ofSeconds(40);
    private static final int SHOWN_LINES = 30;

    private final String name;
    private final Path log;
    private final Process process;

    Child(String name, ProcessBuilder program, Path log) throws IOException {
        this.name = name;
        this.log = log;
        process = program.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    }

    @Override
    public ProcessHandle handle() {
        return process.toHandle();
    }

    @Override
    public String lastWords() throws IOException {
        List<String> lines = new String(Files.readAllBytes(log), UTF_8).lines().toList();
        List<String> last = lines.subList(Math.max(0, lines.size() - SHOWN_LINES), lines.size());
        return last.isEmpty() ? "" : "--- " + name + " said:\n" + String.join("\n", last) + "\n";
    }

    /** Sends SIGTERM, and returns when the process and its own children are gone, interrupted or not. */
    @Override
    public void close() {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.toHandle().destroy();
        process.onExit()
                .completeOnTimeout(process, MAX_STOP.toSeconds(), TimeUnit.SECONDS)
                .join();
        process.destroyForcibly().onExit().join();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }
}
