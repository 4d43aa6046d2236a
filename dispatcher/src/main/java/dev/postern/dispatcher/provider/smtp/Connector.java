package dev.postern.dispatcher.provider.smtp;

import dev.postern.dispatcher.provider.smtp.SmtpSettings.Login;
import dev.postern.dispatcher.provider.smtp.SmtpSettings.Tls;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.net.ClientSSLOptions;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.PemTrustOptions;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Opens connections: TCP, greeting, EHLO, TLS and AUTH. A failure's message names the step and is fit to show. */
final class Connector {

    private final Vertx vertx;
    private final SmtpSettings settings;
    private final Duration timeout;
    private final NetClient client;
    private final ClientSSLOptions tls;

    Connector(Vertx vertx, SmtpSettings settings, Duration timeout) {
        this.vertx = vertx;
        this.settings = settings;
        this.timeout = timeout;
        int timeoutMillis = (int) Math.min(timeout.toMillis(), Integer.MAX_VALUE);
        client = vertx.createNetClient(new NetClientOptions().setConnectTimeout(timeoutMillis));
        tls = new ClientSSLOptions()
                .setHostnameVerificationAlgorithm("HTTPS")
                .setSslHandshakeTimeout(timeoutMillis)
                .setSslHandshakeTimeoutUnit(TimeUnit.MILLISECONDS);
        if (settings.caFile() != null) {
            tls.setTrustOptions(new PemTrustOptions()
                    .addCertPath(settings.caFile().toAbsolutePath().toString()));
        }
    }

    Future<Connection> connect() {
        return dial().compose(socket -> {
            Wire wire = new Wire(vertx, socket, timeout);
            return greeting(wire)
                    .compose(greeted -> hello(wire))
                    .compose(offered -> startTls(wire, offered))
                    .compose(offered -> logIn(new Connection(wire, offered)))
                    .recover(failure -> wire.quit().compose(left -> Future.failedFuture(failure)));
        });
    }

    /** The client's own future may complete on another thread. */
    Future<Void> close() {
        return Future.fromCompletionStage(client.close().toCompletionStage(), vertx.getOrCreateContext());
    }

    /** The client's own timeout does not cover looking up the name. */
    private Future<NetSocket> dial() {
        Future<NetSocket> socket = client.connect(settings.port(), settings.host());
        return socket.timeout(timeout.toMillis(), TimeUnit.MILLISECONDS).recover(failure -> {
            socket.onSuccess(NetSocket::close);
            return failed("Could not connect to " + settings.host() + ':' + settings.port(), failure);
        });
    }

    private Future<Reply> greeting(Wire wire) {
        Future<Reply> greeting =
                settings.tls() == Tls.IMPLICIT ? secure(wire).compose(secured -> wire.nextReply()) : wire.nextReply();
        return greeting.compose(reply -> require(reply, "No greeting"));
    }

    private Future<Extensions> hello(Wire wire) {
        return wire.command("EHLO " + settings.helo()).compose(ehlo -> {
            if (!ehlo.permanent()) {
                return require(ehlo, "EHLO failed").map(Extensions::of);
            }
            return wire.command("HELO " + settings.helo())
                    .compose(helo -> require(helo, "HELO failed"))
                    .map(Extensions.NONE);
        });
    }

    /** What the relay offered in the clear is forgotten, and asked for again (RFC 3207, section 4.2). */
    private Future<Extensions> startTls(Wire wire, Extensions offered) {
        if (settings.tls() != Tls.STARTTLS) {
            return Future.succeededFuture(offered);
        }
        if (!offered.startTls()) {
            return Future.failedFuture("The relay does not offer STARTTLS");
        }
        return wire.requestTls()
                .compose(reply -> require(reply, "STARTTLS failed"))
                .compose(ready -> secure(wire))
                .compose(secured -> hello(wire));
    }

    private Future<Void> secure(Wire wire) {
        return wire.secure(tls).recover(failure -> failed("TLS failed", failure));
    }

    private Future<Connection> logIn(Connection connection) {
        Login login = settings.login();
        if (login == null) {
            return Future.succeededFuture(connection);
        }
        return new Authentication(connection, login)
                .run()
                .compose(reply -> require(reply, "AUTH failed"))
                .map(connection);
    }

    private static Future<Reply> require(Reply reply, String otherwise) {
        return reply.positive() ? Future.succeededFuture(reply) : Future.failedFuture(otherwise + ": " + reply.text());
    }

    /** The innermost cause is the one that says what is wrong with a certificate. */
    private static <T> Future<T> failed(String step, Throwable failure) {
        Throwable cause = failure.getCause();
        if (cause != null) {
            return failed(step, cause);
        }
        return Future.failedFuture(step + ": " + (failure.getMessage() == null ? failure : failure.getMessage()));
    }
}
