package dev.postern.core.store;

import dev.postern.core.runtime.StartupException;
import dev.postern.core.runtime.Unavailable;
import dev.postern.core.store.RedisDialer.Line;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.RedisConnection;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One pipelined connection to the Redis master, for one event loop. The client has no command timeout and does not
 * reconnect, so both are done here: any failure, such as READONLY from a demoted master, drops the connection, and the
 * next call looks for the master again.
 */
public final class RedisStore {

    /** A release that changes what a key holds raises this, so that no node reads what another release wrote. */
    private static final String FORMAT = "v1";

    private static final int TIMEOUT_MILLIS = 1000;
    private static final int REHEARSAL_SECONDS = 5;
    private static final RedisScript REHEARSAL = RedisScript.load(RedisStore.class, "rehearsal.lua");

    private final RedisDialer dialer;
    private final String prefix;
    private @Nullable Future<Line> line;

    /** The installation's id goes into every key, so that installations can share a server. */
    public RedisStore(Vertx vertx, RedisAddress address, UUID installation) {
        this.dialer = new RedisDialer(vertx, address);
        this.prefix = "postern:" + installation.toString().substring(0, 8) + ":" + FORMAT + ":";
    }

    /**
     * Runs a script, whose {@code KEYS[1]} is the start of every key that it may use. It fails with {@link Unavailable}.
     */
    public Future<Response> run(RedisScript script, String namespace, List<String> arguments) {
        return withConnection(redis -> evaluate(redis, script, namespace, arguments));
    }

    /** It writes, since a replica would answer a PING. */
    public Future<Response> ping() {
        return withConnection(redis -> redis.send(
                Request.cmd(Command.SET).arg(prefix + "ping").arg(1).arg("PX").arg(TIMEOUT_MILLIS)));
    }

    /** Tries all that Postern asks of Redis, and gives the master. It fails with a {@link StartupException}. */
    public Future<Server> rehearse() {
        return dialer.dial()
                .compose(own -> evaluate(own.connection(), REHEARSAL, "rehearsal", List.of())
                        .timeout(REHEARSAL_SECONDS, TimeUnit.SECONDS)
                        .map(own.server())
                        .recover(cause -> Future.failedFuture(dialer.blame(own.server(), cause)))
                        .andThen(done -> own.client().close()))
                .recover(failure ->
                        Future.failedFuture(new StartupException(String.valueOf(failure.getMessage()), failure)));
    }

    /** Fails only if the settings are wrong, as with a bad password. A server that is away may come back. */
    public Future<?> checkAccess() {
        return rehearse()
                .recover(failure -> new Diagnosis(failure).isRefusalByRedis()
                        ? Future.failedFuture(failure)
                        : Future.succeededFuture());
    }

    public Future<Void> close() {
        if (line != null) {
            drop(line);
        }
        return Future.succeededFuture();
    }

    private Future<Response> evaluate(
            RedisConnection redis, RedisScript script, String namespace, List<String> arguments) {
        return redis.send(call(Command.EVALSHA, script.sha1(), namespace, arguments))
                .recover(failure -> String.valueOf(failure.getMessage()).startsWith("NOSCRIPT")
                        ? redis.send(call(Command.EVAL, script.source(), namespace, arguments))
                        : Future.failedFuture(failure));
    }

    private Request call(Command command, String script, String namespace, List<String> arguments) {
        Request request = Request.cmd(command).arg(script).arg(1).arg(prefix + namespace);
        arguments.forEach(request::arg);
        return request;
    }

    /** The search for a master may outlast the calls that wait for it. A call that has given up is not sent later. */
    private Future<Response> withConnection(Function<RedisConnection, Future<Response>> command) {
        Future<Line> used = line != null && !line.failed() ? line : open();
        return (used.isComplete() ? used : used.timeout(TIMEOUT_MILLIS, TimeUnit.MILLISECONDS))
                .compose(opened -> command.apply(opened.connection())
                        .timeout(TIMEOUT_MILLIS, TimeUnit.MILLISECONDS)
                        .recover(failure -> {
                            drop(used);
                            return Future.failedFuture(failure);
                        }))
                .recover(failure -> Future.failedFuture(new Unavailable("Redis is not answering", failure)));
    }

    private Future<Line> open() {
        Future<Line> opening = dialer.dial();
        line = opening;
        return opening.onSuccess(opened ->
                opened.connection().endHandler(ended -> drop(opening)).exceptionHandler(failure -> drop(opening)));
    }

    private void drop(Future<Line> dropped) {
        if (dropped.equals(line)) {
            line = null;
            dropped.onSuccess(opened -> opened.client().close());
        }
    }
}
