package dev.postern.tracking.webhook;

import static dev.postern.tracking.webhook.WebhookRequest.ALL;
import static dev.postern.tracking.webhook.WebhookRequest.MESSAGES;
import static dev.postern.tracking.webhook.WebhookRequest.ONE;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postern.core.Node;
import dev.postern.core.access.Scope;
import dev.postern.core.http.BodyReader;
import dev.postern.core.http.Field;
import dev.postern.core.http.Page;
import dev.postern.core.http.Query;
import dev.postern.core.http.Replies;
import dev.postern.core.store.Database;
import dev.postern.tracking.feed.Journal;
import dev.postern.tracking.feed.Listing;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** {@code /api/v1/webhooks}, for one event loop. */
public final class WebhookRoutes {

    public static final int BODY_BYTES = 64 * 1024;

    private static final Duration DEFAULT_OVERLAP = Duration.ofDays(1);
    private static final Duration MAX_OVERLAP = Duration.ofDays(30);

    private record ShownSecret(String secret) {}

    private final Node node;
    private final BodyReader bodies;
    private final Supplier<WebhookSettings> settings;
    private final Journal journal;
    private final EndpointTable endpoints;
    private final DeliveryRoutes deliveries;

    public WebhookRoutes(Node node, Database database, BodyReader bodies, Supplier<WebhookSettings> settings) {
        this.node = node;
        this.bodies = bodies;
        this.settings = settings;
        this.journal = new Journal(database);
        this.endpoints = new EndpointTable(database, node.vault());
        this.deliveries = new DeliveryRoutes(new DeliveryLog(database));
    }

    public void mount(Router router) {
        on(router.post(ALL), this::create);
        on(router.get(ALL), this::list);
        on(router.get(ONE), request -> request.answer(200, endpoints.find(request.account(), request.id())));
        on(router.patch(ONE), this::change);
        on(router.delete(ONE), this::delete);
        on(
                router.post(ONE + "/enable"),
                request -> request.answer(200, endpoints.enable(request.caller(), request.id())));
        on(
                router.post(ONE + "/disable"),
                request -> request.answer(200, endpoints.disable(request.caller(), request.id())));
        on(router.post(ONE + "/rotate"), this::rotate);
        // Whoever has the secret can forge events, which is more than reading.
        on(router.get(ALL + "/" + MESSAGES + "/secret"), Scope.WEBHOOKS_WRITE, this::showSecretOfMessages);
        on(router.post(ONE + "/test"), deliveries::test);
        on(router.post(ONE + "/replay"), deliveries::replayFailed);
        on(router.get(ONE + "/deliveries"), deliveries::list);
        on(router.get(ONE + "/deliveries/:delivery"), deliveries::show);
        on(router.post(ONE + "/deliveries/:delivery/replay"), deliveries::replay);
    }

    private void on(Route route, Consumer<WebhookRequest> action) {
        on(route, Scope.WEBHOOKS_READ, action);
    }

    private void on(Route route, Scope toGet, Consumer<WebhookRequest> action) {
        route.handler(http -> action.accept(new WebhookRequest(
                http, node.authenticator().caller(http, toGet, Scope.WEBHOOKS_WRITE), bodies, endpoints)));
    }

    private void create(WebhookRequest request) {
        int account = request.account();
        request.answer(201, request.body().compose(body -> {
            body.get("url").required();
            EndpointFields fields = fields(body);
            return journal.head(account).compose(position -> endpoints.create(request.caller(), position, fields));
        }));
    }

    private void list(WebhookRequest request) {
        Query query = new Query(request.http());
        long offset = query.get("cursor", Listing::parseCursor).orElse(0L);
        int limit = Page.limit(query);
        query.check();
        Replies.ok(
                request.http(),
                endpoints.list(request.account(), offset, limit + 1).map(found -> {
                    List<Endpoint> shown = found.subList(0, Math.min(limit, found.size()));
                    return Listing.of(request.http(), shown, limit, offset + shown.size(), found.size() > limit);
                }));
    }

    private void change(WebhookRequest request) {
        request.answer(
                200, request.body().compose(body -> endpoints.change(request.caller(), request.id(), fields(body))));
    }

    private void delete(WebhookRequest request) {
        RoutingContext http = request.http();
        endpoints
                .delete(request.caller(), request.id())
                .onComplete(deleted -> http.response().setStatusCode(204).end(), http::fail);
    }

    private void rotate(WebhookRequest request) {
        request.answer(
                200,
                request.body()
                        .map(WebhookRoutes::overlap)
                        .compose(overlap ->
                                request.sender().compose(id -> endpoints.rotate(request.caller(), id, overlap))));
    }

    private void showSecretOfMessages(WebhookRequest request) {
        request.http().response().putHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        request.answer(200, endpoints.keyOfMessages(request.caller()).map(key -> new ShownSecret(key.reveal())));
    }

    private EndpointFields fields(Field body) {
        return EndpointFields.read(body, new AddressGuard(settings.get().allowNetworks()));
    }

    private static Duration overlap(Field body) {
        body.isObjectOf(Set.of("overlap_seconds"));
        Field seconds = body.get("overlap_seconds");
        JsonNode number = seconds.node();
        if (seconds.isPresent()
                && !(number.isInt() && number.asInt() >= 0 && number.asInt() <= MAX_OVERLAP.toSeconds())) {
            seconds.refuse("must be a whole number from 0 to " + MAX_OVERLAP.toSeconds());
        }
        body.check();
        return seconds.isPresent() ? Duration.ofSeconds(number.asInt()) : DEFAULT_OVERLAP;
    }
}
