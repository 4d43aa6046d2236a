package dev.postern.tracking.stats;

import dev.postern.core.Node;
import dev.postern.core.access.Scope;
import dev.postern.core.http.Query;
import dev.postern.core.http.Replies;
import dev.postern.core.queue.DomainGroups;
import dev.postern.core.stats.LinkClicks;
import dev.postern.core.store.Database;
import io.vertx.core.Future;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** {@code GET /api/v1/stats}, {@code /links} and {@code /providers}, for one event loop. */
public final class StatsRoutes {

    private static final long DEFAULT_LINKS = 100;
    private static final long MAX_LINKS = 1000;

    private final Node node;
    private final Supplier<DomainGroups> groups;
    private final Rollups rollups;
    private final Summaries summaries;
    private final LinkCounts links;
    private final RedisCounters counters;

    public StatsRoutes(Node node, Database database, Supplier<DomainGroups> groups) {
        this.node = node;
        this.groups = groups;
        this.rollups = new Rollups(database);
        this.summaries = new Summaries(database);
        this.links = new LinkCounts(database);
        this.counters = new RedisCounters(node.redis().get());
    }

    public void mount(Router router) {
        router.get("/api/v1/stats").handler(this::showCounts);
        router.get("/api/v1/stats/links").handler(this::showLinks);
        router.get("/api/v1/stats/providers").handler(this::showProviders);
    }

    private void showCounts(RoutingContext request) {
        int account = node.authenticator().account(request, Scope.ANALYTICS_READ);
        Query query = new Query(request);
        Filter filter = Filter.read(query, account, groups.get());
        Period period = Period.read(query, node.clock().instant());
        Report report = Report.askedFor(query, period);
        Format format = Format.read(query, request);
        query.check();
        count(filter, period, report)
                .map(done -> report.view())
                .onComplete(
                        view -> format.send(
                                request,
                                "stats.csv",
                                view,
                                view.series(),
                                view.series().get(0)),
                        request::fail);
    }

    private Future<?> count(Filter filter, Period period, Report report) {
        Optional<Segment> segment = filter.segment(groups.get());
        if (segment.isEmpty()) {
            return rollups.read(filter, period, report::add);
        }
        Consumer<Cell> reader = cell -> report.add(Summaries.quarterOf(cell), Counts.parse(cell.numbers()));
        return new LedgerScan(counters, summaries, segment.get(), reader).over(period.days());
    }

    private void showProviders(RoutingContext request) {
        int account = node.authenticator().account(request, Scope.ANALYTICS_READ);
        Query query = new Query(request);
        Period period = Period.read(query, node.clock().instant());
        query.check();
        Replies.ok(request, rollups.cross(account, groups.get().names(), period).map(Replies.Data::new));
    }

    private void showLinks(RoutingContext request) {
        int account = node.authenticator().account(request, Scope.ANALYTICS_READ);
        Query query = new Query(request);
        Segment segment = Filter.readLinkSegment(query, account);
        Period period = Period.read(query, node.clock().instant());
        int limit = query.number("limit", 1, MAX_LINKS).orElse(DEFAULT_LINKS).intValue();
        Format format = Format.read(query, request);
        query.check();
        rank(segment, period)
                .map(ranking -> ranking.top(limit))
                .onComplete(
                        top -> format.send(request, "links.csv", top, top, new LinkClicks("", 0, 0, 0)), request::fail);
    }

    private Future<Ranking> rank(Segment segment, Period period) {
        Ranking ranking = new Ranking();
        Future<Ranking> ranked = new LedgerScan(counters, links, segment, ranking::add)
                .over(period.wholeDays())
                .map(ranking);
        for (Period end : period.ends()) {
            ranked = ranked.compose(soFar -> links.readQuarters(segment, end, soFar));
        }
        return ranked;
    }
}
