package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postern.core.event.Event;
import dev.postern.tracking.hit.JudgingLog;
import dev.postern.tracking.hit.TrackingSettings;
import dev.postern.tracking.log.EventLog;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;

/** Records events as three nodes would at once, beside a running node that adds them up and answers for them. */
class EventOrderTest {

    private static final int STORIES = 40;
    private static final int WRITERS = 3;
    private static final String PERIOD = "from=" + Story.START + "&to=" + Story.START.plus(Duration.ofHours(1));

    private static Site site;
    private static Api api;
    private static Vertx vertx;
    private static EventLog log;

    @BeforeContainer
    static void start() {
        site = new Site();
        api = site.start("");
        vertx = Vertx.vertx();
        log = new JudgingLog(site.postgres(vertx).hotPool("test", WRITERS), () -> TrackingSettings.DEFAULTS);
    }

    @AfterContainer
    static void stop() {
        vertx.close().await();
        site.close();
    }

    @Property(tries = 3, seed = "5", shrinking = ShrinkingMode.OFF)
    void anyOrderAndAnyRepetitionOfEventsGivesTheSameStatusFlagsAndCounts(@ForAll Random random) {
        String tag = UUID.randomUUID().toString();
        List<Story> stories =
                Stream.generate(() -> Story.random(random)).limit(STORIES).toList();
        store(stories, tag);
        // From here on the tag's counts are read from Redis, which must follow every correction.
        counted("tag=" + tag);

        List<Event> events = new ArrayList<>();
        stories.forEach(story -> story.events()
                .forEach(event -> events.addAll(Collections.nCopies(random.nextInt(4) == 0 ? 3 : 1, event))));
        Collections.shuffle(events, random);
        record(events, random);
        assertOutcome(stories, tag);

        log.append(events).await();
        assertOutcome(stories, tag);
    }

    @Property(tries = 1, seed = "6", shrinking = ShrinkingMode.OFF)
    void aBatchOfHitsThatIsPartlyOnRecordAddsOnlyTheRest(@ForAll Random random) {
        String tag = UUID.randomUUID().toString();
        List<Story> stories =
                Stream.generate(() -> Story.random(random)).limit(STORIES).toList();
        store(stories, tag);
        List<Event> events =
                stories.stream().flatMap(story -> story.events().stream()).toList();
        List<Event> ownHits = events.stream()
                .filter(event ->
                        event.id().getMostSignificantBits() == event.at().toEpochMilli())
                .toList();
        assertThat(ownHits).hasSizeGreaterThan(STORIES);

        log.append(ownHits.subList(0, ownHits.size() / 2)).await();
        log.append(ownHits).await();
        log.append(events.stream().filter(event -> !ownHits.contains(event)).toList())
                .await();

        assertOutcome(stories, tag);
    }

    private static void store(List<Story> stories, String tag) {
        site.sql("""
                INSERT INTO messages (id, campaign_id, account_id, lane, sender, subject, recipients, tags)
                    SELECT id, 0, 1, 'transactional', 'app@example.com', 'Hello', '{%s}', '{%s}' FROM unnest('{%s}'::uuid[]) id
                """.formatted(
                String.join(",", Story.RECIPIENTS),
                tag,
                stories.stream().map(story -> story.message().toString()).collect(Collectors.joining(","))));
    }

    private static void record(List<Event> events, Random random) {
        for (int next = 0; next < events.size(); ) {
            List<Future<?>> writes = new ArrayList<>();
            while (writes.size() < WRITERS && next < events.size()) {
                int end = Math.min(events.size(), next + 1 + random.nextInt(80));
                writes.add(log.append(events.subList(next, end)));
                next = end;
            }
            Future.all(writes).await();
        }
    }

    private static void assertOutcome(List<Story> stories, String tag) {
        Api.eventually()
                .until(() ->
                        site.count("(SELECT FROM unreviewed_deliveries UNION ALL SELECT FROM tallies) waiting") == 0);
        Api.eventually()
                .untilAsserted(() -> assertThat(counted("tag=" + tag)).isEqualTo(expected(stories, event -> true)));
        assertThat(counted("provider=first&tag=" + tag))
                .isEqualTo(expected(stories, event -> event.provider().equals("first")));
        assertThat(counted("domain=google&tag=" + tag))
                .isEqualTo(expected(
                        stories,
                        event -> event.type().isHit() || event.recipient().endsWith("@gmail.com")));

        Map<String, String> statuses = new HashMap<>();
        api.get(Api.MESSAGES + "?tag=" + tag)
                .data()
                .forEach(message -> statuses.put(
                        message.get("id").asText(), message.get("status").asText()));
        assertThat(statuses)
                .isEqualTo(stories.stream()
                        .collect(Collectors.toMap(story -> story.message().toString(), Story::status)));

        assertThat(site.sql(
                        "SELECT e.id || ' ' || upper(machine_reason) FROM events e JOIN messages m ON m.id = message_id"
                                + " WHERE machine_reason IS NOT NULL AND m.tags = '{" + tag + "}'"))
                .containsExactlyInAnyOrderElementsOf(stories.stream()
                        .flatMap(story -> story.hits()
                                .filter(hit -> story.reason(hit) != null)
                                .map(hit -> hit.id() + " " + story.reason(hit)))
                        .toList());
    }

    /** Every count that is not zero, under its quarter of an hour and its name. */
    private static Map<String, Long> counted(String filters) {
        Map<String, Long> counts = new TreeMap<>();
        for (JsonNode point : api.get("/api/v1/stats?interval=quarter_hour&" + PERIOD + "&" + filters)
                .data()
                .get("series")) {
            point.properties().stream()
                    .filter(member -> member.getValue().isIntegralNumber()
                            && member.getValue().asLong() != 0)
                    .forEach(member -> counts.put(
                            point.get("at").asText() + " " + member.getKey(),
                            member.getValue().asLong()));
        }
        return counts;
    }

    private static Map<String, Long> expected(List<Story> stories, Predicate<Event> filter) {
        Map<String, Long> counts = new TreeMap<>();
        for (Story story : stories) {
            story.events().stream().filter(filter).forEach(event -> {
                Instant quarter = Instant.ofEpochSecond(event.at().getEpochSecond() / 900 * 900);
                story.counts(event).forEach(name -> counts.merge(quarter + " " + name, 1L, Long::sum));
            });
        }
        return counts;
    }
}
