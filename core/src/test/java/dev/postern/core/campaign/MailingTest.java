package dev.postern.core.campaign;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postern.core.http.JsonBody;
import dev.postern.core.message.Address;
import dev.postern.core.message.Cbor;
import dev.postern.core.message.Email;
import dev.postern.core.message.Lane;
import dev.postern.core.message.Tailoring;
import dev.postern.core.message.Track;
import dev.postern.core.template.Content;
import dev.postern.core.template.TemplateSource;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MailingTest {

    private static final Address KIM = Address.parse("Kim Lee <kim@example.com>");
    private static final String LINK = Email.UNSUBSCRIBE_URL;

    @ParameterizedTest
    @CsvSource({
        "First Name,first_name",
        "FirstName,first_name",
        "FIRST-NAME,first_name",
        "Größe (cm),größe_cm",
        "First Name,[First Name]"
    })
    void aColumnIsAVariableUnderItsHeaderAndInSnakeCase(String header, String variable) {
        Mailing mailing = mailing(Lane.BULK, null, "{{" + variable + "}}", "{}", header);

        assertThat(mailing.unknownVariables()).isEmpty();
        assertThat(mailing.emailFor(kim("{\"" + header + "\": \"x\"}")).text()).isEqualTo("x");
    }

    @Test
    void aRecipientsValuesWinUnlessTheyAreEmpty() {
        Mailing mailing =
                mailing(Lane.BULK, null, "{{a}}|{{b}}|{{c}}|{{shop.city}} {{shop.name}}|{{name}} {{email}}", """
                {"a": "A", "b": "B", "shop": {"name": "Ours", "city": "Oslo"}}""");

        Email email = mailing.emailFor(kim("""
                {"a": 1.50, "b": "", "c": "", "shop": {"city": "Bergen"}}"""));

        assertThat(email.text()).matches("1\\.50?\\|B\\|\\|Bergen Ours\\|Kim Lee kim@example\\.com");
        assertThat(email.to()).containsExactly(KIM);
    }

    @Test
    void aProvidersOwnTemplateGetsTheRecipientsValuesOverItsData() {
        Tailoring hosted = new Tailoring("d-1", json("{\"plan\": \"free\", \"year\": 2030}"), json("{}"));
        CampaignContent content =
                new CampaignContent(envelope(Map.of("sendgrid", hosted)), Lane.MARKETING, null, json("{}"), true, null);

        Email email =
                new Mailing(stored(content), new ListVariables(List.of("Plan"))).emailFor(kim("{\"Plan\": \"gold\"}"));

        assertThat(email.hasBody()).isFalse();
        assertThat(email.tailoringFor("sendgrid").data()).isEqualTo(json("""
                {"plan": "gold", "Plan": "gold", "year": 2030, "name": "Kim Lee", "email": "kim@example.com"}"""));
    }

    @Test
    void onlyAVariableThatIsUnguardedAndThatNobodyHasIsUnknown() {
        Mailing mailing = mailing(
                Lane.MARKETING,
                null,
                "{{a}} {{b}} {{typo}} {{#if c}}{{c}}{{/if}} {{unsubscribe_url}}",
                "{\"a\": 1}",
                "b");

        assertThat(mailing.unknownVariables()).containsExactly("typo");
        assertThatThrownBy(() -> mailing.emailFor(kim("{\"typo\": 1}")))
                .isInstanceOf(Unrenderable.class)
                .hasMessageContaining("variable b");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "<html><BODY>Hi|</BODY></html>",
                "<html><body>Hi|</body><!-- </body> --></html>",
                "<html><body><!--[if mso]></body><![endif]-->Hi|</html>",
                "Hi|<!-- never closed </body>",
                "<p>Hi|''"
            })
    void marketingMailWithoutALinkGetsAFooterWhereItShows(String before, String after) {
        String html = mailing(Lane.MARKETING, before + after, null, "{}")
                .emailFor(kim("{}"))
                .html();

        assertThat(html)
                .startsWith(before + "<div")
                .endsWith("</div>" + after)
                .containsOnlyOnce(LINK)
                .contains("Lee &amp; Co &lt;HQ&gt;<br>1 High St<br>");
    }

    @Test
    void eachPartGetsAFooterOnlyIfItsRecipientSeesNoLink() {
        Mailing mailing =
                mailing(Lane.MARKETING, "{{#if a}}<a href=\"{{unsubscribe_url}}\">Bye</a>{{/if}}", "Hi\n", "{}");

        Email linked = mailing.emailFor(kim("{\"a\": true}"));

        assertThat(linked.html()).isEqualTo("<a href=\"" + LINK + "\">Bye</a>");
        assertThat(linked.text()).isEqualTo("Hi\n\nLee & Co <HQ>\n1 High St\nUnsubscribe: " + LINK + "\n");
        assertThat(mailing.emailFor(kim("{}")).html()).contains(LINK);
    }

    @Test
    void bulkMailGetsNoFooter() {
        assertThat(mailing(Lane.BULK, "<p>Hi", null, "{}").emailFor(kim("{}")).html())
                .isEqualTo("<p>Hi");
    }

    private static Mailing mailing(Lane lane, String html, String text, String data, String... columns) {
        TemplateSource source = new TemplateSource(new Content("News", html, text), Map.of(), false);
        CampaignContent content =
                new CampaignContent(envelope(Map.of()), lane, source, json(data), true, "Lee & Co <HQ>\n1 High St");
        return new Mailing(stored(content), new ListVariables(List.of(columns)));
    }

    private static CampaignContent stored(CampaignContent content) {
        return Cbor.decode(content.encode(), CampaignContent.class);
    }

    private static Email envelope(Map<String, Tailoring> tailoring) {
        return new Email(
                Address.parse("news@example.com"),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                "",
                null,
                null,
                List.of(),
                Map.of(),
                List.of(),
                Map.of(),
                Track.NOTHING,
                tailoring);
    }

    private static Recipient kim(String data) {
        return Recipient.decode(new Recipient(KIM, json(data)).encode());
    }

    private static ObjectNode json(String text) {
        return (ObjectNode) JsonBody.parse(text.getBytes(UTF_8));
    }
}
