package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.ops.Checks;
import dev.postern.ops.config.ConfigLoader;
import dev.postern.ops.embedded.DataDirectory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckTest {

    @AutoClose
    private final Site site = Site.empty();

    @AutoClose
    private final Relay relay = new Relay();

    private final List<String> lines = new ArrayList<>();

    @TempDir
    private Path directory;

    @Test
    void aSoundConfigurationPassesWithNothingSentAndNothingMigrated() throws IOException {
        assertThat(check("providers: [" + relay.provider("relay", "") + "]")).isTrue();

        assertThat(lines)
                .extracting(line -> line.substring(0, line.indexOf(':')).replaceAll(" +", " "))
                .containsExactly("ok configuration", "ok postgres", "ok redis", "ok provider relay");
        assertThat(relay.mails).isEmpty();
        assertThat(site.count("pg_tables WHERE schemaname = 'postern'")).isZero();
    }

    @Test
    void everyFaultIsNamedInOneRun() throws IOException {
        site.stop(site.start(""));
        site.environment.put("POSTERN_SECRET", "not the secret of this site");
        site.redisCable().close();

        assertThat(check("providers: [" + relay.provider("login", "username: u, password: hunter2") + ", "
                        + relay.provider("open", "") + "]"))
                .isFalse();

        assertThat(String.join("\n", lines))
                .contains("FAILED  postgres: This node's secret", "FAILED  redis:", "ok      provider open")
                .containsPattern("FAILED  provider login: .*535")
                .doesNotContain("hunter2");

        lines.clear();
        site.environment.remove("POSTERN_SECRET");
        assertThat(check("data_dir: new")).isFalse();
        assertThat(lines).anyMatch(line -> line.startsWith("FAILED  postgres: This node's secret"));
    }

    @Test
    void aDatabaseThatAnswersButCannotBeWrittenFails() throws IOException {
        String owner = site.environment.get("POSTERN_POSTGRES");
        String guest = "guest_" + site.database;
        site.sql("CREATE ROLE " + guest + " LOGIN PASSWORD 'guest'");
        site.environment.put("POSTERN_POSTGRES", owner.replaceFirst("//.*@", "//" + guest + ":guest@"));
        assertThat(check("")).isFalse();
        assertThat(lines).anyMatch(line -> line.startsWith("FAILED  postgres: This user may not create"));

        site.sql("CREATE SCHEMA postern AUTHORIZATION " + guest);
        assertThat(check("")).isTrue();

        site.sql("ALTER ROLE " + guest + " SET default_transaction_read_only = on");
        assertThat(check("")).isFalse();
        assertThat(lines).anyMatch(line -> line.startsWith("FAILED  postgres: The database is read-only"));
    }

    @Test
    void anUnusableDataDirectoryDoesNotHideTheOtherStores() throws IOException {
        site.environment.remove("POSTERN_SECRET");
        Files.createFile(directory.resolve("data"));

        assertThat(check("data_dir: data")).isFalse();

        assertThat(String.join("\n", lines)).contains("FAILED  data directory", "ok      postgres", "ok      redis");
    }

    @Test
    void noDataDirectoryIsMade() throws IOException {
        site.environment.clear();

        assertThat(check("data_dir: new/data")).isTrue();

        assertThat(lines)
                .anyMatch(line -> line.endsWith("the first start will set up " + directory.resolve("new/data")));
        assertThat(directory.resolve("new")).doesNotExist();
    }

    @Test
    void theDataDirectoryOfARunningPosternIsLeftAlone() throws IOException {
        site.environment.remove("POSTERN_POSTGRES");
        try (DataDirectory inUse = DataDirectory.open(directory.resolve("data"))) {
            assertThat(check("data_dir: data")).isTrue();

            assertThat(lines).anyMatch(line -> line.contains("in use by a running Postern"));
            assertThat(inUse.path().toFile().list()).containsExactlyInAnyOrder("format", "lock");
        }
    }

    private boolean check(String yaml) throws IOException {
        Path file = Files.writeString(directory.resolve("postern.yaml"), yaml);
        return Checks.run(ConfigLoader.load(file, site.environment, Map.of()), lines::add);
    }
}
