package dev.postern.benchmarks.load;

import java.time.Instant;
import java.util.UUID;

/** What a provider tells of one message. */
public record Report(UUID id, Kind kind, UUID message, String recipient, Instant at) {

    public enum Kind {
        SENT,
        DELIVERED,
        OPENED
    }

    static final String READER_IP = "203.0.113.7";
}
