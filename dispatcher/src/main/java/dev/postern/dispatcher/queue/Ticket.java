package dev.postern.dispatcher.queue;

import dev.postern.core.message.Address;
import dev.postern.core.message.Lane;
import dev.postern.core.message.MessageId;
import dev.postern.dispatcher.provider.ProviderSettings;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A queue row as it was read.
 *
 * @param version any write that follows from this reading is refused unless the row still has it
 * @param provider that of the latest claim
 * @param confirmed whether an event has shown that an unconfirmed submission did leave
 */
public record Ticket(
        MessageId id,
        int version,
        QueueKey queue,
        int bytes,
        Needs needs,
        Times times,
        @Nullable String provider,
        boolean confirmed,
        Progress progress) {

    /** What tells one reading of a row from every other. */
    public record Key(MessageId id, int version) {}

    /**
     * What the message asks of a provider.
     * @param fallback false if only the preferred provider may take it
     */
    public record Needs(@Nullable String preferred, boolean fallback) {

        public static final Needs NOTHING = new Needs(null, true);

        public boolean allow(ProviderSettings provider) {
            return fallback || provider.name().equals(preferred);
        }
    }

    /**
     * Its times, by Postgres's clock.
     *
     * @param due for how long it has been due
     * @param age since it first came due
     * @param waited the part of its age that counts towards max_age: what has passed since its campaign was last paused
     * @param expired whether its own {@code expires_at} has passed
     */
    public record Times(Duration due, Duration age, Duration waited, boolean expired) {}

    public Key key() {
        return new Key(id, version);
    }

    /** The row as it is once claimed. */
    public Ticket claimedFor(String provider) {
        return new Ticket(id, version + 1, queue, bytes, needs, times, provider, confirmed, progress);
    }

    public Lane lane() {
        return queue.origin().lane();
    }

    /** The domain of the first recipient who still waits. */
    public String domain() {
        return Address.domainOf(progress.recipients().get(0));
    }
}
