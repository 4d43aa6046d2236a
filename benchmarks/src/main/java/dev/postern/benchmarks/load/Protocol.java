package dev.postern.benchmarks.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.channels.SocketChannel;

/** What a {@link Wire} speaks: how a client connects, and where a frame ends. */
public enum Protocol {
    /** Keep-alive HTTP/1.1, with the length of every body given. */
    HTTP {
        @Override
        void greet(Socket socket) {}

        @Override
        int headLength(String text) {
            int end = text.indexOf(END_OF_HEAD);
            return end < 0 ? -1 : end + END_OF_HEAD.length();
        }

        @Override
        int bodyLength(String head) {
            for (int line = head.indexOf('\n') + 1; line < head.length(); line = head.indexOf('\n', line) + 1) {
                if (head.regionMatches(true, line, LENGTH, 0, LENGTH.length())) {
                    return Integer.parseInt(head.substring(line + LENGTH.length(), head.indexOf('\r', line))
                            .strip());
                }
                if (head.regionMatches(true, line, CHUNKED, 0, CHUNKED.length())) {
                    throw new IllegalStateException("A chunked body cannot be read:\n" + head);
                }
            }
            return 0;
        }
    },

    /** A client's end of SMTP, where a frame is the three replies to a pipelined MAIL, RCPT and BDAT. */
    SMTP {
        @Override
        void greet(Socket socket) throws IOException {
            socket.setSoTimeout(GREETING_MILLIS);
            BufferedReader replies = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII));
            expect(replies, "220");
            socket.getOutputStream().write("EHLO bench.example\r\n".getBytes(US_ASCII));
            expect(replies, "250");
        }

        @Override
        int headLength(String text) {
            int end = 0;
            for (int reply = 0; reply < REPLIES_TO_A_MESSAGE; reply++) {
                end = text.indexOf('\n', end) + 1;
                if (end == 0) {
                    return -1;
                }
            }
            return end;
        }

        @Override
        int bodyLength(String head) {
            return 0;
        }
    };

    private static final String END_OF_HEAD = "\r\n\r\n";
    private static final String LENGTH = "content-length:";
    private static final String CHUNKED = "transfer-encoding:";
    private static final int REPLIES_TO_A_MESSAGE = 3;
    private static final int GREETING_MILLIS = 30_000;

    /** Gives a connection to a port of loopback that is ready for its first request. */
    public SocketChannel connect(int port) throws IOException {
        SocketChannel channel = SocketChannel.open(Loopback.address(port));
        try {
            greet(channel.socket());
            return channel;
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    abstract void greet(Socket socket) throws IOException;

    /** The length of the head that the text starts with, or -1 if it is not all there. */
    abstract int headLength(String text);

    abstract int bodyLength(String head);

    private static void expect(BufferedReader replies, String code) throws IOException {
        String line;
        do {
            line = replies.readLine();
            if (line == null || !line.startsWith(code)) {
                throw new IOException("Expected " + code + ", but the reply was: " + line);
            }
        } while (line.startsWith(code + "-"));
    }
}
