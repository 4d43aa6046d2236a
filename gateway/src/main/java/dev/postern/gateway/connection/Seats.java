package dev.postern.gateway.connection;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Bounds one event loop's connections. When all seats are taken, a newcomer gets that of whoever has done nothing for
 * the longest. Those that have never got any work done go first, so however fast connections come that only stall, they
 * push out each other and not those that work.
 */
public final class Seats<T extends Seats.Guest> {

    /** Turning a newcomer away must not cost a look at everybody. */
    private static final int MAX_LOOKS = 64;

    /** Strangers may always have one seat in so many, or idle regulars would leave them no time to begin. */
    private static final int STRANGERS_SHARE = 4;

    /** One connection. */
    public interface Guest {

        /** Whether it has ever got further than one that only stalls. */
        boolean hasWorked();

        /** Whether closing it now would break off work that is getting somewhere. */
        boolean isBusy();

        void dismiss();
    }

    private final int capacity;

    // Both have the longest quiet first. A stranger becomes a regular when its seat is wanted, and it has worked.
    private final Set<T> strangers = new LinkedHashSet<>();
    private final Set<T> regulars = new LinkedHashSet<>();

    public Seats(int capacity) {
        this.capacity = capacity;
    }

    /** False if there is no seat to be had. */
    public boolean admit(T newcomer) {
        int looks = 0;
        while (strangers.size() + regulars.size() >= capacity) {
            boolean stranger = strangers.size() > capacity / STRANGERS_SHARE;
            T quietest = (stranger ? strangers : regulars).iterator().next();
            if (stranger && quietest.hasWorked()) {
                strangers.remove(quietest);
                regulars.add(quietest);
            } else if (!quietest.isBusy()) {
                leave(quietest);
                quietest.dismiss();
            } else if (++looks < MAX_LOOKS) {
                noteActivity(quietest);
            } else {
                return false;
            }
        }
        return strangers.add(newcomer);
    }

    public void noteActivity(T guest) {
        if (strangers.remove(guest)) {
            strangers.add(guest);
        } else if (regulars.remove(guest)) {
            regulars.add(guest);
        }
    }

    /** A copy, so that any of them may leave meanwhile. */
    public List<T> guests() {
        return Stream.concat(strangers.stream(), regulars.stream()).toList();
    }

    public void leave(T guest) {
        strangers.remove(guest);
        regulars.remove(guest);
    }
}
