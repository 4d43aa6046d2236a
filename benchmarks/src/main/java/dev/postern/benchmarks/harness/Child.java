package dev.postern.benchmarks.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A contestant's process. Its output goes to a file. */
final class Child implements Closeable {

    /** Asks whether it is ready. */
    interface Probe {
        boolean succeeds() throws InterruptedException;
    }

    private static final Duration MAX_START = Duration.ofMinutes(2);
    private static final Duration MAX_STOP = Duration.ofSeconds(40);
    private static final int SHOWN_LINES = 30;
    private static final Pattern HISTOGRAM_TOTAL = Pattern.compile("\\nTotal +\\d+ +(\\d+)");

    private final String name;
    private final Path log;
    private final Process process;

    Child(String name, ProcessBuilder program, Path log) throws IOException {
        this.name = name;
        this.log = log;
        process = program.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    }

    /** A program for the same Java as the harness. */
    static ProcessBuilder java(List<String> arguments, Map<String, String> environment) {
        List<String> command = new ArrayList<>(arguments);
        command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
        ProcessBuilder builder = new ProcessBuilder(command);
        // An inherited POSTERN_POSTGRES would aim the load at somebody's real database.
        builder.environment().keySet().removeIf(name -> name.startsWith("POSTERN_"));
        builder.environment().putAll(environment);
        return builder;
    }

    void awaitReady(Probe probe) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + MAX_START.toNanos();
        while (!probe.succeeds()) {
            if (!process.isAlive() || System.nanoTime() - deadline > 0) {
                throw new IOException(name + " did not become ready");
            }
            Thread.sleep(100);
        }
    }

    ProcessHandle handle() {
        return process.toHandle();
    }

    /** Makes it collect all its garbage, and gives the size of what is left. */
    long liveHeapBytes() throws IOException {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        Process asking = new ProcessBuilder(jcmd, Long.toString(process.pid()), "GC.class_histogram")
                .redirectErrorStream(true)
                .start();
        String histogram = new String(asking.getInputStream().readAllBytes(), UTF_8);
        Matcher total = HISTOGRAM_TOTAL.matcher(histogram);
        if (!total.find()) {
            throw new IOException("jcmd did not tell the heap of " + name + ": " + histogram);
        }
        return Long.parseLong(total.group(1));
    }

    String lastWords() throws IOException {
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
