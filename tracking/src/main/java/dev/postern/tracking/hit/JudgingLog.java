package dev.postern.tracking.hit;

import dev.postern.core.event.Device;
import dev.postern.core.event.Event;
import dev.postern.core.event.MachineReason;
import dev.postern.core.event.Recorder;
import dev.postern.core.event.Visit;
import dev.postern.core.message.MessageId;
import dev.postern.core.store.Columns;
import dev.postern.core.store.Database;
import dev.postern.core.store.Rows;
import dev.postern.core.store.Sql;
import dev.postern.tracking.log.EventLog;
import dev.postern.tracking.log.MachineFlags;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Records events, and judges the hits on our own links by their timing as it does, against those that any node has
 * recorded. A delivery that is recorded after a hit is left to {@link DeliveryReview}.
 */
public final class JudgingLog implements EventLog {

    // One descent of the key for each message: its recent hits, and after them its few other events.
    private static final String SURROUNDINGS = """
            SELECT s.position::int - 1 AS scene, e.*
            FROM unnest($1::uuid[], $2::bigint[], $3::bigint[], $4::uuid[], $5::uuid[]) WITH ORDINALITY
                     AS s(message_id, first_millis, last_millis, first_id, beyond_id, position),
            LATERAL (
                SELECT CASE WHEN type IN ('sent', 'delivered') THEN at END AS delivery,
                       id, url, client, device, (machine_reason = 'burst') IS TRUE AS in_burst
                FROM events
                WHERE message_id = s.message_id AND id >= s.first_id
                  AND CASE WHEN type IN ('sent', 'delivered')
                           THEN date_part('epoch', at) * 1000 BETWEEN s.first_millis - $6::bigint AND s.last_millis + $6::bigint
                           ELSE id < s.beyond_id AND device IS NOT NULL
                                AND (machine_reason IS NULL OR machine_reason IN ('burst', 'too_soon')) END
                OFFSET 0
            ) e
            """;

    private final Database database;
    private final Supplier<TrackingSettings> settings;

    /** The database must be a hot pool. */
    public JudgingLog(Database database, Supplier<TrackingSettings> settings) {
        this.database = database;
        this.settings = settings;
    }

    @Override
    public Future<?> append(List<Event> events) {
        if (events.isEmpty()) {
            return Future.succeededFuture();
        }
        if (!events.stream().allMatch(HitId::marks)) {
            return judge(events, Recorder::record);
        }
        // Our own hits come twice only after a commit whose outcome was lost, or from a Kafka that was rewound.
        return judge(events, Recorder::recordNew)
                .recover(failure ->
                        Recorder.isRepeat(failure) ? judge(events, Recorder::record) : Future.failedFuture(failure));
    }

    private Future<Void> judge(List<Event> events, BiFunction<Sql, List<Event>, Future<?>> recorder) {
        TrackingSettings.Timing timing = settings.get().timing();
        List<Scene> scenes = scenesOf(events);
        return MachineFlags.inTurn(
                        database,
                        transaction -> surround(transaction, scenes, timing)
                                .compose(done -> flag(transaction, events, scenes, timing))
                                .compose(judged -> recorder.apply(transaction, judged)))
                .mapEmpty();
    }

    private static List<Scene> scenesOf(List<Event> events) {
        // In the order of the key, so that neighbours find their pages at hand.
        Map<MessageId, Scene> scenes = new TreeMap<>();
        for (Event event : events) {
            Visit visit = event.visit();
            if (event.message() != null && visit != null && visit.machine() == null && HitId.marks(event)) {
                scenes.computeIfAbsent(event.message(), Scene::new)
                        .addIncoming(new Scene.Hit(event.id(), event.url(), visit));
            }
        }
        return List.copyOf(scenes.values());
    }

    private static Future<?> surround(Sql transaction, List<Scene> scenes, TrackingSettings.Timing timing) {
        long span = timing.burstSpan().toMillis();
        Tuple parameters = Columns.of(scenes)
                .uuid(scene -> scene.message().uuid())
                .bigint(Scene::firstMillis)
                .bigint(Scene::lastMillis)
                .uuid(scene -> HitId.first(scene.firstMillis() - span))
                .uuid(scene -> HitId.first(scene.lastMillis() + span))
                .parameters()
                .addLong(timing.tooSoon().toMillis());
        return transaction.run(SURROUNDINGS, parameters).map(rows -> {
            rows.forEach(row -> add(row, scenes.get(row.getInteger("scene"))));
            return scenes;
        });
    }

    private static void add(Row row, Scene scene) {
        OffsetDateTime delivery = row.getOffsetDateTime("delivery");
        if (delivery != null) {
            scene.addDelivery(delivery.toInstant().toEpochMilli());
            return;
        }
        Visit visit = new Visit(
                row.getBoolean("in_burst") ? MachineReason.BURST : null,
                row.getString("client"),
                Rows.constant(row, "device", Device.class),
                null);
        scene.addStored(new Scene.Hit(row.getUUID("id"), row.getString("url"), visit));
    }

    /** Flags the stored hits that the new ones give away, and gives the new ones with their own flags. */
    private static Future<List<Event>> flag(
            Sql transaction, List<Event> events, List<Scene> scenes, TrackingSettings.Timing timing) {
        Map<UUID, MachineReason> reasons = new HashMap<>();
        List<MachineFlags.Flag> ofStored = new ArrayList<>();
        scenes.forEach(scene -> scene.judge(timing, flag -> reasons.put(flag.hit(), flag.reason()), ofStored::add));
        List<Event> judged = events.stream()
                .map(event -> flagged(event, reasons.get(event.id())))
                .toList();
        return MachineFlags.raise(transaction, ofStored).map(judged);
    }

    private static Event flagged(Event event, @Nullable MachineReason reason) {
        return reason == null || event.visit() == null
                ? event
                : event.with(event.visit().flagged(reason));
    }
}
