package dev.postern.dispatcher.render;

import dev.postern.core.link.Keyring;
import dev.postern.core.link.Link;
import dev.postern.core.link.LinkTokens;
import dev.postern.core.message.Address;
import dev.postern.core.message.Email;
import dev.postern.core.message.Lane;
import dev.postern.core.message.MessageId;
import dev.postern.core.message.Origin;
import dev.postern.core.message.Track;
import dev.postern.core.runtime.Secret;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Renders bodies, and reads tracking URLs back. */
final class Rendering {

    static final MessageId ID = new MessageId(UUID.fromString("019b76da-a800-7abc-8def-0123456789ab"));
    static final Origin ORIGIN = new Origin(7, Lane.MARKETING, 42);
    static final Track CLICKS = new Track(false, true);
    static final Track OPENS = new Track(true, false);
    static final Track BOTH = new Track(true, true);
    static final LinkTokens TOKENS = new LinkTokens(new Keyring(new Secret("a secret that only tests use"), List.of()));
    static final Renderer RENDERER = new Renderer(TOKENS, URI.create("https://mail.example.org"), Map::of);
    static final Pattern CLICK = Pattern.compile("https://mail\\.example\\.org/t/c/([\\w-]*[A-Za-z0-9])");
    static final Pattern PIXEL = Pattern.compile("<img src=\"https://mail\\.example\\.org/t/o/([\\w-]+)\"[^>]*>");

    private Rendering() {}

    static Email email(String html, String text, Track track) {
        List<Address> to = List.of(Address.parse("kim@example.com"));
        return new Email(
                to.get(0), to, List.of(), List.of(), List.of(), "Hi", html, text, List.of(), Map.of(), List.of(),
                Map.of(), track, Map.of());
    }

    static Email render(String html, String text, Track track) {
        return RENDERER.render(ID, ORIGIN, "primary", email(html, text, track));
    }

    static List<Link> links(Pattern kind, String body) {
        return kind.matcher(body)
                .results()
                .map(url -> TOKENS.verify(url.group(1)).orElseThrow())
                .toList();
    }

    static List<String> targets(String body) {
        return links(CLICK, body).stream().map(Link::target).toList();
    }

    /** Shows each tracking URL as its target in «», and the pixel as ▪. */
    static String readable(String body) {
        return CLICK.matcher(PIXEL.matcher(body).replaceAll("▪"))
                .replaceAll(url -> Matcher.quoteReplacement(
                        "«" + TOKENS.verify(url.group(1)).orElseThrow().target() + "»"));
    }
}
