package dev.postern.core.http;

import dev.postern.core.runtime.Unavailable;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns whatever failed a request into the API's error reply. */
public final class Failures {

    private static final Logger LOG = LoggerFactory.getLogger(Failures.class);
    private static final String RETRY_AFTER_SECONDS = "2";

    /** Closing a socket with unread data resets it, and the client would lose the reply. */
    private static final long LINGER_MILLIS = 5000;

    private static final String SHAPE = "failures.shape";

    /** How another API than our own tells of an error. */
    public interface Shape {
        /** Sets the status and gives the body. */
        Object of(ApiError error, RoutingContext request);
    }

    private Failures() {}

    /** Gives the errors of the paths that match another shape. Call it before their routes are added. */
    public static void reshape(Router router, String pathRegex, Shape shape) {
        router.routeWithRegex(pathRegex)
                .handler(request -> request.put(SHAPE, shape).next());
    }

    public static void install(Router router) {
        RequestId.noteRoutes(router);
        router.route().last().failureHandler(Failures::answer);
        for (int status : new int[] {400, 404, 405}) {
            router.errorHandler(status, request -> send(request, ofStatus(status)));
        }
    }

    /** Fails a reply that comes in pieces. Once its status has gone out, only a broken connection can tell the client. */
    public static void abort(RoutingContext request, Throwable failure) {
        if (!request.response().headWritten()) {
            request.fail(failure);
            return;
        }
        if (!(failure instanceof Unavailable
                || failure instanceof ApiError
                || failure instanceof IOException
                || request.response().closed())) {
            LOG.error("Request {} failed", RequestId.describe(request), failure);
        }
        request.response().reset();
    }

    /** Answers 503 with a body that was encoded beforehand. */
    public static void sendUnavailable(HttpServerResponse response, byte[] json) {
        Replies.send(askToRetry(response), 503, json);
    }

    /** Gives a reply the header that every 503 has. */
    public static HttpServerResponse askToRetry(HttpServerResponse response) {
        return response.putHeader(HttpHeaders.RETRY_AFTER, RETRY_AFTER_SECONDS);
    }

    private static void answer(RoutingContext request) {
        Throwable failure = request.failure();
        if (failure instanceof ApiError error) {
            send(request, error);
        } else if (failure instanceof Unavailable outage) {
            send(request, ApiError.unavailable(String.valueOf(outage.getMessage())));
        } else if (request.statusCode() / 100 == 4) {
            send(request, ofStatus(request.statusCode()));
        } else if (!request.response().closed()) {
            LOG.error("Request {} failed", RequestId.describe(request), failure);
            send(request, ApiError.internal());
        }
    }

    private static ApiError ofStatus(int status) {
        return switch (status) {
            case 404 -> ApiError.notFound("There is no such route on this node");
            case 405 -> ApiError.methodNotAllowed();
            default -> ApiError.invalid("request", "has a malformed path, query or Host header");
        };
    }

    private static void send(RoutingContext request, ApiError error) {
        HttpServerResponse response = request.response();
        if (response.closed() || response.headWritten()) {
            return;
        }
        error.retryAfter()
                .ifPresent(wait -> response.putHeader(HttpHeaders.RETRY_AFTER, Long.toString(wait.toSeconds())));
        if (error.status() == 503) {
            askToRetry(response);
        } else if (error.status() == 401) {
            response.putHeader("www-authenticate", "Bearer");
        }
        if (!request.request().isEnded()) {
            discardBody(request.vertx(), request.request(), error);
        }
        response.setStatusCode(error.status());
        Shape shape = request.get(SHAPE);
        Object body = shape == null ? new Replies.Refusal(error.body()) : shape.of(error, request);
        Replies.send(response, response.getStatusCode(), Replies.encode(body));
    }

    private static void discardBody(Vertx vertx, HttpServerRequest request, ApiError error) {
        if (error.status() == 413 || request.headers().contains(HttpHeaders.EXPECT)) {
            request.response().putHeader(HttpHeaders.CONNECTION, HttpHeaders.CLOSE);
        }
        long timer = vertx.setTimer(LINGER_MILLIS, late -> request.connection().close());
        request.handler(ignored -> {})
                .endHandler(ended -> vertx.cancelTimer(timer))
                .resume();
    }
}
