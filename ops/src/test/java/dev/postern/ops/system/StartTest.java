package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.postern.core.runtime.StartupException;
import java.net.URI;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StartTest {

    @AutoClose
    private final Site site = new Site();

    @Test
    void rolesSplitOverNodesAndEveryRouteStillWorks() {
        Api tracking = site.start("roles: tracking");
        String links = "public_url: http://127.0.0.1:" + tracking.port();
        Api gateway = site.start("roles: gateway\n%s", links);
        String id = gateway.send("kim@example.com", "html", Links.HTML, "track", Links.TRACK);
        assertThat(gateway.search("status=queued")).containsExactly(id);

        Api dispatcher = site.start("roles: dispatcher\n%s", links);
        gateway.awaitStatus(id, "sent");

        assertThat(tracking.get(gateway.links(id).get(0)).status()).isEqualTo(302);
        gateway.awaitTotals("", Map.of("accepted", 1, "sent", 1, "clicks", 1));
        assertServedBy("gateway", dispatcher.post(Api.MESSAGES, Api.message("kim@example.com")));
        assertServedBy("gateway", tracking.get("/api/v1/templates"));
        assertServedBy(
                "tracking", gateway.get(URI.create(gateway.links(id).get(0)).getPath()));
        assertServedBy("tracking", gateway.post("/hooks/grid", "[]"));
        assertThat(tracking.status(id)).isEqualTo("sent");
    }

    @Test
    void theAdminKeyIsPrintedOnceAndKeepsWorking() {
        site.environment.remove("POSTERN_ADMIN_KEY");
        site.stop(site.start(""));
        int port = site.start("").port();

        Matcher key = Pattern.compile("pst_\\w+").matcher(site.printed.get(0));
        assertThat(key.find()).isTrue();
        assertThat(site.printed.get(1))
                .contains("No mail leaves", "If it is lost, set POSTERN_ADMIN_KEY")
                .doesNotContain("pst_");
        assertThat(new Api(port, key.group()).get(Api.MESSAGES).status()).isEqualTo(200);
        assertThat(site.sql("SELECT installation::text FROM installation").get(0))
                .doesNotContain(key.group());
    }

    @Test
    void aNodeWithAnotherSecretIsRefused() {
        site.start("");
        site.environment.put("POSTERN_SECRET", "some other secret entirely");

        assertRefused("secret is not the one");
    }

    @ParameterizedTest
    @CsvSource({"POSTERN_POSTGRES, refuses this user and password", "POSTERN_REDIS, refuses this user and password"})
    void aWrongPasswordIsNamedAndNotShown(String store, String reason) {
        site.environment.compute(store, (name, url) -> url.replaceFirst(":[^:@]+@", ":hunter2@"));

        assertRefused(reason);
    }

    @Test
    void aDatabaseThatANewerBuildHasChangedIsRefused() {
        site.stop(site.start(""));
        site.sql("""
                INSERT INTO flyway_schema_history
                VALUES (999, '999', 'later', 'SQL', 'V999__later.sql', 0, 'postern', now(), 0, true)""");

        assertRefused("has schema 999, from a newer Postern");
    }

    @Test
    void commitsAreFlushedAndReadCommittedEvenWhereTheServersDefaultsSayOtherwise() {
        site.sql("ALTER DATABASE " + site.database + " SET synchronous_commit = off");
        site.sql("ALTER DATABASE " + site.database + " SET default_transaction_isolation = serializable");
        Api api = site.start("roles: gateway");
        site.sql("ALTER TABLE messages ADD COLUMN flush text DEFAULT current_setting('synchronous_commit')");
        site.sql("ALTER TABLE messages ADD COLUMN level text DEFAULT current_setting('transaction_isolation')");

        api.send("kim@example.com");

        assertThat(site.sql("SELECT flush FROM messages")).containsExactly("on");
        assertThat(site.sql("SELECT level FROM messages")).containsExactly("read committed");
    }

    private static void assertServedBy(String role, Api.Reply reply) {
        assertThat(reply.status()).isEqualTo(404);
        assertThat(reply.body()).contains("nodes with the " + role + " role");
    }

    private void assertRefused(String reason) {
        assertThatThrownBy(() -> site.start(""))
                .isInstanceOf(StartupException.class)
                .hasMessageContaining(reason)
                .hasMessageNotContaining("hunter2");
    }
}
