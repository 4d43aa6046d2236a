package dev.postern.core.html;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.jsoup.parser.Parser;

class CharacterReferencesTest {

    @Property(tries = 3000, seed = "1")
    void characterReferencesInTextAreDecodedAsABrowserDoes(@ForAll("references") String text) {
        assertThat(CharacterReferences.inText(text)).isEqualTo(Parser.unescapeEntities(text, false));
    }

    @Provide
    Arbitrary<String> references() {
        return joined(Arbitraries.of(
                "&",
                "&",
                ";",
                "amp",
                "not",
                "in",
                "copy",
                "NotEqualTilde",
                "=",
                " ",
                "&#233",
                "&#x80",
                "&#x1F389;",
                "&#;"));
    }

    private static Arbitrary<String> joined(Arbitrary<String> parts) {
        return parts.list().ofMaxSize(25).map(list -> String.join("", list));
    }
}
