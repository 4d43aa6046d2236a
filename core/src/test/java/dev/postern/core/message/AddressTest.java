package dev.postern.core.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Locale;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            kim@example.com                                      | kim@example.com            | ``
            ` Kim@Example.COM `                                  | Kim@example.com            | ``
            <kim@example.com>                                    | kim@example.com            | ``
            Kim Lee <kim+news@example.com>                       | kim+news@example.com       | Kim Lee
            Lee, Kim "KL" (Ops) @HQ <kim@example.com>            | kim@example.com            | Lee, Kim "KL" (Ops) @HQ
            "Lee, Kim \\"KL\\" (Ops) @HQ" <kim@example.com>      | kim@example.com            | Lee, Kim "KL" (Ops) @HQ
            kim@example.com <kim@example.com>                    | kim@example.com            | kim@example.com
            We <3 you <kim@example.com>                          | kim@example.com            | We <3 you
            kim@münchen.example                                  | kim@xn--mnchen-3ya.example | ``
            kim@straße.example                                   | kim@xn--strae-oqa.example  | ``
            zoë@example.com                                      | zoë@example.com            | ``
            "kim lee"@example.com                                | "kim lee"@example.com      | ``
            "kim.lee"@example.com                                | kim.lee@example.com        | ``
            "kim..lee"@example.com                               | "kim..lee"@example.com     | ``
            o'brien@localhost                                    | o'brien@localhost          | ``
            """)
    void readsAddressesAsPeopleWriteThem(String text, String email, String name) {
        assertThat(Address.parse(text)).isEqualTo(new Address(email, name));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "nonsense",
                "@example.com",
                "kim@",
                "kim@@example.com",
                "kim lee@example.com",
                ".kim@example.com",
                "kim..lee@example.com",
                "kim@example..com",
                "kim@example.com.",
                "kim@-example.com",
                "kim@exa_mple.com",
                "kim@[127.0.0.1]",
                "Kim <kim@example.com",
                "\"a>b\"@example.com",
                "kim@example.com\r\nBcc: x@example.com",
                "Kim\n<kim@example.com>",
                "\u200bkim@example.com",
                "kim\0@example.com",
                "\ud800@example.com"
            })
    void refusesWhatIsNoAddress(String text) {
        assertThatThrownBy(() -> Address.parse(text)).isInstanceOf(IllegalArgumentException.class);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a@example.com, b@example.com",
                "a@example.com;b@example.com",
                "A <a@example.com>, B <b@example.com>",
                "a@example.com, B <b@example.com>"
            })
    void neverTakesAListForOneAddress(String text) {
        assertThatThrownBy(() -> Address.parse(text)).hasMessageContaining("more than one address");
    }

    @Test
    void keepsToTheLengthsOfSmtp() {
        assertThat(Address.parse("a".repeat(64) + "@example.com").domain()).isEqualTo("example.com");
        assertThatThrownBy(() -> Address.parse("é".repeat(33) + "@example.com")).hasMessageContaining("64 bytes");
        assertThatThrownBy(() -> Address.parse("a".repeat(64) + "@" + "b.".repeat(95) + "c"))
                .hasMessageContaining("254 bytes");
    }

    @Test
    void everySpellingHasOneKey() {
        assertThat(Stream.of("Zoë@MÜNCHEN.example", "zoe\u0308@xn--mnchen-3ya.example", "Z <ZOË@münchen.example>")
                        .map(Address::keyOf))
                .containsOnly("zoë@xn--mnchen-3ya.example");
    }

    @Property(seed = "1")
    void anyReportedAddressHasAKeyThatIsOneStorableLine(
            @ForAll @Chars({'a', 'É', '@', '.', '<', '>', '"', '\\', '\n', '\0', '\ud800'}) String reported) {
        String key = Address.keyOf(reported);

        assertThat(Text.requireLine(key)).isEqualTo(key.toLowerCase(Locale.ROOT));
    }
}
