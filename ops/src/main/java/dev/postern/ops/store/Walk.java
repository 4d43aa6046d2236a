package dev.postern.ops.store;

import dev.postern.core.store.Rows;
import dev.postern.core.store.Sql;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A pass over a whole table in the order of its key, for conditions that no index answers. A step reads a fixed number of
 * rows however few of them match, so it is short on a table of any size, and it misses no row that is updated meanwhile.
 * All its SQL comes from the code or the catalog.
 *
 * @param key the columns of a unique index, with commas
 * @param condition on the table's columns, with the table as {@code t}
 */
public record Walk(String table, String key, int pageRows, String condition, Tuple parameters) {

    /** Runs one step, in a transaction that has {@linkplain #planByKey planned by key}. */
    public interface Steps {
        <T> Future<T> run(Function<Sql, Future<T>> step);
    }

    private static final String BY_KEY = """
            SELECT set_config(name, 'off', true)
            FROM unnest(ARRAY['enable_seqscan', 'enable_bitmapscan', 'enable_hashjoin', 'enable_mergejoin']) AS name
            """;

    private static final String STEP = """
            WITH page AS MATERIALIZED (
                SELECT %2$s, (%3$s) AS matches FROM %1$s t WHERE %4$s ORDER BY %2$s LIMIT %5$d
            ), found AS MATERIALIZED (
                SELECT %2$s FROM page WHERE matches
            ), %6$s
            SELECT %2$s, (SELECT count(*) FROM page) AS seen, (SELECT count(*) FROM done) AS done, %7$s AS result
            FROM page ORDER BY %8$s LIMIT 1
            """;

    /** Leaves the planner no scan to choose for the rest of the transaction. */
    public static Future<?> planByKey(Sql transaction) {
        return transaction.run(BY_KEY);
    }

    /** Repeats a step for as long as it says that there is more, and keeps nothing of the earlier ones. */
    public static Future<Void> repeat(Supplier<Future<Boolean>> step) {
        Promise<Void> done = Promise.promise();
        repeat(step, done);
        return done.future();
    }

    /** Gives how many rows it deleted. */
    public Future<Long> delete(Steps steps) {
        return apply(steps, "done AS (DELETE FROM %s t WHERE %s RETURNING 1)".formatted(table, isFound()));
    }

    /** Gives how many rows it changed. */
    public Future<Long> update(Steps steps, String assignments) {
        return apply(
                steps, "done AS (UPDATE %s t SET %s WHERE %s RETURNING 1)".formatted(table, assignments, isFound()));
    }

    /**
     * Runs common table expressions over {@code found}, the keys of each page's matches. One of them must be named
     * {@code done}, and its rows are counted.
     */
    public Future<Long> apply(Steps steps, String expressions) {
        Cursor cursor = new Cursor(steps, expressions, "NULL::text[]");
        return repeat(() -> cursor.next().map(page -> cursor.hasMore())).map(ended -> cursor.done);
    }

    /** Reads a text from each match, a page at a time. */
    public Cursor read(Steps steps, String text) {
        return new Cursor(
                steps,
                "done AS (SELECT %s AS text FROM %s t WHERE %s ORDER BY %s)".formatted(text, table, isFound(), key),
                "ARRAY(SELECT text FROM done)");
    }

    private String isFound() {
        return "(%s) IN (SELECT * FROM found)".formatted(key);
    }

    private static void repeat(Supplier<Future<Boolean>> step, Promise<Void> done) {
        Future.succeededFuture()
                .compose(start -> step.get())
                .onComplete(
                        more -> {
                            if (more) {
                                repeat(step, done);
                            } else {
                                done.complete();
                            }
                        },
                        done::fail);
    }

    /** How far a walk has come. */
    public final class Cursor {

        private final Steps steps;
        private final String expressions;
        private final String result;
        private final List<String> columns = List.of(key.split(", "));
        private @Nullable Row last;
        private boolean more = true;
        private long done;

        private Cursor(Steps steps, String expressions, String result) {
            this.steps = steps;
            this.expressions = expressions;
            this.result = result;
        }

        public boolean hasMore() {
            return more;
        }

        /** What the next page gives, which may be nothing although there is more. */
        public Future<List<String>> next() {
            List<Object> values = new ArrayList<>();
            IntStream.range(0, parameters.size()).forEach(i -> values.add(parameters.getValue(i)));
            String after = "true";
            if (last != null) {
                List<String> places = new ArrayList<>();
                for (String column : columns) {
                    values.add(last.getValue(column));
                    places.add("$" + values.size());
                }
                after = "(%s) > (%s)".formatted(key, String.join(", ", places));
            }
            String backwards = columns.stream().map(column -> column + " DESC").collect(Collectors.joining(", "));
            String statement = STEP.formatted(table, key, condition, after, pageRows, expressions, result, backwards);
            return steps.run(sql -> sql.first(statement, Tuple.from(values), row -> row))
                    .map(end -> {
                        last = end.orElse(null);
                        more = end.filter(row -> row.getLong("seen") == pageRows)
                                .isPresent();
                        done += end.map(row -> row.getLong("done")).orElse(0L);
                        return end.map(row -> Rows.strings(row, "result")).orElse(List.of());
                    });
        }
    }
}
