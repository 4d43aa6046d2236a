package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postern.ops.system.Api.Reply;
import java.io.IOException;
import java.net.URI;
import java.net.URLConnection;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class TrackingTest {

    @AutoClose
    private static final Site site = new Site();

    private static final Api api = site.start(Reader.QUICK);
    private static final Reader reader = Reader.person(api);

    private final String tag = UUID.randomUUID().toString();
    private final String id =
            api.send("kim@example.com", "html", Links.HTML, "lane", "marketing", "tags", List.of(tag));
    private final List<String> links = sentLinks();

    @Test
    void clicksAndOpensAreAnsweredRecordedAndCounted() throws IOException {
        for (int i = 0; i < 3; i++) {
            Reply click = reader.get(links.get(0));
            assertThat(click.status()).isEqualTo(302);
            assertThat(click.header("Location")).isEqualTo(Links.TARGET);
            assertThat(click.header("Cache-Control")).isEqualTo("no-store");
        }
        URLConnection pixel = URI.create(links.get(1)).toURL().openConnection();
        pixel.setRequestProperty("User-Agent", Reader.FIREFOX);
        assertThat(ImageIO.read(pixel.getInputStream()).getRGB(0, 0) >>> 24)
                .as("alpha")
                .isZero();

        api.awaitTotals(
                "tag=" + tag,
                Map.of("accepted", 1, "sent", 1, "clicks", 3, "unique_clicks", 1, "opens", 1, "unique_opens", 1));
        assertThat(api.timeline(id))
                .containsExactlyInAnyOrder("accepted", "sent", "clicked", "clicked", "clicked", "opened");
        assertThat(api.show(id).get("events").findValuesAsText("url")).containsOnly(Links.TARGET);
        assertThat(api.get("/api/v1/stats?tag=" + tag)
                        .data()
                        .at("/totals/click_rate")
                        .asDouble())
                .isEqualTo(1);
    }

    @Test
    void headIsAnsweredAndNotCounted() {
        Reply head = api.anonymous()
                .call("HEAD", links.get(0), BodyPublishers.noBody())
                .join();
        reader.get(links.get(1));

        assertThat(head.header("Location")).isEqualTo(Links.TARGET);
        api.awaitTotals("tag=" + tag, Map.of("opens", 1, "clicks", 0));
    }

    @Test
    void aTokenWithOneCharacterChangedIsNotFound() {
        String link = links.get(0);
        for (int i = link.lastIndexOf('/') + 1; i < link.length(); i++) {
            Reply reply =
                    reader.get(link.substring(0, i) + (link.charAt(i) == 'A' ? 'B' : 'A') + link.substring(i + 1));
            assertThat(reply.status()).isEqualTo(404);
            assertThat(reply.header("Location")).isNull();
        }
        assertThat(reader.get(links.get(1).replace("/t/o/", "/t/c/")).status()).isEqualTo(404);
    }

    @Test
    void aLinkWorksAfterItsMessageIsPurged() {
        site.sql("DELETE FROM messages WHERE id = '" + id + "'");

        assertThat(reader.get(links.get(0) + "?utm_source=added").header("Location"))
                .isEqualTo(Links.TARGET);

        Api.eventually()
                .until(() ->
                        site.count("events WHERE type = 'clicked' AND lane = 'marketing' AND message_id = '" + id + "'")
                                == 1);
    }

    @Test
    void transactionalMailIsNotTrackedUnlessItAsks() {
        assertThat(api.links(api.send("kim@example.com", "html", Links.HTML))).containsExactly(Links.TARGET);
    }

    @Test
    void countersAreExactHoweverOftenRedisIsFlushedUnderLoad() {
        AtomicBoolean flushing = new AtomicBoolean(true);
        AtomicInteger clicks = new AtomicInteger();
        List<CompletableFuture<Void>> load = Stream.generate(() -> CompletableFuture.runAsync(
                        () -> {
                            while (flushing.get()) {
                                assertThat(reader.get(links.get(0)).status()).isEqualTo(302);
                                clicks.incrementAndGet();
                            }
                        },
                        work -> new Thread(work).start()))
                .limit(3)
                .toList();

        try {
            for (int flush = 0; flush < 5; flush++) {
                int answered = clicks.get();
                Api.eventually()
                        .until(() -> api.get("/api/v1/stats?tag=" + tag)
                                                .data()
                                                .at("/totals/clicks")
                                                .asInt()
                                        > answered
                                && SharedStores.INSTANCE.redis("KEYS *" + tag).contains(tag));
                site.wipeRedis();
            }
        } finally {
            flushing.set(false);
        }
        load.forEach(CompletableFuture::join);

        api.awaitTotals("tag=" + tag, Map.of("clicks", clicks.get(), "unique_clicks", 1, "sent", 1));
    }

    @Test
    void personalisedUrlsAddUpToOneLink() {
        for (String code : List.of("7Q2KX9", "M4T8ZA")) {
            String html = "<a href='https://example.com/v/" + code + "?to=" + code + "'>Go</a>";
            String sent = api.send("lee@example.com", "html", html, "track", Links.TRACK, "tags", List.of(tag));
            api.awaitStatus(sent, "sent");
            reader.get(api.links(sent).get(0));
        }

        Api.eventually()
                .untilAsserted(
                        () -> assertThat(api.get("/api/v1/stats/links?tag=" + tag)
                                        .data())
                                .hasToString(
                                        "[{\"url\":\"https://example.com/v/*\",\"clicks\":2,\"human_clicks\":2,\"machine_clicks\":0}]"));
    }

    @Test
    void countersAreKeptAndReadInRedis() {
        Api.eventually()
                .until(() -> api.get("/api/v1/stats?tag=" + tag).status() == 200
                        && SharedStores.INSTANCE.redis("KEYS *" + tag).contains(tag));
        api.awaitTotals("tag=" + tag, Map.of("sent", 1));
        reader.get(links.get(0));
        api.awaitTotals("tag=" + tag, Map.of("clicks", 1));

        site.sql("DELETE FROM summaries WHERE segment = 'tag:" + tag + "'");

        api.awaitTotals("tag=" + tag, Map.of("sent", 1, "clicks", 1));
    }

    @Test
    void theSeriesAddsUpToTheTotalsAndFiltersExcludeTheRest() {
        api.awaitTotals("lane=marketing&provider=capture&domain=Example.COM&tag=" + tag, Map.of("sent", 1));

        JsonNode series = api.get("/api/v1/stats?interval=hour&tag=" + tag + "&from="
                        + Instant.now().minus(Duration.ofHours(5)))
                .data()
                .get("series");
        assertThat(series).hasSizeBetween(6, 7);
        assertThat(series.findValues("sent").stream().mapToInt(JsonNode::asInt).sum())
                .isOne();
        for (String other :
                List.of("lane=bulk", "provider=other", "domain=example.org", "campaign=1", "to=2020-01-01")) {
            api.awaitTotals(other + "&tag=" + tag, Map.of("sent", 0));
        }
    }

    private List<String> sentLinks() {
        api.awaitStatus(id, "sent");
        return api.links(id);
    }
}
