package dev.postern.dispatcher.schedule;

import static dev.postern.dispatcher.schedule.Scheduler.POLL;

import dev.postern.core.message.Lane;
import dev.postern.core.message.Origin;
import dev.postern.core.queue.Shards;
import dev.postern.dispatcher.DispatcherSettings;
import dev.postern.dispatcher.queue.Pauses;
import dev.postern.dispatcher.queue.Progress;
import dev.postern.dispatcher.queue.Settlement;
import dev.postern.dispatcher.queue.Survey;
import dev.postern.dispatcher.queue.Ticket;
import dev.postern.dispatcher.routing.Choice;
import dev.postern.dispatcher.routing.Routing;
import dev.postern.dispatcher.shaping.Bucket;
import dev.postern.dispatcher.shaping.Charge;
import dev.postern.dispatcher.shaping.Limit;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/** The first step of a round: gives each surveyed message, in fair order, a place at a provider or a reason to wait. */
final class Planner {

    private static final Duration WHILE_LOOKING_UP = Duration.ofMillis(100);

    private final Supplier<DispatcherSettings> settings;
    private final Routing routing;
    private final Destinations destinations;
    private final Holdings holdings;
    private final Verdicts verdicts;
    private final Fairness fairness;
    private final Windows windows;
    private final Clock clock;
    private Map<Integer, String> slowedAccounts = Map.of();
    /** When to look for test keys' mail, if no provider has room and so nothing else calls for a survey. */
    private Instant nextLookForSandbox = Instant.MIN;

    Planner(
            Supplier<DispatcherSettings> settings,
            Routing routing,
            Destinations destinations,
            Holdings holdings,
            Verdicts verdicts,
            Fairness fairness,
            Windows windows,
            Clock clock) {
        this.settings = settings;
        this.routing = routing;
        this.destinations = destinations;
        this.holdings = holdings;
        this.verdicts = verdicts;
        this.fairness = fairness;
        this.windows = windows;
        this.clock = clock;
    }

    Map<Integer, String> slowedAccounts() {
        return slowedAccounts;
    }

    void slowAccounts(Map<Integer, String> reasons) {
        slowedAccounts = Map.copyOf(reasons);
    }

    /** Whether a survey could find a message that can be placed. */
    boolean hasRoom(Instant now) {
        return holdings.hasRoom() && (routing.hasRoom() || !now.isBefore(nextLookForSandbox));
    }

    Round plan(Survey survey, Pauses pauses) {
        Round round = new Round(survey, pauses);
        nextLookForSandbox = clock.instant().plus(POLL);
        for (Ticket ticket : fairness.order(survey.fronts())) {
            verdicts.withoutSubmitting(ticket).ifPresentOrElse(round.settlements::add, () -> consider(ticket, round));
        }
        return round;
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
}
