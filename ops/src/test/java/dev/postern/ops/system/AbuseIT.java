package dev.postern.ops.system;

import static dev.postern.ops.system.Api.MESSAGES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.postern.ops.embedded.Unpacked;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar on a heap of 256 MB, with a client that sends good mail all the while. */
class AbuseIT {

    private static final int PORT = Loopback.freePort();
    private static final int SMTP_PORT = Loopback.freePort();
    private static final Api API = new Api(PORT, Site.KEY);
    private static final String POST =
            "POST /api/v1/messages HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer " + Site.KEY + "\r\n";
    private static final int MEBIBYTE = 1 << 20;
    private static final Duration GOOD_MAIL_PAUSE = Duration.ofMillis(50);

    @TempDir
    static Path directory;

    private static Launched postern;

    private final List<Socket> sockets = new ArrayList<>();
    private final AtomicBoolean over = new AtomicBoolean();
    private CompletableFuture<String> goodClient;

    @BeforeAll
    static void start() throws IOException {
        Files.writeString(directory.resolve("postern.yaml"), "smtp: { port: " + SMTP_PORT + " }");
        Unpacked.into(directory.resolve("data"));
        postern = new Launched(
                        directory,
                        Map.of("POSTERN_ADMIN_KEY", Site.KEY, "POSTERN_JAVA_OPTS", "-Xmx256m"),
                        "--config",
                        "postern.yaml",
                        "--port",
                        "" + PORT)
                .awaitReady(PORT);
    }

    @BeforeEach
    void startGoodMail() {
        API.send("kim@example.org");
        goodClient = CompletableFuture.supplyAsync(this::keepSending, task -> new Thread(task).start());
    }

    @AfterEach
    void goodMailWentOn() throws IOException {
        over.set(true);
        for (Socket socket : sockets) {
            socket.close();
        }
        API.awaitStatus(goodClient.join(), "sent");
        assertThat(postern.output()).doesNotContain("OutOf", "ERROR");
    }

    @AfterAll
    static void stop() {
        postern.close();
    }

    @Test
    void aGigabyteIsRefusedBeforeItIsSent() throws IOException {
        assertThat(firstLine(open(PORT, POST + "Content-Length: " + (1 << 30) + "\r\n\r\n")))
                .startsWith("HTTP/1.1 413");
    }

    @Test
    void anEndlessBodyIsRefusedAtTheLimit() throws IOException {
        Socket socket = open(PORT, POST + "Transfer-Encoding: chunked\r\n\r\n" + Integer.toHexString(1 << 30) + "\r\n");

        socket.getOutputStream().write(new byte[40 * MEBIBYTE + 1]);

        assertThat(firstLine(socket)).startsWith("HTTP/1.1 413");
    }

    @Test
    void anEndlessMessageIsCutOff() throws IOException {
        byte[] lines = ("x".repeat(1022) + "\r\n").repeat(1024).getBytes(UTF_8);
        try (Wire wire = Wire.loggedIn(SMTP_PORT, Site.KEY)) {
            wire.begin("kim@example.org");

            assertThatIOException().isThrownBy(() -> {
                for (int i = 0; i < 1024; i++) {
                    wire.write(lines);
                }
            });
        }
    }

    @Test
    void deepNestingIsRefused() throws IOException {
        String deep = "{\"data\":" + "[".repeat(100_000) + "]".repeat(100_000) + "}";
        String parts = IntStream.range(0, 100_000)
                .mapToObj("Content-Type: multipart/mixed; boundary=%1$d\r\n\r\n--%1$d\r\n"::formatted)
                .collect(Collectors.joining());

        assertThat(Stream.of(
                        MESSAGES, MESSAGES + "/batch", "/emails", "/v3/mail/send", Campaign.ALL, Templates.TEMPLATES))
                .map(path -> API.post(path, deep).status())
                .containsOnly(400);
        try (Wire wire = Wire.loggedIn(SMTP_PORT, Site.KEY)) {
            // Nothing reads below the twentieth level, and it goes on as it came.
            API.awaitStatus(Wire.id(wire.send(Wire.HEADER + parts)), "sent");
        }
    }

    @Test
    void thousandsOfStalledConnectionsMakeRoomForOthers() throws IOException {
        String filler = "x".repeat(15_000);
        for (int i = 0; i < 1500; i++) {
            open(PORT, "");
            open(PORT, POST + "X-A: " + filler + "\r\nX-B: " + filler);
            open(PORT, "POST /t/u/x HTTP/1.1\r\nHost: a\r\nContent-Length: 65000\r\n\r\n" + filler.repeat(4));
            open(PORT, POST + "Content-Length: 1000000\r\n\r\n" + filler.repeat(4));
            open(SMTP_PORT, "EHLO " + filler.substring(5000));
        }

        assertThat(sockets.get(0).getInputStream().read())
                .as("the first of them")
                .isEqualTo(-1);
        assertThat(firstLine(open(PORT, "GET /health/live HTTP/1.1\r\nHost: a\r\n\r\n")))
                .startsWith("HTTP/1.1 200");
        try (Wire wire = Wire.loggedIn(SMTP_PORT, Site.KEY)) {
            API.awaitStatus(Wire.id(wire.send(Wire.LETTER)), "sent");
        }
    }

    @Test
    void aLargeFileStillGoesEitherWay() throws IOException {
        byte[] file = new byte[10 * MEBIBYTE];
        new Random(1).nextBytes(file);

        API.awaitStatus(
                API.send("kim@example.org", "attachments", List.of(Map.of("filename", "a.bin", "content", file))),
                "sent");
        try (Wire wire = Wire.loggedIn(SMTP_PORT, Site.KEY)) {
            API.awaitStatus(
                    Wire.id(wire.send(
                            Wire.LETTER.replace("AP8N", Base64.getMimeEncoder().encodeToString(file)))),
                    "sent");
        }
    }

    /** Gives the last id, and fails at the first refusal. */
    private String keepSending() {
        String id;
        do {
            id = API.send("kim@example.org");
            LockSupport.parkNanos(GOOD_MAIL_PAUSE.toNanos());
        } while (!over.get());
        return id;
    }

    private Socket open(int port, String start) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        sockets.add(socket);
        socket.setSoTimeout(60_000);
        socket.getOutputStream().write(start.getBytes(UTF_8));
        return socket;
    }

    private static String firstLine(Socket socket) throws IOException {
        return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
    }
}
