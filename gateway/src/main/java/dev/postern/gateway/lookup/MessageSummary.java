package dev.postern.gateway.lookup;

import dev.postern.core.message.Lane;
import dev.postern.core.message.MessageId;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A message as lists show it. */
record MessageSummary(
        MessageId id,
        Status status,
        Lane lane,
        String from,
        String subject,
        List<Recipient> recipients,
        List<String> tags,
        @Nullable Long campaign,
        Instant createdAt) {

    record Recipient(String email, Status status) {}
}
