package dev.postern.dispatcher;

import dev.postern.core.message.Cbor;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Submission;
import dev.postern.dispatcher.queue.Claim;
import dev.postern.dispatcher.queue.Membership;
import dev.postern.dispatcher.queue.QueueWriter;
import dev.postern.dispatcher.queue.Settlement;
import dev.postern.dispatcher.queue.Ticket;
import dev.postern.dispatcher.routing.Outlet;
import dev.postern.dispatcher.schedule.Assignment;
import dev.postern.dispatcher.schedule.Brain;
import dev.postern.dispatcher.schedule.Decision;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes each assigned message from its claim, through its submission, to its settlement. */
final class Courier {

    private static final Logger LOG = LoggerFactory.getLogger(Courier.class);
    private static final Duration UPGRADE_PAUSE = Duration.ofSeconds(2);

    /** Told when there is reason for another round. */
    interface Listener {
        /** A submission has ended, or its memory is free. */
        void roomFreed();

        /** Mail has joined the queue, or come back to it. */
        void mailArrived();
    }

    private final Membership membership;
    private final Brain brain;
    private final QueueWriter queue;
    private final Quotas quotas;
    private final Submitter submitter;
    private final Press press;
    private final Settler settler;
    private final Promise<Void> drained = Promise.promise();
    private boolean draining;
    private boolean hasMetNewerContent;

    Courier(
            Membership membership,
            Brain brain,
            QueueWriter queue,
            Quotas quotas,
            Submitter submitter,
            Press press,
            Settler settler) {
        this.membership = membership;
        this.brain = brain;
        this.queue = queue;
        this.quotas = quotas;
        this.submitter = submitter;
        this.press = press;
        this.settler = settler;
    }

    /** Without a lease, other nodes would take its claims for a dead node's as soon as they were made. */
    boolean mayClaim() {
        return membership.hasHeldLeaseSince(System.nanoTime());
    }

    /** Completes when the decision's writes are committed. Its submissions go on after that. */
    Future<?> carryOut(Decision decision, Listener listener) {
        Future<?> claimed = quotas.charge(decision.assignments()).compose(charges -> {
            List<Delivery> deliveries = new ArrayList<>();
            for (Assignment assignment : decision.assignments()) {
                Delivery delivery = new Delivery(assignment, charges, listener);
                if (charges.refused().contains(assignment.ticket().id())) {
                    delivery.drop();
                } else {
                    deliveries.add(delivery);
                }
            }
            return claim(deliveries).mapEmpty();
        });
        Future<?> settled = settler.settleNow(decision.settlements()).onSuccess(applied -> {
            if (!applied.isEmpty()) {
                listener.mailArrived();
            }
        });
        return Future.join(claimed, settled);
    }

    /** Completes when every claim is settled. No decision may follow. */
    Future<Void> drain() {
        draining = true;
        checkDrained();
        return drained.future();
    }

    private Future<?> claim(List<Delivery> deliveries) {
        if (deliveries.isEmpty()) {
            return Future.succeededFuture();
        }
        // If the statement fails yet has committed, the sweep finds its claims, since they are no longer held.
        return queue.claim(
                        membership.id(),
                        deliveries.stream().map(delivery -> delivery.ticket).toList())
                .andThen((claims, failure) -> {
                    List<Claimed> toRender = new ArrayList<>();
                    for (Delivery delivery : deliveries) {
                        Claim claim = failure == null ? claims.get(delivery.ticket.id()) : null;
                        if (claim == null) {
                            // Another node came first.
                            delivery.giveBackAllBut(0);
                            delivery.drop();
                        } else if (Cbor.isNewer(claim.content())) {
                            leaveToNewerNode(delivery);
                        } else if (Press.rendersInRuns(claim)) {
                            toRender.add(new Claimed(delivery, claim));
                        } else {
                            delivery.depart(claim, () -> press.prepare(claim));
                        }
                    }
                    press.prepareInRuns(toRender);
                });
    }

    private void leaveToNewerNode(Delivery delivery) {
        if (!hasMetNewerContent) {
            hasMetNewerContent = true;
            LOG.warn("A newer Postern stored mail that this node cannot read. It waits for an upgraded dispatcher");
        }
        delivery.putBack(UPGRADE_PAUSE);
    }

    private void checkDrained() {
        if (draining && brain.holdings().size() == 0) {
            drained.tryComplete();
        }
    }

    private record Claimed(Delivery delivery, Claim claim) implements Press.Job {

        @Override
        public void ready(Future<Submission> submission) {
            delivery.depart(claim, () -> submission);
        }

        @Override
        public void putBack(Duration delay) {
            delivery.putBack(delay);
        }
    }

    private final class Delivery {

        private final Assignment assignment;
        private final Ticket ticket;
        private final Quotas.Charges charges;
        private final Listener listener;
        private final long beforeClaimNanos = System.nanoTime();

        Delivery(Assignment assignment, Quotas.Charges charges, Listener listener) {
            this.assignment = assignment;
            this.ticket = assignment.ticket();
            this.charges = charges;
            this.listener = listener;
        }

        void depart(Claim claim, Supplier<Future<Submission>> preparation) {
            if (!membership.hasHeldLeaseSince(beforeClaimNanos)) {
                // This node was frozen or cut off, and another may have sent the message by now.
                putBack(Duration.ZERO);
                return;
            }
            assignment.outlet().depart(new Outlet.Departure() {
                @Override
                public void start(Instant now) {
                    settle(submitter
                            .submit(assignment.outlet(), claim, preparation)
                            .map(outcomes -> judge(claim, now, outcomes)));
                }

                @Override
                public void turnBack() {
                    putBack(Duration.ZERO);
                }
            });
        }

        /** Ends the claim without a submission. */
        void putBack(Duration delay) {
            giveBackAllBut(0);
            brain.scheduler().released(assignment);
            settle(Future.succeededFuture(Settlement.postpone(ticket, delay)));
        }

        /** Leaves the message in the queue, for a round that soon follows. */
        void drop() {
            brain.scheduler().released(assignment);
            letGo();
            listener.mailArrived();
        }

        private Settlement judge(Claim claim, Instant started, Map<String, Outcome> outcomes) {
            giveBackAllBut(outcomes.values().stream()
                    .filter(outcome -> outcome instanceof Outcome.Accepted || outcome instanceof Outcome.Unknown)
                    .count());
            brain.scheduler().finished(assignment, started, outcomes);
            listener.roomFreed();
            return brain.verdicts().afterSubmitting(ticket, claim.suppressed(), outcomes);
        }

        private void settle(Future<Settlement> verdict) {
            verdict.compose(settler::settle).onComplete((settlement, failure) -> {
                letGo();
                if (failure != null) {
                    LOG.error("Message {}: its outcome could not be recorded", ticket.id(), failure);
                } else if (!settlement.finishes()) {
                    listener.mailArrived();
                }
            });
        }

        private void giveBackAllBut(long used) {
            quotas.giveBack(
                    charges, assignment.outlet(), ticket.progress().recipients().size() - used);
        }

        private void letGo() {
            brain.holdings().remove(ticket);
            listener.roomFreed();
            checkDrained();
        }
    }
}
