package dev.postern.core.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.postern.core.mime.HeaderField;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A message's content, valid by construction at the gateway: no string has a NUL or a lone surrogate, only {@code html}
 * and {@code text} may have line breaks, at least one of those two is present unless a provider's template stands in,
 * and {@code to} is not empty unless the message came as MIME and names none of its recipients there.
 *
 * @param headers the sender's own, in order; never one that the other fields or the MIME structure set, though
 *     {@code Message-ID} and {@code Date} may be among them
 * @param tailoring by provider name
 * @param mime what the other fields were translated from, if the message came by SMTP
 */
public record Email(
        Address from,
        List<Address> to,
        List<Address> cc,
        List<Address> bcc,
        List<Address> replyTo,
        String subject,
        @Nullable String html,
        @Nullable String text,
        List<Attachment> attachments,
        Map<String, String> headers,
        List<String> tags,
        Map<String, String> metadata,
        Track track,
        Map<String, Tailoring> tailoring,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable RawMime mime) {

    /**
     * Stands in a stored body where the recipient's unsubscribe URL goes. It is a NUL because no sender's text or data can
     * hold one.
     */
    public static final String UNSUBSCRIBE_URL = "\0";

    /** A message that came as fields. */
    public Email(
            Address from,
            List<Address> to,
            List<Address> cc,
            List<Address> bcc,
            List<Address> replyTo,
            String subject,
            @Nullable String html,
            @Nullable String text,
            List<Attachment> attachments,
            Map<String, String> headers,
            List<String> tags,
            Map<String, String> metadata,
            Track track,
            Map<String, Tailoring> tailoring) {
        this(
                from,
                to,
                cc,
                bcc,
                replyTo,
                subject,
                html,
                text,
                attachments,
                headers,
                tags,
                metadata,
                track,
                tailoring,
                null);
    }

    /** Everyone who gets the message, each once, in the order to, cc, bcc. */
    public List<Address> recipients() {
        if (to.size() == 1 && cc.isEmpty() && bcc.isEmpty()) {
            return to;
        }
        Set<String> seen = new HashSet<>();
        return Stream.of(to, cc, bcc)
                .flatMap(List::stream)
                .filter(address -> seen.add(address.key()))
                .toList();
    }

    public Email withBodies(@Nullable String html, @Nullable String text) {
        return withContent(html, text, attachments);
    }

    Email withContent(@Nullable String html, @Nullable String text, List<Attachment> attachments) {
        return with(html, text, attachments, headers, tailoring, mime);
    }

    public Email withHeaders(Map<String, String> headers) {
        return with(html, text, attachments, headers, tailoring, mime);
    }

    public Email withTailoring(Map<String, Tailoring> tailoring) {
        return with(html, text, attachments, headers, tailoring, mime);
    }

    public Email withMime(@Nullable RawMime mime) {
        return with(html, text, attachments, headers, tailoring, mime);
    }

    public boolean hasBody() {
        return html != null || text != null;
    }

    public Tailoring tailoringFor(String provider) {
        return tailoring.getOrDefault(provider, Tailoring.NONE);
    }

    /** Roughly how many bytes the bodies and attachments hold. */
    public long weight() {
        if (mime != null) {
            return mime.bytes().length;
        }
        long weight = (html == null ? 0L : html.length()) + (text == null ? 0L : text.length());
        for (Attachment attachment : attachments) {
            weight += attachment.content().length;
        }
        return weight;
    }

    /** Those of {@link #headers}, and of the {@code X-} fields in its MIME that the translation may have left out. */
    public Collection<String> headerNames() {
        if (mime == null) {
            return headers.keySet();
        }
        Stream<String> raw = HeaderField.from(mime.bytes(), 0, mime.bytes().length)
                .filter(field -> field.lowerName().startsWith("x-"))
                .map(HeaderField::name);
        return Stream.concat(headers.keySet().stream(), raw).toList();
    }

    private Email with(
            @Nullable String html,
            @Nullable String text,
            List<Attachment> attachments,
            Map<String, String> headers,
            Map<String, Tailoring> tailoring,
            @Nullable RawMime mime) {
        return new Email(
                from,
                to,
                cc,
                bcc,
                replyTo,
                subject,
                html,
                text,
                attachments,
                headers,
                tags,
                metadata,
                track,
                tailoring,
                mime);
    }
}
