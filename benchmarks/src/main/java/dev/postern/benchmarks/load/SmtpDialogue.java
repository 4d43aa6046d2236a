package dev.postern.benchmarks.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.function.Consumer;

/** A relay's end of one SMTP connection, with PIPELINING: whatever came together is answered in one write. */
final class SmtpDialogue {

    static final String ID_FIELD = "X-Postern-Id: ";

    private static final String END_OF_LINE = "\r\n";
    private static final String END_OF_DATA = "\r\n.\r\n";
    private static final int VERB_CHARS = 4;

    private final ByteBuffer received = ByteBuffer.allocate(64 * 1024);
    private final SocketChannel channel;
    private final Consumer<String> messages;

    /** What has come of the next command or message. */
    private String unread = "";

    private boolean inData;

    /** Greets, and registers with the selector as the attachment of its key. A message is given before its 250. */
    SmtpDialogue(SocketChannel channel, Selector selector, Consumer<String> messages) throws IOException {
        this.channel = channel;
        this.messages = messages;
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
        channel.register(selector, SelectionKey.OP_READ, this);
        write("220 sink.example ESMTP\r\n");
    }

    void advance() throws IOException {
        if (channel.read(received.clear()) < 0) {
            throw new EOFException("The peer closed the connection");
        }
        String text = new String(received.array(), 0, received.position(), ISO_8859_1);
        unread = unread.isEmpty() ? text : unread + text;
        StringBuilder replies = new StringBuilder();
        for (int end = unread.indexOf(terminator()); end >= 0; end = unread.indexOf(terminator())) {
            String said = unread.substring(0, end);
            unread = unread.substring(end + terminator().length());
            replies.append(inData ? take(said) : obey(said)).append(END_OF_LINE);
        }
        if (!replies.isEmpty()) {
            write(replies.toString());
        }
    }

    private String terminator() {
        return inData ? END_OF_DATA : END_OF_LINE;
    }

    private String take(String message) {
        inData = false;
        messages.accept(message);
        return "250 2.0.0 Queued";
    }

    private String obey(String command) {
        String verb = command.substring(0, Math.min(VERB_CHARS, command.length()));
        inData = verb.equals("DATA");
        return switch (verb) {
            case "EHLO" -> "250-sink.example\r\n250-PIPELINING\r\n250 8BITMIME";
            case "MAIL", "RCPT", "RSET", "NOOP" -> "250 2.0.0 OK";
            case "DATA" -> "354 Go on";
            case "QUIT" -> "221 2.0.0 Bye";
            default -> throw new IllegalStateException("The sink does not know the command " + command);
        };
    }

    /** A sender reads its replies before it goes on, so they always fit the socket's buffer. */
    private void write(String replies) throws IOException {
        if (channel.write(ByteBuffer.wrap(replies.getBytes(ISO_8859_1))) < replies.length()) {
            throw new IllegalStateException("The sender does not read its replies");
        }
    }
}
