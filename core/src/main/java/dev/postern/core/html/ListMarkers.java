package dev.postern.core.html;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The bullets and numbers of nested lists. */
final class ListMarkers {

    /** Deeper lists are shown at this depth, which keeps the text linear in the size of the HTML. */
    private static final int MAX_DEPTH = 6;

    private static final int BULLETS = -1;
    private static final Pattern START = Pattern.compile("[0-9]{1,6}");

    private final int[] nextNumbers = new int[MAX_DEPTH];
    private int depth;

    void open(boolean numbered, @Nullable String start) {
        depth++;
        int first = start != null && START.matcher(start).matches() ? Integer.parseInt(start) : 1;
        nextNumbers[level()] = numbered ? first : BULLETS;
    }

    void close() {
        depth = Math.max(0, depth - 1);
    }

    boolean isInList() {
        return depth > 0;
    }

    String next() {
        if (!isInList()) {
            return "- ";
        }
        int level = level();
        return "  ".repeat(level) + (nextNumbers[level] == BULLETS ? "- " : nextNumbers[level]++ + ". ");
    }

    private int level() {
        return Math.min(depth, MAX_DEPTH) - 1;
    }
}
