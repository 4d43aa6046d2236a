package dev.postern.dispatcher.render;

import dev.postern.core.html.Ascii;
import dev.postern.core.html.Location;

/** Finds the URLs in plain text where a reader would see them, and replaces them. */
final class TextTracking {

    private static final String OPENERS = "([{";
    private static final String CLOSERS = ")]}";
    private static final String SENTENCE_PUNCTUATION = ".,;:!?";

    /** May end a URL, as in a base64 token, so they are left out only if one also stands before it. */
    private static final String PAIRED_MARKS = "'*_~|";

    private TextTracking() {}

    static String apply(String text, TrackingUrls urls) {
        Splice splice = new Splice(text);
        int end = 0;
        for (int colon = text.indexOf("://"); colon >= 0; colon = text.indexOf("://", Math.max(end, colon + 1))) {
            int start = schemeStart(text, colon);
            if (start < end) {
                continue;
            }
            end = trimPunctuation(text, start, urlEnd(text, colon));
            String target = Location.of(text.substring(start, end));
            String url = target == null ? null : urls.click(target);
            if (url != null) {
                splice.replace(start, end, url);
            }
        }
        return splice.finish();
    }

    /** -1 for any scheme but http and https, such as {@code git+https}. */
    private static int schemeStart(String text, int colon) {
        int start = Ascii.hasAt(text, colon - 5, "https")
                ? colon - 5
                : Ascii.hasAt(text, colon - 4, "http") ? colon - 4 : -1;
        boolean longer = start > 0 && (Ascii.isLetterOrDigit(text.charAt(start - 1)) || text.charAt(start - 1) == '+');
        return longer ? -1 : start;
    }

    /** A bracket belongs to the URL only if the URL opened it. */
    private static int urlEnd(String text, int from) {
        int depth = 0;
        for (int at = from; at < text.length(); at++) {
            char c = text.charAt(at);
            if (OPENERS.indexOf(c) >= 0) {
                depth++;
            } else if (CLOSERS.indexOf(c) >= 0) {
                depth--;
            }
            if (depth < 0 || isDelimiter(c)) {
                return at;
            }
        }
        return text.length();
    }

    private static boolean isDelimiter(char c) {
        if (c < 0x7F) {
            return c <= ' ' || c == '<' || c == '>' || c == '"' || c == '`';
        }
        return switch (Character.getType(c)) {
            case Character.SPACE_SEPARATOR, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR -> true;
            case Character.INITIAL_QUOTE_PUNCTUATION, Character.FINAL_QUOTE_PUNCTUATION -> true;
            case Character.START_PUNCTUATION, Character.END_PUNCTUATION, Character.CONTROL -> true;
            default -> "。、，；：！？…—\u200B".indexOf(c) >= 0;
        };
    }

    private static int trimPunctuation(String text, int start, int untrimmed) {
        char before = start > 0 ? text.charAt(start - 1) : ' ';
        boolean paired = PAIRED_MARKS.indexOf(before) >= 0;
        int end = untrimmed;
        while (SENTENCE_PUNCTUATION.indexOf(text.charAt(end - 1)) >= 0 || (paired && text.charAt(end - 1) == before)) {
            end--;
        }
        return end;
    }
}
