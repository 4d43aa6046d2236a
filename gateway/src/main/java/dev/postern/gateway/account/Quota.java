package dev.postern.gateway.account;

import dev.postern.core.http.ApiError;
import dev.postern.core.store.Sql;
import dev.postern.core.store.StatementRefused;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The {@code quota_usage} table. Recipients are charged in the commit that stores their mail, so the count is exact over
 * all nodes and through any crash. A sandbox has no row in {@code accounts}, and so no quota.
 */
public final class Quota {
    private static final String EXCEEDED = "QU001";

    // The rows of a statement that has failed cannot be read, so this one leaves the verdict to its caller.
    private static final String CHARGE = """
            INSERT INTO quota_usage AS u SELECT id, this_month(), $2 FROM accounts WHERE id = $1 AND monthly_quota IS NOT NULL
            ON CONFLICT (account_id, month) DO UPDATE SET used = u.used + excluded.used
            RETURNING month, used - $2 AS used, (SELECT monthly_quota FROM accounts WHERE id = $1)
            """;

    private static final String REFUND =
            "UPDATE quota_usage SET used = greatest(0, used - $3) WHERE account_id = $1 AND month = $2";

    private static final String STANDING = """
            SELECT id, monthly_quota, this_month() AS month,
                   coalesce((SELECT used FROM quota_usage WHERE account_id = id AND month = this_month()), 0) AS used
            FROM accounts WHERE id = ANY ($1) AND monthly_quota IS NOT NULL
            """;

    private static final String BEGIN = """
            INSERT INTO quota_usage AS u
            SELECT $1, this_month(),
                   (SELECT coalesce(sum(accepted), 0) FROM summaries WHERE account_id = $1 AND segment = '' AND quarter >= since)
                   + (SELECT coalesce(sum(total), 0) FROM tallies WHERE account_id = $1 AND type = 'accepted' AND quarter >= since)
            FROM (SELECT this_month()::timestamp AT TIME ZONE 'UTC' AS since) month
            ON CONFLICT (account_id, month) DO UPDATE SET used = greatest(u.used, excluded.used)
            """;

    /** How much of a month's quota an account has used. */
    public record Standing(LocalDate month, long quota, long used) {

        public long left() {
            return Math.max(0, quota - used);
        }

        public ApiError refusal(long recipients, Instant now) {
            Instant renewal = month.plusMonths(1).atStartOfDay(ZoneOffset.UTC).toInstant();
            return ApiError.tooManyRequests(
                    "QUOTA_EXCEEDED",
                    "This account has " + left() + " of its " + quota + " recipients for " + YearMonth.from(month)
                            + " left, and this needs " + recipients,
                    Duration.ofSeconds(
                            Math.max(0, Duration.between(now, renewal).toSeconds()) + 1));
        }
    }

    private Quota() {}

    /**
     * Charges the account, as the last step of a transaction, and gives the month that paid if it has a quota. It fails
     * with an {@link ApiError} if too little is left, which must roll the transaction back.
     */
    public static Future<Optional<LocalDate>> charge(Sql transaction, int account, long recipients, Instant now) {
        return transaction
                .first(CHARGE, Tuple.of(account, recipients), Quota::standing)
                .map(charged -> charged.map(before -> {
                    if (recipients > before.left()) {
                        throw before.refusal(recipients, now);
                    }
                    return before.month();
                }));
    }

    public static Future<?> refund(Sql transaction, int account, LocalDate month, long recipients) {
        return transaction.run(REFUND, Tuple.of(account, month, recipients));
    }

    /** For those of the accounts that have a quota. */
    public static Future<Map<Integer, Standing>> standings(Sql sql, List<Integer> accounts) {
        return sql.run(STANDING, Tuple.tuple().addArrayOfInteger(accounts.toArray(Integer[]::new)))
                .map(rows -> rows.stream().collect(Collectors.toMap(row -> row.getInteger("id"), Quota::standing)));
    }

    /** Whether a statement was undone by the function {@code require_quota}. */
    public static boolean refused(Throwable failure) {
        return failure instanceof StatementRefused refusal && refusal.sqlState().equals(EXCEEDED);
    }

    /** Starts a new quota from what the account has already sent this month. */
    static Future<?> begin(Sql transaction, int account) {
        return transaction.run(BEGIN, Tuple.of(account));
    }

    private static Standing standing(Row row) {
        return new Standing(row.getLocalDate("month"), row.getLong("monthly_quota"), row.getLong("used"));
    }
}
