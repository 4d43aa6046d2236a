package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.postern.ops.Checks;
import dev.postern.ops.config.Config;
import dev.postern.ops.config.ConfigLoader;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLHandshakeException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HttpsTest {
    @TempDir
    Path folder;

    @Test
    void servesHttpsAndTakesUpARenewedCertificateOnReload() throws Exception {
        ServerCertificate first = ServerCertificate.in(folder);
        try (Site site = new Site()) {
            Api node = site.start(first.setting());
            assertThat(site.printed.get(0)).contains("ready at https://127.0.0.1:" + node.port());
            assertThatThrownBy(() -> node.get("/health")).hasCauseInstanceOf(IOException.class);

            ServerCertificate renewed =
                    ServerCertificate.in(folder, "RSA", Instant.now().plus(Duration.ofDays(1)));
            assertThatThrownBy(() -> reload(node, renewed)).isInstanceOf(SSLHandshakeException.class);
            assertThat(reload(node, first).body()).contains("\"needs_restart\":[]");

            Files.writeString(renewed.key(), "half written");
            assertThat(reload(node, renewed).body()).contains("tls.key_file holds no PEM key");
            assertThat(reload(node, renewed).statusCode()).isEqualTo(400);
        }
    }

    @Test
    void namesWhatIsWrongWithTheFiles() throws Exception {
        Path other = ServerCertificate.in(Files.createDirectory(folder.resolve("other")))
                .key();
        Path rsa = ServerCertificate.in(Files.createDirectory(folder.resolve("rsa")), "RSA", Instant.now())
                .key();
        ServerCertificate.in(folder);
        Files.writeString(folder.resolve("locked.pem"), "-----BEGIN ENCRYPTED PRIVATE KEY-----\nAA==\n");
        Map.of(
                        "{ cert_file: certificate.pem }",
                        "tls.key_file is required",
                        "{ cert_file: absent.pem, key_file: key.pem }",
                        "tls.cert_file names a file that does not exist",
                        "{ cert_file: other, key_file: key.pem }",
                        "tls.cert_file must name a file that this user can read",
                        "{ cert_file: key.pem, key_file: key.pem }",
                        "tls.cert_file holds no PEM certificate",
                        "{ cert_file: certificate.pem, key_file: locked.pem }",
                        "tls.key_file is protected by a passphrase",
                        "{ cert_file: certificate.pem, key_file: '" + rsa + "' }",
                        "tls.key_file must be the RSA or EC key of",
                        "{ cert_file: certificate.pem, key_file: '" + other + "' }",
                        "tls.key_file does not belong to")
                .forEach((tls, problem) ->
                        assertThatThrownBy(() -> load("tls: " + tls, Map.of())).hasMessageContaining(problem));
    }

    @Test
    void readsOneFileThatHoldsBoth() throws Exception {
        ServerCertificate own = ServerCertificate.in(folder);
        Files.writeString(
                folder.resolve("both.pem"), Files.readString(own.key()) + Files.readString(own.certificate()));

        assertThat(load("tls: { cert_file: both.pem, key_file: both.pem }", Map.of())
                        .publicUrl())
                .hasToString("https://127.0.0.1:8470");
    }

    @Test
    void theCheckFailsOnACertificateThatHasExpired() throws Exception {
        ServerCertificate expired = ServerCertificate.in(folder, "EC", Instant.parse("2020-01-03T00:00:00Z"));
        List<String> lines = new ArrayList<>();
        try (Site site = new Site()) {
            assertThat(Checks.run(load(expired.setting(), site.environment), lines::add))
                    .isFalse();
        }
        assertThat(lines)
                .contains(
                        "FAILED  tls: a certificate that is valid from 2020-01-01T00:00:00Z until 2020-01-03T00:00:00Z");
    }

    private Config load(String yaml, Map<String, String> environment) throws IOException {
        return ConfigLoader.load(Files.writeString(folder.resolve("postern.yaml"), yaml), environment, Map.of());
    }

    private static HttpResponse<String> reload(Api node, ServerCertificate trusted) throws Exception {
        return HttpClient.newBuilder()
                .sslContext(trusted.client())
                .build()
                .send(
                        HttpRequest.newBuilder(URI.create("https://127.0.0.1:" + node.port() + "/api/v1/reload"))
                                .header("Authorization", "Bearer " + node.key())
                                .POST(HttpRequest.BodyPublishers.noBody())
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
    }
}
