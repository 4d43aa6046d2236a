package dev.postern.core.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.postern.core.message.Lane;
import dev.postern.core.message.MessageId;
import dev.postern.core.message.Origin;
import dev.postern.core.runtime.Secret;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.StringLength;
import net.jqwik.api.constraints.WithNull;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinkTokensTest {

    private static final MessageId ID = new MessageId(UUID.fromString("019b76da-a800-7abc-8def-0123456789ab"));
    private static final Origin ORIGIN = new Origin(300, Lane.MARKETING, 70_000);
    private static final String TARGET = "https://example.com/a?e=kim%40example.com";

    private final LinkTokens tokens =
            new LinkTokens(new Keyring(new Secret("a secret that only tests use"), List.of()));

    /** These were computed with OpenSSL from the documented format. If they change, mailed links break. */
    @Test
    void theFormatNeverChanges() {
        String pixel = "EKx84mFcpyCZZxSbFEyxqHAVwzg4xt0WSnFjwV5bdJYPt6FySwYVABi2ENtaYaeW9Q";
        String click =
                "Eax8drYHk98U8fLozdKVLrOpZqCt_9tFU9tv1d0awQS0xtPkuY-TlmgXaT0zkXaIsxB77INoFzq4yXvlp6cYYxZ2pjHngpZ1J7DDSA0WIU6Lj_Ck2FBSt_lQtw";

        assertThat(tokens.verify(pixel)).contains(link(null));
        assertThat(tokens.verify(click)).contains(link(TARGET));
        assertThat(tokens.sign(link(null))).isEqualTo(pixel);
        assertThat(tokens.sign(link(TARGET))).isEqualTo(click);
    }

    @Property(seed = "1")
    void everyLinkComesBackFromATokenThatEndsInALetterOrDigit(
            @ForAll long high,
            @ForAll long low,
            @ForAll int account,
            @ForAll Lane lane,
            @ForAll long campaign,
            @ForAll @CharRange(from = 0, to = 127) @StringLength(max = 64) String provider,
            @ForAll @WithNull(0.2) @CharRange(from = '!', to = '~') @StringLength(min = 1, max = 300) String target) {
        Link link = new Link(new MessageId(new UUID(high, low)), new Origin(account, lane, campaign), provider, target);

        String token = tokens.sign(link);

        assertThat(token).matches("[A-Za-z0-9_-]+[A-Za-z0-9]");
        assertThat(tokens.verify(token)).contains(link);
    }

    @ParameterizedTest
    @ValueSource(strings = {"http://a.io/", "http://a.io/b", "http://a.io/bc"})
    void aTokenWithOneCharacterChangedAddedOrRemovedFails(String target) {
        String token = tokens.sign(link(target));

        for (int at = 0; at <= token.length(); at++) {
            String before = token.substring(0, at);
            String after = token.substring(Math.min(at + 1, token.length()));
            assertFailsUnlessSame(token, before + after);
            for (char c = ' '; c <= '~'; c++) {
                assertFailsUnlessSame(token, before + c + after);
                assertFailsUnlessSame(token, before + c + token.substring(at));
            }
        }
        assertThat(tokens.verify(token + "==")).isEmpty();
    }

    @Test
    void aTokenCutShortFails() {
        String token = tokens.sign(link(TARGET));

        assertThat(IntStream.range(0, token.length()))
                .allMatch(end -> tokens.verify(token.substring(0, end)).isEmpty());
    }

    @Property(seed = "1")
    void arbitraryTextFails(@ForAll String text) {
        assertThat(tokens.verify(text)).isEmpty();
    }

    @Test
    void aTokenOfAnotherSecretFails() {
        assertThat(new LinkTokens(new Keyring(new Secret("another"), List.of())).verify(tokens.sign(link(TARGET))))
                .isEmpty();
    }

    @Test
    void theTargetCannotBeReadFromTheToken() {
        byte[] decoded = Base64.getUrlDecoder().decode(tokens.sign(link(TARGET)));

        assertThat(new String(decoded, ISO_8859_1)).doesNotContain("kim", "example", "primary");
    }

    @Test
    void theLargestLinkFitsTheStatedLength() {
        Link largest = new Link(ID, new Origin(-1, Lane.BULK, -1), "p".repeat(64), "t".repeat(Link.MAX_TARGET_CHARS));

        String token = tokens.sign(largest);

        assertThat(token.length()).isLessThanOrEqualTo(LinkTokens.MAX_TOKEN_CHARS);
        assertThat(tokens.verify(token)).contains(largest);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "https://example.com/\r\nSet-Cookie:a", "https://example.com/é", "https://example.com/a b"})
    void aTargetThatIsNoHeaderValueIsRefused(String target) {
        assertThatIllegalArgumentException().isThrownBy(() -> link(target));
    }

    @Test
    void threadsShareOneInstance() {
        assertThat(IntStream.range(0, 20_000)
                        .parallel()
                        .mapToObj(i -> link(TARGET + i))
                        .filter(link -> !tokens.verify(tokens.sign(link)).equals(Optional.of(link))))
                .isEmpty();
    }

    private void assertFailsUnlessSame(String token, String variant) {
        assertThat(tokens.verify(variant).isPresent()).as(variant).isEqualTo(variant.equals(token));
    }

    private static Link link(String target) {
        return new Link(ID, ORIGIN, "primary", target);
    }
}
