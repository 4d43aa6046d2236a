package dev.postern.tracking.kafka;

import static java.util.Objects.requireNonNullElse;

import dev.postern.core.runtime.StartupException;
import dev.postern.core.runtime.Unavailable;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Questions to the cluster, and the creation of topics. An instance belongs to one event loop. */
public final class Cluster {

    private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);
    private static final int USUAL_REPLICATION = 3;

    /** The first question about any group makes the cluster create its topic of offsets, which takes a while. */
    private static final int COORDINATOR_TRIES = 3;

    private final Vertx vertx;
    private final KafkaSettings settings;
    private final Admin admin;

    private Cluster(Vertx vertx, KafkaSettings settings, Admin admin) {
        this.vertx = vertx;
        this.settings = settings;
        this.admin = admin;
    }

    /**
     * Says what a node would find, and changes nothing. It fails with a {@link StartupException}.
     *
     * @param installation any id will do before the first start
     */
    public static Future<String> check(Vertx vertx, KafkaSettings settings, UUID installation) {
        return open(vertx, settings)
                .compose(cluster ->
                        cluster.rehearse(Topics.of(settings, installation)).eventually(cluster::close))
                .recover(failure -> Future.failedFuture(new StartupException(Clients.explain(failure))));
    }

    static Future<Cluster> open(Vertx vertx, KafkaSettings settings) {
        return vertx.executeBlocking(() -> new Cluster(vertx, settings, new Clients(settings).admin()), false);
    }

    /** Creates only what is missing, so a user who may create nothing can work with topics made for it. */
    Future<?> prepare(Topics topics) {
        return createMissing(topics, false);
    }

    /** How many of the incoming topic's records the group has not committed. */
    Future<Long> lag(Topics topics) {
        return ask(admin.listConsumerGroupOffsets(topics.group()).partitionsToOffsetAndMetadata())
                .recover(failure -> Future.failedFuture(groupRefusal(failure, topics)))
                .compose(committed -> describe(topics.incoming())
                        .compose(topic -> offsets(topic, OffsetSpec.earliest())
                                .compose(starts -> offsets(topic, OffsetSpec.latest())
                                        .map(ends -> lag(committed, starts, ends)))));
    }

    Future<Void> close() {
        return vertx.executeBlocking(
                () -> {
                    admin.close(Duration.ZERO);
                    return null;
                },
                false);
    }

    private Future<String> rehearse(Topics topics) {
        return brokers()
                .compose(brokers -> createMissing(topics, true)
                        .compose(missing -> mayJoin(topics, COORDINATOR_TRIES).map(missing))
                        .map(missing -> (brokers == 1 ? "1 broker" : brokers + " brokers")
                                + (missing == 0
                                        ? ", and the topics exist"
                                        : ", and the missing topics can be created")));
    }

    /** The group needs a right of its own. That it does not exist yet is no fault. */
    private Future<Void> mayJoin(Topics topics, int tries) {
        return ask(admin.describeConsumerGroups(List.of(topics.group())).all())
                .<Void>mapEmpty()
                .recover(failure -> {
                    if (failure instanceof GroupIdNotFoundException) {
                        return Future.succeededFuture();
                    }
                    return failure instanceof TimeoutException && tries > 1
                            ? mayJoin(topics, tries - 1)
                            : Future.failedFuture(groupRefusal(failure, topics));
                });
    }

    /** Any right to a topic lets a user describe it. Brokers before 2.3 do not tell the others. */
    private Future<?> mayUse(String topic, List<AclOperation> needed) {
        return describe(topic, new DescribeTopicsOptions().includeAuthorizedOperations(true))
                .recover(failure ->
                        failure instanceof UnsupportedVersionException ? describe(topic) : Future.failedFuture(failure))
                .compose(found -> {
                    Set<AclOperation> allowed = requireNonNullElse(found.authorizedOperations(), Set.of());
                    return needed.stream()
                            .filter(operation -> !allowed.isEmpty() && !allowed.contains(operation))
                            .findFirst()
                            .map(lacking -> Future.failedFuture(new Unavailable("This user may not "
                                    + lacking.name().toLowerCase(Locale.ROOT) + " the topic " + topic)))
                            .orElseGet(Future::succeededFuture);
                });
    }

    /** Gives how many were missing. */
    private Future<Integer> createMissing(Topics topics, boolean rehearsal) {
        List<String> missing = new ArrayList<>();
        List<Future<?>> lookups = new ArrayList<>();
        for (String name : topics.names(settings)) {
            Future<?> lookup = rehearsal ? mayUse(name, topics.rights(name)) : describe(name);
            lookups.add(lookup.recover(failure -> {
                if (failure instanceof UnknownTopicOrPartitionException) {
                    missing.add(name);
                    return Future.succeededFuture();
                }
                return Future.failedFuture(refusal(failure, "This user may not use the topic " + name));
            }));
        }
        return Future.all(lookups)
                .compose(found -> missing.isEmpty()
                        ? Future.succeededFuture(0)
                        : replication()
                                .compose(copies -> Future.all(missing.stream()
                                        .map(name ->
                                                create(topics.plan(name, settings.partitions(), copies), rehearsal))
                                        .toList()))
                                .map(missing.size()));
    }

    private Future<Void> create(NewTopic topic, boolean rehearsal) {
        String forbidden = "The topic " + topic.name() + " does not exist, and this user may not create it";
        return ask(admin.createTopics(List.of(topic), new CreateTopicsOptions().validateOnly(rehearsal))
                        .all())
                .onSuccess(created -> {
                    if (!rehearsal) {
                        LOG.info(
                                "Created the topic {} with a replication of {}",
                                topic.name(),
                                topic.replicationFactor());
                    }
                })
                .recover(failure -> failure instanceof TopicExistsException
                        ? Future.succeededFuture()
                        : Future.failedFuture(refusal(failure, forbidden)));
    }

    private Future<Integer> replication() {
        Integer wanted = settings.replication();
        return wanted != null
                ? Future.succeededFuture(wanted)
                : brokers().map(brokers -> Math.min(brokers, USUAL_REPLICATION));
    }

    private Future<Integer> brokers() {
        return ask(admin.describeCluster().nodes()).map(Collection::size);
    }

    private Future<TopicDescription> describe(String topic) {
        return describe(topic, new DescribeTopicsOptions());
    }

    private Future<TopicDescription> describe(String topic, DescribeTopicsOptions options) {
        return ask(admin.describeTopics(List.of(topic), options).allTopicNames())
                .map(found -> found.get(topic));
    }

    private Future<Map<TopicPartition, ListOffsetsResultInfo>> offsets(TopicDescription topic, OffsetSpec which) {
        return ask(admin.listOffsets(topic.partitions().stream()
                        .collect(Collectors.toMap(
                                part -> new TopicPartition(topic.name(), part.partition()), part -> which)))
                .all());
    }

    private static long lag(
            Map<TopicPartition, OffsetAndMetadata> committed,
            Map<TopicPartition, ListOffsetsResultInfo> starts,
            Map<TopicPartition, ListOffsetsResultInfo> ends) {
        Map<TopicPartition, Long> done = new HashMap<>();
        starts.forEach((partition, start) -> done.put(partition, start.offset()));
        committed.forEach(
                (partition, commit) -> done.merge(partition, commit == null ? 0 : commit.offset(), Math::max));
        return ends.entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue().offset() - done.getOrDefault(end.getKey(), 0L)))
                .sum();
    }

    /** For a cluster that has just answered other questions. */
    private static Throwable groupRefusal(Throwable failure, Topics topics) {
        return failure instanceof TimeoutException
                ? new Unavailable("No broker coordinates the consumer group " + topics.group()
                        + "; are there as many as their offsets.topic.replication.factor?")
                : refusal(failure, "This user may not use the consumer group " + topics.group());
    }

    private static Throwable refusal(Throwable failure, String ifForbidden) {
        return failure instanceof AuthorizationException ? new Unavailable(ifForbidden) : failure;
    }

    private <T> Future<T> ask(KafkaFuture<T> question) {
        return Future.fromCompletionStage(question.toCompletionStage(), vertx.getOrCreateContext())
                .recover(failure -> Future.failedFuture(
                        failure instanceof CompletionException && failure.getCause() != null
                                ? failure.getCause()
                                : failure));
    }
}
