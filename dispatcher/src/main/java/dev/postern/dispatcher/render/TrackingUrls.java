package dev.postern.dispatcher.render;

import dev.postern.core.html.Location;
import dev.postern.core.link.Link;
import dev.postern.core.link.LinkTokens;
import dev.postern.core.link.Subscription;
import dev.postern.core.message.MessageId;
import dev.postern.core.message.Origin;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The tracking URLs of one message. A target is signed once, however often the bodies name it. */
final class TrackingUrls {

    /** Bounds how much a body of nothing but short links can grow. */
    static final int MAX_WRAPPED_LINKS = 10_000;

    private static final String OWN_PATHS = "/t/";

    private final LinkTokens tokens;
    private final String baseUrl;
    private final MessageId message;
    private final Origin origin;
    private final String provider;
    private final Map<String, String> clicks = new HashMap<>();
    private int wrapped;

    TrackingUrls(LinkTokens tokens, String baseUrl, MessageId message, Origin origin, String provider) {
        this.tokens = tokens;
        this.baseUrl = baseUrl;
        this.message = message;
        this.origin = origin;
        this.provider = provider;
    }

    /** The URL that redirects to a {@link Location}, or null if the link is to stay as it is. */
    @Nullable
    String click(String target) {
        if (target.length() > Link.MAX_TARGET_CHARS || isBelow(OWN_PATHS, target) || wrapped == MAX_WRAPPED_LINKS) {
            return null;
        }
        wrapped++;
        return clicks.computeIfAbsent(target, unsigned -> url(LinkTokens.CLICK_PATH, unsigned));
    }

    String pixel() {
        return url(LinkTokens.OPEN_PATH, null);
    }

    String unsubscribe(String address) {
        return baseUrl
                + LinkTokens.UNSUBSCRIBE_PATH
                + tokens.sign(new Subscription(new Link(message, origin, provider, null), address));
    }

    /** False for the pixel of another message, which a reply may quote. */
    boolean isOwnPixel(String url) {
        return isBelow(LinkTokens.OPEN_PATH, url)
                && tokens.verify(url.substring(baseUrl.length() + LinkTokens.OPEN_PATH.length()))
                        .filter(link -> link.message().equals(message))
                        .isPresent();
    }

    private boolean isBelow(String path, String url) {
        return url.startsWith(path, baseUrl.length()) && url.regionMatches(true, 0, baseUrl, 0, baseUrl.length());
    }

    private String url(String path, @Nullable String target) {
        return baseUrl + path + tokens.sign(new Link(message, origin, provider, target));
    }
}
