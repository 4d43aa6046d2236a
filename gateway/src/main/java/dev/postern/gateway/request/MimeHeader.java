package dev.postern.gateway.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postern.core.http.ApiError;
import dev.postern.core.message.Address;
import dev.postern.core.message.Text;
import dev.postern.core.mime.HeaderField;
import dev.postern.core.mime.MimePart;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.james.mime4j.dom.address.Mailbox;
import org.apache.james.mime4j.field.address.LenientAddressParser;
import org.apache.james.mime4j.stream.ParserCursor;
import org.apache.james.mime4j.util.ContentUtil;
import org.jspecify.annotations.Nullable;

/** Translates a sender's header into the fields of an email, and notes what these cannot hold. */
final class MimeHeader {

    /** They tell of the way here or of the old encoding, so a translation loses nothing with them. */
    private static final Pattern OF_THE_WAY = Pattern.compile(
            "(?:content|resent|arc)-(?!language$).*|received-spf|authentication-results|delivered-to|x-received");

    private static final Pattern NEEDS_QUOTES = Pattern.compile("[ ()<>\\[\\]:;@\\\\,\"]");

    /** Keeps the address parser from decoding names itself, which takes it quadratic time. No message has a NUL. */
    private static final String HIDDEN_WORD = "=\0?";

    private final MimePart message;
    private @Nullable String loss;

    MimeHeader(MimePart message) {
        this.message = message;
    }

    /** The first thing that the translations so far have left out, in words that can follow "cannot carry". */
    Optional<String> loss() {
        return Optional.ofNullable(loss);
    }

    /** For the fields that are held to an account's sender domains, so that there is no doubt what they say. */
    @SuppressWarnings("UnusedException") // Its message is all that it has to say.
    Optional<Address> only(String name) {
        if (fields(name).findAny().isEmpty()) {
            return Optional.empty();
        }
        try {
            List<Address> named = mailboxes(name).map(MimeHeader::address).toList();
            if (fields(name).count() > 1
                    || named.stream().map(Address::key).distinct().count() != 1) {
                throw new IllegalArgumentException("must be given once, with one address");
            }
            return Optional.of(named.get(named.size() - 1));
        } catch (IllegalArgumentException e) {
            throw ApiError.invalid(name, String.valueOf(e.getMessage()));
        }
    }

    /** Takes those whom the field names out of the envelope. A name in the header alone gets no mail. */
    List<Address> takeNamed(String name, Map<String, Address> envelope) {
        return valid(name)
                .filter(address -> envelope.remove(address.key()) != null)
                .toList();
    }

    List<Address> replyTo() {
        List<Address> addresses = valid("Reply-To").toList();
        if (addresses.size() > Limits.REPLY_TO
                || addresses.size() < mailboxes("Reply-To").count()) {
            lose("a Reply-To with a faulty address, or with more than " + Limits.REPLY_TO);
        }
        return addresses.stream().limit(Limits.REPLY_TO).toList();
    }

    String subject() {
        String subject = fields("Subject")
                .findFirst()
                .map(field -> HeaderField.decodeWords(field.value()))
                .orElse("");
        if (subject.length() > Limits.SUBJECT_CHARS) {
            lose("a subject of more than " + Limits.SUBJECT_CHARS + " characters");
        }
        return Text.clean(subject, Limits.SUBJECT_CHARS);
    }

    /** Those that a send could give as {@code headers}. */
    Map<String, String> others() {
        Map<String, String> headers = new LinkedHashMap<>();
        only("Sender").ifPresent(sender -> headers.put("Sender", sender.email()));
        Set<String> seen = new HashSet<>();
        for (HeaderField field : message.fields()) {
            String name = field.lowerName();
            if (HeaderFields.isOurs(name)
                    || OF_THE_WAY.matcher(name).matches()
                    || field.is("Sender")
                    || field.value().isEmpty()) {
                continue;
            }
            String decoded = HeaderField.decodeWords(field.value());
            // The name in a List-Id, for one, can only stay encoded.
            String value = HeaderFields.isStructured(name) && !Text.isAscii(decoded) ? field.value() : decoded;
            if (seen.add(name) && headers.size() < Limits.HEADERS && HeaderFields.isValid(field.name(), value)) {
                headers.put(field.name(), value);
            } else {
                lose("the field " + Text.clean(field.name(), Limits.HEADER_NAME_CHARS)
                        + ", which is repeated or beyond a limit");
            }
        }
        return headers;
    }

    private Stream<HeaderField> fields(String name) {
        return message.fields().stream().filter(field -> field.is(name));
    }

    /** A word without a domain is what is left of a name with a comma and no quotes. */
    private Stream<Mailbox> mailboxes(String name) {
        return fields(name)
                .map(field -> ContentUtil.encode(UTF_8, field.value().replace("=?", HIDDEN_WORD)))
                // The method for a string counts characters where it reads bytes, and so cuts UTF-8 short.
                .flatMap(bytes ->
                        LenientAddressParser.DEFAULT
                                .parseAddressList(bytes, new ParserCursor(0, bytes.length()))
                                .flatten()
                                .stream())
                .filter(mailbox -> mailbox.getDomain() != null);
    }

    private Stream<Address> valid(String name) {
        return mailboxes(name).flatMap(mailbox -> {
            try {
                return Stream.of(address(mailbox));
            } catch (IllegalArgumentException faulty) {
                return Stream.empty();
            }
        });
    }

    private static Address address(Mailbox mailbox) {
        return Address.of(
                quoted(mailbox.getLocalPart().replace(HIDDEN_WORD, "=?")) + '@' + mailbox.getDomain(),
                Text.clean(
                        HeaderField.decodeWords(Objects.requireNonNullElse(mailbox.getName(), "")
                                .replace(HIDDEN_WORD, "=?")),
                        Address.MAX_NAME_CHARS));
    }

    /** The parser has taken off the quotes that some local parts need. */
    private static String quoted(String localPart) {
        return NEEDS_QUOTES.matcher(localPart).find()
                ? '"' + localPart.replace("\\", "\\\\").replace("\"", "\\\"") + '"'
                : localPart;
    }

    private void lose(String what) {
        if (loss == null) {
            loss = what;
        }
    }
}
