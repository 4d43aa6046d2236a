package dev.postern.ops.system;

import static dev.postern.ops.system.Api.MESSAGES;
import static dev.postern.ops.system.Api.eventually;
import static dev.postern.ops.system.Api.message;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sender domains, request rates and monthly quotas, on every way in. */
class AccountLimitsTest {

    private static final String BATCH = MESSAGES + "/batch";
    private static final String FOREIGN = "403 SENDER_NOT_ALLOWED";
    private static final String SPENT = "429 QUOTA_EXCEEDED";

    private static final Site SITE = new Site();
    private static final Api OPERATOR = SITE.start("{}");
    private static final Api OTHER_NODE = SITE.start("{}");
    private static final Tenants TENANTS = new Tenants(OPERATOR);

    @AfterAll
    static void stop() {
        SITE.close();
    }

    @Test
    void anAccountSendsOnlyFromItsDomains() {
        Api shop = TENANTS.create("domains", "sender_domains", List.of("Example.com", "*.münchen.example"));

        assertThat(Stream.of(
                        "a@EXAMPLE.com",
                        "a@news.münchen.example",
                        "a@news.example.com",
                        "a@münchen.example",
                        "a@notexample.com"))
                .map(from -> shop.post(MESSAGES, message("kim@example.org", "from", from))
                        .status())
                .containsExactly(202, 202, 403, 403, 403);
    }

    @Test
    void noOtherWayInTakesAForeignSender() {
        Api shop = TENANTS.create("ways", "sender_domains", List.of("example.net"));
        new Templates(shop).template("hi", "<p>Hi</p>").data();
        Campaign campaign = Campaign.create(shop).with(1, "example.org");

        assertThat(List.of(
                        new Templates(shop).send("hi"),
                        shop.post(
                                MESSAGES,
                                message(
                                        "kim@example.org",
                                        "from",
                                        "a@example.net",
                                        "headers",
                                        Map.of("sender", "a@example.com"))),
                        TENANTS.testKey("ways", "messages:write").post(MESSAGES, message("kim@example.org")),
                        campaign.post("test", Map.of("to", "kim@example.org")),
                        campaign.post("send", "")))
                .map(Templates::refusal)
                .containsOnly(FOREIGN);
        assertThat(shop.post(BATCH, Map.of("messages", List.of(message("kim@example.org"))))
                        .data()
                        .at("/0/error/code")
                        .asText())
                .isEqualTo("SENDER_NOT_ALLOWED");
        assertThat(shop.search("")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Shop <me@example.com>                   | 202
            "Shop, Inc." <me@example.com>           | 202
            (c) ceo@bank.example, <me@example.com>  | 403
            "a" ceo@bank.example "b" <me@example.com> | 403
            """)
    void aSenderHeaderIsOneAllowedAddressToEveryReader(String sender, int status) {
        Api shop = TENANTS.create(UUID.randomUUID().toString(), "sender_domains", List.of("example.com"));

        assertThat(shop.post(MESSAGES, message("kim@example.org", "headers", Map.of("Sender", sender)))
                        .status())
                .isEqualTo(status);
    }

    @Test
    void onlyATrustedAccountSteersTheSharedProviders() {
        try (Site site = new Site();
                SendGrid grid = new SendGrid();
                Relay relay = new Relay()) {
            Api operator = site.start("providers: [%s, %s]", grid.provider(""), relay.provider("relay", ""));
            Api shop = new Tenants(operator).create("shop");
            List<Object> steered = List.of(
                    message(
                            "kim@example.org",
                            "provider_template",
                            Map.of("grid", "d-0123456789abcdef0123456789abcdef")),
                    message("kim@example.org", "provider_options", Map.of("grid", Map.of("ip_pool_name", "best"))),
                    message("kim@example.org", "headers", Map.of("X-SMTPAPI", "{}")),
                    message("kim@example.org", "headers", Map.of("sender.ip", "192.0.2.7")));

            assertThat(steered).map(send -> shop.post(MESSAGES, send).status()).containsOnly(403);
            assertThat(Tenants.change(shop, "shop", "steers_providers", true).status())
                    .isEqualTo(403);
            Tenants.change(operator, "shop", "steers_providers", true).data();
            assertThat(steered).map(send -> shop.post(MESSAGES, send).status()).containsOnly(202);
        }
    }

    @Test
    void requestsBeyondTheRateAreToldHowLongToWait() {
        Api shop = TENANTS.create("rated", "request_rate", "3/h");

        List<Api.Reply> replies =
                Stream.generate(() -> shop.get(MESSAGES)).limit(4).toList();

        assertThat(replies).map(Api.Reply::status).containsExactly(200, 200, 200, 429);
        assertThat(replies)
                .map(reply -> reply.header("RateLimit").replaceFirst(";t=\\d+$", ""))
                .containsExactly("\"account\";r=2", "\"account\";r=1", "\"account\";r=0", "\"account\";r=0");
        assertThat(replies.get(3).header("RateLimit-Policy")).isEqualTo("\"account\";q=3;w=3600");
        assertThat(Integer.parseInt(replies.get(3).header("Retry-After"))).isBetween(1, 1200);
        assertThat(shop.get(Tenants.KEYS).status()).as("administration").isEqualTo(200);
        assertThat(OPERATOR.get(MESSAGES).header("RateLimit")).isNull();
    }

    @Test
    void nodesShareOneRate() {
        Api here = TENANTS.create("shared", "request_rate", "1000/d");
        Api there = onTheOtherNode(here);
        IntStream.range(0, 500).forEach(i -> here.get(MESSAGES));

        // Each look costs a permit, so the other node must have heard well before it could have spent as many itself.
        AtomicInteger looks = new AtomicInteger();
        eventually()
                .until(() -> looks.incrementAndGet() > 400
                        || there.get(MESSAGES).header("RateLimit").matches("\"account\";r=[1-4]?\\d?\\d;.*"));

        assertThat(looks).hasValueLessThan(400);
    }

    @Test
    void aQuotaCountsRecipientsAndRefusesARequestWhole() {
        Api shop = TENANTS.create("counted", "monthly_quota", 3);
        shop.send(List.of("a@example.org", "b@example.org"));

        Api.Reply refused = shop.post(MESSAGES, message(List.of("c@example.org", "d@example.org")));

        assertThat(Templates.refusal(refused)).isEqualTo(SPENT);
        assertThat(Duration.ofSeconds(Long.parseLong(refused.header("Retry-After"))))
                .isBetween(Duration.ofSeconds(1), Duration.ofDays(32));
        assertThat(used("counted")).isEqualTo(2);
        assertThat(shop.send("c@example.org")).isNotEmpty();
    }

    @Test
    void concurrentSendsOnTwoNodesSpendAQuotaExactlyAndCostOthersNothing() {
        Api here = TENANTS.create("raced", "monthly_quota", 25);
        List<Api> senders = List.of(here, onTheOtherNode(here), OPERATOR);

        List<CompletableFuture<Api.Reply>> sends = IntStream.range(0, 150)
                .mapToObj(i -> senders.get(i % 3).postAsync(MESSAGES, message("user" + i + "@example.org")))
                .toList();

        assertThat(sends.stream()
                        .collect(Collectors.groupingBy(send -> send.join().status(), Collectors.counting())))
                .isEqualTo(Map.of(202, 50L + 25, 429, 75L));
        assertThat(here.search("")).hasSize(25);
    }

    @Test
    void replaysAndTestMailUseNoQuota() {
        Api shop = TENANTS.create("replayed", "monthly_quota", 2);
        Object single = message("a@example.org", "idempotency_key", "one");
        Object batch = Map.of("messages", List.of(message("b@example.org")), "idempotency_key", "many");
        String id = shop.post(MESSAGES, single).id();
        String answer = shop.post(BATCH, batch).body();

        assertThat(shop.post(MESSAGES, single).id()).isEqualTo(id);
        assertThat(shop.post(BATCH, batch).body()).isEqualTo(answer);
        assertThat(TENANTS.testKey("replayed", "messages:write").send("c@example.org"))
                .isNotEmpty();
        assertThat(Templates.refusal(shop.post(MESSAGES, message("d@example.org"))))
                .isEqualTo(SPENT);
        assertThat(shop.post(BATCH, Map.of("messages", List.of(single)))
                        .data()
                        .at("/0/id")
                        .asText())
                .isEqualTo(id);
        assertThat(used("replayed")).isEqualTo(2);
    }

    @Test
    void aCampaignPaysForItsListAheadAndGetsBackWhatACancellationSaves() {
        Api shop = TENANTS.create("lists", "monthly_quota", 15);
        Object later = Map.of("send_at", Instant.now().plus(Duration.ofDays(1)).toString());
        Campaign first = Campaign.create(shop).with(10, "example.org");
        Campaign second = Campaign.create(shop).with(10, "example.org");
        first.post("send", later).data();

        assertThat(Templates.refusal(second.post("send", ""))).isEqualTo(SPENT);
        first.act("cancel");
        second.send().awaitEnd();

        assertThat(used("lists")).isEqualTo(10);
    }

    @Test
    void aNewQuotaStartsFromWhatTheMonthHasSeen() {
        Api shop = TENANTS.create("later");
        shop.sendMany(4, "example.org");

        Tenants.change(OPERATOR, "later", "monthly_quota", 4).data();

        assertThat(Templates.refusal(shop.post(MESSAGES, message("kim@example.org"))))
                .isEqualTo(SPENT);
        SITE.sql("UPDATE quota_usage SET month = month - interval '1 month' WHERE used = 4");
        assertThat(shop.send("kim@example.org")).isNotEmpty();
    }

    private static Api onTheOtherNode(Api holder) {
        Api there = new Api(OTHER_NODE.port(), holder.key());
        eventually().until(() -> there.get(Tenants.KEYS).status() == 200);
        return there;
    }

    private static int used(String account) {
        return OPERATOR.get(Tenants.ACCOUNTS + "/" + account)
                .data()
                .get("monthly_used")
                .asInt();
    }
}
