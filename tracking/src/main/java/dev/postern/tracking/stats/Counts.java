package dev.postern.tracking.stats;

import dev.postern.core.event.EventType;
import dev.postern.core.stats.Figures;
import dev.postern.core.store.Columns;
import java.util.Arrays;
import java.util.Map;

/** A number for each {@link Measure}, as they are added up. */
final class Counts {

    private final long[] numbers = new long[Measure.ALL.size()];

    /** What some events of one type add to the measures. */
    static Counts of(EventType type, long total, long firsts, long machines) {
        Counts counts = new Counts();
        return switch (type) {
            case ACCEPTED -> counts.plus(Measure.ACCEPTED, firsts);
            case SENT -> counts.plus(Measure.SENT, firsts);
            case DELIVERED -> counts.plus(Measure.DELIVERED, firsts);
            case BOUNCED -> counts.plus(Measure.BOUNCED, firsts);
            case COMPLAINED -> counts.plus(Measure.COMPLAINED, firsts);
            case UNSUBSCRIBED -> counts.plus(Measure.UNSUBSCRIBED, firsts);
            case FAILED, DROPPED -> counts.plus(Measure.FAILED, firsts);
            case SUPPRESSED -> counts.plus(Measure.SUPPRESSED, firsts);
            case CANCELLED -> counts.plus(Measure.CANCELLED, firsts);
            case OPENED ->
                counts.plus(Measure.OPENS, total)
                        .plus(Measure.UNIQUE_OPENS, firsts)
                        .plus(Measure.MACHINE_OPENS, machines);
            case CLICKED ->
                counts.plus(Measure.CLICKS, total)
                        .plus(Measure.UNIQUE_CLICKS, firsts)
                        .plus(Measure.MACHINE_CLICKS, machines);
            case DEFERRED, UNCONFIRMED, RESUBSCRIBED -> counts;
        };
    }

    /** Reads a number for each measure, in order, with spaces between. */
    static Counts parse(String text) {
        Counts counts = new Counts();
        int start = 0;
        for (int i = 0; i < counts.numbers.length; i++) {
            int space = text.indexOf(' ', start);
            int end = space < 0 ? text.length() : space;
            counts.numbers[i] = Long.parseLong(text, start, end, 10);
            start = end + 1;
        }
        return counts;
    }

    /** Adds a column for each measure. */
    static <K> Columns<Map.Entry<K, Counts>> addColumns(Columns<Map.Entry<K, Counts>> columns) {
        Measure.ALL.forEach(measure -> columns.bigint(row -> row.getValue().get(measure)));
        return columns;
    }

    long get(Measure measure) {
        return numbers[measure.position()];
    }

    void add(Counts other) {
        Arrays.setAll(numbers, i -> numbers[i] + other.numbers[i]);
    }

    Figures figures() {
        return new Figures(
                get(Measure.ACCEPTED),
                get(Measure.SENT),
                get(Measure.DELIVERED),
                get(Measure.BOUNCED),
                get(Measure.COMPLAINED),
                get(Measure.UNSUBSCRIBED),
                get(Measure.FAILED),
                get(Measure.SUPPRESSED),
                get(Measure.OPENS),
                get(Measure.OPENS) - get(Measure.MACHINE_OPENS),
                get(Measure.UNIQUE_OPENS),
                get(Measure.MACHINE_OPENS),
                get(Measure.CLICKS),
                get(Measure.CLICKS) - get(Measure.MACHINE_CLICKS),
                get(Measure.UNIQUE_CLICKS),
                get(Measure.MACHINE_CLICKS),
                share(Measure.DELIVERED, Measure.SENT),
                share(Measure.BOUNCED, Measure.SENT),
                share(Measure.COMPLAINED, Measure.SENT),
                share(Measure.UNSUBSCRIBED, Measure.SENT),
                share(Measure.UNIQUE_OPENS, Measure.SENT),
                share(Measure.UNIQUE_CLICKS, Measure.SENT),
                share(Measure.UNIQUE_CLICKS, Measure.UNIQUE_OPENS));
    }

    private Counts plus(Measure measure, long number) {
        numbers[measure.position()] += number;
        return this;
    }

    private double share(Measure part, Measure whole) {
        return get(whole) == 0 ? 0 : Math.round(1e6 * get(part) / get(whole)) / 1e6;
    }
}
