package dev.postern.gateway.intake;

import dev.postern.core.Node;
import dev.postern.core.access.Caller;
import dev.postern.core.access.Scope;
import dev.postern.core.http.ApiError;
import dev.postern.core.http.BodyReader;
import dev.postern.core.http.Failures;
import dev.postern.core.http.Replies;
import dev.postern.core.http.RequestId;
import dev.postern.core.message.MessageId;
import dev.postern.core.runtime.Offload;
import dev.postern.gateway.lookup.Status;
import dev.postern.gateway.request.Batch;
import dev.postern.gateway.request.Idempotency;
import dev.postern.gateway.request.Limits;
import dev.postern.gateway.request.Reading;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.function.BiFunction;

/** {@code POST /api/v1/messages} and {@code /batch}, for one event loop. */
public final class SendRoutes {
    public static final int BODY_BYTES = Limits.BODY_BYTES;

    private static final String PATH = "/api/v1/messages";
    private static final int SMALL_LENGTH_DIGITS = 5;
    private static final byte[] OVERLOADED = Replies.encodeRefusal(ApiError.unavailable(Congestion.REASON));
    private static final CharSequence KEY_HEADER = HttpHeaders.createOptimized(Idempotency.HEADER);

    private record Accepted(MessageId id, Status status) {}

    private final Node node;
    private final BodyReader bodies;
    private final Reception reception;

    public SendRoutes(Node node, BodyReader bodies, Reception reception) {
        this.node = node;
        this.bodies = bodies;
        this.reception = reception;
    }

    public void mount(Router router) {
        router.post(PATH).handler(request -> handle(request, reception.reader()::read, this::acceptSend));
        router.post(PATH + "/batch")
                .handler(request -> handle(request, reception.reader()::readBatch, this::acceptBatch));
    }

    /**
     * Under overload, answers a small send ahead of the router and returns true. A flood is mostly those, and what it
     * costs to refuse them is taken from the sends that get in.
     */
    public boolean shed(HttpServerRequest request) {
        if (!isSmallSend(request) || !reception.isOverloaded()) {
            return false;
        }
        RequestId.assign(request);
        Failures.sendUnavailable(request.response(), OVERLOADED);
        return true;
    }

    private Future<Answer> acceptSend(Caller caller, Reading reading) {
        return reception
                .accept(caller, reading)
                .map(stored -> new Answer(Replies.encodeData(entry(stored)), stored.replayed()));
    }

    private Future<Answer> acceptBatch(Caller caller, Batch batch) {
        return reception.accept(
                caller,
                batch,
                receipts -> Replies.encodeData(
                        receipts.stream().map(SendRoutes::entry).toList()));
    }

    private <T> void handle(
            RoutingContext request,
            BiFunction<byte[], List<String>, T> reader,
            BiFunction<Caller, T, Future<Answer>> acceptance) {
        Caller caller = node.authenticator().caller(request, Scope.MESSAGES_WRITE);
        reception.requireRoom();
        List<String> keyHeaders = request.request().headers().getAll(KEY_HEADER);
        bodies.read(request)
                .compose(body -> Offload.ifLarge(node.vertx(), body.length, () -> reader.apply(body, keyHeaders)))
                .compose(read -> acceptance.apply(caller, read))
                .onComplete(answer -> answer.send(request.response(), 202), request::fail);
    }

    /** Its body is under 100 KB and already on the way, so it can be read and dropped like any other. */
    private static boolean isSmallSend(HttpServerRequest request) {
        String length = request.getHeader(HttpHeaders.CONTENT_LENGTH);
        return request.method().equals(HttpMethod.POST)
                && request.uri().equals(PATH)
                && length != null
                && length.length() <= SMALL_LENGTH_DIGITS
                && !request.headers().contains(HttpHeaders.EXPECT);
    }

    private static Object entry(Receipt receipt) {
        return receipt instanceof Receipt.Stored stored
                ? new Accepted(stored.id(), stored.status())
                : new Replies.Refusal(receipt.refusal().body());
    }
}
