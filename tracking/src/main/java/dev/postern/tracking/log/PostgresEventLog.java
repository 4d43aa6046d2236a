package dev.postern.tracking.log;

import static java.util.Objects.requireNonNull;

import dev.postern.core.event.Event;
import dev.postern.core.event.Recorder;
import dev.postern.core.store.Database;
import dev.postern.core.store.GroupCommit;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The event log of one machine: events are group-committed straight into the record. */
public final class PostgresEventLog implements EventLog {

    private static final GroupCommit.Bounds EVENTS = new GroupCommit.Bounds(5000, 100_000, Duration.ZERO);

    private final GroupCommit<List<Event>, ?> hits;
    private final GroupCommit<List<Event>, ?> others;

    /** Opens and clicks wait for their turn among all nodes, and no other event waits with them. So it takes two connections. */
    public PostgresEventLog(Vertx vertx, Database database) {
        hits = commits(
                vertx, events -> MachineFlags.inTurn(database, transaction -> Recorder.record(transaction, events)));
        others = commits(vertx, events -> Recorder.record(database, events));
    }

    @Override
    public Future<?> append(List<Event> events) {
        Map<Boolean, List<Event>> byHit = events.stream()
                .collect(Collectors.partitioningBy(event -> event.type().isHit()));
        return Future.join(
                submit(hits, requireNonNull(byHit.get(true))), submit(others, requireNonNull(byHit.get(false))));
    }

    private static Future<?> submit(GroupCommit<List<Event>, ?> commits, List<Event> events) {
        return events.isEmpty() ? Future.succeededFuture() : commits.submit(events);
    }

    private static GroupCommit<List<Event>, ?> commits(Vertx vertx, Function<List<Event>, Future<?>> writer) {
        return GroupCommit.withoutResults(
                vertx,
                EVENTS,
                List::size,
                batch -> writer.apply(batch.stream().flatMap(List::stream).toList()));
    }
}
