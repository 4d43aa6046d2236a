package dev.postern.benchmarks.load;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.HdrHistogram.Histogram;

/** A sink's reader that notes when each domain's mail came, and how late each of the {@link Probes} was. */
public final class Arrivals implements Consumer<String> {

    private static final Pattern RECIPIENT = Pattern.compile("\"(?:due(-?\\d+)|user\\d+)@([\\w.-]+)\"");

    private record Probe(String domain, long dueNanos, long arrivedNanos) {}

    private final List<Probe> probes = new ArrayList<>();
    private final Map<String, List<Long>> times;
    private final LongSupplier nanoTime;

    /** Times of arrival are kept for the watched domains only. */
    public Arrivals(LongSupplier nanoTime, List<String> watched) {
        this.nanoTime = nanoTime;
        this.times = watched.stream().collect(Collectors.toMap(domain -> domain, domain -> new ArrayList<>()));
    }

    /** Much quicker than reading the body, which may be a large batch. */
    public static boolean hasProbe(String body) {
        return body.contains("\"due");
    }

    static String probe(long dueNanos, String domain) {
        return "due" + dueNanos + "@" + domain;
    }

    @Override
    public synchronized void accept(String body) {
        long now = nanoTime.getAsLong();
        Matcher recipient = RECIPIENT.matcher(body);
        if (!recipient.find()) {
            throw new IllegalStateException("There is no recipient in:\n" + body);
        }
        do {
            note(recipient, now);
        } while (recipient.find());
    }

    private void note(MatchResult recipient, long now) {
        String domain = recipient.group(2);
        List<Long> watched = times.get(domain);
        if (watched != null) {
            watched.add(now);
        }
        if (recipient.group(1) != null) {
            probes.add(new Probe(domain, Long.parseLong(recipient.group(1)), now));
        }
    }

    public synchronized int probes() {
        return probes.size();
    }

    /** How many messages came for a watched domain. */
    public synchronized int count(String domain) {
        return timesOf(domain).size();
    }

    /** The nanoseconds from due to arrived, of the probes to such domains that were due at or after a time. */
    public synchronized Histogram latencies(long sinceNanos, Predicate<String> domains) {
        Histogram latencies = new Histogram(3);
        probes.stream()
                .filter(probe -> probe.dueNanos() - sinceNanos >= 0 && domains.test(probe.domain()))
                .forEach(probe -> latencies.recordValue(probe.arrivedNanos() - probe.dueNanos()));
        return latencies;
    }

    /** The most by which a watched domain's arrivals in any span of time exceeded what a rate earns in that span. */
    public synchronized double burst(String domain, double perSecond) {
        List<Long> arrived = timesOf(domain);
        double level = 0;
        double highest = 0;
        for (int i = 0; i < arrived.size(); i++) {
            double earned = i == 0 ? 0 : (arrived.get(i) - arrived.get(i - 1)) * perSecond / 1e9;
            level = Math.max(0, level - earned) + 1;
            highest = Math.max(highest, level);
        }
        return highest;
    }

    private List<Long> timesOf(String domain) {
        List<Long> arrived = times.get(domain);
        if (arrived == null) {
            throw new IllegalArgumentException(domain + " is not watched");
        }
        return arrived;
    }
}
