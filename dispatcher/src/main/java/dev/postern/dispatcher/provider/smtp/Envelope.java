package dev.postern.dispatcher.provider.smtp;

import dev.postern.core.message.Address;
import dev.postern.core.message.Email;
import dev.postern.dispatcher.provider.Submission;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The commands that announce a message.
 *
 * @param utf8 whether an address in them, or in the message's header, needs SMTPUTF8
 */
record Envelope(Address sender, List<Address> recipients, boolean utf8) {

    static Envelope of(Submission submission) {
        Email email = submission.email();
        boolean ascii = email.from().ascii()
                && ascii(submission.recipients())
                && ascii(email.to())
                && ascii(email.cc())
                && ascii(email.replyTo())
                && (email.mime() == null || !email.mime().utf8());
        return new Envelope(email.from(), submission.recipients(), !ascii);
    }

    /** Why a relay with these extensions cannot carry the message, if it cannot. */
    Optional<String> obstacle(Extensions extensions, Payload payload) {
        if (utf8 && !extensions.utf8()) {
            return Optional.of(
                    "The relay does not offer SMTPUTF8, which is needed for an address or a header that is not ASCII");
        }
        if (payload.eightBit() && !extensions.eightBit() && !utf8) {
            return Optional.of(
                    "The relay does not offer 8BITMIME, and the message has 8-bit bytes that cannot be encoded");
        }
        if (extensions.maxOctets() > 0 && payload.size() > extensions.maxOctets()) {
            return Optional.of("The message has " + payload.size() + " bytes, and the relay takes at most "
                    + extensions.maxOctets());
        }
        return Optional.empty();
    }

    /** MAIL, one RCPT for each recipient, and DATA. */
    List<String> commands(Extensions extensions, Payload payload) {
        List<String> commands = new ArrayList<>(recipients.size() + 2);
        commands.add("MAIL FROM:<" + sender.email() + '>'
                + (extensions.size() ? " SIZE=" + payload.size() : "")
                + (extensions.eightBit() && payload.eightBit() ? " BODY=8BITMIME" : "")
                + (utf8 ? " SMTPUTF8" : ""));
        for (Address recipient : recipients) {
            commands.add("RCPT TO:<" + recipient.email() + '>');
        }
        commands.add("DATA");
        return commands;
    }

    private static boolean ascii(List<Address> addresses) {
        for (Address address : addresses) {
            if (!address.ascii()) {
                return false;
            }
        }
        return true;
    }
}
