package dev.postern.core.html;

/** The elements whose content is not markup. None of it is prose either, so it is skipped. */
final class RawText {

    private RawText() {}

    static boolean isElement(String name) {
        return switch (name) {
            case "script", "style", "title", "textarea", "xmp", "iframe", "noembed", "noframes", "plaintext" -> true;
            default -> false;
        };
    }

    /** Where the end tag starts, or -1 if there is none. */
    static int end(String html, int from, String name) {
        if (name.equals("script")) {
            return scriptEnd(html, from);
        }
        if (name.equals("plaintext")) {
            return -1;
        }
        int at = html.indexOf("</", from);
        while (at >= 0 && !isName(html, at + 2, name)) {
            at = html.indexOf("</", at + 2);
        }
        return at;
    }

    /** Within {@code <!-- -->}, a script may hold a pair of script tags that does not end it. */
    private static int scriptEnd(String html, int from) {
        boolean escaped = false;
        boolean nested = false;
        for (int at = from; at < html.length(); at++) {
            if (html.startsWith("<!--", at)) {
                escaped = true;
            } else if (html.startsWith("-->", at)) {
                escaped = false;
                nested = false;
            } else if (html.startsWith("</", at) && isName(html, at + 2, "script")) {
                if (!nested) {
                    return at;
                }
                nested = false;
            } else if (escaped && html.charAt(at) == '<' && isName(html, at + 1, "script")) {
                nested = true;
            }
        }
        return -1;
    }

    private static boolean isName(String html, int at, String name) {
        int end = at + name.length();
        return end < html.length() && Ascii.hasAt(html, at, name) && HtmlTokenizer.endsName(html.charAt(end));
    }
}
