package dev.postern.dispatcher.status;

import dev.postern.core.message.Feature;
import dev.postern.core.message.Lane;
import dev.postern.core.queue.Capabilities;
import dev.postern.dispatcher.provider.Adapter;
import dev.postern.dispatcher.provider.ProviderSettings;
import dev.postern.dispatcher.provider.Quota;
import dev.postern.dispatcher.queue.Pauses;
import dev.postern.dispatcher.queue.UsageTable;
import dev.postern.dispatcher.shaping.Limit;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A provider over all dispatchers. Where they differ, it shows the one that has it worst.
 *
 * @param paused the reason, or null
 * @param perSecond its {@code rate}, or null
 */
record ProviderView(
        String name,
        int priority,
        int weight,
        List<Lane> lanes,
        Carries capabilities,
        @Nullable String paused,
        String breaker,
        int inFlight,
        int concurrency,
        @Nullable Double perSecond,
        @Nullable Instant throttledUntil,
        @Nullable Today quota,
        @Nullable String lastError,
        @Nullable Instant lastErrorAt,
        List<String> avoidedDomains) {

    static final String CLOSED = "closed";

    /**
     * Today's quota.
     *
     * @param warmupDay counted from 1; null once warm
     */
    record Today(long used, long limit, @Nullable Integer warmupDay, Instant resetsAt) {}

    /** A limit is null where the provider states none beforehand. */
    record Carries(
            List<Feature> features,
            @Nullable Integer maxRecipients,
            @Nullable Long maxBytes,
            boolean idempotencyKeys) {

        static Carries of(Adapter adapter) {
            Capabilities declared = adapter.capabilities();
            return new Carries(
                    declared.features().stream().sorted().toList(),
                    declared.maxRecipients() == Integer.MAX_VALUE ? null : declared.maxRecipients(),
                    declared.maxBytes() == Long.MAX_VALUE ? null : declared.maxBytes(),
                    !adapter.idempotencyWindow().isZero());
        }
    }

    static ProviderView of(ProviderSettings provider, Board board) {
        List<NodeReport.Health> reports = board.health(provider);
        Optional<NodeReport.Health> failed = reports.stream()
                .filter(health -> health.lastError() != null)
                .min(Comparator.comparingLong(NodeReport.Health::lastErrorAgoMillis));
        long throttledFor = reports.stream()
                .mapToLong(NodeReport.Health::throttledForMillis)
                .max()
                .orElse(0);
        Limit limit = provider.limit();
        return new ProviderView(
                provider.name(),
                provider.priority(),
                provider.weight(),
                provider.lanes().stream().sorted().toList(),
                Carries.of(provider.adapter()),
                board.pauses().of(Pauses.Kind.PROVIDER, provider.name()).orElse(null),
                reports.stream()
                        .map(NodeReport.Health::breaker)
                        .max(Comparator.naturalOrder())
                        .orElse(CLOSED),
                reports.stream().mapToInt(NodeReport.Health::inFlight).sum(),
                provider.concurrency(),
                limit == null ? null : limit.rate().perSecond(),
                throttledFor == 0 ? null : board.now().plusMillis(throttledFor),
                today(provider, board),
                failed.map(NodeReport.Health::lastError).orElse(null),
                failed.map(health -> board.now().minusMillis(health.lastErrorAgoMillis()))
                        .orElse(null),
                reports.stream()
                        .flatMap(health -> health.avoidedDomains().stream())
                        .distinct()
                        .sorted()
                        .toList());
    }

    private static @Nullable Today today(ProviderSettings provider, Board board) {
        UsageTable.Usage usage = board.usage().getOrDefault(provider.name(), UsageTable.Usage.NONE);
        Quota quota = provider.quota();
        long cap = quota.cap(usage.earlierDays());
        Integer day = usage.earlierDays() < quota.warmup().size() ? usage.earlierDays() + 1 : null;
        Instant midnight = board.now().truncatedTo(ChronoUnit.DAYS).plus(Duration.ofDays(1));
        return cap == Quota.UNLIMITED ? null : new Today(usage.used(), cap, day, midnight);
    }
}
