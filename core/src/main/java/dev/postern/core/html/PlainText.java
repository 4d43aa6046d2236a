package dev.postern.core.html;

import dev.postern.core.html.HtmlTokenizer.Token;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Derives the text part of a message from its HTML. */
public final class PlainText {

    private final TextLayout layout = new TextLayout();
    private final ListMarkers lists = new ListMarkers();
    private final UnaryOperator<String> linkTo;
    private @Nullable Anchor anchor;
    private int openPres;
    private int openTemplates;

    private PlainText(UnaryOperator<String> linkTo) {
        this.linkTo = linkTo;
    }

    /** Takes the URL to print for the {@link Location} of each link that has not opted out of tracking. */
    public static String of(String html, UnaryOperator<String> linkTo) {
        return new PlainText(linkTo).derive(html);
    }

    private String derive(String html) {
        HtmlTokenizer tokens = new HtmlTokenizer(html);
        for (Token token = tokens.next(); token != Token.END; token = tokens.next()) {
            if (token == Token.COMMENT) {
                continue;
            }
            if (token != Token.TEXT && tokens.name().equals("template")) {
                openTemplates = Math.max(0, openTemplates + (token == Token.START_TAG ? 1 : -1));
            } else if (openTemplates == 0) {
                switch (token) {
                    case START_TAG -> startTag(tokens.name(), tokens.attributes());
                    case END_TAG -> endTag(tokens.name());
                    default -> text(CharacterReferences.inText(html.substring(tokens.start(), tokens.end())));
                }
            }
        }
        closeAnchor();
        return layout.toString();
    }

    private void text(String text) {
        if (openPres == 0) {
            layout.flow(text);
            return;
        }
        String[] lines = text.split("\r\n|\r|\n", -1);
        for (int i = 0; i < lines.length; i++) {
            if (i > 0) {
                layout.lineBreak();
            }
            layout.write(lines[i]);
        }
    }

    private void startTag(String name, Attributes attributes) {
        switch (name) {
            case "a" -> {
                closeAnchor();
                String href = attributes.value("href");
                anchor = href == null ? null : new Anchor(href.trim(), !attributes.forbidTracking(), layout.length());
            }
            case "img" -> image(attributes.value("alt"));
            case "td", "th" -> layout.cell();
            case "li" -> layout.item(lists.next());
            case "ul", "ol" -> {
                breakAroundList();
                lists.open(name.equals("ol"), attributes.value("start"));
            }
            case "pre" -> {
                layout.paragraph();
                openPres++;
            }
            default -> breakAround(name);
        }
    }

    private void endTag(String name) {
        switch (name) {
            case "a" -> closeAnchor();
            case "li" -> layout.item("");
            case "ul", "ol" -> {
                lists.close();
                layout.item("");
                breakAroundList();
            }
            case "pre" -> {
                layout.paragraph();
                openPres = Math.max(0, openPres - 1);
            }
            default -> breakAround(name);
        }
    }

    private void breakAround(String name) {
        switch (name) {
            case "br" -> layout.lineBreak();
            case "p", "h1", "h2", "h3", "h4", "h5", "h6", "blockquote", "hr", "dl", "figure" -> layout.paragraph();
            case "div", "table", "tr", "caption", "center", "dt", "dd", "address", "figcaption" -> layout.line();
            case "header", "footer", "main", "section", "article", "aside", "nav" -> layout.line();
            case "form", "fieldset", "legend", "option", "details", "summary" -> layout.line();
            default -> {}
        }
    }

    private void breakAroundList() {
        if (!lists.isInList()) {
            layout.paragraph();
        }
    }

    private void image(@Nullable String alt) {
        if (alt != null && !alt.isBlank()) {
            layout.space();
            layout.flow(alt);
            layout.space();
        }
    }

    private void closeAnchor() {
        Anchor closed = anchor;
        anchor = null;
        if (closed == null) {
            return;
        }
        String target = Location.of(closed.href());
        if (target != null) {
            print(closed, target, closed.tracked() ? linkTo.apply(target) : target);
        } else if (Ascii.hasAt(closed.href(), 0, "mailto:") || Ascii.hasAt(closed.href(), 0, "tel:")) {
            String contact = closed.href().split("[:?]", 3)[1].replaceAll("\\s+", " ");
            print(closed, contact, contact);
        }
    }

    /** A label that only spells out its link gives way to it. */
    private void print(Anchor closed, String target, String shown) {
        String label = layout.since(closed.labelStart());
        String lastWord = label.substring(Math.max(label.lastIndexOf(' '), label.lastIndexOf('\n')) + 1);
        if (label.isEmpty()) {
            layout.space();
            layout.write(shown);
            layout.space();
        } else if (lastWord.equals(closed.href()) || lastWord.equals(target) || target.equals(lastWord + "/")) {
            layout.replaceEnd(lastWord.length(), shown);
        } else if (!shown.isEmpty()) {
            layout.attach(" (" + shown + ")");
        }
    }

    private record Anchor(String href, boolean tracked, int labelStart) {}
}
