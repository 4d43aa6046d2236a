package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.queue.DomainGroups;
import dev.postern.core.queue.Shards;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

@Order(2) // It is long, so it must not start last.
class ShapingTest {

    /** What the way from a permit to the sink may add to one message and not to the next, on a busy machine. */
    private static final double JITTER_SECONDS = 0.25;

    @AutoClose
    private final Site site = new Site();

    @AutoClose
    private final Relay relay = new Relay();

    @Test
    void aLimitedDomainKeepsToItsLimitWhileAnotherRunsAtFullSpeed() {
        Api api = start("default: { rate: 100000/s }, slow.example: { rate: 20/s }");

        api.sendMany(2000, "slow.example");
        api.sendMany(1000, "fast.example");

        eventually()
                .until(() -> relay.to("fast.example").size() == 1000
                        && relay.to("slow.example").size() >= 80);
        assertThat(relay.to("slow.example")).hasSizeLessThan(1000);
        assertWithinLimit(relay.to("slow.example"), 20, 2);
    }

    @Test
    void aThrottledDomainDoesNotHoldUpTheOthersInItsBucket() {
        Shards shards = new Shards(DomainGroups.shippedWith(Map.of()), Set.of());
        String neighbour = IntStream.range(0, 1000)
                .mapToObj(i -> "d" + i + ".example")
                .filter(domain -> shards.of(domain).equals(shards.of("crowded.example")))
                .findFirst()
                .orElseThrow();
        Api api = start("default: { rate: 1/h }");

        api.sendMany(3000, "crowded.example");
        api.awaitStatus(api.send("kim@" + neighbour), "sent");

        assertThat(relay.to("crowded.example")).hasSize(1);
    }

    @Test
    void aPasswordResetTakesTheNextPermitAheadOfABacklog() {
        Api api = start("slow.example: { rate: 2/s }");
        api.sendMany(5000, "slow.example", "lane", "bulk");
        eventually().until(() -> !relay.to("slow.example").isEmpty());

        String reset = api.send("kim@slow.example");
        int before = relay.mails.size();
        api.awaitStatus(reset, "sent");

        // One more may have had its permit already.
        assertThat(relay.ids().indexOf(reset)).isLessThanOrEqualTo(before + 1);
    }

    @Test
    void aMessageIsChargedToEachRecipientsDomainAndWaitsOutOfTheWay() {
        Api api = start("slow.example: { rate: 1/h }");
        api.awaitStatus(api.send("first@slow.example"), "sent");

        api.sendMany(50, "gmail.com", "cc", "kim@slow.example");
        String behind = api.send("kim@gmail.com");
        api.awaitStatus(behind, "sent");

        assertThat(relay.to("gmail.com")).extracting(Relay.Mail::id).containsExactly(behind);
    }

    @Test
    void aMessageToTwoBackloggedDomainsDoesNotWaitForEitherBacklogToEnd() {
        Api api = start("one.example: { rate: 7/s, burst: 1 }, two.example: { rate: 3/s, burst: 1 }");
        api.sendMany(5000, "one.example", "lane", "bulk");
        api.sendMany(5000, "two.example", "lane", "bulk");
        eventually().until(() -> relay.to("two.example").size() >= 2);
        int before = relay.to("two.example").size();

        for (int i = 0; i < 5; i++) {
            api.awaitStatus(api.send("kim@one.example", "cc", "kim@two.example"), "sent");
        }

        assertThat(relay.to("two.example")).hasSizeLessThan(before + 40);
    }

    @Test
    void moreRecipientsThanTheBurstBorrowFromLaterPermits() {
        Api api = start("slow.example: { rate: 10/s, burst: 2 }");

        api.send(IntStream.range(0, 20).mapToObj(i -> i + "@slow.example").toList());
        api.awaitStatus(api.send("next@slow.example"), "sent");

        List<Relay.Mail> mails = relay.to("slow.example");
        assertThat(mails.get(0).recipients()).hasSize(20);
        assertThat((mails.get(1).arrivedNanos() - mails.get(0).arrivedNanos()) / 1e9)
                .isGreaterThan(1.9 - JITTER_SECONDS);
    }

    @Test
    void aProvidersOwnRateHolds() {
        Api api = site.start("providers: [%s]", relay.provider("relay", "rate: 40/s"));
        api.awaitStatus(api.send("warm@up.example"), "sent");

        api.sendMany(100, "example.com");

        eventually().until(() -> relay.to("example.com").size() == 100);
        assertWithinLimit(relay.to("example.com"), 40, 4);
    }

    @Test
    void wipingRedisGivesNoSecondBurst() {
        Api api = start("slow.example: { rate: 20/s, burst: 30 }");
        api.sendMany(500, "slow.example");

        for (int wipe = 1; wipe <= 4; wipe++) {
            int reached = 20 + 15 * wipe;
            eventually().until(() -> relay.to("slow.example").size() >= reached);
            site.wipeRedis();
        }

        assertWithinLimit(relay.to("slow.example"), 20, 30 + 4);
    }

    @Test
    void mailGoesOnWithinTheLimitWhileRedisIsAwayAndWhenItIsBack() {
        Cable redis = site.redisCable();
        Api api = start("slow.example: { rate: 40/s, burst: 20 }");
        api.sendMany(260, "slow.example");
        eventually().until(() -> relay.to("slow.example").size() >= 30);

        redis.close();
        int reached = relay.to("slow.example").size() + 30;
        eventually().until(() -> relay.to("slow.example").size() >= reached);
        redis.open();

        eventually().until(() -> relay.to("slow.example").size() == 260);
        assertWithinLimit(relay.to("slow.example"), 40, 20);
    }

    /** A first message loads the classes on the way, which would otherwise delay it far more than its followers. */
    private Api start(String domains) {
        Api api = site.start("providers: [%s]\ndomains: { %s }", relay.provider("relay", ""), domains);
        api.awaitStatus(api.send("warm@up.example"), "sent");
        return api;
    }

    private static void assertWithinLimit(List<Relay.Mail> mails, int perSecond, int burst) {
        assertThat(Pace.of(mails).burstAt(perSecond)).isLessThanOrEqualTo(burst + perSecond * JITTER_SECONDS);
    }
}
