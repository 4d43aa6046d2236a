package dev.postern.gateway.change;

import dev.postern.core.Node;
import dev.postern.core.event.EventType;
import dev.postern.core.http.ApiError;
import dev.postern.core.message.Address;
import dev.postern.core.queue.QueueLayout;
import dev.postern.gateway.account.Quota;
import dev.postern.gateway.account.Senders;
import dev.postern.gateway.lookup.Status;
import dev.postern.gateway.lookup.Statuses;
import dev.postern.gateway.lookup.StoredMessages;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;

/** Queues a message again, under its own id, for those of its recipients who have failed. */
final class Replays {

    private static final String DETAIL = "A replay, asked for after the message had failed";

    // A dispatcher may still hold a ticket for the old row, so the new row's versions start where that one's never
    // were.
    private static final int MIN_VERSION = 1 << 20;
    private static final int MAX_VERSION = 1 << 30;

    private static final String REQUEUE = """
            WITH earlier AS (
                UPDATE events SET superseded = true WHERE message_id = $1 AND recipient = ANY ($2) AND NOT superseded
            ), message AS (
                UPDATE messages SET expires_at = NULL WHERE id = $1
                RETURNING account_id, lane, campaign_id, preferred, fallback
            )
            INSERT INTO queue (message_id, recipients, shard, version, bytes,
                               account_id, lane, campaign_id, preferred, fallback)
            SELECT $1, $2, $3, $4, $5 + coalesce((SELECT bytes FROM campaigns WHERE id = campaign_id), 0), * FROM message
            """;

    private final Node node;
    private final Supplier<QueueLayout> layout;

    Replays(Node node, Supplier<QueueLayout> layout) {
        this.node = node;
        this.layout = layout;
    }

    Future<?> replay(LockedMessage message) {
        if (message.stage() != LockedMessage.Stage.FINISHED) {
            return Future.failedFuture(notFailed("it still waits"));
        }
        int account = message.origin().account();
        Optional<ApiError> refusal =
                new Senders(node.authenticator().directory()).refusal(account, Address.domainOf(message.sender()));
        if (refusal.isPresent()) {
            return Future.failedFuture(refusal.get());
        }
        Instant now = node.clock().instant();
        return Statuses.recipientsWith(message.transaction(), message.id(), Status.FAILED)
                .compose(failed -> failed.isEmpty()
                        ? Future.failedFuture(notFailed("none of its recipients has the status failed"))
                        : requeue(message, failed).map(failed))
                .compose(failed ->
                        message.record(EventType.ACCEPTED, failed, now, DETAIL).map(failed.size()))
                .compose(recipients -> Quota.charge(message.transaction(), account, recipients, now));
    }

    private Future<?> requeue(LockedMessage message, List<String> recipients) {
        return Holds.hold(message.transaction(), message.id(), message.origin().campaign())
                .compose(held -> StoredMessages.content(message.transaction(), message.id()))
                .map(content -> queueRow(message, recipients, content))
                .compose(row -> message.transaction().run(REQUEUE, row));
    }

    private Tuple queueRow(LockedMessage message, List<String> recipients, byte[] content) {
        return Tuple.of(
                message.id().uuid(),
                recipients.toArray(String[]::new),
                layout.get().shards().of(Address.domainOf(recipients.get(0))),
                ThreadLocalRandom.current().nextInt(MIN_VERSION, MAX_VERSION),
                content.length);
    }

    private static ApiError notFailed(String why) {
        return ApiError.conflict("NOT_FAILED", "This message cannot be retried: " + why);
    }
}
