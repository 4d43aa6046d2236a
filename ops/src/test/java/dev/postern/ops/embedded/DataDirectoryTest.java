package dev.postern.ops.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.postern.core.runtime.Secret;
import dev.postern.core.runtime.StartupException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataDirectoryTest {

    @TempDir
    Path temp;

    @Test
    void isCreatedPrivateWithASecretThatLasts() throws IOException {
        Path path = temp.resolve("new/data");
        Secret first;
        try (DataDirectory data = DataDirectory.open(path)) {
            first = data.secret();
        }
        try (DataDirectory data = DataDirectory.open(path);
                DataDirectory other = DataDirectory.open(temp.resolve("other"))) {
            assertThat(data.secret()).isEqualTo(first).isNotEqualTo(other.secret());
        }
        assertThat(Files.getPosixFilePermissions(path)).isEqualTo(PosixFilePermissions.fromString("rwx------"));
        assertThat(Files.getPosixFilePermissions(path.resolve("secret")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @Test
    void aSecondPosternIsRefused() throws Exception {
        try (DataDirectory data = DataDirectory.open(temp)) {
            Process second = Host.start(data.path());
            second.getOutputStream().close();

            assertThat(new String(second.getInputStream().readAllBytes(), UTF_8))
                    .contains("Another Postern is using the data directory");
            assertThatThrownBy(() -> DataDirectory.open(temp)).hasMessageStartingWith("Another Postern");
        }
    }

    @Test
    void rootLeavesAnotherUsersInstallationAlone() throws IOException {
        assumeTrue(System.getProperty("user.name").equals("root"));
        DataDirectory.open(temp).close();
        Files.setAttribute(temp.resolve("lock"), "unix:uid", 4242);

        assertThatThrownBy(() -> DataDirectory.open(temp))
                .isInstanceOf(StartupException.class)
                .hasMessageContaining("is that of the user 4242; run Postern as that user");
    }

    @Test
    void oneThatANewerReleaseLaidOutIsRefusedAndLeftAsItIs() throws IOException {
        DataDirectory.open(temp).close();
        assertThat(temp.resolve("format")).hasContent("1");
        Files.delete(temp.resolve("lock"));
        Files.writeString(temp.resolve("format"), "2\n");

        assertThat(DataDirectory.isNew(temp)).isFalse();
        assertThatThrownBy(() -> DataDirectory.open(temp))
                .isInstanceOf(StartupException.class)
                .hasMessageContaining("has format 2, from a newer Postern");
        assertThatThrownBy(() -> DataDirectory.keepSecret(temp, new Secret("a restored secret")))
                .hasMessageContaining("from a newer Postern");
        assertThat(temp.toFile().list()).containsExactly("format");
        assertThat(temp.resolve("format")).hasContent("2");
    }

    @Test
    void aFormatThatIsNoNumberIsNamed() throws IOException {
        Files.writeString(temp.resolve("format"), "A4");

        assertThatThrownBy(() -> DataDirectory.open(temp))
                .isInstanceOf(StartupException.class)
                .hasMessageContaining("format is not Postern's, or is damaged");
    }

    @Test
    void aFileInItsPlaceIsNamed() throws IOException {
        Path file = Files.createFile(temp.resolve("data"));

        assertThatThrownBy(() -> DataDirectory.open(file))
                .isInstanceOf(StartupException.class)
                .hasMessageContaining(file + " is not a directory");
        assertThatThrownBy(() -> DataDirectory.requireWritable(file.resolve("below")))
                .hasMessageContaining(file + " is not a directory");
    }

    @Test
    void anEmptiedSecretIsNeverReplacedSilently() throws IOException {
        Files.createFile(temp.resolve("secret"));
        try (DataDirectory data = DataDirectory.open(temp)) {
            assertThatThrownBy(data::secret).hasMessageContaining("is empty");
        }
    }
}
