package dev.postern.gateway.change;

import dev.postern.core.Node;
import dev.postern.core.message.MessageId;
import dev.postern.core.queue.Doorbell;
import dev.postern.core.store.Database;
import dev.postern.gateway.lookup.Status;
import dev.postern.gateway.lookup.Statuses;
import dev.postern.gateway.request.Reschedule;
import io.vertx.core.Future;
import java.time.Clock;
import java.util.function.Function;

/** Changes one message under its lock and gives its new status, for one event loop. */
public final class Changes {

    private final Clock clock;
    private final Database database;
    private final Doorbell doorbell;

    public Changes(Node node) {
        this.clock = node.clock();
        // A pool of its own, since a cancellation that waited behind slow searches would come too late.
        this.database = node.postgres().pool("changes", 2);
        this.doorbell = new Doorbell(node.vertx(), database);
    }

    public Future<Status> reschedule(int account, MessageId id, Reschedule times) {
        return requeue(account, id, message -> WaitingMail.reschedule(message, times));
    }

    public Future<Status> cancel(int account, MessageId id) {
        return change(account, id, message -> WaitingMail.cancel(message, clock.instant()));
    }

    /** For a change that may make the message due. */
    Future<Status> requeue(int account, MessageId id, Function<LockedMessage, Future<?>> work) {
        return change(account, id, work).onSuccess(status -> doorbell.ring());
    }

    /** The status is read before the commit, so it is the one that the change gave, whatever the dispatcher does next. */
    private Future<Status> change(int account, MessageId id, Function<LockedMessage, Future<?>> work) {
        return database.transaction(transaction -> LockedMessage.lock(transaction, account, id)
                .compose(message -> work.apply(message).mapEmpty())
                .compose(done -> Statuses.of(transaction, id)));
    }
}
