package dev.postern.dispatcher.render;

import static dev.postern.dispatcher.render.Rendering.BOTH;
import static dev.postern.dispatcher.render.Rendering.CLICK;
import static dev.postern.dispatcher.render.Rendering.CLICKS;
import static dev.postern.dispatcher.render.Rendering.ID;
import static dev.postern.dispatcher.render.Rendering.OPENS;
import static dev.postern.dispatcher.render.Rendering.ORIGIN;
import static dev.postern.dispatcher.render.Rendering.PIXEL;
import static dev.postern.dispatcher.render.Rendering.RENDERER;
import static dev.postern.dispatcher.render.Rendering.TOKENS;
import static dev.postern.dispatcher.render.Rendering.email;
import static dev.postern.dispatcher.render.Rendering.links;
import static dev.postern.dispatcher.render.Rendering.readable;
import static dev.postern.dispatcher.render.Rendering.render;
import static dev.postern.dispatcher.render.Rendering.targets;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.link.Link;
import dev.postern.core.message.Email;
import dev.postern.core.message.Lane;
import dev.postern.core.message.MessageId;
import dev.postern.core.message.Origin;
import dev.postern.core.message.Track;
import java.net.URI;
import java.util.Map;
import java.util.UUID;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RendererTest {

    private static final String HTML = "<body><a href=\"https://example.com/a\">Go</a></body>";
    private static final String TEXT = "Go to https://example.com/a";

    @Test
    void anUntrackedMessageWithTextLeavesAsGiven() {
        Email email = email(HTML, TEXT, Track.NOTHING);
        Origin receipt = new Origin(1, Lane.TRANSACTIONAL, Origin.NO_CAMPAIGN);

        assertThat(Rendering.RENDERER.render(ID, receipt, "primary", email)).isEqualTo(email);
    }

    @Test
    void opensAndClicksAreTrackedApart() {
        assertThat(readable(render(HTML, TEXT, OPENS).html()))
                .isEqualTo("<body><a href=\"https://example.com/a\">Go</a>▪</body>");
        assertThat(render(HTML, TEXT, OPENS).text()).isEqualTo(TEXT);
        assertThat(readable(render(HTML, TEXT, CLICKS).html()))
                .isEqualTo("<body><a href=\"«https://example.com/a»\">Go</a></body>");
    }

    @Test
    void tokensNameTheMessageItsOriginAndTheProvider() {
        Email rendered = render(HTML, TEXT, BOTH);

        Link click = new Link(ID, ORIGIN, "primary", "https://example.com/a");
        assertThat(links(CLICK, rendered.html())).containsExactly(click);
        assertThat(links(CLICK, rendered.text())).containsExactly(click);
        assertThat(links(PIXEL, rendered.html())).containsExactly(new Link(ID, ORIGIN, "primary", null));
    }

    @Test
    void aTextMessageGetsNoHtmlForAPixel() {
        assertThat(render(null, TEXT, BOTH).html()).isNull();
    }

    @Test
    void derivedTextTracksTheSameLinksAsItsHtml() {
        String html = "<a href='https://example.com/a).'>One</a> <a data-no-track href=https://example.com/b>Two</a>";

        assertThat(readable(render(html, null, BOTH).text()))
                .isEqualTo("One («https://example.com/a).») Two (https://example.com/b)");
    }

    @Test
    void aRetryRendersTheSame() {
        assertThat(render(HTML, null, BOTH)).isEqualTo(render(HTML, null, BOTH));
    }

    @Test
    void renderingAgainForAnotherProviderAddsNoWrapperAndNoPixel() {
        Email once = render(HTML, null, BOTH);

        assertThat(RENDERER.render(ID, ORIGIN, "fallback", once)).isEqualTo(once);
    }

    @Test
    void aMessageThatQuotesAnotherGetsItsOwnPixel() {
        MessageId reply = new MessageId(new UUID(1, 2));

        String html = RENDERER.render(reply, ORIGIN, "primary", render(HTML, null, OPENS))
                .html();

        assertThat(links(PIXEL, html)).extracting(Link::message).containsExactly(ID, reply);
    }

    @ParameterizedTest
    @ValueSource(strings = {"https://example.org/it's&amp", "https://example.org/it's&amp/"})
    void thePublicUrlMayHaveAPath(String publicUrl) {
        Email email = email("<a href='https://example.com/a'>Go</a>", null, BOTH);

        Email rendered = new Renderer(TOKENS, URI.create(publicUrl), Map::of).render(ID, ORIGIN, "primary", email);

        assertThat(Jsoup.parse(rendered.html()).select("a").attr("href"))
                .startsWith("https://example.org/it's&amp/t/c/");
        assertThat(Jsoup.parse(rendered.html()).select("img").attr("src"))
                .startsWith("https://example.org/it's&amp/t/o/");
        assertThat(rendered.text()).startsWith("Go (https://example.org/it's&amp/t/c/");
    }

    @Test
    void linksPastTheLimitStayAsTheyAre() {
        String text = render(null, "http://a.io ".repeat(TrackingUrls.MAX_WRAPPED_LINKS + 1), CLICKS)
                .text();

        assertThat(targets(text)).hasSize(TrackingUrls.MAX_WRAPPED_LINKS);
        assertThat(text).endsWith(" http://a.io ");
    }

    /** At this size anything quadratic runs for minutes, and anything recursive overflows the stack. */
    @ParameterizedTest
    @Timeout(60)
    @ValueSource(
            strings = {
                "<",
                "<a ",
                "<a href='",
                "<!--[if ",
                "<!--[if]><a href=\"-->",
                "<ul><li>x",
                "<script><!--",
                "<title></",
                "&a",
                "&#1",
                "http://",
                "http://a(",
                "http://) ",
                "://",
                "<a href=http://a>x",
                "<pre>\n",
                "<svg>",
                "é<b>"
            })
    void endlessRepetitionIsRenderedInOnePass(String unit) {
        String body = unit.repeat(1_000_000 / unit.length());

        assertThat(links(PIXEL, render(body, null, BOTH).html())).hasSize(1);
        assertThat(render(null, body, BOTH).text().length()).isBetween(body.length(), 3 * body.length());
    }
}
