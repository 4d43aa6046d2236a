package dev.postern.benchmarks.workload;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.benchmarks.harness.Samples;
import java.util.List;
import org.junit.jupiter.api.Test;

class DomainsTest {

    @Test
    void callsMayNotGrowWithTheNumberOfDomains() {
        assertThat(new Domains.Growth("scripts", new Samples(List.of(0.9, 1.0, 3.0))).line())
                .endsWith("met");
        assertThat(new Domains.Growth("scripts", new Samples(List.of(0.9, 1.1, 3.0))).line())
                .endsWith("MISSED");
    }
}
