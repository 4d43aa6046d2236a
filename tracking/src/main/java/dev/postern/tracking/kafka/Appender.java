package dev.postern.tracking.kafka;

import dev.postern.core.runtime.Unavailable;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.kafka.client.producer.KafkaWriteStream;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.InvalidRecordException;
import org.apache.kafka.common.errors.InvalidTimestampException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicAuthorizationException;

/** One producer, with a bound on what waits for it. It is safe to share between event loops. */
final class Appender {

    /** A long list goes a slice at a time, so that it fits the buffer and leaves room for others. */
    private static final int SLICE_BYTES = 2 << 20;

    private static final long MAX_WAITING_BYTES = Clients.BUFFER_BYTES / 2;

    private final KafkaWriteStream<byte[], byte[]> stream;
    private final AtomicLong waitingBytes = new AtomicLong();
    private volatile boolean broken;

    private Appender(KafkaWriteStream<byte[], byte[]> stream) {
        // Each failure also reaches its sender. Without a handler it would be logged once for every record.
        this.stream = stream.exceptionHandler(reported -> {});
    }

    static Future<Appender> open(Vertx vertx, Clients clients) {
        return vertx.executeBlocking(clients::producer, false)
                .map(producer -> new Appender(KafkaWriteStream.create(vertx, producer)));
    }

    /** Succeeds if the producer knows the topics, and otherwise has it ask. It never waits, and forgets idle topics. */
    Future<?> know(List<String> topics) {
        return Future.all(topics.stream().map(stream::partitionsFor).toList());
    }

    /** Completes once every record is on all in-sync replicas. After a failure, any of them may be. */
    Future<Void> append(List<ProducerRecord<byte[], byte[]>> records) {
        int count = 0;
        long bytes = 0;
        while (count < records.size() && bytes < SLICE_BYTES) {
            byte[] value = records.get(count++).value();
            bytes += value == null ? 0 : value.length;
        }
        List<ProducerRecord<byte[], byte[]>> rest = records.subList(count, records.size());
        return send(records.subList(0, count), bytes)
                .compose(sent -> rest.isEmpty() ? Future.succeededFuture() : append(rest));
    }

    /** An idempotent producer never recovers from some failures, such as a login that was refused at its start. */
    boolean isBroken() {
        return broken;
    }

    Future<Void> close() {
        return stream.close(1000);
    }

    private Future<Void> send(List<ProducerRecord<byte[], byte[]>> slice, long bytes) {
        if (waitingBytes.addAndGet(bytes) > MAX_WAITING_BYTES) {
            waitingBytes.addAndGet(-bytes);
            return Future.failedFuture(new Unavailable("Too much is waiting for Kafka"));
        }
        return Future.join(slice.stream().map(stream::send).toList())
                .andThen(ended -> waitingBytes.addAndGet(-bytes))
                .timeout(2 * Clients.DELIVERY_TIMEOUT.toSeconds(), TimeUnit.SECONDS)
                .<Void>mapEmpty()
                .recover(this::classify);
    }

    private Future<Void> classify(Throwable failure) {
        if (failure instanceof RecordTooLargeException) {
            return Future.failedFuture(failure);
        }
        boolean passes = failure instanceof RetriableException
                || failure instanceof TopicAuthorizationException
                || failure instanceof InvalidRecordException
                || failure instanceof InvalidTimestampException;
        if (!passes) {
            broken = true;
        }
        return Future.failedFuture(Kafka.away(failure));
    }
}
