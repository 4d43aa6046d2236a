package dev.postern.ops;

import dev.postern.gateway.connection.Seats;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpServerRequest;
import java.lang.ref.WeakReference;

/** One HTTP connection's claim to its seat. */
final class HttpSeat implements Seats.Guest {

    /** An upload that gained less than this since it was last looked at is stalling. */
    private static final long PROGRESS_BYTES = 64 * 1024;

    private final HttpConnection connection;

    /** Weak, since a request that is answered would otherwise keep its body for as long as its connection rests. */
    private WeakReference<HttpServerRequest> request = new WeakReference<>(null);

    private long requests;
    private long bytesSeen;

    HttpSeat(HttpConnection connection) {
        this.connection = connection;
    }

    void serve(HttpServerRequest next) {
        request = new WeakReference<>(next);
        requests++;
        bytesSeen = 0;
    }

    @Override
    public boolean hasWorked() {
        HttpServerRequest latest = request.get();
        return requests > 1
                || (requests == 1 && (latest == null || latest.response().ended()));
    }

    @Override
    public boolean isBusy() {
        HttpServerRequest latest = request.get();
        if (latest == null || latest.response().ended()) {
            return false;
        }
        long gained = latest.bytesRead() - bytesSeen;
        bytesSeen += gained;
        return latest.isEnded() || gained >= PROGRESS_BYTES;
    }

    @Override
    public void dismiss() {
        connection.close();
    }
}
