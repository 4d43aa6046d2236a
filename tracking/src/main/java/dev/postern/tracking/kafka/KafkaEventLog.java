package dev.postern.tracking.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postern.core.event.Event;
import dev.postern.core.runtime.Offload;
import dev.postern.core.store.Database;
import dev.postern.tracking.hook.Unproven;
import dev.postern.tracking.log.EventLog;
import dev.postern.tracking.unsubscribe.Choice;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The event log of many machines: the incoming topic. It asks nothing of Postgres, and any event loop may use it. */
public final class KafkaEventLog implements EventLog, Unproven.Examiner {

    /** About what writing a record costs, in bytes encoded. */
    private static final int RECORD_WEIGHT = 512;

    private final Vertx vertx;
    private final Kafka kafka;
    private final IncomingFormat format;

    public KafkaEventLog(Vertx vertx, Kafka kafka) {
        this.vertx = vertx;
        this.kafka = kafka;
        this.format = new IncomingFormat(kafka.topics().installation());
    }

    @Override
    public Future<?> append(List<Event> events) {
        return append(events, Item.Happened::new);
    }

    @Override
    public Future<Integer> submit(List<Unproven> words) {
        return append(words, Item.Said::new)
                .map((int) words.stream().filter(Unproven::mayCount).count());
    }

    /** A log for hits, which nobody would send again: while Kafka is away they go to the other one. */
    public EventLog orElse(EventLog direct) {
        return events -> append(events, Item.Happened::new)
                .recover(away -> direct.append(events).mapEmpty());
    }

    /** A keeper of unsubscribes, which nobody would send again either. */
    public Choice.Keeper keeper(Database database) {
        AppliedChoices direct = new AppliedChoices(database);
        return choice -> append(List.of(choice), Item.Chosen::new).recover(away -> direct.applyOutOfTurn(choice));
    }

    private <T> Future<Void> append(List<T> values, Function<T, Item> item) {
        return Offload.ifLarge(
                        vertx,
                        (long) values.size() * RECORD_WEIGHT,
                        () -> values.stream().map(item).map(this::recordOf).toList())
                .compose(kafka::append);
    }

    private ProducerRecord<byte[], byte[]> recordOf(Item item) {
        return new ProducerRecord<>(
                kafka.topics().incoming(),
                null,
                kafka.clock().millis(),
                item.key().toString().getBytes(UTF_8),
                format.write(item));
    }
}
