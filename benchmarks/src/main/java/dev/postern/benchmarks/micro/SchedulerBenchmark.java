package dev.postern.benchmarks.micro;

import static java.util.stream.Collectors.groupingBy;

import dev.postern.benchmarks.load.Mail;
import dev.postern.core.message.Address;
import dev.postern.core.message.Lane;
import dev.postern.core.message.MessageId;
import dev.postern.core.message.Origin;
import dev.postern.core.queue.DomainGroups;
import dev.postern.dispatcher.DeliverySettings;
import dev.postern.dispatcher.DispatcherSettings;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.ProviderSettings;
import dev.postern.dispatcher.provider.Quota;
import dev.postern.dispatcher.provider.capture.CaptureSettings;
import dev.postern.dispatcher.queue.Pauses;
import dev.postern.dispatcher.queue.Progress;
import dev.postern.dispatcher.queue.QueueKey;
import dev.postern.dispatcher.queue.Survey;
import dev.postern.dispatcher.queue.Ticket;
import dev.postern.dispatcher.schedule.Assignment;
import dev.postern.dispatcher.schedule.Brain;
import dev.postern.dispatcher.schedule.Decision;
import dev.postern.dispatcher.schedule.Holdings;
import dev.postern.dispatcher.schedule.Round;
import dev.postern.dispatcher.schedule.Scheduler;
import dev.postern.dispatcher.shaping.Denial;
import dev.postern.dispatcher.shaping.DomainLimits;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * One message's share of a round: ordering a survey, placing its mail, deciding with every permit granted, and giving the
 * places back. Recipients are the usual mix.
 */
@SuppressWarnings("NullAway.Init") // JMH calls the set-up first.
public class SchedulerBenchmark extends Microbenchmark {

    private static final int MESSAGES = 128;
    private static final List<Optional<Denial>> GRANTED = Collections.nCopies(MESSAGES, Optional.empty());
    private static final Outcome ACCEPTED = new Outcome.Accepted("202");
    private static final Ticket.Times NEW = new Ticket.Times(Duration.ZERO, Duration.ZERO, Duration.ZERO, false);

    @Param({"1", "32"})
    public int accounts;

    private final Clock clock = Clock.systemUTC();
    private final RandomGenerator random = new SplittableRandom(1);
    private final DomainGroups groups = DomainGroups.shippedWith(Map.of());
    private final DispatcherSettings settings = new DispatcherSettings(
            List.of(new ProviderSettings(
                    "primary",
                    new CaptureSettings(),
                    1,
                    1,
                    MESSAGES,
                    Duration.ofSeconds(30),
                    null,
                    Quota.NONE,
                    Set.of(Lane.values()),
                    false)),
            new DomainLimits(DomainLimits.DEFAULT, Map.of(), groups, null),
            DeliverySettings.DEFAULTS);
    private final Holdings holdings = new Holdings(MESSAGES, Long.MAX_VALUE);
    private final Scheduler scheduler = Brain.of(
                    () -> settings, domain -> Optional.of(groups.of(domain)), holdings, () -> 1, clock, clock, random)
            .scheduler();
    private Survey survey;

    @Setup
    public void prepare() {
        Map<QueueKey, List<Ticket>> queues =
                Stream.generate(this::ticket).limit(MESSAGES).collect(groupingBy(Ticket::queue));
        survey = new Survey(
                queues.entrySet().stream()
                        .map(queue -> new Survey.Front(queue.getKey(), queue.getValue(), Duration.ZERO))
                        .toList(),
                QueueKey.START);
    }

    @Benchmark
    @OperationsPerInvocation(MESSAGES)
    public Decision decide() {
        Round round = scheduler.plan(survey, Pauses.NONE);
        if (round.charges().size() != MESSAGES) {
            throw new IllegalStateException("Not every message found a place");
        }
        Decision decision = scheduler.decide(round, GRANTED);
        Instant started = clock.instant();
        for (Assignment assignment : decision.assignments()) {
            scheduler.finished(
                    assignment,
                    started,
                    Map.of(assignment.ticket().progress().recipients().get(0), ACCEPTED));
            holdings.remove(assignment.ticket());
        }
        return decision;
    }

    private Ticket ticket() {
        String recipient = Mail.recipient(random);
        Origin origin = new Origin(1 + random.nextInt(accounts), Lane.TRANSACTIONAL, Origin.NO_CAMPAIGN);
        return new Ticket(
                MessageId.create(clock.instant(), random),
                0,
                new QueueKey(origin, settings.shards().of(Address.domainOf(recipient))),
                2048,
                Ticket.Needs.NOTHING,
                NEW,
                null,
                false,
                new Progress(List.of(recipient), List.of(), 0, 0, List.of(), List.of(), null, null));
    }
}
