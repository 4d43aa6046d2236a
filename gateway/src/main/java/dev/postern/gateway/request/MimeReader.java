package dev.postern.gateway.request;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postern.core.http.ApiError;
import dev.postern.core.message.Address;
import dev.postern.core.message.Email;
import dev.postern.core.message.Lane;
import dev.postern.core.message.MimeContent;
import dev.postern.core.message.RawMime;
import dev.postern.core.mime.HeaderField;
import dev.postern.core.mime.Lines;
import dev.postern.core.mime.MimePart;
import dev.postern.core.mime.Patch;
import dev.postern.core.queue.Carrier;
import dev.postern.core.runtime.Sha256;
import dev.postern.core.runtime.WireName;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Makes a send of a sender's MIME: the bytes that may be passed on, and their translation for other providers. */
final class MimeReader {

    /** Room for a thousand recipients with long names. */
    private static final int MAX_HEADER_BYTES = 256 * 1024;

    private static final Handling AT_ONCE = new Handling(null, null, null, true, null);

    /** A client that tries again makes these anew. */
    private static final Set<String> INCIDENTAL = Set.of("date", "message-id");

    private MimeReader() {}

    /** Throws the {@link ApiError} that says why, if it is no message. */
    static Reading read(MimeSend send, List<Carrier> carriers) {
        requireBoundedHeader(send.mime());
        MimePart given = MimePart.parse(send.mime());
        Directives directives = Directives.read(given);
        if (directives.lane() != Lane.TRANSACTIONAL && send.recipients().size() > 1) {
            throw ApiError.invalid(
                    Directives.LANE,
                    "is " + WireName.of(directives.lane()) + ", which takes one recipient for each message");
        }
        MimePart message = MimePart.parse(outgoing(given, send.sender()));
        Hops.requireFew(message);
        requireCarriableLines(message);
        Email email = translate(message, send, directives);
        Idempotency key = directives
                .key()
                .map(value -> new Idempotency(value, fingerprint(email, directives)))
                .orElse(null);
        try {
            return Send.carried(email, directives.lane(), AT_ONCE, carriers, key);
        } catch (ApiError uncarried) {
            return new Refused(uncarried, key, null);
        }
    }

    private static void requireBoundedHeader(byte[] mime) {
        if (HeaderField.from(mime, 0, mime.length).anyMatch(field -> field.end() > MAX_HEADER_BYTES)) {
            throw ApiError.invalid("The header", "has more than " + MAX_HEADER_BYTES + " bytes");
        }
    }

    /** Where a line that is no field ends the header, an empty one is put before it, so that nobody reads on. */
    private static byte[] outgoing(MimePart given, @Nullable Address sender) {
        Patch patch = new Patch(given.source());
        for (HeaderField field : given.fields()) {
            if (field.is(Directives.ID)) {
                Hops.replaceId(patch, field);
            } else if (field.is("Bcc")
                    || field.is("Resent-Bcc")
                    || field.lowerName().startsWith(Directives.PREFIX)) {
                patch.remove(field);
            }
        }
        if (sender != null && given.field("From").isEmpty()) {
            patch.insert(given.headerEnd(), "From: " + sender.email() + "\r\n");
        }
        if (given.bodyStart() == given.headerEnd()) {
            patch.insert(given.headerEnd(), "\r\n");
        }
        return patch.apply();
    }

    /** A body with a line that is too long is encoded when it leaves. Nothing else can be. */
    private static void requireCarriableLines(MimePart message) {
        byte[] bytes = message.source();
        List<MimePart> encodable = message.isSigned()
                ? List.of()
                : message.leaves()
                        .filter(part -> Lines.anyTooLong(bytes, part.bodyStart(), part.end()))
                        .filter(part -> part.mayBeEncoded()
                                && (part.isUnencoded() || part.content().isPresent()))
                        .toList();
        int from = 0;
        boolean tooLong = false;
        for (MimePart part : encodable) {
            tooLong |= Lines.anyTooLong(bytes, from, part.bodyStart());
            from = part.end();
        }
        if (tooLong || Lines.anyTooLong(bytes, from, bytes.length)) {
            throw ApiError.invalid(
                    "A line",
                    "has more than " + Lines.MAX_OCTETS + " octets, in a header or a part that cannot be encoded");
        }
    }

    private static Email translate(MimePart message, MimeSend send, Directives directives) {
        MimeHeader header = new MimeHeader(message);
        MimeContent content = MimeContent.of(message);
        Map<String, Address> unnamed = new LinkedHashMap<>();
        send.recipients().forEach(recipient -> unnamed.put(recipient.key(), recipient));
        List<Address> to = header.takeNamed("To", unnamed);
        List<Address> cc = header.takeNamed("Cc", unnamed);
        Email email = new Email(
                header.only("From").orElseThrow(() -> ApiError.invalid("From", "is required")),
                to,
                cc,
                List.copyOf(unnamed.values()),
                header.replyTo(),
                header.subject(),
                null,
                null,
                List.of(),
                header.others(),
                directives.tags(),
                Map.of(),
                directives.track(),
                Map.of());
        return content.fill(email)
                .withMime(new RawMime(
                        message.source(),
                        send.utf8() && hasEightBitField(message),
                        message.isSigned(),
                        content.loss().or(header::loss).orElse(null)));
    }

    /** In a part's header too (RFC 6531, section 3.2). */
    private static boolean hasEightBitField(MimePart message) {
        return message.all()
                .flatMap(part -> part.fields().stream())
                .anyMatch(field -> Lines.anyEightBit(message.source(), field.start(), field.end()));
    }

    /** Of what the message says, and not of its bytes, since its boundaries too are new each time. */
    private static UUID fingerprint(Email email, Directives directives) {
        ObjectNode said = JsonNodeFactory.instance
                .objectNode()
                .put("from", email.from().key())
                .put("subject", email.subject())
                .put("html", email.html())
                .put("text", email.text())
                .put("lane", WireName.of(directives.lane()))
                .put("opens", email.track().opens())
                .put("clicks", email.track().clicks());
        email.recipients().stream().map(Address::key).sorted().forEach(said.putArray("recipients")::add);
        email.replyTo().stream().map(Address::key).forEach(said.putArray("reply_to")::add);
        email.tags().forEach(said.putArray("tags")::add);
        email.attachments()
                .forEach(file -> said.withArrayProperty("files")
                        .add(file.filename())
                        .add(HexFormat.of().formatHex(Sha256.start().digest(file.content()))));
        email.headers().forEach((name, value) -> {
            if (!INCIDENTAL.contains(name.toLowerCase(Locale.ROOT))) {
                said.withObjectProperty("headers").put(name, value);
            }
        });
        return Fingerprint.of(said);
    }
}
