package dev.postern.dispatcher.routing;

import dev.postern.dispatcher.DeliverySettings;
import dev.postern.dispatcher.provider.ProviderSettings;
import dev.postern.dispatcher.shaping.Mood;
import dev.postern.dispatcher.shaping.Recent;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How each domain group takes each provider's mail. A pair whose mail is deferred or blocked is avoided, while the
 * provider goes on serving other groups. Single probes are still let through, and a run of them that nothing has
 * contradicted restores it.
 */
public final class Reputation {

    private static final Logger LOG = LoggerFactory.getLogger(Reputation.class);
    private static final int MAX_PAIRS = 20_000;
    private static final double SOUR_COUNT = 4.5;
    private static final double SOUR_SHARE = 0.3;
    private static final int PROBES_TO_RESTORE = 3;

    /** A provider at a domain group. */
    public record Pair(String provider, String group) {}

    private static final class Standing {
        final Mood mood = new Mood(Duration.ofMinutes(1));

        int goodProbes;
        Instant probedAt = Instant.EPOCH;
        Instant goodSince = Instant.EPOCH;
    }

    private final Map<Pair, Standing> standings = new Recent<>(MAX_PAIRS, this::forget);
    /** Kept apart, since every heartbeat asks for these few among thousands. */
    private final Set<Pair> avoided = new LinkedHashSet<>();

    private final Supplier<DeliverySettings> settings;

    public Reputation(Supplier<DeliverySettings> settings) {
        this.settings = settings;
    }

    public List<Pair> avoided() {
        return List.copyOf(avoided);
    }

    /** A provider that reports by webhook says yes to everything, so its probes count only once their events are due. */
    public void accepted(ProviderSettings provider, String group, Instant now) {
        Pair pair = new Pair(provider.name(), group);
        Standing standing = standings.computeIfAbsent(pair, first -> new Standing());
        standing.mood.add(1, 0, now);
        if (!avoided.contains(pair)) {
            return;
        }
        if (standing.goodProbes++ == 0) {
            standing.goodSince = now;
        }
        Duration forEvents = provider.reportsEvents() ? settings.get().confirmWait() : Duration.ZERO;
        Duration quiet = forEvents.plus(settings.get().probeInterval());
        if (standing.goodProbes >= PROBES_TO_RESTORE && !now.isBefore(standing.goodSince.plus(quiet))) {
            avoided.remove(pair);
            standing.mood.clear();
            LOG.info("Mail to {} goes through provider {} again", group, provider.name());
        }
    }

    public void reluctant(String provider, String group, double count, Instant now) {
        Pair pair = new Pair(provider, group);
        Standing standing = standings.computeIfAbsent(pair, first -> new Standing());
        standing.mood.add(count, count, now);
        standing.goodProbes = 0;
        if (standing.mood.isSour(SOUR_COUNT, SOUR_SHARE) && avoided.add(pair)) {
            standing.probedAt = now;
            LOG.warn("{} defers or blocks provider {}, which is avoided there while another is up", group, provider);
        }
    }

    /** Whether the pair is in good standing, or due for a probe. */
    boolean allows(String provider, String group, Instant now) {
        Pair pair = new Pair(provider, group);
        Standing standing = standings.get(pair);
        return standing == null
                || !avoided.contains(pair)
                || !now.isBefore(standing.probedAt.plus(settings.get().probeInterval()));
    }

    void chosen(String provider, String group, Instant now) {
        Standing standing = standings.get(new Pair(provider, group));
        if (standing != null) {
            standing.probedAt = now;
        }
    }

    private void forget(Pair pair) {
        avoided.remove(pair);
    }
}
