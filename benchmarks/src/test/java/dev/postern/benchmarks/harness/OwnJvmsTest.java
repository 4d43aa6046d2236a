package dev.postern.benchmarks.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OwnJvmsTest {

    @ParameterizedTest
    @ValueSource(strings = {"postern", "ops/deploy/Dockerfile", "ops/deploy/postern.service"})
    void posternIsMeasuredWithTheOptionsThatItShipsWith(String launcher) throws IOException {
        assertThat(Files.readString(Path.of("..", launcher))).contains(OwnJvms.SHIPPED_OPTIONS);
    }
}
