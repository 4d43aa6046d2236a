package dev.postern.tracking.stats;

import dev.postern.core.store.RedisScript;
import dev.postern.core.store.RedisStore;
import io.vertx.core.Future;
import io.vertx.redis.client.Response;
import io.vertx.redis.client.ResponseType;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The copies of the {@link Ledger}s in Redis: one hash for each segment and day that somebody has lately asked about, exact
 * whatever happens to Redis.
 *
 * <p>Redis is given totals, never increments, and keeps those of the higher version, so repeats and reordering do no harm.
 * It also holds the version of the last fold that it saw. If a fold does not follow on from that one, some were missed,
 * through a crash, a flush or an outage, and a new generation of keys starts; the old one expires unread.
 *
 * <p>A hash is believed only once it has been refilled from Postgres. The reader marks it first, reads Postgres second,
 * and declares it whole only if the mark is still there: then every later fold has found the hash and written to it.
 */
final class RedisCounters {

    private static final RedisScript SCRIPT = RedisScript.load(RedisCounters.class, "counters.lua");

    /**
     * What Redis has of some days.
     *
     * @param marks for each day that it does not have whole, the mark that a refill must show
     */
    record Reading(String generation, List<Cell> cells, NavigableMap<LocalDate, String> marks) {}

    private final RedisStore redis;

    RedisCounters(RedisStore redis) {
        this.redis = redis;
    }

    Future<?> publish(Fold fold) {
        List<String> arguments =
                new ArrayList<>(List.of("publish", Long.toString(fold.before()), Long.toString(fold.after()), nonce()));
        for (Fold.Change change : fold.changes()) {
            Collections.addAll(
                    arguments,
                    change.key(),
                    change.cell().field(),
                    change.cell().value());
        }
        return run(arguments);
    }

    /** Gives nothing if no node is keeping the counters up to date. */
    Future<Optional<Reading>> read(Ledger ledger, Segment segment, List<LocalDate> days) {
        List<String> arguments = new ArrayList<>(List.of("read", nonce()));
        days.forEach(day -> arguments.add(ledger.key(segment, day)));
        return run(arguments).map(reply -> reply.size() == 0 ? Optional.empty() : Optional.of(reading(reply, days)));
    }

    /** The cells must have been read from Postgres after the reading was made. */
    Future<?> refill(Ledger ledger, Segment segment, Reading reading, Map<LocalDate, List<Cell>> cells) {
        List<String> arguments = new ArrayList<>(List.of("refill", reading.generation()));
        reading.marks().forEach((day, mark) -> {
            List<Cell> ofDay = cells.getOrDefault(day, List.of());
            Collections.addAll(arguments, ledger.key(segment, day), mark, Integer.toString(ofDay.size()));
            ofDay.forEach(cell -> Collections.addAll(arguments, cell.field(), cell.value()));
        });
        return run(arguments);
    }

    private Future<Response> run(List<String> arguments) {
        return redis.run(SCRIPT, "stats:", arguments);
    }

    private static Reading reading(Response reply, List<LocalDate> days) {
        List<Cell> cells = new ArrayList<>();
        NavigableMap<LocalDate, String> marks = new TreeMap<>();
        for (int i = 0; i < days.size(); i++) {
            Response day = reply.get(i + 1);
            if (day.type() != ResponseType.MULTI) {
                marks.put(days.get(i), day.toString());
                continue;
            }
            for (int j = 0; j < day.size(); j += 2) {
                String field = day.get(j).toString();
                if (!field.startsWith("#")) {
                    cells.add(new Cell(field, day.get(j + 1).toString()));
                }
            }
        }
        return new Reading(reply.get(0).toString(), cells, marks);
    }

    private static String nonce() {
        return Long.toHexString(ThreadLocalRandom.current().nextLong());
    }
}
