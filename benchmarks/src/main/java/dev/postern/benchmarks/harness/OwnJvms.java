package dev.postern.benchmarks.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postern.benchmarks.baseline.Baseline;
import dev.postern.benchmarks.baseline.Wiring;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs the shipped jar and each baseline in a JVM of its own, on the same Java as the harness. */
public final class OwnJvms implements Launcher {
    /** Those that the launcher and the deployment files give Postern. */
    static final List<String> SHIPPED_OPTIONS = List.of("-XX:MaxInlineLevel=7", "-XX:InlineSmallCode=1000");

    /** Checks that a server which trusts its one client can do without. */
    private static final List<String> BASELINE_OPTIONS = List.of(
            "-Dvertx.disableHttpHeadersValidation=true",
            "-Dvertx.disableWebsockets=true",
            "-Dvertx.disableContextTimings=true",
            "-Dio.netty.leakDetection.level=disabled");

    private static final Pattern HISTOGRAM_TOTAL = Pattern.compile("\\nTotal +\\d+ +(\\d+)");

    /** The user's options for Postern's JVM. */
    public static String posternOptions() {
        return System.getenv().getOrDefault("POSTERN_JAVA_OPTS", "");
    }

    @Override
    public Running postern(Path jar, Serve serve, Path log) throws IOException {
        List<String> arguments = new ArrayList<>(SHIPPED_OPTIONS);
        Arrays.stream(posternOptions().split("\\s+"))
                .filter(word -> !word.isEmpty())
                .forEach(arguments::add);
        arguments.addAll(serve.javaOptions());
        arguments.addAll(List.of(
                "-jar", jar.toString(), "serve", "--config", serve.config().toString()));
        serve.flags().forEach((setting, value) -> arguments.add("--" + setting.replace('_', '-') + "=" + value));
        return new Child("postern", java(arguments, serve.environment()), log);
    }

    @Override
    public Running baseline(Baseline baseline, Wiring wiring, Path log) throws IOException {
        List<String> arguments = new ArrayList<>(BASELINE_OPTIONS);
        arguments.addAll(
                List.of("-cp", System.getProperty("java.class.path"), Baseline.class.getName(), baseline.name()));
        return new Child(baseline.title(), java(arguments, wiring.environment()), log);
    }

    /** Makes a JVM collect all its garbage, and gives the size of what is left. */
    static long liveHeapBytes(ProcessHandle jvm) throws IOException {
        Process asking = new ProcessBuilder(tool("jcmd"), Long.toString(jvm.pid()), "GC.class_histogram")
                .redirectErrorStream(true)
                .start();
        String histogram = new String(asking.getInputStream().readAllBytes(), UTF_8);
        Matcher total = HISTOGRAM_TOTAL.matcher(histogram);
        if (!total.find()) {
            throw new IOException("jcmd did not tell the heap of process " + jvm.pid() + ": " + histogram);
        }
        return Long.parseLong(total.group(1));
    }

    private static ProcessBuilder java(List<String> arguments, Map<String, String> environment) {
        ProcessBuilder builder = new ProcessBuilder(tool("java"));
        builder.command().addAll(arguments);
        // An inherited POSTERN_POSTGRES would aim the load at somebody's real database.
        builder.environment().keySet().removeIf(name -> name.startsWith("POSTERN_"));
        builder.environment().putAll(environment);
        return builder;
    }

    private static String tool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }
}
