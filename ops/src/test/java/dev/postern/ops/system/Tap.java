package dev.postern.ops.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.tracking.kafka.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** An operator's view of one installation's topics, through Kafka's own clients. */
final class Tap implements AutoCloseable {

    final Topics topics;
    final Admin admin;

    private final Broker broker;
    private final Consumer<String, String> consumer;

    /** For a site that has had a node, and has no {@code topic_prefix}. */
    Tap(Broker broker, Site site) {
        this(broker, site.sql("SELECT id FROM installation").get(0));
    }

    Tap(Broker broker, String installation) {
        this.broker = broker;
        this.topics = new Topics("postern-" + installation.substring(0, 8), UUID.fromString(installation));
        this.admin = Admin.create(broker.direct());
        this.consumer = new KafkaConsumer<>(broker.direct(), new StringDeserializer(), new StringDeserializer());
    }

    static String header(ConsumerRecord<?, ?> record, String name) {
        return new String(record.headers().lastHeader(name).value(), UTF_8);
    }

    static <T> T answer(KafkaFuture<T> question) {
        return question.toCompletionStage().toCompletableFuture().join();
    }

    /** All that the topic holds now. */
    List<ConsumerRecord<String, String>> read(String topic) {
        Map<TopicPartition, Long> ends = ends(topic);
        consumer.assign(ends.keySet());
        consumer.seekToBeginning(ends.keySet());
        List<ConsumerRecord<String, String>> records = new ArrayList<>();
        Api.eventually().pollInSameThread().until(() -> {
            consumer.poll(Duration.ofMillis(100)).forEach(records::add);
            return ends.entrySet().stream().allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
        });
        return records;
    }

    /** Puts values into a partition of the incoming topic, stamped as if that had been done some time ago. */
    void write(int partition, Duration ago, String... values) {
        long timestamp = System.currentTimeMillis() - ago.toMillis();
        Map<String, Object> config = new HashMap<>(broker.direct());
        config.put("compression.type", "lz4");
        try (Producer<String, String> producer =
                new KafkaProducer<>(config, new StringSerializer(), new StringSerializer())) {
            List<Future<?>> sends = new ArrayList<>();
            for (String value : values) {
                sends.add(producer.send(new ProducerRecord<>(topics.incoming(), partition, timestamp, "key", value)));
            }
            assertThat(sends).allSatisfy(send -> assertThat(send).succeedsWithin(Duration.ofMinutes(1)));
        }
    }

    /** How many records the incoming topic has taken. */
    long appended() {
        return ends(topics.incoming()).values().stream().mapToLong(end -> end).sum();
    }

    long committed() {
        return answer(admin.listConsumerGroupOffsets(topics.group()).partitionsToOffsetAndMetadata()).values().stream()
                .mapToLong(OffsetAndMetadata::offset)
                .sum();
    }

    /** Waits until the group has committed all that the incoming topic holds now. */
    void awaitCommitted() {
        long appended = appended();
        Api.eventually().untilAsserted(() -> assertThat(committed()).isGreaterThanOrEqualTo(appended));
    }

    ConsumerGroupDescription group() {
        return answer(admin.describeConsumerGroups(List.of(topics.group())).all())
                .get(topics.group());
    }

    /** A member of the nodes' group, from its first poll on, that takes none of their partitions. */
    Consumer<String, String> joinGroup() {
        Map<String, Object> config = new HashMap<>(broker.direct());
        config.put("group.id", topics.group());
        config.put("enable.auto.commit", false);
        config.put("partition.assignment.strategy", List.of(CooperativeStickyAssignor.class));
        Consumer<String, String> member =
                new KafkaConsumer<>(config, new StringDeserializer(), new StringDeserializer());
        member.subscribe(List.of(topics.outgoing()));
        return member;
    }

    /** Waits until the group has so many members, each with some partitions, and gives their ids. */
    List<String> awaitMembers(int count) {
        return Api.eventually()
                .ignoreExceptions()
                .until(
                        () -> group().members().stream()
                                .filter(member ->
                                        !member.assignment().topicPartitions().isEmpty())
                                .map(MemberDescription::consumerId)
                                .toList(),
                        members -> members.size() == count);
    }

    @Override
    public void close() {
        consumer.close();
        admin.close(Duration.ZERO);
    }

    private Map<TopicPartition, Long> ends(String topic) {
        return consumer.endOffsets(consumer.partitionsFor(topic).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList());
    }
}
