package dev.postern.dispatcher.provider.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.postern.dispatcher.provider.Draft;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Provider;
import dev.postern.dispatcher.provider.sendgrid.SendGridSimulator;
import io.vertx.core.Future;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.net.PfxOptions;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What every adapter inherits from its endpoint, shown with SendGrid's. */
@Order(1) // It waits for timeouts, so it must not start last.
class ConnectionTest {

    /** More than the socket buffers of both ends hold. */
    private static final int HUGE_BYTES = 20_000_000;

    private static final Duration SHORT = Duration.ofMillis(500);

    @RegisterExtension
    final Loopback sendGrid = new Loopback(new SendGridSimulator()::adapter);

    @Test
    void aRefusedConnectionIsAFault() throws IOException {
        try (Socket notListening = new Socket()) {
            notListening.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            Provider provider =
                    sendGrid.open(URI.create("http://127.0.0.1:" + notListening.getLocalPort()), Simulator.KEY);

            assertThat(sendGrid.outcome(provider, new Draft())).isInstanceOf(Outcome.Fault.class);
        }
    }

    @Test
    void aStalledHandshakeIsAFault() throws IOException {
        sendGrid.timeout = SHORT;
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Provider provider = sendGrid.open(URI.create("https://127.0.0.1:" + silent.getLocalPort()), Simulator.KEY);

            assertThat(sendGrid.outcome(provider, new Draft())).isInstanceOf(Outcome.Fault.class);
        }
    }

    @Test
    void aConnectionLostAfterTheWholeRequestIsUnknown() {
        Provider provider = sendGrid.handling(
                request -> request.body().onSuccess(body -> request.connection().close()));

        assertThat(sendGrid.outcome(provider, new Draft())).isInstanceOf(Outcome.Unknown.class);
        assertThat(sendGrid.outcome(provider, withFile(1_000_000))).isInstanceOf(Outcome.Unknown.class);
    }

    @Test
    void aConnectionLostInTheMiddleOfTheRequestIsAFault() {
        Provider provider =
                sendGrid.handling(request -> request.pause().connection().close());

        assertThat(sendGrid.outcome(provider, withFile(HUGE_BYTES))).isInstanceOf(Outcome.Fault.class);
    }

    @Test
    void silenceIsUnknownAndCostsThePoolNoConnection() {
        sendGrid.timeout = SHORT;
        Provider provider = sendGrid.answering(withheld -> {});

        for (int i = 0; i <= Loopback.CONCURRENCY; i++) {
            assertThat(sendGrid.outcome(provider, new Draft()))
                    .isEqualTo(new Outcome.Unknown("No answer from SendGrid: timed out after 500 ms"));
        }
    }

    @Test
    void aStalledUploadIsAFaultAndNeverArrivesLater() {
        sendGrid.timeout = SHORT;
        List<HttpServerRequest> stalled = new CopyOnWriteArrayList<>();
        Provider provider = sendGrid.handling(request -> stalled.add(request.pause()));

        // On a busy machine the time may be up before the server has seen anything.
        await().atMost(Duration.ofMinutes(1)).pollInSameThread().until(() -> {
            assertThat(sendGrid.outcome(provider, withFile(HUGE_BYTES))).isInstanceOf(Outcome.Fault.class);
            return !stalled.isEmpty();
        });

        boolean whole =
                sendGrid.onLoop(() -> stalled.get(0).resume().end().map(true).otherwise(false));
        assertThat(whole).isFalse();
    }

    @Test
    void anAnswerBeforeTheEndOfTheUploadCounts() {
        Provider provider = sendGrid.handling(
                request -> request.pause().response().setStatusCode(413).end());

        assertThat(sendGrid.outcome(provider, withFile(HUGE_BYTES))).isEqualTo(new Outcome.Unsupported("HTTP 413"));
    }

    @Test
    void aStatusCountsThoughItsBodyNeverEnds() {
        sendGrid.timeout = SHORT;
        Provider provider = sendGrid.answering(
                response -> response.setStatusCode(202).setChunked(true).write("x"));

        assertThat(sendGrid.outcome(provider, new Draft())).isInstanceOf(Outcome.Accepted.class);
    }

    @Test
    void anOverlongReplyIsCutOffWithoutWaitingForItsEnd() {
        sendGrid.timeout = Duration.ofHours(1);
        Provider provider = sendGrid.answering(
                response -> response.setStatusCode(503).setChunked(true).write("x".repeat(2_000_000)));

        assertThat(sendGrid.outcome(provider, new Draft())).isInstanceOf(Outcome.Fault.class);
    }

    @Test
    void asManyConnectionsAsTheConcurrencyAreOpenedAndKept() {
        List<HttpServerResponse> held = new CopyOnWriteArrayList<>();
        Provider provider = sendGrid.answering(response -> {
            held.add(response);
            if (held.size() == Loopback.CONCURRENCY) {
                held.forEach(waiting -> waiting.setStatusCode(202).end());
                held.clear();
            }
        });

        for (int round = 0; round < 4; round++) {
            sendGrid.onLoop(() -> Future.all(IntStream.range(0, Loopback.CONCURRENCY)
                    .mapToObj(i -> provider.submit(new Draft().toAll()))
                    .toList()));
        }

        assertThat(sendGrid.requests).hasSize(4 * Loopback.CONCURRENCY);
        assertThat(sendGrid.requests.stream().map(HttpServerRequest::connection).distinct())
                .hasSize(Loopback.CONCURRENCY);
    }

    @Test
    void anIdleConnectionIsClosedFromOurSide() {
        AtomicBoolean closed = new AtomicBoolean();
        Provider provider = sendGrid.handling(request -> {
            request.connection().closeHandler(done -> closed.set(true));
            request.body()
                    .onSuccess(body -> request.response().setStatusCode(202).end());
        });

        assertThat(sendGrid.outcome(provider, new Draft())).isInstanceOf(Outcome.Accepted.class);

        await().atMost(Duration.ofSeconds(30)).untilTrue(closed);
    }

    @Test
    void aClosedProviderStillGivesAnOutcome() {
        Provider provider = sendGrid.answering(202, "");
        sendGrid.onLoop(provider::close);

        assertThat(sendGrid.outcome(provider, new Draft())).isInstanceOf(Outcome.Fault.class);
    }

    @Test
    void aKeyThatIsNoHeaderValueIsAFaultThatDoesNotShowIt() {
        int port = sendGrid.listen(new HttpServerOptions(), sendGrid.reading(HttpServerResponse::end));

        Outcome outcome =
                sendGrid.outcome(sendGrid.open(URI.create("http://127.0.0.1:" + port), "SG.one\ntwo"), new Draft());

        assertThat(outcome).isInstanceOf(Outcome.Fault.class);
        assertThat(outcome.reply()).contains("API key").doesNotContain("SG.one");
    }

    @Test
    void theCertificateMustBeTrustedAndNameTheHost(@TempDir Path folder) throws Exception {
        PfxOptions ours = certificate(folder.resolve("ours.p12"), "ip:127.0.0.1");
        PfxOptions anothers = certificate(folder.resolve("anothers.p12"), "dns:other.example");
        URI genuine = serve(ours);

        assertThat(sendGrid.outcome(sendGrid.open(genuine, Simulator.KEY), new Draft()))
                .isInstanceOf(Outcome.Fault.class);
        assertThat(isAnswered(anothers, serve(anothers))).isFalse();
        assertThat(sendGrid.requests).isEmpty();
        assertThat(isAnswered(ours, genuine)).isTrue();
    }

    private URI serve(PfxOptions certificate) {
        HttpServerOptions options = new HttpServerOptions().setSsl(true).setKeyCertOptions(certificate);
        return URI.create("https://127.0.0.1:"
                + sendGrid.listen(
                        options,
                        sendGrid.reading(response -> response.setStatusCode(202).end())));
    }

    private boolean isAnswered(PfxOptions trusted, URI url) {
        Service service = new Service("SendGrid", url, Map.of(), List.of());
        HttpClientOptions options = new HttpClientOptions().setTrustOptions(trusted);
        return sendGrid.onLoop(() -> new Endpoint(service, sendGrid.environment(), options)
                .send(Request.get("/"))
                .map(true)
                .otherwise(false));
    }

    private static Draft withFile(int bytes) {
        return new Draft().attach("a.pdf", "application/pdf", new byte[bytes]);
    }

    private static PfxOptions certificate(Path store, String name) throws IOException, InterruptedException {
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        Process process = new ProcessBuilder(
                        keytool,
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=test",
                        "-ext",
                        "san=" + name,
                        "-keystore",
                        store.toString(),
                        "-storepass",
                        "password")
                .start();
        assertThat(process.waitFor()).isZero();
        return new PfxOptions().setPath(store.toString()).setPassword("password");
    }
}
