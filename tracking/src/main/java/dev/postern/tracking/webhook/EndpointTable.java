package dev.postern.tracking.webhook;

import dev.postern.core.access.AuditLog;
import dev.postern.core.access.Caller;
import dev.postern.core.event.EventType;
import dev.postern.core.http.ApiError;
import dev.postern.core.http.WebUrl;
import dev.postern.core.privacy.Vault;
import dev.postern.core.runtime.WireName;
import dev.postern.core.store.Database;
import dev.postern.core.store.Rows;
import dev.postern.core.store.Sql;
import dev.postern.tracking.feed.EventNames;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Accounts' endpoints and their secrets. What names an endpoint that the account does not have fails with a 404. */
final class EndpointTable {

    static final int MAX_PER_ACCOUNT = 50;

    record Rotation(String secret, Instant oldSecretExpiresAt) {}

    private static final String OWN = " account_id = $1 AND id = $2 AND url IS NOT NULL AND NOT deleted ";

    private static final String LOCK = "SELECT pg_advisory_xact_lock(hashtext('postern.webhooks'), $1)";

    private static final String CREATE = """
            INSERT INTO webhooks (account_id, position, url, events, description, secret)
            SELECT $1, $2, $3, nullif($4::text[], '{}'), coalesce($5, ''), $6
            WHERE (SELECT count(*) FROM webhooks WHERE account_id = $1 AND url IS NOT NULL AND NOT deleted) < $7
            RETURNING *
            """;

    private static final String LIST = """
            SELECT * FROM webhooks WHERE account_id = $1 AND url IS NOT NULL AND NOT deleted
            ORDER BY created_at DESC, id OFFSET $2 LIMIT $3
            """;

    // What the old URL did is not held against a new one.
    private static final String CHANGE = """
            UPDATE webhooks
            SET url = coalesce($3, url), events = nullif(coalesce($4, events), '{}'), description = coalesce($5, description),
                failing_since = CASE WHEN url = coalesce($3, url) THEN failing_since END,
                last_error = CASE WHEN url = coalesce($3, url) THEN last_error END
            """;

    private static final String ENABLE =
            "UPDATE webhooks SET disabled_at = NULL, disabled_reason = NULL, failing_since = NULL, last_error = NULL";

    private static final String DISABLE = """
            UPDATE webhooks
            SET disabled_at = coalesce(disabled_at, now()), disabled_reason = coalesce(disabled_reason, 'manual')
            """;

    private static final String DELETE = "UPDATE webhooks SET deleted = true, disabled_at = now()";

    private static final String ROTATE = """
            UPDATE webhooks SET old_secret = secret, old_secret_expires_at = now() + $3::bigint * interval '1 second', secret = $4
            WHERE account_id = $1 AND id = $2 RETURNING old_secret_expires_at
            """;

    private static final String PREPARE_FOR_MESSAGES =
            "INSERT INTO webhooks (account_id, position, secret) VALUES ($1, 0, $2) ON CONFLICT DO NOTHING";

    private final Database database;
    private final Vault vault;

    EndpointTable(Database database, Vault vault) {
        this.database = database;
        this.vault = vault;
    }

    /** The endpoint gets the events after the given position of the journal. */
    Future<Endpoint> create(Caller caller, long position, EndpointFields fields) {
        int account = caller.account();
        SigningKey key = SigningKey.generate();
        Tuple values = with(Tuple.of(account, position), fields)
                .addBuffer(key.seal(vault))
                .addInteger(MAX_PER_ACCOUNT);
        return database.transaction(sql -> sql.run(LOCK, Tuple.of(account))
                .compose(locked -> sql.first(CREATE, values, row -> endpoint(row, key.reveal())))
                .map(created -> created.orElseThrow(() -> ApiError.conflict(
                        "TOO_MANY_WEBHOOKS", "An account has at most " + MAX_PER_ACCOUNT + " endpoints")))
                .compose(endpoint -> audit(sql, caller, "webhook.created", endpoint)));
    }

    Future<List<Endpoint>> list(int account, long offset, int limit) {
        return database.list(LIST, Tuple.of(account, offset, limit), row -> endpoint(row, null));
    }

    Future<Endpoint> find(int account, UUID id) {
        return one(database, "SELECT * FROM webhooks WHERE" + OWN, Tuple.of(account, id));
    }

    Future<Endpoint> change(Caller caller, UUID id, EndpointFields fields) {
        return update(caller, "webhook.changed", CHANGE, with(Tuple.of(caller.account(), id), fields));
    }

    Future<Endpoint> enable(Caller caller, UUID id) {
        return update(caller, "webhook.enabled", ENABLE, Tuple.of(caller.account(), id));
    }

    Future<Endpoint> disable(Caller caller, UUID id) {
        return update(caller, "webhook.disabled", DISABLE, Tuple.of(caller.account(), id));
    }

    Future<Endpoint> delete(Caller caller, UUID id) {
        return update(caller, "webhook.deleted", DELETE, Tuple.of(caller.account(), id));
    }

    Future<Rotation> rotate(Caller caller, UUID id, Duration overlap) {
        SigningKey key = SigningKey.generate();
        return database.transaction(sql -> sql.first(
                        ROTATE,
                        Tuple.of(caller.account(), id, overlap.toSeconds(), key.seal(vault)),
                        row -> new Rotation(
                                key.reveal(), row.getOffsetDateTime(0).toInstant()))
                .map(rotated -> rotated.orElseThrow(EndpointTable::notFound))
                .compose(rotation -> AuditLog.record(sql, caller, "webhook.secret_rotated", id.toString())
                        .map(rotation)));
    }

    /** The id of the row that stands for the URLs of the account's messages. It is made when it is first needed. */
    Future<UUID> ofMessages(int account) {
        return rowOfMessages(account).map(row -> row.getUUID("id"));
    }

    Future<SigningKey> keyOfMessages(Caller caller) {
        return rowOfMessages(caller.account())
                .map(row -> SigningKey.open(vault, row.getBuffer("secret")))
                .compose(key -> AuditLog.record(database, caller, "webhook.secret_shown", WebhookRequest.MESSAGES)
                        .map(key));
    }

    static ApiError notFound() {
        return ApiError.notFound("There is no webhook with this id");
    }

    private Future<Row> rowOfMessages(int account) {
        return database.run(
                        PREPARE_FOR_MESSAGES,
                        Tuple.of(account, SigningKey.generate().seal(vault)))
                .compose(prepared ->
                        database.run("SELECT * FROM webhooks WHERE account_id = $1 AND url IS NULL", Tuple.of(account)))
                .map(rows -> rows.iterator().next());
    }

    private Future<Endpoint> update(Caller caller, String action, String statement, Tuple parameters) {
        return database.transaction(sql -> one(sql, statement + " WHERE" + OWN + "RETURNING *", parameters)
                .compose(endpoint -> audit(sql, caller, action, endpoint)));
    }

    /** Only the host is named, since the rest of a URL often holds a secret. */
    private static Future<Endpoint> audit(Sql sql, Caller caller, String action, Endpoint endpoint) {
        return AuditLog.record(
                        sql,
                        caller,
                        action,
                        endpoint.id() + " (" + WebUrl.parse(endpoint.url()).getHost() + ")")
                .map(endpoint);
    }

    private Future<Endpoint> one(Sql sql, String statement, Tuple parameters) {
        return sql.first(statement, parameters, row -> endpoint(row, null))
                .map(found -> found.orElseThrow(EndpointTable::notFound));
    }

    private Tuple with(Tuple start, EndpointFields fields) {
        List<EventType> events = fields.events();
        String url = fields.url();
        return start.addString(url == null ? null : vault.seal(url))
                .addValue(
                        events == null
                                ? null
                                : events.stream().distinct().map(WireName::of).toArray(String[]::new))
                .addString(fields.description());
    }

    private Endpoint endpoint(Row row, @Nullable String secret) {
        Instant disabledAt = time(row, "disabled_at");
        return new Endpoint(
                row.getUUID("id"),
                vault.open(row.getString("url")),
                Rows.strings(row, "events").stream()
                        .map(EventNames::parse)
                        .map(EventNames::inWebhooks)
                        .toList(),
                row.getString("description"),
                disabledAt == null ? Endpoint.Status.ENABLED : Endpoint.Status.DISABLED,
                row.getOffsetDateTime("created_at").toInstant(),
                time(row, "failing_since"),
                row.getString("last_error"),
                disabledAt,
                row.getString("disabled_reason"),
                secret);
    }

    private static @Nullable Instant time(Row row, String column) {
        OffsetDateTime time = row.getOffsetDateTime(column);
        return time == null ? null : time.toInstant();
    }
}
