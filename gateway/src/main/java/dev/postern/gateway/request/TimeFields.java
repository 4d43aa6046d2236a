package dev.postern.gateway.request;

import dev.postern.core.http.Field;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads {@code send_at} and {@code expires_at}. Past times are valid, so that a late replay of a key still is. */
public final class TimeFields {

    static final String SEND_AT = "send_at";
    static final String EXPIRES_AT = "expires_at";

    private static final String EXAMPLE = "2030-01-31T09:00:00Z";
    private static final Pattern OFFSET_WITHOUT_COLON = Pattern.compile("([+-]\\d\\d)(\\d\\d)$");

    private TimeFields() {}

    public static @Nullable Instant read(Field field, Instant now) {
        return field.string(Limits.TIME_CHARS, text -> within(parse(text), now)).orElse(null);
    }

    public static boolean inOrder(@Nullable Instant sendAt, @Nullable Instant expiresAt) {
        return sendAt == null || expiresAt == null || expiresAt.isAfter(sendAt);
    }

    private static Instant parse(String text) {
        try {
            TemporalAccessor time = DateTimeFormatter.ISO_DATE_TIME.parseBest(
                    inIsoForm(text), OffsetDateTime::from, LocalDateTime::from);
            if (time instanceof OffsetDateTime exact) {
                // Postgres keeps no more, and times must compare here as they will there.
                return exact.toInstant().truncatedTo(ChronoUnit.MICROS);
            }
            throw new IllegalArgumentException("has no offset from UTC; end it with Z or one such as +02:00");
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException("must be an RFC 3339 time with an offset, such as " + EXAMPLE, e);
        }
    }

    /** RFC 3339 allows a space for the {@code T}, and {@code strftime} writes an offset without its colon. */
    private static String inIsoForm(String text) {
        return OFFSET_WITHOUT_COLON.matcher(text.replace(' ', 'T')).replaceFirst("$1:$2");
    }

    /**
     * Checks a time that was read some other way.
     *
     * @throws IllegalArgumentException with a reason that is fit to show
     */
    public static Instant within(Instant time, Instant now) {
        if (time.isBefore(Instant.EPOCH)) {
            throw new IllegalArgumentException("must not be before 1970");
        }
        if (time.isAfter(now.plus(Limits.AHEAD))) {
            throw new IllegalArgumentException("must be at most a year ahead");
        }
        return time;
    }
}
