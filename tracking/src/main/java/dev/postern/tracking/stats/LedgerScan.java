package dev.postern.tracking.stats;

import io.vertx.core.Future;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** One pass over some days of a ledger: from Redis, and from Postgres for whatever Redis does not have. */
final class LedgerScan {

    /** A day holds up to a few hundred cells, and neither Redis nor this loop may be kept busy for long. */
    private static final int DAYS_AT_ONCE = 32;

    private final RedisCounters counters;
    private final Ledger ledger;
    private final Segment segment;
    private final Consumer<Cell> reader;
    private final List<Supplier<Future<?>>> refills = new ArrayList<>();
    private boolean redisAnswers = true;

    LedgerScan(RedisCounters counters, Ledger ledger, Segment segment, Consumer<Cell> reader) {
        this.counters = counters;
        this.ledger = ledger;
        this.segment = segment;
        this.reader = reader;
    }

    /** Hands every cell of the days, which follow each other, to the reader. Redis is refilled afterwards. */
    Future<?> over(List<LocalDate> days) {
        Future<?> read = Future.succeededFuture();
        for (int i = 0; i < days.size(); i += DAYS_AT_ONCE) {
            List<LocalDate> some = days.subList(i, Math.min(days.size(), i + DAYS_AT_ONCE));
            read = read.compose(done -> read(some));
        }
        return read.onSuccess(done -> refill());
    }

    private Future<Void> read(List<LocalDate> days) {
        if (!redisAnswers) {
            return readStored(days).mapEmpty();
        }
        return counters.read(ledger, segment, days).otherwise(Optional.empty()).compose(reading -> {
            redisAnswers = reading.isPresent();
            return reading.isPresent()
                    ? complete(reading.get())
                    : readStored(days).mapEmpty();
        });
    }

    private Future<Void> complete(RedisCounters.Reading reading) {
        reading.cells().forEach(reader);
        if (reading.marks().isEmpty()) {
            return Future.succeededFuture();
        }
        return readStored(List.copyOf(reading.marks().keySet()))
                .map(stored -> refills.add(() -> counters.refill(ledger, segment, reading, stored)))
                .mapEmpty();
    }

    private Future<Map<LocalDate, List<Cell>>> readStored(List<LocalDate> days) {
        return ledger.read(segment, days.get(0), days.get(days.size() - 1)).map(stored -> {
            days.forEach(day -> stored.getOrDefault(day, List.of()).forEach(reader));
            return stored;
        });
    }

    /** If it fails, the next reader finds the days missing and tries again. */
    private void refill() {
        Future<?> refilled = Future.succeededFuture();
        for (Supplier<Future<?>> refill : refills) {
            refilled = refilled.compose(done -> refill.get());
        }
    }
}
