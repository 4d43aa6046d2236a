package dev.postern.dispatcher;

import static java.util.Objects.requireNonNullElse;

import dev.postern.core.Node;
import dev.postern.core.access.Scope;
import dev.postern.core.campaign.StoredBody;
import dev.postern.core.campaign.Unrenderable;
import dev.postern.core.http.ApiError;
import dev.postern.core.http.MessagePath;
import dev.postern.core.message.MessageId;
import dev.postern.core.message.Origin;
import dev.postern.core.store.Database;
import dev.postern.core.store.Rows;
import dev.postern.dispatcher.mime.MimeWriter;
import dev.postern.dispatcher.render.Renderer;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;

/**
 * {@code GET /api/v1/messages/{id}/raw}: the MIME that was captured, or else the MIME that the message's content gives.
 * Rendering is deterministic, so that is what a relay was handed, unless {@code public_url} has changed since.
 */
public final class RawRoute {

    private static final String FIND = """
            SELECT m.account_id, m.lane, m.campaign_id, c.mime, CASE WHEN c.mime IS NULL THEN b.content END AS content,
                   (SELECT provider FROM events WHERE message_id = $1 AND type = 'sent' ORDER BY at LIMIT 1) AS provider
            FROM messages m LEFT JOIN bodies b ON b.message_id = $1 LEFT JOIN captures c ON c.message_id = $1
            WHERE m.id = $1 AND m.account_id = $2
            """;

    private final Node node;
    private final Database database;
    private final Renderer renderer;

    public RawRoute(Node node, Database database, Renderer renderer) {
        this.node = node;
        this.database = database;
        this.renderer = renderer;
    }

    public void mount(Router router) {
        router.get(MessagePath.ROUTE + "/raw").handler(this::show);
    }

    private void show(RoutingContext request) {
        int account = node.authenticator().account(request, Scope.MESSAGES_READ);
        MessageId id = MessagePath.id(request);
        database.first(FIND, Tuple.of(id.uuid(), account), row -> row)
                .compose(row -> mime(id, row.orElseThrow(MessagePath::notFound)))
                .onComplete(
                        mime -> request.response()
                                .putHeader(HttpHeaders.CONTENT_TYPE, "message/rfc822")
                                .putHeader("x-content-type-options", "nosniff")
                                .end(mime),
                        request::fail);
    }

    private Future<Buffer> mime(MessageId id, Row row) {
        Buffer captured = row.getBuffer("mime");
        if (captured != null) {
            return Future.succeededFuture(captured);
        }
        Buffer content = row.getBuffer("content");
        if (content == null) {
            throw MessagePath.contentGone();
        }
        String provider = requireNonNullElse(row.getString("provider"), "");
        Origin origin = Rows.origin(row);
        return new StoredBody(origin.campaign(), content.getBytes())
                .read(
                        node.vertx(),
                        database,
                        email -> Buffer.buffer(MimeWriter.write(id, renderer.render(id, origin, provider, email))))
                .recover(failure -> Future.failedFuture(
                        failure instanceof Unrenderable
                                ? ApiError.conflict(
                                        "UNRENDERABLE", "This message cannot be rendered: " + failure.getMessage())
                                : failure));
    }
}
