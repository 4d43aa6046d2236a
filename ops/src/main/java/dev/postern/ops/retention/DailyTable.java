package dev.postern.ops.retention;

import dev.postern.core.runtime.WireName;
import dev.postern.ops.store.Walk;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.LocalDate;
import java.util.List;

/** The tables that have a partition for each day, in an order in which nothing outlives what it needs. */
enum DailyTable {
    CAPTURES("message_id", "pg_column_size(mime)", 100),
    BODIES("message_id", "pg_column_size(content)", 100),
    MESSAGES("id", "pg_column_size(recipients) + coalesce(pg_column_size(metadata), 0)", 2000),
    EVENTS("message_id, id", "coalesce(pg_column_size(url), 0)", 5000),
    FIRST_EVENTS("message_id, type, recipient", "0", 5000);

    private static final String EXPIRED = """
            SELECT relname::text FROM pg_inherits JOIN pg_class ON oid = inhrelid
            WHERE inhparent = $1::text::regclass AND relname ~ '_[0-9]{8}$'
              AND right(relname, 8) < to_char($2::date, 'YYYYMMDD')
            ORDER BY 1
            """;
    private static final String DROP = "SELECT drop_partition($1, $2, $3, $4, $5)";
    private static final String NOT_SPARED = """
            (SELECT true FROM queue WHERE message_id = t.%1$s) IS NULL
            AND (SELECT true FROM holds WHERE message_id = t.%1$s AND waited_on >= $1::date) IS NULL
            """;

    private final String key;
    private final String weight;
    private final int pageRows;

    DailyTable(String key, String weight, int pageRows) {
        this.key = key;
        this.weight = weight;
        this.pageRows = pageRows;
    }

    int days(RetentionSettings settings) {
        return switch (this) {
            case CAPTURES, BODIES -> settings.bodies();
            case MESSAGES -> settings.messages();
            case EVENTS, FIRST_EVENTS -> settings.events();
        };
    }

    /** Removes what belongs to the days before the given one. */
    Future<?> expire(Walk.Steps steps, LocalDate firstKept) {
        return steps.run(sql -> sql.list(EXPIRED, Tuple.of(table(), firstKept), row -> row.getString(0)))
                .compose(partitions -> dropEach(steps, partitions, firstKept))
                .compose(dropped -> thin(steps, table() + "_held", expiredWhenHeld(), firstKept));
    }

    private Future<?> dropEach(Walk.Steps steps, List<String> partitions, LocalDate firstKept) {
        Future<?> done = Future.succeededFuture();
        for (String partition : partitions) {
            done = done.compose(before -> drop(steps, partition, firstKept));
        }
        return done;
    }

    /** A day with too much waiting mail to move loses its other rows one by one, and is dropped once that has left. */
    private Future<Long> drop(Walk.Steps steps, String partition, LocalDate firstKept) {
        Tuple parameters = Tuple.of(table(), partition, messageColumn(), weight, firstKept);
        return steps.run(sql -> sql.first(DROP, parameters, row -> row.getBoolean(0)))
                .compose(dropped ->
                        dropped.orElseThrow() ? Future.succeededFuture(0L) : thin(steps, partition, "true", firstKept));
    }

    /** An event that came after its day was dropped gets a whole period of its own. */
    private String expiredWhenHeld() {
        return switch (this) {
            case CAPTURES, BODIES, MESSAGES -> messageColumn() + " < first_id_on($1::date)";
            case EVENTS -> "recorded_at < $1::date::timestamp AT TIME ZONE 'UTC'";
            case FIRST_EVENTS -> "(SELECT true FROM events_held WHERE message_id = t.message_id LIMIT 1) IS NULL";
        };
    }

    private Future<Long> thin(Walk.Steps steps, String partition, String expired, LocalDate firstKept) {
        String condition = expired + " AND " + NOT_SPARED.formatted(messageColumn());
        return new Walk(partition, key, pageRows, condition, Tuple.of(firstKept)).delete(steps);
    }

    private String table() {
        return WireName.of(this);
    }

    private String messageColumn() {
        return key.split(",", 2)[0];
    }
}
