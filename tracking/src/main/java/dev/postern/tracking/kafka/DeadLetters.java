package dev.postern.tracking.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postern.core.runtime.WireName;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sets records aside: on a topic, as they were and so fit to be copied back, and in the log and a metric. */
final class DeadLetters {

    enum Cause {
        UNREADABLE,
        UNRECORDABLE,
        NEWER_VERSION
    }

    /** The reason must quote nothing from the record. */
    record Letter(ConsumerRecord<byte[], byte[]> source, Cause cause, String reason) {
        String place() {
            return source.topic() + "/" + source.partition() + "/" + source.offset();
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(DeadLetters.class);
    private static final int LOGGED_AT_ONCE = 10;

    /** A record may have a megabyte, and a poll of compressed ones may hold more than can wait for the producer. */
    private static final int SENT_AT_ONCE = 16;

    private final Kafka kafka;
    private final MeterRegistry metrics;

    DeadLetters(Kafka kafka, MeterRegistry metrics) {
        this.kafka = kafka;
        this.metrics = metrics;
        // An alert on an increase misses a series that starts at one.
        Stream.of(Cause.values()).forEach(this::counter);
    }

    Future<?> setAside(List<Letter> letters) {
        Future<?> sending = Future.succeededFuture();
        for (int from = 0; from < letters.size(); from += SENT_AT_ONCE) {
            List<Letter> some = letters.subList(from, Math.min(from + SENT_AT_ONCE, letters.size()));
            sending = sending.compose(
                    sent -> Future.all(some.stream().map(this::send).toList()));
        }
        return sending.onSuccess(sent -> {
            letters.forEach(letter -> counter(letter.cause()).increment());
            letters.stream()
                    .limit(LOGGED_AT_ONCE)
                    .forEach(letter -> LOG.error(
                            "The record {} is set aside in {}: {}",
                            letter.place(),
                            kafka.topics().deadLetters(),
                            letter.reason()));
            if (letters.size() > LOGGED_AT_ONCE) {
                LOG.error("{} more records are set aside", letters.size() - LOGGED_AT_ONCE);
            }
        });
    }

    /** A record that is too large to copy leaves only its place, or it would stop its partition for ever. */
    private Future<Void> send(Letter letter) {
        return send(letter, letter.source().key(), letter.source().value())
                .recover(failure -> failure instanceof RecordTooLargeException
                        ? send(letter, null, null)
                        : Future.failedFuture(failure));
    }

    private Future<Void> send(Letter letter, byte @Nullable [] key, byte @Nullable [] value) {
        ProducerRecord<byte[], byte[]> copy =
                new ProducerRecord<>(kafka.topics().deadLetters(), key, value);
        copy.headers()
                .add("postern-cause", WireName.of(letter.cause()).getBytes(UTF_8))
                .add("postern-reason", letter.reason().getBytes(UTF_8))
                .add("postern-source", letter.place().getBytes(UTF_8));
        return kafka.append(List.of(copy));
    }

    private Counter counter(Cause cause) {
        return metrics.counter("postern.kafka.dead.letters", "cause", WireName.of(cause));
    }
}
