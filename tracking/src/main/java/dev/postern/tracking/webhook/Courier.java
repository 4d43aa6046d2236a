package dev.postern.tracking.webhook;

import static java.util.Objects.requireNonNull;

import dev.postern.core.Node;
import dev.postern.core.http.Replies;
import dev.postern.core.http.WebUrl;
import dev.postern.core.runtime.Trouble;
import dev.postern.core.runtime.WireName;
import dev.postern.core.store.GroupCommit;
import dev.postern.core.store.Sql;
import dev.postern.tracking.feed.Batches;
import dev.postern.tracking.feed.EventReader;
import dev.postern.tracking.feed.EventRef;
import dev.postern.tracking.feed.EventView;
import io.micrometer.core.instrument.Counter;
import io.vertx.core.Future;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Attempts deliveries, on one event loop. A round surveys the lines, takes slots, and claims no more than it can send at
 * once, so what waits stays in Postgres. Outcomes are group-committed; one that is lost only makes its delivery repeat.
 */
final class Courier {

    private static final Logger LOG = LoggerFactory.getLogger(Courier.class);
    private static final GroupCommit.Bounds OUTCOMES = new GroupCommit.Bounds(1000, 20_000, Duration.ofMillis(20));

    /** What a lease allows beyond the attempt, to read the event before it and to write the outcome after. */
    private static final Duration LEASE_MARGIN = Duration.ofSeconds(20);

    private final Node node;
    private final Supplier<WebhookSettings> settings;
    private final Poster poster;
    private final Outbox outbox;
    private final EventReader events;
    private final GroupCommit<Outcome, ?> outcomes;
    private final Slots slots;
    private final Set<Future<?>> underWay = ConcurrentHashMap.newKeySet();
    private final Trouble claiming = new Trouble(LOG, "Claiming webhooks");
    private final Trouble settling = new Trouble(LOG, "Recording the outcomes of webhooks");
    private final Map<DeliveryStatus, Counter> counters = new EnumMap<>(DeliveryStatus.class);
    private Future<?> rounds = Future.succeededFuture();
    private boolean woken;
    private boolean stopped;

    Courier(Node node, Supplier<WebhookSettings> settings, Sql sql, Poster poster) {
        this.node = node;
        this.settings = settings;
        this.poster = poster;
        this.outbox = new Outbox(sql);
        this.events = new EventReader(sql);
        this.slots = new Slots(node.clock());
        EndpointHealth health = new EndpointHealth(sql, node.metrics());
        this.outcomes = GroupCommit.withoutResults(
                node.vertx(),
                OUTCOMES,
                outcome -> 1,
                batch -> health.note(batch, settings.get().disableAfter()).compose(noted -> outbox.settle(batch)));
        node.metrics().gauge("postern.webhook.attempts.in.flight", underWay, Set::size);
        for (DeliveryStatus status : DeliveryStatus.values()) {
            counters.put(status, node.metrics().counter("postern.webhook.attempts", "status", WireName.of(status)));
        }
    }

    /** Starts a round, now or after the one that is running. */
    void wake() {
        woken = true;
        if (rounds.isComplete() && !stopped) {
            rounds = Batches.drain(() -> round().map(done -> woken), () -> !stopped)
                    .onComplete(claiming::observe);
        }
    }

    /** Claims no more, and waits so long for the attempts under way and their outcomes. */
    Future<?> stop(Duration patience) {
        stopped = true;
        return rounds.transform(ended -> Future.join(List.copyOf(underWay)))
                .timeout(patience.toMillis(), TimeUnit.MILLISECONDS)
                .otherwiseEmpty();
    }

    private Future<?> round() {
        woken = false;
        slots.forgetIdleLines();
        return outbox.dueLines().map(this::takeSlots).compose(granted -> {
            if (granted.isEmpty()) {
                return Future.succeededFuture();
            }
            return outbox.claim(granted, settings.get().timeout().plus(LEASE_MARGIN))
                    .compose(claims -> start(claims, granted))
                    .andThen(done -> granted.forEach(slots::giveBack));
        });
    }

    private Map<String, Integer> takeSlots(List<String> due) {
        List<String> lines = new ArrayList<>(due);
        Collections.shuffle(lines, ThreadLocalRandom.current());
        Map<String, Integer> granted = new HashMap<>();
        lines.forEach(line -> granted.put(line, slots.take(line)));
        granted.values().removeIf(count -> count == 0);
        return granted;
    }

    private Future<?> start(List<Claim> claims, Map<String, Integer> unusedSlots) {
        List<EventRef> wanted =
                claims.stream().map(Claim::event).filter(Objects::nonNull).toList();
        return events.read(wanted).map(found -> {
            for (Claim claim : claims) {
                Future<?> settled = attempt(claim, found).compose(this::settle);
                unusedSlots.merge(claim.line(), -1, Integer::sum);
                underWay.add(settled);
                settled.onComplete(done -> underWay.remove(settled));
            }
            return claims;
        });
    }

    private Future<Outcome> attempt(Claim claim, Map<EventRef, EventView> found) {
        Instant start = node.clock().instant();
        Optional<Payload> payload = claim.payload(found);
        if (payload.isEmpty()) {
            return Future.succeededFuture(Outcome.purged(claim, start));
        }
        return Future.succeededFuture(payload.get())
                .compose(body -> post(claim, body, start))
                .otherwise(failure -> Answer.none(String.valueOf(failure.getMessage())))
                .map(answer -> Outcome.of(
                        claim,
                        answer,
                        Outcome.Attempt.of(answer, start, node.clock().instant()),
                        settings.get().retryDelays(),
                        ThreadLocalRandom.current()));
    }

    private Future<Answer> post(Claim claim, Payload payload, Instant now) {
        List<SigningKey> keys = claim.secrets().stream()
                .map(secret -> SigningKey.open(node.vault(), secret))
                .toList();
        String url = claim.ofMessage() ? claim.url() : node.vault().open(claim.url());
        byte[] json = Replies.encode(payload);
        return poster.post(WebUrl.parse(url), SigningKey.headers(keys, payload.id(), now, json), json);
    }

    private Future<?> settle(Outcome outcome) {
        boolean goesOn = outcome.answer().taken() || !outcome.made();
        slots.finish(outcome.claim().line(), goesOn);
        requireNonNull(counters.get(outcome.status())).increment();
        if (goesOn) {
            wake();
        }
        return outcomes.submit(outcome).andThen(settling::observe);
    }
}
