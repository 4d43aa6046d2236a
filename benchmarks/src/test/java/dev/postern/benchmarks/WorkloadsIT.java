package dev.postern.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.benchmarks.InThisJvm.Outcome;
import dev.postern.benchmarks.harness.Postfix;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.workload.Workloads;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs every workload briefly, for its books and not for its figures. */
class WorkloadsIT {
    static final List<String> BRIEFLY =
            List.of("--seconds", "0.3", "--rounds", "1", "--warmup", "0", "--backlog", "500");

    static Stream<String> names() {
        return Workloads.ALL.stream().map(Workload::name);
    }

    @ParameterizedTest
    @MethodSource("names")
    @Execution(ExecutionMode.CONCURRENT)
    void itsBooksBalance(String name, @TempDir Path folder) {
        List<String> arguments = new ArrayList<>(BRIEFLY);
        arguments.addAll(List.of("--out", folder.resolve("results").toString(), name));

        Outcome outcome = InThisJvm.bench(Map.of(), arguments);

        assertThat(outcome.status()).as(outcome.output()).isZero();
        assertThat(outcome.output())
                .contains("\n" + name + ": the books balance")
                .doesNotContain("(0 messages)", " 0 statements", " 0 scripts")
                .doesNotContainPattern(" 0 \\w+ accounted for");
        if (name.equals("smtp")) {
            assertThat(outcome.output()).contains(Postfix.obstacle().orElse("postern / postfix"));
        }
    }
}
