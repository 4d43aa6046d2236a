package dev.postern.dispatcher.schedule;

import dev.postern.dispatcher.queue.Ticket;
import java.util.HashSet;
import java.util.Set;

/** The claims that this node holds, from just before each is made until it is settled. It bounds their memory. */
public final class Holdings {

    private final int maxMessages;
    private final long maxBytes;
    private final Set<Ticket.Key> held = new HashSet<>();
    private long bytes;

    public Holdings(int maxMessages, long maxBytes) {
        this.maxMessages = maxMessages;
        this.maxBytes = maxBytes;
    }

    public boolean contains(Ticket claimed) {
        return held.contains(claimed.key());
    }

    public int size() {
        return held.size();
    }

    public void remove(Ticket claimed) {
        if (held.remove(claimed.key())) {
            bytes -= claimed.bytes();
        }
    }

    void add(Ticket claimed) {
        if (held.add(claimed.key())) {
            bytes += claimed.bytes();
        }
    }

    /** The last message may overshoot the bytes, so that a large one is not passed over for ever. */
    boolean hasRoom() {
        return held.size() < maxMessages && bytes < maxBytes;
    }
}
