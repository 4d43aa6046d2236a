package dev.postern.dispatcher.provider.smtp;

import dev.postern.core.message.Rejection;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What a refusal says, beyond its code. Codes alone mislead: Postfix, for one, by default holds back its objections to the
 * client and the sender until RCPT, where they look like objections to the recipient.
 *
 * @param status the enhanced status code of RFC 3463, or empty
 * @param words in lower case, without the addresses and links that the relay quotes
 */
record Objection(int code, String status, String words) {

    /** Commands that the relay does not understand here, and calls to authenticate. */
    private static final Set<Integer> OUR_CODES = Set.of(500, 502, 503, 504, 521, 530, 534, 535, 538);

    /** A bad sender address, a spent sending quota, and bad credentials. */
    private static final Set<String> OUR_STATUSES = Set.of("5.1.7", "5.1.8", "5.4.5", "5.7.8");

    private static final Pattern OUR_WORDS = Pattern.compile(String.join(
            "|",
            "relay(ing)? (access |is )?(denied|prohibited|disallowed|not (permitted|allowed))",
            "(unable to|(permitted|allowed) to|not|cannot|no) relay",
            "allowed rcpthosts",
            "authentication (is )?(required|needed)",
            "(not|must|must be|please) authenticate",
            "starttls",
            "sender (address )?(is )?(rejected|denied|refused|unknown|invalid|verify failed|not (allowed|permitted|authorized))",
            "(unknown|invalid) sender",
            "send as this sender",
            "address is not verified",
            "(client host|helo command) (rejected|\\S+ blocked)",
            "(message|sending) (quota|limit) exceeded"));

    /** Postfix refuses a recipient whose domain has no dot with a 504, which is otherwise one of our codes. */
    private static final String UNQUALIFIED_RECIPIENT = "recipient address rejected: need fully-qualified";

    private static final Pattern TOO_MANY_RECIPIENTS =
            Pattern.compile("too many (recipients|rcpt)|recipients? limit|max(imum)?( number of)? recipients");

    /** Too long for the mailbox, as Sendmail says of its own limit too, and too long for the system. */
    private static final Set<String> SIZE_STATUSES = Set.of("5.2.3", "5.3.4");

    /** An address, and a header, that is not ASCII and cannot go on (RFC 6531, section 3.5). */
    private static final Set<String> UTF8_STATUSES = Set.of("5.6.7", "5.6.9");

    static Objection of(Reply reply) {
        Rejection rejection = Rejection.of(reply.text());
        return new Objection(reply.code(), rejection.status(), rejection.words());
    }

    /** Our connection, account or sender is at fault, so every recipient would hear the same. */
    boolean blamesUs() {
        return (OUR_CODES.contains(code) && !words.contains(UNQUALIFIED_RECIPIENT))
                || OUR_STATUSES.contains(status)
                || OUR_WORDS.matcher(words).find();
    }

    boolean noSuchMailbox() {
        return new Rejection(status, words).noSuchMailbox();
    }

    /** Said of the message as a whole: it is too large, or has UTF-8, for this relay. Another may take it. */
    boolean beyondTheRelay() {
        return SIZE_STATUSES.contains(status) || UTF8_STATUSES.contains(status) || (code == 552 && status.isEmpty());
    }

    /** The only one of those that is not the mailbox's own limit when it answers a RCPT. */
    boolean tooLargeForTheSystem() {
        return status.equals("5.3.4");
    }

    /** RFC 5321, section 4.5.3.1.10: older relays say so with a 552, which is to be read as a 452. */
    static boolean tooManyRecipients(String reply) {
        Rejection said = Rejection.of(reply);
        return said.status().endsWith(".5.3")
                || TOO_MANY_RECIPIENTS.matcher(said.words()).find();
    }

    /** How Amazon SES asks a client to slow down. */
    boolean sendingTooFast() {
        return code == 454 && words.contains("maximum sending rate exceeded");
    }
}
