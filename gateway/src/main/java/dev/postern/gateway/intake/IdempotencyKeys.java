package dev.postern.gateway.intake;

import static java.util.stream.Collectors.toMap;

import dev.postern.core.http.ApiError;
import dev.postern.core.message.MessageId;
import dev.postern.core.runtime.Unavailable;
import dev.postern.core.store.Columns;
import dev.postern.core.store.Database;
import dev.postern.core.store.Sql;
import dev.postern.gateway.request.Idempotency;
import dev.postern.gateway.request.Refused;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a key that is already taken stands for, the keys of whole batches and of campaigns, and the end of old keys. */
public final class IdempotencyKeys {

    /** An hour over the promised day, for clocks that differ. */
    private static final Duration LIFETIME = Duration.ofHours(25);

    private static final int EXPIRED_AT_ONCE = 20_000;

    private static final String FIND = """
            SELECT r.position, k.message_id, k.fingerprint = r.fingerprint AND k.answer IS NULL AS same
            FROM unnest($1::int[], $2::text[], $3::uuid[]) WITH ORDINALITY AS r(account_id, key, fingerprint, position),
                 LATERAL (SELECT * FROM idempotency_keys WHERE account_id = r.account_id AND key = r.key LIMIT 1) k
            """;

    private static final String TAKE = """
            INSERT INTO idempotency_keys (account_id, key, fingerprint, message_id) VALUES ($1, $2, $3, $4)
            ON CONFLICT DO NOTHING
            """;
    // Only an insert waits for a key that is taken but not committed. The order is MessageWriter's, against deadlocks.
    private static final String BORROW = """
            INSERT INTO idempotency_keys (account_id, key, fingerprint, message_id)
            SELECT $1, key, $3, $3 FROM unnest($2::text[]) AS key ORDER BY key COLLATE "C"
            ON CONFLICT DO NOTHING
            """;

    private static final String GIVE_BACK =
            "DELETE FROM idempotency_keys WHERE account_id = $1 AND key = ANY ($2) AND fingerprint = $3";

    private static final UUID BORROWED = new UUID(0, 0);

    private static final String FIND_ANSWER =
            "SELECT fingerprint, answer FROM idempotency_keys WHERE account_id = $1 AND key = $2";
    private static final String KEEP_ANSWER =
            "UPDATE idempotency_keys SET answer = $3 WHERE account_id = $1 AND key = $2";
    private static final String EXPIRE = """
            DELETE FROM idempotency_keys WHERE ctid = ANY (ARRAY(
                SELECT ctid FROM idempotency_keys WHERE message_id < $1 LIMIT $2 FOR UPDATE SKIP LOCKED))
            """;

    private IdempotencyKeys() {}

    /** Deletes every key that has outlived its promise, a part at a time. */
    public static Future<?> expire(Sql sql, Instant now) {
        return sql.run(EXPIRE, Tuple.of(MessageId.boundary(now.minus(LIFETIME)).uuid(), EXPIRED_AT_ONCE))
                .compose(rows -> rows.rowCount() < EXPIRED_AT_ONCE
                        ? Future.succeededFuture()
                        : expire(sql, now).mapEmpty());
    }

    /**
     * Receipts for messages whose keys were taken. This is a statement of its own because the one that tried to take
     * them cannot see a twin that committed while it waited. It never fails, since their neighbours are stored by now.
     */
    static Future<Map<MessageId, Receipt>> receipts(Sql sql, List<NewMessage> repeated) {
        if (repeated.isEmpty()) {
            return Future.succeededFuture(Map.of());
        }
        return find(sql, repeated, message -> message.origin().account(), NewMessage::idempotency)
                .otherwise(Map.of())
                .map(keys -> IntStream.range(0, repeated.size())
                        .boxed()
                        .collect(toMap(i -> repeated.get(i).id(), i -> receipt(repeated.get(i), keys.get(i)))));
    }

    /**
     * Receipts for sends that are refused today, in order. One that was accepted before, under the same key and with the
     * same value, gets its first answer: its template or its provider may have gone since.
     */
    static Future<List<Receipt>> reconsider(Database database, int account, List<Refused> sends) {
        List<Idempotency> given = sends.stream()
                .map(Refused::idempotency)
                .filter(Objects::nonNull)
                .toList();
        Future<Map<Integer, Row>> found = given.isEmpty()
                ? Future.succeededFuture(Map.of())
                : awaitTwins(database, account, given)
                        .compose(settled -> find(database, sends, send -> account, Refused::idempotency));
        return found.map(keys -> IntStream.range(0, sends.size())
                .mapToObj(i -> receipt(sends.get(i), keys.get(i)))
                .toList());
    }

    /** The first answer, if any, to a request that is refused whole today. */
    public static Future<Optional<Answer>> firstAnswer(Database database, int account, Idempotency key) {
        return awaitTwins(database, account, List.of(key)).compose(settled -> keptAnswer(database, account, key));
    }

    /**
     * Does a request's work and keeps its answer with the key, or gives the answer that the key already has. It waits
     * for a twin that holds the key.
     */
    public static Future<Answer> once(
            Sql transaction, int account, Idempotency key, Instant now, Function<Sql, Future<Answer>> work) {
        MessageId dated = MessageId.create(now, ThreadLocalRandom.current());
        return transaction
                .run(TAKE, Tuple.of(account, key.key(), key.fingerprint(), dated.uuid()))
                .compose(taken -> taken.rowCount() == 1
                        ? work.apply(transaction).compose(answer -> keepAnswer(transaction, account, key, answer))
                        : keptAnswer(transaction, account, key)
                                .map(answer -> answer.orElseThrow(IdempotencyKeys::justExpired)));
    }

    /** It fails with a conflict if the key came with another value, or is a single message's. */
    private static Future<Optional<Answer>> keptAnswer(Sql sql, int account, Idempotency key) {
        return sql.first(FIND_ANSWER, Tuple.of(account, key.key()), row -> {
            Buffer answer = row.getBuffer("answer");
            if (answer == null || !row.getUUID("fingerprint").equals(key.fingerprint())) {
                throw ApiError.idempotencyConflict();
            }
            return new Answer(answer.getBytes(), true);
        });
    }

    private static Future<Answer> keepAnswer(Sql transaction, int account, Idempotency key, Answer answer) {
        return transaction
                .run(KEEP_ANSWER, Tuple.of(account, key.key(), Buffer.buffer(answer.json())))
                .map(answer);
    }

    /** Waits for the commits that hold these keys, and uses none up. Else a retry could be refused while its mail is stored. */
    private static Future<?> awaitTwins(Database database, int account, List<Idempotency> keys) {
        Tuple parameters = Tuple.of(account, keys.stream().map(Idempotency::key).toArray(String[]::new), BORROWED);
        return database.transaction(transaction -> transaction
                .run(BORROW, parameters)
                .compose(borrowed -> borrowed.rowCount() == 0
                        ? Future.succeededFuture(borrowed)
                        : transaction.run(GIVE_BACK, parameters)));
    }

    /** The keys that are taken, by their position in the list. */
    private static <T> Future<Map<Integer, Row>> find(
            Sql sql, List<T> sends, Columns.Getter<T, Integer> account, Columns.Getter<T, Idempotency> key) {
        Function<T, Optional<Idempotency>> keyOf = send -> Optional.ofNullable(key.get(send));
        Tuple keys = Columns.of(sends)
                .integer(account)
                .text(send -> keyOf.apply(send).map(Idempotency::key).orElse(null))
                .uuid(send -> keyOf.apply(send).map(Idempotency::fingerprint).orElse(null))
                .parameters();
        return sql.list(FIND, keys, row -> row)
                .map(rows -> rows.stream().collect(toMap(row -> row.getInteger("position") - 1, row -> row)));
    }

    private static Receipt receipt(Refused send, @Nullable Row key) {
        return key != null && key.getBoolean("same")
                ? Receipt.Stored.of(new MessageId(key.getUUID("message_id")), send.sendAt(), true)
                : new Receipt.Invalid(send.error());
    }

    private static Receipt receipt(NewMessage message, @Nullable Row key) {
        if (key == null) {
            return new Receipt.Unanswered();
        }
        return key.getBoolean("same")
                ? message.storedAs(new MessageId(key.getUUID("message_id")))
                : new Receipt.Conflict();
    }

    private static Unavailable justExpired() {
        return new Unavailable("An idempotency key expired during the request");
    }
}
