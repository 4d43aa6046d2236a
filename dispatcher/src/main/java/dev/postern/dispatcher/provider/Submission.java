package dev.postern.dispatcher.provider;

import dev.postern.core.http.Trace;
import dev.postern.core.message.Address;
import dev.postern.core.message.Email;
import dev.postern.core.message.MessageId;
import dev.postern.core.message.Tailoring;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at one message.
 *
 * @param email rendered: {@code text} is present and links are already wrapped
 * @param recipients who gets it in this attempt: those of the email's recipients who still wait and are not suppressed
 * @param tailoring what the email holds for this provider
 * @param repeated whether an earlier attempt, through any provider, had an unknown outcome
 * @param trace that of the request which brought the message
 */
public record Submission(
        MessageId id,
        Email email,
        List<Address> recipients,
        Tailoring tailoring,
        boolean repeated,
        @Nullable Trace trace) {

    /** The same attempt for some of the recipients. */
    public Submission narrowedTo(List<Address> some) {
        return new Submission(id, email, some, tailoring, repeated, trace);
    }

    /** The same outcome for every recipient. */
    public List<Outcome> forAll(Outcome outcome) {
        return Collections.nCopies(recipients.size(), outcome);
    }
}
