package dev.postern.dispatcher.render;

import dev.postern.core.account.Sandbox;
import dev.postern.core.html.PlainText;
import dev.postern.core.link.LinkTokens;
import dev.postern.core.message.Email;
import dev.postern.core.message.MessageId;
import dev.postern.core.message.Origin;
import dev.postern.core.message.Track;
import java.net.URI;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Makes a stored message ready to submit. Deterministic, thread-safe, and linear in the size of the bodies. */
public final class Renderer {

    private final LinkTokens tokens;
    private final String publicUrl;
    private final Supplier<Map<Integer, String>> trackingUrls;

    /**
     * Links are made below {@code publicUrl}, which may have a path.
     *
     * @param trackingUrls by account, for those that have a base of their own; without a final slash
     */
    public Renderer(LinkTokens tokens, URI publicUrl, Supplier<Map<Integer, String>> trackingUrls) {
        this.tokens = tokens;
        this.publicUrl = publicUrl.toASCIIString().replaceFirst("/+$", "");
        this.trackingUrls = trackingUrls;
    }

    /** The email with its way to unsubscribe, a text part, and the tracking that it asks for. */
    public Email render(MessageId id, Origin origin, String provider, Email email) {
        String base = trackingUrls.get().getOrDefault(Sandbox.ownerOf(origin.account()), publicUrl);
        TrackingUrls urls = new TrackingUrls(tokens, base, id, origin, provider);
        return track(Unsubscribing.apply(email, origin.lane(), urls), urls);
    }

    /** A derived text tracks the links that its HTML would. */
    private static Email track(Email email, TrackingUrls urls) {
        Track track = email.track();
        boolean clicks = track.followsLinksOf(Track.Body.TEXT);
        String html = email.html();
        String text = email.text();
        String trackedHtml = html != null && (track.followsLinksOf(Track.Body.HTML) || track.opens())
                ? HtmlTracking.apply(html, track, urls)
                : html;
        if (text != null) {
            return email.withBodies(trackedHtml, clicks ? TextTracking.apply(text, urls) : text);
        }
        UnaryOperator<String> linkTo =
                clicks ? target -> Objects.requireNonNullElse(urls.click(target), target) : target -> target;
        return html == null ? email : email.withBodies(trackedHtml, PlainText.of(html, linkTo));
    }
}
