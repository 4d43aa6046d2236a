package dev.postern.gateway.request;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.postern.core.http.ApiError;
import dev.postern.core.message.MessageId;
import dev.postern.core.mime.HeaderField;
import dev.postern.core.mime.MimePart;
import dev.postern.core.mime.Patch;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/**
 * Stops mail that goes round in a loop, by counting its {@code Received} fields (RFC 5321, section 6.3). Postern adds none
 * on a first pass, so the id that it leaves on a message becomes one on the next.
 */
final class Hops {

    private static final int MAX = 100;
    private static final DateTimeFormatter DATE =
            DateTimeFormatter.ofPattern("EEE, d MMM uuuu HH:mm:ss Z", Locale.US).withZone(ZoneOffset.UTC);

    private Hops() {}

    static void requireFew(MimePart message) {
        if (message.fields().stream().filter(field -> field.is("Received")).count() > MAX) {
            throw ApiError.invalid("The message", "has more than " + MAX + " Received fields, so it is in a mail loop");
        }
    }

    /** Puts a {@code Received} where the field stood. One that holds no id of ours is only removed. */
    static void replaceId(Patch patch, HeaderField field) {
        String received = MessageId.parse(field.value())
                .map(id -> "Received: by postern id " + id + ";\r\n " + DATE.format(id.createdAt()) + "\r\n")
                .orElse("");
        patch.replace(field.start(), field.end(), received.getBytes(US_ASCII));
    }
}
