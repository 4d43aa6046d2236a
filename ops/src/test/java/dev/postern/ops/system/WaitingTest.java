package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every reason to wait holds the mail, says so, and lets it go. */
class WaitingTest {

    private static final String KIM = "kim@example.com";

    @AutoClose
    private final Site site = new Site();

    @AutoClose
    private final Relay relay = new Relay();

    @Test
    void aDomainLimitGivesAnEstimateAndShowsInTheQueuesAndTheMetrics() {
        Api api = start("", "domains: { gmail.com: { rate: 60/h } }");
        api.awaitStatus(api.send("first@gmail.com"), "sent");
        api.sendMany(9, "gmail.com");

        JsonNode waiting = awaitReason(api, api.send("kim@googlemail.com"), "domain_limit");

        assertThat(Duration.between(
                                Instant.now(),
                                Instant.parse(waiting.get("until").asText()))
                        .toMinutes())
                .isBetween(8L, 10L);
        JsonNode queue = api.get("/api/v1/queues").data().get(0);
        assertThat(List.of(
                        queue.get("domain").asText(),
                        queue.get("depth").asInt(),
                        queue.at("/limit/reason").asText()))
                .containsExactly("google", 10, "configured");
        assertThat(queue.get("oldest_age_seconds").asDouble()).isPositive();
        assertThat(api.get("/metrics").body())
                .contains("postern_queue_depth{domain=\"google\",lane=\"transactional\"} 10");
        assertThat(relay.mails).hasSize(1);
    }

    @Test
    void aScheduleABackOffAndAMissingDispatcherAreNamed() {
        Api api = site.start("roles: gateway");
        awaitReason(
                api, api.send(KIM, "send_at", Instant.now().plusSeconds(3600).toString()), "scheduled");
        String id = api.send(KIM);
        awaitReason(api, id, "no_dispatcher");

        relay.onRecipient = recipient -> "451 4.7.1 Greylisted";
        start("", "delivery: { retry_min: 1h }");

        assertThat(awaitReason(api, id, "backoff").get("detail").asText()).contains("Greylisted");
    }

    @Test
    void anOpenBreakerIsNamedWithTheLastError() {
        relay.greeting = "421 4.3.2 Closed for the night";
        Api api = start("", "delivery: { retry_min: 10ms, retry_max: 10ms }");

        String id = api.sendMany(10, "example.com").get(9);

        assertThat(awaitReason(api, id, "breaker_open").get("detail").asText()).contains("Closed for the night");
        assertThat(api.get("/api/v1/providers").data().at("/0/last_error").asText())
                .contains("Closed for the night");
        relay.greeting = "220 relay";
        assertThat(api.awaitStatus(id, "sent").get("waiting").isNull()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"providers/relay", "queues/Example.com", "queues/lanes/bulk", "queues/accounts/default"})
    void aPauseHoldsMailAcrossARestartUntilItIsLifted(String subject) {
        Api before = start("", "");
        assertThat(before.post("/api/v1/" + subject + "/pause", "")
                        .data()
                        .get("paused")
                        .asText())
                .contains("operator");
        String id = before.sendMany(50, "example.com", "lane", "bulk").get(0);
        site.stop(before);
        Api api = start("", "");

        awaitReason(api, id, "paused");
        if (!subject.startsWith("providers")) {
            api.awaitStatus(api.send("kim@example.org"), "sent");
        }
        assertThat(relay.to("example.com")).isEmpty();
        assertThat(api.anonymous().post("/api/v1/" + subject + "/resume", "").status())
                .isEqualTo(401);

        api.post("/api/v1/" + subject + "/resume", "").data();
        eventually().until(() -> relay.to("example.com").size() == 50);
    }

    @Test
    void aQuotaHoldsAcrossNodesARestartAndAWipedRedis() {
        Api first = start("daily_quota: 25", "");
        Api second = start("daily_quota: 25", "");
        first.sendMany(40, "example.com");
        eventually().until(() -> relay.mails.size() >= 25);
        site.stop(first);
        site.stop(second);
        site.wipeRedis();

        Api api = start("daily_quota: 25", "");
        JsonNode waiting = awaitReason(api, api.send(KIM), "quota");

        assertThat(waiting.get("until").asText()).endsWith("T00:00:00Z");
        assertThat(api.get("/api/v1/providers").data().at("/0/quota/used").asInt())
                .isEqualTo(25);
        site.stop(api);
        assertThat(relay.mails).hasSize(25);
    }

    @Test
    void aWarmUpRaisesTheCapEachDayOnWhichItSends() {
        Api api = start("warmup: [3, 7]", "");
        String last = api.sendMany(30, "example.com").get(29);

        for (int total : new int[] {3, 10}) {
            api.awaitTotals("", Map.of("sent", total));
            awaitReason(api, last, "quota");
            assertThat(relay.mails).hasSize(total);
            site.sql("UPDATE provider_usage SET day = day - 10 * " + total);
        }

        api.awaitTotals("", Map.of("sent", 30));
    }

    @Test
    void aMessageThatExpiresBehindALimitFailsWithoutBeingSent() {
        Api api = start("", "domains: { example.com: { rate: 1/h } }");
        api.sendMany(20, "example.com");

        JsonNode failed = api.awaitStatus(
                api.send(KIM, "expires_at", Instant.now().plusSeconds(1).toString()), "failed");

        assertThat(failed.at("/events/1/detail").asText()).contains("expired");
        assertThat(relay.mails).hasSize(1);
    }

    @Test
    void eachLaneHasItsOwnMaximumAgeWhichCountsFromSendAt() {
        relay.close();
        Api api = start("", "delivery: { lanes: { bulk: { max_age: 1s } } }");
        String scheduled = api.send(
                KIM, "lane", "bulk", "send_at", Instant.now().plusSeconds(3600).toString());
        String urgent = api.send(KIM);

        api.awaitStatus(api.send(KIM, "lane", "bulk"), "failed");

        assertThat(List.of(api.status(scheduled), api.status(urgent))).containsExactly("scheduled", "queued");
    }

    @Test
    void bouncesSlowAnAccountsBulkMailAndThenPauseItButNeverItsReceipts() {
        relay.onRecipient = recipient -> recipient.contains("@gone") ? "550 5.1.1 No such user" : "250 OK";
        Api api = start("", "delivery: { guard: { slow_rate: 1/h } }");
        api.sendMany(93, "example.com");
        api.sendMany(7, "gone.example");
        api.awaitTotals("", Map.of("sent", 93, "bounced", 7));
        api.send(KIM, "lane", "bulk", "send_at", Instant.now().plusSeconds(3600).toString());
        eventually()
                .until(() -> api.get("/api/v1/queues").data().at("/0/slowed").isTextual());

        String slowed = api.sendMany(5, "example.org", "lane", "bulk").get(4);
        assertThat(awaitReason(api, slowed, "account_limit").get("detail").asText())
                .contains("bounced");

        api.sendMany(20, "gone.example.org");
        assertThat(awaitReason(api, slowed, "paused").get("detail").asText()).contains("bounced");
        api.awaitStatus(api.send(KIM), "sent");
        assertThat(relay.to("example.org")).hasSizeLessThanOrEqualTo(1);

        api.post("/api/v1/queues/accounts/default/resume", "").data();
        awaitReason(api, slowed, "account_limit");
    }

    @Test
    void deferralsCutADomainsRateAndNoOthers() {
        relay.onRecipient = recipient -> recipient.endsWith("busy.example") ? "451 4.7.0 Slow down" : "250 OK";
        Api api = start(
                "", "delivery: { retry_min: 100ms, retry_max: 100ms }\ndomains: { busy.example: { rate: 400/s } }");

        api.sendMany(300, "busy.example");
        eventually()
                .until(() -> api.get("/api/v1/queues")
                                .data()
                                .at("/0/limit/per_second")
                                .asDouble()
                        < 7);

        assertThat(api.get("/api/v1/queues").data().at("/0/limit/reason").asText())
                .isEqualTo("deferrals");
        relay.onRecipient = recipient -> "250 OK";
        api.sendMany(300, "example.com");
        eventually().until(() -> relay.to("example.com").size() == 300);
        assertThat(relay.to("busy.example")).hasSizeLessThan(300);
    }

    private Api start(String provider, String more) {
        return site.start("providers: [%s]\n%s", relay.provider("relay", provider), more);
    }

    private static JsonNode awaitReason(Api api, String id, String reason) {
        return eventually()
                .until(
                        () -> api.show(id).path("waiting"),
                        waiting -> waiting.path("reason").asText().equals(reason));
    }
}
