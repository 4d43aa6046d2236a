package dev.postern.gateway.intake;

import dev.postern.core.http.ApiError;
import dev.postern.core.message.MessageId;
import dev.postern.gateway.lookup.Status;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What became of one message at the door. */
public sealed interface Receipt {

    /** Why the message is not stored. Ask only a receipt that is not {@link Stored}. */
    default ApiError refusal() {
        if (this instanceof Invalid invalid) {
            return invalid.error();
        }
        return this instanceof Conflict
                ? ApiError.idempotencyConflict()
                : ApiError.unavailable("The earlier request with this key could not be read");
    }

    default Stored orThrow() {
        if (this instanceof Stored stored) {
            return stored;
        }
        throw refusal();
    }

    /** It is stored under this id: just now, or by an earlier request with the same key and value. */
    record Stored(MessageId id, Status status, boolean replayed) implements Receipt {
        /** The status follows from the request and the stored id alone, so that a replay is answered as the first was. */
        static Stored of(MessageId id, @Nullable Instant sendAt, boolean replayed) {
            boolean later = sendAt != null && sendAt.isAfter(id.createdAt());
            return new Stored(id, later ? Status.SCHEDULED : Status.QUEUED, replayed);
        }
    }

    /** It cannot be sent as it is. */
    record Invalid(ApiError error) implements Receipt {}

    /** Its key belongs to a different request. */
    record Conflict() implements Receipt {}

    /** Its key is taken, and what for could not be read. Nothing new was stored, so asking again is safe. */
    record Unanswered() implements Receipt {}
}
