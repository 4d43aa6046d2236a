package dev.postern.dispatcher.provider.http;

import dev.postern.core.message.Address;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Outcome.Refused;
import dev.postern.dispatcher.provider.Outcome.Refused.Reason;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a reply says of an {@link Envelope}.
 *
 * @param named outcomes by {@link Address#key}
 * @param others for everyone else; null if nothing was sent to them only because of those who are named
 */
public record Verdict(Map<String, Outcome> named, @Nullable Outcome others) {

    public static Verdict forAll(Outcome outcome) {
        return new Verdict(Map.of(), outcome);
    }

    /** The verdicts on several messages whose one request came to this outcome. */
    public static List<Verdict> forBatch(int messages, Outcome outcome) {
        List<Verdict> verdicts = new ArrayList<>(Collections.nCopies(messages, forAll(outcome.echoed())));
        verdicts.set(0, forAll(outcome));
        return verdicts;
    }

    /** The request was refused whole, for these recipients' sake and nothing else. */
    public static Verdict blaming(Map<String, Outcome> refused) {
        return new Verdict(refused, null);
    }

    /** The request was refused whole for an address that the reply does not name. Of several, none may take the blame. */
    public static Verdict blamingSomeone(Envelope envelope, String words) {
        return forAll(new Refused(envelope.recipients().size() == 1 ? Reason.RECIPIENT : Reason.MESSAGE, words));
    }
}
