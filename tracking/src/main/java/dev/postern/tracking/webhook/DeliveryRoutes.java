package dev.postern.tracking.webhook;

import dev.postern.core.http.ApiError;
import dev.postern.core.http.Field;
import dev.postern.core.http.Page;
import dev.postern.core.http.Query;
import dev.postern.core.http.Replies;
import dev.postern.tracking.feed.Listing;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The routes that show, add to and replay an endpoint's deliveries. */
final class DeliveryRoutes {

    private static final int MAX_TIME_CHARS = 64;

    private final DeliveryLog log;

    DeliveryRoutes(DeliveryLog log) {
        this.log = log;
    }

    void list(WebhookRequest request) {
        Query query = new Query(request.http());
        Optional<DeliveryStatus> status = query.constant("status", DeliveryStatus.class);
        long before = query.get("cursor", Listing::parseCursor).orElse(Long.MAX_VALUE);
        int limit = Page.limit(query);
        query.check();
        Replies.ok(
                request.http(),
                request.sender()
                        .compose(id -> log.list(id, status, before, limit + 1))
                        .map(found -> {
                            List<Delivery> shown = found.subList(0, Math.min(limit, found.size()));
                            long cursor = shown.isEmpty()
                                    ? 0
                                    : shown.get(shown.size() - 1).id();
                            return Listing.of(request.http(), shown, limit, cursor, found.size() > limit);
                        }));
    }

    void show(WebhookRequest request) {
        request.answer(200, request.sender().compose(id -> log.find(id, delivery(request))));
    }

    void test(WebhookRequest request) {
        request.answer(
                202, request.endpoints().find(request.account(), request.id()).compose(endpoint -> {
                    if (endpoint.status() == Endpoint.Status.DISABLED) {
                        throw ApiError.conflict(
                                "WEBHOOK_DISABLED", "Nothing is sent to a disabled endpoint; enable it first");
                    }
                    return log.addTest(endpoint.id());
                }));
    }

    void replay(WebhookRequest request) {
        request.answer(202, request.sender().compose(id -> log.replay(id, delivery(request))));
    }

    void replayFailed(WebhookRequest request) {
        request.answer(
                202,
                request.body()
                        .map(DeliveryRoutes::since)
                        .compose(since -> request.sender().compose(id -> log.replayFailed(id, since))));
    }

    private static long delivery(WebhookRequest request) {
        String id = request.http().pathParam("delivery");
        if (!id.matches("[0-9]{1,18}")) {
            throw DeliveryLog.notFound();
        }
        return Long.parseLong(id);
    }

    private static Instant since(Field body) {
        body.isObjectOf(Set.of("since"));
        Optional<Instant> since = body.get("since").string(MAX_TIME_CHARS, Query::parseTime);
        body.check();
        return since.orElse(Instant.EPOCH);
    }
}
