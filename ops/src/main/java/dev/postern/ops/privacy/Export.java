package dev.postern.ops.privacy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postern.core.Node;
import dev.postern.core.campaign.Recipient;
import dev.postern.core.http.JsonBody;
import dev.postern.core.http.Replies;
import dev.postern.core.message.Attachment;
import dev.postern.core.message.Email;
import dev.postern.core.message.MessageId;
import dev.postern.core.store.Database;
import dev.postern.gateway.lookup.StoredMessages;
import dev.postern.ops.store.Walk;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import java.util.Base64;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes all that an account holds about one address, as one JSON document. It reads a page only when the client has taken
 * the one before, and leaves out the addresses of whoever else got the same mail.
 */
final class Export {

    private static final String SUPPRESSIONS = """
            SELECT json_build_object('reason', reason, 'source', source, 'created_at', created_at, 'expires_at', expires_at)::text
            FROM suppressions WHERE account_id = $1 AND address = ANY ($2::text[]) ORDER BY reason
            """;

    private static final String MESSAGE = """
            json_build_object('id', id, 'role', CASE WHEN recipients && $2::text[] THEN 'recipient' ELSE 'sender' END,
                              'from', sender, 'subject', subject, 'tags', tags, 'metadata', metadata::json)::text""";

    private static final String EVENT = """
            json_strip_nulls(json_build_object(
                'message_id', nullif(message_id, '00000000-0000-0000-0000-000000000000'), 'type', type, 'at', at,
                'provider', provider, 'detail', detail, 'url', url, 'client', client, 'device', device, 'ip', ip))::text""";

    private static final String LISTING = """
            json_build_object('id', id, 'name', name, 'entry', (
                SELECT translate(encode(recipient, 'base64'), E'\\n', '') FROM campaign_recipients
                WHERE campaign_id = t.id AND address = ANY ($2::text[])))::text""";

    private record Content(@Nullable String html, @Nullable String text, List<String> attachments) {

        static Content of(Email email) {
            return new Content(
                    shown(email.html()),
                    shown(email.text()),
                    email.attachments().stream().map(Attachment::filename).toList());
        }

        private static @Nullable String shown(@Nullable String body) {
            return body == null ? null : body.replace(Email.UNSUBSCRIBE_URL, "");
        }
    }

    private final Node node;
    private final Database database;
    private final RoutingContext request;
    private final Traces traces;
    private String separator = "";

    Export(Node node, Database database, RoutingContext request, Traces traces) {
        this.node = node;
        this.database = database;
        this.request = request;
        this.traces = traces;
    }

    Future<Void> send() {
        Walk.Steps steps = Traces.stepsOn(database);
        request.response()
                .setChunked(true)
                .putHeader(HttpHeaders.CONTENT_TYPE, "application/json")
                .putHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        return database.list(SUPPRESSIONS, traces.parameters(), row -> row.getString(0))
                .compose(reasons -> write("{\"data\":{\"suppressions\":[" + String.join(",", reasons) + "]"))
                .compose(written -> list("messages", traces.messages().read(steps, MESSAGE), this::withContent))
                .compose(written -> list("events", traces.events("true").read(steps, EVENT), Future::succeededFuture))
                .compose(written -> list("campaigns", traces.campaigns().read(steps, LISTING), Export::withVariables))
                .compose(written -> request.response().end("}}"));
    }

    /** A blank after each page keeps the connection alive through a long stretch with nothing to tell. */
    private Future<Void> list(String name, Walk.Cursor rows, Function<ObjectNode, Future<ObjectNode>> complete) {
        separator = "";
        return write(",\"" + name + "\":[")
                .compose(opened -> Walk.repeat(() -> node.authenticator()
                        .whileKnown(request, rows::next)
                        .compose(page -> writeEach(page.iterator(), complete))
                        .compose(written -> write(" "))
                        .map(written -> rows.hasMore())))
                .compose(listed -> write("]"));
    }

    private Future<Void> writeEach(Iterator<String> rows, Function<ObjectNode, Future<ObjectNode>> complete) {
        return Walk.repeat(() -> !rows.hasNext()
                ? Future.succeededFuture(false)
                : complete.apply((ObjectNode) JsonBody.parse(rows.next().getBytes(UTF_8)))
                        .compose(entry -> node.vertx()
                                .executeBlocking(
                                        () -> Buffer.buffer(separator).appendBytes(Replies.encode(entry)), false))
                        .onSuccess(encoded -> separator = ",")
                        .compose(request.response()::write)
                        .map(true));
    }

    private Future<ObjectNode> withContent(ObjectNode message) {
        MessageId id = new MessageId(UUID.fromString(message.get("id").asText()));
        message.putPOJO("created_at", id.createdAt());
        return StoredMessages.findBody(database, id)
                .compose(body -> body.isEmpty()
                        ? Future.succeededFuture(message.putNull("content"))
                        : body.get()
                                .readWhatRenders(
                                        node.vertx(),
                                        database,
                                        email -> message.putPOJO("content", Content.of(email))));
    }

    private static Future<ObjectNode> withVariables(ObjectNode campaign) {
        Recipient entry = Recipient.decode(
                Base64.getDecoder().decode(campaign.remove("entry").asText()));
        campaign.put("recipient_name", entry.address().name()).set("data", entry.data());
        return Future.succeededFuture(campaign);
    }

    private Future<Void> write(String text) {
        return request.response().write(text);
    }
}
