package dev.postern.dispatcher.routing;

import dev.postern.core.event.Event;
import dev.postern.core.message.Text;
import dev.postern.core.runtime.Unavailable;
import dev.postern.core.runtime.WireName;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.ProviderSettings;
import dev.postern.dispatcher.provider.Quota;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import io.github.resilience4j.core.IntervalFunction;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One provider as routing sees it: whether it is well, and whether it has room. */
public final class Outlet {

    /** A claimed message's two ways off the outlet. */
    public interface Departure {

        /** Submit it now, and then call {@link #finish} with this time. */
        void start(Instant now);

        /** Put it back in the queue unsent, and call {@link #release}. */
        void turnBack();
    }

    /** A reply that said the provider was failing or wanted a rest. */
    public record Mishap(String reply, Instant at) {}

    private static final Logger LOG = LoggerFactory.getLogger(Outlet.class);

    private final Clock clock;

    private final CircuitBreaker breaker;
    private final Runway runway;
    private ProviderSettings settings;
    private int placesTaken;
    private long quotaLeft = Quota.UNLIMITED;
    private @Nullable Mishap lastError;
    private Instant throttledUntil = Instant.EPOCH;
    private Instant limitedUntil = Instant.MIN;

    Outlet(ProviderSettings settings, Clock clock) {
        this.settings = settings;
        this.clock = clock;
        this.runway = new Runway(settings.concurrency());

        this.breaker = CircuitBreaker.of(
                settings.name(),
                CircuitBreakerConfig.custom()
                        .slidingWindow(20, 5, CircuitBreakerConfig.SlidingWindowType.COUNT_BASED)
                        .failureRateThreshold(50)
                        .waitIntervalFunctionInOpenState(
                                IntervalFunction.ofExponentialBackoff(Duration.ofSeconds(2), 2, Duration.ofSeconds(15)))
                        .permittedNumberOfCallsInHalfOpenState(1)
                        .clock(clock)
                        .build());
        breaker.getEventPublisher()
                .onStateTransition(change -> LOG.info(
                        "The breaker of provider {} is {}",
                        settings.name(),
                        WireName.of(change.getStateTransition().getToState())));
    }

    public ProviderSettings settings() {
        return settings;
    }

    public String name() {
        return settings.name();
    }

    public int inFlight() {
        return runway.underWay();
    }

    public double perSecond() {
        return runway.perSecond();
    }

    /** Whether no message has a place here. */
    public boolean isIdle() {
        return placesTaken == 0;
    }

    public String breakerState() {
        return WireName.of(breaker.getState());
    }

    public Instant throttledUntil() {
        return throttledUntil;
    }

    public Optional<Mishap> lastError() {
        return Optional.ofNullable(lastError);
    }

    public void setQuotaLeft(long recipients) {
        quotaLeft = recipients;
    }

    /** Starts a claimed message as soon as the provider's concurrency allows. */
    public void depart(Departure departure) {
        runway.join(departure, clock.instant());
        advance();
    }

    /** Gives back a place that was reserved and not used. */
    public void release() {
        placesTaken--;
        breaker.releasePermission();
    }

    /** Gives back a place, and learns from what became of its submission. */
    public void finish(Instant started, Collection<Outcome> outcomes) {
        boolean failed = false;
        boolean answered = false;
        for (Outcome outcome : outcomes) {
            if (outcome instanceof Outcome.Failure failure) {
                failed |= !failure.echo();
                remember(outcome);
            } else if (outcome instanceof Outcome.Throttled throttled) {
                remember(outcome);
                Instant until = clock.instant().plus(throttled.pause());
                throttledUntil = until.isAfter(throttledUntil) ? until : throttledUntil;
            } else if (!(outcome instanceof Outcome.Unsupported)) {
                answered = true;
            }
        }
        placesTaken--;
        runway.ended(Duration.between(started, clock.instant()));
        if (failed) {
            breaker.onError(0, TimeUnit.NANOSECONDS, new Unavailable("The provider failed"));
        } else if (answered) {
            breaker.onSuccess(0, TimeUnit.NANOSECONDS);
        } else {
            breaker.releasePermission();
        }
        advance();
    }

    /** Its own rate limit has no permit until then. */
    public void limitUntil(Instant time) {
        limitedUntil = time;
    }

    Instant limitedUntil() {
        return limitedUntil;
    }

    long quotaLeft() {
        return quotaLeft;
    }

    /** Takes changed settings, unless they call for other connections. */
    boolean adopt(ProviderSettings changed) {
        boolean sameWay = changed.adapter().equals(settings.adapter())
                && changed.concurrency() == settings.concurrency()
                && changed.timeout().equals(settings.timeout());
        if (sameWay) {
            settings = changed;
            quotaLeft = Quota.UNLIMITED;
            limitedUntil = Instant.MIN;
        }
        return sameWay;
    }

    /** Asking is also what turns an open breaker half-open, once its wait is over. */
    boolean isUp(Instant now) {
        if (now.isBefore(throttledUntil) || !breaker.tryAcquirePermission()) {
            return false;
        }
        breaker.releasePermission();
        return true;
    }

    boolean hasRoom(Instant now) {
        return placesTaken < runway.places() && !now.isBefore(limitedUntil);
    }

    /** Takes a place, which is the only one while the breaker is half-open. The outlet must be up and have room. */
    void reserve() {
        breaker.acquirePermission();
        placesTaken++;
    }

    private void remember(Outcome outcome) {
        lastError = new Mishap(Text.clean(outcome.reply(), Event.MAX_DETAIL_CHARS), clock.instant());
    }

    /** Starts the claims that can start, and turns back those that have waited too long. */
    public void advance() {
        runway.advance(
                clock,
                () -> breaker.getState() != CircuitBreaker.State.OPEN
                        && !clock.instant().isBefore(throttledUntil));
    }
}
