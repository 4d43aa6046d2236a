package dev.postern.tracking.unsubscribe;

import dev.postern.core.Node;
import dev.postern.core.event.Event;
import dev.postern.core.http.BodyReader;
import dev.postern.core.http.Failures;
import dev.postern.core.link.Link;
import dev.postern.core.link.LinkTokens;
import dev.postern.core.link.Subscription;
import dev.postern.core.runtime.Trouble;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * {@code /t/u/{token}}. Scanners fetch every link, so GET and HEAD only ask. Any POST unsubscribes, whatever its body and
 * encoding, and is answered once that is durable; one with {@code ?undo} takes that back.
 */
public final class UnsubscribeRoutes {

    public static final int BODY_BYTES = 64 * 1024;

    private static final Logger LOG = LoggerFactory.getLogger(UnsubscribeRoutes.class);
    private static final String ROUTE = LinkTokens.UNSUBSCRIBE_PATH + ":token";

    private final Node node;
    private final BodyReader bodies;
    private final Choice.Keeper keeper;
    private final Trouble trouble = new Trouble(LOG, "Saving unsubscribes");

    public UnsubscribeRoutes(Node node, BodyReader bodies, Choice.Keeper keeper) {
        this.node = node;
        this.bodies = bodies;
        this.keeper = keeper;
    }

    public void mount(Router router) {
        router.route(ROUTE).method(HttpMethod.GET).method(HttpMethod.HEAD).handler(this::ask);
        router.post(ROUTE).handler(request -> bodies.read(request).onComplete(ignored -> act(request), request::fail));
    }

    private void ask(RoutingContext request) {
        String token = request.pathParam("token");
        node.tokens()
                .verifySubscription(token)
                .ifPresentOrElse(
                        subscription -> new Pages(token, subscription.address())
                                .question()
                                .send(request.response()),
                        () -> refuse(request, token));
    }

    private void act(RoutingContext request) {
        String token = request.pathParam("token");
        Optional<Subscription> subscription = node.tokens().verifySubscription(token);
        if (subscription.isEmpty()) {
            refuse(request, token);
            return;
        }
        Pages pages = new Pages(token, subscription.get().address());
        boolean undo = Pages.UNDO.equals(request.request().query());
        keeper.keep(choice(subscription.get(), undo))
                .map(undo ? pages.undone() : pages.unsubscribed())
                .andThen(trouble::observe)
                .onComplete(
                        page -> page.send(request.response()),
                        failure -> pages.notSaved(undo).send(Failures.askToRetry(request.response())));
    }

    /** A 503 asks for another try, which may reach an upgraded node. */
    private void refuse(RoutingContext request, String token) {
        if (node.tokens().isNewer(token)) {
            Pages.NEWER.send(Failures.askToRetry(request.response()));
        } else {
            Pages.INVALID.send(request.response());
        }
    }

    private Choice choice(Subscription subscription, boolean undo) {
        Link link = subscription.link();
        return new Choice(
                Event.newId(),
                link.message(),
                link.origin(),
                link.provider().isEmpty() ? null : link.provider(),
                subscription.address(),
                node.clock().instant(),
                undo);
    }
}
