package dev.postern.tracking.unsubscribe;

import dev.postern.core.event.Event;
import dev.postern.core.event.EventType;
import dev.postern.core.event.Recorder;
import dev.postern.core.event.Suppressing;
import dev.postern.core.message.MessageId;
import dev.postern.core.message.Origin;
import dev.postern.core.store.Database;
import dev.postern.core.store.Sql;
import dev.postern.tracking.log.EventLog;
import dev.postern.tracking.suppression.Reason;
import dev.postern.tracking.suppression.SuppressionTable;
import io.vertx.core.Future;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What a reader did with an unsubscribe link.
 *
 * @param id the same for every repeat of this choice, and the id of its event
 * @param address an address key
 * @param undo true if it takes an unsubscribe back
 */
public record Choice(
        UUID id,
        MessageId message,
        Origin origin,
        @Nullable String provider,
        String address,
        Instant at,
        boolean undo) {

    /** Where choices go. */
    public interface Keeper {

        /** Completes once the choice is durable. */
        Future<?> keep(Choice choice);
    }

    /** For an installation without Kafka. Unsubscribes come in crowds, so they share the log's commits. */
    public static Keeper keeper(Database database, EventLog log) {
        return choice -> choice.undo ? database.transaction(choice::applyIn) : choice.apply(database, log);
    }

    /** Changes the list and records the event together. */
    public Future<Void> applyIn(Sql transaction) {
        return apply(transaction, events -> Recorder.record(transaction, events));
    }

    /** An unsubscribe's event puts the address on the list. A choice that changes nothing makes no event. */
    private Future<Void> apply(Sql sql, EventLog log) {
        Future<Boolean> changes = undo
                ? SuppressionTable.lift(sql, origin.account(), address, Reason.UNSUBSCRIBE)
                : SuppressionTable.has(sql, origin.account(), address, Reason.UNSUBSCRIBE)
                        .map(already -> !already);
        return changes.compose(changed -> changed ? log.append(List.of(event())).mapEmpty() : Future.succeededFuture());
    }

    private Event event() {
        return new Event(
                id,
                undo ? EventType.RESUBSCRIBED : EventType.UNSUBSCRIBED,
                message,
                origin,
                address,
                at,
                true,
                provider,
                null,
                null,
                Suppressing.BY_LINK);
    }
}
