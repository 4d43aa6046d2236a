package dev.postern.gateway.request;

import java.util.UUID;

/** A caller's key, and the fingerprint of the JSON value that it came with. */
public record Idempotency(String key, UUID fingerprint) {

    public static final String HEADER = "Idempotency-Key";
    public static final String REPLAYED_HEADER = "Idempotent-Replayed";

    public static final String FIELD = "idempotency_key";
}
