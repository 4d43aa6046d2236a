package dev.postern.benchmarks;

import dev.postern.benchmarks.baseline.Baseline;
import dev.postern.benchmarks.baseline.Wiring;
import dev.postern.benchmarks.harness.BlankPostgres;
import dev.postern.benchmarks.harness.Launcher;
import dev.postern.benchmarks.harness.Launcher.Running;
import dev.postern.benchmarks.harness.Launcher.Serve;
import dev.postern.ops.Postern;
import dev.postern.ops.config.ConfigLoader;
import dev.postern.ops.store.Schema;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;

/** Runs the harness and its servers in the tests' JVM, which loads and compiles their code once. The figures mean nothing. */
final class InThisJvm implements Launcher {
    record Outcome(int status, String output) {}

    /** One for all tests, since unpacking it and making its schema take seconds. */
    static final BlankPostgres BLANK = blank();

    /** As {@code bench} with these arguments and variables. */
    static Outcome bench(Map<String, String> environment, List<String> arguments) {
        StringWriter output = new StringWriter();
        PrintWriter writer = new PrintWriter(output, true);
        int status = new Bench(environment, new InThisJvm(), BLANK)
                .command
                .setOut(writer)
                .setErr(writer)
                .execute(arguments.toArray(String[]::new));
        return new Outcome(status, output.toString());
    }

    @Override
    public Running postern(Path jar, Serve serve, Path log) {
        return new Guest(start(serve)::close);
    }

    @Override
    public Running baseline(Baseline baseline, Wiring wiring, Path log) {
        Vertx vertx = Vertx.vertx(new VertxOptions().setPreferNativeTransport(true));
        baseline.deploy(vertx, wiring);
        return new Guest(() -> vertx.close().await());
    }

    static Postern start(Serve serve) {
        return Postern.start(() -> ConfigLoader.load(serve.config(), serve.environment(), serve.flags()), banner -> {});
    }

    private static BlankPostgres blank() {
        try {
            BlankPostgres blank = new BlankPostgres(Schema::migrate);
            Runtime.getRuntime().addShutdownHook(new Thread(new FutureTask<>(() -> {
                blank.close();
                return null;
            })));
            return blank;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private record Guest(Runnable stop) implements Running {
        @Override
        public ProcessHandle handle() {
            return ProcessHandle.current();
        }

        /** They are in the tests' own output. */
        @Override
        public String lastWords() {
            return "";
        }

        @Override
        public void close() {
            stop.run();
        }
    }
}
