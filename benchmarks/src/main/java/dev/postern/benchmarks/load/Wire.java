package dev.postern.benchmarks.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/** Either end of a connection whose peers take turns. */
final class Wire {

    private static final int MAX_FRAME_BYTES = 16 << 20;

    private final Protocol protocol;
    private final SocketChannel channel;
    private final SelectionKey key;
    private ByteBuffer received = ByteBuffer.allocate(8192);
    private ByteBuffer unsent = ByteBuffer.allocate(0);

    /** The length of the frame that is arriving, once its head has told it. */
    private int expected;

    /** When the request under way was meant to leave. */
    long dueNanos;

    /** Registers with the selector, as the attachment of its key. */
    Wire(Protocol protocol, SocketChannel channel, Selector selector) throws IOException {
        this.protocol = protocol;
        this.channel = channel;
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
        key = channel.register(selector, SelectionKey.OP_READ, this);
    }

    /** The caller may reuse the array at once. */
    void send(byte[] frame) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(frame);
        channel.write(bytes);
        if (bytes.hasRemaining()) {
            unsent = ByteBuffer.allocate(bytes.remaining()).put(bytes).flip();
            key.interestOps(SelectionKey.OP_READ | SelectionKey.OP_WRITE);
        }
    }

    /** Does what the socket is ready for, and gives the peer's frame once all of it has come. */
    @Nullable
    Frame advance() throws IOException {
        if (key.isWritable() && channel.write(unsent) >= 0 && !unsent.hasRemaining()) {
            key.interestOps(SelectionKey.OP_READ);
        }
        if (!received.hasRemaining()) {
            grow();
        }
        if (channel.read(received) < 0) {
            throw new EOFException("The peer closed the connection");
        }
        if (received.position() < expected) {
            return null;
        }
        String text = new String(received.array(), 0, received.position(), ISO_8859_1);
        int headLength = protocol.headLength(text);
        if (headLength < 0) {
            return null;
        }
        String head = text.substring(0, headLength);
        expected = head.length() + protocol.bodyLength(head);
        int missing = expected - text.length();
        if (missing > 0) {
            return null;
        }
        if (missing < 0) {
            throw new IllegalStateException("The peer spoke out of turn after:\n" + head);
        }
        received.clear();
        expected = 0;
        return new Frame(head, text.substring(head.length()));
    }

    static void closeAll(Selector selector) throws IOException {
        try (selector) {
            for (SelectionKey key : selector.keys()) {
                key.channel().close();
            }
        }
    }

    private void grow() {
        if (received.capacity() >= MAX_FRAME_BYTES) {
            throw new IllegalStateException("A frame is longer than " + MAX_FRAME_BYTES + " bytes");
        }
        received = ByteBuffer.allocate(received.capacity() * 2).put(received.flip());
    }
}
