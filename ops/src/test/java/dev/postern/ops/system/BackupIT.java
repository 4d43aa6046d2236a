package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.ops.embedded.Unpacked;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One backup of a running, embedded installation, and what can be done with it. */
class BackupIT {

    private static final Map<String, String> KEY = Map.of("POSTERN_ADMIN_KEY", Site.KEY);

    @TempDir
    static Path home;

    private static Path backup;
    private static String shopKey;
    private static String sent;
    private static String waiting;
    private static String link;
    private static Hooked hook;

    @TempDir
    Path elsewhere;

    @BeforeAll
    static void liveAndBackUp() throws IOException {
        int port = Loopback.freePort();
        backup = home.resolve("postern.zip");
        Unpacked.into(home.resolve("data"));
        try (Launched postern = new Launched(home, KEY, "--port", "" + port)) {
            postern.awaitReady(port);
            Api shop = new Tenants(new Api(port, Site.KEY)).create("shop");
            shopKey = shop.key();
            new Templates(shop).template("welcome", "<p>Grüße\t\\N 🎉</p>").data();
            new Suppressions(shop).add("gone@example.org", "complaint").data();
            hook = Hooked.ofMessages(shop);
            sent = shop.post(Api.MESSAGES, tracked()).id();
            shop.awaitStatus(sent, "sent");
            link = shop.links(sent).get(0).replaceFirst("http://[^/]+", "");
            Campaign.create(shop).with(3, "example.net").send().awaitEnd();
            waiting = shop.send("ann@example.org", "send_at", Household.tomorrow());

            assertThat(run(0, "backup", home, Map.of(), backup.toString())).contains("Wrote");

            shop.send("after@example.org");
        }
    }

    @Test
    void itRestoresIntoANewDataDirectoryWithItsSecret() throws IOException {
        assertThat(Files.getPosixFilePermissions(backup))
                .containsOnly(PosixFilePermission.OWNER_READ, PosixFilePermission.OWNER_WRITE);

        assertThat(run(0, "restore", elsewhere, Map.of(), backup.toString()))
                .contains("queues resume --lane transactional");

        serveAndCheck(KEY);
        assertThat(run(1, "restore", elsewhere, Map.of(), backup.toString())).contains("already holds an installation");
        assertThat(run(0, "backup", elsewhere, Map.of(), "stopped.zip")).contains("Wrote");
    }

    @Test
    void itMovesToAnOwnPostgresWhereADamagedCopyHasLeftNothing() throws IOException {
        try (Site site = Site.empty()) {
            site.sql("CREATE ROLE mover LOGIN PASSWORD 'mover'; ALTER DATABASE " + site.database + " OWNER TO mover");
            site.environment.compute("POSTERN_POSTGRES", (name, url) -> url.replaceFirst("//.*@", "//mover:mover@"));
            byte[] bytes = Files.readAllBytes(backup);
            Files.write(elsewhere.resolve("cut.zip"), Arrays.copyOf(bytes, bytes.length * 2 / 3));
            assertThat(run(1, "restore", elsewhere, site.environment, backup.toString()))
                    .contains("another secret");
            site.environment.remove("POSTERN_SECRET");
            assertThat(run(1, "restore", elsewhere, site.environment, "cut.zip"))
                    .contains("no whole backup");
            assertThat(site.count("accounts")).isEqualTo(1);

            run(0, "restore", elsewhere, site.environment, backup.toString());

            serveAndCheck(site.environment);
        }
    }

    @Test
    void nothingIsOverwrittenOrMadeUp() throws IOException {
        assertThat(run(1, "backup", home, Map.of(), backup.toString())).contains("exists");
        assertThat(run(1, "backup", home, Map.of("POSTERN_SECRET", "not the one that was generated"), "new.zip"))
                .contains("last used with");
        assertThat(home.resolve("new.zip")).doesNotExist();
        assertThat(run(1, "backup", elsewhere, Map.of(), "new.zip")).contains("There is no installation");
    }

    private void serveAndCheck(Map<String, String> environment) throws IOException {
        int port = Loopback.freePort();
        try (Launched postern = new Launched(elsewhere, environment, "--port", "" + port)) {
            postern.awaitReady(port);
            Api operator = new Api(port, Site.KEY);
            Api shop = new Api(port, shopKey);

            shop.awaitTotals("", Map.of("accepted", 5, "sent", 4));
            assertThat(shop.get("/api/v1/events").data()).hasSize(9);
            assertThat(shop.post(Api.MESSAGES, tracked()).id())
                    .as("by its idempotency key")
                    .isEqualTo(sent);
            assertThat(shop.anonymous().get(link).header("Location")).isEqualTo("https://example.com/a");
            assertThat(Hooked.ofMessages(shop).secret()).isEqualTo(hook.secret());
            assertThat(new Suppressions(shop).list("")).containsExactly("gone@example.org");
            assertThat(Campaign.create(shop).id()).isEqualTo("2");
            assertThat(shop.status(waiting)).isEqualTo("scheduled");

            String fresh = new Templates(shop).send("welcome").id();
            assertThat(shop.show(fresh).at("/waiting/detail").asText()).contains("from a backup");
            operator.post("/api/v1/queues/lanes/transactional/resume", "").data();
            assertThat(shop.awaitStatus(fresh, "sent").get("html").asText()).isEqualTo("<p>Grüße\t\\N 🎉</p>");
        }
    }

    private static Object tracked() {
        return Api.message(
                "kim@example.org",
                "html",
                "<a href='https://example.com/a'>A</a>",
                "track",
                Map.of("clicks", true),
                "idempotency_key",
                "once");
    }

    private static String run(
            int exitCode, String command, Path directory, Map<String, String> environment, String file)
            throws IOException {
        try (Launched launched = new Launched(command, directory, environment, file)) {
            assertThat(launched.awaitExit()).as(launched.output()).isEqualTo(exitCode);
            return launched.output();
        }
    }
}
