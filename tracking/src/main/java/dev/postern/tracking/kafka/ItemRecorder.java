package dev.postern.tracking.kafka;

import dev.postern.core.Node;
import dev.postern.core.event.Event;
import dev.postern.core.event.EventType;
import dev.postern.core.event.Recorder;
import dev.postern.core.http.ApiError;
import dev.postern.core.message.Lane;
import dev.postern.core.message.Origin;
import dev.postern.core.runtime.Unavailable;
import dev.postern.core.store.Database;
import dev.postern.core.store.GroupCommit;
import dev.postern.tracking.hook.Proofs;
import dev.postern.tracking.hook.Unproven;
import dev.postern.tracking.log.EventLog;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Takes what the incoming topic holds to the same recorder as a node without Kafka does. It belongs to one event loop. */
final class ItemRecorder {

    /** What became of an item for good. */
    sealed interface Fate {
        record Recorded() implements Fate {}

        /** Its signature belongs to another event, or its message does not bear it out. */
        record Disbelieved() implements Fate {}

        record Unrecordable(String reason) implements Fate {}
    }

    private static final GroupCommit.Bounds EVENTS =
            new GroupCommit.Bounds(Clients.RECORDS_A_POLL, Long.MAX_VALUE, Duration.ZERO);

    /** One refusal may be a deadlock, which the next attempt does not meet. */
    private static final int ATTEMPTS = 3;

    private static final Fate RECORDED = new Fate.Recorded();
    private static final Fate DISBELIEVED = new Fate.Disbelieved();

    private final Clock clock;
    private final Database database;
    private final GroupCommit<Event, Event> commits;
    private final Proofs proofs;
    private final AppliedChoices choices;

    /** The database must be a hot pool. */
    ItemRecorder(Node node, Database database, EventLog log) {
        this.clock = node.clock();
        this.database = database;
        this.commits = GroupCommit.withoutResults(node.vertx(), EVENTS, event -> 1, batch -> append(log, batch));
        this.proofs = new Proofs(node.vertx(), database);
        this.choices = new AppliedChoices(database);
    }

    /** One fate for each item. It fails, with nothing left under way, if Postgres takes nothing for now. */
    Future<List<Fate>> record(List<Item> items) {
        List<Future<Fate>> fates = new ArrayList<>();
        Future<Fate> previousChoice = Future.succeededFuture(RECORDED);
        for (Item item : items) {
            if (item instanceof Item.Chosen) {
                previousChoice = after(previousChoice, item);
                fates.add(previousChoice);
            } else {
                fates.add(attempt(item, ATTEMPTS));
            }
        }
        return Future.join(fates).map(all -> all.<Fate>list());
    }

    /** A failure goes down the line a turn of the loop at a time, since all at once it would overflow the stack. */
    private Future<Fate> after(Future<Fate> previous, Item item) {
        Promise<Fate> turn = Promise.promise();
        Context loop = Vertx.currentContext();
        previous.onComplete(ended -> loop.runOnContext(next -> turn.handle(ended)));
        return turn.future().compose(done -> attempt(item, ATTEMPTS));
    }

    private Future<Fate> attempt(Item item, int attempts) {
        return once(item).recover(failure -> {
            if (failure instanceof Unavailable) {
                return Future.failedFuture(failure);
            }
            if (failure instanceof ApiError) {
                return Future.succeededFuture(DISBELIEVED);
            }
            return attempts > 1
                    ? attempt(item, attempts - 1)
                    : Future.succeededFuture(new Fate.Unrecordable(String.valueOf(failure.getMessage())));
        });
    }

    private Future<Fate> once(Item item) {
        if (item instanceof Item.Happened happened) {
            return commits.submit(happened.event()).map(RECORDED);
        }
        if (item instanceof Item.Chosen chosen) {
            return choices.applyInTurn(chosen.choice()).recover(this::blame).map(RECORDED);
        }
        Unproven words = ((Item.Said) item).words();
        return proofs.of(words)
                .compose(proven -> proven.map(event -> commits.submit(event).map(RECORDED))
                        .orElseGet(() -> Future.succeededFuture(words.mayCount() ? DISBELIEVED : RECORDED)));
    }

    private Future<?> append(EventLog log, List<Event> events) {
        return log.append(events).<Void>mapEmpty().recover(this::blame);
    }

    /**
     * Postgres also refuses for reasons of its own, such as a right or a table that a restore has not brought back yet.
     * Then it would refuse a harmless event too, and the refusal is an outage: nothing is set aside for it.
     */
    private Future<Void> blame(Throwable refusal) {
        if (refusal instanceof Unavailable) {
            return Future.failedFuture(refusal);
        }
        Throwable rollBack = new IllegalStateException("Only a rehearsal");
        return database.transaction(transaction -> Recorder.record(transaction, List.of(harmlessEvent()))
                        .compose(recorded -> Future.failedFuture(rollBack)))
                .transform(rehearsal -> Future.failedFuture(
                        rollBack.equals(rehearsal.cause())
                                ? refusal
                                : new Unavailable("The database takes no events", rehearsal.cause())));
    }

    private Event harmlessEvent() {
        Origin origin = new Origin(Origin.DEFAULT_ACCOUNT, Lane.TRANSACTIONAL, Origin.NO_CAMPAIGN);
        return new Event(
                Event.newId(), EventType.DEFERRED, null, origin, null, clock.instant(), true, null, null, null, null);
    }
}
