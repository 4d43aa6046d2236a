package dev.postern.benchmarks;

import static java.util.Locale.ROOT;

import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.load.Mail;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import picocli.CommandLine.Option;

/** The options that say how long and how large a run is. */
final class PlanOptions {

    private static final int LEAST_ROUNDS_FOR_A_RESULT = 3;

    @Option(names = "--seconds", paramLabel = "N", description = "The length of a measured turn.")
    private BigDecimal seconds = BigDecimal.TEN;

    @Option(names = "--rounds", paramLabel = "N", description = "Measured turns for each contestant.")
    private int rounds = LEAST_ROUNDS_FOR_A_RESULT;

    @Option(names = "--warmup", paramLabel = "N", description = "Seconds of warm-up for each contestant.")
    private int warmup = 60;

    @Option(names = "--kilobytes", paramLabel = "N", description = "The size of a message's HTML.")
    private int kilobytes = 2;

    @Option(
            names = "--backlog",
            paramLabel = "N",
            description =
                    "The size of a campaign or a backlog; some workloads take a multiple. With --url, the most messages to send.")
    private int backlog = 100_000;

    Plan plan() {
        Usage.require(seconds.doubleValue() >= 0.1 && seconds.doubleValue() <= 3600, "--seconds must be 0.1 to 3,600.");
        Usage.require(rounds >= 1 && rounds <= 100, "--rounds must be 1 to 100.");
        Usage.require(warmup >= 0 && warmup <= 3600, "--warmup must be 0 to 3,600.");
        Usage.require(kilobytes >= 2 && kilobytes <= 256, "--kilobytes must be 2 to 256.");
        Usage.require(backlog >= 500 && backlog <= 500_000, "--backlog must be 500 to 500,000.");
        return new Plan(
                Duration.ofSeconds(warmup),
                rounds,
                Duration.ofMillis(seconds.movePointRight(3).longValue()),
                Mail.ofKilobytes(kilobytes),
                backlog);
    }

    boolean isSmoke() {
        return rounds < LEAST_ROUNDS_FOR_A_RESULT || warmup == 0 || seconds.doubleValue() < 1;
    }

    Map<String, Object> values() {
        return Map.of(
                "seconds", seconds, "rounds", rounds, "warmup", warmup, "kilobytes", kilobytes, "backlog", backlog);
    }

    String words() {
        return String.format(
                ROOT,
                "%d KB of HTML, %d s of warm-up, %d x %s s; median (lowest to highest)",
                kilobytes,
                warmup,
                rounds,
                seconds);
    }
}
