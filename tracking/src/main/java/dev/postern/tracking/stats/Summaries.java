package dev.postern.tracking.stats;

import dev.postern.core.store.Columns;
import dev.postern.core.store.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;

/** The counts of each {@link Segment} by quarter of an hour. A cell's field is the quarter's start, in seconds. */
final class Summaries implements Ledger {

    private record Key(Segment segment, Instant quarter) {}

    private static final String CELL = """
            (quarter AT TIME ZONE 'UTC')::date AS day, date_part('epoch', quarter)::bigint::text AS field,
            concat_ws(' ', version, %s) AS value
            """.formatted(Measure.each("?"));

    private static final String ADD = """
            INSERT INTO summaries AS old (account_id, segment, quarter, version, %1$s)
            SELECT account_id, segment, to_timestamp(quarter), $%2$d, %1$s
            FROM unnest($1::int[], $2::text[], $3::bigint[], %3$s) AS t(account_id, segment, quarter, %1$s)
            ON CONFLICT (account_id, segment, quarter) DO UPDATE SET version = excluded.version, %4$s
            RETURNING account_id, segment, %5$s
            """.formatted(
            Measure.each("?"), Measure.ALL.size() + 4, Measure.arrays(3), Measure.each("? = old.? + excluded.?"), CELL);

    private static final String READ = "SELECT " + CELL
            + "FROM summaries WHERE (account_id, segment) = ($1, $2) AND quarter >= $3 AND quarter < $4";

    private static final String TOTAL =
            "SELECT concat_ws(' ', %s) FROM summaries WHERE (account_id, segment) = ($1, $2)"
                    .formatted(Measure.each("coalesce(sum(?), 0)"));

    private final Sql sql;

    Summaries(Sql sql) {
        this.sql = sql;
    }

    static Instant quarterOf(Cell cell) {
        return Instant.ofEpochSecond(Long.parseLong(cell.field()));
    }

    @Override
    public String name() {
        return "counts" + Measure.ALL.size();
    }

    @Override
    public Future<Map<LocalDate, List<Cell>>> read(Segment segment, LocalDate first, LocalDate last) {
        return sql.run(READ, Tuple.of(segment.account(), segment.name(), startOf(first), startOf(last.plusDays(1))))
                .map(Ledger::byDay);
    }

    Future<List<Fold.Change>> add(List<Tally> tallies, long version) {
        var columns = Columns.of(Tally.sum(
                        tallies, tally -> tally.segments().stream().map(segment -> new Key(segment, tally.quarter()))))
                .integer(row -> row.getKey().segment().account())
                .text(row -> row.getKey().segment().name())
                .bigint(row -> row.getKey().quarter().getEpochSecond());
        return sql.list(ADD, Counts.addColumns(columns).parameters().addLong(version), this::change);
    }

    /** Over all time. */
    Future<Counts> total(Segment segment) {
        return sql.run(TOTAL, Tuple.of(segment.account(), segment.name()))
                .map(rows -> Counts.parse(rows.iterator().next().getString(0)));
    }

    private static OffsetDateTime startOf(LocalDate day) {
        return day.atStartOfDay().atOffset(ZoneOffset.UTC);
    }
}
