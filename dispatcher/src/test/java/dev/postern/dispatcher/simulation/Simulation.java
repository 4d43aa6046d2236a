package dev.postern.dispatcher.simulation;

import dev.postern.core.event.EventType;
import dev.postern.core.message.MessageId;
import dev.postern.dispatcher.queue.Settlement;
import dev.postern.dispatcher.queue.Ticket;
import dev.postern.dispatcher.schedule.Assignment;
import dev.postern.dispatcher.schedule.Verdicts;
import dev.postern.dispatcher.shaping.LocalLimiter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * One seed's run: real brains between a queue in memory and fake providers, with the promises checked at every step.
 * One {@link LocalLimiter} stands in for Redis. What {@code Sweeper} polls for is swept here when it comes about.
 */
final class Simulation implements Outside.Webhook {

    /** Many times what a run needs, so that one which spins or sticks ends. */
    private static final int MAX_STEPS = 5_000_000;

    /**
     * What a run came to.
     *
     * @param contests grants that were made while another lane waited
     * @param digest equal for runs whose events were the same
     */
    record Summary(int steps, Duration elapsed, Map<EventType, Integer> events, int contests, long digest) {}

    final Timeline timeline = new Timeline();
    final LocalLimiter limiter = new LocalLimiter(timeline.clock());
    final Dice dice;
    final Setup setup;
    final MemoryQueue queue;
    final Outside outside;

    private final Ledger ledger = new Ledger(timeline);
    private final LimitAudit limits;
    private final List<LaneAudit> lanes;
    private final List<SimulatedNode> nodes = new ArrayList<>();
    private int nodesStarted;

    private Simulation(long seed) {
        dice = new Dice(new SplittableRandom(seed));
        setup = Setup.draw(dice);
        queue = new MemoryQueue(timeline, ledger);
        outside = new Outside(timeline, dice, ledger, this);
        limits = new LimitAudit(timeline, setup.settings().domains());
        lanes = LaneAudit.atEveryLimit(setup, queue);
    }

    static Summary run(long seed) {
        Simulation simulation = new Simulation(seed);
        try {
            return simulation.play();
        } catch (RuntimeException failure) {
            String what = failure instanceof Broken ? failure.getMessage() : failure.toString();
            throw new AssertionError("""
                    Seed %d failed after %s: %s
                    Replay it with: mvn -pl dispatcher -am test -Dtest=SimulationTest -Dpostern.seed=%d\
                    """.formatted(seed, simulation.timeline.elapsed(), what, seed), failure);
        }
    }

    void accept(Ticket ticket, Instant expiresAt) {
        queue.accept(ticket, expiresAt);
        nodes.forEach(SimulatedNode::mailArrived);
        if (!expiresAt.equals(Instant.MAX)) {
            timeline.at(expiresAt, () -> sweep(ticket.id()));
        }
    }

    void granted(Assignment assignment) {
        limits.granted(assignment);
        lanes.forEach(audit -> audit.granted(assignment));
    }

    boolean settle(Settlement settlement) {
        boolean applied = queue.settle(settlement);
        if (applied && !settlement.finishes()) {
            nodes.forEach(SimulatedNode::poll);
        }
        return applied;
    }

    /** The last node is spared, so that somebody is there to take over. */
    void killNode() {
        if (nodes.size() == 1) {
            return;
        }
        SimulatedNode victim = dice.oneOf(nodes);
        victim.die();
        nodes.remove(victim);
        timeline.after(setup.settings().delivery().lease().plus(dice.seconds(0, 2)), () -> {
            Verdicts verdicts = dice.oneOf(nodes).brain.verdicts();
            queue.claimsOf(victim.id).forEach(claim -> settle(verdicts.abandoned(claim)));
        });
        timeline.after(dice.seconds(1, 60), this::startNode);
    }

    @Override
    public void delivered(Ticket ticket, String recipient) {
        ledger.reported(ticket.id(), recipient);
        sweep(ticket.id());
    }

    @Override
    public void deferred(String domain) {
        nodes.forEach(node -> node.brain.destinations().reported(Setup.REPORTING, domain, 1, 0));
    }

    private Summary play() {
        while (nodes.size() < setup.nodes()) {
            startNode();
        }
        new Scenario(this).plan();
        int steps = 0;
        while (timeline.step()) {
            nodes.forEach(SimulatedNode::checkPlaces);
            if (++steps > MAX_STEPS) {
                throw new Broken("The nodes never come to rest");
            }
        }
        ledger.checkAllFinished();
        int contests = lanes.stream().mapToInt(LaneAudit::contests).sum();
        return new Summary(steps, timeline.elapsed(), ledger.events(), contests, ledger.digest());
    }

    private void startNode() {
        SimulatedNode node = new SimulatedNode(++nodesStarted, this);
        nodes.add(node);
        node.mailArrived();
    }

    private void sweep(MessageId id) {
        queue.unclaimed(id)
                .filter(ticket -> ticket.confirmed() || ticket.times().expired())
                .flatMap(ticket -> dice.oneOf(nodes).brain.verdicts().withoutSubmitting(ticket))
                .ifPresent(this::settle);
    }
}
