package dev.postern.core.html;

import java.nio.charset.Charset;
import org.jsoup.nodes.Entities;

/** Decodes named and numeric character references as the WHATWG tokenizer does. */
final class CharacterReferences {

    private static final int LONGEST_NAME = 31;
    private static final int LONGEST_NAME_WITHOUT_SEMICOLON = 6;
    private static final int REPLACEMENT = 0xFFFD;
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private CharacterReferences() {}

    static String inText(String text) {
        return decode(text, false);
    }

    /** Differs from text in that {@code &copy=1} and {@code &copyright} stay as they are. */
    static String inAttribute(String value) {
        return decode(value, true);
    }

    private static String decode(String text, boolean attribute) {
        int ampersand = text.indexOf('&');
        if (ampersand < 0) {
            return text;
        }
        StringBuilder out = new StringBuilder(text.length());
        int copied = 0;
        for (; ampersand >= 0; ampersand = text.indexOf('&', ampersand + 1)) {
            out.append(text, copied, ampersand);
            int end = text.startsWith("#", ampersand + 1)
                    ? appendNumeric(text, ampersand + 2, out)
                    : appendNamed(text, ampersand + 1, attribute, out);
            copied = end < 0 ? ampersand : end;
        }
        return out.append(text, copied, text.length()).toString();
    }

    /** Returns where the reference ends, or -1 if there is none. */
    private static int appendNamed(String text, int start, boolean attribute, StringBuilder out) {
        int end = start;
        while (end < text.length() && end - start < LONGEST_NAME && Ascii.isLetterOrDigit(text.charAt(end))) {
            end++;
        }
        String value = text.startsWith(";", end) ? Entities.getByName(text.substring(start, end)) : "";
        if (!value.isEmpty()) {
            out.append(value);
            return end + 1;
        }
        for (int cut = Math.min(end, start + LONGEST_NAME_WITHOUT_SEMICOLON); cut > start; cut--) {
            if (attribute && (cut < end || text.startsWith("=", cut))) {
                return -1;
            }
            String name = text.substring(start, cut);
            if (Entities.isBaseNamedEntity(name)) {
                out.append(Entities.getByName(name));
                return cut;
            }
        }
        return -1;
    }

    /** Returns where the reference ends, or -1 if there is none. */
    private static int appendNumeric(String text, int start, StringBuilder out) {
        int radix = Ascii.hasAt(text, start, "x") ? 16 : 10;
        int digits = radix == 16 ? start + 1 : start;
        int end = digits;
        int number = 0;
        for (; end < text.length() && text.charAt(end) < 0x80 && Character.digit(text.charAt(end), radix) >= 0; end++) {
            number = Math.min(number * radix + Character.digit(text.charAt(end), radix), Character.MAX_CODE_POINT + 1);
        }
        if (end == digits) {
            return -1;
        }
        out.appendCodePoint(codePoint(number));
        return text.startsWith(";", end) ? end + 1 : end;
    }

    private static int codePoint(int number) {
        if (number == 0 || number > Character.MAX_CODE_POINT || Character.getType(number) == Character.SURROGATE) {
            return REPLACEMENT;
        }
        if (number >= 0x80 && number <= 0x9F) {
            char meant = new String(new byte[] {(byte) number}, WINDOWS_1252).charAt(0);
            return meant == REPLACEMENT ? number : meant;
        }
        return number;
    }
}
