package dev.postern.gateway.lookup;

/** Where a message or one of its recipients stands. */
public enum Status {
    SCHEDULED,
    QUEUED,
    UNCONFIRMED,
    SENT,
    DELIVERED,
    BOUNCED,
    COMPLAINED,
    FAILED,
    SUPPRESSED,
    CANCELLED
}
