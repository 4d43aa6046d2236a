package dev.postern.tracking.stats;

import dev.postern.core.store.Columns;
import dev.postern.core.store.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Clicks by link. The ledger has whole UTC days, with the link as a cell's field; the quarters of an hour serve the ends of
 * a period that does not keep to those days.
 */
final class LinkCounts implements Ledger {

    private record Key(Segment segment, Instant quarter, String link) {}

    /** The bound on rows and fields, whatever the URLs are. Further links of a segment and day share the empty name. */
    private static final int LINKS_IN_A_DAY = 250;

    private static final String CELL = "day, link AS field, concat_ws(' ', version, clicks, machine_clicks) AS value";

    private static final String ADD = """
            WITH given AS (
                SELECT *, (SELECT true FROM link_days d
                           WHERE (d.account_id, d.segment, d.day, d.link) = (t.account_id, t.segment, u.day, t.link)) AS known
                FROM unnest($1::int[], $2::text[], $3::bigint[], $4::text[], $5::bigint[], $6::bigint[])
                         AS t(account_id, segment, quarter, link, clicks, machine_clicks),
                     LATERAL (SELECT (to_timestamp(quarter) AT TIME ZONE 'UTC')::date) u(day)
            ), placed AS (
                SELECT account_id, segment, quarter, day, clicks, machine_clicks,
                       CASE WHEN known OR dense_rank() OVER (PARTITION BY account_id, segment, day, known ORDER BY link)
                                          + (SELECT count(*) FROM link_days d
                                             WHERE (d.account_id, d.segment, d.day) = (g.account_id, g.segment, g.day)) <= %d
                            THEN link ELSE '' END AS link
                FROM given g
            ), quarters AS (
                INSERT INTO link_quarters AS old (account_id, segment, quarter, link, clicks, machine_clicks)
                SELECT account_id, segment, to_timestamp(quarter), link, sum(clicks), sum(machine_clicks)
                FROM placed GROUP BY 1, 2, 3, 4
                ON CONFLICT (account_id, segment, quarter, link) DO UPDATE
                SET clicks = old.clicks + excluded.clicks, machine_clicks = old.machine_clicks + excluded.machine_clicks
            )
            INSERT INTO link_days AS old (account_id, segment, day, link, clicks, machine_clicks, version)
            SELECT account_id, segment, day, link, sum(clicks), sum(machine_clicks), $7::bigint
            FROM placed GROUP BY 1, 2, 3, 4
            ON CONFLICT (account_id, segment, day, link) DO UPDATE
            SET clicks = old.clicks + excluded.clicks, machine_clicks = old.machine_clicks + excluded.machine_clicks,
                version = excluded.version
            RETURNING account_id, segment, %s
            """.formatted(LINKS_IN_A_DAY, CELL);

    private static final String READ =
            "SELECT " + CELL + " FROM link_days WHERE (account_id, segment) = ($1, $2) AND day BETWEEN $3 AND $4";

    private static final String OF_QUARTERS = """
            SELECT link, sum(clicks)::bigint, sum(machine_clicks)::bigint FROM link_quarters
            WHERE (account_id, segment) = ($1, $2) AND quarter >= $3 AND quarter < $4 GROUP BY link
            """;

    private static final String OF_ALL_TIME = """
            SELECT link, sum(clicks)::bigint, sum(machine_clicks)::bigint FROM link_days
            WHERE (account_id, segment) = ($1, $2) GROUP BY link
            """;

    private final Sql sql;

    LinkCounts(Sql sql) {
        this.sql = sql;
    }

    @Override
    public String name() {
        return "links";
    }

    @Override
    public Future<Map<LocalDate, List<Cell>>> read(Segment segment, LocalDate first, LocalDate last) {
        return sql.run(READ, Tuple.of(segment.account(), segment.name(), first, last))
                .map(Ledger::byDay);
    }

    Future<List<Fold.Change>> add(List<Tally> tallies, long version) {
        List<Map.Entry<Key, Counts>> sums = Tally.sum(tallies, LinkCounts::keys);
        if (sums.isEmpty()) {
            return Future.succeededFuture(List.of());
        }
        Tuple parameters = Columns.of(sums)
                .integer(row -> row.getKey().segment().account())
                .text(row -> row.getKey().segment().name())
                .bigint(row -> row.getKey().quarter().getEpochSecond())
                .text(row -> row.getKey().link())
                .bigint(row -> row.getValue().get(Measure.CLICKS))
                .bigint(row -> row.getValue().get(Measure.MACHINE_CLICKS))
                .parameters();
        return sql.list(ADD, parameters.addLong(version), this::change);
    }

    Future<Ranking> readQuarters(Segment segment, Period period, Ranking ranking) {
        Tuple parameters = Tuple.of(
                segment.account(),
                segment.name(),
                period.from().atOffset(ZoneOffset.UTC),
                period.to().atOffset(ZoneOffset.UTC));
        return sql.run(OF_QUARTERS, parameters).map(rows -> rank(rows, ranking));
    }

    Future<Ranking> readAll(Segment segment) {
        return sql.run(OF_ALL_TIME, Tuple.of(segment.account(), segment.name())).map(rows -> rank(rows, new Ranking()));
    }

    private static Ranking rank(RowSet<Row> rows, Ranking ranking) {
        rows.forEach(row -> ranking.add(row.getString(0), row.getLong(1), row.getLong(2)));
        return ranking;
    }

    private static Stream<Key> keys(Tally tally) {
        String link = tally.link();
        return link == null
                ? Stream.empty()
                : tally.linkSegments().stream().map(segment -> new Key(segment, tally.quarter(), link));
    }
}
