package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postern.core.runtime.Secret;
import dev.postern.core.runtime.StartupException;
import dev.postern.ops.backup.Archive;
import dev.postern.ops.backup.Dump;
import dev.postern.ops.store.Jdbc;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.sql.SQLException;
import java.util.Base64;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestInstance.Lifecycle;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a later release has stored is refused with the reason, and stays for a build that can read it. */
@TestInstance(Lifecycle.PER_CLASS)
class NewerDataTest {
    private static final String NEWER_SCHEMA = "has schema 999, from a newer Postern";

    @AutoClose
    private final Site site = new Site();

    private final Api api = site.start("");

    @Test
    void checkBackupAndRestoreRefuseANewerSchema() throws IOException, SQLException {
        byte[] backup = backUp(site);
        try (Site newer = new Site()) {
            newer.sql("""
                INSERT INTO flyway_schema_history VALUES (999, '999', 'later', 'SQL', 'V999__later.sql', 0, 'postern', now(), 0, true);
                ALTER TABLE installation RENAME secret_check TO later""");

            assertThat(Checked.line(newer, "postgres", newer.environment.get("POSTERN_POSTGRES")))
                    .startsWith("FAILED")
                    .contains(NEWER_SCHEMA);
            assertThatThrownBy(() -> backUp(newer))
                    .isInstanceOf(StartupException.class)
                    .hasMessageContaining("The database " + NEWER_SCHEMA);
            assertThatThrownBy(() -> restore(backup, newer))
                    .isInstanceOf(StartupException.class)
                    .hasMessageContaining("The database " + NEWER_SCHEMA);
        }
    }

    @Test
    void aBackupOfANewerFormatOrSchemaIsRefusedBeforeAnyTableIsMade() throws IOException, SQLException {
        byte[] backup = backUp(site);
        byte[] newerFormat =
                withManifest(backup, manifest -> manifest.removeAll().put("format", 2));
        byte[] newerSchema = withManifest(
                backup,
                manifest -> manifest.withArrayProperty("migrations")
                        .addObject()
                        .put("version", 999)
                        .put("checksum", 0));

        try (Site empty = Site.empty()) {
            assertThatThrownBy(() -> restore(newerFormat, empty))
                    .isInstanceOf(StartupException.class)
                    .hasMessageContaining("has format 2, from a newer Postern");
            assertThatThrownBy(() -> restore(newerSchema, empty))
                    .isInstanceOf(StartupException.class)
                    .hasMessageContaining("The backup " + NEWER_SCHEMA);
            assertThat(empty.count("pg_tables WHERE schemaname = 'postern'")).isZero();
        }
    }

    @Test
    void mailWithNewerContentWaitsForANodeThatCanReadIt() {
        api.post("/api/v1/queues/lanes/marketing/pause", "").data();
        String single = api.send("kim@example.com", "lane", "marketing");
        Campaign campaign = Campaign.create(api).with(1, "example.org").send();
        eventually().until(() -> site.count("queue") == 2);
        setContentVersion(single, 2);
        api.post("/api/v1/queues/lanes/marketing/resume", "").data();

        eventually().until(() -> site.count("queue WHERE version >= 2 AND node_id IS NULL") == 2);
        Api.Reply shown = api.get(Api.MESSAGES + "/" + single);
        assertThat(shown.status()).isEqualTo(503);
        assertThat(shown.body()).contains("A newer Postern stored this content");

        setContentVersion(single, 1);
        api.awaitStatus(single, "sent");
        campaign.awaitCount("sent", 1);
        assertThat(api.timeline(single)).containsExactly("accepted", "sent");
    }

    @ParameterizedTest
    @CsvSource({"GET, /t/c/", "GET, /t/o/", "GET, /t/u/", "POST, /t/u/"})
    void aLinkOfANewerKindAsksForAnotherTryUnlessItIsForged(String method, String path)
            throws GeneralSecurityException {
        Api.Reply ours = api.anonymous()
                .call(method, path + newerToken(site.environment.get("POSTERN_SECRET")), BodyPublishers.noBody())
                .join();
        Api.Reply forged = api.anonymous()
                .call(method, path + newerToken("some other secret"), BodyPublishers.noBody())
                .join();

        assertThat(ours.status()).isEqualTo(503);
        assertThat(ours.header("Retry-After")).isEqualTo("2");
        assertThat(ours.body()).contains("A newer");
        assertThat(forged.status()).isEqualTo(404);
    }

    @Test
    void everyRedisKeyHasItsFormatInItsName() {
        String own = "postern:" + site.sql("SELECT id FROM installation").get(0).substring(0, 8) + ":";

        eventually().untilAsserted(() -> {
            api.get("/api/v1/stats").data();
            assertThat(SharedStores.INSTANCE.redis("KEYS " + own + "*").lines().filter(line -> line.startsWith(own)))
                    .anyMatch(key -> key.contains(":stats:"))
                    .allMatch(key -> key.startsWith(own + "v1:"));
        });
    }

    private void setContentVersion(String message, int version) {
        site.sql("""
            UPDATE bodies SET content = set_byte(content, 0, %1$d) WHERE message_id = '%2$s';
            UPDATE campaigns SET content = set_byte(content, 0, %1$d)""".formatted(version, message));
    }

    /** Of the kind 0x13 and with an empty body, sealed as {@code Keyring} describes. */
    private static String newerToken(String secret) throws GeneralSecurityException {
        byte[] key = secret.getBytes(UTF_8);
        byte[] header = ByteBuffer.allocate(3)
                .put((byte) 0x13)
                .put(hmac(key, "postern link id".getBytes(UTF_8)), 0, 2)
                .array();
        byte[] tag = hmac(hmac(key, "postern link mac".getBytes(UTF_8)), header);
        return Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(
                        ByteBuffer.allocate(19).put(header).put(tag, 0, 16).array());
    }

    private static byte[] hmac(byte[] key, byte[] text) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(key, "HmacSHA256"));
        return mac.doFinal(text);
    }

    private static byte[] backUp(Site source) throws IOException, SQLException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Dump.write(jdbc(source), check -> new Secret(source.environment.get("POSTERN_SECRET")), out);
        return out.toByteArray();
    }

    private static void restore(byte[] backup, Site target) throws IOException, SQLException {
        try (Archive archive = new Archive(new ByteArrayInputStream(backup))) {
            archive.restoreInto(jdbc(target));
        }
    }

    /** The first entry alone, changed. */
    private static byte[] withManifest(byte[] backup, Consumer<ObjectNode> change) throws IOException {
        ByteArrayOutputStream changed = new ByteArrayOutputStream();
        try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(backup));
                ZipOutputStream out = new ZipOutputStream(changed)) {
            out.putNextEntry(new ZipEntry(in.getNextEntry().getName()));
            ObjectNode manifest = (ObjectNode) Api.parse(new String(in.readAllBytes(), UTF_8));
            change.accept(manifest);
            out.write(manifest.toString().getBytes(UTF_8));
        }
        return changed.toByteArray();
    }

    private static Jdbc jdbc(Site owner) {
        return Jdbc.primary(SharedStores.INSTANCE.address(owner.database));
    }
}
