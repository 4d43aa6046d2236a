package dev.postern.dispatcher.render;

import static dev.postern.dispatcher.render.Rendering.CLICKS;
import static dev.postern.dispatcher.render.Rendering.readable;
import static dev.postern.dispatcher.render.Rendering.render;
import static dev.postern.dispatcher.render.Rendering.targets;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextTrackingTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "See «https://example.com/a». Or «https://example.com/c_(d)»",
                "(see «https://example.com/c_(d)»), <«http://example.com/e»> or \"«HTTPS://example.com/f»\"!",
                "[«https://example.com/a»](«https://example.com/b»)",
                "Reset: «https://example.com/r?t=ab-_»\r\nor *«https://example.com/a»* or '«https://example.com/b»'.",
                "«https://example.com/?next=https://example.org/a&amp;b[]=1»?!",
                "请看«https://example.com/a»。谢谢 “«https://example.com/b»”",
                "ftp://example.com git+https://example.com/a.git https:// :// https://mail.example.org/t/u/abc"
            })
    void aLinkEndsWhereAReaderSeesItEnd(String expected) {
        assertThat(readable(
                        render(null, expected.replaceAll("[«»]", ""), CLICKS).text()))
                .isEqualTo(expected);
    }

    @Test
    void theTargetIsAscii() {
        assertThat(targets(render(null, "https://münchen.example/café", CLICKS).text()))
                .containsExactly("https://xn--mnchen-3ya.example/caf%C3%A9");
    }
}
