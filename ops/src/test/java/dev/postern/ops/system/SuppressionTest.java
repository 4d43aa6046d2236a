package dev.postern.ops.system;

import static dev.postern.ops.system.SendGrid.event;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The list, its files, and what it does to mail. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SuppressionTest {
    private static final String KIM = "kim@example.com";

    @AutoClose
    private final Site site = new Site();

    @AutoClose
    private final SendGrid grid = new SendGrid();

    private final Api api = site.start("providers: [%s]", grid.provider(""));
    private final Suppressions list = new Suppressions(api);

    @BeforeEach
    void emptyTheList() {
        site.sql("DELETE FROM suppressions");
    }

    @Test
    void everySpellingOfAnAddressIsTheSameEntry() {
        assertThat(list.add("Kim <Kim@München.EXAMPLE>", "manual").status()).isEqualTo(201);

        assertThat(list.add("kim@xn--mnchen-3ya.example", "manual").status()).isEqualTo(200);
        assertThat(list.load("KIM@münchen.example").get("duplicates").asInt()).isOne();
        assertThat(list.get("KIM@m%C3%BCnchen.example").data().get("email").asText())
                .isEqualTo("kim@xn--mnchen-3ya.example");
        assertThat(list.list("search=M%C3%BCnchen.example")).hasSize(1);
        api.awaitStatus(api.send("kim@münchen.example"), "suppressed");
    }

    @Test
    void aPlusAddressIsFoundInAPathOrQueryAndLeavesThePlainOneAlone() {
        list.add("kim+news@example.com", "manual");

        assertThat(list.get("kim+news@example.com").status()).isEqualTo(200);
        assertThat(list.get("kim%2Bnews%40example.com").status()).isEqualTo(200);
        assertThat(list.list("search=kim+news@example.com")).containsExactly("kim+news@example.com");
        assertThat(list.get(KIM).status()).isEqualTo(404);
        api.awaitStatus(api.send(KIM), "sent");
        assertThat(list.remove("kim+news@example.com").status()).isEqualTo(200);
        api.awaitStatus(api.send("kim+news@example.com"), "sent");
    }

    @Test
    void anUnsubscribeStopsMarketingAndBulkMailButNotReceipts() {
        list.add(KIM, "unsubscribe");

        api.awaitStatus(api.send(KIM, "lane", "marketing"), "suppressed");
        api.awaitStatus(api.send(KIM, "lane", "bulk"), "suppressed");
        api.awaitStatus(api.send(KIM), "sent");
    }

    @Test
    void mailThatIsAlreadyQueuedStops() {
        api.post("/api/v1/queues/lanes/transactional/pause", "").data();
        String id = api.send(KIM);

        list.add("Kim@Example.COM", "manual");
        api.post("/api/v1/queues/lanes/transactional/resume", "").data();

        api.awaitStatus(id, "suppressed");
        assertThat(grid.ids).doesNotContain(id);
    }

    @Test
    void anEntryShowsItsStrongestReasonAndEachCanEndAlone() {
        grid.post(api, event("bounce", null, KIM));
        JsonNode entry = list.add(KIM, "unsubscribe").data();

        assertThat(entry.findValuesAsText("reason")).containsExactly("hard_bounce", "unsubscribe");
        assertThat(entry.findValuesAsText("source")).containsExactly("grid", "api");
        assertThat(entry.get("message_id").isNull()).isTrue();
        list.remove(KIM + "?reason=hard_bounce");
        assertThat(list.get(KIM).data().findValuesAsText("reason")).containsExactly("unsubscribe");
        assertThat(list.remove(KIM + "?reason=complaint").status()).isEqualTo(404);
    }

    @Test
    void pagesAndFiltersShowEachAddressOnce() {
        list.load("""
                email,reason
                a+1@one.example,complaint
                a+1@one.example,unsubscribe
                b%@two.example,unsubscribe
                c@one.example,manual
                """);

        assertThat(list.list("limit=1")).containsExactly("a+1@one.example", "b%@two.example", "c@one.example");
        assertThat(list.list("limit=1&reason=unsubscribe")).containsExactly("a+1@one.example", "b%@two.example");
        assertThat(list.list("limit=1&search=@ONE.")).containsExactly("a+1@one.example", "c@one.example");
        assertThat(list.list("search=%25")).containsExactly("b%@two.example");
    }

    @Test
    void anotherAccountsEntriesAreOutOfReach() {
        list.add(KIM, "manual");
        site.sql("UPDATE suppressions SET account_id = account_id + 1");

        assertThat(list.list("")).isEmpty();
        assertThat(list.export("")).doesNotContain(KIM);
        assertThat(list.remove(KIM).status()).isEqualTo(404);
        api.awaitStatus(api.send(KIM), "sent");
    }

    @Test
    void faultyRequestsAreRefusedByField() {
        assertThat(api.post(Suppressions.PATH, Map.of("email", "kim", "reason", "rude", "note", "x"))
                        .faultyFields())
                .containsExactly("note", "email", "reason");
        assertThat(api.get(Suppressions.PATH + "?reason=rude&limit=0").faultyFields())
                .containsExactly("reason", "limit");
        assertThat(list.upload("", new byte[0]).join().faultyFields()).containsExactly("body");
        assertThat(list.get("%00").status()).isEqualTo(404);
    }

    @Test
    void everyRouteNeedsAKey() {
        Suppressions stranger = new Suppressions(api.anonymous());

        assertThat(List.of(
                        stranger.add(KIM, "manual"),
                        stranger.get(KIM),
                        stranger.get("export"),
                        stranger.remove(KIM),
                        stranger.api().get(Suppressions.PATH),
                        stranger.upload("", KIM.getBytes(UTF_8)).join()))
                .allMatch(reply -> reply.status() == 401);
    }

    @Test
    void aFileAsPeopleSaveItGivesTheSameAsTheCleanOne() {
        String clean = "email,reason,created_at\nzoë@example.com,complaint,2024-05-01\n";
        String saved =
                "Our list\r\n\r\n" + clean.replace("email", "E-Mail Address").replace("\n", "\r\n\r\n");

        for (byte[] file : List.of(
                clean.getBytes(UTF_8),
                ("\uFEFF" + saved).getBytes(UTF_8),
                ("\uFEFF" + saved.replace(',', '\t')).getBytes(UTF_16LE),
                saved.replace(',', ';').getBytes(Charset.forName("windows-1252")))) {
            emptyTheList();
            assertThat(list.upload("", file).join().data().get("rows").asInt()).isOne();
            assertThat(list.export("").lines().skip(1))
                    .containsExactly("zoë@example.com,complaint,import,2024-05-01T00:00:00Z,,");
        }
    }

    @Test
    void anImportAccountsForEveryRow() {
        JsonNode report = list.load("""
                email,reason,date
                kim@example.com
                KIM@example.com
                nonsense
                old@example.com,soft_bounce,2020-01-01
                lee@example.com,spam,last week
                """);

        assertThat(report).isEqualTo(Api.parse("""
                {"rows": 5, "added": 2, "duplicates": 1, "expired": 1, "invalid": 1,
                 "reasons": {"manual": 2, "complaint": 1},
                 "issues": [{"line": 4, "value": "nonsense", "issue": "is not an email address"}],
                 "undated": 1,
                 "warnings": [{"line": 6, "value": "last week",
                               "issue": "is not a date; write it as 2030-01-31T09:00:00Z"}]}
                """));
    }

    @Test
    void anImportNeverWeakensAReasonOrMovesItsDate() {
        grid.post(api, event("spamreport", null, KIM));
        JsonNode before = list.get(KIM).data();

        list.upload("reason=unsubscribe", KIM.getBytes(UTF_8)).join().data();
        list.load("email,reason,date\nkim@example.com,complaint,2020-01-01\n");

        JsonNode after = list.get(KIM).data();
        assertThat(after.findValuesAsText("reason")).containsExactly("complaint", "unsubscribe");
        assertThat(after.get("created_at")).isEqualTo(before.get("created_at"));
        assertThat(after.get("source").asText()).isEqualTo("grid");
    }

    @Test
    void anExportStaysTextInASpreadsheetAndImportsAgainUnchanged() {
        Stream.of("=a", "+b", "-c", "'=d", "\"e,f\"").forEach(local -> list.add(local + "@example.com", "manual"));
        list.add(KIM, "soft_bounce");
        grid.post(api, event("bounce", api.send("lee@example.com"), "lee@example.com"));
        site.sql("UPDATE suppressions SET source = '@grid' WHERE source = 'grid'");
        String everything = "SELECT s::text FROM suppressions s ORDER BY 1";
        List<String> before = site.sql(everything);

        String exported = list.export("");
        emptyTheList();
        list.load(exported);

        assertThat(exported).contains("'=a@example.com", "'@grid").doesNotContainPattern("(?m)(^|,)\"?[-=+@]");
        assertThat(site.sql(everything)).hasSize(7).isEqualTo(before);
    }

    @Test
    void importsAndEventsOfTheSameAddressesInOppositeOrdersAllSucceed() {
        List<String> addresses = new ArrayList<>(
                IntStream.range(0, 12_000).mapToObj(i -> i + "@example.com").toList());
        List<CompletableFuture<Api.Reply>> imports = new ArrayList<>();
        Random random = new Random(4);
        for (int i = 0; i < 3; i++) {
            Collections.shuffle(addresses, random);
            imports.add(list.upload(
                    "reason=hard_bounce", String.join("\n", addresses).getBytes(UTF_8)));
        }
        Collections.reverse(addresses);
        Object[] bounces = addresses.stream()
                .skip(11_000)
                .map(address -> event("bounce", null, address))
                .toArray();

        assertThat(grid.post(api, bounces).status()).isEqualTo(200);
        assertThat(imports).allMatch(reply -> reply.join().data().get("rows").asInt() == 12_000);
        assertThat(list.export("").lines().skip(1).map(line -> line.substring(0, line.indexOf(','))))
                .isEqualTo(addresses.stream().sorted().toList());
    }
}
