package dev.postern.dispatcher.queue;

import static java.util.Objects.requireNonNull;

import dev.postern.core.event.Recorder;
import dev.postern.core.http.Trace;
import dev.postern.core.message.MessageId;
import dev.postern.core.privacy.Erased;
import dev.postern.core.store.Columns;
import dev.postern.core.store.Database;
import dev.postern.core.store.Sql;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Claims and settles queue rows, any number in a statement. Rows are found by key in a way that no state of the table's
 * statistics can turn into a scan. Claiming and finishing, which every message meets, do so in one pass over the index, and
 * find a row's place in the other arrays by {@code width_bucket}: a binary search of the sorted ids.
 */
public final class QueueWriter {

    private static final String CLAIM = """
            UPDATE queue q SET node_id = $4, version = version + 1, provider = ($3::text[])[width_bucket(message_id, $1::uuid[])]
            WHERE ctid = ANY (ARRAY(
                SELECT ctid FROM queue
                WHERE message_id = ANY ($1) AND version + 1 = ($2::int[])[width_bucket(message_id, $1)]
                FOR UPDATE SKIP LOCKED))
            RETURNING q.message_id, q.trace,
                      (SELECT content FROM bodies WHERE message_id = q.message_id) AS content,
                      ARRAY(SELECT CASE WHEN %s THEN 'erased' ELSE
                                (SELECT reason::text FROM suppressions s
                                 WHERE s.account_id = q.account_id AND s.address = r AND (s.expires_at <= now()) IS NOT TRUE
                                   AND (s.reason <> 'unsubscribe' OR q.lane <> 'transactional')
                                 ORDER BY s.reason DESC LIMIT 1) END
                            FROM (SELECT unnest(q.recipients)) waiting(r)) AS suppressions
            """.formatted(Erased.test("q.account_id", "r"));
    private static final String FINISH = """
            DELETE FROM queue
            WHERE message_id = ANY ($1::uuid[]) AND version = ($2::int[])[width_bucket(message_id, $1)]
            RETURNING message_id, version
            """;
    private static final String REQUEUE = """
            UPDATE queue q
            SET node_id = NULL, version = q.version + 1, shard = s.shard, backoffs = s.backoffs, unknowns = s.unknowns,
                due_at = CASE s.delay WHEN 0 THEN q.due_at ELSE now() + s.delay * interval '1 millisecond' END,
                recipients = string_to_array(s.recipients, E'\\n'),
                unconfirmed = string_to_array(nullif(s.unconfirmed, ''), E'\\n'),
                tried = string_to_array(nullif(s.tried, ''), E'\\n'),
                unfit = string_to_array(nullif(s.unfit, ''), E'\\n'),
                last_reply = s.last_reply, unknown_by = s.unknown_by
            FROM unnest($1::uuid[], $2::int[], $3::text[], $4::bigint[], $5::text[], $6::text[], $7::int[], $8::int[],
                        $9::text[], $10::text[], $11::text[], $12::text[])
                 AS s(id, version, shard, delay, recipients, unconfirmed, backoffs, unknowns, tried, unfit, last_reply,
                      unknown_by),
                 LATERAL (SELECT ctid FROM queue WHERE message_id = s.id LIMIT 1) found
            WHERE q.ctid = found.ctid AND q.version = s.version
            RETURNING q.message_id, s.version
            """;

    /**
     * It is also the order of locks, since two nodes may settle the same unclaimed rows at once. Of two tickets for one
     * message the search finds the last, and only the later version can still apply.
     */
    private static final Comparator<Ticket> BY_ID =
            Comparator.comparing(Ticket::id).thenComparingInt(Ticket::version);

    /** The most of its time that a node spends vacuuming. */
    private static final int ONE_PART_IN = 25;

    private final Database database;
    private final Sql housekeeping;
    private long deadRows;
    private long nextVacuumNanos = System.nanoTime();

    public QueueWriter(Database database, Sql housekeeping) {
        this.database = database;
        this.housekeeping = housekeeping;
    }

    /**
     * Records that this node is about to submit the messages. Those that another node has touched are left out.
     *
     * @param tickets as {@link Ticket#claimedFor} gives them
     */
    public Future<Map<MessageId, Claim>> claim(int node, List<Ticket> tickets) {
        Map<UUID, Ticket> byId =
                tickets.stream().collect(Collectors.toMap(ticket -> ticket.id().uuid(), ticket -> ticket));
        Tuple parameters = Columns.of(tickets.stream().sorted(BY_ID).toList())
                .uuid(ticket -> ticket.id().uuid())
                .integer(Ticket::version)
                .text(Ticket::provider)
                .parameters()
                .addInteger(node);
        return database.run(CLAIM, parameters)
                .map(rows -> rows.stream()
                        .map(row -> claim(requireNonNull(byId.get(row.getUUID("message_id"))), row))
                        .collect(Collectors.toMap(claim -> claim.ticket().id(), claim -> claim)));
    }

    /** Applies settlements and records their events in one transaction. Gives those that were not out of date. */
    public Future<List<Settlement>> settle(List<Settlement> settlements) {
        if (settlements.isEmpty()) {
            return Future.succeededFuture(List.of());
        }
        deadRows += settlements.size();
        Map<Boolean, List<Settlement>> finishing = settlements.stream()
                .sorted(Comparator.comparing(Settlement::ticket, BY_ID))
                .collect(Collectors.partitioningBy(Settlement::finishes));
        List<Settlement> applied = new ArrayList<>();
        return database.transaction(transaction -> apply(
                        transaction, FINISH, requireNonNull(finishing.get(true)), QueueWriter::keys, applied)
                .compose(done -> apply(
                        transaction, REQUEUE, requireNonNull(finishing.get(false)), QueueWriter::changes, applied))
                .compose(done -> Recorder.recordNew(
                        transaction,
                        applied.stream()
                                .flatMap(settlement -> settlement.events().stream())
                                .toList()))
                .map(applied));
    }

    /**
     * Vacuums the queue once enough rows have died. Every survey steps over their index entries, and autovacuum, which
     * by default looks once a minute, would let hundreds of thousands gather. It reads every index whole, so behind a large
     * backlog it rests for longer.
     */
    public Future<?> vacuumIfDue(long threshold) {
        long start = System.nanoTime();
        if (deadRows < threshold || start - nextVacuumNanos < 0) {
            return Future.succeededFuture();
        }
        deadRows = 0;
        return housekeeping
                .run("VACUUM (SKIP_LOCKED, INDEX_CLEANUP ON) queue")
                .onSuccess(done -> nextVacuumNanos = start + ONE_PART_IN * (System.nanoTime() - start));
    }

    private static Future<Void> apply(
            Sql sql,
            String statement,
            List<Settlement> settlements,
            Function<List<Settlement>, Columns<Settlement>> columns,
            List<Settlement> applied) {
        if (settlements.isEmpty()) {
            return Future.succeededFuture();
        }
        return sql.list(
                        statement,
                        columns.apply(settlements).parameters(),
                        row -> new Ticket.Key(new MessageId(row.getUUID(0)), row.getInteger(1)))
                .map(keys -> {
                    Set<Ticket.Key> changed = new HashSet<>(keys);
                    for (Settlement settlement : settlements) {
                        if (changed.remove(settlement.ticket().key())) {
                            applied.add(settlement);
                        }
                    }
                    return null;
                });
    }

    private static Columns<Settlement> keys(List<Settlement> settlements) {
        return Columns.of(settlements)
                .uuid(settlement -> settlement.ticket().id().uuid())
                .integer(settlement -> settlement.ticket().version());
    }

    private static Columns<Settlement> changes(List<Settlement> settlements) {
        return keys(settlements)
                .text(Settlement::shard)
                .bigint(settlement -> settlement.delay().toMillis())
                .lines(settlement -> settlement.progress().recipients())
                .lines(settlement -> settlement.progress().unconfirmed())
                .integer(settlement -> settlement.progress().backoffs())
                .integer(settlement -> settlement.progress().unknowns())
                .lines(settlement -> settlement.progress().tried())
                .lines(settlement -> settlement.progress().unfit())
                .text(settlement -> settlement.progress().lastReply())
                .text(settlement -> settlement.progress().unknownBy());
    }

    private static Claim claim(Ticket ticket, Row row) {
        String[] reasons = row.getArrayOfStrings("suppressions");
        Map<String, String> suppressed = new HashMap<>();
        for (int i = 0; i < reasons.length; i++) {
            if (reasons[i] != null) {
                suppressed.put(ticket.progress().recipients().get(i), reasons[i]);
            }
        }
        Buffer content = row.getBuffer("content");
        String trace = row.getString("trace");
        // A body that is gone must fail its own message when it is decoded, not the whole claim here.
        return new Claim(
                ticket,
                content == null ? new byte[0] : content.getBytes(),
                suppressed,
                trace == null ? null : Trace.parse(trace));
    }
}
