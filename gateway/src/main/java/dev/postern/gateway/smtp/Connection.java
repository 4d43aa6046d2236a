package dev.postern.gateway.smtp;

import dev.postern.core.mime.Lines;
import dev.postern.gateway.connection.Seats;
import io.netty.channel.ChannelHandlerContext;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.internal.net.NetSocketInternal;
import io.vertx.core.net.NetSocket;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One client's socket. It feeds the {@link Session} whatever has arrived and sends the replies in one write, which is all
 * that PIPELINING asks. It reads nothing while a message is being stored or the client is behind with its replies.
 */
final class Connection implements Seats.Guest {

    /** AUTH has the longest lines (RFC 4954, section 4). */
    private static final int MAX_LINE_BYTES = 12_288;

    private static final long LINGER_MILLIS = 2000;
    private static final byte[] NOTHING = {};

    private enum State {
        READING,
        STORING,
        HANDSHAKING,
        CLOSED
    }

    /** What the connections of one server share. */
    record Shared(
            Vertx vertx,
            SmtpInSettings settings,
            Seats<Connection> seats,
            Map<Integer, Integer> seatsByAccount,
            AtomicLong budget) {}

    private final Shared shared;
    private final NetSocket socket;
    private final Session session;
    private final long openedAt = System.nanoTime();
    private Buffer line = Buffer.buffer(128);
    private Buffer replies = Buffer.buffer();
    private byte[] input = NOTHING;
    private int position;
    private int seatedFor;
    private long heardAt = openedAt;
    private long freeAt = openedAt;
    private boolean stopping;
    private State state = State.READING;
    private @Nullable Data data;

    Connection(Shared shared, NetSocket socket, Session session) {
        this.shared = shared;
        this.socket = socket;
        this.session = session;
    }

    void open() {
        socket.exceptionHandler(hungUp -> {})
                .closeHandler(closed -> forget())
                .shutdownHandler(grace -> stop())
                .drainHandler(drained -> work())
                .handler(this::receive);
        if (shared.seats().admit(this)) {
            reply(session.greeting());
            work();
        } else {
            dismiss();
        }
    }

    /** Closes it if its client has taken too long over something. */
    void enforceTimeouts(long now) {
        SmtpInSettings limits = shared.settings();
        if (state == State.STORING) {
            return;
        }
        if (!session.isLoggedIn() && now - openedAt > limits.loginTimeout().toNanos()) {
            reply(Reply.farewell("4.4.2 You did not log in in time"));
        } else if (now - heardAt > limits.idleTimeout().toNanos()) {
            reply(Reply.farewell("4.4.2 You were silent for too long"));
        } else if (session.isInTransaction()
                && now - freeAt > limits.messageTimeout().toNanos()) {
            reply(Reply.farewell("4.4.2 The message took too long to arrive"));
        }
    }

    @Override
    public boolean hasWorked() {
        return session.isLoggedIn();
    }

    /** An account that holds most of the seats cannot keep them by beginning messages. */
    @Override
    public boolean isBusy() {
        boolean modest = 2 * shared.seatsByAccount().getOrDefault(seatedFor, 0)
                <= shared.settings().maxConnections();
        return state == State.STORING || (session.isInTransaction() && modest);
    }

    @Override
    public void dismiss() {
        reply(Reply.farewell("4.3.2 There are too many connections"));
    }

    /** Whatever comes in the clear after STARTTLS must not pass for what was said under TLS. */
    private void receive(Buffer chunk) {
        if (state == State.READING) {
            heardAt = System.nanoTime();
            input = chunk.getBytes();
            position = 0;
            work();
        }
    }

    private void work() {
        while (state == State.READING && position < input.length) {
            if (data == null) {
                readCommand();
            } else {
                readData(data);
            }
        }
        flush();
        if (state == State.STORING || (state == State.READING && socket.writeQueueFull())) {
            socket.pause();
        } else {
            socket.resume();
        }
    }

    private void readCommand() {
        int end = Lines.next(input, position, input.length);
        line.appendBytes(input, position, end - position);
        position = end;
        if (line.length() > MAX_LINE_BYTES) {
            reply(Reply.of(500, "5.5.6 The line is too long").then(Reply.Next.CLOSE));
        } else if (input[end - 1] == '\n') {
            String command = line.toString().stripTrailing();
            line = Buffer.buffer(128);
            freeAt = session.isInTransaction() ? freeAt : heardAt;
            reply(session.answer(command));
        }
    }

    private void readData(Data message) {
        position = message.take(input, position);
        if (message.isComplete()) {
            state = State.STORING;
            data = null;
            session.deliver(message.content())
                    .onSuccess(answer -> shared.vertx().runOnContext(later -> stored(message, answer)));
        } else if (message.isHopeless()) {
            reply(Reply.TOO_LARGE.then(Reply.Next.CLOSE));
        }
    }

    private void stored(Data message, Reply answer) {
        message.release();
        if (state == State.STORING) {
            state = State.READING;
            heardAt = System.nanoTime();
            reply(answer);
            work();
        }
    }

    private void reply(Reply reply) {
        if (state == State.CLOSED) {
            return;
        }
        reply.writeTo(replies);
        switch (reply.next()) {
            case COMMAND -> awaitCommand();
            case DATA -> data = new Data(shared.budget());
            case TLS -> handshake();
            case CLOSE -> close();
        }
    }

    private void awaitCommand() {
        if (stopping && !session.isInTransaction()) {
            reply(Reply.farewell("4.3.2 The server is stopping"));
        } else if (session.isLoggedIn()) {
            shared.seats().noteActivity(this);
            sitFor(session.account());
        }
    }

    private void sitFor(int account) {
        if (account != seatedFor) {
            shared.seatsByAccount().computeIfPresent(seatedFor, (former, seats) -> seats == 1 ? null : seats - 1);
            if (account != 0) {
                shared.seatsByAccount().merge(account, 1, Integer::sum);
            }
            seatedFor = account;
        }
    }

    private void handshake() {
        state = State.HANDSHAKING;
        input = NOTHING;
        socket.upgradeToSsl(takeReplies())
                .onComplete(secured -> state = state == State.CLOSED ? state : State.READING, failed -> close());
    }

    /** A message that has begun may still end. */
    private void stop() {
        stopping = true;
        if (state != State.STORING) {
            awaitCommand();
        }
    }

    /** The socket's own close would wait for ever for a client that does not read the last reply. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing follows from how a close went.
    private void close() {
        forget();
        ChannelHandlerContext channel = ((NetSocketInternal) socket).channelHandlerContext();
        socket.resume()
                .write(takeReplies())
                .timeout(LINGER_MILLIS, TimeUnit.MILLISECONDS)
                .onComplete(written -> channel.close());
    }

    private void forget() {
        state = State.CLOSED;
        input = NOTHING;
        shared.seats().leave(this);
        sitFor(0);
        if (data != null) {
            data.release();
            data = null;
        }
    }

    private void flush() {
        if (replies.length() > 0) {
            socket.write(takeReplies());
        }
    }

    private Buffer takeReplies() {
        Buffer taken = replies;
        replies = Buffer.buffer();
        return taken;
    }
}
