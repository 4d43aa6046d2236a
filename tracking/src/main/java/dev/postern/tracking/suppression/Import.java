package dev.postern.tracking.suppression;

import dev.postern.core.access.AuditLog;
import dev.postern.core.access.Caller;
import dev.postern.core.csv.CsvBatch;
import dev.postern.core.csv.CsvRow;
import dev.postern.core.csv.Rejection;
import dev.postern.core.csv.Rejections;
import dev.postern.core.runtime.WireName;
import dev.postern.core.store.Sql;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One file being imported. Each batch commits by itself, so the recorder never waits long for a row, and a file that was
 * cut off can simply be sent again. Batches come one at a time, which is what guards the counts.
 */
final class Import {
    /**
     * What became of the rows, which are the sum of the next four counts.
     *
     * @param reasons how the added and the duplicate rows were understood
     * @param warnings rows that were taken without their date
     */
    record Report(
            long rows,
            long added,
            long duplicates,
            long expired,
            long invalid,
            Map<String, Long> reasons,
            List<Rejection> issues,
            long undated,
            List<Rejection> warnings) {}

    private final Vertx vertx;
    private final Sql sql;
    private final Caller caller;
    private final Dialect.Defaults defaults;
    private final Rejections rejected = new Rejections();
    private final Rejections undated = new Rejections();
    private final Map<Reason, Long> reasons = new EnumMap<>(Reason.class);
    private boolean audited;
    private long added;
    private long duplicates;
    private long expired;

    Import(Vertx vertx, Sql sql, Caller caller, Dialect.Defaults defaults) {
        this.vertx = vertx;
        this.sql = sql;
        this.caller = caller;
        this.defaults = defaults;
    }

    Future<Integer> take(CsvBatch batch) {
        return vertx.executeBlocking(() -> translate(batch), false)
                .compose(rows -> audit().map(rows))
                .compose(rows -> SuppressionTable.add(sql, caller.account(), rows)
                        .onSuccess(fresh -> {
                            added += fresh;
                            duplicates += rows.size() - fresh;
                        }));
    }

    Report report() {
        Map<String, Long> named = new LinkedHashMap<>();
        reasons.forEach((reason, count) -> named.put(WireName.of(reason), count));
        return new Report(
                added + duplicates + expired + rejected.count(),
                added,
                duplicates,
                expired,
                rejected.count(),
                named,
                rejected.first(),
                undated.count(),
                undated.first());
    }

    /** The entry goes ahead of the first batch, since a file that is cut off leaves its earlier ones. */
    private Future<?> audit() {
        if (audited) {
            return Future.succeededFuture();
        }
        audited = true;
        return AuditLog.record(sql, caller, "suppressions.imported", "");
    }

    private List<Suppression> translate(CsvBatch batch) {
        Dialect dialect = new Dialect(batch.header(), defaults, undated::add);
        List<Suppression> rows = new ArrayList<>(batch.rows().size());
        rejected.addAll(batch.rejected());
        for (CsvRow row : batch.rows()) {
            try {
                Suppression suppression = dialect.read(row);
                if (suppression.holdsAt(defaults.now())) {
                    rows.add(suppression);
                    reasons.merge(suppression.reason(), 1L, Long::sum);
                } else {
                    expired++;
                }
            } catch (IllegalArgumentException e) {
                rejected.add(new Rejection(row.line(), row.address().email(), String.valueOf(e.getMessage())));
            }
        }
        return rows;
    }
}
