package dev.postern.ops.system;

import static dev.postern.ops.system.Api.MESSAGES;
import static dev.postern.ops.system.Api.eventually;
import static dev.postern.ops.system.Api.message;
import static java.time.temporal.ChronoUnit.DAYS;
import static java.time.temporal.ChronoUnit.SECONDS;
import static java.util.Collections.singletonMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Scheduling, rescheduling, cancelling and replaying. */
class TimeTest {

    private static final String KIM = "kim@example.com";
    private static final String LEE = "lee@example.com";

    private final String tomorrow = inDays(1);

    @AutoClose
    private final Site site = new Site();

    @AutoClose
    private final Relay relay = new Relay();

    @Test
    void aScheduledMessageWaitsForItsTimeAndAReplayOfItsKeyAnswersTheSameAfterwards() {
        Api api = start();
        Instant time = Instant.now().plusSeconds(3);
        var send = message(KIM, "send_at", time.toString(), "idempotency_key", "once");

        Api.Reply first = api.post(MESSAGES, send);

        assertThat(statusIn(first)).isEqualTo("scheduled");
        JsonNode sent = api.awaitStatus(first.id(), "sent");
        assertThat(Instant.parse(sent.at("/events/1/at").asText())).isAfter(time.minusMillis(1));
        assertThat(sent.get("waiting").isNull()).isTrue();
        assertThat(api.post(MESSAGES, send).body()).isEqualTo(first.body());
    }

    @Test
    void theFourFieldsAreStoredAndShown() {
        Api api = start();
        String local = Instant.parse(tomorrow).atOffset(ZoneOffset.ofHours(2)).toString();
        String expiry = inDays(2);

        String id = api.send(KIM, "send_at", local, "expires_at", expiry, "provider", "relay", "fallback", false);

        JsonNode shown = api.show(id);
        assertThat(Stream.of("status", "send_at", "expires_at", "provider", "fallback")
                        .map(name -> shown.get(name).asText()))
                .containsExactly("scheduled", tomorrow, expiry, "relay", "false");
        assertThat(api.search("status=scheduled")).containsExactly(id);
        assertThat(api.search("status=queued")).isEmpty();
        assertThat(site.count(
                        "queue WHERE preferred = 'relay' AND NOT fallback AND due_at = start_at AND due_at = '%s' AND expires_at = '%s'"
                                .formatted(tomorrow, expiry)))
                .isOne();
    }

    @Test
    void pastTimesAreAcceptedAndAPastSendAtMeansNow() {
        Api api = start();

        Api.Reply reply = api.post(MESSAGES, message(KIM, "send_at", inDays(-30)));

        assertThat(statusIn(reply)).isEqualTo("queued");
        api.awaitStatus(reply.id(), "sent");
        assertThat(List.of("2020-01-31 09:00:00Z", "2020-01-31T14:30:00+0530", "2020-01-31 04:00:00-05:00"))
                .map(time ->
                        api.show(api.send(KIM, "send_at", time)).get("send_at").asText())
                .containsOnly("2020-01-31T09:00:00Z");
        assertThat(api.post(MESSAGES, message(KIM, "expires_at", inDays(-1))).status())
                .isEqualTo(202);
    }

    @Test
    void faultyTimesAndProvidersAreRefusedWithTheirCause() {
        Api api = start();

        assertRefused(api, message(KIM, "send_at", "2030-01-31T09:00:00"), "send_at", "no offset");
        assertRefused(api, message(KIM, "send_at", "tomorrow"), "send_at", "RFC 3339");
        assertRefused(api, message(KIM, "send_at", "2030-01-31 09:00:00"), "send_at", "no offset");
        assertRefused(api, message(KIM, "send_at", "0000-01-01T00:00:00Z"), "send_at", "1970");
        assertRefused(api, message(KIM, "send_at", inDays(367)), "send_at", "a year ahead");
        assertRefused(api, message(KIM, "expires_at", inDays(367)), "expires_at", "a year ahead");
        assertRefused(api, message(KIM, "send_at", tomorrow, "expires_at", tomorrow), "expires_at", "after send_at");
        assertRefused(api, message(KIM, "provider", "other"), "provider", "providers: relay");
        assertRefused(api, message(KIM, "fallback", false), "fallback", "with provider");
        assertThat(site.count("messages")).isZero();
    }

    @Test
    void reschedulingMovesAMessageEitherWayAndNullClearsItsExpiry() {
        Api api = start();
        String id = api.send(KIM, "send_at", tomorrow, "expires_at", inDays(3));
        String later = inDays(2);

        assertThat(statusIn(patch(api, id, Map.of("send_at", later)))).isEqualTo("scheduled");
        assertThat(patch(api, id, Map.of("send_at", inDays(4))).faultyFields()).containsExactly("send_at");
        assertThat(patch(api, id, Map.of("expires_at", tomorrow)).faultyFields())
                .containsExactly("expires_at");
        assertThat(patch(api, id, Map.of("subject", "New")).faultyFields()).containsExactly("subject", "send_at");
        assertThat(statusIn(patch(api, id, singletonMap("expires_at", null)))).isEqualTo("scheduled");

        assertThat(api.show(id).get("send_at").asText()).isEqualTo(later);
        assertThat(api.show(id).get("expires_at").isNull()).isTrue();
        assertThat(site.count("queue WHERE version = 2 AND expires_at IS NULL AND due_at = '" + later + "'"))
                .isOne();

        assertThat(statusIn(patch(api, id, Map.of("send_at", inDays(-1))))).isEqualTo("queued");
        api.awaitStatus(id, "sent");
        assertConflict(patch(api, id, Map.of("send_at", later)), "TOO_LATE", "no longer waits");
    }

    @Test
    void cancellingEndsEveryWaitingRecipientOnceHoweverOftenItIsAsked() {
        Api api = start();
        String id = api.send(List.of(KIM, LEE), "send_at", tomorrow);

        assertThat(atOnce(api, id, "cancel")).extracting(TimeTest::statusIn).containsOnly("cancelled");

        assertThat(api.timeline(id)).containsExactly("accepted", "accepted", "cancelled", "cancelled");
        assertThat(site.count("queue")).isZero();
        assertConflict(post(api, id, "retry"), "NOT_FAILED", "none of its recipients");
    }

    @Test
    void cancellingLeavesAloneThoseWhoAlreadyHaveTheMessage() {
        relay.onRecipient = recipient -> recipient.equals(LEE) ? "452 4.2.2 Mailbox full" : "250 OK";
        Api api = start();
        String id = api.send(List.of(KIM, LEE));
        eventually().until(() -> api.timeline(id).contains("deferred"));

        assertThat(statusIn(post(api, id, "cancel"))).isEqualTo("sent");

        assertThat(api.show(id).get("recipients").findValuesAsText("status")).containsExactly("sent", "cancelled");
    }

    @Test
    void itIsTooLateOnceAProviderMayHaveTheMessage() {
        CountDownLatch hangUp = new CountDownLatch(1);
        relay.onEnd = mail -> hangUp.await(60, TimeUnit.SECONDS) ? null : "250 Queued";
        Api api = start();
        String id = api.send(KIM);
        eventually().until(() -> !relay.mails.isEmpty());

        assertConflict(post(api, id, "cancel"), "TOO_LATE", "being handed to a provider");
        assertConflict(patch(api, id, Map.of("send_at", tomorrow)), "TOO_LATE", "being handed to a provider");

        hangUp.countDown();
        api.awaitStatus(id, "unconfirmed");
        assertConflict(post(api, id, "cancel"), "TOO_LATE", "may already have it");
        assertConflict(patch(api, id, Map.of("send_at", tomorrow)), "TOO_LATE", "may already have it");
        assertConflict(post(api, id, "retry"), "NOT_FAILED", "still waits");
    }

    @Test
    void aCancellationThatRacesTheDispatcherEitherWinsOrSaysThatItIsTooLate() {
        Api api = start();
        List<String> cancelled = new ArrayList<>();
        List<String> tooLate = new ArrayList<>();

        // Each round comes due a little later, so that the cancellations land before, among and after the claims.
        for (int round = 0; round < 30 || cancelled.isEmpty() || tooLate.isEmpty(); round++) {
            assertThat(round).as("rounds until both sides have won").isLessThan(200);
            String due = Instant.now().plusMillis(round % 30 * 5L).toString();
            List<String> ids = api.sendMany(20, "example.com", "send_at", due);
            var replies = ids.stream()
                    .map(id -> api.postAsync(path(id, "cancel"), ""))
                    .toList();
            for (int i = 0; i < ids.size(); i++) {
                Api.Reply reply = replies.get(i).join();
                assertThat(reply.status()).as(reply.body()).isIn(200, 409);
                (reply.status() == 200 ? cancelled : tooLate).add(ids.get(i));
            }
        }

        eventually().until(() -> site.count("queue") == 0);
        assertThat(relay.ids()).containsExactlyInAnyOrderElementsOf(tooLate);
        assertThat(api.search("status=sent")).containsExactlyInAnyOrderElementsOf(tooLate);
        assertThat(api.search("status=cancelled")).containsExactlyInAnyOrderElementsOf(cancelled);
    }

    @Test
    void concurrentRetriesReplayOnlyTheFailedRecipientsAndOnlyOnce() {
        relay.onRecipient = recipient -> recipient.equals(LEE) ? "550 5.1.1 No such user" : "250 OK";
        relay.onEnd = mail -> "554 5.6.0 Content refused";
        Api api = start();
        String id = api.send(List.of(KIM, LEE), "expires_at", tomorrow);
        api.awaitStatus(id, "bounced");
        relay.mails.clear();
        relay.onEnd = mail -> "250 Queued";

        List<Api.Reply> replies = atOnce(api, id, "retry");

        assertThat(replies)
                .filteredOn(reply -> reply.status() != 409)
                .extracting(TimeTest::statusIn)
                .containsExactly("queued");
        JsonNode shown = api.awaitStatus(id, "bounced");
        assertThat(shown.get("recipients").findValuesAsText("status")).containsExactly("sent", "bounced");
        assertThat(shown.get("expires_at").isNull()).isTrue();
        assertThat(relay.mails).extracting(Relay.Mail::recipients).containsExactly(List.of(KIM));
    }

    @Test
    void aReplayedFailureStaysInTheTimelineButNoLongerGivesAStatus() {
        relay.onEnd = mail -> "554 5.6.0 Content refused";
        Api api = start();
        String id = api.send(KIM);
        api.awaitStatus(id, "failed");
        assertThat(api.search("status=failed")).containsExactly(id);
        relay.onEnd = mail -> "250 Queued";

        assertThat(post(api, id, "retry").id()).isEqualTo(id);

        assertThat(api.awaitStatus(id, "sent").at("/events/2/detail").asText()).contains("replay");
        assertThat(api.timeline(id)).containsExactly("accepted", "failed", "accepted", "sent");
        assertThat(api.search("status=failed")).isEmpty();
        assertThat(api.search("status=sent")).containsExactly(id);
        assertConflict(post(api, id, "cancel"), "TOO_LATE", "no longer waits");
    }

    @Test
    void aProvidersProofOfSendingGivesAStatusButNoTimelineEntry() {
        Api api = start();
        String id = api.send(KIM, "send_at", tomorrow);

        site.sql("""
                INSERT INTO events (message_id, id, at, campaign_id, account_id, lane, type, reported, recipient)
                SELECT id, id, now(), campaign_id, account_id, lane, 'sent', true, recipients[1] FROM messages
                """);

        assertThat(api.status(id)).isEqualTo("sent");
        assertThat(api.timeline(id)).containsExactly("accepted");
    }

    @Test
    void onlyItsOwnAccountCanChangeAMessage() {
        Api api = start();
        String foreign = api.send(KIM, "send_at", tomorrow);
        site.sql("UPDATE messages SET account_id = 2");

        for (String id : List.of(foreign, UUID.randomUUID().toString(), "nonsense")) {
            assertThat(changes(api, id)).containsOnly(404);
        }
        assertThat(changes(api.anonymous(), foreign)).containsOnly(401);
        assertThat(site.count("queue WHERE version = 0")).isOne();
    }

    private Api start() {
        return site.start("providers: [%s]\ndelivery: { retry_min: 1h, retry_max: 1h }", relay.provider("relay", ""));
    }

    private List<Integer> changes(Api api, String id) {
        return Stream.of(patch(api, id, Map.of("send_at", tomorrow)), post(api, id, "cancel"), post(api, id, "retry"))
                .map(Api.Reply::status)
                .toList();
    }

    private static String inDays(int days) {
        return Instant.now().truncatedTo(SECONDS).plus(days, DAYS).toString();
    }

    private static String path(String id, String action) {
        return MESSAGES + "/" + id + "/" + action;
    }

    private static Api.Reply post(Api api, String id, String action) {
        return api.post(path(id, action), "");
    }

    private static List<Api.Reply> atOnce(Api api, String id, String action) {
        var pending = Stream.generate(() -> api.postAsync(path(id, action), ""))
                .limit(12)
                .toList();
        return pending.stream().map(CompletableFuture::join).toList();
    }

    private static Api.Reply patch(Api api, String id, Object body) {
        return api.call("PATCH", MESSAGES + "/" + id, BodyPublishers.ofString(Api.json(body)))
                .join();
    }

    private static String statusIn(Api.Reply reply) {
        return reply.data().get("status").asText();
    }

    private static void assertRefused(Api api, Object send, String field, String cause) {
        Api.Reply reply = api.post(MESSAGES, send);
        assertThat(reply.faultyFields()).containsExactly(field);
        assertThat(reply.body()).contains(cause);
    }

    private static void assertConflict(Api.Reply reply, String code, String cause) {
        assertThat(reply.status()).as(reply.body()).isEqualTo(409);
        assertThat(reply.json().at("/error/code").asText()).isEqualTo(code);
        assertThat(reply.json().at("/error/message").asText()).contains(cause);
    }
}
