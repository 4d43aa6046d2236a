package dev.postern.benchmarks.workload;

import static java.util.Locale.ROOT;

import dev.postern.benchmarks.harness.Contestant;
import dev.postern.benchmarks.harness.Cpu;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.load.Sink;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/** What one message of {@link Pipeline} costs in processor time and on disk, for sizing an installation. */
public final class Cost implements Workload {

    /** What one message costs. */
    record Each(String what, double amount, String unit) implements Figure {
        @Override
        public String line() {
            return String.format(ROOT, "%-28s %,8.1f %s a message", what, amount, unit);
        }
    }

    private record Reading(long messages, Cpu cpu, long walBytes, long storedBytes) {}

    @Override
    public String name() {
        return "cost";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        Sink sink = stage.sink(body -> {});
        Contestant postern = Pipeline.postern(stage, plan.mail(), stage.postern(sink), sink);
        if (!plan.warmup().isZero()) {
            postern.rate(plan.warmup());
        }
        Reading start = read(stage, postern);
        postern.rate(plan.turn().multipliedBy(plan.rounds()));
        Reading end = read(stage, postern);
        postern.checkBooks();
        stage.say("books", postern.name(), end.messages() + " requests accounted for");
        double messages = (double) (end.messages() - start.messages());
        return List.of(
                new Each("JVM", micros(start, end, Cpu::jvm) / messages, "microseconds"),
                new Each("Postgres", micros(start, end, Cpu::postgres) / messages, "microseconds"),
                new Each("Redis", micros(start, end, Cpu::redis) / messages, "microseconds"),
                new Each("WAL", (double) (end.walBytes() - start.walBytes()) / messages, "bytes"),
                new Each("Tables and indexes", (double) (end.storedBytes() - start.storedBytes()) / messages, "bytes"));
    }

    /** It settles first, so that the vacuum and the checkpoint that messages cause are charged to them. */
    private static Reading read(Stage stage, Contestant postern) throws IOException {
        stage.store().execute("VACUUM");
        stage.store().execute("CHECKPOINT");
        return new Reading(
                postern.traffic().answered(),
                stage.cpu(),
                stage.store().number("SELECT pg_current_wal_lsn() - '0/0'"),
                stage.store().number("SELECT pg_database_size(current_database())"));
    }

    private static double micros(Reading start, Reading end, Function<Cpu, Duration> process) {
        return process.apply(end.cpu()).minus(process.apply(start.cpu())).toNanos() / 1e3;
    }
}
