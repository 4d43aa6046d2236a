package dev.postern.gateway.lookup;

import dev.postern.core.event.EventType;
import dev.postern.core.http.MessagePath;
import dev.postern.core.message.Email;
import dev.postern.core.message.MessageId;
import dev.postern.core.store.Database;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One message as it stands, for an API that shows it in words of its own.
 *
 * @param email before tracking, with the place of an unsubscribe link written out
 * @param events the kinds that its timeline holds, leaving out the opens and clicks of machines
 */
public record Snapshot(
        MessageId id, Status status, @Nullable Instant sendAt, Email email, Set<EventType> events) {

    /** Applies the use, on a worker if the message is large. It fails as not found unless the account has it. */
    public static <T> Future<T> read(
            Vertx vertx, Database database, int account, MessageId id, Function<Snapshot, T> use) {
        MessageFinder finder = new MessageFinder(database);
        return finder.find(account, id)
                .map(found -> found.orElseThrow(MessagePath::notFound))
                .compose(found -> finder.timeline(id)
                        .compose(timeline -> StoredMessages.body(database, id)
                                .compose(body -> body.readWhatRenders(
                                        vertx, database, email -> use.apply(of(found, email, timeline))))));
    }

    private static Snapshot of(MessageFinder.Found found, Email email, List<TimelineEntry> timeline) {
        MessageDetail detail = MessageDetail.of(found, null, email, timeline);
        return new Snapshot(
                found.summary().id(),
                found.summary().status(),
                found.handling().sendAt(),
                email.withBodies(detail.html(), detail.text()),
                timeline.stream()
                        .filter(event -> event.machineReason() == null)
                        .map(TimelineEntry::type)
                        .collect(Collectors.toSet()));
    }
}
