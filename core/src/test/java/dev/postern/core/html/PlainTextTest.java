package dev.postern.core.html;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PlainTextTest {

    @Test
    void blocksBecomeParagraphsAndLines() {
        assertThat(text("<h1> Hello,\n  <b>K</b>im </h1><p>one<br>two<br><br><br>three<div><div>four</div></div>five"))
                .isEqualTo("Hello, Kim\n\none\ntwo\n\nthree\nfour\nfive");
    }

    @Test
    void whatABrowserDoesNotShowIsLeftOut() {
        assertThat(text("""
                <!DOCTYPE html><html><head><title>Title</title><style>p { color: red }</style></head>
                <body><script>if (a<b) go()</script><!-- note --><!--[if mso]>Outlook<![endif]-->
                <template><p>Row</p></template><!--[if !mso]><!-->Shown<!--<![endif]--></body></html>
                """)).isEqualTo("Shown");
    }

    @Test
    void listsAreBulletedNumberedAndIndented() {
        assertThat(text("Steps<ol start=3><li>a<ul><li><p>b</li><li></li></ul><li>c</ol>Done"))
                .isEqualTo("Steps\n\n3. a\n\n  - b\n4. c\n\nDone");
    }

    @Test
    void aRowIsALineWithoutItsEmptyCells() {
        assertThat(text("<table><tr><th>Item<th>Price<tr><td>&nbsp;<td>Tea</td> <td></td><td>&euro;5</table>"))
                .isEqualTo("Item | Price\nTea | €5");
    }

    @Test
    void aLinkFollowsItsLabel() {
        assertThat(text("<a href='https://example.com/?a=1&amp;b=2'><div>Buy</div></a><a href=#top>Top</a>"))
                .isEqualTo("Buy (https://example.com/?a=1&b=2)\nTop");
        assertThat(text("<a href='mailto:kim@example.com?subject=Hi'>Write</a>, <a href=tel:+15550100>call"))
                .isEqualTo("Write (kim@example.com), call (+15550100)");
    }

    @Test
    void aLinkIsNotRepeatedAfterItself() {
        assertThat(text("At <a href=https://example.com/>https://example.com</a> or <a href=mailto:a@b.c>a@b.c</a>."))
                .isEqualTo("At https://example.com/ or a@b.c.");
    }

    @Test
    void anImageIsItsAlternativeText() {
        assertThat(
                        text(
                                "<a href=https://example.com/a><img alt='Our logo'></a><a href=https://example.com/b><img></a>"))
                .isEqualTo("Our logo (https://example.com/a) https://example.com/b");
    }

    @Test
    void preformattedTextKeepsItsLayout() {
        assertThat(text("Run<pre>\nif a &lt; b:\r\n    go()\n</pre>now"))
                .isEqualTo("Run\n\nif a < b:\n    go()\n\nnow");
    }

    @Test
    void thePaddingOfAPreviewLineIsDroppedButAJoinerInAWordStays() {
        assertThat(text("Sale&nbsp;&zwnj;&nbsp;&#847;&zwnj; to&shy;day a&zwnj;b"))
                .isEqualTo("Sale today a\u200Cb");
    }

    private static String text(String html) {
        return PlainText.of(html, target -> target);
    }
}
