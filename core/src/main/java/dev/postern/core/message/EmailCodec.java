package dev.postern.core.message;

import dev.postern.core.mime.MimePart;
import java.util.List;

/**
 * An email as the {@code bodies} table stores it: CBOR, which needs no escaping and keeps attachments binary. The names
 * of the records' components are the stored format, so renaming one needs a migration. Where there is MIME, the bodies and
 * attachments are not stored a second time, but read from it again.
 */
public final class EmailCodec {

    private EmailCodec() {}

    public static byte[] encode(Email email) {
        return Cbor.encode(email.mime() == null ? email : email.withContent(null, null, List.of()));
    }

    public static Email decode(byte[] content) {
        Email email = Cbor.decode(content, Email.class);
        RawMime mime = email.mime();
        return mime == null
                ? email
                : MimeContent.of(MimePart.parse(mime.bytes())).fill(email);
    }
}
