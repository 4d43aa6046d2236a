package dev.postern.core.html;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The attributes of the tag that was read last, as positions in the HTML. Nothing is decoded until it is asked for. */
public final class Attributes {

    private static final int NAME_START = 0;
    private static final int NAME_END = 1;
    private static final int VALUE_START = 2;
    private static final int VALUE_END = 3;
    private static final int STRIDE = 4;

    private final String html;
    private int[] positions = new int[8 * STRIDE];
    private int used;

    Attributes(String html) {
        this.html = html;
    }

    /** Reads from the end of a tag's name. Returns the position after its {@code >}, or -1 if the HTML ends first. */
    int read(int from) {
        used = 0;
        int at = from;
        while (at < html.length()) {
            char c = html.charAt(at);
            if (c == '>') {
                return at + 1;
            }
            at = c == '/' || Ascii.isSpace(c) ? at + 1 : readAttribute(at);
        }
        return -1;
    }

    /** A handle on the first attribute of that name, which is the one that counts, or -1. */
    public int find(String name) {
        for (int handle = 0; handle < used; handle += STRIDE) {
            int start = positions[handle + NAME_START];
            if (positions[handle + NAME_END] - start == name.length() && Ascii.hasAt(html, start, name)) {
                return handle;
            }
        }
        return -1;
    }

    /** Whether the sender asks that this link be left as it is. */
    public boolean forbidTracking() {
        return has("data-no-track");
    }

    boolean has(String name) {
        return find(name) >= 0;
    }

    @Nullable
    public String value(String name) {
        int handle = find(name);
        return handle < 0 ? null : value(handle);
    }

    public String value(int handle) {
        return CharacterReferences.inAttribute(html.substring(valueStart(handle), valueEnd(handle)));
    }

    /** Inside the quotes, if there are any. */
    public int valueStart(int handle) {
        return positions[handle + VALUE_START];
    }

    public int valueEnd(int handle) {
        return positions[handle + VALUE_END];
    }

    private int readAttribute(int start) {
        // The first character belongs to the name even if it is an equals sign.
        int nameEnd = start + 1;
        while (nameEnd < html.length()
                && !HtmlTokenizer.endsName(html.charAt(nameEnd))
                && html.charAt(nameEnd) != '=') {
            nameEnd++;
        }
        int equals = skipSpace(nameEnd);
        if (!html.startsWith("=", equals)) {
            add(start, nameEnd, nameEnd, nameEnd);
            return equals;
        }
        int value = skipSpace(equals + 1);
        if (html.startsWith("\"", value) || html.startsWith("'", value)) {
            int quote = html.indexOf(html.charAt(value), value + 1);
            add(start, nameEnd, value + 1, quote);
            return quote < 0 ? html.length() : quote + 1;
        }
        int end = value;
        while (end < html.length() && html.charAt(end) != '>' && !Ascii.isSpace(html.charAt(end))) {
            end++;
        }
        add(start, nameEnd, value, end);
        return end;
    }

    private int skipSpace(int from) {
        int at = from;
        while (at < html.length() && Ascii.isSpace(html.charAt(at))) {
            at++;
        }
        return at;
    }

    private void add(int nameStart, int nameEnd, int valueStart, int valueEnd) {
        if (used == positions.length) {
            positions = Arrays.copyOf(positions, used * 2);
        }
        positions[used + NAME_START] = nameStart;
        positions[used + NAME_END] = nameEnd;
        positions[used + VALUE_START] = valueStart;
        positions[used + VALUE_END] = valueEnd;
        used += STRIDE;
    }
}
