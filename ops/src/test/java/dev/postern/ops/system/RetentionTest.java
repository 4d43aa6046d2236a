package dev.postern.ops.system;

import static dev.postern.ops.system.Api.MESSAGES;
import static dev.postern.ops.system.Api.eventually;
import static dev.postern.ops.system.Api.message;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpRequest.BodyPublishers;
import java.sql.Connection;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class RetentionTest {

    private static final String CONFIG =
            "{ providers: [ %s ], retention: { bodies: 2d, messages: 5d, events: 8d, counters: 20d, audit: 10d } }";

    private static final Site SITE = new Site();
    private static final Relay RELAY = new Relay();
    private static Api api;
    private static Ageing time;

    @BeforeAll
    static void start() {
        RELAY.onEnd = mail -> mail.recipients().get(0).startsWith("refused") ? "554 5.6.0 No" : "250 Queued";
        api = SITE.start(CONFIG, RELAY.provider("relay", ""));
        time = new Ageing(SITE, api);
        eventually().until(time::hasPassed);
    }

    @AfterAll
    static void stop() {
        SITE.close();
        RELAY.close();
    }

    @Test
    void bodiesMessagesAndEventsGoEachAfterItsPeriodWithTheirPartitions() {
        String whole = time.age(sent("a@example.org"), 2);
        String bodiless = time.age(sent("b@example.org"), 3);
        String unlisted = time.age(sent("c@example.org"), 6);
        String gone = time.age(sent("d@example.org"), 9);

        time.pass();

        assertThat(api.show(whole).get("content").asText()).isEqualTo("stored");
        assertThat(api.show(whole).get("text").asText()).isEqualTo("Hi");
        JsonNode shown = api.show(bodiless);
        assertThat(shown.get("content").asText()).isEqualTo("expired");
        assertThat(shown.get("subject").asText()).isEqualTo("Hello");
        assertThat(shown.get("status").asText()).isEqualTo("sent");
        assertThat(shown.hasNonNull("text")).isFalse();
        assertThat(api.timeline(bodiless)).containsExactly("accepted", "sent");
        assertGone(api.get(MESSAGES + "/" + bodiless + "/raw"));
        assertGone(api.get(MESSAGES + "/" + bodiless + "/attachments/0"));
        assertThat(api.get(MESSAGES + "/" + unlisted).status()).isEqualTo(404);
        assertThat(rowsOf("events", unlisted)).isOne();
        assertThat(rowsOf("events", gone)).isZero();
        Map.of("bodies", 2, "captures", 2, "messages", 5, "events", 8, "first_events", 8)
                .forEach((table, days) ->
                        assertThat(time.partitionsOlderThan(table, days)).isEmpty());
    }

    @Test
    void scheduledMailOutlivesItsDayIsSentWholeAndThenGetsItsPeriods() {
        String id = time.age(api.send("later@example.org", "send_at", inDays(2), "text", "Still here"), 12);

        time.pass();

        assertThat(time.partitionsOlderThan("messages", 5)).isEmpty();
        assertThat(api.status(id)).isEqualTo("scheduled");
        String now = Api.json(Map.of("send_at", inDays(0)));
        api.call("PATCH", MESSAGES + "/" + id, BodyPublishers.ofString(now))
                .join()
                .data();
        api.awaitStatus(id, "sent");
        assertThat(mail(id)).contains("Still here");

        time.pass();
        assertThat(api.show(id).get("text").asText()).isEqualTo("Still here");

        SITE.sql("UPDATE holds SET waited_on = waited_on - 9 WHERE message_id = '" + id + "'");
        SITE.sql("UPDATE events SET recorded_at = now() - interval '9 days' WHERE message_id = '" + id + "'");
        time.pass();
        assertThat(api.get(MESSAGES + "/" + id).status()).isEqualTo(404);
        assertThat(List.of("bodies", "events", "holds")).allMatch(table -> rowsOf(table, id) == 0);
    }

    @Test
    void aDayWithTooMuchWaitingMailToMoveLosesOnlyItsOtherRows() {
        String finished = time.age(sent("e@example.org"), 14);
        String waiting = time.age(api.send("f@example.org", "send_at", inDays(2)), 14);
        SITE.sql("""
                INSERT INTO holds SELECT (left('%s', 24) || lpad(n::text, 12, '0'))::uuid, 0, utc_today()
                FROM generate_series(1, 4001) n
                """.formatted(waiting));

        time.pass();

        assertThat(time.partitionsOlderThan("bodies", 13)).hasSize(1);
        assertThat(List.of("bodies", "events")).allMatch(table -> rowsOf(table, finished) == 0);
        assertThat(api.get(MESSAGES + "/" + finished).status()).isEqualTo(404);

        SITE.sql("DELETE FROM holds WHERE message_id::text LIKE '%-00000000____'");
        time.pass();
        assertThat(time.partitionsOlderThan("bodies", 13)).isEmpty();
        assertThat(api.show(waiting).get("text").asText()).isEqualTo("Hi");
    }

    @Test
    void aPausedCampaignLosesNothingAndAFinishedOneKeepsOnlyItsTotals() {
        Campaign campaign = Campaign.create(api, "text", "Number {{n}}").with(2, "paused.example");
        SITE.sql("INSERT INTO pauses (kind, name, reason) VALUES ('provider', 'relay', 'test')");
        eventually().until(() -> api.get("/api/v1/providers").body().contains("\"test\""));
        campaign.send();
        eventually().until(() -> SITE.count("queue WHERE campaign_id = " + campaign.id()) == 2);
        campaign.act("pause");
        String id = time.age(campaign.messageTo("user1@paused.example"), 11);
        String ofIt = " WHERE id = " + campaign.id();
        SITE.sql("UPDATE campaigns SET started_at = started_at - interval '11 days'" + ofIt);

        time.pass();
        SITE.sql("DELETE FROM pauses");
        campaign.act("resume");
        assertThat(campaign.awaitEnd().get("sent").asInt()).isEqualTo(2);
        assertThat(mail(id)).contains("Number 1");

        SITE.sql("UPDATE holds SET waited_on = waited_on - 6 WHERE message_id = '" + id + "'");
        time.pass();
        assertThat(campaign.outcomes().get("user1@paused.example")).containsEntry("status", "expired");

        time.age(campaign.messageTo("user0@paused.example"), 6);
        SITE.sql("UPDATE campaigns SET finished_at = finished_at - interval '6 days'" + ofIt);
        time.pass();
        assertThat(campaign.outcomes()).isEmpty();
        assertGone(campaign.post("preview", ""));
        assertThat(api.get(campaign.path()).body()).contains("News").doesNotContain("Number");
        assertThat(campaign.count("sent")).isEqualTo(2);

        SITE.sql("UPDATE campaigns SET finished_at = finished_at - interval '15 days'" + ofIt);
        time.pass();
        assertThat(api.get(campaign.path()).status()).isEqualTo(404);
    }

    @Test
    void aRetryKeepsTheBodyThatItFindsAndIsRefusedWithoutOne() {
        String tooLate = time.age(failed("refused1@example.org"), 3);
        String inTime = time.age(failed("refused2@example.org"), 3);
        api.post(MESSAGES + "/" + inTime + "/retry", "").data();
        api.awaitStatus(inTime, "failed");

        time.pass();

        assertThat(api.show(inTime).get("text").asText()).isEqualTo("Hi");
        assertGone(api.post(MESSAGES + "/" + tooLate + "/retry", ""));
        assertThat(api.status(tooLate)).isEqualTo("failed");
    }

    @Test
    void linksUnsubscribesAndKeysWorkWithoutTheirMessage() {
        Map<String, Object> send = message(
                "reader@example.org", "lane", "marketing", "html", "<a href=\"https://example.com/offer\">Offer</a>");
        String id = api.post(MESSAGES, send, "Idempotency-Key", "once").id();
        api.awaitStatus(id, "sent");
        String click = api.links(id).get(0);
        Matcher unsubscribe = Pattern.compile("List-Unsubscribe:\\s*<([^>]+)>").matcher(mail(id));
        assertThat(unsubscribe.find()).isTrue();
        time.age(id, 9);

        time.pass();

        assertThat(api.search("recipient=reader@example.org")).isEmpty();
        assertThat(api.anonymous().get(click).header("Location")).isEqualTo("https://example.com/offer");
        assertThat(api.anonymous().post(unsubscribe.group(1), "").status()).isEqualTo(200);
        assertThat(api.get("/api/v1/suppressions/reader@example.org").body()).contains("unsubscribe");
        assertThat(api.post(MESSAGES, send, "Idempotency-Key", "once").id()).isEqualTo(id);
    }

    @Test
    void mailGoesOnWhileABackupKeepsAPartitionFromBeingDropped() throws Exception {
        String old = time.age(sent("g@example.org"), 4);
        try (Connection backup = SharedStores.INSTANCE.connect(SITE.database);
                var statement = backup.createStatement()) {
            backup.setAutoCommit(false);
            statement.execute("LOCK TABLE bodies IN ACCESS SHARE MODE");
            time.offerPass();
            // Captures go just before bodies.
            eventually().until(() -> time.partitionsOlderThan("captures", 2).isEmpty());

            List<String> ids = List.of(sent("h@example.org"), sent("i@example.org"), sent("j@example.org"));

            assertThat(RELAY.ids()).containsAll(ids);
            assertThat(rowsOf("bodies", old)).isOne();
        }
        eventually().until(() -> SITE.count("retention_pass WHERE leased_until < now() + interval '29 s'") == 1);
        time.pass();
        assertThat(rowsOf("bodies", old)).isZero();
    }

    @Test
    void aNodeLeavesAPassToTheOneThatHasTheLeaseOrHasMadeIt() {
        String old = time.age(sent("k@example.org"), 4);
        for (String state : List.of("leased_until = '-infinity'", "done = NULL, leased_until = 'infinity'")) {
            SITE.sql("UPDATE retention_pass SET " + state);
            List<String> before = SITE.sql("SELECT p::text FROM retention_pass p");

            SITE.stop(SITE.start(CONFIG, RELAY.provider("relay", "")));

            assertThat(SITE.sql("SELECT p::text FROM retention_pass p")).isEqualTo(before);
            assertThat(rowsOf("bodies", old)).isOne();
        }
        time.pass();
        assertThat(rowsOf("bodies", old)).isZero();
    }

    @Test
    void theOtherTablesLoseWhatIsPastTheirBoundAndKeepTheRest() {
        Map<String, String> rows = Map.of(
                "events_unmatched (message_id, id, at, recorded_at, campaign_id, account_id, lane, type, reported)",
                "'00000000-0000-0000-0000-000000000000', gen_random_uuid(), at, at, 0, 99, 'bulk', 'bounced', true",
                "summaries (quarter, version, account_id, segment)",
                "at, 0, 99, ''",
                "rollups (quarter, campaign_id, account_id, lane, tag, domain, provider)",
                "at, 0, 99, 'bulk', '', '', ''",
                "link_quarters",
                "at, 1, 0, 99, '', ''",
                "link_days",
                "0, 1, 0, at, 99, '', ''");
        rows.forEach((table, values) -> SITE.sql("""
                INSERT INTO %s SELECT %s FROM unnest(ARRAY[now() - interval '22 days', now() - interval '7 days']) at
                """.formatted(table, values)));

        time.pass();

        assertThat(rows.keySet()).allMatch(table -> SITE.count(table.split(" ", 2)[0] + " WHERE account_id = 99") == 1);
    }

    private static String sent(String to) {
        String id = api.send(to);
        api.awaitStatus(id, "sent");
        return id;
    }

    private static String failed(String to) {
        String id = api.send(to);
        api.awaitStatus(id, "failed");
        return id;
    }

    private static String mail(String id) {
        return RELAY.mails.stream()
                .filter(mail -> mail.id().equals(id))
                .findFirst()
                .orElseThrow()
                .content();
    }

    private static String inDays(int days) {
        return Instant.now().plus(Duration.ofDays(days)).toString();
    }

    private static int rowsOf(String table, String id) {
        return SITE.count(table + " WHERE message_id = '" + id + "'");
    }

    private static void assertGone(Api.Reply reply) {
        assertThat(reply.status()).as(reply.body()).isEqualTo(410);
        assertThat(reply.json().at("/error/code").asText()).isEqualTo("CONTENT_GONE");
    }
}
