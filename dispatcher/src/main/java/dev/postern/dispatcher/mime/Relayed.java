package dev.postern.dispatcher.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postern.core.message.Email;
import dev.postern.core.message.MessageId;
import dev.postern.core.message.MimeContent;
import dev.postern.core.message.RawMime;
import dev.postern.core.mime.HeaderField;
import dev.postern.core.mime.Lines;
import dev.postern.core.mime.MimePart;
import dev.postern.core.mime.Patch;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Passes a sender's own MIME on. Our id goes on top, with a date and a Message-ID if it has none. Beyond that a field or a
 * part is written anew only if rendering changed it, or if the transport could not carry it.
 */
final class Relayed {

    private static final int HEADER_ALLOWANCE = 256;
    private static final List<String> LIST_FIELDS = List.of("List-Unsubscribe", "List-Unsubscribe-Post");

    /** The tag {@code h} of a DKIM signature names the fields that it covers. */
    private static final Pattern SIGNED_LIST_FIELD = Pattern.compile("(?:^|;)\\s*+h\\s*+=[^;]*?(?i:list-unsubscribe)");

    /** These describe the body as it was. */
    private static final List<String> OUTDATED = List.of(MimePart.ENCODING, "Content-Length", "Content-MD5");

    private final MimePart message;
    private final Patch patch;

    private Relayed(RawMime mime) {
        message = MimePart.parse(mime.bytes());
        patch = new Patch(mime.bytes());
    }

    /**
     * The bytes that leave.
     *
     * @param email rendered
     * @param eightBit whether the transport takes 8-bit bodies. If not, those that may be encoded are
     */
    static byte[] write(MessageId id, Email email, RawMime mime, boolean eightBit) {
        Relayed relayed = new Relayed(mime);
        relayed.header(id, email);
        if (!mime.signed()) {
            relayed.bodies(email, eightBit);
        }
        return relayed.patch.apply();
    }

    private void header(MessageId id, Email email) {
        Octets added = new Octets(HEADER_ALLOWANCE);
        MessageHeader.stamp(added, id, email.from(), name -> message.field(name).isPresent());
        for (String name : signsListFields() ? List.<String>of() : LIST_FIELDS) {
            Optional<String> given = message.field(name).map(field -> HeaderField.decodeWords(field.value()));
            email.headers().forEach((rendered, value) -> {
                if (rendered.equalsIgnoreCase(name) && !given.equals(Optional.of(value))) {
                    remove(message, name);
                    MessageHeader.custom(added, name, value);
                }
            });
        }
        patch.replace(0, 0, added.toArray());
    }

    private boolean signsListFields() {
        return message.fields().stream()
                .anyMatch(field -> field.is("DKIM-Signature")
                        && SIGNED_LIST_FIELD.matcher(field.value()).find());
    }

    private void bodies(Email email, boolean eightBit) {
        MimeContent content = MimeContent.bodiesOf(message);
        Map<Integer, String> rendered = new HashMap<>();
        noteChange(rendered, content.text(), email.text());
        noteChange(rendered, content.html(), email.html());
        for (MimePart part : message.leaves().toList()) {
            String text = rendered.get(part.bodyStart());
            if (text != null) {
                remove(part, MimePart.TYPE);
                encode(part, MimePart.TYPE + ": " + typeInUtf8(part) + "\r\n", text.getBytes(UTF_8));
            } else if (part.mayBeEncoded() && !fits(part, eightBit)) {
                part.content().ifPresent(bytes -> encode(part, "", bytes));
            }
        }
    }

    /** A text that was derived from the HTML has no part, and gets none. */
    private static void noteChange(
            Map<Integer, String> changes, Optional<MimeContent.Body> body, @Nullable String now) {
        body.filter(given ->
                        !given.text().isEmpty() && now != null && !given.text().equals(now))
                .ifPresent(given -> changes.put(given.part().bodyStart(), now));
    }

    private static String typeInUtf8(MimePart part) {
        boolean flowed = part.type().get("format").orElse("").equalsIgnoreCase("flowed");
        boolean dropsSpace = part.type().get("delsp").orElse("").equalsIgnoreCase("yes");
        return part.type().value() + "; charset=UTF-8" + (flowed ? "; format=flowed" : "")
                + (dropsSpace ? "; delsp=yes" : "");
    }

    private static boolean fits(MimePart part, boolean eightBit) {
        return !Lines.anyTooLong(part.source(), part.bodyStart(), part.end())
                && (eightBit || !Lines.anyEightBit(part.source(), part.bodyStart(), part.end()));
    }

    private void encode(MimePart part, String fields, byte[] content) {
        OUTDATED.forEach(name -> remove(part, name));
        boolean last = part.end() == part.source().length;
        Octets out = new Octets(HEADER_ALLOWANCE + content.length / 5 * 7).add(fields);
        if (part.headerEnd() == message.headerEnd()
                && message.field("MIME-Version").isEmpty()) {
            out.add("MIME-Version: 1.0\r\n");
        }
        Optional<byte[]> quoted = isText(part, fields)
                ? Optional.of(TextPart.quote(content, last)).filter(this::resemblesNoBoundary)
                : Optional.empty();
        if (quoted.isPresent()) {
            TransferEncoding.QUOTED_PRINTABLE.endHeader(out);
            out.add(quoted.get());
        } else {
            TransferEncoding.BASE64.endHeader(out);
            out.add(Base64.getMimeEncoder().encode(content)).add(last ? "\r\n" : "");
        }
        patch.replace(part.headerEnd(), part.end(), out.toArray());
    }

    /** Whether CR and LF are line breaks in it. What was in base64 may be UTF-16, unless we have just made it UTF-8. */
    private static boolean isText(MimePart part, String newFields) {
        return !newFields.isEmpty() || (part.type().value().startsWith("text/") && part.isUnencoded());
    }

    /** The sender chose boundaries to suit the old encoding. A soft break may put any words at the start of a line. */
    private boolean resemblesNoBoundary(byte[] quoted) {
        return message.children().isEmpty()
                || new String(quoted, ISO_8859_1).lines().noneMatch(line -> line.startsWith("--"));
    }

    private void remove(MimePart part, String name) {
        part.fields().stream().filter(field -> field.is(name)).forEach(patch::remove);
    }
}
