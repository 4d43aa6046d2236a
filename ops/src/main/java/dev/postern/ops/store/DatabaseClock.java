package dev.postern.ops.store;

import dev.postern.core.store.Sql;
import io.vertx.core.Future;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * Postgres's time, which is the one time that all nodes go by. Between readings, and while Postgres is away, it runs on
 * by the machine's monotonic timer, so setting a machine's clock changes nothing.
 *
 * <p>Postgres reads its clock after the question has left and before the answer is here. This clock moves only if it
 * contradicts that, and only as far as it must, so a slow answer does no harm and a right clock never steps.
 */
public final class DatabaseClock extends Clock {

    private final long startNanos = System.nanoTime();
    private volatile Instant start;

    /** The guess holds until the first {@link #synchronise}. */
    public DatabaseClock(Instant guess) {
        this.start = guess;
    }

    /** Gives how far this clock was moved. Calls must not overlap. */
    public Future<Duration> synchronise(Sql sql) {
        Instant asked = instant();
        return sql.run("SELECT clock_timestamp()").map(rows -> {
            Instant answered = instant();
            Instant read = rows.iterator().next().getOffsetDateTime(0).toInstant();
            Duration step = Duration.ZERO;
            if (read.isBefore(asked)) {
                step = Duration.between(asked, read);
            } else if (read.isAfter(answered)) {
                step = Duration.between(answered, read);
            }
            start = start.plus(step);
            return step;
        });
    }

    @Override
    public Instant instant() {
        return start.plusNanos(System.nanoTime() - startNanos);
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        throw new UnsupportedOperationException("The installation's time is in UTC");
    }
}
