package dev.postern.gateway.dropin.resend;

import dev.postern.core.event.EventType;
import dev.postern.core.message.Address;
import dev.postern.core.message.Email;
import dev.postern.core.message.MessageId;
import dev.postern.core.runtime.WireName;
import dev.postern.gateway.lookup.Snapshot;
import dev.postern.gateway.lookup.Status;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A message as Resend shows it. */
record EmailView(
        String object,
        MessageId id,
        String messageId,
        String from,
        List<String> to,
        @Nullable List<String> cc,
        @Nullable List<String> bcc,
        @Nullable List<String> replyTo,
        String subject,
        @Nullable String html,
        @Nullable String text,
        List<Tag> tags,
        Instant createdAt,
        @Nullable Instant scheduledAt,
        String lastEvent) {

    static final String OBJECT = "email";

    private static final Pattern PLAIN_NAME = Pattern.compile("[^\"\\\\,;:<>@()\\[\\]]*+");

    record Tag(String name, String value) {}

    static EmailView of(Snapshot message) {
        Email email = message.email();
        return new EmailView(
                OBJECT,
                message.id(),
                messageId(message),
                mailbox(email.from()),
                email.to().stream().map(EmailView::mailbox).toList(),
                orNull(email.cc()),
                orNull(email.bcc()),
                orNull(email.replyTo()),
                email.subject(),
                email.html(),
                email.text(),
                email.metadata().entrySet().stream()
                        .map(entry -> new Tag(entry.getKey(), entry.getValue()))
                        .toList(),
                message.id().createdAt(),
                message.sendAt(),
                lastEvent(message.status(), message.events()));
    }

    private static String lastEvent(Status status, Set<EventType> events) {
        return switch (status) {
            case SCHEDULED, BOUNCED, COMPLAINED, FAILED, SUPPRESSED -> WireName.of(status);
            case CANCELLED -> "canceled";
            case QUEUED, UNCONFIRMED -> events.contains(EventType.DEFERRED) ? "delivery_delayed" : "queued";
            case SENT, DELIVERED ->
                Stream.of(EventType.CLICKED, EventType.OPENED)
                        .filter(events::contains)
                        .findFirst()
                        .map(WireName::of)
                        .orElse(WireName.of(status));
        };
    }

    private static String messageId(Snapshot message) {
        return message.email().headers().entrySet().stream()
                .filter(header -> header.getKey().equalsIgnoreCase("Message-ID"))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("<" + message.id() + '@' + message.email().from().domain() + '>');
    }

    private static @Nullable List<String> orNull(List<Address> addresses) {
        return addresses.isEmpty()
                ? null
                : addresses.stream().map(EmailView::mailbox).toList();
    }

    private static String mailbox(Address address) {
        String name = address.name();
        if (name.isEmpty()) {
            return address.email();
        }
        String shown = PLAIN_NAME.matcher(name).matches()
                ? name
                : '"' + name.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
        return shown + " <" + address.email() + '>';
    }
}
