package dev.postern.tracking.kafka;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.kafka.client.consumer.KafkaReadStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One membership of the consumer group. The stream has no handler, so it polls only when asked, buffers nothing, and
 * changes partitions only within {@link #poll}. Every failure is {@link Unavailable}. It belongs to one event loop.
 */
final class Member {

    private static final Logger LOG = LoggerFactory.getLogger(Member.class);
    private static final Duration POLL = Duration.ofMillis(250);
    private static final Duration HOLD = Duration.ofSeconds(10);

    /** The stream never answers a call that ends in an {@link Error}. */
    private static final long PATIENCE_SECONDS = 30;

    private final KafkaReadStream<byte[], byte[]> stream;
    private final Map<TopicPartition, OffsetAndMetadata> uncommitted = new HashMap<>();
    private long resumeNanos = System.nanoTime();

    private Member(KafkaReadStream<byte[], byte[]> stream) {
        this.stream = stream;
    }

    static Future<Member> join(Vertx vertx, Clients clients, Topics topics) {
        return bounded(vertx.executeBlocking(() -> clients.consumer(topics.group()), false)
                .map(consumer -> KafkaReadStream.create(vertx, consumer))
                .compose(stream -> stream.subscribe(Set.of(topics.incoming())).map(new Member(stream))));
    }

    Future<ConsumerRecords<byte[], byte[]>> poll() {
        return bounded(resumeIfDue()
                .compose(resumed -> stream.poll(POLL))
                .recover(failure -> failure instanceof InvalidOffsetException lost
                        ? reposition(lost).map(ConsumerRecords.empty())
                        : Future.failedFuture(failure)));
    }

    /** While the group rebalances, polls give records and commits are refused. Those offsets go with a later call. */
    Future<?> commit(Map<TopicPartition, OffsetAndMetadata> offsets) {
        uncommitted.putAll(offsets);
        if (uncommitted.isEmpty()) {
            return Future.succeededFuture();
        }
        return bounded(stream.assignment()
                .compose(assigned -> {
                    uncommitted.keySet().retainAll(assigned);
                    return stream.commit(Map.copyOf(uncommitted));
                })
                .onSuccess(committed -> uncommitted.clear())
                .recover(failure -> failure instanceof RebalanceInProgressException
                        ? Future.succeededFuture()
                        : Future.failedFuture(failure)));
    }

    /** Makes the next poll give these records again. */
    Future<?> rewind(ConsumerRecords<byte[], byte[]> records) {
        return seek(records.partitions().stream()
                .collect(Collectors.toMap(
                        partition -> partition,
                        partition -> records.records(partition).get(0).offset())));
    }

    /** Stops these partitions at their offsets for a while. The others go on. */
    Future<?> hold(Map<TopicPartition, Long> offsets) {
        return offsets.isEmpty()
                ? Future.succeededFuture()
                : seek(offsets).compose(sought -> bounded(stream.pause(offsets.keySet())));
    }

    Future<Void> leave() {
        return bounded(stream.close());
    }

    /** For partitions of which the group has no offset yet, or one that they no longer hold. */
    private Future<?> reposition(InvalidOffsetException lost) {
        if (lost instanceof OffsetOutOfRangeException gone) {
            LOG.error(
                    "Kafka no longer holds the records at {}, by its retention or a broker's loss. Events may be missing",
                    gone.offsetOutOfRangePartitions());
        }
        return lost instanceof LogTruncationException cut
                        && !cut.divergentOffsets().isEmpty()
                ? seek(cut.divergentOffsets().entrySet().stream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey, end -> end.getValue().offset())))
                : stream.seekToBeginning(lost.partitions());
    }

    private Future<?> seek(Map<TopicPartition, Long> offsets) {
        return bounded(Future.all(offsets.entrySet().stream()
                .map(offset -> stream.seek(offset.getKey(), offset.getValue().longValue()))
                .toList()));
    }

    private Future<Void> resumeIfDue() {
        if (System.nanoTime() - resumeNanos < 0) {
            return Future.succeededFuture();
        }
        resumeNanos = System.nanoTime() + HOLD.toNanos();
        return stream.paused().compose(stream::resume);
    }

    private static <T> Future<T> bounded(Future<T> call) {
        return call.timeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
                .recover(failure -> Future.failedFuture(Kafka.away(failure)));
    }
}
