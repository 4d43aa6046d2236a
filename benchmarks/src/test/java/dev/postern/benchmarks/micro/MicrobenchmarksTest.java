package dev.postern.benchmarks.micro;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

class MicrobenchmarksTest {

    /** Twice, since the second call meets what the first left behind. The times are not looked at. */
    @Test
    void everyBenchmarkRunsWithEveryParameter() throws RunnerException {
        // JMH otherwise refuses to start while another run on this machine holds its lock.
        System.setProperty("jmh.ignoreLock", "true");
        Options twice = new OptionsBuilder()
                .forks(0)
                .mode(Mode.SingleShotTime)
                .warmupIterations(0)
                .measurementIterations(2)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();

        assertThat(new Runner(twice).run())
                .extracting(result -> result.getParams().getBenchmark().replaceFirst(".*\\.(\\w+)Benchmark\\..*", "$1"))
                .contains("Hook", "Mime", "Render", "Request", "Scheduler", "Template", "Token");
    }
}
