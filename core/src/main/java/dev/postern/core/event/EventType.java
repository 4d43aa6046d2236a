package dev.postern.core.event;

/** What happened. */
public enum EventType {
    ACCEPTED,
    SENT,
    DEFERRED,
    UNCONFIRMED,
    DELIVERED,
    BOUNCED,
    DROPPED,
    COMPLAINED,
    OPENED,
    CLICKED,
    UNSUBSCRIBED,
    RESUBSCRIBED,
    FAILED,
    SUPPRESSED,
    CANCELLED;

    /** Whether it is an open or a click. */
    public boolean isHit() {
        return this == OPENED || this == CLICKED;
    }
}
