package dev.postern.benchmarks.harness;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;

/** Compares what a contestant promised with what it did. A speed that was bought with a loss is no result. */
public final class Books {

    /** The books do not balance. */
    public static final class Differ extends RuntimeException {
        private Differ(String message) {
            super(message);
        }
    }

    /** Reads a number from the contestant. */
    public interface Count {
        long read() throws IOException, InterruptedException;
    }

    private record Watched(String what, long expected, Count count) {}

    /** How long something that is owed may fail to move. */
    public static final Duration PATIENCE = Duration.ofSeconds(30);

    private static final Duration COUNTER_LAG = Duration.ofMillis(600);
    private static final int POLL_MILLIS = 50;

    private final String contestant;
    private final Duration patience;
    private final Duration lag;
    private final List<Watched> watched = new ArrayList<>();
    private final List<String> differences = new ArrayList<>();

    /** Counts get {@code patience} to come right, and {@code lag} more to show that they go no further. */
    Books(String contestant, Duration patience, Duration lag) {
        this.patience = patience;
        this.lag = lag;
        this.contestant = contestant;
    }

    /** Throws {@link Differ} unless what the audit enters balances. */
    public static void check(String contestant, Contestant.Audit audit) throws IOException, InterruptedException {
        Books books = new Books(contestant, PATIENCE, COUNTER_LAG);
        audit.enter(books);
        books.requireBalanced();
    }

    /** Each accepted id must be distinct and be found exactly once, and nothing else may be found. */
    public void sameIds(String place, List<UUID> accepted, List<UUID> found) {
        Set<UUID> promised = distinct("in the replies", accepted);
        Set<UUID> present = distinct(place, found);
        note(
                "missing " + place,
                accepted.stream().filter(id -> !present.contains(id)).toList());
        note(
                "never accepted, yet " + place,
                found.stream().filter(id -> !promised.contains(id)).toList());
    }

    /** A count that may trail behind must come to the expected one, and still be that a moment after the audit. */
    public void comesTo(String what, long expected, Count count) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        while (count.read() != expected && System.nanoTime() - deadline < 0) {
            Thread.sleep(POLL_MILLIS);
        }
        watched.add(new Watched(what, expected, count));
    }

    public void equal(String what, long expected, long found) {
        if (found != expected) {
            differences.add("%s is %d, not %d".formatted(what, found, expected));
        }
    }

    public void atMost(String what, long most, double found) {
        if (found > most) {
            differences.add(String.format(Locale.ROOT, "%s is %.1f, more than %d", what, found, most));
        }
    }

    /** Throws {@link Differ} with every difference that was found. */
    void requireBalanced() throws IOException, InterruptedException {
        if (!watched.isEmpty()) {
            Thread.sleep(lag.toMillis());
        }
        for (Watched each : watched) {
            equal(each.what(), each.expected(), each.count().read());
        }
        if (!differences.isEmpty()) {
            throw new Differ("The books of " + contestant + " differ: " + String.join("; ", differences));
        }
    }

    private Set<UUID> distinct(String place, List<UUID> ids) {
        Set<UUID> seen = new HashSet<>();
        List<UUID> repeats = new ArrayList<>();
        for (UUID id : ids) {
            if (!seen.add(id)) {
                repeats.add(id);
            }
        }
        note("repeated " + place, repeats);
        return seen;
    }

    private void note(String fault, List<UUID> ids) {
        if (!ids.isEmpty()) {
            differences.add("%d %s, such as %s".formatted(ids.size(), fault, ids.get(0)));
        }
    }
}
