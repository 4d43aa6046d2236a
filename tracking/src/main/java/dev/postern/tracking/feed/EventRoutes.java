package dev.postern.tracking.feed;

import dev.postern.core.Node;
import dev.postern.core.access.Scope;
import dev.postern.core.http.Page;
import dev.postern.core.http.Query;
import dev.postern.core.http.Replies;
import dev.postern.core.runtime.Offload;
import dev.postern.core.store.Database;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.Optional;

/** {@code GET /api/v1/events}, for one event loop. */
public final class EventRoutes {

    static final String EVENTS = "/api/v1/events";

    /** What an event weighs as JSON, generously. */
    private static final int EVENT_BYTES = 1024;

    private final Node node;
    private final Journal journal;
    private final Feed feed;

    public EventRoutes(Node node, Database database) {
        this.node = node;
        this.journal = new Journal(database);
        this.feed = new Feed(database);
    }

    public void mount(Router router) {
        router.get(EVENTS).handler(this::list);
    }

    private void list(RoutingContext request) {
        int account = node.authenticator().account(request, Scope.ANALYTICS_READ);
        Query query = new Query(request);
        EventFilter filter = EventFilter.read(query);
        Order order = query.constant("order", Order.class).orElse(Order.ASC);
        Optional<Long> cursor = query.get("cursor", Listing::parseCursor);
        int limit = Page.limit(query);
        query.check();
        journal.current(account)
                .map(held -> cursor.map(at -> Feed.remainder(held, at, order, "cursor"))
                        .orElse(held))
                .compose(span -> feed.read(account, span, filter, order, limit))
                .map(page -> Listing.of(
                        request,
                        page.items().stream().map(Feed.Item::event).toList(),
                        limit,
                        page.cursor(),
                        page.hasMore()))
                .compose(listing -> Offload.ifLarge(
                        node.vertx(), (long) listing.data().size() * EVENT_BYTES, () -> Replies.encode(listing)))
                .onComplete(json -> Replies.send(request.response(), 200, json), request::fail);
    }
}
