package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** {@code ./postern serve} as a user runs it, on the built jar, with embedded stores. */
final class Launched implements AutoCloseable {

    private static final Path SCRIPT = Path.of(System.getProperty("postern.root"), "postern");

    final Process process;

    private final Path output;
    private final Set<ProcessHandle> servers = new HashSet<>();

    Launched(Path directory, Map<String, String> environment, String... flags) throws IOException {
        this("serve", directory, environment, flags);
    }

    Launched(String command, Path directory, Map<String, String> environment, String... flags) throws IOException {
        this(ShortLived.options(), command, directory, environment, flags);
    }

    Launched(List<String> java, String command, Path directory, Map<String, String> environment, String... flags)
            throws IOException {
        output = Files.createTempFile(directory, "output", ".log");
        ProcessBuilder builder =
                new ProcessBuilder(Stream.concat(Stream.of(SCRIPT.toString(), command), Stream.of(flags))
                        .toList());
        builder.environment().keySet().removeIf(name -> name.startsWith("POSTERN_"));
        builder.environment().putAll(environment);
        builder.environment().merge("POSTERN_JAVA_OPTS", ShortLived.asOneWord(java), (own, usual) -> usual + " " + own);
        process = builder.directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
    }

    Launched awaitReady(int port) {
        Api.eventually()
                .failFast(() -> assertThat(process.isAlive()).as(output()).isTrue())
                .ignoreExceptions()
                .until(() -> new Api(port, null).get("/health/ready").status() == 200);
        process.children().forEach(servers::add);
        return this;
    }

    String output() throws IOException {
        return Files.readString(output);
    }

    /** Postgres and Redis, as they were when the node became ready. */
    Set<ProcessHandle> servers() {
        return servers;
    }

    int awaitExit() {
        Api.eventually().until(() -> !process.isAlive());
        return process.exitValue();
    }

    @Override
    public void close() {
        process.destroy();
        awaitExit();
        servers.forEach(ProcessHandle::destroy);
    }
}
