package dev.postern.core.message;

import static java.time.temporal.ChronoField.NANO_OF_SECOND;

import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;

/**
 * A version 7 UUID. It starts with its creation time in milliseconds, so ids sort by age and a range of ids is a range
 * of time, which is what the tables are partitioned by.
 */
public record MessageId(UUID uuid) implements Comparable<MessageId> {

    private static final Pattern TEXT = Pattern.compile("\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
    private static final long VERSION_7 = 0x7000;
    private static final int NANOS_PER_MILLI = 1_000_000;

    /** Makes an id whose 12 bits after the version are the fraction of the millisecond (RFC 9562, section 6.2). */
    public static MessageId create(Instant now, RandomGenerator random) {
        long fraction = (now.getLong(NANO_OF_SECOND) % NANOS_PER_MILLI) * 4096 / NANOS_PER_MILLI;
        long variantAndRandom = Long.MIN_VALUE | (random.nextLong() >>> 2);
        return new MessageId(new UUID((now.toEpochMilli() << 16) | VERSION_7 | fraction, variantAndRandom));
    }

    /** A bound that sorts after every id made before the given millisecond, and before all others. */
    public static MessageId boundary(Instant time) {
        return new MessageId(new UUID(time.toEpochMilli() << 16, 0));
    }

    public static Optional<MessageId> parse(String text) {
        return TEXT.matcher(text).matches() ? Optional.of(new MessageId(UUID.fromString(text))) : Optional.empty();
    }

    public Instant createdAt() {
        return Instant.ofEpochMilli(uuid.getMostSignificantBits() >>> 16);
    }

    /** The order of Postgres, which unlike {@link UUID#compareTo} takes the bytes as unsigned. */
    @Override
    public int compareTo(MessageId other) {
        int byTime = Long.compareUnsigned(uuid.getMostSignificantBits(), other.uuid.getMostSignificantBits());
        return byTime != 0
                ? byTime
                : Long.compareUnsigned(uuid.getLeastSignificantBits(), other.uuid.getLeastSignificantBits());
    }

    @Override
    public String toString() {
        return uuid.toString();
    }
}
