package dev.postern.dispatcher.render;

import dev.postern.core.html.Ascii;
import dev.postern.core.html.Attributes;
import dev.postern.core.html.HtmlTokenizer;
import dev.postern.core.html.HtmlTokenizer.Token;
import dev.postern.core.html.Location;
import dev.postern.core.message.Track;

/** Replaces the values of links and adds the pixel. No other character of the HTML changes. */
final class HtmlTracking {

    private static final String CONDITION = "<!--[if";

    private final String html;
    private final Track track;
    private final TrackingUrls urls;
    private final Splice splice;
    private boolean hasPixel;

    /** Positions in the result; -1 until the tag is seen. */
    private int bodyEnd = -1;

    private int htmlEnd = -1;

    private HtmlTracking(String html, Track track, TrackingUrls urls) {
        this.html = html;
        this.track = track;
        this.urls = urls;
        this.splice = new Splice(html);
    }

    static String apply(String html, Track track, TrackingUrls urls) {
        return new HtmlTracking(html, track, urls).rewrite();
    }

    private String rewrite() {
        HtmlTokenizer tokens = new HtmlTokenizer(html);
        for (Token token = tokens.next(); token != Token.END; token = tokens.next()) {
            switch (token) {
                case START_TAG -> startTag(tokens, 0);
                case END_TAG -> endTag(tokens);
                case COMMENT -> comment(tokens);
                case TEXT, END -> {}
            }
        }
        if (!track.opens() || hasPixel) {
            return splice.finish();
        }
        int at = bodyEnd >= 0 ? bodyEnd : htmlEnd >= 0 ? htmlEnd : splice.translate(tokens.wholeUntil());
        String linked = splice.finish();
        return linked.substring(0, at) + "<img src=\"" + escape(urls.pixel())
                + "\" width=\"1\" height=\"1\" alt=\"\" style=\"border:0;width:1px;height:1px\" />"
                + linked.substring(at);
    }

    private void startTag(HtmlTokenizer tag, int offset) {
        if (track.followsLinksOf(Track.Body.HTML) && isLink(tag.name())) {
            wrap(tag.attributes(), offset);
        } else if (track.opens() && tag.name().equals("img")) {
            String source = tag.attributes().value("src");
            hasPixel |= source != null && urls.isOwnPixel(source);
        }
    }

    private void endTag(HtmlTokenizer tag) {
        if (tag.name().equals("body")) {
            bodyEnd = splice.translate(tag.start());
        } else if (tag.name().equals("html")) {
            htmlEnd = splice.translate(tag.start());
        }
    }

    /** Outlook reads the inside of a conditional comment as markup. One without an end is nobody's markup. */
    private void comment(HtmlTokenizer comment) {
        if (!Ascii.hasAt(html, comment.start(), CONDITION) || comment.wholeUntil() == comment.start()) {
            return;
        }
        int offset = comment.start() + CONDITION.length();
        HtmlTokenizer inside = new HtmlTokenizer(html.substring(offset, comment.end() - "-->".length()));
        for (Token token = inside.next(); token != Token.END; token = inside.next()) {
            if (token == Token.START_TAG) {
                startTag(inside, offset);
            }
        }
    }

    private void wrap(Attributes attributes, int offset) {
        int href = attributes.find("href");
        String target = href < 0 || attributes.forbidTracking() ? null : Location.of(attributes.value(href));
        String url = target == null ? null : urls.click(target);
        if (url != null) {
            splice.replace(offset + attributes.valueStart(href), offset + attributes.valueEnd(href), escape(url));
        }
    }

    private static boolean isLink(String element) {
        return switch (element) {
            case "a", "area" -> true;
            case "v:roundrect", "v:rect", "v:oval", "v:shape", "v:image", "v:group" -> true;
            case "v:line", "v:polyline", "v:curve", "v:arc" -> true;
            default -> false;
        };
    }

    /** These two are all that a URI may hold and an attribute, quoted in any way, may not. */
    static String escape(String url) {
        return url.replace("&", "&amp;").replace("'", "&#39;");
    }
}
