package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class EventsApiTest {

    private static final String EVENTS = "/api/v1/events?";
    private static final Site site = new Site();
    private static Api api;

    private String start;

    @BeforeAll
    static void startNode() {
        api = site.start("");
    }

    @AfterAll
    static void stopNode() {
        site.close();
    }

    @BeforeEach
    void noteTheHead() {
        api.get(EVENTS).data();
        start = site.sql("SELECT coalesce(max(head), 0) FROM journal_heads WHERE account_id = 1")
                .get(0);
    }

    @Test
    void aMessagesEventsComeInOrderForEachRecipientWithItsTagsAndMetadata() {
        String id = api.send(
                List.of("kim@example.com", "lee@example.com"),
                "tags",
                List.of("reset"),
                "metadata",
                Map.of("user", "7\"é"));
        JsonNode message = api.awaitStatus(id, "sent");

        List<JsonNode> events = all("message=" + id);

        assertThat(values(events, "type")).containsExactly("accepted", "accepted", "sent", "sent");
        assertThat(values(events, "recipient").subList(0, 2)).containsExactly("kim@example.com", "lee@example.com");
        assertThat(values(events, "id")).doesNotHaveDuplicates();
        assertThat(events.get(0).get("at")).isEqualTo(message.at("/events/0/at"));
        assertThat(events).allSatisfy(event -> {
            assertThat(event.get("message_id").asText()).isEqualTo(id);
            assertThat(event.at("/tags/0").asText()).isEqualTo("reset");
            assertThat(event.at("/metadata/user").asText()).isEqualTo("7\"é");
        });
    }

    @Test
    void aClickSaysWhoMadeIt() {
        String id = api.send(
                "kim@example.com", "html", "<a href=\"https://example.com/a\">a</a>", "track", Map.of("clicks", true));
        api.awaitStatus(id, "sent");

        api.get(api.links(id).get(0));

        eventually().untilAsserted(() -> assertThat(all("type=clicked")).hasSize(1));
        JsonNode click = all("type=clicked").get(0);
        assertThat(click.get("url").asText()).isEqualTo("https://example.com/a");
        assertThat(click.get("machine").booleanValue()).isEqualTo(click.has("machine_reason"));
        assertThat(all("type=sent").get(0).has("machine")).isFalse();
    }

    @Test
    void filtersNarrowTheList() {
        String plus = api.send("kim+news@example.com");
        api.awaitStatus(plus, "sent");
        api.awaitStatus(api.send("kim@example.com"), "sent");
        site.sql(EventRows.insert("old@example.com", 10));

        assertThat(values(all("recipient=Kim+news@example.com"), "message_id")).containsExactly(plus, plus);
        assertThat(all("type=sent")).hasSize(2);
        assertThat(all("type=email.sent,deferred")).hasSize(12);
        assertThat(values(all("campaign=7"), "campaign")).hasSize(10).containsOnly("7");
        assertThat(all("from=2021-01-01")).hasSize(4);
        assertThat(all("from=2999-01-01")).isEmpty();
        assertThat(values(all("from=2020-01-01T00:00:03Z&to=2020-01-01T00:00:05Z"), "at"))
                .containsExactly("2020-01-01T00:00:03Z", "2020-01-01T00:00:04Z");
    }

    @Test
    void pagesOfAnySizeAndEitherOrderHoldTheSameEvents() {
        site.sql(EventRows.insert("pages@example.com", 7));
        site.sql(EventRows.insert("between@example.com", 3));
        site.sql(EventRows.insert("pages@example.com", 5));
        List<JsonNode> whole = all("recipient=pages@example.com");

        List<JsonNode> backwards = new ArrayList<>(follow(EVENTS + "recipient=pages@example.com&order=desc&limit=5"));
        Collections.reverse(backwards);

        assertThat(whole)
                .hasSize(12)
                .isEqualTo(all("recipient=pages@example.com&limit=1"))
                .isEqualTo(backwards);
    }

    @Test
    void anotherAccountsEventsAndAProvidersProofOfSendingAreNotShown() {
        site.sql(EventRows.insert(2, "theirs@example.com", 3, ""));
        site.sql(EventRows.insert("proof@example.com", 1).replace("'deferred', false", "'sent', true"));
        site.sql(EventRows.insert("ours@example.com", 1));

        assertThat(values(all(""), "recipient")).containsExactly("ours@example.com");
    }

    @Test
    void aSlowTransactionNeitherHoldsOthersBackNorIsSkipped() throws SQLException {
        try (Connection slow = SharedStores.INSTANCE.connect(site.database);
                var statement = slow.createStatement()) {
            slow.setAutoCommit(false);
            statement.execute(EventRows.insert("slow@example.com", 1));
            site.sql(EventRows.insert("quick@example.com", 1));

            assertThat(values(readOn(), "recipient")).containsExactly("quick@example.com");
            slow.commit();
            assertThat(values(readOn(), "recipient")).containsExactly("slow@example.com");
            assertThat(readOn()).isEmpty();
        }
    }

    @Test
    void aReaderSeesEachCommittedEventOnceWhileManyWrite() {
        ExecutorService threads = Executors.newCachedThreadPool();
        CompletableFuture<Void> writing = CompletableFuture.allOf(IntStream.range(0, 4)
                .mapToObj(writer -> CompletableFuture.runAsync(() -> writeUnevenly(writer), threads))
                .toArray(CompletableFuture<?>[]::new));
        threads.shutdown();

        List<JsonNode> seen = new ArrayList<>();
        eventually().pollInSameThread().until(() -> {
            boolean finished = writing.isDone();
            List<JsonNode> page = readOn();
            seen.addAll(page);
            return finished && page.isEmpty();
        });

        writing.join();
        assertThat(values(seen, "id")).doesNotHaveDuplicates().hasSize(4 * 32 * 3);
    }

    @Test
    void aRareFilterLooksAtABoundedStretchInEachRequest() {
        site.sql(EventRows.insert("near@example.com", 1));
        api.get(EVENTS).data();
        site.sql("UPDATE journal_heads SET head = head + 2500000 WHERE account_id = 1");
        site.sql(EventRows.insert("far@example.com", 1));

        Api.Reply first = api.get(EVENTS + "recipient=far@example.com&cursor=" + start);

        assertThat(first.data()).isEmpty();
        assertThat(first.json().at("/meta/has_more").asBoolean()).isTrue();
        assertThat(all("recipient=far@example.com")).hasSize(1);
        assertThat(follow(EVENTS + "recipient=near@example.com&order=desc")).hasSize(1);
    }

    @Test
    void oldEventsExpireAndACursorAmongThemIsToldSo() {
        site.sql(EventRows.insert("expiring@example.com", 2));
        api.get(EVENTS).data();
        site.sql("UPDATE journal SET numbered_at = now() - interval '31 days'");
        site.sql(EventRows.insert("fresh@example.com", 1));
        api.get(EVENTS).data();

        // A node looks for old events as it starts. One look declares them expired, and the next deletes them.
        site.stop(site.start("roles: tracking"));
        Api.Reply expired = api.get(EVENTS + "cursor=" + start);
        site.stop(site.start("roles: tracking"));

        assertThat(expired.status()).isEqualTo(409);
        assertThat(expired.json().at("/error/code").asText()).isEqualTo("CURSOR_EXPIRED");
        assertThat(values(follow(EVENTS), "recipient")).containsExactly("fresh@example.com");
        assertThat(site.count("journal")).isEqualTo(1);
    }

    @Test
    void anEventThatComesWhileAllBeforeItExpireIsKept() throws SQLException {
        site.sql(EventRows.insert("expiring@example.com", 1));
        api.get(EVENTS).data();
        site.sql("UPDATE journal SET numbered_at = now() - interval '31 days'");
        site.sql("""
                CREATE FUNCTION pause() RETURNS trigger LANGUAGE plpgsql
                AS 'BEGIN PERFORM pg_advisory_xact_lock(7); RETURN NULL; END';
                CREATE TRIGGER pause BEFORE UPDATE OF tail ON journal_heads EXECUTE FUNCTION pause()
                """);

        CompletableFuture<Void> expiring;
        try (Connection gate = SharedStores.INSTANCE.connect(site.database);
                var statement = gate.createStatement()) {
            statement.execute("SELECT pg_advisory_lock(7)");
            expiring = CompletableFuture.runAsync(() -> site.stop(site.start("roles: tracking")));
            eventually().until(() -> site.waitsForLock(7));
            site.sql(EventRows.insert("just-in@example.com", 1));
            api.get(EVENTS).data();
        }
        expiring.join();

        assertThat(values(follow(EVENTS), "recipient")).endsWith("just-in@example.com");
    }

    @Test
    void badParametersAreNamed() {
        assertThat(api.get(EVENTS + "type=sent,read&message=7&campaign=x&from=now&cursor=-1&limit=1001&order=up&tag=a")
                        .faultyFields())
                .containsExactlyInAnyOrder("type", "message", "campaign", "from", "cursor", "limit", "order", "tag");
        assertThat(api.get(EVENTS + "cursor=999999999999").faultyFields()).containsExactly("cursor");
        assertThat(api.anonymous().get(EVENTS).status()).isEqualTo(401);
    }

    /** Forty transactions of different lengths, of which every fifth is rolled back. */
    private static void writeUnevenly(int writer) {
        Random random = new Random(writer);
        try (Connection connection = SharedStores.INSTANCE.connect(site.database);
                var statement = connection.createStatement()) {
            for (int i = 0; i < 40; i++) {
                statement.execute("BEGIN; %s; SELECT pg_sleep(%d / 1000.0); %s"
                        .formatted(
                                EventRows.insert("busy@example.com", 3),
                                random.nextInt(40),
                                i % 5 == 0 ? "ROLLBACK" : "COMMIT"));
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** One page, after which the test's start is the page's cursor. */
    private List<JsonNode> readOn() {
        Api.Reply reply = api.get(EVENTS + "cursor=" + start);
        start = reply.json().at("/meta/cursor").asText();
        return reply.data().valueStream().toList();
    }

    private List<JsonNode> all(String query) {
        return follow(EVENTS + "cursor=" + start + (query.isEmpty() ? "" : "&" + query));
    }

    private static List<JsonNode> follow(String first) {
        List<JsonNode> events = new ArrayList<>();
        for (String page = first; page != null; ) {
            Api.Reply reply = api.get(page);
            reply.data().forEach(events::add);
            page = reply.json().at("/links/next").textValue();
        }
        return events;
    }

    private static List<String> values(List<JsonNode> events, String member) {
        return events.stream().map(event -> event.get(member).asText()).toList();
    }
}
