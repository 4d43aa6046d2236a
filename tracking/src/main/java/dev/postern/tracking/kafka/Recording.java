package dev.postern.tracking.kafka;

import dev.postern.core.Node;
import dev.postern.core.runtime.Chore;
import dev.postern.core.runtime.Offload;
import dev.postern.core.store.Database;
import dev.postern.tracking.feed.Batches;
import dev.postern.tracking.kafka.ItemRecorder.Fate;
import dev.postern.tracking.log.EventLog;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A node's share of the consumer group. It takes one step after another: poll, record, set aside, commit. Nothing is polled
 * while a batch is under way, which is the back-pressure, and partitions move only during a poll, so none is taken away
 * half recorded. A step that fails is rewound and polled again, so the node stays in the group through an outage of any
 * length. Whatever is repeated, after that or after a crash, changes nothing the second time.
 */
public final class Recording extends VerticleBase {

    private static final Logger LOG = LoggerFactory.getLogger(Recording.class);

    /** Lets a trickle of records gather, so that they share a transaction. */
    private static final Duration REST = Duration.ofMillis(50);

    private static final Duration REST_AFTER_FAILURE = Duration.ofSeconds(1);

    /** About what reading a record costs, in bytes parsed. */
    private static final int RECORD_WEIGHT = 512;

    private final Node node;
    private final Kafka kafka;
    private final Function<Database, EventLog> direct;
    private final IncomingFormat format;
    private final DeadLetters deadLetters;
    private final Set<String> warnings = new HashSet<>();
    private Supplier<Future<?>> shutdown = Future::succeededFuture;
    private @Nullable Member member;
    private boolean running = true;

    /** The direct log, on the hot pool that it is given, is where events would go without Kafka. */
    public Recording(Node node, Kafka kafka, Function<Database, EventLog> direct) {
        this.node = node;
        this.kafka = kafka;
        this.direct = direct;
        this.format = new IncomingFormat(kafka.topics().installation());
        this.deadLetters = new DeadLetters(kafka, node.metrics());
    }

    @Override
    public Future<?> start() {
        Database database = node.postgres().hotPool("recording", 2);
        ItemRecorder recorder = new ItemRecorder(node, database, direct.apply(database));
        count(List.of(), 0);
        Chore chore = Chore.start(vertx, "Recording from Kafka", REST, () -> catchUp(recorder));
        shutdown = chore::stop;
        return Future.succeededFuture();
    }

    @Override
    public Future<?> stop() {
        running = false;
        return shutdown.get().eventually(this::leave);
    }

    private Future<Void> catchUp(ItemRecorder recorder) {
        if (member == null && !kafka.isUp()) {
            return Future.succeededFuture();
        }
        return member().compose(joined -> Batches.drain(() -> step(joined, recorder), () -> running))
                .recover(failure ->
                        vertx.timer(REST_AFTER_FAILURE.toMillis()).compose(rested -> Future.failedFuture(failure)));
    }

    /** Says whether more is waiting. */
    private Future<Boolean> step(Member joined, ItemRecorder recorder) {
        return joined.poll()
                .recover(this::startOver)
                .compose(records -> read(records)
                        .compose(batch -> record(batch, recorder)
                                .compose(recorded -> joined.commit(batch.ends()))
                                .compose(committed -> joined.hold(batch.held())))
                        .map(records.count() == Clients.RECORDS_A_POLL)
                        .recover(failure -> joined.rewind(records)
                                .recover(this::startOver)
                                .compose(rewound -> Future.failedFuture(failure))));
    }

    private Future<Batch> read(ConsumerRecords<byte[], byte[]> records) {
        return Offload.ifLarge(
                vertx,
                (long) records.count() * RECORD_WEIGHT,
                () -> new Batch(records, format, node.clock().instant()));
    }

    private Future<?> record(Batch batch, ItemRecorder recorder) {
        if (!batch.held().isEmpty()) {
            warnOnce("Records of a later release are waiting in {}; finish the upgrade within an hour");
        }
        if (batch.foreign() > 0) {
            warnOnce("Another installation writes to {}; its records are passed over. Give each its own topic_prefix");
        }
        return recorder.record(batch.items())
                .compose(fates -> deadLetters
                        .setAside(batch.deadLetters(fates))
                        .onSuccess(done -> count(fates, batch.foreign())));
    }

    private void count(List<Fate> fates, int foreign) {
        count("recorded", fates.stream().filter(Fate.Recorded.class::isInstance).count());
        count(
                "disbelieved",
                fates.stream().filter(Fate.Disbelieved.class::isInstance).count());
        count("foreign", foreign);
    }

    private void count(String result, long records) {
        node.metrics().counter("postern.kafka.records", "result", result).increment((double) records);
    }

    private void warnOnce(String aboutTheTopic) {
        if (warnings.add(aboutTheTopic)) {
            LOG.warn(aboutTheTopic, kafka.topics().incoming());
        }
    }

    private Future<Member> member() {
        return member != null
                ? Future.succeededFuture(member)
                : Member.join(vertx, new Clients(kafka.settings()), kafka.topics())
                        .onSuccess(joined -> member = joined);
    }

    /** For a consumer whose positions are in doubt. The next one starts from the committed offsets. */
    private <T> Future<T> startOver(Throwable failure) {
        return leave().transform(left -> Future.failedFuture(failure));
    }

    private Future<Void> leave() {
        Member old = member;
        member = null;
        return old == null ? Future.succeededFuture() : old.leave().otherwiseEmpty();
    }
}
