package dev.postern.benchmarks.load;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SinkTest {

    @Test
    void aMessageThatComesTwiceIsNotedTwice() throws Exception {
        UUID id = new UUID(1, 2);
        String body = "{\"subject\":\"%s\",\"personalizations\":[{\"custom_args\":{\"postern_id\":\"%s\"}}]}"
                .formatted("long ".repeat(20_000), id);
        List<String> read = new CopyOnWriteArrayList<>();
        HttpClient http =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

        try (Sink sink = new Sink(Speech.SENDGRID, read::add)) {
            HttpRequest request = HttpRequest.newBuilder(URI.create(Loopback.url(sink.port()) + "/v3/mail/send"))
                    .POST(HttpRequest.BodyPublishers.ofString(body))
                    .build();
            for (int i = 0; i < 2; i++) {
                assertThat(http.send(request, HttpResponse.BodyHandlers.discarding())
                                .statusCode())
                        .isEqualTo(202);
            }
            assertThat(sink.ids()).containsExactly(id, id);
            assertThat(read).containsExactly(body, body);
        }
    }

    @Test
    void aRelayTakesPipelinedMessagesThatAreLongerThanOneRead() throws Exception {
        UUID id = new UUID(1, 2);
        String message = "X-Postern-Id: " + id + "\r\n\r\n" + "..QUIT\r\n".repeat(20_000) + "Bye";
        String transaction = "MAIL FROM:<a@example.com>\r\nRCPT TO:<b@example.com>\r\nDATA\r\n" + message + "\r\n.\r\n";
        List<String> read = new CopyOnWriteArrayList<>();

        try (Sink sink = new Sink(Speech.SMTP, read::add);
                SocketChannel client = Protocol.SMTP.connect(sink.port())) {
            client.socket().getOutputStream().write((transaction.repeat(2) + "QUIT\r\n").getBytes(US_ASCII));
            BufferedReader replies =
                    new BufferedReader(new InputStreamReader(client.socket().getInputStream(), US_ASCII));

            assertThat(replies.lines().limit(9).map(reply -> reply.substring(0, 3)))
                    .containsExactly("250", "250", "354", "250", "250", "250", "354", "250", "221");
            assertThat(sink.ids()).containsExactly(id, id);
            assertThat(read).containsExactly(message, message);
        }
    }

    @Test
    void aSlowSinkHoldsRequestsSideBySideAndHasNotTakenThemYet() throws Exception {
        HttpClient http =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

        try (Sink sink = new Sink(Speech.SENDGRID, body -> {})) {
            sink.slowTo(Duration.ofHours(1));
            HttpRequest request = HttpRequest.newBuilder(URI.create(Loopback.url(sink.port())))
                    .POST(HttpRequest.BodyPublishers.ofString("{\"postern_id\":\"" + new UUID(1, 2) + "\"}"))
                    .build();
            List<? extends CompletableFuture<?>> replies = Stream.generate(
                            () -> http.sendAsync(request, HttpResponse.BodyHandlers.discarding()))
                    .limit(3)
                    .toList();

            await().atMost(Duration.ofMinutes(1)).until(() -> sink.mostHeld() == 3);
            assertThat(sink.arrived()).isZero();
            assertThat(replies).noneMatch(CompletableFuture::isDone);
        }
    }
}
