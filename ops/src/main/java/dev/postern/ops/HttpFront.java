package dev.postern.ops;

import dev.postern.core.Node;
import dev.postern.core.http.Failures;
import dev.postern.gateway.connection.Seats;
import dev.postern.ops.config.Config;
import dev.postern.ops.wiring.Front;
import dev.postern.ops.wiring.Part;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.KeyCertOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** One event loop's share of the HTTP port. */
final class HttpFront extends VerticleBase {

    private static final int MAX_REQUEST_LINE_BYTES = 16 * 1024;
    private static final int MAX_HEADER_BYTES = 32 * 1024;
    private static final int IDLE_SECONDS = 75;
    private static final int ACCEPT_BACKLOG = 4096;
    private static final long DRAIN_SECONDS = 15;

    /** A connection may hold a header, the start of a body and its TLS buffers before anybody knows whose it is. */
    private static final int MAX_CONNECTIONS =
            (int) Math.min(50_000, Runtime.getRuntime().maxMemory() / (256 * 1024));

    private final Map<HttpConnection, HttpSeat> seatOf = new HashMap<>();
    private final Seats<HttpSeat> seats;
    private final Node node;
    private final Config config;
    private final Optional<KeyCertOptions> keys;
    private final List<Part> parts;
    private Supplier<Future<?>> shutdown = Future::succeededFuture;

    HttpFront(Node node, Config config, Optional<KeyCertOptions> keys, List<Part> parts, int loops) {
        this.seats = new Seats<>(MAX_CONNECTIONS / loops);
        this.keys = keys;
        this.node = node;
        this.config = config;
        this.parts = parts;
    }

    @Override
    public Future<?> start() {
        Front front = new Front(node);
        parts.forEach(part -> part.mount(front));
        Failures.install(front.router());

        HttpServer server = vertx.createHttpServer(new HttpServerOptions()
                        .setMaxInitialLineLength(MAX_REQUEST_LINE_BYTES)
                        .setMaxHeaderSize(MAX_HEADER_BYTES)
                        .setIdleTimeout(IDLE_SECONDS)
                        .setAcceptBacklog(ACCEPT_BACKLOG)
                        .setSsl(keys.isPresent())
                        .setKeyCertOptions(keys.orElse(null))
                        .setHttp2ClearTextEnabled(false)
                        // These put a handler in the way of every request, and no route is a WebSocket.
                        .setPerFrameWebSocketCompressionSupported(false)
                        .setPerMessageWebSocketCompressionSupported(false))
                .connectionHandler(this::admit)
                .exceptionHandler(failedHandshake -> {})
                .requestHandler(request -> {
                    note(request);
                    front.handle(request);
                });
        shutdown = () -> server.shutdown(DRAIN_SECONDS, TimeUnit.SECONDS)
                .eventually(() -> front.drain().mapEmpty());
        return server.listen(config.port(), config.host());
    }

    @Override
    public Future<?> stop() {
        return shutdown.get();
    }

    private void admit(HttpConnection connection) {
        HttpSeat seat = new HttpSeat(connection);
        seatOf.put(connection, seat);
        connection.exceptionHandler(hungUp -> {}).closeHandler(closed -> {
            seatOf.remove(connection);
            seats.leave(seat);
        });
        if (!seats.admit(seat)) {
            seat.dismiss();
        }
    }

    private void note(HttpServerRequest request) {
        HttpSeat seat = seatOf.get(request.connection());
        if (seat != null) {
            seat.serve(request);
            seats.noteActivity(seat);
        }
    }
}
