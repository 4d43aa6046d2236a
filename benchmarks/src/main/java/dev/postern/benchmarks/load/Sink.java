package dev.postern.benchmarks.load;

import io.vertx.core.json.JsonObject;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** Stands in for a provider: accepts everything, from a thread of its own, and notes which messages came. */
public final class Sink implements Closeable {

    /** How many requests a sender should keep under way. Postern and its baseline get the same. */
    public static final int CONCURRENCY = 64;

    private record Held(Wire wire, Frame request, long untilNanos) {}

    private final Speech speech;

    private final Consumer<String> reader;
    private final Selector selector = Selector.open();
    private final ServerSocketChannel listener = ServerSocketChannel.open();
    private final List<UUID> ids = new ArrayList<>();
    private final Deque<Held> held = new ArrayDeque<>();
    private final AtomicInteger mostHeld = new AtomicInteger();
    private final CompletableFuture<?> serving;
    private volatile Duration delay = Duration.ZERO;
    private volatile boolean open = true;

    /** The reader is given each request's body on the sink's thread, before the message counts as arrived. */
    public Sink(Speech speech, Consumer<String> reader) throws IOException {
        this.speech = speech;
        this.reader = reader;
        listener.bind(Loopback.address(0), 1024).configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
        serving = CompletableFuture.runAsync(this::serve, task -> new Thread(task, "sink").start());
    }

    /** The settings of a provider that sends here, for Postern's configuration. */
    public JsonObject provider(String name) {
        return speech.settings(port()).put("name", name);
    }

    /** From now on it holds each HTTP request for so long before it reads and answers it. */
    public void slowTo(Duration delay) {
        this.delay = delay;
    }

    public int port() {
        return listener.socket().getLocalPort();
    }

    /** Throws what stopped the sink, if something did. */
    public synchronized int arrived() {
        if (serving.isDone()) {
            serving.join();
        }
        return ids.size();
    }

    /** A message that came twice is here twice. */
    public synchronized List<UUID> ids() {
        return List.copyOf(ids);
    }

    /** The most requests that have waited out the delay at the same time. */
    public int mostHeld() {
        return mostHeld.get();
    }

    @Override
    public void close() throws IOException {
        open = false;
        selector.wakeup();
        try {
            serving.join();
        } finally {
            Wire.closeAll(selector);
        }
    }

    private void serve() {
        try {
            while (open) {
                selector.select(answerDue());
                for (SelectionKey key : selector.selectedKeys()) {
                    if (key.channel() == listener) {
                        accept();
                    } else {
                        advance(key);
                    }
                }
                selector.selectedKeys().clear();
            }
        } catch (IOException e) {
            throw new IllegalStateException("The sink failed", e);
        }
    }

    private void accept() throws IOException {
        for (SocketChannel channel = listener.accept(); channel != null; channel = listener.accept()) {
            var unused = speech == Speech.SMTP
                    ? new SmtpDialogue(
                            channel, selector, message -> take(new Frame("", message), SmtpDialogue.ID_FIELD))
                    : new Wire(Protocol.HTTP, channel, selector);
        }
    }

    private void advance(SelectionKey key) throws IOException {
        try {
            if (key.attachment() instanceof SmtpDialogue dialogue) {
                dialogue.advance();
            } else {
                receive((Wire) key.attachment());
            }
        } catch (IOException hungUp) {
            // A sender may retire a connection. If a message is lost by it, the books show that.
            key.channel().close();
        }
    }

    private void receive(Wire wire) throws IOException {
        Frame request = wire.advance();
        if (request == null) {
            return;
        }
        if (delay.isZero()) {
            answer(wire, request);
        } else {
            held.add(new Held(wire, request, System.nanoTime() + delay.toNanos()));
            mostHeld.accumulateAndGet(held.size(), Math::max);
        }
    }

    /** Gives the milliseconds until the next answer is due, or 0, which a selector takes for no limit. */
    private long answerDue() throws IOException {
        for (Held next = held.peek(); next != null; next = held.peek()) {
            long nanos = next.untilNanos() - System.nanoTime();
            if (nanos > 0) {
                return Math.max(1, TimeUnit.NANOSECONDS.toMillis(nanos));
            }
            answer(held.remove().wire(), next.request());
        }
        return 0;
    }

    private void answer(Wire wire, Frame request) throws IOException {
        wire.send(speech.accept(request, take(request, "postern_id\":\"")));
    }

    private List<UUID> take(Frame request, String idMarker) {
        reader.accept(request.body());
        List<UUID> came = request.idsAfter(idMarker);
        synchronized (this) {
            ids.addAll(came);
        }
        return came;
    }
}
