package dev.postern.benchmarks.remote;

import dev.postern.core.runtime.Secret;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.json.JsonObject;
import io.vertx.core.net.PemTrustOptions;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A Postern that somebody else runs, and how long it has asked to be left alone. It belongs to one thread. */
public final class Installation implements Closeable {

    public static final String NEW_KEY =
            "postern keys create bench --test --scopes messages:write,messages:read,analytics:read";

    static final int CONNECTIONS = 64;
    static final int MAX_TRIES = 5;

    private static final List<String> SCOPES = List.of("messages:write", "messages:read", "analytics:read");
    private static final Duration MAX_ANSWER = Duration.ofSeconds(30);
    private static final Duration MAX_PAUSE = Duration.ofMinutes(1);

    private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
    private final HttpClient http;
    private final String url;
    private final Secret key;
    private long quietUntilNanos = System.nanoTime();

    /** With an {@code authority}, only its certificates are trusted. */
    public Installation(URI base, Secret key, @Nullable Path authority) {
        this.url = base.toString().replaceFirst("/+$", "");
        this.key = key;
        HttpClientOptions options = new HttpClientOptions();
        if (authority != null) {
            options.setTrustOptions(new PemTrustOptions().addCertPath(authority.toString()));
        }
        http = vertx.createHttpClient(options, new PoolOptions().setHttp1MaxSize(CONNECTIONS));
    }

    public String url() {
        return url;
    }

    @Override
    public void close() {
        vertx.close().toCompletionStage().toCompletableFuture().join();
    }

    /** A prefix proves nothing, since an operator may choose any admin key. So Postern is asked what the key is. */
    void requireTestKey() throws IOException, InterruptedException {
        if (!(get("/api/v1/session").getValue("data") instanceof JsonObject caller
                && caller.getValue("test") instanceof Boolean test
                && test)) {
            throw new IOException(
                    "Postern does not take this for a test key, so nothing was sent. To make one: " + NEW_KEY);
        }
        if (!SCOPES.stream().allMatch(caller.getJsonArray("scopes")::contains)) {
            throw new IOException("The key lacks a scope that the books need. To make another: " + NEW_KEY);
        }
    }

    JsonObject get(String path) throws IOException, InterruptedException {
        for (int tries = 1; ; tries++) {
            TimeUnit.NANOSECONDS.sleep(quietNanos());
            Reply reply = replyOf(call(request(path), Buffer.buffer()));
            if (!reply.asksToWait() || tries == MAX_TRIES) {
                return reply.json(200);
            }
            pause(reply.retryAfter());
        }
    }

    /** The caller heeds {@link #quietNanos}. */
    Future<Reply> send(Buffer message, UUID idempotencyKey) {
        return call(
                request("/api/v1/messages")
                        .setMethod(HttpMethod.POST)
                        .putHeader("Content-Type", "application/json")
                        .putHeader("Idempotency-Key", idempotencyKey.toString()),
                message);
    }

    void pause(Duration length) throws IOException {
        if (length.compareTo(MAX_PAUSE) > 0) {
            throw new IOException(
                    "Postern asks for a pause of " + length.toSeconds() + " s; raise the account's request_rate.");
        }
        quietUntilNanos = System.nanoTime() + Math.max(quietNanos(), length.toNanos());
    }

    /** How much longer no request may be made. */
    long quietNanos() {
        return Math.max(0, quietUntilNanos - System.nanoTime());
    }

    Reply replyOf(Future<Reply> call) throws IOException, InterruptedException {
        try {
            return call.toCompletionStage().toCompletableFuture().get();
        } catch (ExecutionException e) {
            throw new IOException("No answer from " + url + ": " + reason(e), e);
        }
    }

    private RequestOptions request(String path) {
        return new RequestOptions().setAbsoluteURI(url + path).putHeader("Authorization", "Bearer " + key.reveal());
    }

    private Future<Reply> call(RequestOptions request, Buffer body) {
        return http.request(request)
                .compose(open -> open.send(body)
                        .compose(response -> response.body()
                                .map(bytes ->
                                        Reply.of(response.statusCode(), response.getHeader("Retry-After"), bytes))))
                .timeout(MAX_ANSWER.toSeconds(), TimeUnit.SECONDS);
    }

    private static String reason(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause == null ? String.valueOf(failure.getMessage()) : reason(cause);
    }
}
