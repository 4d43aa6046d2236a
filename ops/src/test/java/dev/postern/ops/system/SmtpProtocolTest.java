package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands, logins, TLS and bounds of SMTP in. */
class SmtpProtocolTest {

    private static final Site SITE = new Site();
    private static final int PORT = Loopback.freePort();
    private static final int TLS_PORT = Loopback.freePort();
    private static final String MAIL = "MAIL FROM:<app@example.com>";
    private static final String PLAIN = Wire.HEADER + "\r\nHi\r\n";

    private static ServerCertificate certificate;
    private static Api api;
    private static Tenants tenants;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        certificate = ServerCertificate.in(folder);
        api = SITE.start("{}");
        tenants = new Tenants(api);
        SITE.start("%ssmtp: { port: %d, tls_port: %d }", certificate.setting(), PORT, TLS_PORT);
    }

    @AfterAll
    static void stop() {
        SITE.close();
    }

    @Test
    void startTlsForgetsWhatWasSaidInTheClear() throws IOException {
        try (Wire wire = Wire.loggedIn(PORT, Site.KEY)) {
            assertThat(wire.say("EHLO client"))
                    .contains("PIPELINING", "SIZE 41943040", "8BITMIME", "SMTPUTF8", "STARTTLS");

            assertThat(wire.say("STARTTLS\r\nQUIT")).startsWith("220 ");
            wire.secure(certificate.client());

            assertThat(wire.say(MAIL)).startsWith("530 ");
            assertThat(wire.say("EHLO client")).doesNotContain("STARTTLS");
            api.awaitStatus(Wire.id(wire.logIn(Site.KEY).send(PLAIN)), "sent");
        }
    }

    @Test
    void implicitTlsTakesAuthLogin() throws IOException {
        try (Wire wire = new Wire(certificate.client().getSocketFactory().createSocket("127.0.0.1", TLS_PORT))) {
            wire.reply();
            wire.say("EHLO client");

            assertThat(List.of(
                            wire.say("auth login"), wire.say(Wire.base64("anyone")), wire.say(Wire.base64(Site.KEY))))
                    .containsExactly("334 VXNlcm5hbWU6", "334 UGFzc3dvcmQ6", "235 2.7.0 Logged in");
            api.awaitStatus(Wire.id(wire.send(PLAIN)), "sent");
        }
    }

    @Test
    void noMailGoesWithoutAKeyThatMaySend() throws IOException {
        String reader = known(tenants.key("default", "messages:read"));
        try (Wire wire = Wire.to(PORT)) {
            wire.reply();
            wire.say("EHLO client");

            assertThat(wire.say(MAIL)).startsWith("530 5.7.0");
            assertThat(wire.say("AUTH PLAIN " + Wire.base64("\0app\0wrong"))).startsWith("535 5.7.8");
            assertThat(attempt(reader)).startsWith("535 ").contains("messages:write");
            assertThat(wire.say("AUTH PLAIN =")).startsWith("535 ");
            assertThat(wire.say("AUTH PLAIN =")).startsWith("535 ");
            assertThat(wire.reply()).isNull();
        }
    }

    @Test
    void aRevokedKeyEndsAnOpenSession() throws IOException {
        Api.Reply key = Tenants.newKey(api);
        try (Wire wire = Wire.loggedIn(PORT, known(tenants.holder(key)))) {
            wire.begin("kim@example.org");
            Tenants.revoke(api, key.id()).data();
            Api.eventually().until(() -> attempt(tenants.holder(key).key()).startsWith("535 "));

            assertThat(wire.say(PLAIN + ".")).startsWith("530 ");
            assertThat(wire.say(MAIL)).startsWith("530 ");
        }
    }

    @Test
    void anAccountsLimitsHold() throws IOException {
        Api shop = tenants.create(
                "shop", "sender_domains", List.of("example.com"), "monthly_quota", 1, "request_rate", "5/d");
        try (Wire wire = Wire.loggedIn(PORT, known(shop))) {
            assertThat(wire.send(PLAIN.replace("app@example.com", "app@example.net")))
                    .startsWith("550 5.7.1");
            assertThat(wire.send("Sender: Boss <boss@example.net>\r\n" + PLAIN)).startsWith("550 5.7.1");
            assertThat(wire.send(PLAIN.replace("app@example.com", "app@example.com, boss@example.net")))
                    .startsWith("554 5.6.0 From");
            assertThat(wire.send(PLAIN)).startsWith("250 ");
            assertThat(wire.send(PLAIN)).startsWith("451 4.7.1").contains("recipients");
            assertThat(wire.say(MAIL)).startsWith("451 4.7.1").contains("requests");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            RCPT TO:<kim@example.org>                                    | 503
            DATA                                                         | 503
            MAIL FROM:<>;DATA                                            | 554
            MAIL FROM:<>;MAIL FROM:<>                                    | 503
            MAIL FROM:<>;RSET;RCPT TO:<kim@example.org>                  | 503
            mail from: app@example.com BODY=8BITMIME AUTH=<> SIZE=9      | 250
            MAIL FROM:<app@example.com> SIZE=41943041                    | 552
            MAIL FROM:<app@example.com> BODY=BINARYMIME                  | 555
            MAIL TO:<app@example.com>                                    | 501
            MAIL FROM:<nonsense>                                         | 553
            MAIL FROM:<>;RCPT TO:<nonsense>                              | 553
            MAIL FROM:<>;RCPT TO:<zoë@example.org>                       | 553
            MAIL FROM:<> SMTPUTF8;RCPT TO:<zoë@example.org>              | 250
            MAIL FROM:<>;RCPT TO:<@relay.example:kim@example.org>        | 250
            MAIL FROM:<>;RCPT TO:<kim@example.org> NOTIFY=NEVER          | 555
            AUTH PLAIN                                                   | 503
            TURN                                                         | 500
            POST / HTTP/1.1                                              | 421
            """)
    void theLastOfTheseCommandsIsAnswered(String commands, String code) throws IOException {
        try (Wire wire = Wire.loggedIn(PORT, Site.KEY)) {
            String last = "";
            for (String command : commands.split(";", -1)) {
                last = wire.say(command);
            }
            assertThat(last).startsWith(code + " ");
        }
    }

    @Test
    void pipelinedMessagesAreAnsweredInOrder() throws IOException {
        String transaction = MAIL + "\r\nRCPT TO:<bad>\r\nRCPT TO:<kim@example.org>\r\nDATA\r\n" + PLAIN + ".\r\n";
        try (Wire wire = Wire.loggedIn(PORT, Site.KEY)) {
            wire.write(transaction.repeat(3) + "QUIT\r\n");

            List<String> codes = new ArrayList<>();
            for (String reply = wire.reply(); reply != null; reply = wire.reply()) {
                codes.add(reply.substring(0, 3));
            }
            assertThat(String.join(" ", codes)).isEqualTo("250 553 250 354 250 ".repeat(3) + "221");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n.\n", "\n.\r\n", "\r\n.\n", "\r.\r", "\r.\r\n", "\r\n.\r"})
    void onlyCrLfDotCrLfEndsAMessage(String falseEnd) throws IOException {
        try (Wire wire = Wire.loggedIn(PORT, Site.KEY)) {
            String id = Wire.id(
                    wire.send(PLAIN + "one" + falseEnd + MAIL + "\r\nRCPT TO:<victim@example.org>\r\nDATA\r\ntwo\r\n"));

            assertThat(wire.say("QUIT")).startsWith("221 ");
            assertThat(api.show(id).get("text").asText())
                    .contains("one\r\n", "RCPT TO:<victim@example.org>", "two")
                    .doesNotContainPattern("[^\r]\n|\r[^\n]");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r\n", "\n"})
    void aDoubledDotIsHalvedAfterEitherEndOfLine(String end) throws IOException {
        try (Wire wire = Wire.loggedIn(PORT, Site.KEY)) {
            String id = Wire.id(wire.send(PLAIN + String.join(end, "one", "..button {", "..", "....", "a..b\r\n")));

            assertThat(api.show(id).get("text").asText()).endsWith("one\r\n.button {\r\n.\r\n...\r\na..b\r\n");
        }
    }

    @Test
    void sizesAndCountsAreBounded() throws IOException {
        try (Wire wire = Wire.loggedIn(PORT, Site.KEY)) {
            assertThat(wire.send(PLAIN + ("x".repeat(998) + "\r\n").repeat(42_000)))
                    .startsWith("552 5.3.4");
            assertThat(wire.send("X: y\r\n".repeat(50_000) + PLAIN)).startsWith("554 5.6.0 The header");
            assertThat(wire.send("X: " + "y".repeat(998) + "\r\n" + PLAIN)).startsWith("554 5.6.0 A line");
            assertThat(wire.send(PLAIN + "\0\r\n")).startsWith("554 5.6.0").contains("NUL");
            wire.say(MAIL);
            for (int i = 0; i < 1000; i++) {
                assertThat(wire.say("RCPT TO:<user" + i + "@example.org>")).startsWith("250 ");
            }
            assertThat(wire.say("RCPT TO:<kim@example.org>")).startsWith("452 4.5.3");
            assertThat(wire.say("NOOP " + "x".repeat(12_288))).startsWith("500 5.5.6");
        }
    }

    @Test
    void slowClientsAreCutOffAndStalledOnesMakeRoom() throws IOException {
        String other = tenants.create("other").key();
        int impatient = Loopback.freePort();
        int crowded = Loopback.freePort();
        SITE.start("smtp: { port: %d, login_timeout: 100ms }", impatient);
        SITE.start("smtp: { port: %d, max_connections: 2 }", crowded);
        try (Wire slow = Wire.to(impatient);
                Wire working = Wire.loggedIn(crowded, Site.KEY);
                Wire stalled = Wire.to(crowded)) {
            assertThat(List.of(slow.reply(), slow.reply())).last().asString().startsWith("421 4.4.2");
            working.begin("kim@example.org");
            stalled.reply();

            try (Wire newcomer = Wire.loggedIn(crowded, other)) {
                assertThat(stalled.reply()).startsWith("421 4.3.2");
                newcomer.begin("kim@example.org");
                try (Wire late = Wire.to(crowded)) {
                    assertThat(late.reply()).startsWith("421 4.3.2");
                }
                assertThat(working.say(PLAIN + ".")).startsWith("250 ");
            }
        }
    }

    @Test
    void oneAccountCannotHoldEverySeat() throws IOException {
        int port = Loopback.freePort();
        SITE.start("smtp: { port: %d, max_connections: 2 }", port);
        try (Wire first = Wire.loggedIn(port, Site.KEY);
                Wire second = Wire.loggedIn(port, Site.KEY)) {
            first.say(MAIL);
            second.say(MAIL);

            try (Wire newcomer = Wire.to(port)) {
                assertThat(newcomer.reply()).startsWith("220 ");
                assertThat(first.reply()).startsWith("421 4.3.2");
            }
        }
    }

    @Test
    void aControlHeaderIsSeenBehindAHundredOthers() throws IOException {
        String filler =
                IntStream.range(0, 100).mapToObj("X-%d: a\r\n"::formatted).collect(Collectors.joining());
        try (Wire wire = Wire.loggedIn(PORT, known(tenants.create("steering")))) {
            assertThat(wire.send(filler + "X-MC-BccAddress: more@example.org\r\n" + PLAIN))
                    .startsWith("550 5.7.1")
                    .contains("X-MC-BccAddress");
        }
    }

    @Test
    void aStoppingNodeFinishesTheMessageUnderWay() throws IOException {
        int port = Loopback.freePort();
        Api node = SITE.start("smtp: { port: %d }", port);
        try (Wire idle = Wire.loggedIn(port, Site.KEY);
                Wire working = Wire.loggedIn(port, Site.KEY)) {
            working.begin("kim@example.org");

            CompletableFuture<Void> stopped = CompletableFuture.runAsync(() -> SITE.stop(node));

            assertThat(idle.reply()).startsWith("421 4.3.2");
            api.awaitStatus(Wire.id(working.say(PLAIN + ".")), "sent");
            assertThat(working.reply()).startsWith("421 4.3.2");
            stopped.join();
        }
    }

    @Test
    void withoutACommitThereIsNo250() throws IOException {
        int port = Loopback.freePort();
        try (Site site = new Site()) {
            Cable cable = site.postgresCable();
            site.start("smtp: { port: %d }", port);
            try (Wire wire = Wire.loggedIn(port, Site.KEY)) {
                cable.close();
                assertThat(wire.send(PLAIN)).startsWith("451 4.3.0");
                cable.open();
                Api.eventually().until(() -> wire.send(PLAIN).startsWith("250 "));
            }
            assertThat(site.count("messages")).isEqualTo(1);
        }
    }

    /** The key, once the node that takes SMTP has heard of it. */
    private static String known(Api holder) {
        Api.eventually().until(() -> !attempt(holder.key()).contains("not valid"));
        return holder.key();
    }

    private static String attempt(String key) throws IOException {
        try (Wire wire = Wire.to(PORT)) {
            wire.reply();
            wire.say("EHLO client");
            return wire.say("AUTH PLAIN " + Wire.base64("\0\0" + key));
        }
    }
}
