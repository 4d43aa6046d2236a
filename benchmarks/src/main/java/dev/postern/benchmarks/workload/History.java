package dev.postern.benchmarks.workload;

import dev.postern.benchmarks.harness.Store;
import dev.postern.benchmarks.load.Mail;
import dev.postern.core.message.Address;
import dev.postern.core.message.Email;
import dev.postern.core.message.EmailCodec;
import dev.postern.core.message.Track;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Writes into Postern's tables behind its back, where sending the mail would take too long. */
final class History {

    /** The body of all mail here. None of it is ever sent or shown. */
    private static final Email BODY = new Email(
            Address.parse(Mail.SENDER),
            List.of(Address.parse("reader@example.com")),
            List.of(),
            List.of(),
            List.of(),
            Mail.SUBJECT,
            null,
            "Our sale is on.",
            List.of(),
            Map.of(),
            List.of(),
            Map.of(),
            Track.NOTHING,
            Map.of());

    // The rows that a send with an idempotency key leaves, but for its tallies. A hash stands in for the random key.
    private static final String WRITE = """
            WITH mail AS (
                SELECT *, lpad(to_hex((date_part('epoch', at) * 1000)::bigint), 12, '0') || '70008' || lpad(to_hex(n), 15, '0') AS hex
                FROM (%s) given WHERE n / 100 %% %d = %d
            ), keyed AS (
                INSERT INTO idempotency_keys (account_id, key, fingerprint, message_id)
                SELECT 1, md5(hex)::uuid::text, hex::uuid, hex::uuid FROM mail ORDER BY 2
            ), stored AS (
                INSERT INTO messages (id, campaign_id, account_id, lane, sender, subject, recipients, tags, send_at)
                SELECT hex::uuid, campaign_id, 1, lane, 'orders@shop.example.com', subject, ARRAY[recipient], tags, send_at
                FROM mail
            ), bodied AS (
                INSERT INTO bodies (message_id, content) SELECT hex::uuid, '\\x%s' FROM mail
            ), queued AS (
                INSERT INTO queue (message_id, campaign_id, account_id, lane, bytes, shard, recipients, due_at, start_at)
                SELECT hex::uuid, campaign_id, 1, lane, %d, shard, ARRAY[recipient], greatest(at, send_at), greatest(at, send_at)
                FROM mail WHERE outcomes IS NULL
            )
            INSERT INTO events (message_id, id, at, campaign_id, account_id, lane, type, reported, recipient, provider)
            SELECT hex::uuid, md5(type)::uuid, at, campaign_id, 1, lane, type::event_type, type <> 'sent', recipient, 'sink'
            FROM mail, unnest(outcomes) type
            """;

    private static final List<String> TABLES =
            List.of("idempotency_keys", "messages", "bodies", "events", "campaign_recipients");

    /** A statement keeps only one core busy. */
    private static final int WRITERS = 2;

    private final Store store;

    History(Store store) {
        this.store = store;
    }

    /**
     * Writes a message for each row of a query, whose columns are: {@code n}, unique in its millisecond; {@code at}, in
     * the day; {@code campaign_id}, {@code lane}, {@code subject}, {@code recipient}, {@code tags}, {@code send_at},
     * {@code shard}; and {@code outcomes}, the types of its events, or null if it still waits.
     */
    void write(LocalDate day, String mail) throws IOException, InterruptedException {
        byte[] body = EmailCodec.encode(BODY);
        String hex = HexFormat.of().formatHex(body);
        ExecutorService threads = Executors.newFixedThreadPool(WRITERS);
        try {
            List<Future<?>> parts = new ArrayList<>();
            for (int part = 0; part < WRITERS; part++) {
                String statement = WRITE.formatted(mail, WRITERS, part, hex, body.length);
                parts.add(threads.submit(() -> {
                    store.writeHistory(day, statement);
                    return null;
                }));
            }
            for (Future<?> part : parts) {
                part.get();
            }
        } catch (ExecutionException e) {
            throw new IOException("Cannot write the mail of " + day, e);
        } finally {
            threads.shutdown();
        }
    }

    /** Removes all finished mail, and leaves the counters. Nothing may be in the queue. */
    void forgetMail() throws IOException {
        for (String table : TABLES) {
            store.empty("postern", table);
        }
    }

    /** Removes the events that providers have reported, leaves the counters, and tells how many there were. */
    long forgetReports() throws IOException {
        store.empty("postern", "first_events");
        return store.number(
                "WITH gone AS (DELETE FROM postern.events WHERE reported RETURNING 1) SELECT count(*) FROM gone");
    }
}
