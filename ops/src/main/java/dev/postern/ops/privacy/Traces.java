package dev.postern.ops.privacy;

import dev.postern.core.store.Database;
import dev.postern.core.store.Sql;
import dev.postern.ops.store.Walk;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.util.List;
import java.util.function.Function;

/**
 * Where an account's data names some addresses. Few of these places have an index on the address, since every send would
 * pay for it; so they are walked. Statements over them take the account as {@code $1}, and the addresses as {@code $2}.
 */
record Traces(int account, List<String> addresses) {

    /** Everybody whom the message {@code t} is to or from, or who gets its replies. */
    static final String PEOPLE = "(t.recipients || t.reply_to || lower(t.sender COLLATE \"C\"))";

    private static final int PAGE_ROWS = 5000;

    /** The rows of these hold arrays or are locked by others. */
    private static final int SHORT_PAGE_ROWS = 500;

    private static final String RECIPIENT = "account_id = $1::int AND recipient = ANY ($2::text[])";

    Walk messages() {
        return walk("messages", "id", PAGE_ROWS, "account_id = $1::int AND " + PEOPLE + " && $2::text[]");
    }

    /** The condition narrows them further. */
    Walk events(String condition) {
        return walk("events", "message_id, id", PAGE_ROWS, RECIPIENT + " AND " + condition);
    }

    Walk firstEvents() {
        return walk("first_events", "message_id, type, recipient", PAGE_ROWS, RECIPIENT);
    }

    Walk journal() {
        return walk(
                "journal", "account_id, last", SHORT_PAGE_ROWS, "account_id = $1::int AND recipients && $2::text[]");
    }

    Walk webhookDeliveries() {
        return walk(
                "webhook_deliveries",
                "webhook_id, id",
                PAGE_ROWS,
                "recipient = ANY ($2::text[]) AND (SELECT account_id FROM webhooks WHERE id = t.webhook_id) = $1::int");
    }

    Walk campaigns() {
        return walk("campaigns", "id", SHORT_PAGE_ROWS / addresses.size() + 1, """
                account_id = $1::int AND (
                    SELECT true FROM campaign_recipients WHERE campaign_id = t.id AND address = ANY ($2::text[]) LIMIT 1)
                """);
    }

    Tuple parameters() {
        return Tuple.of(account).addArrayOfString(addresses.toArray(String[]::new));
    }

    static Walk.Steps stepsOn(Database database) {
        return new Walk.Steps() {
            @Override
            public <T> Future<T> run(Function<Sql, Future<T>> step) {
                return database.transaction(sql -> Walk.planByKey(sql).compose(planned -> step.apply(sql)));
            }
        };
    }

    private Walk walk(String table, String key, int pageRows, String condition) {
        return new Walk(table, key, pageRows, condition, parameters());
    }
}
