package dev.postern.ops.system;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One event loop, whose commits are held up while sends keep coming. */
class OverloadIT {
    private static final int LONG_LINE = 4096;
    private static final String BODY = """
            {"from": "app@example.com", "to": "kim@example.com", "subject": "Hello", "text": "Hi"}""";
    private static final String SEND =
            "POST /api/v1/messages HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n%s"
                    .formatted(Site.KEY, BODY.length(), BODY);

    private final int port = Loopback.freePort();
    private final List<Socket> sockets = new ArrayList<>();

    @AfterEach
    void hangUp() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    @Test
    void aLineThatStaysLongTurnsNewcomersAwayAndKeepsItsOwn(@TempDir Path directory) throws Exception {
        try (Site site = new Site()) {
            site.environment.put("POSTERN_JAVA_OPTS", "-Xmx2g -XX:ActiveProcessorCount=2");
            try (Launched postern = new Launched(
                            directory, site.environment, "--port", Integer.toString(port), "--roles", "gateway");
                    Connection obstacle = SharedStores.INSTANCE.connect(site.database);
                    Statement statement = obstacle.createStatement()) {
                postern.awaitReady(port);
                obstacle.setAutoCommit(false);
                statement.execute("LOCK TABLE queue");
                for (int i = 0; i < LONG_LINE; i++) {
                    connectAndSend();
                }
                Api.eventually()
                        .pollInSameThread()
                        .pollInterval(Duration.ofMillis(100))
                        .until(() -> {
                            boolean answered = latest().getInputStream().available() > 0;
                            if (!answered) {
                                connectAndSend();
                            }
                            return answered;
                        });
                assertThat(reply(latest()))
                        .startsWith("HTTP/1.1 503")
                        .containsIgnoringCase("retry-after: 2")
                        .containsIgnoringCase("x-request-id: ")
                        .contains("\"UNAVAILABLE\"", "More mail is offered than can be stored");

                obstacle.rollback();
                int accepted = 0;
                for (Socket socket : sockets.subList(0, sockets.size() - 1)) {
                    accepted += reply(socket).startsWith("HTTP/1.1 202") ? 1 : 0;
                }
                assertThat(accepted).isGreaterThanOrEqualTo(LONG_LINE).isEqualTo(site.count("messages"));

                latest().getOutputStream().write(SEND.getBytes(US_ASCII));
                assertThat(reply(latest()))
                        .as("a repeat on the refused connection")
                        .startsWith("HTTP/1.1 202");
            }
        }
    }

    private void connectAndSend() throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        sockets.add(socket);
        socket.setSoTimeout(90_000);
        socket.getOutputStream().write(SEND.getBytes(US_ASCII));
    }

    private Socket latest() {
        return sockets.get(sockets.size() - 1);
    }

    /** Both kinds of reply end with two closing braces, and hold no other such pair. */
    private static String reply(Socket socket) throws IOException {
        StringBuilder reply = new StringBuilder();
        byte[] piece = new byte[1024];
        while (reply.indexOf("}}") < 0) {
            int length = socket.getInputStream().read(piece);
            assertThat(length).as("bytes after %s", reply).isPositive();
            reply.append(new String(piece, 0, length, US_ASCII));
        }
        return reply.toString();
    }
}
