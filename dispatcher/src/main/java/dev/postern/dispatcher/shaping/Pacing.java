package dev.postern.dispatcher.shaping;

import dev.postern.core.runtime.Rate;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/**
 * Adapts each domain group's rate to its deferrals, as TCP adapts to loss: a second in which a tenth of the answers are
 * deferrals halves the rate, and every five seconds with a success and no cut raise it by a tenth. One full mailbox among
 * many deliveries so changes nothing, while a block reaches the floor in eight seconds and takes five minutes to undo.
 */
public final class Pacing {

    private static final int MAX_GROUPS = 20_000;
    private static final double FLOOR = 1 / 256.0;
    private static final double SOUR_SHARE = 0.1;
    private static final double RECOVERY = 1.1;
    private static final Duration BETWEEN_CUTS = Duration.ofSeconds(1);
    private static final Duration BETWEEN_RAISES = Duration.ofSeconds(5);

    /** A limit that is slow to begin with is not cut below this, or nothing would ever show that it may rise again. */
    private static final double SLOWEST_INTERVAL_MICROS = 60e6;

    private static final class Pace {
        final Mood mood = new Mood(Duration.ofSeconds(5));

        Instant cutAt = Instant.EPOCH;
        Instant changedAt = Instant.EPOCH;
    }

    /** Only the factors below 1, since every heartbeat asks for these few among thousands. */
    private final Map<String, Double> factors = new HashMap<>();

    private final Map<String, Pace> paces = new Recent<>(MAX_GROUPS, factors::remove);

    /** The limit that is in force when a configured one is multiplied by a factor. */
    public static Limit apply(Limit limit, double factor) {
        double bounded = Math.max(factor, limit.rate().intervalMicros() / SLOWEST_INTERVAL_MICROS);
        if (bounded >= 1) {
            return limit;
        }
        Duration period = Duration.ofNanos((long) (limit.rate().period().toNanos() / bounded));
        return new Limit(new Rate(limit.rate().permits(), period), Math.max(1, (int) (limit.burst() * bounded)));
    }

    /** The look in {@link #paces} keeps a group that is asked about from being forgotten as the least recent. */
    public double factor(String group) {
        return paces.get(group) == null ? 1 : factors.getOrDefault(group, 1.0);
    }

    /** The factor of each group that is slowed. */
    public Map<String, Double> slowed() {
        return new HashMap<>(factors);
    }

    public void accepted(String group, Instant now) {
        Pace pace = paces.computeIfAbsent(group, name -> new Pace());
        pace.mood.add(1, 0, now);
        if (factors.containsKey(group) && !now.isBefore(pace.changedAt.plus(BETWEEN_RAISES))) {
            factors.computeIfPresent(group, (name, factor) -> factor * RECOVERY < 1 ? factor * RECOVERY : null);
            pace.changedAt = now;
        }
    }

    public void deferred(String group, double count, Instant now) {
        Pace pace = paces.computeIfAbsent(group, name -> new Pace());
        pace.mood.add(count, count, now);
        if (pace.mood.isSour(0, SOUR_SHARE) && !now.isBefore(pace.cutAt.plus(BETWEEN_CUTS))) {
            factors.put(group, Math.max(FLOOR, factor(group) / 2));
            pace.cutAt = now;
            pace.changedAt = now;
        }
    }
}
