package dev.postern.gateway.lookup;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.postern.core.html.PlainText;
import dev.postern.core.message.Address;
import dev.postern.core.message.Email;
import dev.postern.core.message.Track;
import dev.postern.core.queue.Waiting;
import dev.postern.gateway.request.Handling;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One message: its summary, why it waits, its content before tracking, and its timeline. A campaign's message has its own subject here, and the campaign's in its summary. */
record MessageDetail(
        @JsonUnwrapped @JsonIgnoreProperties("subject") MessageSummary summary,
        String subject,
        @JsonUnwrapped Handling handling,
        @Nullable Waiting waiting,
        Content content,
        String fromName,
        List<Address> to,
        List<Address> cc,
        List<Address> bcc,
        List<Address> replyTo,
        @Nullable String html,
        @Nullable String text,
        @Nullable String derivedText,
        List<File> attachments,
        Map<String, String> headers,
        Map<String, String> metadata,
        Track track,
        List<TimelineEntry> events) {

    /** What has become of the body. */
    enum Content {
        STORED,
        EXPIRED,
        ERASED
    }

    record File(
            String filename, String contentType, @Nullable String contentId, int size) {}

    static MessageDetail of(
            MessageFinder.Found found, @Nullable Waiting waiting, Email email, List<TimelineEntry> recorded) {
        String html = shown(email.html());
        return new MessageDetail(
                found.summary(),
                email.subject(),
                found.handling(),
                waiting,
                Content.STORED,
                email.from().name(),
                email.to(),
                email.cc(),
                email.bcc(),
                email.replyTo(),
                html,
                shown(email.text()),
                email.text() == null && html != null ? PlainText.of(html, UnaryOperator.identity()) : null,
                email.attachments().stream()
                        .map(file ->
                                new File(file.filename(), file.contentType(), file.contentId(), file.content().length))
                        .toList(),
                email.headers(),
                email.metadata(),
                email.track(),
                timeline(found.summary(), recorded));
    }

    /** Mail that waits always has its body. */
    static MessageDetail withoutContent(MessageFinder.Found found, List<TimelineEntry> recorded) {
        return new MessageDetail(
                found.summary(),
                found.summary().subject(),
                found.handling(),
                null,
                found.erased() ? Content.ERASED : Content.EXPIRED,
                "",
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                null,
                null,
                null,
                List.of(),
                Map.of(),
                Map.of(),
                Track.NOTHING,
                timeline(found.summary(), recorded));
    }

    private static List<TimelineEntry> timeline(MessageSummary summary, List<TimelineEntry> recorded) {
        Stream<TimelineEntry> accepted = summary.recipients().stream()
                .map(recipient -> TimelineEntry.accepted(recipient.email(), summary.createdAt()));
        return Stream.concat(accepted, recorded.stream()).toList();
    }

    private static @Nullable String shown(@Nullable String body) {
        return body == null ? null : body.replace(Email.UNSUBSCRIBE_URL, "{{unsubscribe_url}}");
    }
}
