package dev.postern.ops.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.GreenMailUtil;
import com.icegreen.greenmail.util.ServerSetup;
import dev.postern.ops.embedded.Unpacked;
import dev.postern.ops.openapi.OpenApiDocument;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jsoup.Jsoup;
import org.jsoup.parser.Parser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built jar, as a newcomer meets it. */
class FirstRunIT {

    private final int port = Loopback.freePort();

    @TempDir
    private Path directory;

    @Test
    void theVersionIsThatOfThePomAndOfTheOpenApiDocument() throws IOException {
        String version = Jsoup.parse(Manual.ROOT.resolve("pom.xml"), "UTF-8", "", Parser.xmlParser())
                .expectFirst("project > version")
                .text();
        try (Launched postern = new Launched("--version", directory, Map.of())) {
            assertThat(postern.awaitExit()).isZero();
            assertThat(postern.output().lines()).endsWith("postern " + version);
        }
        assertThat(OpenApiDocument.read().at("/info/version").asText()).isEqualTo(version.replace("-SNAPSHOT", ""));
    }

    @Test
    void thePrintedCurlLineWorksAndSigtermStopsEverything() throws Exception {
        try (Launched postern = new Launched(directory, Map.of(), "--port", "" + port).awaitReady(port)) {
            String curl = postern.output()
                    .lines()
                    .map(String::strip)
                    .filter(line -> line.startsWith("curl "))
                    .findFirst()
                    .orElseThrow();
            String answer = new String(
                    new ProcessBuilder("sh", "-c", curl)
                            .start()
                            .getInputStream()
                            .readAllBytes(),
                    UTF_8);
            Api api = new Api(port, curl.replaceAll(".*Bearer (\\w+).*", "$1"));

            api.awaitStatus(Api.parse(answer).at("/data/id").asText(), "sent");
            assertThat(postern.output()).contains("No mail leaves", port + "/console");
            assertThat(ConsoleFilesTest.files(api))
                    .anyMatch(file -> file.endsWith("/messages/list.js"))
                    .allMatch(file -> api.get(file).status() == 200);
            assertRefused("--port " + Loopback.freePort(), "data");
            assertRefused("--data-dir other --port " + port, "Cannot listen");
            assertThat(postern.servers()).hasSize(2);

            postern.process.destroy();

            assertThat(postern.awaitExit()).isZero();
            assertThat(postern.servers()).noneMatch(ProcessHandle::isAlive);
            assertThat(postern.output()).doesNotContain("WARN", "ERROR");
        }
    }

    @Test
    void aMessageIsSentClickedOpenedAndBouncedAndAllOfItShows() throws Exception {
        GreenMail inbox = new GreenMail(new ServerSetup(Loopback.freePort(), "127.0.0.1", "smtp").dynamicPort());
        inbox.start();
        inbox.setUser("login@example.com", "postern", "relay-password");
        try (SendGrid grid = new SendGrid()) {
            Files.writeString(directory.resolve("postern.yaml"), """
                    port: %d
                    providers:
                      - { name: relay, type: smtp, host: 127.0.0.1, port: %d, tls: none,
                          username: postern, password: relay-password }
                      - %s
                    """.formatted(
                            port, inbox.getSmtp().getPort(), grid.provider("priority: 2")));
            Map<String, String> environment = Map.of("POSTERN_ADMIN_KEY", Site.KEY, "POSTERN_LOG_LEVEL", "DEBUG");
            Unpacked.into(directory.resolve("data"));
            try (Launched postern = new Launched(directory, environment, "--config", "postern.yaml").awaitReady(port)) {
                Api api = new Api(port, Site.KEY);
                String id =
                        api.send("kim@example.com", "html", Links.HTML, "text", "A private word", "track", Links.TRACK);
                api.awaitStatus(id, "sent");
                List<String> links = Links.in(GreenMailUtil.getWholeMessage(inbox.getReceivedMessages()[0]));

                assertThat(api.anonymous().get(links.get(0)).header("Location")).isEqualTo(Links.TARGET);
                assertThat(api.anonymous().get(links.get(1)).header("Content-Type"))
                        .isEqualTo("image/gif");
                assertThat(grid.post(api, SendGrid.event("bounce", id, "kim@example.com"))
                                .status())
                        .isEqualTo(200);

                api.awaitTotals("", Map.of("accepted", 1, "sent", 1, "clicks", 1, "opens", 1, "bounced", 1));
                assertThat(api.timeline(id))
                        .containsExactlyInAnyOrder("accepted", "sent", "clicked", "opened", "bounced");
                api.awaitStatus(api.send("kim@example.com"), "suppressed");
                Files.writeString(
                        directory.resolve("postern.yaml"),
                        "port: %d\nproviders: [{ name: keep, type: capture }]".formatted(port));
                assertThat(new ProcessBuilder("sh", "-c", "kill -HUP " + postern.process.pid())
                                .start()
                                .waitFor())
                        .isZero();
                Api.eventually()
                        .until(() -> api.get("/api/v1/providers")
                                .data()
                                .findValuesAsText("name")
                                .equals(List.of("keep")));
                assertThat(postern.output())
                        .contains(id)
                        .doesNotContain(Site.KEY, "relay-password", "SG.hidden", "A private word", "kim@");
            }
        } finally {
            inbox.stop();
        }
    }

    @Test
    void aMistypedSettingStopsTheStartWithItsLineAndTheNearestName() throws IOException {
        Files.writeString(directory.resolve("postern.yaml"), "host: 127.0.0.1\nprot: 8470\n");

        assertRefused("--config postern.yaml", "postern.yaml, line 2: prot is unknown; did you mean port?");
    }

    @Test
    void aSignalDuringTheStartGetsOneSentence() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            silent.setSoTimeout(90_000);
            Map<String, String> environment =
                    Map.of("POSTERN_POSTGRES", "postgresql://postern@127.0.0.1:" + silent.getLocalPort() + "/mail");
            try (Launched postern = new Launched(directory, environment, "--port", "" + port);
                    Socket connecting = silent.accept()) {
                assertThat(connecting.getInputStream().read()).isNotNegative();
                List<ProcessHandle> redis = postern.process.children().toList();

                postern.process.destroy();

                assertThat(postern.awaitExit()).isOne();
                assertThat(postern.output()).isEqualTo("postern: Interrupted; it is safe to run this again.\n");
                assertThat(redis).hasSize(1).noneMatch(ProcessHandle::isAlive);
            }
        }
    }

    private void assertRefused(String flags, String reason) throws IOException {
        try (Launched refused = new Launched(directory, Map.of(), flags.split(" "))) {
            assertThat(refused.awaitExit()).isOne();
            assertThat(refused.output())
                    .startsWith("postern: ")
                    .contains(reason)
                    .doesNotContain("\tat ");
        }
    }
}
