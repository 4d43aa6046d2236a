package dev.postern.dispatcher.provider.smtp;

import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Outcome.Refused.Reason;
import java.time.Duration;
import java.util.function.Function;

/** Sorts replies into outcomes, by the step of the transaction that they answer. */
final class Verdicts {

    private static final Duration THROTTLE_PAUSE = Duration.ofSeconds(1);

    private Verdicts() {}

    /** For a MAIL that failed. No recipient has been named yet, so none is to blame. */
    static Outcome onSender(Reply reply) {
        return refusal(
                reply,
                objection -> objection.beyondTheRelay()
                        ? new Outcome.Unsupported(reply.text())
                        : new Outcome.Fault(reply.text()));
    }

    /** For a RCPT that failed. */
    static Outcome onRecipient(Reply reply) {
        return refusal(reply, objection -> {
            if (reply.temporary() || Objection.tooManyRecipients(reply.text())) {
                return new Outcome.Deferred(reply.text());
            }
            if (objection.tooLargeForTheSystem()) {
                return new Outcome.Unsupported(reply.text());
            }
            return new Outcome.Refused(
                    objection.noSuchMailbox() ? Reason.UNKNOWN_MAILBOX : Reason.RECIPIENT, reply.text());
        });
    }

    /** For a DATA that failed, or content that was cut short. Whatever the relay says, it does not have the message. */
    static Outcome beforeFinalDot(Reply reply) {
        return refusal(reply, objection -> {
            if (reply.temporary()) {
                return new Outcome.Deferred(reply.text());
            }
            return objection.beyondTheRelay()
                    ? new Outcome.Unsupported(reply.text())
                    : new Outcome.Refused(Reason.MESSAGE, reply.text());
        });
    }

    static Outcome afterFinalDot(Reply reply) {
        if (reply.positive()) {
            return new Outcome.Accepted(reply.text());
        }
        return isRefusal(reply) ? beforeFinalDot(reply) : new Outcome.Unknown(reply.text());
    }

    /** Settles what means the same at every step, and leaves the rest to the step. */
    private static Outcome refusal(Reply reply, Function<Objection, Outcome> otherwise) {
        if (!isRefusal(reply) || reply.code() == Reply.CLOSING) {
            return new Outcome.Fault(reply.text());
        }
        Objection objection = Objection.of(reply);
        if (objection.sendingTooFast()) {
            return new Outcome.Throttled(THROTTLE_PAUSE, reply.text());
        }
        return objection.blamesUs() ? new Outcome.Fault(reply.text()) : otherwise.apply(objection);
    }

    private static boolean isRefusal(Reply reply) {
        return reply.temporary() || reply.permanent();
    }
}
