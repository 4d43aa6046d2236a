package dev.postern.core.event;

import dev.postern.core.runtime.WireName;
import dev.postern.core.store.Columns;
import dev.postern.core.store.Sql;
import dev.postern.core.store.StatementRefused;
import io.vertx.core.Future;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Writes events with all their effects in one statement: the timeline, suppressions, and tallies for the counters. The
 * effects do not depend on the order of events, and a repeated event has none. Statuses need no write, since they are
 * read from the timeline.
 */
public final class Recorder {

    private static final UUID NO_MESSAGE = new UUID(0, 0);
    private static final String UNIQUE_VIOLATION = "23505";

    /** Every batch takes its rows in this order, so that two which overlap cannot deadlock. */
    private static final Comparator<Event> BY_KEY =
            Comparator.comparing(Recorder::messageOf).thenComparing(Event::id);

    private Recorder() {}

    /**
     * Records the events atomically, as part of the caller's transaction if there is one. Opens and clicks must be
     * recorded by one node at a time.
     */
    public static Future<?> record(Sql sql, List<Event> events) {
        return write(sql, events, false);
    }

    /**
     * The same for events that are not on record, which saves a look at the key for each. If one is, nothing is recorded and
     * it fails {@linkplain #isRepeat as a repeat}.
     */
    public static Future<?> recordNew(Sql sql, List<Event> events) {
        return write(sql, events, true);
    }

    public static boolean isRepeat(Throwable failure) {
        return failure instanceof StatementRefused refusal && refusal.sqlState().equals(UNIQUE_VIOLATION);
    }

    private static Future<?> write(Sql sql, List<Event> events, boolean distinct) {
        if (events.isEmpty()) {
            return Future.succeededFuture();
        }
        Set<Event> once = new TreeSet<>(BY_KEY);
        once.addAll(events);
        return sql.run(
                RecordStatement.of(events, distinct).text(),
                Columns.of(List.copyOf(once))
                        .uuid(Recorder::messageOf)
                        .uuid(Event::id)
                        .text(event -> WireName.of(event.type()))
                        .origin(Event::origin)
                        .text(Event::recipient)
                        .bigint(event -> event.at().toEpochMilli())
                        .bool(Event::reported)
                        .text(Event::provider)
                        .text(event -> name(event.bounceKind()))
                        .text(Event::url)
                        .text(Event::detail)
                        .text(event -> event.type() == EventType.CLICKED ? LinkName.of(event.url()) : null)
                        .text(ofVisit(visit -> name(visit.machine())))
                        .text(ofVisit(Visit::client))
                        .text(ofVisit(visit -> name(visit.device())))
                        .text(ofVisit(Visit::ip))
                        .bool(RecordStatement::isRepeatable)
                        .parameters());
    }

    private static UUID messageOf(Event event) {
        return event.message() == null ? NO_MESSAGE : event.message().uuid();
    }

    private static Columns.Getter<Event, String> ofVisit(Columns.Getter<Visit, String> column) {
        return event -> event.visit() == null ? null : column.get(event.visit());
    }

    private static @Nullable String name(@Nullable Enum<?> constant) {
        return constant == null ? null : WireName.of(constant);
    }
}
