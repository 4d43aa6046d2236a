package dev.postern.dispatcher.mx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.postern.core.queue.DomainGroups;
import dev.postern.dispatcher.shaping.MxSettings;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Order(1) // It waits for timeouts, so it must not start last.
class MxGroupsTest {

    private static final String CORP = "corp.example";
    private static final List<String> AT_GOOGLE = List.of("1 smtp.google.com");
    private static final List<String> AT_MICROSOFT = List.of("0 corp.mail.protection.outlook.com");

    private final DnsServer dns = new DnsServer();
    private final Vertx vertx = Vertx.vertx();
    private final Context loop = vertx.getOrCreateContext();
    private final AtomicLong nanos = new AtomicLong();
    private final MxGroups groups =
            new MxGroups(vertx, new MxSettings(dns.address()), DomainGroups.shippedWith(Map.of()), nanos::get);

    @AfterEach
    void close() {
        onLoop(groups::close).await();
        vertx.close().await();
        dns.close();
    }

    @Test
    void aListedDomainAndAGroupsNameNeedNoLookup() {
        assertThat(ask("googlemail.com")).contains("google");
        assertThat(ask("yahoo")).contains("yahoo");

        settled(CORP);
        assertThat(dns.asked).containsExactly(CORP);
    }

    @ParameterizedTest
    @CsvSource({
        "10 ASPMX.L.Google.COM, google",
        "20 mx.other.example;5 smtp.google.com, google",
        "20 smtp.google.com;5 mx.other.example, corp.example",
        "40000 mx.other.example;5 smtp.google.com, google",
        "5 smtp.google.com;5 a.yahoodns.net, yahoo",
        "5 a.yahoodns.net;5 smtp.google.com, yahoo",
        "0 ., corp.example"
    })
    void theMostPreferredExchangerDecides(String records, String group) {
        dns.zone.put(CORP, List.of(records.split(";", -1)));

        assertThat(ask(CORP)).isEmpty();
        assertThat(settled(CORP)).isEqualTo(group);
        assertThat(dns.asked).containsExactly(CORP);
    }

    @Test
    void aDomainInPunycodeIsLookedUpAsItIs() {
        dns.zone.put("xn--mnchen-3ya.example", AT_GOOGLE);

        assertThat(settled("xn--mnchen-3ya.example")).isEqualTo("google");
    }

    @Test
    void aDomainThatDoesNotExistOrHasNoMxIsItselfForAnHour() {
        dns.zone.put("bare.example", List.of());
        assertThat(settled("bare.example")).isEqualTo("bare.example");
        assertThat(settled("gone.example")).isEqualTo("gone.example");

        advance(Duration.ofMinutes(59));
        ask("bare.example");
        ask("gone.example");

        settled(CORP);
        assertThat(dns.asked).containsExactly("bare.example", "gone.example", CORP);
    }

    @Test
    void anOldAnswerIsGivenWhileItIsRefreshed() {
        dns.zone.put(CORP, AT_GOOGLE);
        settled(CORP);
        dns.zone.put(CORP, AT_MICROSOFT);

        advance(Duration.ofHours(1));

        assertThat(ask(CORP)).contains("google");
        eventually().until(() -> ask(CORP).orElseThrow().equals("microsoft"));
    }

    @Test
    void aFailureIsRememberedForAMinute() {
        dns.zone.put(CORP, AT_GOOGLE);
        dns.failing = true;
        assertThat(settled(CORP)).isEqualTo(CORP);
        dns.failing = false;

        advance(Duration.ofSeconds(59));
        ask(CORP);
        settled("other.example");
        assertThat(dns.asked).containsExactly(CORP, "other.example");

        advance(Duration.ofSeconds(1));
        eventually().until(() -> ask(CORP).orElseThrow().equals("google"));
    }

    @Test
    void aGoodAnswerOutlivesAFailedRefresh() {
        dns.zone.put(CORP, AT_GOOGLE);
        settled(CORP);
        dns.ignores = domain -> true;

        advance(Duration.ofDays(7));
        ask(CORP);
        // Asked for later, this one times out later.
        settled("other.example");

        assertThat(ask(CORP)).contains("google");
        assertThat(dns.asked).containsExactly(CORP, CORP, "other.example");
    }

    @Test
    void whileDnsIsSilentNobodyWaitsAndAProbeFindsItBack() {
        dns.zone.put(CORP, AT_GOOGLE);
        dns.ignores = domain -> true;
        List<String> first = askForMany(Lookups.SILENCES_UNTIL_AWAY);
        first.forEach(domain -> assertThat(settled(domain)).isEqualTo(domain));

        assertThat(ask("new.example")).contains("new.example");

        dns.ignores = domain -> false;
        advance(Lookups.PROBE_INTERVAL);
        assertThat(ask(CORP)).contains(CORP);
        eventually().until(() -> ask(CORP).orElseThrow().equals("google"));
        assertThat(dns.asked).doesNotContain("new.example");
        assertThat(ask("new.example")).isEmpty();
    }

    @Test
    void deadDomainsDoNotMakeAWorkingServerCountAsAway() {
        dns.ignores = domain -> !domain.equals(CORP);
        List<String> dead = askForMany(2 * Lookups.SILENCES_UNTIL_AWAY);
        settled(CORP);

        dead.forEach(this::settled);

        assertThat(ask("new.example")).isEmpty();
    }

    @Test
    void lookupsUnderWayAreBounded() {
        dns.ignores = domain -> true;

        askForMany(1000).forEach(this::settled);

        assertThat(dns.asked).hasSize(Lookups.MAX_UNDER_WAY);
    }

    @Test
    void domainsBeyondTheBoundGetTheirTurn() {
        List<String> domains = domains(1000);
        domains.forEach(domain -> dns.zone.put(domain, AT_GOOGLE));

        eventually().untilAsserted(() -> assertThat(askFor(domains)).containsOnly(Optional.of("google")));

        assertThat(dns.asked).hasSameSizeAs(domains);
    }

    @Test
    void aNameThatDnsCannotCarryIsItself() {
        String domain = "a".repeat(64) + ".example";

        assertThat(settled(domain)).isEqualTo(domain);
    }

    @Test
    void afterClosingNobodyWaits() {
        dns.ignores = domain -> true;
        ask(CORP);

        onLoop(groups::close).await();

        assertThat(askFor(List.of(CORP, "new.example"))).containsExactly(Optional.of(CORP), Optional.of("new.example"));
    }

    private static ConditionFactory eventually() {
        return await().atMost(Duration.ofSeconds(30))
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10));
    }

    private static List<String> domains(int count) {
        return IntStream.range(0, count).mapToObj(i -> "d" + i + ".example").toList();
    }

    private void advance(Duration time) {
        nanos.addAndGet(time.toNanos());
    }

    private String settled(String domain) {
        return eventually().until(() -> ask(domain), Optional::isPresent).orElseThrow();
    }

    private List<String> askForMany(int count) {
        List<String> domains = domains(count);
        assertThat(askFor(domains)).containsOnly(Optional.empty());
        return domains;
    }

    private Optional<String> ask(String domain) {
        return onLoop(() -> groups.groupOf(domain));
    }

    private List<Optional<String>> askFor(List<String> domains) {
        return onLoop(() -> domains.stream().map(groups::groupOf).toList());
    }

    private <T> T onLoop(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, task -> loop.runOnContext(ignored -> task.run()))
                .join();
    }
}
