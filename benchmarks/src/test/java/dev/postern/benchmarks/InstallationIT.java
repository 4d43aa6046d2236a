package dev.postern.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.benchmarks.InThisJvm.Outcome;
import dev.postern.benchmarks.load.Loopback;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code bench --url}, as a user runs it. */
class InstallationIT {

    private static final JsonArray SCOPES = JsonArray.of("messages:write", "messages:read", "analytics:read");

    @TempDir
    static Path folder;

    private static SecurePostern postern;

    @BeforeAll
    static void start() throws Exception {
        postern = new SecurePostern(folder);
    }

    @AfterAll
    static void stop() throws IOException {
        postern.close();
    }

    @AfterEach
    void noMailHasLeft() {
        assertThat(postern.mailThatLeft()).isZero();
    }

    @Test
    void aRunOverHttpsStopsAtItsNumberOfMessagesAndBalancesItsBooks() throws Exception {
        String key = key(JsonObject.of("name", "plain"), true, SCOPES);

        Outcome run = bench(key, "--seconds", "600", "--backlog", "1200");

        assertThat(run.status()).as(run.output()).isZero();
        assertThat(run.output())
                .contains("1200 requests accounted for", "installation: the books balance")
                .doesNotContain(key);
        assertThat(folder.resolve("results.json"))
                .content()
                .contains(postern.url(), "captured and counted")
                .doesNotContain(key);
    }

    @Test
    void aRequestRateIsWaitedFor() throws Exception {
        String key = key(JsonObject.of("name", "limited", "request_rate", "20/s"), true, SCOPES);

        Outcome run = bench(key, "--seconds", "3");

        assertThat(run.status()).as(run.output()).isZero();
        // Each of 64 connections may be refused once for each second's pause, in two turns.
        int refused = Integer.parseInt(run.output()
                .replaceFirst("(?s).*answered 429 or 503 +(\\S+).*", "$1")
                .replace(",", ""));
        assertThat(refused).isBetween(1, 64 * 3 * 2);
    }

    @Test
    void nothingButATestKeySendsAnything() throws Exception {
        String live = key(JsonObject.of("name", "live"), false, SCOPES);

        assertRefused(bench(""), 2, "Set POSTERN_KEY to a test key");
        assertRefused(bench(live), 2, "Set POSTERN_KEY to a test key");
        assertRefused(bench(SecurePostern.ADMIN_KEY), 1, "does not take this for a test key");
        assertRefused(bench("pst_test_unknown"), 1, "UNAUTHORIZED");

        assertThat(postern.messages(live)).isZero();
        assertThat(postern.messages(SecurePostern.ADMIN_KEY)).isZero();
    }

    @Test
    void aKeyThatCannotCheckTheBooksSendsNothing() throws Exception {
        String key = key(JsonObject.of("name", "narrow"), true, JsonArray.of("messages:write", "messages:read"));
        assertRefused(bench(key), 1, "analytics:read");
        assertThat(postern.messages(key)).isZero();
    }

    @Test
    void aSenderThatTheAccountMayNotUseIsExplained() throws Exception {
        String key = key(JsonObject.of("name", "shop", "sender_domains", JsonArray.of("shop.example")), true, SCOPES);
        assertRefused(bench(key, "--from", "a@other.example"), 1, "SENDER_NOT_ALLOWED");
    }

    @Test
    void aCertificateMustBeTrustedAndNameTheHost() throws Exception {
        String key = key(JsonObject.of("name", "wary"), true, SCOPES);
        String byName = postern.url().replace(Loopback.HOST, "localhost");

        assertRefused(run(key, List.of("--url", postern.url())), 1, "certification path");
        assertRefused(
                run(key, List.of("--url", byName, "--ca", postern.certificate().toString())), 1, "localhost found");
    }

    private static void assertRefused(Outcome run, int status, String reason) {
        assertThat(run.output()).contains(reason).doesNotContain("\tat ");
        assertThat(run.status()).isEqualTo(status);
    }

    private static String key(JsonObject account, boolean test, JsonArray scopes) throws Exception {
        String name = postern.post("/api/v1/accounts", account).getString("name");
        return postern.post(
                        "/api/v1/keys", JsonObject.of("name", "bench", "account", name, "test", test, "scopes", scopes))
                .getString("key");
    }

    private static Outcome bench(String key, String... options) {
        List<String> arguments = new ArrayList<>(List.of(options));
        arguments.addAll(
                List.of("--url", postern.url(), "--ca", postern.certificate().toString()));
        return run(key, arguments);
    }

    private static Outcome run(String key, List<String> options) {
        List<String> arguments = new ArrayList<>(options);
        arguments.addAll(List.of(
                "--rounds",
                "1",
                "--warmup",
                "0",
                "--out",
                folder.resolve("results").toString()));
        return InThisJvm.bench(Map.of("POSTERN_KEY", key), arguments);
    }
}
