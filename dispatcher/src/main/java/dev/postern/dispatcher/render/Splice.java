package dev.postern.dispatcher.render;

/** Replaces ranges of a string, from left to right, and keeps all else. */
final class Splice {

    private final String source;
    private final StringBuilder result = new StringBuilder(0);
    private int copied;

    Splice(String source) {
        this.source = source;
    }

    void replace(int start, int end, String replacement) {
        result.ensureCapacity(source.length() + source.length() / 2);
        // Appending a substring is a block copy, where appending a range goes character by character.
        result.append(source.substring(copied, start)).append(replacement);
        copied = end;
    }

    /** Where a position of the source that follows all replacements so far lies in the result. */
    int translate(int position) {
        return position - copied + result.length();
    }

    String finish() {
        return result.isEmpty()
                ? source
                : result.append(source.substring(copied)).toString();
    }
}
