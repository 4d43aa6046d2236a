package dev.postern.tracking.stats;

import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A table of counts that Redis holds a copy of, as one hash for each segment and UTC day. */
interface Ledger {

    /** Tells its keys from those of other ledgers, and from those of a build that lays its values out differently. */
    String name();

    /** The rows of the days from the first to the last, by day. */
    Future<Map<LocalDate, List<Cell>>> read(Segment segment, LocalDate first, LocalDate last);

    /** The segment's name comes last, since it may hold anything. */
    default String key(Segment segment, LocalDate day) {
        return name() + ":" + segment.account() + ":" + day.toEpochDay() + ":" + segment.name();
    }

    /** Reads a row with the columns {@code account_id}, {@code segment}, {@code day}, {@code field} and {@code value}. */
    default Fold.Change change(Row row) {
        return new Fold.Change(key(Segment.of(row), row.getLocalDate("day")), Cell.of(row));
    }

    static Map<LocalDate, List<Cell>> byDay(RowSet<Row> rows) {
        Map<LocalDate, List<Cell>> days = new HashMap<>();
        rows.forEach(row -> days.computeIfAbsent(row.getLocalDate("day"), day -> new ArrayList<>())
                .add(Cell.of(row)));
        return days;
    }
}
