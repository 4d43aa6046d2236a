package dev.postern.gateway.change;

import dev.postern.core.Node;
import dev.postern.core.access.Scope;
import dev.postern.core.http.BodyReader;
import dev.postern.core.http.MessagePath;
import dev.postern.core.http.Replies;
import dev.postern.core.message.MessageId;
import dev.postern.core.queue.QueueLayout;
import dev.postern.gateway.lookup.Status;
import dev.postern.gateway.request.Reschedule;
import io.vertx.core.Future;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.function.Supplier;

/** {@code PATCH /api/v1/messages/{id}}, and {@code POST} to its {@code /cancel} and {@code /retry}, for one event loop. */
public final class ChangeRoutes {

    private record Changed(MessageId id, Status status) {}

    private final Node node;
    private final Changes changes;
    private final Replays replays;
    private final BodyReader bodies = new BodyReader(Reschedule.BODY_BYTES, Reschedule.BODY_BYTES);

    public ChangeRoutes(Node node, Supplier<QueueLayout> layout) {
        this.node = node;
        this.changes = new Changes(node);
        this.replays = new Replays(node, layout);
    }

    public void mount(Router router) {
        router.patch(MessagePath.ROUTE).handler(this::reschedule);
        router.post(MessagePath.ROUTE + "/cancel").handler(this::cancel);
        router.post(MessagePath.ROUTE + "/retry").handler(this::retry);
    }

    private void reschedule(RoutingContext request) {
        int account = node.authenticator().account(request, Scope.MESSAGES_WRITE);
        MessageId id = MessagePath.id(request);
        reply(
                request,
                id,
                bodies.read(request)
                        .map(body -> Reschedule.read(body, node.clock().instant()))
                        .compose(times -> changes.reschedule(account, id, times)));
    }

    private void cancel(RoutingContext request) {
        int account = node.authenticator().account(request, Scope.MESSAGES_WRITE);
        MessageId id = MessagePath.id(request);
        reply(request, id, changes.cancel(account, id));
    }

    private void retry(RoutingContext request) {
        int account = node.authenticator().account(request, Scope.MESSAGES_WRITE);
        MessageId id = MessagePath.id(request);
        reply(request, id, changes.requeue(account, id, replays::replay));
    }

    private static void reply(RoutingContext request, MessageId id, Future<Status> changed) {
        Replies.ok(request, changed.map(status -> new Replies.Data(new Changed(id, status))));
    }
}
