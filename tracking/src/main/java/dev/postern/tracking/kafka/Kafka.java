package dev.postern.tracking.kafka;

import dev.postern.core.Node;
import dev.postern.core.runtime.Chore;
import dev.postern.core.runtime.Trouble;
import dev.postern.core.runtime.Unavailable;
import io.micrometer.core.instrument.Gauge;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.VerticleBase;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A node's connection to Kafka. Once a second it looks for the topics, and makes again whatever is missing or broken. While
 * that fails, appends fail at once. A node starts without Kafka, since mail does not depend on it.
 */
public final class Kafka extends VerticleBase {

    private static final Logger LOG = LoggerFactory.getLogger(Kafka.class);
    private static final Duration REST = Duration.ofSeconds(1);
    private static final Duration LAG_REST = Duration.ofSeconds(2);
    private static final long METADATA_WAIT_MILLIS = 50;
    private static final int METADATA_TRIES = 100;

    private final Node node;
    private final KafkaSettings settings;
    private final Topics topics;
    private final Promise<Void> probed = Promise.promise();
    private final Trouble appending = new Trouble(LOG, "Appending to Kafka");
    private final List<Chore> chores = new ArrayList<>();
    private @Nullable Cluster cluster;
    private volatile @Nullable Appender appender;
    private volatile boolean up;
    private volatile double lag = Double.NaN;

    public Kafka(Node node, KafkaSettings settings, UUID installation) {
        this.node = node;
        this.settings = settings;
        this.topics = Topics.of(settings, installation);
    }

    @Override
    public Future<?> start() {
        Gauge.builder("postern.store.up", () -> up ? 1 : 0)
                .tag("store", "kafka")
                .register(node.metrics());
        Gauge.builder("postern.kafka.lag", () -> lag).register(node.metrics());
        chores.add(Chore.start(vertx, "Reaching Kafka", REST, this::probe));
        chores.add(Chore.start(vertx, "Measuring Kafka's lag", LAG_REST, this::measureLag));
        return probed.future();
    }

    @Override
    public Future<?> stop() {
        up = false;
        return Future.join(chores.stream().map(Chore::stop).toList())
                .eventually(this::dropAppender)
                .eventually(this::dropCluster);
    }

    public boolean isUp() {
        return up;
    }

    public KafkaSettings settings() {
        return settings;
    }

    public Topics topics() {
        return topics;
    }

    /** For the stamps of records whose age another node will judge. */
    Clock clock() {
        return node.clock();
    }

    /** Completes once Kafka has every record. It fails with {@link Unavailable} if it may later. Any loop may call it. */
    Future<Void> append(List<ProducerRecord<byte[], byte[]>> records) {
        Appender current = appender;
        if (records.isEmpty()) {
            return Future.succeededFuture();
        }
        if (current == null || !up) {
            return Future.failedFuture(new Unavailable("Kafka is not answering"));
        }
        return current.append(records).andThen(result -> context.runOnContext(turn -> appending.observe(result)));
    }

    static Unavailable away(Throwable failure) {
        return new Unavailable("Kafka is not answering", new IOException(Clients.explain(failure)));
    }

    private Future<?> probe() {
        return cluster()
                .compose(connected -> connected.prepare(topics))
                .compose(prepared -> readyAppender())
                .andThen(result -> {
                    up = result.succeeded();
                    probed.tryComplete();
                })
                // Only a new client looks up the bootstrap servers again. And an old producer would make a broker
                // that has lost the topics create them with its own defaults.
                .recover(failure -> Future.join(dropCluster(), dropAppender())
                        .transform(dropped -> Future.failedFuture(away(failure))));
    }

    private Future<Void> awaitMetadata(Appender producer, int tries) {
        return producer.know(topics.names(settings))
                .<Void>mapEmpty()
                .recover(failure -> tries > 1 && failure instanceof RetriableException
                        ? vertx.timer(METADATA_WAIT_MILLIS).compose(waited -> awaitMetadata(producer, tries - 1))
                        : Future.failedFuture(failure));
    }

    private Future<?> measureLag() {
        if (cluster == null || !up) {
            return Future.succeededFuture();
        }
        return cluster.lag(topics)
                .onSuccess(records -> lag = records)
                .recover(failure -> Future.failedFuture(away(failure)));
    }

    private Future<Cluster> cluster() {
        return cluster != null
                ? Future.succeededFuture(cluster)
                : Cluster.open(vertx, settings).onSuccess(opened -> cluster = opened);
    }

    /** A new producer takes nothing before it knows the topics: it would fail some records and send later ones. */
    private Future<Void> readyAppender() {
        Appender current = appender;
        if (current != null && !current.isBroken()) {
            return awaitMetadata(current, METADATA_TRIES);
        }
        up = false;
        return dropAppender()
                .transform(dropped -> Appender.open(vertx, new Clients(settings)))
                .onSuccess(opened -> appender = opened)
                .compose(opened -> awaitMetadata(opened, METADATA_TRIES));
    }

    private Future<Void> dropCluster() {
        Cluster old = cluster;
        cluster = null;
        return old == null ? Future.succeededFuture() : old.close();
    }

    private Future<Void> dropAppender() {
        Appender old = appender;
        appender = null;
        return old == null ? Future.succeededFuture() : old.close();
    }
}
