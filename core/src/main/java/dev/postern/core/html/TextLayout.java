package dev.postern.core.html;

/**
 * Plain text under construction. Spaces, line breaks and list markers are only asked for, and are written when a word
 * follows, so the empty cells and nested blocks that mail is laid out with leave no trace.
 */
final class TextLayout {

    private static final int MAX_LINE_BREAKS = 2;

    private final StringBuilder text = new StringBuilder(256);
    private int lineBreaks;
    private String gap = "";
    private String marker = "";

    /** Adds running text, with its white space collapsed. */
    void flow(String run) {
        int at = 0;
        while (at < run.length()) {
            char c = run.charAt(at);
            if (isSpace(c)) {
                space();
                at++;
            } else if (isInvisible(c) || (isJoiner(c) && startsWord())) {
                at++;
            } else {
                int end = phraseEnd(run, at);
                write(run.substring(at, end));
                at = end;
            }
        }
    }

    /** Adds text as it is. */
    void write(String words) {
        if (words.isEmpty()) {
            return;
        }
        if (!text.isEmpty()) {
            text.append(lineBreaks > 0 ? "\n".repeat(lineBreaks) : gap);
        }
        text.append(marker).append(words);
        lineBreaks = 0;
        gap = "";
        marker = "";
    }

    void space() {
        gap = gap.isEmpty() ? " " : gap;
    }

    void cell() {
        gap = " | ";
    }

    void line() {
        lineBreaks = Math.max(lineBreaks, 1);
    }

    /** Unlike {@link #line}, two in a row leave an empty line. */
    void lineBreak() {
        lineBreaks = Math.min(lineBreaks + 1, MAX_LINE_BREAKS);
    }

    void paragraph() {
        lineBreaks = MAX_LINE_BREAKS;
    }

    /** Starts a line whose first word gets the marker. */
    void item(String marker) {
        line();
        this.marker = marker;
    }

    int length() {
        return text.length();
    }

    String since(int position) {
        return text.substring(position);
    }

    void replaceEnd(int chars, String replacement) {
        text.replace(text.length() - chars, text.length(), replacement);
    }

    /** Adds to the last word, ahead of any break that was asked for since. */
    void attach(String suffix) {
        text.append(suffix);
    }

    @Override
    public String toString() {
        return text.toString();
    }

    private boolean startsWord() {
        return text.isEmpty() || lineBreaks > 0 || !gap.isEmpty();
    }

    /** The end of the stretch that can be copied whole: words with single spaces between them. */
    private static int phraseEnd(String run, int start) {
        int end = start + 1;
        for (; end < run.length(); end++) {
            char c = run.charAt(end);
            if (isVisibleAscii(c) || (c == ' ' && end + 1 < run.length() && isVisibleAscii(run.charAt(end + 1)))) {
                continue;
            }
            if (isSpace(c) || isInvisible(c)) {
                break;
            }
        }
        return end;
    }

    private static boolean isVisibleAscii(char c) {
        return c > ' ' && c <= '~';
    }

    private static boolean isSpace(char c) {
        return c <= ' ' || c == '\u00A0' || c == '\u2007';
    }

    /** Soft hyphens, and what senders pad a preview line with. */
    private static boolean isInvisible(char c) {
        return c == '\u00AD' || c == '\u034F' || c == '\u200B' || c == '\uFEFF';
    }

    /** Padding too, except inside a word, where Persian and emoji need them. */
    private static boolean isJoiner(char c) {
        return c == '\u200C' || c == '\u200D';
    }
}
