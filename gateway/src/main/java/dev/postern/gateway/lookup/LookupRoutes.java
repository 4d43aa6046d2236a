package dev.postern.gateway.lookup;

import dev.postern.core.Node;
import dev.postern.core.access.Scope;
import dev.postern.core.http.MessagePath;
import dev.postern.core.http.Page;
import dev.postern.core.http.Query;
import dev.postern.core.http.Replies;
import dev.postern.core.message.Email;
import dev.postern.core.message.MessageId;
import dev.postern.core.queue.Waiting;
import dev.postern.core.store.Database;
import io.vertx.core.Future;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code GET /api/v1/messages}, {@code /{id}} and its attachments, for one event loop. */
public final class LookupRoutes {

    private static final String MESSAGES = "/api/v1/messages";

    private final Node node;
    private final Database database;
    private final MessageFinder finder;
    private final Waiting.Explainer explainer;

    public LookupRoutes(Node node, Database database, Waiting.Explainer explainer) {
        this.node = node;
        this.database = database;
        this.finder = new MessageFinder(database);
        this.explainer = explainer;
    }

    public void mount(Router router) {
        router.get(MESSAGES).handler(this::list);
        router.get(MessagePath.ROUTE).handler(this::show);
        router.get(MessagePath.ROUTE + Download.ROUTE).handler(this::download);
    }

    private void list(RoutingContext request) {
        int account = node.authenticator().account(request, Scope.MESSAGES_READ);
        Search search = Search.read(new Query(request));
        Replies.ok(request, finder.search(account, search).map(matches -> page(request, matches, search.limit())));
    }

    private static Page<MessageSummary> page(RoutingContext request, MessageFinder.Matches matches, int limit) {
        List<MessageSummary> found = matches.messages();
        return matches.stoppedAt()
                .filter(stop -> found.size() <= limit)
                .map(stop -> new Page<>(
                        found,
                        new Page.Meta(found.size(), limit, true),
                        new Page.Links(Page.after(request, stop.toString()))))
                .orElseGet(() -> Page.of(request, found, limit, MessageSummary::id));
    }

    private void download(RoutingContext request) {
        int account = node.authenticator().account(request, Scope.MESSAGES_READ);
        MessageId id = MessagePath.id(request);
        Download.send(
                request,
                finder.find(account, id)
                        .map(found -> found.orElseThrow(MessagePath::notFound))
                        .compose(found -> StoredMessages.body(database, id))
                        .compose(body -> body.readWhatRenders(node.vertx(), database, Email::attachments)));
    }

    private void show(RoutingContext request) {
        int account = node.authenticator().account(request, Scope.MESSAGES_READ);
        // The status is read before the timeline, so the events that explain it are always there.
        finder.find(account, MessagePath.id(request))
                .map(found -> found.orElseThrow(MessagePath::notFound))
                .compose(found -> whyItWaits(found.summary()).compose(waiting -> detail(found, waiting.orElse(null))))
                .onComplete(json -> Replies.send(request.response(), 200, json), request::fail);
    }

    private Future<Optional<Waiting>> whyItWaits(MessageSummary summary) {
        return switch (summary.status()) {
            case SCHEDULED, QUEUED, UNCONFIRMED -> explainer.explain(summary.id());
            default -> Future.succeededFuture(Optional.empty());
        };
    }

    private Future<byte[]> detail(MessageFinder.Found found, @Nullable Waiting waiting) {
        MessageId id = found.summary().id();

        return finder.timeline(id)
                .compose(events -> StoredMessages.findBody(database, id)
                        .compose(body -> body.isEmpty()
                                ? Future.succeededFuture(encode(MessageDetail.withoutContent(found, events)))
                                : body.get()
                                        .readWhatRenders(
                                                node.vertx(),
                                                database,
                                                email -> encode(MessageDetail.of(found, waiting, email, events)))));
    }

    private static byte[] encode(MessageDetail detail) {
        return Replies.encodeData(detail);
    }
}
