package dev.postern.dispatcher.provider.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.message.Address;
import dev.postern.core.message.Email;
import dev.postern.core.message.Feature;
import dev.postern.dispatcher.provider.Draft;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.http.Arrived.Content;
import dev.postern.dispatcher.provider.http.Simulator.Gap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a sender wrote arrives through every HTTP API as it was written, or the adapter names an obstacle. */
public abstract class ContentContract<S extends Simulator> extends AdapterFixture<S> {

    ContentContract(S simulator) {
        super(simulator);
    }

    @Test
    void namesSubjectAndBodiesArriveAsTheyWereWritten() {
        String comma = has(Gap.COMMA_IN_NAME) ? "" : ",";
        Draft draft = new Draft()
                .from(Address.parse("Bücher & Söhne <shop@example.org>"))
                .to("Lee" + comma + " Kim \"KL\" <kim@münchen.example>", "山田 太郎 <taro@example.jp>")
                .cc("\"x <y@example.com>" + comma + " z\" <cc@example.com>")
                .bcc("bcc@example.com")
                .replyTo("Help <help@example.org>")
                .subject("Café 🎉")
                .text("Grüße\n.\n..")
                .html("<p>Grüße \"\\\" 🎉</p>");
        Email email = draft.email();

        Arrived mail = arrival(draft);

        assertThat(mail.people())
                .isEqualTo(Arrived.People.named(email.from(), email.to(), email.cc(), email.bcc(), email.replyTo()));
        assertThat(mail.content()).isEqualTo(Content.of(email));
        assertThat(mail.headers()).doesNotContainKey("Bcc");
    }

    @Test
    void textThatLooksLikeATemplateArrivesAsItIsOrIsAnObstacle() {
        Draft draft = new Draft().text("{{name}} *|NAME|* %recipient%");

        if (has(Gap.LITERAL_CONTENT)) {
            assertThat(obstacle(draft)).isPresent();
        } else {
            assertThat(arrival(draft).content()).isEqualTo(Content.of(draft.email()));
        }
    }

    @Test
    void attachmentsArriveWholeHoweverLarge() {
        byte[] large = new byte[300_000];
        new Random(1).nextBytes(large);
        Draft draft = new Draft()
                .attach(has(Gap.UTF8_FILENAME) ? "Report.pdf" : "Übersicht 報告.pdf", "application/pdf", large)
                .attach("a.csv", "text/csv; charset=utf-8", new byte[] {'a'});

        assertThat(arrival(draft).content()).isEqualTo(Content.of(draft.email()));
    }

    @Test
    void anInlineImageKeepsItsContentIdOrIsAnObstacle() {
        Draft draft = new Draft().html("<img src=\"cid:logo\">").inline("logo.png", "logo", new byte[] {-1, 0, 1});

        ifDeclared(Feature.INLINE_IMAGES, draft, mail -> {
            UnaryOperator<Content> kept =
                    has(Gap.INLINE_FILENAME) ? Content::withoutInlineNames : UnaryOperator.identity();
            assertThat(kept.apply(mail.content())).isEqualTo(kept.apply(Content.of(draft.email())));
        });
    }

    @Test
    void severalReplyAddressesArriveOrAreAnObstacle() {
        Draft draft = new Draft().replyTo("a@example.org", "B, b <b@example.org>");

        ifDeclared(
                Feature.SEVERAL_REPLY_TO,
                draft,
                mail -> assertThat(mail.people().replyTo())
                        .isEqualTo(draft.email().replyTo()));
    }

    @Test
    void anAddressThatIsNotAsciiArrivesOrIsAnObstacle() {
        ifDeclared(
                Feature.UTF8_ADDRESS,
                new Draft().to("jörg@example.com"),
                mail -> assertThat(mail.people().recipients()).containsExactly("jörg@example.com"));
    }

    @Test
    void headersArriveAndSoDoesOneClickUnsubscribe() {
        Draft draft = new Draft()
                .header("X-Order", "7")
                .header("List-Unsubscribe", "<https://example.org/u/1>")
                .header("List-Unsubscribe-Post", "List-Unsubscribe=One-Click");

        Arrived mail = arrival(draft);

        draft.email()
                .headers()
                .forEach((name, value) ->
                        assertThat(mail.headers().get(name)).as(name).isEqualTo(value));
    }

    @Test
    void ourIdAndTheLabelsArriveAndTrackingIsOff() {
        Arrived mail = arrival(new Draft().tags("welcome").metadata("user", "42"));

        assertThat(mail.marks())
                .isEqualTo(new Arrived.Marks(
                        Draft.ID.toString(),
                        has(Gap.TAGS) ? List.of() : List.of("welcome"),
                        has(Gap.METADATA) ? Map.of() : Map.of("user", "42"),
                        !has(Gap.TRACKING_SWITCH)));
        assertThat(mail.headers().get("Message-ID"))
                .isEqualTo(has(Gap.MESSAGE_ID) ? null : "<" + Draft.ID + "@example.org>");
    }

    @Test
    void noLabelCanPoseAsOurId() {
        Draft draft =
                new Draft().tags("postern_id").metadata("postern_id", "forged").metadata("Postern_ID", "forged");

        assertThat(arrival(draft).marks().id()).isEqualTo(Draft.ID.toString());
    }

    @Test
    void labelsThatDoNotFitHoldNoMailBackAndTheOutcomeSaysSo() {
        Draft draft = new Draft().tags("größe", "_a b", "t".repeat(255), "d", "e", "f", "g", "h", "i", "j");
        IntStream.range(0, 12).forEach(i -> draft.metadata("a name of some length " + i, "é, " + "v".repeat(100)));

        Outcome outcome = loopback.outcome(provider, draft);

        assertThat(outcome).isInstanceOf(Outcome.Accepted.class);
        Arrived.Marks marks = simulator.arrived().get(0).marks();
        assertThat(outcome.reply().contains("of the tags"))
                .isEqualTo(marks.tags().size() < 10);
        assertThat(outcome.reply().contains("of the metadata"))
                .isEqualTo(marks.metadata().size() < 12);
    }
}
