package dev.postern.dispatcher.queue;

import dev.postern.core.store.Database;
import dev.postern.dispatcher.provider.Quota;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.LocalDate;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** How much of its quota each provider has used today. It is in Postgres so that it outlives nodes and Redis. */
public record UsageTable(Database database) {

    private static final String TODAY = "(now() AT TIME ZONE 'UTC')::date";
    private static final String READ = """
            SELECT provider, coalesce(sum(used) FILTER (WHERE day = %1$s), 0)::bigint AS used,
                   count(*) FILTER (WHERE day < %1$s AND used > 0) AS days
            FROM provider_usage GROUP BY provider
            """.formatted(TODAY);

    private static final String GIVE_BACK =
            "UPDATE provider_usage SET used = greatest(0, used - $3) WHERE provider = $1 AND day = $2";
    private static final String LOCK = """
            INSERT INTO provider_usage AS u (provider, day, used) VALUES ($1, %1$s, 0)
            ON CONFLICT (provider, day) DO UPDATE SET used = u.used
            RETURNING day, used, (SELECT count(*) FROM provider_usage WHERE provider = $1 AND day < %1$s AND used > 0) AS days
            """.formatted(TODAY);
    private static final String ADD =
            "UPDATE provider_usage SET used = used + $2 WHERE provider = $1 AND day = " + TODAY;

    /** A provider's recipients today, and on how many earlier days it had any. */
    public record Usage(long used, int earlierDays) {

        public static final Usage NONE = new Usage(0, 0);

        public long left(Quota quota) {
            return Math.max(0, quota.cap(earlierDays) - used);
        }
    }

    /** The day to which something was charged, and that day's usage since. */
    public record Charge(LocalDate day, Usage after) {}

    public Future<Map<String, Usage>> read() {
        return database.run(READ)
                .map(rows ->
                        rows.stream().collect(Collectors.toMap(row -> row.getString("provider"), UsageTable::usage)));
    }

    /**
     * Gives some back, each to the day on which it was taken. Then takes as much as the taker decides on seeing today's
     * usage, with no other node between. Days are locked in their order, so two nodes cannot deadlock at midnight.
     */
    public Future<Charge> take(String provider, SortedMap<LocalDate, Long> givenBack, ToLongFunction<Usage> taker) {
        return database.transaction(transaction -> {
            Future<?> credited = Future.succeededFuture();
            for (Map.Entry<LocalDate, Long> day : givenBack.entrySet()) {
                credited = credited.compose(
                        done -> transaction.run(GIVE_BACK, Tuple.of(provider, day.getKey(), day.getValue())));
            }
            return credited.compose(done -> transaction.run(LOCK, Tuple.of(provider)))
                    .compose(rows -> {
                        Row today = rows.iterator().next();
                        Usage before = usage(today);
                        long taken = taker.applyAsLong(before);
                        return transaction
                                .run(ADD, Tuple.of(provider, taken))
                                .map(new Charge(
                                        today.getLocalDate("day"),
                                        new Usage(before.used() + taken, before.earlierDays())));
                    });
        });
    }

    private static Usage usage(Row row) {
        return new Usage(row.getLong("used"), row.getInteger("days"));
    }
}
