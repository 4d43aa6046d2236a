package dev.postern.dispatcher.provider.smtp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Outcome.Fault;
import dev.postern.dispatcher.provider.Outcome.Refused;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictsTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            UNKNOWN_MAILBOX | 550 5.1.1 The email account that you tried to reach does not exist
            UNKNOWN_MAILBOX | 550 5.1.1 <kim@example.com>: Recipient address rejected: User unknown in relay recipient table
            UNKNOWN_MAILBOX | 550 5.1.1 <spam-sender-starttls@example.com>: no such user
            UNKNOWN_MAILBOX | 550 5.1.10 RESOLVER.ADR.RecipientNotFound; Recipient not found by SMTP address lookup
            UNKNOWN_MAILBOX | 550 No such user here
            RECIPIENT       | 550 Requested action not taken: mailbox unavailable
            RECIPIENT       | 550 5.1.1 Blocked by policy
            RECIPIENT       | 550 5.7.1 Unknown user or not permitted
            RECIPIENT       | 550 Not from 5.1.1.20
            RECIPIENT       | 550 5.4.1 Recipient address rejected: Access denied
            RECIPIENT       | 552 5.2.2 Mailbox quota exceeded
            RECIPIENT       | 501 5.1.3 Bad recipient address syntax
            RECIPIENT       | 504 5.5.2 <kim@gmail>: Recipient address rejected: need fully-qualified address
            RECIPIENT       | 552 5.2.3 Message too long for this mailbox
            Unsupported     | 552 5.3.4 Message too big for system
            Fault           | 504 5.5.2 <postern>: Helo command rejected: need fully-qualified hostname
            Fault           | 504 5.5.2 <shop@localhost>: Sender address rejected: need fully-qualified address
            Deferred        | 450 4.1.1 <kim@example.com>: Recipient address rejected: User unknown
            Deferred        | 451 4.7.1 Greylisted
            Deferred        | 552 Too many recipients
            Fault           | 554 5.7.1 <kim@example.com>: Relay access denied
            Fault           | 454 4.7.1 <kim@example.com>: Relay access denied
            Fault           | 550 relay not permitted
            Fault           | 550 5.7.1 Unable to relay
            Fault           | 530 5.7.0 Authentication required
            Fault           | 550 5.1.1 <shop@example.org>: Sender address rejected: User unknown
            Fault           | 553 5.7.1 <shop@example.org>: Sender address rejected: not owned by user shop
            Fault           | 554 5.7.1 <unknown[192.0.2.1]>: Client host rejected: Access denied
            Fault           | 554 5.7.1 Service unavailable; Client host [192.0.2.1] blocked using list.example
            Fault           | 503 5.5.1 Error: need MAIL command
            """)
    void aRefusedRecipient(String expected, String reply) {
        assertThat(kind(Verdicts.onRecipient(parse(reply)))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Fault       | 553 5.7.1 Not yours
            Fault       | 451 4.3.0 Local error
            Unsupported | 552 5.3.4 Message size exceeds fixed limit
            Unsupported | 552 5.2.3 Message size exceeds fixed maximum message size (10485760)
            Unsupported | 550 5.6.7 Non-ASCII addresses not permitted for that sender
            """)
    void aRefusedSender(String expected, String reply) {
        assertThat(kind(Verdicts.onSender(parse(reply)))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Accepted  | 250 Ok
            Deferred  | 451 4.3.0 Try again
            MESSAGE   | 554 5.7.1 Looks like spam
            MESSAGE   | 550 5.1.1 User unknown
            MESSAGE   | 552 5.7.0 This message was blocked because of its attachment
            Unsupported | 552 5.3.4 Error: message file too big
            Unsupported | 552 Too much mail data
            Unsupported | 550 5.6.9 UTF-8 header message cannot be transferred
            Throttled | 454 Throttling failure: Maximum sending rate exceeded
            Fault     | 454 Throttling failure: Daily message quota exceeded
            Fault     | 550 5.4.5 Daily user sending limit exceeded
            Fault     | 554 Message rejected: Email address is not verified
            """)
    void theAnswerToTheFinalDot(String expected, String reply) {
        assertThat(kind(Verdicts.afterFinalDot(parse(reply)))).isEqualTo(expected);
    }

    @Test
    void aPositiveReplyBeforeTheFinalDotIsNoAcceptance() {
        assertThat(Verdicts.beforeFinalDot(parse("250 Ok"))).isEqualTo(new Fault("250 Ok"));
    }

    private static Reply parse(String line) {
        return new Reply(Integer.parseInt(line.substring(0, 3)), List.of(line.substring(4)));
    }

    private static String kind(Outcome outcome) {
        return outcome instanceof Refused refused
                ? refused.reason().name()
                : outcome.getClass().getSimpleName();
    }
}
