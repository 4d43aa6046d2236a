package dev.postern.ops.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.ops.embedded.Unpacked;
import jakarta.mail.Multipart;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The providers' own npm clients and Nodemailer against the jar. Their scripts check the replies, and this the mail. */
class ClientsIT {

    private static final Path ROOT = Path.of(System.getProperty("postern.root"));
    private static final int PORT = Loopback.freePort();
    private static final int SMTP_PORT = Loopback.freePort();

    @TempDir
    static Path directory;

    private static Relay relay;
    private static Launched postern;

    @BeforeAll
    static void start() throws IOException {
        boolean ready = Files.isDirectory(ROOT.resolve("node_modules/resend"))
                && Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                        .anyMatch(folder -> Files.isExecutable(Path.of(folder, "node")));
        if (!ready) {
            String notice = "Skipping the tests of the npm mail clients: they need Node 20 and `npm ci`.";
            System.err.println(notice);
            Assumptions.abort(notice);
        }
        relay = new Relay();
        Files.writeString(
                directory.resolve("postern.yaml"),
                "{ smtp: { port: %d }, providers: [%s] }".formatted(SMTP_PORT, relay.provider("relay", "")));
        Unpacked.into(directory.resolve("data"));
        postern = new Launched(
                        directory,
                        Map.of("POSTERN_ADMIN_KEY", Site.KEY),
                        "--config",
                        "postern.yaml",
                        "--port",
                        "" + PORT)
                .awaitReady(PORT);
        DropIn.saveTemplates(new Api(PORT, Site.KEY));
    }

    @AfterAll
    static void stop() {
        if (postern != null) {
            postern.close();
            relay.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"resend", "sendgrid", "postmark", "nodemailer"})
    void aClientsLetterArrivesWhole(String client) throws Exception {
        run(client);

        String domain = client + ".example";
        Api.eventually().until(() -> !relay.to(domain).isEmpty());
        assertThat(relay.to(domain)).hasSize(1);
        Relay.Mail mail = relay.to(domain).get(0);
        MimeMessage mime =
                new MimeMessage(null, new ByteArrayInputStream(mail.content().getBytes(UTF_8)));
        Multipart mixed = (Multipart) mime.getContent();
        Multipart bodies = (Multipart) mixed.getBodyPart(0).getContent();

        assertThat(mail.recipients()).containsExactly("to@" + domain, "cc@" + domain, "bcc@" + domain);
        assertThat(mail.content()).doesNotContain("bcc@" + domain).doesNotContainPattern("(?i)X-Postern-(?!Id:)");
        assertThat(((InternetAddress) mime.getFrom()[0]).getPersonal()).isEqualTo("Lee, Kim \"KL\"");
        assertThat(Stream.of("To", "Cc", "Reply-To", "X-Order"))
                .map(name -> mail.content()
                        .lines()
                        .filter(line -> line.startsWith(name + ":"))
                        .findFirst()
                        .orElse(name))
                .containsExactly("To: to@" + domain, "Cc: cc@" + domain, "Reply-To: help@example.com", "X-Order: 7");
        assertThat(mime.getSubject()).isEqualTo("Grüße 🎉");
        assertThat(bodies.getBodyPart(0).getContent()).isEqualTo("a\r\n.\r\n..b");
        assertThat(bodies.getBodyPart(1).getContent()).isEqualTo("<p>Grüße</p>");
        assertThat(mixed.getBodyPart(1).getFileName()).isEqualTo("Übersicht \"Q1\"; final.pdf");
        assertThat(mixed.getBodyPart(1).getInputStream()).hasBinaryContent(new byte[] {0, -1, 13, 10, 46, -128});
    }

    private static void run(String client) throws IOException {
        Path output = directory.resolve(client + ".log");
        ProcessBuilder node = new ProcessBuilder(
                "node", ROOT.resolve("ops/src/test/js/" + client + ".js").toString());
        node.environment()
                .keySet()
                .removeIf(name -> name.toLowerCase(Locale.ROOT).endsWith("_proxy"));
        node.environment()
                .putAll(Map.of(
                        "POSTERN_PORT", "" + PORT, "POSTERN_SMTP_PORT", "" + SMTP_PORT, "POSTERN_KEY", Site.KEY));
        Process process =
                node.redirectErrorStream(true).redirectOutput(output.toFile()).start();
        try {
            Api.eventually().until(() -> !process.isAlive());
        } finally {
            process.destroy();
        }
        assertThat(process.exitValue()).as(Files.readString(output)).isZero();
    }
}
