package dev.postern.dispatcher.schedule;

import dev.postern.core.queue.Shards;
import dev.postern.dispatcher.DispatcherSettings;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.queue.Pauses;
import dev.postern.dispatcher.queue.QueueKey;
import dev.postern.dispatcher.queue.Survey;
import dev.postern.dispatcher.routing.Outlet;
import dev.postern.dispatcher.routing.Routing;
import dev.postern.dispatcher.shaping.Bucket;
import dev.postern.dispatcher.shaping.Denial;
import dev.postern.dispatcher.shaping.Limit;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Decides a round in two steps around one call to the limiter: {@link #plan} gives surveyed messages places at providers,
 * and {@link #decide} keeps those that also got permits. Nothing is claimed that is not about to be submitted, so permits
 * are never hoarded and waiting mail holds no memory.
 *
 * <p>A round sees only the front of each queue, so whatever cannot leave must get out of the way of what can. One rule
 * does that: a message that waits for something which its neighbours may not wait for moves, once, to a shard of messages
 * that wait for the same thing. That is a domain's own shard, or a siding for those with the same needs of a provider.
 */
public final class Scheduler {

    /** The safety net under notifications, and how soon a resumption or a provider's recovery is noticed. */
    public static final Duration POLL = Duration.ofMillis(500);

    private static final Duration MAX_GATHERING = Duration.ofMillis(25);

    /** A limit may rise meanwhile: by a success, or by Redis coming back. */
    private static final Duration LONGEST_CLOSING = Duration.ofSeconds(5);

    private final Routing routing;
    private final Destinations destinations;
    private final Holdings holdings;
    private final Clock clock;
    private final Fairness fairness = new Fairness();
    private final Windows windows = new Windows();
    private final Meetings meetings = new Meetings();
    private final Planner planner;

    /** What the earlier surveys of this pass over the queues found, when there are too many queues for one. */
    private boolean passWantsRoom;

    Scheduler(
            Supplier<DispatcherSettings> settings,
            Routing routing,
            Destinations destinations,
            Holdings holdings,
            Verdicts verdicts,
            Clock clock) {
        this.routing = routing;
        this.destinations = destinations;
        this.holdings = holdings;
        this.clock = clock;
        this.planner = new Planner(settings, routing, destinations, holdings, verdicts, fairness, windows, clock);
    }

    /** Takes up changed settings. */
    public void reconfigure() {
        routing.reconfigure();
        windows.openAll();
        meetings.cancelAll();
    }

    /** The accounts whose marketing and bulk mail is slowed, each with the reason. */
    public Map<Integer, String> slowedAccounts() {
        return planner.slowedAccounts();
    }

    public void slowAccounts(Map<Integer, String> reasons) {
        planner.slowAccounts(reasons);
    }

    /** What to survey; nothing if no message could be placed anyway. */
    public Optional<Survey.Request> request() {
        routing.outletsAndSandbox().forEach(Outlet::advance);
        Instant now = clock.instant();
        meetings.forEachResting(now, windows::close);
        return planner.hasRoom(now) ? Optional.of(windows.request(now)) : Optional.empty();
    }

    /** The decision of a round without a survey. */
    public Decision idle() {
        return new Decision(
                List.of(),
                List.of(),
                true,
                soonest(routing.nextPermit().stream().map(this::until)));
    }

    public Round plan(Survey survey, Pauses pauses) {
        return planner.plan(survey, pauses);
    }

    /** The denials are the limiter's answer to {@link Round#charges}. */
    public Decision decide(Round round, List<Optional<Denial>> denials) {
        List<Assignment> assignments = new ArrayList<>();
        // What leaves the front of each queue, by whichever node.
        Map<QueueKey, Integer> taken = new HashMap<>();
        for (int i = 0; i < denials.size(); i++) {
            Round.Candidate candidate = round.candidates.get(i);
            Denial denial = denials.get(i).orElse(null);
            if (denial == null) {
                assignments.add(candidate.assignment());
            } else {
                released(candidate.assignment());
                holdings.remove(candidate.assignment().ticket());
            }
            if (denial instanceof Denial.Exhausted exhausted) {
                holdBack(candidate, exhausted, round);
            } else {
                taken.merge(candidate.ticket().queue(), 1, Integer::sum);
            }
        }
        moveCrowds(round);
        List<QueueKey> served = assignments.stream()
                .map(assignment -> assignment.ticket().queue())
                .toList();
        fairness.served(round.survey.fronts(), served);

        round.settlements.forEach(settlement -> taken.merge(settlement.ticket().queue(), 1, Integer::sum));
        boolean placesGivenBack = assignments.size() < denials.size() && !round.leftWaiting.isEmpty();
        boolean lastOfPass = round.survey.resumeAfter().equals(QueueKey.START);
        boolean moreBehind = round.survey.fronts().stream()
                .anyMatch(front -> windows.wasFilled(front)
                        && taken.getOrDefault(front.queue(), 0)
                                == front.tickets().size());
        boolean wantsRoom = passWantsRoom || !round.leftWaiting.isEmpty() || (moreBehind && !lastOfPass);
        passWantsRoom = wantsRoom && !lastOfPass;
        windows.resize(round.survey, taken, clock.instant());
        Duration nextIn = placesGivenBack || moreBehind || !lastOfPass ? Duration.ZERO : nextIn(round);
        return new Decision(assignments, round.settlements, wantsRoom, nextIn);
    }

    /** Gives back the places of an assignment that was not submitted. */
    public void released(Assignment assignment) {
        destinations.leave(assignment);
        assignment.outlet().release();
    }

    /** Gives back the places of a submission, and learns from its outcomes. */
    public void finished(Assignment assignment, Instant started, Map<String, Outcome> outcomes) {
        destinations.leave(assignment);
        if (!assignment.ticket().queue().inSandbox()) {
            destinations.learn(assignment.outlet().settings(), outcomes);
        }
        assignment.outlet().finish(started, outcomes.values());
    }

    private void holdBack(Round.Candidate candidate, Denial.Exhausted denial, Round round) {
        Bucket bucket = denial.bucket();
        Duration wait = Collections.max(List.of(denial.delay(), gathering(bucket.limit())));
        Instant until = clock.instant().plus(Collections.min(List.of(wait, LONGEST_CLOSING)));
        switch (bucket.kind()) {
            case PROVIDER -> {
                candidate.assignment().outlet().limitUntil(until);
                // Another provider may take it.
                round.leftWaiting.add(candidate.ticket());
            }
            case ACCOUNT -> windows.close(candidate.ticket().queue(), until);
            case DOMAIN -> {
                fairness.limited(bucket.name());
                windows.close(bucket.name(), until);
                round.setAside(candidate.ticket(), bucket.name());
                meetings.waits(bucket.name(), until);
                if (candidate.assignment().groups().size() > 1) {
                    meetings.arrange(candidate.charges(), denial, clock.instant());
                }
            }
        }
    }

    /** How long a fast limit is left to gather permits, so that they are spent in batches and none overflows. */
    private static Duration gathering(Limit limit) {
        long halfBurstMicros = (long) (limit.rate().intervalMicros() * (limit.burst() - 1) / 2);
        return Collections.min(List.of(MAX_GATHERING, Duration.of(halfBurstMicros, ChronoUnit.MICROS)));
    }

    private void moveCrowds(Round round) {
        round.leftWaiting.stream()
                .filter(ticket -> Shards.isBucket(ticket.queue().shard())
                        && !ticket.queue().inSandbox())
                .collect(Collectors.groupingBy(
                        ticket -> destinations.groupOf(ticket.domain()), LinkedHashMap::new, Collectors.toList()))
                .forEach((group, crowd) -> {
                    if (crowd.size() >= Windows.SMALLEST - 1) {
                        crowd.forEach(ticket -> round.setAside(ticket, group));
                    }
                });
    }

    private Duration nextIn(Round round) {
        Stream<Duration> comingDue =
                round.survey.fronts().stream().map(Survey.Front::dueIn).filter(due -> !due.isZero());
        Stream<Duration> permits = Stream.concat(windows.nextOpening().stream(), routing.nextPermit().stream())
                .map(this::until);
        return soonest(Stream.concat(comingDue, permits));
    }

    private Duration until(Instant time) {
        return Duration.between(clock.instant(), time);
    }

    private static Duration soonest(Stream<Duration> waits) {
        return waits.reduce(POLL, (one, other) -> one.compareTo(other) < 0 ? one : other);
    }
}
