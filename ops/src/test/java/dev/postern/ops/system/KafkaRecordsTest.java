package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What is on the topics: records that no node should have written, and those for users' own consumers. */
class KafkaRecordsTest {

    private static final Duration NOW = Duration.ZERO;

    @AutoClose
    private final Site site = new Site();

    @AutoClose
    private final SendGrid grid = new SendGrid();

    @AutoClose
    private Tap tap;

    private Api api;

    @BeforeEach
    void open() {
        start();
        tap = new Tap(SharedBroker.INSTANCE, site);
    }

    private void start() {
        api = site.start("providers: [%s]\n%s", grid.provider(""), SharedBroker.setting(""));
        eventually().until(() -> api.metric("postern_store_up{store=\"kafka\"}") == 1);
    }

    @Test
    void unreadableRecordsAreSetAsideAsTheyWereAndThoseBehindThemRecorded() {
        String mistyped =
                bounce("lee@example.com").put("type", "lee@example.com").toString();

        tap.write(
                0,
                NOW,
                "not JSON",
                null,
                "[]",
                mistyped,
                bounce("kim@example.com").toString());
        tap.awaitCommitted();

        List<ConsumerRecord<String, String>> letters = tap.read(tap.topics.deadLetters());
        assertThat(letters).extracting(ConsumerRecord::value).containsExactly("not JSON", null, "[]", mistyped);
        assertThat(Stream.of("postern-cause", "postern-reason", "postern-source")
                        .map(name -> Tap.header(letters.get(3), name)))
                .containsExactly("unreadable", "Its `type` is missing or invalid", tap.topics.incoming() + "/0/3");
        assertThat(deadLetters("unreadable")).isEqualTo(4);
        assertThat(suppressed()).containsExactly("kim@example.com");
    }

    @Test
    void onePollMayHoldMoreDeadLettersThanCanWaitForTheProducer() {
        site.stop(api);
        tap.write(0, NOW, Collections.nCopies(120, "x".repeat(500_000)).toArray(String[]::new));

        start();
        tap.awaitCommitted();

        assertThat(deadLetters("unreadable")).isEqualTo(120);
        assertThat(tap.read(tap.topics.deadLetters())).hasSize(120);
    }

    @Test
    void nothingIsTakenTwiceWhileTheGroupRebalances() {
        tap.awaitMembers(1);
        try (Consumer<String, String> laggard = tap.joinGroup()) {
            eventually()
                    .pollInSameThread()
                    .until(() -> laggard.poll(Duration.ofMillis(100)).isEmpty()
                            && !laggard.assignment().isEmpty());
            try (Consumer<String, String> newcomer = tap.joinGroup()) {
                // The node learns of it by its next heartbeat, and the rebalance then waits for the laggard to poll.
                eventually()
                        .pollInSameThread()
                        .during(Duration.ofSeconds(2))
                        .until(() -> newcomer.poll(Duration.ofMillis(100)).isEmpty()
                                && tap.group().groupState() == GroupState.PREPARING_REBALANCE);

                tap.write(0, NOW, "not JSON", bounce("kim@example.com").toString());
                eventually().until(() -> deadLetters("unreadable") > 0);
                tap.write(0, NOW, bounce("lee@example.com").toString());
                eventually().until(() -> suppressed().size() == 2);
                laggard.unsubscribe();
            }
        }
        tap.awaitCommitted();

        assertThat(tap.read(tap.topics.deadLetters())).hasSize(1);
    }

    @Test
    void recordsThatExpireUnrecordedAreReportedAndThoseBehindThemRecorded() {
        tap.write(0, NOW, bounce("kim@example.com").toString());
        tap.awaitCommitted();
        site.stop(api);
        tap.write(
                0,
                NOW,
                bounce("lee@example.com").toString(),
                bounce("max@example.com").toString());
        TopicPartition partition = new TopicPartition(tap.topics.incoming(), 0);
        Tap.answer(tap.admin
                .deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(2)))
                .all());

        try (Log log = new Log("dev.postern.tracking.kafka")) {
            start();
            tap.awaitCommitted();

            assertThat(log.messages())
                    .anySatisfy(line -> assertThat(line).contains("no longer holds", partition + "=1"));
        }
        assertThat(suppressed()).containsExactly("kim@example.com", "max@example.com");
    }

    @Test
    void aRecordThatPostgresRefusesIsSetAsideAloneAndCanBeCopiedBack() {
        site.sql("ALTER TABLE events ADD CONSTRAINT picky CHECK (recipient <> 'lee@example.com')");

        tap.write(
                0,
                NOW,
                Stream.of("kim", "lee", "max")
                        .map(name -> bounce(name + "@example.com").toString())
                        .toArray(String[]::new));
        tap.awaitCommitted();

        assertThat(suppressed()).containsExactly("kim@example.com", "max@example.com");
        assertThat(deadLetters("unrecordable")).isOne();

        site.sql("ALTER TABLE events DROP CONSTRAINT picky");
        tap.write(0, NOW, tap.read(tap.topics.deadLetters()).get(0).value());
        tap.awaitCommitted();

        assertThat(suppressed()).contains("lee@example.com");
    }

    @Test
    void nothingIsSetAsideWhilePostgresRefusesEveryEvent() {
        site.sql("CREATE SEQUENCE refusals");
        site.sql("ALTER TABLE events ADD CONSTRAINT closed CHECK (nextval('refusals') < 0)");

        tap.write(0, NOW, bounce("kim@example.com").toString());
        eventually().until(() -> site.count("refusals WHERE last_value > 8") == 1);

        assertThat(tap.committed()).isZero();
        site.sql("ALTER TABLE events DROP CONSTRAINT closed");
        tap.awaitCommitted();
        assertThat(suppressed()).containsExactly("kim@example.com");
        assertThat(tap.read(tap.topics.deadLetters())).isEmpty();
    }

    @Test
    void aLaterReleasesRecordHoldsOnlyItsPartitionAndForAnHour() {
        String newer = bounce("new@example.com").put("version", 2).toString();

        tap.write(0, NOW, newer, bounce("behind@example.com").toString());
        tap.write(
                1,
                Duration.ofMinutes(61),
                newer,
                bounce("kim@example.com").put("added", "later").toString());

        eventually().until(() -> tap.committed() == 2 && api.metric("postern_kafka_lag") == 2);
        assertThat(suppressed()).containsExactly("kim@example.com");
        assertThat(deadLetters("newer_version")).isOne();
    }

    @Test
    void anotherInstallationsRecordIsPassedOver() {
        tap.write(
                0,
                NOW,
                bounce("kim@example.com")
                        .put("installation", UUID.randomUUID().toString())
                        .toString());
        tap.awaitCommitted();

        assertThat(suppressed()).isEmpty();
        assertThat(api.metric("postern_kafka_records_total{result=\"foreign\"}"))
                .isOne();
    }

    @Test
    void anUndoThatComesAgainDoesNotLiftTheUnsubscribeAfterIt() {
        ObjectNode choice = bounce("kim@example.com").put("message", api.send("kim@example.com"));
        String[] choices = Stream.of("unsubscribe", "undo", "unsubscribe")
                .map(kind -> choice.put("kind", kind)
                        .put("id", UUID.randomUUID().toString())
                        .toString())
                .toArray(String[]::new);

        tap.write(0, NOW, choices);
        tap.write(0, NOW, choices[1]);
        tap.awaitCommitted();

        assertThat(site.sql("SELECT reason FROM suppressions")).containsExactly("unsubscribe");
    }

    @Test
    void theOutgoingTopicHasEachEventAsTheApiShowsItInItsEnvelope() {
        String id = api.send("kim@example.com", "tags", List.of("reset"), "metadata", Map.of("user", "7"));
        api.awaitStatus(id, "sent");
        grid.post(api, SendGrid.event("bounce", id, "kim@example.com")).data();

        eventually().until(() -> api.metric("postern_kafka_published_total") == 3);

        List<ConsumerRecord<String, String>> records = tap.read(tap.topics.outgoing());
        assertThat(records).extracting(ConsumerRecord::key).containsExactly(id, id, id);
        JsonNode events = api.get("/api/v1/events").data();
        assertThat(events.findValuesAsText("type")).containsExactly("accepted", "sent", "bounced");
        assertThat(records.stream().map(record -> Api.parse(record.value())))
                .containsExactlyElementsOf(events.valueStream()
                        .map(event -> envelope()
                                .put("account", "default")
                                .put("test", false)
                                .<JsonNode>setAll((ObjectNode) event))
                        .toList());
        eventually().until(() -> api.metric("postern_kafka_unpublished") == 0);
    }

    /** Version 1 of the incoming format, spelt out, since records that were written in it must stay readable. */
    private ObjectNode bounce(String recipient) {
        return envelope()
                .put("kind", "event")
                .put("id", UUID.randomUUID().toString())
                .put("type", "bounced")
                .put("bounce_kind", "hard")
                .put("account", 1)
                .put("lane", "transactional")
                .put("campaign", 0)
                .put("recipient", recipient)
                .put("at", System.currentTimeMillis())
                .put("reported", true);
    }

    private ObjectNode envelope() {
        return JsonNodeFactory.instance
                .objectNode()
                .put("version", 1)
                .put("installation", tap.topics.installation().toString());
    }

    private List<String> suppressed() {
        return site.sql("SELECT address FROM suppressions ORDER BY 1");
    }

    private double deadLetters(String cause) {
        return api.metric("postern_kafka_dead_letters_total{cause=\"" + cause + "\"}");
    }
}
