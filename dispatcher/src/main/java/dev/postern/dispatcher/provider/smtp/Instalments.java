package dev.postern.dispatcher.provider.smtp;

import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Submission;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Sends to those whom a relay turned away only because a transaction had too many recipients. They follow at once, as many
 * at a time as the first transaction held (RFC 5321, section 4.5.3.1.8). Deferring them would slow their domains for a
 * limit that is the relay's, and double the wait with each instalment.
 */
final class Instalments {

    /** A thousand recipients need ten where a relay keeps to the RFC's minimum. Whoever is left stays deferred. */
    private static final int MAX_INSTALMENTS = 20;

    private final Submission submission;
    private final Function<Submission, Future<List<Outcome>>> transaction;
    private final List<Outcome> outcomes;
    private final int size;
    private final List<Integer> turnedAway;

    private Instalments(
            Submission submission, Function<Submission, Future<List<Outcome>>> transaction, List<Outcome> first) {
        this.submission = submission;
        this.transaction = transaction;
        this.outcomes = new ArrayList<>(first);
        this.size = accepted(first);
        this.turnedAway = IntStream.range(0, first.size())
                .filter(place -> wasOneTooMany(first.get(place)))
                .limit((long) MAX_INSTALMENTS * size)
                .boxed()
                .toList();
    }

    /** The outcome for each recipient, after as many transactions as it takes. None of those may fail. */
    static Future<List<Outcome>> send(Submission submission, Function<Submission, Future<List<Outcome>>> transaction) {
        Future<List<Outcome>> first = transaction.apply(submission);
        return submission.recipients().size() == 1
                ? first
                : first.compose(outcomes -> new Instalments(submission, transaction, outcomes).sendFrom(0));
    }

    /** Stops after an instalment that reaches nobody, since the next would meet the same trouble. */
    private Future<List<Outcome>> sendFrom(int start) {
        if (start >= turnedAway.size()) {
            return Future.succeededFuture(outcomes);
        }
        List<Integer> places = turnedAway.subList(start, Math.min(start + size, turnedAway.size()));
        return transaction
                .apply(submission.narrowedTo(
                        places.stream().map(submission.recipients()::get).toList()))
                .compose(theirs -> {
                    for (int i = 0; i < places.size(); i++) {
                        outcomes.set(places.get(i), theirs.get(i));
                    }
                    return accepted(theirs) == 0 ? Future.succeededFuture(outcomes) : sendFrom(start + size);
                });
    }

    private static int accepted(List<Outcome> outcomes) {
        return (int)
                outcomes.stream().filter(Outcome.Accepted.class::isInstance).count();
    }

    private static boolean wasOneTooMany(Outcome outcome) {
        return outcome instanceof Outcome.Deferred && Objection.tooManyRecipients(outcome.reply());
    }
}
