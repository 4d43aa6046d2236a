package dev.postern.core.http;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A body is the same however the network cuts it up. Each chunk of the chunked encoding arrives by itself. */
class BodyReaderTest {

    private static final int LIMIT = 10_000;

    private static Vertx vertx;
    private static int port;

    @BeforeAll
    static void start() {
        vertx = Vertx.vertx();
        BodyReader reader = new BodyReader(LIMIT, LIMIT);
        Router router = Router.router(vertx);
        router.post("/whole")
                .handler(request -> reader.read(request).onSuccess(body -> request.end(Buffer.buffer(body))));
        router.post("/start")
                .handler(request -> reader.readStart(request).onSuccess(body -> request.end(Buffer.buffer(body))));
        port = vertx.createHttpServer()
                .requestHandler(router)
                .listen(0, "127.0.0.1")
                .await()
                .actualPort();
    }

    @AfterAll
    static void stop() {
        vertx.close().await();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /whole | 1823 438
            /start | 1823 438
            /whole | 1 1 1024 1 1023 2000 3000 5
            /start | 1 1 1024 1 1023 2000 3000 5
            /start | 4000 5990 20 3000 1
            """)
    void keepsEveryPieceUpToTheLimit(String path, String sizes) throws IOException {
        Random random = new Random(0);
        StringBuilder body = new StringBuilder();
        StringBuilder request = new StringBuilder(
                "POST " + path + " HTTP/1.1\r\nHost: x\r\nConnection: close\r\nTransfer-Encoding: chunked\r\n\r\n");
        for (int size :
                Pattern.compile(" ").splitAsStream(sizes).map(Integer::valueOf).toList()) {
            String piece =
                    random.ints(size, 'a', 'z').mapToObj(Character::toString).collect(joining());
            body.append(piece);
            request.append("%x\r\n%s\r\n".formatted(size, piece));
        }

        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.getOutputStream().write((request + "0\r\n\r\n").getBytes(US_ASCII));

            assertThat(new String(socket.getInputStream().readAllBytes(), US_ASCII))
                    .endsWith("\r\n\r\n" + body.substring(0, Math.min(body.length(), LIMIT)));
        }
    }
}
