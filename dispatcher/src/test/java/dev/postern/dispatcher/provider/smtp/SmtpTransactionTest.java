package dev.postern.dispatcher.provider.smtp;

import static dev.postern.dispatcher.provider.smtp.ScriptedRelay.DOT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.message.Email;
import dev.postern.dispatcher.mime.MimeWriter;
import dev.postern.dispatcher.provider.Draft;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Outcome.Accepted;
import dev.postern.dispatcher.provider.Outcome.Deferred;
import dev.postern.dispatcher.provider.Outcome.Fault;
import dev.postern.dispatcher.provider.Outcome.Refused;
import dev.postern.dispatcher.provider.Outcome.Refused.Reason;
import dev.postern.dispatcher.provider.Outcome.Unsupported;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SmtpTransactionTest extends RelayFixture {

    @Test
    void theEnvelopeGoesInOneRoundTripWhereTheRelayPipelines() {
        assertThat(send()).isEqualTo(new Accepted("250 2.0.0 queued"));

        assertThat(relay.commands)
                .containsExactly(
                        "EHLO postern.example", "MAIL FROM:<shop@example.org>", "RCPT TO:<kim@example.com>", "DATA");
        assertThat(relay.pipelined).containsExactly("MAIL FROM:<shop@example.org>", "RCPT TO:<kim@example.com>");
    }

    @Test
    void aRelayThatKnowsOnlyHeloGetsOneCommandAtATime() {
        relay.on("EHLO", "502 what?");

        assertAccepted(send());
        assertThat(relay.verbs()).containsExactly("EHLO", "HELO", "MAIL", "RCPT", "DATA");
        assertThat(relay.pipelined).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"PIPELINING", "DSN"})
    void eachRecipientGetsItsOwnOutcome(String extension) {
        relay.offering(extension).on("RCPT TO:<b", "451 4.3.0 later").on("RCPT TO:<c", "550 5.1.1 no such user");

        assertThat(sendToAll(new Draft().to("a@example.com", "b@example.com", "c@example.com")))
                .containsExactly(
                        new Accepted("250 2.0.0 queued"),
                        new Deferred("451 4.3.0 later"),
                        new Refused(Reason.UNKNOWN_MAILBOX, "550 5.1.1 no such user"));
    }

    @Test
    void aRefusalOfTheContentAppliesToTheAcceptedRecipientsAlone() {
        relay.on("RCPT TO:<b", "451 later").on(DOT, "554 5.6.0 bad content");

        assertThat(sendToAll(new Draft().to("a@example.com", "b@example.com")))
                .containsExactly(new Refused(Reason.MESSAGE, "554 5.6.0 bad content"), new Deferred("451 later"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"PIPELINING", "DSN"})
    void aRefusedSenderIsAFaultWhateverIsSaidOfTheRecipients(String extension) {
        relay.offering(extension)
                .on("MAIL", "550 5.1.1 not you")
                .on("RCPT", "550 5.1.1 unknown")
                .on("DATA", "503 no");

        assertThat(send()).isEqualTo(new Fault("550 5.1.1 not you"));
    }

    @Test
    void theEnvelopeNamesThisAttemptsRecipientsAndBccAppearsNowhereElse() {
        Email email =
                new Draft().to("done@example.com").bcc("hidden@münchen.example").email();

        assertThat(submit(Draft.firstAttempt(email).narrowedTo(email.bcc())).join())
                .hasSize(1);
        assertThat(relay.commands)
                .filteredOn(line -> line.startsWith("RCPT"))
                .containsExactly("RCPT TO:<hidden@xn--mnchen-3ya.example>");
        assertThat(relay.messages.get(0)).contains("To: done@example.com").doesNotContain("hidden");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 100_000})
    void linesThatStartWithADotArriveIntact(int repeats) {
        Draft draft = new Draft().text("a\n.\n..b\n".repeat(repeats));

        assertAccepted(send(draft));
        assertThat(relay.messages).containsExactly(new String(MimeWriter.write(Draft.ID, draft.email()), UTF_8));
    }

    @Test
    void eightBitTextIsDeclaredWhereTheRelayHasItAndOnlyWhenPresent() {
        relay.offering("8BITMIME");

        assertAccepted(send(new Draft().text("Grüße")));
        assertAccepted(send());
        assertThat(relay.messages.get(0)).contains("Grüße");
        assertThat(relay.commands)
                .containsSubsequence("MAIL FROM:<shop@example.org> BODY=8BITMIME", "MAIL FROM:<shop@example.org>");
    }

    @Test
    void aRelayWithoutEightBitMimeGetsAsciiAlone() {
        assertAccepted(send(new Draft().text("Grüße")));
        assertThat(relay.messages.get(0)).isASCII();
    }

    @Test
    void aUtf8AddressGoesWithSmtpUtf8() {
        relay.offering("8bitmime", "smtputf8");

        assertAccepted(send(new Draft().to("zoë@example.com")));
        assertThat(relay.commands)
                .contains("MAIL FROM:<shop@example.org> BODY=8BITMIME SMTPUTF8", "RCPT TO:<zoë@example.com>");
    }

    @Test
    void aUtf8AddressInEnvelopeOrHeaderIsUnsupportedWithoutSmtpUtf8() {
        assertOutcome(send(new Draft().to("zoë@example.com")), Unsupported.class, "SMTPUTF8");
        assertOutcome(send(new Draft().replyTo("zoë@example.com")), Unsupported.class, "SMTPUTF8");
        assertThat(relay.verbs()).containsExactly("EHLO");
    }

    @Test
    void aMessageAtTheSizeLimitIsDeclaredAndOneOverItIsUnsupported() {
        int size = MimeWriter.write(Draft.ID, new Draft().text(".").email()).length;
        relay.offering("SIZE " + size);

        assertAccepted(send(new Draft().text(".")));
        assertOutcome(send(new Draft().text("..")), Unsupported.class, "at most " + size);
        assertThat(relay.commands).contains("MAIL FROM:<shop@example.org> SIZE=" + size);
    }

    @ParameterizedTest
    @ValueSource(strings = {"SIZE", "SIZE 0", "SIZE lots", "SIZE 99999999999999999999999"})
    void aSizeWithoutAUsableNumberIsNoLimit(String offer) {
        relay.offering(offer);

        assertAccepted(send());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"452 4.5.3 Error: over the limit", "552 Too many recipients", "552 Recipient limit exceeded"})
    void thoseBeyondTheRelaysLimitOnRecipientsFollowAtOnceInInstalmentsThatItTakes(String full) {
        Stream.of("c", "d", "e").forEach(name -> relay.once("RCPT TO:<" + name, full));
        relay.on("RCPT TO:<d", "550 5.1.1 no such user");

        assertThat(sendToAll(new Draft().to("a@x.io", "b@x.io", "c@x.io", "d@x.io", "e@x.io")))
                .hasExactlyElementsOfTypes(
                        Accepted.class, Accepted.class, Accepted.class, Refused.class, Accepted.class);

        assertThat(String.join(" ", relay.verbs()))
                .isEqualTo("EHLO MAIL RCPT RCPT RCPT RCPT RCPT DATA MAIL RCPT RCPT DATA MAIL RCPT DATA");
        assertThat(relay.messages).hasSize(3).containsOnly(relay.messages.get(0));
    }

    @Test
    void afterAnInstalmentThatHasNoAnswerOnlyItIsInDoubtAndTheRestWait() {
        relay.once("RCPT TO:<b", "452 4.5.3 full").once("RCPT TO:<c", "452 4.5.3 full");
        relay.once(DOT, "250 ok").once(DOT, ScriptedRelay.HANG_UP);

        assertThat(sendToAll(new Draft().to("a@x.io", "b@x.io", "c@x.io")))
                .hasExactlyElementsOfTypes(Accepted.class, Outcome.Unknown.class, Deferred.class);
    }

    @Test
    void aRelayThatTakesNobodyIsNotAskedAgain() {
        relay.on("RCPT", "452 4.5.3 Too many recipients this hour").on("DATA", "554 no valid recipients");

        assertThat(sendToAll(new Draft().to("a@x.io", "b@x.io"))).hasOnlyElementsOfType(Deferred.class);
        assertThat(relay.verbs()).containsOnlyOnce("MAIL");
    }
}
