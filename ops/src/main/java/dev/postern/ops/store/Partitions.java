package dev.postern.ops.store;

import dev.postern.core.message.MessageId;
import dev.postern.core.store.Columns;
import dev.postern.core.store.Sql;
import io.vertx.core.Future;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.UUID;

/** Keeps daily partitions ready from yesterday to a few days ahead, so that no insert waits for one. */
public final class Partitions {

    private static final int DAYS_AHEAD = 3;

    private Partitions() {}

    public static Future<?> prepare(Sql sql, Instant now) {
        LocalDate today = LocalDate.ofInstant(now, ZoneOffset.UTC);
        List<LocalDate> days =
                today.minusDays(1).datesUntil(today.plusDays(DAYS_AHEAD + 1)).toList();
        return sql.run(
                "SELECT create_partitions(d, a, b) FROM unnest($1::text[], $2::uuid[], $3::uuid[]) AS day(d, a, b)",
                Columns.of(days)
                        .text(DateTimeFormatter.BASIC_ISO_DATE::format)
                        .uuid(Partitions::firstId)
                        .uuid(day -> firstId(day.plusDays(1)))
                        .parameters());
    }

    private static UUID firstId(LocalDate day) {
        return MessageId.boundary(day.atStartOfDay(ZoneOffset.UTC).toInstant()).uuid();
    }
}
