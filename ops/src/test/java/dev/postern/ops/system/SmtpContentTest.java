package dev.postern.ops.system;

import static dev.postern.ops.system.Wire.LETTER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.mail.MessagingException;
import jakarta.mail.Multipart;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What becomes of a sender's MIME, at a provider that takes it raw and at one that takes JSON. */
class SmtpContentTest {

    private static final String SIGNED = Wire.HEADER
            + "Content-Type: multipart/signed; boundary=b\r\n\r\n--b\r\n\r\nhttps://example.com/a\r\n--b--\r\n";
    private static final String[] ENVELOPE = {"kim@example.org", "ann@example.org", "hidden@example.org"};

    private static final Site RAW_SITE = new Site();
    private static final Site JSON_SITE = new Site();
    private static final Relay RELAY = new Relay();
    private static final SendGrid GRID = new SendGrid();
    private static final int RAW_PORT = Loopback.freePort();
    private static final int JSON_PORT = Loopback.freePort();
    private static final Api RAW =
            RAW_SITE.start("{ smtp: { port: %d }, providers: [%s] }", RAW_PORT, RELAY.provider("relay", ""));
    private static final Api JSON =
            JSON_SITE.start("{ smtp: { port: %d }, providers: [%s] }", JSON_PORT, GRID.provider(""));

    @AfterAll
    static void stop() {
        RAW_SITE.close();
        JSON_SITE.close();
        RELAY.close();
        GRID.close();
    }

    @Test
    void aRelayGetsEveryByteButOurOwnFieldsAndBcc() throws IOException {
        Relay.Mail mail = relayed(
                "X-Postern-Tags: a,\r\n b\r\nBcc: hidden@example.org\r\nx-postern-id: earlier\r\n" + LETTER, ENVELOPE);

        assertThat(mail.content()).isEqualTo("X-Postern-Id: " + mail.id() + "\r\n" + LETTER);
        assertThat(mail.recipients()).containsExactly(ENVELOPE);
        assertThat(RAW.show(mail.id()).get("tags")).map(JsonNode::asText).containsExactly("a", "b");
    }

    @Test
    void mailThatComesRoundAgainGainsAReceivedFieldUntilItIsRefused() throws IOException {
        String hops = "Received: by relay.example.com; Mon, 5 Oct 2026 10:00:00 +0000\r\n".repeat(99);
        Relay.Mail first = relayed(hops + LETTER, ENVELOPE);

        Relay.Mail second = relayed(first.content(), ENVELOPE);

        assertThat(second.content())
                .matches(
                        "(?s)X-Postern-Id: %s\r\nReceived: by postern id %s;\r\n \\w{3}, \\d+ \\w{3} \\d{4} [\\d:]{8} \\+0000\r\n.*"
                                .formatted(second.id(), first.id()))
                .endsWith(hops + LETTER);
        assertThat(send(RAW_PORT, second.content(), ENVELOPE))
                .startsWith("554 ")
                .contains("mail loop");
    }

    @Test
    void anApiGetsItsTranslation() throws IOException {
        String id = Wire.id(send(JSON_PORT, LETTER, ENVELOPE));
        JSON.awaitStatus(id, "sent");

        JsonNode mail = GRID.mails.get(id);
        assertThat(Stream.of(
                        "/from/name",
                        "/personalizations/0/to/0/name",
                        "/personalizations/0/cc/0/name",
                        "/subject",
                        "/content/0/value",
                        "/content/1/value",
                        "/attachments/0/filename",
                        "/attachments/0/content",
                        "/headers/X-Order"))
                .map(pointer -> mail.at(pointer).asText())
                .containsExactly(
                        "Jürgen",
                        "Lee, Kim",
                        "Zoë",
                        "Grüße again",
                        "Grüße https://example.com/a",
                        "<a href=\"https://example.com/a\">Grüße</a>",
                        "=?UTF-8?B?w5xiZXJzaWNodC5wZGY=?=",
                        "AP8N",
                        "7");
        assertThat(mail.at("/personalizations/0").findValuesAsText("email")).containsExactly(ENVELOPE);
        assertThat(mail.at("/personalizations/0/bcc/0/email").asText()).isEqualTo("hidden@example.org");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Zoë 🎉 <kim@example.com.example>  | kim@example.com.example
            zoë@münchen.example               | zoë@xn--mnchen-3ya.example
            "k, m"@example.com (a comment)    | "k, m"@example.com
            Lee, Kim <kim@example.com>        | kim@example.com
            """)
    void anAddressInTheHeaderIsReadWhole(String field, String address) throws IOException {
        JsonNode message =
                RAW.show(Wire.id(send(RAW_PORT, "From: " + field + "\r\nTo: " + field + "\r\n\r\nHi\r\n", address)));

        assertThat(List.of(message.get("from"), message.at("/to/0/email")))
                .map(JsonNode::asText)
                .containsOnly(address);
    }

    @Test
    void anAuthorThatCouldBeReadInTwoWaysIsRefused() throws IOException {
        assertThat(send(RAW_PORT, "From: boss@example.net <app@example.com>\r\n\r\nHi\r\n"))
                .startsWith("554 5.6.0 From ");
    }

    @Test
    void whatHasNoTranslationNeedsAProviderThatTakesItRaw() throws IOException {
        assertThat(send(JSON_PORT, SIGNED))
                .startsWith("554 5.6.0")
                .contains("grid cannot carry a signed or encrypted message");
        assertThat(relayed(SIGNED).content()).endsWith(SIGNED);
        assertThat(send(RAW_PORT, "X-Postern-Track: clicks\r\n" + SIGNED))
                .contains("X-Postern-Track would break the message's signature");
    }

    @Test
    void trackingRewritesTheBodiesAndNothingElse() throws Exception {
        Relay.Mail mail = relayed("X-Postern-Lane: Marketing\r\n" + LETTER);

        MimeMessage mime = parse(mail);
        Multipart bodies =
                (Multipart) ((Multipart) mime.getContent()).getBodyPart(0).getContent();
        assertThat((String) bodies.getBodyPart(0).getContent())
                .startsWith("Grüße http")
                .contains("/t/c/");
        assertThat((String) bodies.getBodyPart(1).getContent()).contains("Grüße</a>", "/t/c/", "/t/o/");
        assertThat(mime.getHeader("List-Unsubscribe", null)).contains("/t/u/");
        assertThat(mail.content())
                .contains(
                        LETTER.substring(0, LETTER.indexOf("--inner")), LETTER.substring(LETTER.indexOf("--inner--")));
    }

    @Test
    void aListUnsubscribeIsReplacedOnlyWhereNoSignatureCoversIt() throws IOException {
        String signed =
                "DKIM-Signature: v=1; h=From:%s; b=AA\r\nList-Unsubscribe: <mailto:out@example.com>\r\n" + LETTER;
        String covered = signed.replace("%s", "\r\n List-Unsubscribe");

        assertThat(relayed("X-Postern-Lane: marketing\r\n" + covered).content())
                .endsWith(covered)
                .doesNotContain("/t/u/");
        assertThat(relayed("X-Postern-Lane: marketing\r\n" + signed.replace("%s", "To"))
                        .content())
                .contains("/t/u/");
    }

    @Test
    void anEncodedListIdIsTranslatedAsItIs() throws IOException {
        String list = "=?UTF-8?Q?B=C3=BCcher?= <news.example.com>";

        String id = Wire.id(send(JSON_PORT, "List-Id: " + list + "\r\n" + LETTER));

        JSON.awaitStatus(id, "sent");
        assertThat(GRID.mails.get(id).at("/headers/List-Id").asText()).isEqualTo(list);
    }

    @Test
    void utf8InTheHeaderOfAPartNeedsARelayWithSmtpUtf8() throws IOException {
        String letter = """
                From: app@example.com
                Content-Type: multipart/mixed; boundary=b

                --b
                Content-Disposition: attachment; filename="résumé.txt"

                Hi
                --b--
                """.replace("\n", "\r\n");
        int port = Loopback.freePort();
        try (Relay old = new Relay();
                Site site = new Site()) {
            old.utf8 = false;
            Api api = site.start("{ smtp: { port: %d }, providers: [%s] }", port, old.provider("old", ""));

            String id = Wire.id(send(port, letter));

            api.awaitStatus(id, "failed");
            assertThat(api.show(id).toString()).contains("does not offer SMTPUTF8");
        }
    }

    @Test
    void aBareMessageGetsWhatItMustHave() throws Exception {
        Relay.Mail mail = relayed("..No header at all\r\nFrom: boss@example.net\r\n");

        MimeMessage mime = parse(mail);
        assertThat(mime.getHeader("From", ",")).isEqualTo("app@example.com");
        assertThat(mime.getSentDate()).isNotNull();
        assertThat(mime.getMessageID()).contains(mail.id());
        assertThat(mime.getContent()).isEqualTo(".No header at all\r\nFrom: boss@example.net\r\n");
    }

    @Test
    void aLineThatIsTooLongIsEncoded() throws Exception {
        String body = "long ".repeat(600) + "line\r\n";

        Relay.Mail mail = relayed(Wire.HEADER + "\r\n" + body);

        assertThat(mail.content().lines()).allMatch(line -> line.length() <= 998);
        assertThat(parse(mail).getContent()).isEqualTo(body);
    }

    @Test
    void anEncodedPartCannotGainALineLikeItsBoundary() throws Exception {
        String body = "x".repeat(75) + "--b " + "y".repeat(1000) + "\r\n--".repeat(20_000);

        Relay.Mail mail = relayed(
                Wire.HEADER + "Content-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\n\r\n" + body + "\r\n--b--\r\n");

        assertThat(mail.content().lines().filter(line -> line.startsWith("--"))).containsExactly("--b", "--b--");
        assertThat(((Multipart) parse(mail).getContent()).getBodyPart(0).getContent())
                .isEqualTo(body);
    }

    @Test
    void aKeyOutlastsWhatAClientMakesAnewEachTime() throws IOException {
        String keyed = "X-Postern-Idempotency-Key: größe-7\r\n" + LETTER;
        String id = Wire.id(send(RAW_PORT, keyed));

        assertThat(Wire.id(send(
                        RAW_PORT,
                        keyed.replace("outer", "other").replace("<1@", "<2@").replace("10:00", "10:05"))))
                .isEqualTo(id);
        assertThat(List.of(send(RAW_PORT, keyed.replace("AP8N", "AP8O")), send(RAW_PORT, keyed, "ann@example.org")))
                .allSatisfy(reply -> assertThat(reply).startsWith("554 ").contains("idempotency key"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "X-Postern-Lane: fast",
                "X-Postern-Lane: bulk",
                "X-Postern-Track: everything",
                "X-Postern-Tag: a",
                "X-Postern-Tags: 1,2,3,4,5,6,7,8,9,10,11",
                "X-Postern-Idempotency-Key: ",
                "From: second@example.com"
            })
    void aFaultyFieldIsRefusedByName(String field) throws IOException {
        assertThat(send(RAW_PORT, field + "\r\n" + LETTER, ENVELOPE))
                .startsWith("554 5.6.0 " + field.substring(0, field.indexOf(':')) + " ");
    }

    private static String send(int port, String content, String... recipients) throws IOException {
        try (Wire wire = Wire.loggedIn(port, Site.KEY)) {
            return wire.send(content, recipients);
        }
    }

    private static Relay.Mail relayed(String content, String... recipients) throws IOException {
        String id = Wire.id(send(RAW_PORT, content, recipients));
        RAW.awaitStatus(id, "sent");
        return RELAY.mails.stream()
                .filter(mail -> mail.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    private static MimeMessage parse(Relay.Mail mail) throws MessagingException {
        return new MimeMessage(null, new ByteArrayInputStream(mail.content().getBytes(UTF_8)));
    }
}
