package dev.postern.ops.wiring;

import dev.postern.core.Node;
import dev.postern.core.http.RequestId;
import dev.postern.core.store.Database;
import dev.postern.gateway.intake.Reception;
import dev.postern.tracking.log.EventLog;
import dev.postern.tracking.log.PostgresEventLog;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the parts share on one of the port's event loops. */
public final class Front {

    private final Router router;
    private final Database database;
    private final EventLog events;
    private final List<Supplier<Future<?>>> drains = new ArrayList<>();
    private Predicate<HttpServerRequest> shortcut = request -> false;
    private @Nullable Reception reception;

    public Front(Node node) {
        router = Router.router(node.vertx());
        RequestId.logEach(router);
        database = node.postgres().pool("reading", 4);
        events = new PostgresEventLog(node.vertx(), node.postgres().hotPool("events", 2));
    }

    public Router router() {
        return router;
    }

    /** A small pool for short statements. */
    public Database database() {
        return database;
    }

    public void handle(HttpServerRequest request) {
        if (!shortcut.test(request)) {
            RequestId.assign(request);
            router.handle(request);
        }
    }

    /** Runs every drain in turn, whether or not the earlier ones succeed. */
    public Future<?> drain() {
        Future<?> drained = Future.succeededFuture();
        for (Supplier<Future<?>> drain : drains) {
            drained = drained.eventually(() -> drain.get().mapEmpty());
        }
        return drained;
    }

    /** The accept path of this event loop. It is there in the gateway role, once {@link SendingPart} has mounted. */
    Reception reception() {
        return Objects.requireNonNull(reception);
    }

    void receiveWith(Reception reception) {
        this.reception = reception;
    }

    EventLog events() {
        return events;
    }

    /** Offers each request to a handler that returns true if it has answered, ahead of the router. */
    void offerFirst(Predicate<HttpServerRequest> handler) {
        shortcut = shortcut.or(handler);
    }

    /** Work to finish once the last request is answered. */
    void onDrain(Supplier<Future<?>> drain) {
        drains.add(drain);
    }
}
