package dev.postern.dispatcher.render;

import static dev.postern.dispatcher.render.Rendering.CLICKS;
import static dev.postern.dispatcher.render.Rendering.OPENS;
import static dev.postern.dispatcher.render.Rendering.readable;
import static dev.postern.dispatcher.render.Rendering.render;
import static dev.postern.dispatcher.render.Rendering.targets;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.link.Link;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HtmlTrackingTest {

    @ParameterizedTest
    @CsvSource(delimiter = '→', textBlock = """
            https://example.com/r?u=7&amp;k=9&copy=1        → https://example.com/r?u=7&k=9&copy=1
            https://example.com/?a=&amp;amp;&notit;&#x41;   → https://example.com/?a=&amp;&notit;A
            https://example.com/café?x=a%2Bb#größe          → https://example.com/caf%C3%A9?x=a%2Bb#gr%C3%B6%C3%9Fe
            https://kim@straße.example:8443/🎉              → https://kim@xn--strae-oqa.example:8443/%F0%9F%8E%89
            &#32;HTTP://Example.com/a b&#13;&#10;c&#1;d&#9; → HTTP://Example.com/a%20bc%01d
            &#104;ttps&colon;//example.com/&quot;&#0;&#128; → https://example.com/%22%EF%BF%BD%E2%82%AC
            https://example.com\\@other.example/?\\         → https://example.com/@other.example/?\\
            http://[::1]:8080/                              → http://[::1]:8080/
            http://127.0.0.1                                → http://127.0.0.1
            https://my_shop.example.?mail=a@b               → https://my_shop.example.?mail=a@b
            """)
    void theTargetIsWhereABrowserWouldHaveGoneInAscii(String href, String location) {
        assertThat(targets(render("<a href=\"" + href + "\">x</a>", "", CLICKS).html()))
                .containsExactly(location);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<A\n HREF = '«https://example.com/a»'>",
                "<a href=«https://example.com/a/»>x</a>",
                "<a title='>' data-href=\"https://example.com/b\"href=\"«https://example.com/a»\" href=\"https://example.com/c\">",
                "<map><area shape=rect href=\"«https://example.com/a»\"/></map>",
                "<!--[if mso]><v:roundrect href=\"«https://example.com/buy»\">Buy</v:roundrect><![endif]-->",
                "<!--[if !mso]><!--><a href=\"«https://example.com/a»\">Buy</a><!--<![endif]-->",
                "<![if !mso]><a href=\"«https://example.com/a»\">Buy</a><![endif]>",
                "1 < 2 <!--><a href=\"«https://example.com/a»\">",
                "<svg><title/></svg><a href=\"«https://example.com/a»\">",
                "<noscript><a href=\"«https://example.com/a»\"></noscript>"
            })
    void onlyTheValueOfALinkChanges(String expected) {
        String html = expected.replaceAll("[«»]", "");

        assertThat(readable(render(html, "", CLICKS).html())).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<a href=\"mailto:kim@example.com\"><a href=\"tel:+15550100\"><a href=\"#top\"><a href=\"/a\"><a href><a>",
                "<a href=\"javascript:go('https://example.com')\"><a href=\"https://\"><a href=\"https://{{host}}/\">",
                "<link href=\"https://example.com/a.css\"><base href=\"https://example.com\"><img src=\"https://example.com/a\">",
                "<a href=\"https://example.com/a\" data-no-track><a DATA-NO-TRACK=\"\" href=\"https://example.com/a\">",
                "<a href=\"https://mail.example.org/t/u/abc\"><a href=\"HTTPS://Mail.example.org/t/c/abc\">",
                "<!-- <a href=\"https://example.com/a\"> -->",
                "<!--[if mso]><v:imagedata href=\"https://example.com/a.png\"/><![endif]-->",
                "<style>/* </styles> <a href=\"https://example.com/a\"> */</style>",
                "<textarea><a href=\"https://example.com/a\"></textarea><title><a href=\"https://example.com/a\"></title>",
                "<script><!-- <script></script> <a href=\"https://example.com/a\"> --></script>",
                "<p title=\"<a href='https://example.com/a'>\">https://example.com/a</p>",
                "<a href=\"https://example.com/a\""
            })
    void whatIsNoWebLinkOrOptsOutStaysAsItIs(String html) {
        assertThat(render(html, "", CLICKS).html()).isEqualTo(html);
    }

    @Test
    void aTargetTooLongForATokenStaysAsItIs() {
        String longest = "https://example.com/" + "a".repeat(Link.MAX_TARGET_CHARS - 20);

        String html = render("<a href=" + longest + "><a href=" + longest + "a>", "", CLICKS)
                .html();

        assertThat(readable(html)).isEqualTo("<a href=«" + longest + "»><a href=" + longest + "a>");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<HTML><BODY>Hi▪</BODY></HTML>",
                "<html><body>Hi▪</html>",
                "<html><body><p>Hi▪",
                "<p>Hi</p>▪",
                "▪",
                "<body>Hi▪</body><!-- </body> --><script>'</body>'</script>",
                "<body><!--[if mso]></body><![endif]-->Hi▪",
                "<p>Hi▪<!-- unclosed",
                "<p>Hi▪<style>unclosed",
                "<p>Hi▪<a title=\"unclosed>"
            })
    void thereIsOnePixelInsideTheBody(String expected) {
        assertThat(readable(render(expected.replace("▪", ""), "", OPENS).html()))
                .isEqualTo(expected);
    }
}
