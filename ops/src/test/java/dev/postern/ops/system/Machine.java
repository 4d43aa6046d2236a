package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.ops.Main;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A node in a process of its own, which can be killed, frozen, and started again on its port. */
final class Machine implements AutoCloseable {

    private static final String CLASS_PATH = ShortLived.JAR
            .map(jar -> jar + File.pathSeparator + jar.resolveSibling("test-classes"))
            .orElse(System.getProperty("java.class.path"));

    final String name;
    final Api api = new Api(Loopback.freePort(), Site.KEY);

    private final Path log;
    private final ProcessBuilder builder;
    private volatile Process process;

    /** @param launcher a command to run Java under, or nothing */
    Machine(String name, Path config, Map<String, String> environment, String... launcher) {
        this.name = name;
        log = config.resolveSibling(name + ".log");
        List<String> command = new ArrayList<>(List.of(launcher));
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ShortLived.options());
        command.addAll(List.of("-Xms96m", "-Xmx256m", "-cp", CLASS_PATH, Tethered.class.getName()));
        command.addAll(List.of("serve", "--config", config.toString(), "--port", Integer.toString(api.port())));
        builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        builder.environment().keySet().removeIf(variable -> variable.startsWith("POSTERN_"));
        builder.environment().putAll(environment);
    }

    Machine start() {
        try {
            process = builder.start();
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Machine awaitReady() {
        Api.eventually()
                .atMost(Duration.ofMinutes(5))
                .pollInterval(Duration.ofMillis(200))
                .failFast(() -> assertThat(process.isAlive())
                        .as(() -> name + " ended:\n" + log())
                        .isTrue())
                .ignoreExceptions()
                .until(() -> api.get("/health/ready").status() == 200);
        return this;
    }

    /** SIGTERM. Unlike {@link Process#destroy}, it leaves the process's input open. */
    void askToStop() {
        process.toHandle().destroy();
    }

    void awaitExit() {
        Api.eventually().until(() -> !process.isAlive());
    }

    void kill() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }

    void freeze() {
        signal("STOP");
    }

    void thaw() {
        signal("CONT");
    }

    /** All that it has printed, over all its starts. */
    String log() {
        try {
            return Files.readString(log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        if (process != null) {
            kill();
        }
    }

    private void signal(String signal) {
        try {
            Process kill = new ProcessBuilder("/bin/sh", "-c", "kill -s " + signal + " " + process.pid()).start();
            assertThat(kill.onExit().join().exitValue())
                    .as("SIG%s to %s", signal, name)
                    .isZero();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The node's process. Its input ends when the test's JVM does, however that ends. */
    static final class Tethered {

        private Tethered() {}

        public static void main(String[] arguments) {
            Loopback.inBackground(() -> {
                System.in.transferTo(OutputStream.nullOutputStream());
                Runtime.getRuntime().halt(0);
                return null;
            });
            Main.main(arguments);
        }
    }
}
