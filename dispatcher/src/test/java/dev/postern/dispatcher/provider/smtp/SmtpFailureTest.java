package dev.postern.dispatcher.provider.smtp;

import static dev.postern.dispatcher.provider.smtp.ScriptedRelay.DOT;
import static dev.postern.dispatcher.provider.smtp.ScriptedRelay.GREETING;
import static dev.postern.dispatcher.provider.smtp.ScriptedRelay.HANG_UP;
import static dev.postern.dispatcher.provider.smtp.ScriptedRelay.SILENCE;
import static dev.postern.dispatcher.provider.smtp.ScriptedRelay.STALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.postern.core.message.Email;
import dev.postern.dispatcher.provider.Draft;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Outcome.Accepted;
import dev.postern.dispatcher.provider.Outcome.Fault;
import dev.postern.dispatcher.provider.Outcome.Unknown;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SmtpFailureTest extends RelayFixture {

    @Test
    void aRefusedConnectionIsAFault() throws Exception {
        relay.close();

        assertOutcome(send(), Fault.class, "Could not connect to localhost:" + port);
    }

    @ParameterizedTest
    @ValueSource(strings = {GREETING, "EHLO", "MAIL", "RCPT", "DATA", DOT})
    void a421AtAnyStepIsAFault(String step) {
        relay.on(step, "421 4.3.2 shutting down");

        assertOutcome(send(), Fault.class, "421 4.3.2 shutting down");
        assertThat(relay.connections()).isOne();
    }

    @ParameterizedTest
    @ValueSource(strings = {GREETING, "EHLO", "MAIL", "RCPT", "DATA"})
    void aConnectionLostBeforeTheContentIsAFault(String step) {
        relay.on(step, HANG_UP);

        assertOutcome(send(), Fault.class, "connection");
    }

    @ParameterizedTest
    @ValueSource(strings = {GREETING, "EHLO", "DATA"})
    void silenceBeforeTheContentTimesOutAsAFault(String step) {
        timeout = SHORT_TIMEOUT;
        relay.on(step, SILENCE);

        assertOutcome(send(), Fault.class, "Timed out");
        await().until(() -> relay.ended.get() == 1);
    }

    @Test
    void aConnectionLostWithinTheContentIsAFault() {
        relay.on("DATA", "354 go ahead" + HANG_UP);

        assertOutcome(send(huge()), Fault.class, "connection");
    }

    @Test
    void aRefusalWithinTheContentStandsAndEndsTheConnection() throws Exception {
        relay.once("DATA", "354 go ahead" + STALL);
        Email email = huge().email();
        CompletableFuture<List<Outcome>> outcomes = submit(Draft.firstAttempt(email));
        await().until(() -> relay.commands.contains("DATA") && relay.hasUnreadBytes());
        relay.interject("552 5.3.4 too large");

        assertOutcome(outcomes.join().get(0), Outcome.Unsupported.class, "too large");
        assertAccepted(send());
        assertThat(relay.connections()).isEqualTo(2);
    }

    @Test
    void aStalledWriteTimesOutAsAFaultAndTheFinalDotNeverFollows() {
        timeout = SHORT_TIMEOUT;
        relay.on("DATA", "354 go ahead" + STALL);

        assertOutcome(send(huge()), Fault.class, "Timed out");
        relay.resume();
        await().until(() -> relay.ended.get() == 1);
        assertThat(relay.messages).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {HANG_UP, SILENCE, "nonsense", "354 more?", "250-never finished"})
    void noUsableAnswerToTheFinalDotIsUnknownAndIsNotRepeated(String answer) {
        timeout = SHORT_TIMEOUT;
        assertAccepted(send());
        relay.on(DOT, answer);

        assertThat(send()).isInstanceOf(Unknown.class);
        assertThat(relay.messages).hasSize(2);
    }

    @Test
    void anAcceptanceStandsThoughTheRelayHangsUpWithIt() {
        relay.on(DOT, "250 queued\r\n421 bye" + HANG_UP);

        assertThat(send()).isEqualTo(new Accepted("250 queued"));
    }

    @Test
    void aReplyOutOfTurnIsNeverTakenForAnAcceptance() {
        relay.on("DATA", "354 go ahead\r\n250 early");

        assertOutcome(send(), Fault.class, "out of turn");
        assertThat(relay.messages).isEmpty();
    }

    @Test
    void anEndlessReplyIsAFault() {
        relay.on(GREETING, "220-more\r\n".repeat(ReplyReader.MAX_REPLY_OCTETS / 8));

        assertOutcome(send(), Fault.class, "longer than");
    }
}
