package dev.postern.dispatcher.status;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.postern.dispatcher.routing.Outlet;
import dev.postern.dispatcher.routing.Reputation;
import dev.postern.dispatcher.schedule.Brain;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What only a running dispatcher knows. It goes into Postgres with each heartbeat. Times are distances from the report,
 * since nodes' clocks differ.
 *
 * @param slowedGroups the factor on each one's rate
 */
public record NodeReport(
        Map<String, Health> providers, Map<String, Double> slowedGroups, Map<Integer, String> slowedAccounts) {

    private static final int MAX_LISTED = 200;
    private static final ObjectMapper JSON = JsonMapper.builder()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build();

    /**
     * One provider.
     *
     * @param perSecond how many submissions its concurrency allows at its recent latency
     * @param avoidedDomains domain groups that defer or block it
     */
    public record Health(
            String breaker,
            int inFlight,
            double perSecond,
            long throttledForMillis,
            @Nullable String lastError,
            long lastErrorAgoMillis,
            List<String> avoidedDomains) {}

    public static NodeReport of(Brain brain, Instant now) {
        List<Reputation.Pair> avoided = brain.reputation().avoided();
        Map<String, Health> providers = new HashMap<>();
        for (Outlet outlet : brain.routing().outlets()) {
            providers.put(
                    outlet.name(),
                    new Health(
                            outlet.breakerState(),
                            outlet.inFlight(),
                            outlet.perSecond(),
                            Math.max(
                                    0,
                                    Duration.between(now, outlet.throttledUntil())
                                            .toMillis()),
                            outlet.lastError().map(Outlet.Mishap::reply).orElse(null),
                            outlet.lastError()
                                    .map(error ->
                                            Duration.between(error.at(), now).toMillis())
                                    .orElse(0L),
                            avoided.stream()
                                    .filter(pair -> pair.provider().equals(outlet.name()))
                                    .map(Reputation.Pair::group)
                                    .limit(MAX_LISTED)
                                    .toList()));
        }
        Map<String, Double> slowest = brain.destinations().slowed().entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .limit(MAX_LISTED)
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        return new NodeReport(providers, slowest, brain.scheduler().slowedAccounts());
    }

    static NodeReport decode(String json) {
        try {
            return JSON.readValue(json, NodeReport.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String encode() {
        return JSON.valueToTree(this).toString();
    }
}
