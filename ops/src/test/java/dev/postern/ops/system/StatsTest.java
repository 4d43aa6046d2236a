package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Reads counts that the tests put in as tallies, since those can be of any time. */
class StatsTest {

    private static final String STATS = "/api/v1/stats?";

    @AutoClose
    private static final Site site = new Site();

    private static final Api api = site.start("");

    private final String tag = UUID.randomUUID().toString();

    @Test
    void daysAreThoseOfTheZoneAcrossAChangeOfTheClocks() {
        for (String at : List.of("25T21:45", "25T22:00", "26T22:45", "26T23:00")) {
            tally("2025-10-" + at + "Z", "sent", "gmail.com", "NULL");
        }
        String query = "timezone=Europe/Berlin&from=2025-10-26&to=2025-10-28&tag=" + tag;

        api.awaitTotals(query, Map.of("sent", 3));
        JsonNode series = api.get(STATS + query).data().get("series");
        assertThat(series.findValuesAsText("at"))
                .containsExactly("2025-10-26T00:00:00+02:00", "2025-10-27T00:00:00+01:00");
        assertThat(series.findValuesAsText("sent")).containsExactly("2", "1");
    }

    @Test
    void csvHasTheSeriesInAZoneThatIsThreeQuartersOfAnHourOff() {
        tally("2025-06-01T18:00Z", "sent", "gmail.com", "NULL");
        tally("2025-06-01T18:15Z", "bounced", "gmail.com", "NULL");
        String query = "timezone=Asia/Kathmandu&from=2025-06-01&to=2025-06-03&tag=" + tag;
        api.awaitTotals(query, Map.of("sent", 1, "bounced", 1, "bounce_rate", 1));

        Api.Reply csv = api.get(STATS + "format=csv&" + query);

        assertThat(csv.header("Content-Type")).startsWith("text/csv");
        assertThat(csv.body().lines())
                .satisfiesExactly(
                        line -> assertThat(line)
                                .startsWith("at,accepted,sent,delivered,bounced,")
                                .endsWith("click_to_open_rate"),
                        line -> assertThat(line).startsWith("2025-06-01T00:00:00+05:45,0,1,0,0,"),
                        line -> assertThat(line).startsWith("2025-06-02T00:00:00+05:45,0,0,0,1,"));
    }

    @Test
    void aDomainStandsForItsGroupAndEveryFilterWorksAlone() {
        List.of("gmail.com", "googlemail.com", "example.org", "example.net")
                .forEach(domain -> tally("2024-03-01T12:00Z", "sent", domain, "NULL"));
        String march = "from=2024-03-01&to=2024-04-01&";

        Map.of(
                        "domain=google",
                        2,
                        "domain=GMail.com",
                        2,
                        "domain=example.org",
                        1,
                        "domain=yahoo",
                        0,
                        "campaign=7",
                        4,
                        "campaign=8",
                        0,
                        "provider=relay",
                        4,
                        "lane=bulk",
                        4,
                        "campaign=7&domain=google",
                        2)
                .forEach((filter, sent) -> api.awaitTotals(march + filter, Map.of("sent", sent)));
    }

    @Test
    void clicksByLinkKeepToThePeriodAndSurviveAFlushOfRedis() {
        for (String at : List.of("01T21:45", "01T22:00", "02T12:00", "03T21:45", "03T22:00")) {
            tally("2023-07-" + at + "Z", "clicked", "gmail.com", "'https://example.com/a'");
        }
        String query = "timezone=Europe/Berlin&from=2023-07-02&to=2023-07-04&tag=" + tag;

        api.awaitTotals(query, Map.of("clicks", 3));
        assertThat(links(query).findValuesAsText("clicks")).containsExactly("3");
        site.wipeRedis();
        assertThat(links(query).findValuesAsText("clicks")).containsExactly("3");
    }

    @Test
    void linksBeyondADaysBoundAreCountedTogether() {
        tally("2022-01-01T12:00Z", "clicked", "gmail.com", "'https://example.com/' || generate_series(1, 300)");
        String query = "from=2022-01-01&to=2022-01-02&tag=" + tag;
        api.awaitTotals(query, Map.of("clicks", 300));
        tally("2022-01-01T13:00Z", "clicked", "gmail.com", "'https://example.com/' || generate_series(1, 301)");
        api.awaitTotals(query, Map.of("clicks", 601));

        Api.eventually().untilAsserted(() -> {
            JsonNode links = links("limit=1000&" + query);
            assertThat(links).hasSize(251);
            assertThat(links.get(0).get("url").asText()).isEqualTo("(other)");
            assertThat(links.get(0).get("clicks").asInt()).isEqualTo(101);
        });
    }

    @Test
    void everyKeyInRedisExpires() {
        Api.eventually()
                .until(() -> api.get(STATS + "tag=" + tag).status() == 200
                        && SharedStores.INSTANCE.redis("KEYS *" + tag).contains(tag));

        assertThat(SharedStores.INSTANCE.redis("EVAL \"for _, key in ipairs(redis.call('KEYS', '*:stats:*')) do"
                        + " if redis.call('TTL', key) == -1 then return key end end return 'all expire'\" 0"))
                .contains("all expire");
    }

    @Test
    void everyFaultyParameterIsNamed() {
        assertThat(api.get(STATS + "interval=year&from=1999-01-01&domain=a_b&x=1&timezone=Mars&format=xml")
                        .faultyFields())
                .containsExactlyInAnyOrder("interval", "from", "domain", "x", "timezone", "format");
        assertThat(api.get(STATS + "timezone=+05:20&to=yesterday").faultyFields())
                .containsExactly("timezone", "to");
        assertThat(api.get(STATS + "interval=hour&from=2025-01-01&to=2025-12-01")
                        .faultyFields())
                .containsExactly("interval");
        assertThat(api.get("/api/v1/stats/links?campaign=1&tag=a&provider=b").faultyFields())
                .containsExactly("tag", "provider");
        assertThat(api.anonymous().get("/api/v1/stats/links").status()).isEqualTo(401);
    }

    private static JsonNode links(String query) {
        return api.get("/api/v1/stats/links?" + query).data();
    }

    /** The link is an expression in SQL. */
    private void tally(String quarter, String type, String domain, String link) {
        site.sql("""
                INSERT INTO tallies (quarter, type, domain, tags, link, account_id, lane, campaign_id, provider, total, firsts)
                SELECT '%s', '%s', '%s', '{%s}', %s, 1, 'bulk', 7, 'relay', 1, 1
                """.formatted(quarter, type, domain, tag, link));
    }
}
