package dev.postern.tracking.hit;

import static java.util.Objects.requireNonNullElse;

import dev.postern.core.event.Device;
import dev.postern.core.event.MachineReason;
import dev.postern.core.event.Visit;
import dev.postern.core.message.MessageId;
import dev.postern.tracking.log.MachineFlags;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The hits on one message over a short time, new and stored, and its deliveries near them: all that the rules of timing
 * need. Each rule is a property of the set of a message's events that more events can only make true, so a flag is never
 * taken back, and hits end with the same flags in whatever order they are recorded.
 */
final class Scene {

    /** A hit that nothing but its timing could give away. */
    static final class Hit {

        private final UUID id;
        private final long millis;
        private final @Nullable String url;
        private final Visit visit;
        private boolean inBurst;

        /** The URL is null for an open. */
        Hit(UUID id, @Nullable String url, Visit visit) {
            this.id = id;
            this.millis = HitId.millis(id);
            this.url = url;
            this.visit = visit;
        }
    }

    private static final Comparator<Hit> BY_CLIENT = Comparator.<Hit, String>comparing(
                    hit -> requireNonNullElse(hit.visit.client(), ""))
            .thenComparing(hit -> hit.visit.device());
    private static final Comparator<Hit> BY_CLIENT_AND_TIME = BY_CLIENT.thenComparingLong(hit -> hit.millis);

    private final MessageId message;
    private final List<Hit> incoming = new ArrayList<>();
    private final List<Hit> stored = new ArrayList<>();
    private final TreeSet<Long> deliveries = new TreeSet<>();
    private long firstMillis = Long.MAX_VALUE;
    private long lastMillis = Long.MIN_VALUE;

    Scene(MessageId message) {
        this.message = message;
    }

    MessageId message() {
        return message;
    }

    /** When the first of the new hits came. */
    long firstMillis() {
        return firstMillis;
    }

    long lastMillis() {
        return lastMillis;
    }

    void addIncoming(Hit hit) {
        incoming.add(hit);
        firstMillis = Math.min(firstMillis, hit.millis);
        lastMillis = Math.max(lastMillis, hit.millis);
    }

    void addStored(Hit hit) {
        stored.add(hit);
    }

    void addDelivery(long millis) {
        deliveries.add(millis);
    }

    /** Names the new hits that are a machine's, and the stored ones that they draw into a burst. */
    void judge(
            TrackingSettings.Timing timing,
            Consumer<MachineFlags.Flag> ofIncoming,
            Consumer<MachineFlags.Flag> ofStored) {
        markBursts(timing.burstLinks(), timing.burstSpan().toMillis());
        for (Hit hit : incoming) {
            if (hit.inBurst) {
                ofIncoming.accept(flag(hit, MachineReason.BURST));
            } else if (isTooSoon(hit, timing.tooSoon().toMillis())) {
                ofIncoming.accept(flag(hit, MachineReason.TOO_SOON));
            }
        }
        for (Hit hit : stored) {
            if (hit.inBurst && hit.visit.machine() != MachineReason.BURST) {
                ofStored.accept(flag(hit, MachineReason.BURST));
            }
        }
    }

    private MachineFlags.Flag flag(Hit hit, MachineReason reason) {
        return new MachineFlags.Flag(message, hit.id, hit.url, reason);
    }

    /** On either side: a gateway scans before it answers, and providers round their times. */
    private boolean isTooSoon(Hit hit, long limitMillis) {
        Long nearest = deliveries.higher(hit.millis - limitMillis);
        return nearest != null && nearest < hit.millis + limitMillis && hit.visit.device() != Device.PROXY;
    }

    /** Slides a window over each client's hits. Scanners change their address from link to link, so that is no guide. */
    private void markBursts(int links, long spanMillis) {
        if (spanMillis == 0 || incoming.size() + stored.size() < links) {
            return;
        }
        List<Hit> hits = new ArrayList<>(stored);
        hits.addAll(incoming);
        hits.sort(BY_CLIENT_AND_TIME);
        Map<String, Integer> clicksInWindow = new HashMap<>();
        int start = 0;
        int unmarked = 0;
        for (int end = 0; end < hits.size(); end++) {
            Hit newest = hits.get(end);
            count(clicksInWindow, newest, 1);
            while (BY_CLIENT.compare(hits.get(start), newest) != 0
                    || newest.millis - hits.get(start).millis >= spanMillis) {
                count(clicksInWindow, hits.get(start++), -1);
            }
            if (clicksInWindow.size() >= links) {
                hits.subList(Math.max(start, unmarked), end + 1).forEach(hit -> hit.inBurst = true);
                unmarked = end + 1;
            }
        }
    }

    private static void count(Map<String, Integer> clicks, Hit hit, int change) {
        if (hit.url != null && clicks.merge(hit.url, change, Integer::sum) == 0) {
            clicks.remove(hit.url);
        }
    }
}
