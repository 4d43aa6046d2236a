package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class RoutingTest {

    @AutoClose
    private final Site site = new Site();

    @AutoClose
    private final Relay first = new Relay();

    @AutoClose
    private final Relay second = new Relay();

    @Test
    void microsoftsMailMovesAwayFromAProviderThatItDefersWhileTheRestStaysAndProbesBringItBack() {
        first.onRecipient =
                recipient -> recipient.contains("@gmail") ? "250 OK" : "451 4.7.650 Rate limited due to IP reputation";
        Api api = start("", "delivery: { retry_min: 50ms, retry_max: 50ms, probe_interval: 300ms }");

        api.sendMany(20, "hotmail.com");
        api.sendMany(20, "outlook.com");
        api.sendMany(20, "gmail.com");
        eventually()
                .until(() -> second.mails.size() == 40 && first.to("gmail.com").size() == 20);
        eventually().untilAsserted(() -> assertThat(avoidedDomains(api)).isEqualTo("[\"microsoft\"]"));

        first.onRecipient = recipient -> "250 OK";
        eventually()
                .until(() ->
                        api.send("kim@live.com") != null && avoidedDomains(api).equals("[]"));
        List<String> after = api.sendMany(20, "hotmail.com");

        eventually().untilAsserted(() -> assertThat(first.ids()).containsAll(after));
        assertThat(second.to("gmail.com")).isEmpty();
    }

    @Test
    void blocksThatAWebhookReportsMoveMailToo() {
        try (SendGrid grid = new SendGrid()) {
            Api api = site.start(
                    "providers: [%s, %s]\ndelivery: { probe_interval: 1h }",
                    grid.provider(""), second.provider("second", "priority: 2"));
            List<String> ids = api.sendMany(10, "hotmail.com");
            eventually().until(() -> grid.ids.size() == 10);

            for (int i = 0; i < 10; i++) {
                Map<String, Object> block = SendGrid.event("bounce", ids.get(i), "user" + i + "@hotmail.com");
                block.put("type", "blocked");
                grid.post(api, block).data();
            }
            eventually().untilAsserted(() -> assertThat(avoidedDomains(api)).isEqualTo("[\"microsoft\"]"));
            String moved = api.send("kim@outlook.com");
            String stayed = api.send("kim@gmail.com");

            eventually().until(() -> second.ids().contains(moved) && grid.ids.contains(stayed));
        }
    }

    @Test
    void whatAQuotaHasNoRoomForGoesToTheNextProviderAndAFaultUsesNoneOfIt() {
        AtomicInteger faults = new AtomicInteger(2);
        first.onRecipient = recipient -> faults.getAndDecrement() > 0 ? "421 4.3.2 Not now" : "250 OK";
        Api api = start("daily_quota: 10, concurrency: 1", "");

        api.sendMany(30, "example.com");
        api.awaitTotals("", Map.of("sent", 30));

        assertThat(first.mails).hasSizeBetween(8, 10);
        eventually()
                .until(() ->
                        api.get("/api/v1/providers").data().at("/0/quota/used").asInt() == first.mails.size());
    }

    @Test
    void whatAProvidersRateHasNoRoomForGoesToTheNext() {
        Api api = start("rate: 1/min", "");

        api.sendMany(20, "example.com");

        eventually().until(() -> first.mails.size() == 1 && second.mails.size() == 19);
    }

    @Test
    void mailOverflowsFromAProviderThatHangs() {
        CountDownLatch answer = new CountDownLatch(1);
        first.onEnd = mail -> answer.await(80, TimeUnit.SECONDS) ? "250 Queued" : null;
        Api api = start("concurrency: 2, timeout: 2m", "delivery: { overflow_after: 200ms }");

        api.sendMany(20, "example.com");

        eventually().until(() -> second.mails.size() == 18);
        answer.countDown();
    }

    @Test
    void aProviderKeepsToItsLanes() {
        Api api = start("lanes: [transactional]", "");

        String bulk = api.send("kim@example.com", "lane", "bulk");
        String urgent = api.send("kim@example.com");

        eventually()
                .until(() -> first.ids().equals(List.of(urgent)) && second.ids().equals(List.of(bulk)));
    }

    @Test
    void aChosenProviderGoesFirstAndMailPinnedToADeadOneHoldsUpNothing() {
        Api api = start("", "delivery: { retry_min: 50ms, retry_max: 50ms }");
        String chosen = api.send("kim@example.com", "provider", "second");
        eventually().until(() -> second.ids().equals(List.of(chosen)));
        second.close();

        List<String> pinned = api.sendMany(200, "gmail.com", "provider", "second", "fallback", false);
        String fallsBack = api.send("kim@gmail.com", "provider", "second");
        String plain = api.send("kim@gmail.com");
        eventually().untilAsserted(() -> assertThat(first.ids()).containsExactlyInAnyOrder(fallsBack, plain));

        second.open();
        eventually().untilAsserted(() -> assertThat(second.ids()).containsAll(pinned));
        assertThat(first.mails).hasSize(2);
    }

    @Test
    void aDomainCapsItsConcurrentSubmissions() {
        AtomicInteger underWay = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        first.onEnd = mail -> {
            most.accumulateAndGet(underWay.incrementAndGet(), Math::max);
            Thread.sleep(50);
            underWay.decrementAndGet();
            return "250 Queued";
        };
        Api api = start("", "domains: { example.com: { concurrency: 3 } }");

        api.sendMany(40, "example.com");

        api.awaitTotals("provider=first", Map.of("sent", 40));
        assertThat(most).hasValue(3);
    }

    @Test
    void bulkMailGetsASmallShareOfALimitThatTransactionalMailFills() {
        Api api = start("", "domains: { example.com: { rate: 100/s, burst: 2 } }");
        api.post("/api/v1/queues/example.com/pause", "").data();
        Set<String> bulk = Set.copyOf(api.sendMany(100, "example.com", "lane", "bulk"));
        api.sendMany(400, "example.com");

        api.post("/api/v1/queues/example.com/resume", "").data();

        eventually().until(() -> first.mails.size() >= 300);
        assertThat(first.ids().subList(0, 300).stream().filter(bulk::contains).count())
                .isBetween(10L, 20L);
    }

    @Test
    void aStartWithoutTheProvidersThatWereUsedIsRefusedUnlessCaptureIsNamed() {
        Api api = site.start("providers: [%s]", first.provider("first", ""));
        api.sendMany(1, "example.com");
        api.awaitTotals("", Map.of("sent", 1));
        site.stop(api);

        assertThatThrownBy(() -> site.start("")).hasMessageContaining("now no configuration names any");

        site.stop(site.start("roles: [gateway, tracking]"));
        Api capturing = site.start("providers: [{ name: capture, type: capture }]");
        capturing.sendMany(1, "example.com");
        capturing.awaitTotals("", Map.of("sent", 2));
    }

    @Test
    void aReloadChangesLimitsAndProvidersWithoutDroppingMailAndABadFileChangesNothing() throws IOException {
        CountDownLatch answer = new CountDownLatch(1);
        first.onEnd = mail -> answer.await(80, TimeUnit.SECONDS) ? "250 Queued" : null;
        Api api = site.start("providers: [%s]\ndomains: { example.com: { rate: 1/h } }", first.provider("first", ""));
        api.sendMany(30, "example.com");
        eventually().until(() -> first.mails.size() == 1);

        Api.Reply refused = site.reload(api, "domains: { example.com: { rtae: 100/s } }");
        assertThat(refused.faultyFields()).contains("configuration");
        assertThat(refused.body()).contains("did you mean rate");
        assertThat(site.reload(api, "").body()).contains("names no providers any more");
        assertThat(api.get("/api/v1/providers").data().findValuesAsText("name")).containsExactly("first");

        Api.Reply reloaded = site.reload(
                api,
                "public_url: https://new.example\nkafka: { bootstrap_servers: '127.0.0.1:1' }\nproviders: [%s]",
                second.provider("second", ""));
        assertThat(reloaded.data().get("needs_restart")).hasToString("[\"kafka\",\"public_url\"]");
        eventually().until(() -> second.mails.size() == 29);
        answer.countDown();

        api.awaitTotals("", Map.of("sent", 30));
        assertThat(site.sql("SELECT DISTINCT type FROM events")).containsExactly("sent");
        assertThat(api.post(Api.MESSAGES, Api.message("kim@example.com", "provider", "first"))
                        .faultyFields())
                .containsExactly("provider");
    }

    @Test
    void mailPinnedToAProviderThatLeavesTheConfigurationFailsVisibly() throws IOException {
        Api api = start("", "");
        api.post("/api/v1/providers/second/pause", "").data();
        String id = api.send("kim@example.com", "provider", "second", "fallback", false);

        site.reload(api, "providers: [%s]", first.provider("first", "")).data();

        assertThat(api.awaitStatus(id, "failed").at("/events/1/detail").asText())
                .contains("No configured provider");
    }

    private static String avoidedDomains(Api api) {
        return api.get("/api/v1/providers").data().at("/0/avoided_domains").toString();
    }

    private Api start(String firstKeys, String more) {
        return site.start(
                "providers: [%s, %s]\n%s",
                first.provider("first", firstKeys), second.provider("second", "priority: 2"), more);
    }
}
