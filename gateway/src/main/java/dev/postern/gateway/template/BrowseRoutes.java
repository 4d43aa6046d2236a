package dev.postern.gateway.template;

import dev.postern.core.Node;
import dev.postern.core.access.Scope;
import dev.postern.core.http.Page;
import dev.postern.core.http.Query;
import dev.postern.core.http.Replies;
import dev.postern.core.store.Sql;
import io.vertx.core.Future;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;

/** The routes that show templates and blocks, for one event loop. */
public final class BrowseRoutes {

    private static final int MAX_USERS = 1000;

    private final Node node;
    private final Sql sql;

    public BrowseRoutes(Node node, Sql sql) {
        this.node = node;
        this.sql = sql;
    }

    public void mount(Router router) {
        for (Kind kind : Kind.values()) {
            String one = kind.path() + "/:name";
            router.get(kind.path()).handler(request -> list(request, table(request, kind)));
            router.get(one).handler(request -> show(request, table(request, kind)));
            router.get(one + "/versions").handler(request -> history(request, table(request, kind)));
            router.get(one + "/versions/:version").handler(request -> show(request, table(request, kind)));
        }
    }

    private TemplateTable table(RoutingContext request, Kind kind) {
        return new TemplateTable(
                sql, node.authenticator().caller(request, Scope.TEMPLATES_READ).owner(), kind);
    }

    private void show(RoutingContext request, TemplateTable table) {
        Version.send(
                request,
                200,
                table.get(table.kind().refIn(request))
                        .compose(version -> table.kind() == Kind.BLOCK
                                ? BlockUsers.of(sql, table.account(), version.name(), true, MAX_USERS)
                                        .map(version::withUsers)
                                : Future.succeededFuture(version)));
    }

    private static void list(RoutingContext request, TemplateTable table) {
        Query query = new Query(request);
        String after = query.get("cursor", TemplateRef::checkName).orElse("");
        int limit = limit(query);
        Replies.ok(
                request,
                table.list(after, limit + 1).map(found -> Page.of(request, found, limit, TemplateTable.Summary::name)));
    }

    private static void history(RoutingContext request, TemplateTable table) {
        String name = table.kind().nameIn(request);
        Query query = new Query(request);
        int before =
                query.number("cursor", 1, Integer.MAX_VALUE).map(Long::intValue).orElse(Integer.MAX_VALUE);
        int limit = limit(query);

        Replies.ok(
                request,
                table.get(new TemplateRef(name, null))
                        .compose(active -> table.history(name, before, limit + 1))
                        .map(found -> Page.of(request, found, limit, TemplateTable.Past::version)));
    }

    /** The last parameter to be read. */
    private static int limit(Query query) {
        int limit = Page.limit(query);
        query.check();
        return limit;
    }
}
