package dev.postern.tracking.hook;

import dev.postern.core.event.Event;
import dev.postern.core.store.Sql;
import dev.postern.tracking.log.EventLog;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.Optional;

/** Asks Postgres whether unproven words are to be believed. An instance belongs to one event loop. */
public final class Proofs {

    private final SpentSignatures signatures;
    private final Corroboration corroboration;

    public Proofs(Vertx vertx, Sql sql) {
        this.signatures = new SpentSignatures(vertx, sql);
        this.corroboration = new Corroboration(vertx, sql);
    }

    /**
     * The event, if there is one. Asking again gives the same answer. A signature that belongs to another event fails with
     * an {@link dev.postern.core.http.ApiError}.
     */
    public Future<Optional<Event>> of(Unproven words) {
        return words instanceof Unproven.Signed signed
                ? signatures.admit(signed).map(Optional.ofNullable(signed.event()))
                : corroboration.of((Unproven.Mailed) words);
    }

    /** An examiner that asks at once, and appends what is believed. */
    public Unproven.Examiner before(EventLog log) {
        return words -> Future.all(words.stream().map(this::of).toList())
                .map(all -> all.<Optional<Event>>list().stream()
                        .flatMap(Optional::stream)
                        .toList())
                .compose(events -> log.append(events).map(events.size()));
    }
}
