package dev.postern.gateway.smtp;

import dev.postern.core.Node;
import dev.postern.core.access.Authenticator;
import dev.postern.core.access.Caller;
import dev.postern.core.access.Scope;
import dev.postern.core.message.MessageId;
import dev.postern.core.runtime.Offload;
import dev.postern.core.runtime.Secret;
import dev.postern.gateway.connection.Seats;
import dev.postern.gateway.intake.Receipt;
import dev.postern.gateway.intake.Reception;
import dev.postern.gateway.request.Limits;
import dev.postern.gateway.request.MimeSend;
import io.netty.util.NetUtil;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.Vertx;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.NetServer;
import io.vertx.core.net.NetServerOptions;
import io.vertx.core.net.NetSocket;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Listens for SMTP, on an event loop of its own. */
public final class SmtpServer extends VerticleBase {

    private static final int ACCEPT_BACKLOG = 4096;
    private static final long SWEEP_MILLIS = 250;
    private static final long DRAIN_SECONDS = 15;

    /** Beside a byte of JSON. A header full of addresses or charsets is slow to read. */
    private static final long WORK_PER_BYTE = 8;

    private final Node node;
    private final SmtpInSettings settings;
    private final Optional<KeyCertOptions> keys;
    private final long budgetBytes;
    private final Supplier<Reception> reception;
    private final List<NetServer> listeners = new ArrayList<>();

    /**
     * Nothing is opened until it is deployed.
     *
     * @param budgetBytes for all large messages that are under way
     * @param reception makes the accept path, on the server's event loop
     */
    public SmtpServer(
            Node node,
            SmtpInSettings settings,
            Optional<KeyCertOptions> keys,
            long budgetBytes,
            Supplier<Reception> reception) {
        this.node = node;
        this.settings = settings;
        this.keys = keys;
        this.budgetBytes = Math.max(budgetBytes, Limits.BODY_BYTES);
        this.reception = reception;
    }

    @Override
    public Future<?> start() {
        Door door = new GatewayDoor(vertx, node.authenticator(), reception.get());
        Connection.Shared shared = new Connection.Shared(
                vertx, settings, new Seats<>(settings.maxConnections()), new HashMap<>(), new AtomicLong(budgetBytes));
        vertx.setPeriodic(SWEEP_MILLIS, tick -> {
            long now = System.nanoTime();
            shared.seats().guests().forEach(connection -> connection.enforceTimeouts(now));
        });
        return Future.all(settings.ports().stream()
                .map(port -> listen(port, shared, door))
                .toList());
    }

    @Override
    public Future<?> stop() {
        return Future.join(listeners.stream()
                .map(listener -> listener.shutdown(DRAIN_SECONDS, TimeUnit.SECONDS))
                .toList());
    }

    private Future<?> listen(Integer port, Connection.Shared shared, Door door) {
        boolean implicit = port.equals(settings.tlsPort());
        Session.Tls tls = implicit ? Session.Tls.ON : keys.isPresent() ? Session.Tls.OFFERED : Session.Tls.NONE;
        NetServer listener = vertx.createNetServer(new NetServerOptions()
                .setAcceptBacklog(ACCEPT_BACKLOG)
                .setSsl(implicit)
                .setKeyCertOptions(keys.orElse(null)));
        listeners.add(listener);
        return listener.exceptionHandler(failedHandshake -> {})
                .connectHandler(socket -> new Connection(
                                shared, socket, new Session(door, settings.name(), tls, isLoopback(socket)))
                        .open())
                .listen(port, settings.host());
    }

    private static boolean isLoopback(NetSocket socket) {
        InetAddress client = NetUtil.createInetAddressFromIpAddressString(
                socket.remoteAddress().hostAddress());
        return client != null && client.isLoopbackAddress();
    }

    private record GatewayDoor(Vertx vertx, Authenticator authenticator, Reception reception) implements Door {

        @Override
        public int check(Secret key) {
            return caller(key).owner();
        }

        @Override
        public void begin(Secret key) {
            authenticator.charge(caller(key));
            reception.requireRoom();
        }

        @Override
        public Future<MessageId> accept(Secret key, MimeSend message) {
            Caller caller = caller(key);
            return Offload.ifLarge(
                            vertx,
                            WORK_PER_BYTE * message.mime().length,
                            () -> reception.reader().read(message))
                    .compose(reading -> reception.accept(caller, reading))
                    .map(Receipt.Stored::id);
        }

        private Caller caller(Secret key) {
            return authenticator.caller(key, Scope.MESSAGES_WRITE);
        }
    }
}
