package dev.postern.dispatcher.schedule;

import dev.postern.core.message.Lane;
import dev.postern.core.message.Origin;
import dev.postern.core.queue.Shards;
import dev.postern.dispatcher.DispatcherSettings;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.queue.Pauses;
import dev.postern.dispatcher.queue.Progress;
import dev.postern.dispatcher.queue.QueueKey;
import dev.postern.dispatcher.queue.Settlement;
import dev.postern.dispatcher.queue.Survey;
import dev.postern.dispatcher.queue.Ticket;
import dev.postern.dispatcher.routing.Choice;
import dev.postern.dispatcher.routing.Outlet;
import dev.postern.dispatcher.routing.Routing;
import dev.postern.dispatcher.shaping.Bucket;
import dev.postern.dispatcher.shaping.Charge;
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
import java.util.Objects;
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
    private static final Duration WHILE_LOOKING_UP = Duration.ofMillis(100);

    /** A limit may rise meanwhile: by a success, or by Redis coming back. */
    private static final Duration LONGEST_CLOSING = Duration.ofSeconds(5);

    private final Supplier<DispatcherSettings> settings;
    private final Routing routing;
    private final Destinations destinations;
    private final Holdings holdings;
    private final Verdicts verdicts;
    private final Clock clock;
    private final Fairness fairness = new Fairness();
    private final Windows windows = new Windows();
    private final Meetings meetings = new Meetings();
    private Map<Integer, String> slowedAccounts = Map.of();

    /** What the earlier surveys of this pass over the queues found, when there are too many queues for one. */
    private boolean passWantsRoom;

    /** When to look for test keys' mail, if no provider has room and so nothing else calls for a survey. */
    private Instant nextLookForSandbox = Instant.MIN;

    Scheduler(
            Supplier<DispatcherSettings> settings,
            Routing routing,
            Destinations destinations,
            Holdings holdings,
            Verdicts verdicts,
            Clock clock) {
        this.settings = settings;
        this.routing = routing;
        this.destinations = destinations;
        this.holdings = holdings;
        this.verdicts = verdicts;
        this.clock = clock;
    }

    /** Takes up changed settings. */
    public void reconfigure() {
        routing.reconfigure();
        windows.openAll();
        meetings.cancelAll();
    }

    /** The accounts whose marketing and bulk mail is slowed, each with the reason. */
    public Map<Integer, String> slowedAccounts() {
        return slowedAccounts;
    }

    public void slowAccounts(Map<Integer, String> reasons) {
        slowedAccounts = Map.copyOf(reasons);
    }

    /** What to survey; nothing if no message could be placed anyway. */
    public Optional<Survey.Request> request() {
        routing.outletsAndSandbox().forEach(Outlet::advance);
        Instant now = clock.instant();
        meetings.forEachResting(now, windows::close);
        return holdings.hasRoom() && (routing.hasRoom() || !now.isBefore(nextLookForSandbox))
                ? Optional.of(windows.request(now))
                : Optional.empty();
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
        Round round = new Round(survey, pauses);
        nextLookForSandbox = clock.instant().plus(POLL);
        for (Ticket ticket : fairness.order(survey.fronts())) {
            verdicts.withoutSubmitting(ticket).ifPresentOrElse(round.settlements::add, () -> consider(ticket, round));
        }
        return round;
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

    private void consider(Ticket ticket, Round round) {
        if (round.pauses.of(ticket.queue().origin()).isPresent()) {
            windows.close(ticket.queue(), clock.instant().plus(POLL));
            return;
        }
        if (ticket.queue().inSandbox()) {
            nextLookForSandbox = Instant.MIN;
            place(ticket, Map.of(), round);
            return;
        }
        Optional<Map<String, Integer>> groups = destinations.groupsOf(ticket);
        if (groups.isEmpty()) {
            round.settlements.add(Settlement.postpone(ticket, WHILE_LOOKING_UP));
            return;
        }
        for (String group : groups.get().keySet()) {
            if (round.pauses.of(Pauses.Kind.DOMAIN, group).isPresent()) {
                round.setAside(ticket, group);
                windows.close(group, clock.instant().plus(POLL));
                return;
            }
            if (destinations.isFull(group)) {
                fairness.limited(group);
                if (!round.setAside(ticket, group)) {
                    round.leftWaiting.add(ticket);
                }
                return;
            }
        }
        place(ticket, groups.get(), round);
    }

    private void place(Ticket ticket, Map<String, Integer> groups, Round round) {
        Choice choice = choose(ticket, groups, round.pauses);
        if (choice instanceof Choice.Reserved reserved) {
            Assignment assignment =
                    new Assignment(ticket.claimedFor(reserved.outlet().name()), reserved.outlet(), groups);
            holdings.add(assignment.ticket());
            destinations.enter(assignment);
            round.candidates.add(new Round.Candidate(ticket, assignment, charges(assignment)));
        } else if (choice == Choice.None.IMPOSSIBLE) {
            round.settlements.add(verdicts.fail(ticket, "No configured provider may carry this message"));
        } else if (siding(ticket, choice)
                .filter(shard -> round.setAside(ticket, shard))
                .isEmpty()) {
            if (choice == Choice.None.BUSY) {
                round.leftWaiting.add(ticket);
            } else {
                windows.close(ticket.queue(), clock.instant().plus(POLL));
            }
        }
    }

    private Choice choose(Ticket ticket, Map<String, Integer> groups, Pauses pauses) {
        if (!holdings.hasRoom()) {
            return Choice.None.BUSY;
        }
        return ticket.queue().inSandbox()
                ? routing.chooseSandbox(ticket)
                : routing.choose(ticket, groups.keySet().iterator().next(), pauses);
    }

    /** The shard of messages that have the same providers to choose from, unless that is simply the lane's. */
    private Optional<String> siding(Ticket ticket, Choice choice) {
        Progress progress = ticket.progress();
        // What is left of a quota may do for one recipient and not for many.
        int size = choice == Choice.None.DOWN ? progress.recipients().size() : 1;
        String keyHolder = routing.remembers(ticket) ? ticket.provider() : null;
        boolean plain = ticket.needs().equals(Ticket.Needs.NOTHING)
                && progress.tried().isEmpty()
                && progress.unfit().isEmpty()
                && size == 1
                && keyHolder == null;
        return plain
                ? Optional.empty()
                : Optional.of(Shards.siding(
                        Objects.hash(ticket.needs(), progress.tried(), progress.unfit(), size, keyHolder)));
    }

    private List<Charge> charges(Assignment assignment) {
        List<Charge> charges = new ArrayList<>(assignment.groups().size() + 1);
        assignment.groups().forEach((group, cost) -> charges.add(new Charge(destinations.bucket(group), cost)));
        Limit limit = assignment.outlet().settings().limit();
        if (limit != null) {
            charges.add(new Charge(
                    new Bucket(Bucket.Kind.PROVIDER, assignment.outlet().name(), limit), 1));
        }
        Origin origin = assignment.ticket().queue().origin();
        if (origin.lane() != Lane.TRANSACTIONAL && slowedAccounts.containsKey(origin.account())) {
            Limit slow = settings.get().delivery().guard().slowLimit();
            charges.add(new Charge(new Bucket(Bucket.Kind.ACCOUNT, Integer.toString(origin.account()), slow), 1));
        }
        return charges;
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
