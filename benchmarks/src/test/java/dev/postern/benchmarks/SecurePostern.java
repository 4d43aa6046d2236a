package dev.postern.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.benchmarks.harness.Launcher.Serve;
import dev.postern.benchmarks.load.Loopback;
import dev.postern.benchmarks.load.Sink;
import dev.postern.benchmarks.load.Speech;
import dev.postern.ops.Postern;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A Postern as a user might run it: with TLS and a provider, here on loopback and with a sink. */
final class SecurePostern implements AutoCloseable {

    /** It looks like a test key, and is none. */
    static final String ADMIN_KEY = "pst_test_but_really_the_admin_key";

    private static final String PASSWORD = "changeit";

    private final String url = "https://" + Loopback.HOST + ":" + Loopback.freePort();
    private final Sink provider = new Sink(Speech.SENDGRID, body -> {});
    private final Path pem;
    private final HttpClient http;
    private final Postern postern;

    SecurePostern(Path folder) throws Exception {
        KeyStore keys = selfSigned(folder.resolve("keys.p12"));
        pem = Files.writeString(
                folder.resolve("certificate.pem"),
                pem("CERTIFICATE", keys.getCertificate("postern").getEncoded()));
        Path key = Files.writeString(
                folder.resolve("key.pem"),
                pem(
                        "PRIVATE KEY",
                        keys.getKey("postern", PASSWORD.toCharArray()).getEncoded()));
        Path config = Files.writeString(
                folder.resolve("postern.yaml"), """
                tls: { cert_file: '%s', key_file: '%s' }
                providers: [{ name: live, type: sendgrid, api_key: unused, base_url: '%s' }]
                """.formatted(pem, key, Loopback.url(provider.port())));
        http = trusting(keys);
        Path data = folder.resolve("data");
        InThisJvm.BLANK.copyTo(data);
        postern = InThisJvm.start(new Serve(
                List.of(),
                config,
                Map.of(
                        "data_dir",
                        data.toString(),
                        "port",
                        Integer.toString(URI.create(url).getPort())),
                Map.of("POSTERN_ADMIN_KEY", ADMIN_KEY)));
    }

    String url() {
        return url;
    }

    Path certificate() {
        return pem;
    }

    int mailThatLeft() {
        return provider.arrived();
    }

    JsonObject post(String path, JsonObject body) throws IOException, InterruptedException {
        HttpResponse<String> reply =
                send(request(path, ADMIN_KEY).POST(HttpRequest.BodyPublishers.ofString(body.encode())));
        assertThat(reply.statusCode()).as(reply.body()).isEqualTo(201);
        return new JsonObject(reply.body()).getJsonObject("data");
    }

    /** How many messages a key can see, up to a page. */
    int messages(String key) throws IOException, InterruptedException {
        return new JsonObject(send(request("/api/v1/messages?limit=1000", key)).body())
                .getJsonArray("data")
                .size();
    }

    @Override
    public void close() throws IOException {
        postern.close();
        provider.close();
    }

    private HttpRequest.Builder request(String path, String key) {
        return HttpRequest.newBuilder(URI.create(url + path)).header("Authorization", "Bearer " + key);
    }

    private HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    private static KeyStore selfSigned(Path file) throws Exception {
        Process keytool = new ProcessBuilder(
                        tool("keytool"),
                        "-genkeypair",
                        "-alias",
                        "postern",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=postern",
                        "-ext",
                        "san=ip:" + Loopback.HOST,
                        "-keystore",
                        file.toString(),
                        "-storepass",
                        PASSWORD)
                .start();
        assertThat(keytool.waitFor()).isZero();
        return KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
    }

    private static HttpClient trusting(KeyStore keys) throws GeneralSecurityException {
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(keys);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(null, trust.getTrustManagers(), null);
        return HttpClient.newBuilder()
                .sslContext(tls)
                .proxy(HttpClient.Builder.NO_PROXY)
                .build();
    }

    private static String pem(String kind, byte[] der) {
        return "-----BEGIN %s-----\n%s\n-----END %s-----\n"
                .formatted(kind, Base64.getMimeEncoder().encodeToString(der), kind);
    }

    private static String tool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }
}
