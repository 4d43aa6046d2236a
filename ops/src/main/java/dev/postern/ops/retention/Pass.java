package dev.postern.ops.retention;

import dev.postern.ops.store.Walk;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** One day's work. It stops at its first failure, and any part of it can be done again. */
record Pass(Walk.Steps steps, RetentionSettings settings, LocalDate today) {

    private static final int PAGE_ROWS = 5000;
    private static final String CUTOFF = " < $1::date::timestamp AT TIME ZONE 'UTC'";

    // Yesterday's mail may be no more than a backlog, for which a whole partition should not be kept.
    private static final String IS_OLD = "message_id < first_id_on($1::date - 1)";
    private static final String HOLD = """
            done AS (
                INSERT INTO holds (message_id, campaign_id, waited_on)
                SELECT message_id, campaign_id, $1::date FROM queue WHERE message_id IN (SELECT * FROM found)
                ON CONFLICT (message_id) DO UPDATE SET waited_on = excluded.waited_on
                RETURNING 1)
            """;

    // A retry renews its message's hold, and a message is rendered from its campaign's content.
    private static final String CAMPAIGN_IS_OVER = "NOT purged AND finished_at" + CUTOFF + """
             AND (SELECT true FROM holds WHERE campaign_id = t.id AND campaign_id <> 0 AND waited_on >= $1::date
                  LIMIT 1) IS NULL
            """;
    private static final String PURGE_CAMPAIGN = """
            purged = true, content = NULL, outline = convert_to('{}', 'UTF8'), variables = '{}',
            sender = NULL, subject = NULL, metadata = NULL, webhook_url = NULL
            """;
    private static final String PURGE_LIST = """
            WITH c AS (
                SELECT id FROM campaigns WHERE purged AND positions > 0 LIMIT 1
            ), some_recipients AS (
                DELETE FROM campaign_recipients WHERE ctid = ANY (ARRAY(
                    SELECT ctid FROM campaign_recipients WHERE campaign_id = (SELECT id FROM c) LIMIT $1))
                RETURNING 1
            ), emptied AS (
                UPDATE campaigns SET positions = 0
                WHERE id = (SELECT id FROM c) AND NOT EXISTS (SELECT FROM some_recipients)
            )
            SELECT FROM c
            """;
    private static final String FORGET_CAMPAIGN = """
            shards AS (DELETE FROM campaign_shards WHERE campaign_id IN (SELECT * FROM found)),
            done AS (DELETE FROM campaigns WHERE id IN (SELECT * FROM found) RETURNING 1)
            """;

    // A warm-up counts the days on which a provider has sent, up to 365 of them, however long ago they were.
    private static final String USAGE_IS_SPENT = """
            day < $1::date AND (used = 0 OR 365 < (
                SELECT count(*) FROM provider_usage WHERE provider = t.provider AND day > t.day AND used > 0))
            """;

    Future<?> run() {
        List<Supplier<Future<?>>> work = new ArrayList<>();
        work.add(() -> walk("queue", "message_id", IS_OLD, 0).apply(steps, HOLD));
        // These come first, since a backup that is under way keeps partitions from being dropped.
        otherRows().forEach(walk -> work.add(() -> walk.delete(steps)));
        for (DailyTable table : DailyTable.values()) {
            work.add(() -> table.expire(steps, today.minusDays(table.days(settings))));
        }
        work.add(this::expireCampaigns);

        Future<?> done = Future.succeededFuture();
        for (Supplier<Future<?>> next : work) {
            done = done.compose(before -> next.get().mapEmpty());
        }
        return done;
    }

    /** A campaign's name and totals stay for as long as the counters that give its results. */
    private Future<?> expireCampaigns() {
        String forgotten = "purged AND positions = 0 AND (deleted OR finished_at" + CUTOFF + ")";
        return new Walk("campaigns", "id", 20, CAMPAIGN_IS_OVER, Tuple.of(today.minusDays(settings.messages())))
                .update(steps, PURGE_CAMPAIGN)
                .compose(purged -> Walk.repeat(() -> steps.run(sql -> sql.run(PURGE_LIST, Tuple.of(PAGE_ROWS)))
                        .map(rows -> rows.size() > 0)))
                .compose(emptied ->
                        walk("campaigns", "id", forgotten, settings.counters()).apply(steps, FORGET_CAMPAIGN));
    }

    private List<Walk> otherRows() {
        int counters = settings.counters();
        return List.of(
                walk("events_unmatched", "message_id, id", "recorded_at" + CUTOFF, settings.events()),
                walk("holds", "message_id", "waited_on < $1::date", settings.events()),
                // These two are swept by their writers, which may have been taken out of the configuration.
                walk("provider_batches", "key", "created_at" + CUTOFF, 1),
                walk("hook_signatures", "signature", "expires_at" + CUTOFF, 1),
                walk("provider_usage", "provider, day", USAGE_IS_SPENT, 1),
                walk("pauses", "kind, name", "resumed_at" + CUTOFF, 30),
                walk(
                        "rollups",
                        "account_id, domain, tag, quarter, campaign_id, lane, provider",
                        "quarter" + CUTOFF,
                        counters),
                walk("summaries", "account_id, segment, quarter", "quarter" + CUTOFF, counters),
                walk("link_quarters", "account_id, segment, quarter, link", "quarter" + CUTOFF, counters),
                walk("link_days", "account_id, segment, day, link", "day < $1::date", counters));
    }

    /** The condition's parameter is the first day that is kept. */
    private Walk walk(String table, String key, String condition, int days) {
        return new Walk(table, key, PAGE_ROWS, condition, Tuple.of(today.minusDays(days)));
    }
}
