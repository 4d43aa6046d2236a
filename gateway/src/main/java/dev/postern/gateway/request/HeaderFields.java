package dev.postern.gateway.request;

import dev.postern.core.http.Field;
import dev.postern.core.message.Text;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads {@code headers}, which may add to a message but never change who gets it or how it is built. */
final class HeaderFields {

    private static final Pattern NAME = Pattern.compile("[!-9;-~]{1," + Limits.HEADER_NAME_CHARS + "}");
    private static final Pattern LONG_WORD = Pattern.compile("(?<!\\S)\\S{" + (Limits.HEADER_WORD_CHARS + 1) + "}");
    private static final Set<String> SET_BY_FIELDS = Set.of("from", "to", "cc", "bcc", "reply-to", "subject");
    private static final Set<String> RESERVED = Set.of(
            "mime-version",
            "content-type",
            "content-transfer-encoding",
            "content-disposition",
            "content-length",
            "return-path",
            "received",
            "dkim-signature");

    /** Machines read these, and would not understand them encoded. */
    private static final Set<String> STRUCTURED = Set.of("message-id", "references", "in-reply-to", "date");

    private HeaderFields() {}

    static Map<String, String> read(Field field) {
        if (!field.isPresent()) {
            return Map.of();
        }
        Map<String, String> headers = new LinkedHashMap<>();
        Set<String> seen = new HashSet<>();
        field.forEachMember(Limits.HEADERS, (name, header) -> {
            String lower = name.toLowerCase(Locale.ROOT);
            if (!NAME.matcher(name).matches()) {
                header.refuse("needs a name of 1 to " + Limits.HEADER_NAME_CHARS
                        + " printable ASCII characters, without spaces or colons");
            } else if (SET_BY_FIELDS.contains(lower)) {
                header.refuse("cannot be set as a header; use the field " + lower.replace('-', '_'));
            } else if (RESERVED.contains(lower) || lower.startsWith("resent-") || lower.startsWith("x-postern-")) {
                header.refuse("is reserved");
            } else if (!seen.add(lower)) {
                header.refuse("is given twice");
            } else {
                header.required()
                        .string(Limits.HEADER_VALUE_CHARS, value -> checkValue(lower, value))
                        .ifPresent(value -> headers.put(name, value));
            }
        });
        return headers;
    }

    /** Whether the other fields or the MIME structure set it. The name is in lower case. */
    static boolean isOurs(String name) {
        return SET_BY_FIELDS.contains(name) || RESERVED.contains(name);
    }

    /** Whether it must be ASCII. The name is in lower case. */
    static boolean isStructured(String name) {
        return STRUCTURED.contains(name) || name.startsWith("list-");
    }

    static boolean isValid(String name, String value) {
        try {
            return NAME.matcher(name).matches()
                    && checkValue(name.toLowerCase(Locale.ROOT), value).length() <= Limits.HEADER_VALUE_CHARS;
        } catch (IllegalArgumentException faulty) {
            return false;
        }
    }

    private static String checkValue(String name, String value) {
        Text.requireLine(value);
        if (isStructured(name)) {
            if (value.isBlank() || !Text.isAscii(value)) {
                throw new IllegalArgumentException("must be ASCII, and not empty");
            }
            if (LONG_WORD.matcher(value).find()) {
                throw new IllegalArgumentException(
                        "has more than " + Limits.HEADER_WORD_CHARS + " characters without a space");
            }
        }
        return value;
    }
}
