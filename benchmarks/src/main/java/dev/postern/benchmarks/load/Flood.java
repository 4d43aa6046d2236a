package dev.postern.benchmarks.load;

import java.util.regex.Pattern;
import org.HdrHistogram.Histogram;

/** {@link Sends} over so many connections that they need not wait for one, to a server that may refuse them. */
public final class Flood implements Traffic {

    /** They carry 32,000 requests a second for as long as the average answer takes under a quarter of a second. */
    public static final int CONNECTIONS = 8192;

    private static final Pattern RETRY_AFTER = Pattern.compile("\nretry-after: *\\d", Pattern.CASE_INSENSITIVE);

    /** The nanoseconds from due to answered, by status. */
    public record Answers(Histogram accepted, Histogram limited, Histogram unavailable) {

        public Answers() {
            this(new Histogram(3), new Histogram(3), new Histogram(3));
        }

        public void note(Frame reply, long dueNanos) {
            Histogram kind = switch (reply.status()) {
                case 429 -> limited;
                case 503 -> unavailable;
                default -> accepted;
            };
            kind.recordValue(System.nanoTime() - dueNanos);
        }

        public void add(Answers more) {
            accepted.add(more.accepted);
            limited.add(more.limited);
            unavailable.add(more.unavailable);
        }
    }

    private final Sends sends;
    private long refused;

    public Flood(Sends sends) {
        this.sends = sends;
    }

    @Override
    public int connections() {
        return CONNECTIONS;
    }

    @Override
    public byte[] request(long dueNanos) {
        return sends.request(dueNanos);
    }

    /** A refusal is a success here, if it says when to come back. */
    @Override
    public void reply(Frame reply) {
        if (reply.status() != 429 && reply.status() != 503) {
            sends.reply(reply);
        } else if (RETRY_AFTER.matcher(reply.head()).find()) {
            refused++;
        } else {
            throw new IllegalStateException("A refusal has no Retry-After:\n" + reply.head() + reply.body());
        }
    }

    @Override
    public long answered() {
        return sends.answered() + refused;
    }
}
