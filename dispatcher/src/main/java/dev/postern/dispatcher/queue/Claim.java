package dev.postern.dispatcher.queue;

import dev.postern.core.http.Trace;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A message that this node may now submit, through the provider that its ticket names.
 *
 * @param suppressed the reason for each waiting recipient who must not get it
 */
@SuppressWarnings("ArrayRecordComponent")
public record Claim(
        Ticket ticket,
        byte[] content,
        Map<String, String> suppressed,
        @Nullable Trace trace) {

    /** The keys of the recipients who still wait and may be mailed. */
    public List<String> unsuppressed() {
        List<String> waiting = ticket.progress().recipients();
        return suppressed.isEmpty()
                ? waiting
                : waiting.stream().filter(key -> !suppressed.containsKey(key)).toList();
    }
}
