package dev.postern.core.html;

/**
 * Walks over HTML once and tells where its tags, comments and text lie, as the WHATWG tokenizer does with scripting off.
 * It builds no tree: splicing needs positions, which a tree loses, and a tree costs more than the rest of a send.
 */
public final class HtmlTokenizer {

    public enum Token {
        TEXT,
        START_TAG,
        END_TAG,
        /** Also a doctype, and whatever else a browser takes for a comment, such as {@code <![endif]>}. */
        COMMENT,
        END
    }

    private final String html;
    private final Attributes attributes;
    private int start;
    private int end;
    private String name = "";
    private int openSvgs;
    private int wholeUntil;

    public HtmlTokenizer(String html) {
        this.html = html;
        this.attributes = new Attributes(html);
        this.wholeUntil = html.length();
    }

    /** Moves on. An element of {@link RawText} comes as one start tag that spans its content and its end tag. */
    public Token next() {
        start = end;
        if (start == html.length()) {
            return Token.END;
        }
        if (!opensMarkup(start)) {
            do {
                end = html.indexOf('<', end + 1);
            } while (end >= 0 && !opensMarkup(end));
            end = end < 0 ? html.length() : end;
            return Token.TEXT;
        }
        char second = html.charAt(start + 1);
        if (Ascii.isLetter(second)) {
            return readTag(start + 1) ? startTag() : Token.END;
        }
        if (second == '/' && start + 2 < html.length() && Ascii.isLetter(html.charAt(start + 2))) {
            return readTag(start + 2) ? endTag() : Token.END;
        }
        endAt(html.startsWith("<!--", start) ? commentEnd() : after('>', start + 2));
        return Token.COMMENT;
    }

    public int start() {
        return start;
    }

    public int end() {
        return end;
    }

    /** The tag's name in lower case. */
    public String name() {
        return name;
    }

    public Attributes attributes() {
        return attributes;
    }

    /** After {@link Token#END}: the last place where an element can be added and not be swallowed by something unclosed. */
    public int wholeUntil() {
        return wholeUntil;
    }

    static boolean endsName(char c) {
        return c == '>' || c == '/' || Ascii.isSpace(c);
    }

    private boolean opensMarkup(int at) {
        if (html.charAt(at) != '<' || at + 1 == html.length()) {
            return false;
        }
        char next = html.charAt(at + 1);
        return Ascii.isLetter(next) || next == '/' || next == '!' || next == '?';
    }

    private boolean readTag(int nameStart) {
        int nameEnd = nameStart;
        while (nameEnd < html.length() && !endsName(html.charAt(nameEnd))) {
            nameEnd++;
        }
        name = Ascii.lower(html.substring(nameStart, nameEnd));
        return endAt(attributes.read(nameEnd));
    }

    private Token startTag() {
        // "/>" closes an element in SVG, and means nothing in HTML.
        boolean svg = name.equals("svg");
        if ((svg || openSvgs > 0) && html.charAt(end - 2) == '/') {
            return Token.START_TAG;
        }
        if (svg) {
            openSvgs++;
        } else if (RawText.isElement(name)) {
            int endTag = RawText.end(html, end, name);
            endAt(endTag < 0 ? -1 : attributes.read(endTag + "</".length() + name.length()));
        }
        return Token.START_TAG;
    }

    private Token endTag() {
        if (openSvgs > 0 && name.equals("svg")) {
            openSvgs--;
        }
        return Token.END_TAG;
    }

    private int commentEnd() {
        // The dashes that open a comment count towards "-->", but not towards "--!>".
        for (int dashes = html.indexOf("--", start + 2); dashes >= 0; dashes = html.indexOf("--", dashes + 1)) {
            if (html.startsWith(">", dashes + 2)) {
                return dashes + 3;
            }
            if (dashes >= start + 4 && html.startsWith("!>", dashes + 2)) {
                return dashes + 4;
            }
        }
        return -1;
    }

    private int after(char c, int from) {
        int at = html.indexOf(c, from);
        return at < 0 ? -1 : at + 1;
    }

    /** Takes -1 for a token that the HTML ends in the middle of. */
    private boolean endAt(int position) {
        if (position < 0) {
            wholeUntil = start;
        }
        end = position < 0 ? html.length() : position;
        return position >= 0;
    }
}
