package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.store.Certificates;
import java.io.IOException;
import java.nio.file.Path;
import javax.net.ssl.KeyManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClientKeyTest {
    @Test
    void aKeyIsParsedOnceUntilItsFilesAreRenewed(@TempDir Path directory) throws IOException {
        Authority.in(directory);
        KeyManager[] first = read(directory);

        assertThat(read(directory)).containsExactly(first);

        Authority.in(directory);
        assertThat(read(directory)).isNotEmpty().doesNotContain(first);
    }

    private static KeyManager[] read(Path directory) {
        return new Certificates(null, directory.resolve("client.crt"), directory.resolve("client.key")).keyManagers();
    }
}
