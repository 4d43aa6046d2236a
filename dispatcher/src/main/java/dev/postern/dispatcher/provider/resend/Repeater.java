package dev.postern.dispatcher.provider.resend;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Outcome.Refused;
import dev.postern.dispatcher.provider.http.Endpoint;
import dev.postern.dispatcher.provider.http.NoReply;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/**
 * Repeats requests from the journal. The messages of a batch come back one by one, and share one repetition. Requests are
 * repeated one at a time, since each is read into memory whole.
 */
final class Repeater {

    private static final int REMEMBERED_REQUESTS = 1000;

    private final Endpoint endpoint;
    private final Journal journal;
    private final Duration patience;
    private final Map<UUID, Future<List<Outcome>>> underWay = new HashMap<>();
    private final Cache<UUID, List<Outcome>> answered = Caffeine.newBuilder()
            .maximumSize(REMEMBERED_REQUESTS)
            .expireAfterWrite(Duration.ofHours(1))
            .executor(Runnable::run)
            .build();
    private Future<?> last = Future.succeededFuture();

    /** The patience is how long a request may wait for its turn. */
    Repeater(Endpoint endpoint, Journal journal, Duration patience) {
        this.endpoint = endpoint;
        this.journal = journal;
        this.patience = patience;
    }

    /** What the message at this place has come to. Empty if that request has surely not sent it, and never will. */
    Future<Optional<Outcome>> outcomeAt(Journal.Place place) {
        boolean joins = underWay.containsKey(place.key());
        return outcomes(place.key())
                .map(each ->
                        each.stream().skip(place.position()).findFirst().filter(Outcome.Accepted.class::isInstance))
                .recover(failure -> failure instanceof NoReply
                        ? Future.succeededFuture(
                                Optional.of(NoReply.outcomeOf(failure)).map(open -> joins ? open.echoed() : open))
                        : Future.failedFuture(failure));
    }

    /** None if the request is refused for its content. A {@link NoReply} if what became of it is still open. */
    private Future<List<Outcome>> outcomes(UUID key) {
        List<Outcome> known = answered.getIfPresent(key);
        if (known != null) {
            return Future.succeededFuture(known);
        }
        Future<List<Outcome>> repetition = underWay.get(key);
        if (repetition == null) {
            long since = System.nanoTime();
            repetition = last.transform(turn -> System.nanoTime() - since > patience.toNanos()
                    ? Future.failedFuture(new NoReply(new Outcome.Fault("No connection came free in time")))
                    : repeat(key));
            last = repetition;
            underWay.put(key, repetition);
            repetition.onSuccess(each -> answered.put(key, each)).onComplete(ended -> underWay.remove(key));
        }
        return repetition;
    }

    private Future<List<Outcome>> repeat(UUID key) {
        return journal.request(key)
                .compose(kept -> kept.isEmpty()
                        ? Future.succeededFuture(List.of())
                        : endpoint.send(ResendDialect.keyed(kept.get(), key))
                                .compose(reply -> read(key, new Answer(reply))));
    }

    /** A throttle or a fault says nothing of the first request, which therefore stays in the journal. */
    private Future<List<Outcome>> read(UUID key, Answer answer) {
        Optional<List<Outcome>> each = answer.each();
        if (each.isPresent()) {
            return Future.succeededFuture(each.get());
        }
        Outcome failure = answer.failure();
        return failure instanceof Refused || failure instanceof Outcome.Unsupported
                ? journal.forget(key).map(List.<Outcome>of())
                : Future.failedFuture(new NoReply(failure));
    }
}
