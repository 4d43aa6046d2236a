package dev.postern.dispatcher.render;

import static dev.postern.dispatcher.render.Rendering.BOTH;
import static dev.postern.dispatcher.render.Rendering.CLICKS;
import static dev.postern.dispatcher.render.Rendering.OPENS;
import static dev.postern.dispatcher.render.Rendering.readable;
import static dev.postern.dispatcher.render.Rendering.render;
import static dev.postern.dispatcher.render.Rendering.targets;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.html.Location;
import dev.postern.core.message.Text;
import java.util.List;
import java.util.Objects;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import org.jsoup.Jsoup;

/** jsoup, a whole HTML parser, is the judge of what a browser would see. */
class RenderingPropertiesTest {

    private static final String[] MARKUP = {
        "<a href=\"https://example.com/a\">",
        "<A HREF='https://example.com/b'>",
        "<a x href=https://example.com/c >",
        "<a ",
        " href=",
        "</a>",
        "<p>",
        "<body>",
        "</body>",
        "</html>",
        "<!-- ",
        " -->",
        " --!>",
        "<!-->",
        "<?",
        "<style>",
        "</style>",
        "<script>",
        "</script>",
        "<textarea>",
        "</textarea>",
        "> ",
        "\"",
        "'",
        "= ",
        "/ ",
        " ",
        "x ",
        "< "
    };

    @Property(tries = 3000, seed = "1")
    void undoingTheSplicesGivesBackTheInput(@ForAll("outlookSoup") String html) {
        assertThat(readable(render(html, null, BOTH).html()).replaceAll("[«»▪]", ""))
                .isEqualTo(html);
    }

    @Property(tries = 3000, seed = "1")
    void exactlyTheLinksThatABrowserSeesAreWrapped(@ForAll("soup") String html) {
        // A parser clones an anchor that spans blocks, so links are compared as sets.
        List<String> seen = Jsoup.parse(html).select("a[href]").stream()
                .map(anchor -> Location.of(anchor.attr("href")))
                .filter(Objects::nonNull)
                .toList();

        assertThat(targets(render(html, "", CLICKS).html())).hasSameElementsAs(seen);
    }

    @Property(tries = 3000, seed = "1")
    void aBrowserSeesOnePixelInTheBody(@ForAll("soup") String html) {
        assertThat(Jsoup.parse(render(html, "", OPENS).html()).select("body img"))
                .hasSize(1);
    }

    @Property(tries = 3000, seed = "1")
    void anyInputRendersToStorableTextAndOnePixel(@ForAll("noise") String body) {
        assertThat(readable(render(body, null, BOTH).html())).containsOnlyOnce("▪");
        assertThat(Text.requireStorable(render(body, null, BOTH).text())).doesNotContain("\r");
        assertThat(render(null, body, BOTH).text().isEmpty()).isEqualTo(body.isEmpty());
    }

    @Provide
    Arbitrary<String> soup() {
        return joined(Arbitraries.of(MARKUP));
    }

    @Provide
    Arbitrary<String> outlookSoup() {
        Arbitrary<String> outlook =
                Arbitraries.of("<!--[if mso]>", "<![endif]-->", "<v:rect href='http://example.com/'>");
        return joined(Arbitraries.frequencyOf(
                Tuple.of(5, Arbitraries.of(MARKUP).filter(part -> !part.equals(" href="))), Tuple.of(1, outlook)));
    }

    @Provide
    Arbitrary<String> noise() {
        return joined(Arbitraries.oneOf(
                Arbitraries.of(MARKUP),
                Arbitraries.of(
                        "<a href='http://",
                        "http://",
                        "<a href='mailto:",
                        "'>",
                        "<!--[if",
                        "<ol>",
                        "<li>",
                        "</ul>",
                        "<pre>",
                        "&#xD800;",
                        "&#0",
                        "&#99999999999",
                        "🎉"),
                Arbitraries.strings()
                        .withChars("<>/!-&#;:@[]()\\?.'\"= \r\naé0")
                        .ofMaxLength(4)));
    }

    private static Arbitrary<String> joined(Arbitrary<String> parts) {
        return parts.list().ofMaxSize(25).map(list -> String.join("", list));
    }
}
