package dev.postern.benchmarks.harness;

import dev.postern.benchmarks.baseline.Baseline;
import dev.postern.benchmarks.baseline.Wiring;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** How Postern and the baselines come to run. Only {@link OwnJvms} gives figures that mean anything. */
public interface Launcher {
    /** A server that has been set going, and may not be ready yet. Closing it returns when it has stopped. */
    interface Running extends Closeable {
        ProcessHandle handle();

        /** The end of its output, to explain a failure. */
        String lastWords() throws IOException;
    }

    /** What {@code postern serve} is given. The flags go by the names of their settings. */
    record Serve(List<String> javaOptions, Path config, Map<String, String> flags, Map<String, String> environment) {}

    Running postern(Path jar, Serve serve, Path log) throws IOException;

    Running baseline(Baseline baseline, Wiring wiring, Path log) throws IOException;
}
