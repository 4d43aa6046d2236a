package dev.postern.tracking.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.TopicConfig;

/** The names that one installation uses in a cluster. */
public record Topics(String prefix, UUID installation) {

    private static final Duration DEAD_LETTER_RETENTION = Duration.ofDays(30);

    /** Without a prefix of the operator's, two installations still get topics of their own. */
    public static Topics of(KafkaSettings settings, UUID installation) {
        String prefix = settings.topicPrefix();
        return new Topics(prefix != null ? prefix : "postern-" + shortId(installation), installation);
    }

    /** What tracking nodes have taken, and Postgres may not have yet. */
    public String incoming() {
        return prefix + ".incoming";
    }

    /** Every recorded event, for users' own consumers. */
    public String outgoing() {
        return prefix + ".events";
    }

    public String deadLetters() {
        return prefix + ".dead-letters";
    }

    /** Never shared, even where the topics are: another installation's commits would pass over this one's records. */
    public String group() {
        return prefix + ".recorders-" + shortId(installation);
    }

    /** The topics that these settings need. */
    List<String> names(KafkaSettings settings) {
        return settings.publish() ? List.of(incoming(), deadLetters(), outgoing()) : List.of(incoming(), deadLetters());
    }

    /** What a node does with one of them. */
    List<AclOperation> rights(String name) {
        return name.equals(incoming()) ? List.of(AclOperation.READ, AclOperation.WRITE) : List.of(AclOperation.WRITE);
    }

    /** How a missing topic is created. Keys repeat, so a cluster whose default is compaction would drop events. */
    NewTopic plan(String name, int partitions, int replication) {
        Map<String, String> configs = new HashMap<>();
        configs.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);
        boolean dead = name.equals(deadLetters());
        if (dead) {
            configs.put(TopicConfig.RETENTION_MS_CONFIG, Long.toString(DEAD_LETTER_RETENTION.toMillis()));
        }
        return new NewTopic(name, dead ? 1 : partitions, (short) replication).configs(configs);
    }

    private static String shortId(UUID installation) {
        return installation.toString().substring(0, 8);
    }
}
