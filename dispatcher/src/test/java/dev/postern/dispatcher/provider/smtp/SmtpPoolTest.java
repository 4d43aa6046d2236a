package dev.postern.dispatcher.provider.smtp;

import static dev.postern.dispatcher.provider.smtp.ScriptedRelay.DOT;
import static dev.postern.dispatcher.provider.smtp.ScriptedRelay.HANG_UP;
import static dev.postern.dispatcher.provider.smtp.ScriptedRelay.SILENCE;
import static dev.postern.dispatcher.provider.smtp.ScriptedRelay.STALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.postern.core.message.Email;
import dev.postern.dispatcher.provider.Draft;
import dev.postern.dispatcher.provider.Outcome.Deferred;
import dev.postern.dispatcher.provider.Outcome.Fault;
import dev.postern.dispatcher.provider.Outcome.Refused;
import dev.postern.dispatcher.provider.Submission;
import dev.postern.dispatcher.provider.smtp.ConnectionPool.Reuse;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SmtpPoolTest extends RelayFixture {

    @Test
    void messagesShareAConnection() {
        assertAccepted(send());
        assertAccepted(send());

        assertThat(relay.verbs()).containsExactly("EHLO", "MAIL", "RCPT", "DATA", "MAIL", "RCPT", "DATA");
    }

    @Test
    void thereAreNoMoreConnectionsThanSubmissionsUnderWay() {
        Email email = new Draft().email();
        Submission submission = Draft.firstAttempt(email);

        for (int round = 0; round < 25; round++) {
            List.of(submit(submission), submit(submission))
                    .forEach(outcomes -> assertAccepted(outcomes.join().get(0)));
        }
        assertThat(relay.messages).hasSize(50);
        assertThat(relay.connections()).isLessThanOrEqualTo(2);
    }

    @Test
    void aFailedTransactionIsResetAndItsConnectionKept() {
        relay.once("RCPT", "451 later").once("DATA", "554 no valid recipients");

        assertThat(send()).isEqualTo(new Deferred("451 later"));
        assertAccepted(send());
        assertThat(relay.verbs()).containsExactly("EHLO", "MAIL", "RCPT", "DATA", "RSET", "MAIL", "RCPT", "DATA");
    }

    @Test
    void withoutPipeliningDataIsNotSentWhenEveryoneIsRefused() {
        relay.offering("DSN").once("RCPT", "451 later");

        assertThat(send()).isEqualTo(new Deferred("451 later"));
        assertThat(relay.verbs()).containsExactly("EHLO", "MAIL", "RCPT", "RSET");
    }

    @Test
    void a354ThoughEveryoneIsRefusedGetsALoneDot() {
        relay.once("RCPT", "550 5.1.1 unknown");

        assertOutcome(send(), Refused.class, "5.1.1");
        assertThat(relay.messages).containsExactly("");
        assertAccepted(send());
        assertThat(relay.connections()).isOne();
    }

    @Test
    void aConnectionThatCannotBeResetIsNotUsedAgain() {
        relay.once(DOT, "451 later").on("RSET", "500 no");

        assertThat(send()).isEqualTo(new Deferred("451 later"));
        assertAccepted(send());
        assertThat(relay.connections()).isEqualTo(2);
    }

    @Test
    void aConnectionThatTheRelayClosedWhileIdleIsReplaced() {
        relay.once(DOT, "250 queued" + HANG_UP);
        assertAccepted(send());
        await().until(() -> relay.ended.get() == 1);

        assertAccepted(send());
    }

    @ParameterizedTest
    @ValueSource(strings = {HANG_UP, "421 too many messages"})
    void anOldConnectionThatEndsAtMailIsReplacedAtNoCost(String answer) {
        assertAccepted(send());
        relay.once("MAIL", answer);

        assertAccepted(send());
        assertThat(relay.connections()).isEqualTo(2);
    }

    @Test
    void itIsReplacedOnlyOnce() {
        assertAccepted(send());
        relay.on("MAIL", "421 busy");

        assertThat(send()).isEqualTo(new Fault("421 busy"));
        assertThat(relay.connections()).isEqualTo(2);
    }

    @Test
    void anOldConnectionThatFallsSilentIsAFault() {
        timeout = SHORT_TIMEOUT;
        assertAccepted(send());
        relay.once("MAIL", STALL);

        assertOutcome(send(), Fault.class, "Timed out");
    }

    @Test
    void anIdleConnectionQuits() {
        reuse = new Reuse(Duration.ofMillis(50), 1000);
        assertAccepted(send());

        await().until(() -> relay.commands.contains("QUIT"));
        assertAccepted(send());
    }

    @Test
    void aConnectionQuitsAfterItsShareOfMessagesEvenIfTheRelayDoesNotAnswer() {
        reuse = new Reuse(Duration.ofMinutes(1), 2);
        relay.on("QUIT", SILENCE);

        Stream.generate(this::send).limit(3).forEach(RelayFixture::assertAccepted);
        assertThat(relay.verbs())
                .filteredOn(verb -> !List.of("MAIL", "RCPT").contains(verb))
                .containsExactly("EHLO", "DATA", "DATA", "QUIT", "EHLO", "DATA");
    }

    @Test
    void closingQuitsAndLaterSubmissionsAreFaults() {
        assertAccepted(send());
        closeProvider();

        assertThat(relay.commands).endsWith("QUIT");
        assertOutcome(send(), Fault.class, "closed");
    }
}
