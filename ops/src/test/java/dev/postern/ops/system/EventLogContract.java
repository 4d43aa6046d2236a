package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What comes of webhooks, hits and unsubscribes, whichever event log they take. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class EventLogContract {

    /** Nearly all that is sent here bounces, which would pause the marketing lane. */
    private static final String NO_GUARD = "delivery: { guard: { min_sent: 1000000 } }\n";

    @AutoClose
    HookSite hooks;

    Api api;

    /** The lines of a configuration that choose the log. */
    abstract String settings();

    /** Returns as soon as the log claims that all which it has acknowledged is recorded. */
    abstract void settle();

    @BeforeAll
    void start(@TempDir Path folder) throws Exception {
        hooks = new HookSite(folder, "", settings() + NO_GUARD + Reader.QUICK);
        api = hooks.api;
    }

    @ParameterizedTest
    @EnumSource
    void anAcknowledgedEventHasAllItsEffectsOnceHoweverOftenItComes(Caller caller) throws Exception {
        String kim = someone();
        String id = hooks.sent(kim, "tags", List.of(caller.id()));
        Caller.Post post = caller.post(caller.bounce(id, kim), hooks.keys);

        for (Caller.Post repeat : List.of(post, post, caller.post(caller.bounce(id, kim), hooks.keys))) {
            assertThat(repeat.to(api).data().toString()).isEqualTo("{\"events\":1,\"ignored\":0}");
        }
        settle();

        assertThat(api.timeline(id)).containsExactly("accepted", "sent", "bounced");
        assertThat(hooks.suppressions(kim)).containsExactly("1 hard_bounce");
        api.awaitTotals("tag=" + caller.id() + "&provider=" + caller.id(), Map.of("bounced", 1));
    }

    @Test
    void theOrderOfEventsDoesNotDecideTheStatus() throws Exception {
        for (List<String> order : List.of(List.of("delivered", "bounce"), List.of("bounce", "delivered"))) {
            String kim = someone();
            String id = hooks.sent(kim);
            for (String type : order) {
                postToGrid(SendGrid.event(type, id, kim));
                settle();
            }

            assertThat(api.status(id)).isEqualTo("bounced");
        }
    }

    @Test
    void anEventThatNamesNoMessageIsKept() throws Exception {
        String kim = someone();

        postToGrid(SendGrid.event("bounce", null, kim));
        settle();

        assertThat(hooks.suppressions(kim)).containsExactly("1 hard_bounce");
    }

    @Test
    void aProvidersWordsAndTimeArriveAsTheyWereButForWhatPostgresCannotStore() throws Exception {
        String id = hooks.sent("zoë@example.com");
        Map<String, Object> event = SendGrid.event("bounce", id, "zoë@example.com");
        event.put("reason", "550 \"Zoë\" \\ 📭 $1\0");

        // An event is never dated before its message, so the one from an hour ago names none.
        Map<String, Object> old = SendGrid.event("bounce", null, "old@example.com");
        old.put("timestamp", Instant.now().getEpochSecond() - 3600);

        postToGrid(event, old);
        settle();

        JsonNode bounce = api.show(id).get("events").get(2);
        assertThat(bounce.get("detail").asText())
                .startsWith("550 \"Zoë\" \\ 📭 $1")
                .doesNotContain("\0");
        assertThat(hooks.site.sql("SELECT date_part('epoch', at)::bigint FROM events WHERE type = 'bounced'"
                        + " AND recipient = 'old@example.com'"))
                .containsExactly(old.get("timestamp").toString());
    }

    @Test
    void aRequestOfMoreEventsThanOneCommitTakesIsKeptWhole() throws Exception {
        postToGrid(IntStream.range(0, 6000)
                .mapToObj(i -> SendGrid.event("bounce", null, "u" + i + "@many.example"))
                .toArray());
        settle();

        assertThat(hooks.site.count("suppressions WHERE address LIKE '%@many.example'"))
                .isEqualTo(6000);
    }

    @Test
    void hitsKeepTheirLinkAndTheirVisitor() {
        String id = hooks.sent(someone(), "html", Links.HTML, "track", Links.TRACK, "tags", List.of("hits"));
        List<String> links = api.links(id);

        Reader.person(api).get(links.get(0));
        Reader.person(api).get(links.get(0));
        new Reader(api, "curl/8.5.0").get(links.get(1));

        api.awaitTotals("tag=hits", Map.of("human_clicks", 2, "unique_clicks", 1, "machine_opens", 1));
        assertThat(hooks.site.sql("SELECT concat_ws(' ', url, client, device) FROM events"
                        + " WHERE type = 'clicked' AND message_id = '" + id + "'"))
                .containsOnly(Links.TARGET + " Firefox desktop");
    }

    @Test
    void ofUnsubscribesAndUndosTheLastOneHolds() {
        String kim = someone();
        String id = hooks.sent(kim, "lane", "marketing");
        String url = Links.unsubscribe(api, id);

        choose(url, url);
        assertThat(hooks.suppressions(kim)).containsExactly("1 unsubscribe");
        assertThat(api.timeline(id)).containsOnlyOnce("unsubscribed");

        choose(url + "?undo", url, url + "?undo");
        assertThat(hooks.suppressions(kim)).isEmpty();
        choose(url + "?undo");
        assertThat(api.timeline(id))
                .filteredOn(type -> type.endsWith("subscribed"))
                .containsExactlyInAnyOrder("unsubscribed", "resubscribed", "unsubscribed", "resubscribed");

        choose(url, url + "?undo", url);
        assertThat(hooks.suppressions(kim)).containsExactly("1 unsubscribe");
    }

    @Test
    void ofTheEventsUnderOneMailgunSignatureTheFirstIsBelieved() throws Exception {
        Caller.Post post = Caller.MAILGUN.post(Caller.MAILGUN.bounce("", "first@copies.example"), hooks.keys);

        post.to(api).data();
        IntStream.range(0, 10).forEach(i -> post.replace("first", "copy" + i).to(api));
        settle();

        assertThat(hooks.site.sql("SELECT address FROM suppressions WHERE address LIKE '%@copies.example'"))
                .containsExactly("first@copies.example");
    }

    @Test
    void aMailedReportCountsOnlyForARecipientOfItsMessage() throws Exception {
        String kim = someone();
        String stranger = someone();
        String id = hooks.sent(kim);

        Caller.SMTP.post(Caller.SMTP.bounce(id, stranger), hooks.keys).to(api).data();
        settle();

        assertThat(api.timeline(id)).containsExactly("accepted", "sent");
        assertThat(hooks.suppressions(stranger)).isEmpty();
    }

    @Test
    void whatIsAcknowledgedAroundAnOutageOfPostgresIsRecordedAfterIt() throws Exception {
        String kim = someone();
        String id = hooks.sent(kim);
        Caller.Post post = Caller.SENDGRID.post(Caller.SENDGRID.bounce(id, kim), hooks.keys);

        hooks.postgres.close();
        boolean acknowledged;
        try {
            acknowledged = post.to(api).status() == 200;
        } finally {
            mendPostgres();
        }
        if (!acknowledged) {
            eventually().until(() -> post.to(api).status() == 200);
        }
        settle();

        assertThat(hooks.suppressions(kim)).containsExactly("1 hard_bounce");
    }

    void mendPostgres() {
        hooks.postgres.open();
        eventually().until(() -> api.get("/health/ready").status() == 200);
    }

    void postToGrid(Object... events) throws Exception {
        Caller.SENDGRID.post(Api.json(events), hooks.keys).to(api).data();
    }

    void choose(String... urls) {
        for (String url : urls) {
            assertThat(api.anonymous().post(url, "").status()).isEqualTo(200);
        }
        settle();
    }

    static String someone() {
        return UUID.randomUUID() + "@example.com";
    }
}
