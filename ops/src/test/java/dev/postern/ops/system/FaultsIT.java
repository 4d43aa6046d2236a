package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static java.util.stream.Collectors.toSet;

import dev.postern.ops.config.Role;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Breaks a fleet under load in every way of {@link Faults}, and then audits the books. {@code docs/faults.md} has the flags. */
@Order(1) // It is the longest, so it must not start last.
class FaultsIT {

    static final boolean LONG = Boolean.getBoolean("postern.long");

    private static final int ROUNDS = Integer.getInteger("postern.rounds", 1);
    private static final long SEED = Long.getLong("postern.seed", 0);
    private static final Pattern ONLY = Pattern.compile(System.getProperty("postern.only", ""));

    /** In a long run, some faults outlast the deadline of a statement and the session of a Kafka consumer. */
    private static final int LONGEST_FAULT_MILLIS = LONG ? 18_000 : 3000;

    private static final int SHORTEST_FAULT_MILLIS = 2000;
    private static final int FAULTS_TOGETHER = LONG ? 2 : 4;

    private final Random random = new Random(SEED);
    private final long startNanos = System.nanoTime();

    @Test
    void thePromisesHoldThroughEveryFault(@TempDir Path data) throws Exception {
        Path logs = Files.createTempDirectory(Files.createDirectories(Path.of("target")), "faults-" + SEED + "-")
                .toAbsolutePath();
        say("seed " + SEED + ", with the nodes' logs in " + logs);
        try (Sinks sinks = new Sinks();
                Fleet fleet = new Fleet(data)) {
            fleet.start(logs, sinks);
            try (Traffic traffic = new Traffic(fleet, sinks)) {
                Faults faults = new Faults(fleet, sinks, traffic, random);
                awaitRecovery(fleet, sinks);
                int struck = 0;
                for (int round = 0; round < ROUNDS; round++) {
                    for (List<Fault> step : faults.round(ONLY, FAULTS_TOGETHER)) {
                        endure(step);
                        awaitRecovery(fleet, sinks);
                        struck += step.size();
                    }
                }
                say(struck + " faults are over");
                traffic.stopSending();
                audit(fleet, sinks, traffic);
            } catch (RuntimeException | AssertionError failure) {
                Files.writeString(logs.resolve("postgres.txt"), fleet.describe());
                throw failure;
            }
        }
    }

    private void endure(List<Fault> step) throws Exception {
        boolean staged = step.get(0).part() == Fault.Part.EVERYTHING;
        int millis = staged ? 0 : random.nextInt(SHORTEST_FAULT_MILLIS, LONGEST_FAULT_MILLIS);
        say(step + (staged ? "" : " for " + millis + " ms"));
        List<Fault.Repair> repairs = new ArrayList<>();
        for (Fault fault : step) {
            repairs.add(fault.blow().strike());
        }
        Thread.sleep(millis);
        for (Fault.Repair repair : repairs) {
            repair.mend();
        }
    }

    /** Each fault is to strike a fleet at work, and no node may need a restart to get there. */
    private static void awaitRecovery(Fleet fleet, Sinks sinks) {
        fleet.awaitHealth();
        int first = sinks.submissionsBy(0);
        int second = sinks.submissionsBy(1);
        eventually()
                .alias("both dispatchers send")
                .until(() -> sinks.submissionsBy(0) > first && sinks.submissionsBy(1) > second);
    }

    private void audit(Fleet fleet, Sinks sinks, Traffic traffic) throws Exception {
        List<Api> gateways = fleet.apis(Role.GATEWAY);
        try (Tap tap = fleet.tap()) {
            awaitEmpty(fleet, "queue");
            eventually().alias("all webhooks are acknowledged").until(traffic::isQuiet);
            eventually()
                    .alias("all hits are in Kafka")
                    .during(Duration.ofSeconds(1))
                    .until(() -> tap.committed() == tap.appended());
            awaitEmpty(fleet, "journal_inbox");

            Audit audit = new Audit(gateways.get(0), traffic, sinks);
            say(audit.toString());
            audit.check();
            gateways.forEach(gateway -> gateway.awaitTotals("", audit.totals()));
            eventually()
                    .alias("the outgoing topic has every event")
                    .pollInSameThread()
                    .until(() -> tap.read(tap.topics.outgoing()).stream()
                            .map(record -> Api.parse(record.value()).get("id").asText())
                            .collect(toSet())
                            .equals(audit.eventIds()));
        }
    }

    private static void awaitEmpty(Fleet fleet, String table) {
        eventually()
                .alias("nothing is left in " + table)
                .pollInterval(Duration.ofMillis(500))
                .until(() -> fleet.postgres.sql("SELECT count(*) FROM postern." + table), "0"::equals);
    }

    private void say(String text) {
        System.out.printf(
                "%s %3d s  %s%n",
                Instant.now().truncatedTo(ChronoUnit.SECONDS),
                Duration.ofNanos(System.nanoTime() - startNanos).toSeconds(),
                text);
    }
}
