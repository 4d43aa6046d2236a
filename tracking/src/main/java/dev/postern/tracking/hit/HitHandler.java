package dev.postern.tracking.hit;

import dev.postern.core.Node;
import dev.postern.core.event.Event;
import dev.postern.core.event.EventType;
import dev.postern.core.event.Visit;
import dev.postern.core.http.ApiError;
import dev.postern.core.http.Failures;
import dev.postern.core.http.Replies;
import dev.postern.core.link.Link;
import dev.postern.core.link.LinkTokens;
import io.micrometer.core.instrument.Counter;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.net.SocketAddress;
import java.time.Clock;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/**
 * {@code /t/c/{token}} and {@code /t/o/{token}}. These are the busiest routes and need nothing from a router, so the
 * server offers each request here first. No store is asked, and the reply goes out before the hit is noted.
 */
public final class HitHandler {

    /** A transparent GIF of one pixel. */
    private static final Buffer PIXEL = Buffer.buffer(HexFormat.of()
            .parseHex("474946383961" + "01000100800000" + "000000ffffff" + "21f9040100000000" + "2c000000000100010000"
                    + "0202440100" + "3b"));

    private static final CharSequence GIF = HttpHeaders.createOptimized("image/gif");
    private static final CharSequence NO_STORE = HttpHeaders.createOptimized("no-store");

    private final LinkTokens tokens;
    private final Visitors visitors;
    private final HitBuffer buffer;
    private final Clock clock;
    private final Counter opens;
    private final Counter clicks;

    public HitHandler(Node node, Visitors visitors, HitBuffer buffer) {
        this.visitors = visitors;
        this.tokens = node.tokens();
        this.buffer = buffer;
        this.clock = node.clock();
        this.opens = node.metrics().counter("postern.hits", "type", "opened");
        this.clicks = node.metrics().counter("postern.hits", "type", "clicked");
    }

    /** Answers the request and returns true if it is for one of these routes. */
    public boolean handle(HttpServerRequest request) {
        String path = request.path();
        HttpMethod method = request.method();
        if (path == null || !(method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD))) {
            return false;
        }
        boolean click = path.startsWith(LinkTokens.CLICK_PATH);
        if (!click && !path.startsWith(LinkTokens.OPEN_PATH)) {
            return false;
        }
        String token = path.substring((click ? LinkTokens.CLICK_PATH : LinkTokens.OPEN_PATH).length());
        Optional<Link> link = tokens.verify(token).filter(valid -> click == (valid.target() != null));
        HttpServerResponse response = request.response().putHeader(HttpHeaders.CACHE_CONTROL, NO_STORE);
        link.ifPresentOrElse(valid -> answer(response, valid), () -> refuse(response, token));
        if (link.isPresent() && method.equals(HttpMethod.GET)) {
            (click ? clicks : opens).increment();
            SocketAddress peer = request.remoteAddress();
            Visit visit = visitors.ofRequest(request.headers(), peer == null ? null : peer.hostAddress());
            buffer.add(event(link.get(), click ? EventType.CLICKED : EventType.OPENED, visit));
        }
        return true;
    }

    private static void answer(HttpServerResponse response, Link link) {
        if (link.target() != null) {
            response.setStatusCode(302)
                    .putHeader(HttpHeaders.LOCATION, link.target())
                    .end();
        } else {
            response.putHeader(HttpHeaders.CONTENT_TYPE, GIF).end(PIXEL);
        }
    }

    private void refuse(HttpServerResponse response, String token) {
        if (tokens.isNewer(token)) {
            Failures.sendUnavailable(
                    response,
                    Replies.encodeRefusal(
                            ApiError.unavailable("A newer Postern made this link, and this node cannot read it")));
        } else {
            Replies.send(response, 404, Replies.encodeRefusal(ApiError.notFound("This link is not valid")));
        }
    }

    private Event event(Link link, EventType type, Visit visit) {
        Instant now = clock.instant();
        String provider = link.provider().isEmpty() ? null : link.provider();
        return new Event(
                HitId.create(now, ThreadLocalRandom.current()),
                type,
                link.message(),
                link.origin(),
                null,
                now,
                true,
                provider,
                null,
                link.target(),
                null,
                visit);
    }
}
