package dev.postern.tracking.hook.ses;

import dev.postern.tracking.hook.Meaning;
import dev.postern.tracking.hook.Payload;
import dev.postern.tracking.hook.ProviderEvent;
import dev.postern.tracking.hook.Visitor;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** One notification, from a configuration set or from an identity. It may concern several recipients. */
record SesEvents(Payload notification) {

    private record Recipient(String address, String detail) {}

    private record Reading(Meaning meaning, Payload details, List<Recipient> recipients) {}

    List<ProviderEvent> read(String id, String publishedAt) {
        Reading reading = reading();
        if (reading.recipients().isEmpty()) {
            return List.of(ProviderEvent.NOTHING);
        }
        Payload details = reading.details();
        String message = message();
        Instant at = Payload.time(Payload.firstOf(details.text("timestamp"), publishedAt));
        String reason = details.firstText(
                "smtpResponse", "reason", "errorMessage", "delayType", "bounceSubType", "complaintSubType");
        Visitor visitor = new Visitor(
                details.text("userAgent"),
                details.text("ipAddress"),
                details.text("isBotEvent").equals("Likely"));
        return reading.recipients().stream()
                .map(recipient -> new ProviderEvent(
                        ProviderEvent.idOf(id, recipient.address()),
                        reading.meaning(),
                        message,
                        recipient.address(),
                        at,
                        details.text("link"),
                        Payload.firstOf(recipient.detail(), reason),
                        visitor))
                .toList();
    }

    /** An identity's notifications have no tags, but can be made to carry the message's header. */
    private String message() {
        Payload mail = notification.get("mail");
        return mail.texts("tags", ProviderEvent.ID_KEY).stream()
                .findFirst()
                .orElseGet(() -> mail.get("headers").valueNamed("X-Postern-Id"));
    }

    private Reading reading() {
        return switch (notification.firstText("eventType", "notificationType")) {
            case "Send" -> ofAll(Meaning.SENT, "send");
            case "Reject" -> ofAll(Meaning.DROPPED, "reject");
            case "Rendering Failure" -> ofAll(Meaning.DROPPED, "failure");
            case "Delivery" -> ofListed(Meaning.DELIVERED, "delivery", "recipients");
            case "DeliveryDelay" -> ofListed(Meaning.DEFERRED, "deliveryDelay", "delayedRecipients");
            case "Bounce" -> ofListed(bounce(), "bounce", "bouncedRecipients");
            case "Complaint" -> ofComplaint();
            case "Open" -> ofSomeone(Meaning.OPENED, "open");
            case "Click" -> ofSomeone(Meaning.CLICKED, "click");
            case "Subscription" -> ofSomeone(optsOut() ? Meaning.UNSUBSCRIBED : Meaning.NOTHING, "subscription");
            default -> new Reading(Meaning.NOTHING, notification, List.of());
        };
    }

    private Reading ofAll(Meaning meaning, String details) {
        return new Reading(meaning, notification.get(details), recipients(notification.get("mail", "destination")));
    }

    private Reading ofListed(Meaning meaning, String details, String list) {
        return new Reading(meaning, notification.get(details), recipients(notification.get(details, list)));
    }

    private Reading ofSomeone(Meaning meaning, String details) {
        return ofOneOf(ofAll(meaning, details));
    }

    /** Feedback loops hide who complained, so SES lists everyone who got the message at that mailbox provider. */
    private Reading ofComplaint() {
        Reading listed = ofListed(complaint(), "complaint", "complainedRecipients");
        return listed.meaning() == Meaning.COMPLAINED ? ofOneOf(listed) : listed;
    }

    /** SES does not know which of several recipients it was. */
    private static Reading ofOneOf(Reading candidates) {
        return candidates.recipients().size() == 1
                ? candidates
                : new Reading(candidates.meaning(), candidates.details(), List.of(new Recipient("", "")));
    }

    private static List<Recipient> recipients(Payload list) {
        return list.items().stream()
                .map(item -> new Recipient(
                        Payload.firstOf(item.text(), item.text("emailAddress")), item.text("diagnosticCode")))
                .toList();
    }

    /** What one of SES's suppression lists holds back is reported as a bounce or a complaint, but was never sent. */
    private Meaning bounce() {
        if (notification.text("bounce", "bounceSubType").contains("Suppress")) {
            return Meaning.DROPPED;
        }
        return notification.text("bounce", "bounceType").equals("Permanent")
                ? Meaning.HARD_BOUNCE
                : Meaning.SOFT_BOUNCE;
    }

    private Meaning complaint() {
        if (notification.text("complaint", "complaintSubType").contains("Suppress")) {
            return Meaning.DROPPED;
        }
        return notification.text("complaint", "complaintFeedbackType").equals("not-spam")
                ? Meaning.NOTHING
                : Meaning.COMPLAINED;
    }

    /** A topic that was already off says nothing: the reader may just have switched another on. */
    private boolean optsOut() {
        Payload before = notification.get("subscription", "oldTopicPreferences");
        Payload after = notification.get("subscription", "newTopicPreferences");
        return after.text("unsubscribeAll").equals("true") || !topicsOff(before).containsAll(topicsOff(after));
    }

    private static Set<String> topicsOff(Payload preferences) {
        return preferences.get("topicSubscriptionStatus").items().stream()
                .filter(topic -> topic.text("subscriptionStatus").equals("OptOut"))
                .map(topic -> topic.text("topicName"))
                .collect(Collectors.toSet());
    }
}
