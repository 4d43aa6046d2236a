package dev.postern.dispatcher.schedule;

import dev.postern.core.message.Lane;
import dev.postern.dispatcher.queue.QueueKey;
import dev.postern.dispatcher.queue.Survey;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/**
 * How far the next survey looks into each queue. Like TCP's window, a queue's is twice what the last round took from it,
 * so a busy queue soon shows hundreds of rows, a quiet one costs a few, and one that must wait none until it may go on.
 */
final class Windows {

    static final int SMALLEST = 4;

    private static final int LARGEST = 1024;
    /** Rounds follow one another, so new mail waits for as long as one takes. Under load, this many rows take about 40 ms. */
    private static final int BESIDE_TRANSACTIONAL = 200;

    private static final Duration TRANSACTIONAL_EXPECTED_FOR = Duration.ofMinutes(1);

    /** Past this, a queue that must wait is simply looked at again. */
    private static final int MAX_CLOSED = 10_000;

    private final Map<String, Instant> closedShards = new HashMap<>();
    private final Map<QueueKey, Instant> closedQueues = new HashMap<>();
    private Map<QueueKey, Integer> sizes = Map.of();
    private QueueKey after = QueueKey.START;
    private Instant transactionalExpectedUntil = Instant.MIN;

    Survey.Request request(Instant now) {
        closedShards.values().removeIf(until -> !until.isAfter(now));
        closedQueues.values().removeIf(until -> !until.isAfter(now));
        Map<QueueKey, Integer> shown = new HashMap<>(sizes);
        closedQueues.keySet().forEach(queue -> shown.put(queue, 0));
        return new Survey.Request(after, SMALLEST, shown, Set.copyOf(closedShards.keySet()));
    }

    /** Whether the queue may have more due rows than the survey showed. */
    boolean wasFilled(Survey.Front front) {
        return front.tickets().size() >= sizes.getOrDefault(front.queue(), SMALLEST);
    }

    void close(String shard, Instant until) {
        if (closedShards.size() < MAX_CLOSED) {
            closedShards.merge(shard, until, BinaryOperator.maxBy(Comparator.naturalOrder()));
        }
    }

    void close(QueueKey queue, Instant until) {
        if (closedQueues.size() < MAX_CLOSED) {
            closedQueues.put(queue, until);
        }
    }

    void openAll() {
        closedShards.clear();
        closedQueues.clear();
    }

    Optional<Instant> nextOpening() {
        return Stream.concat(closedShards.values().stream(), closedQueues.values().stream())
                .min(Comparator.naturalOrder());
    }

    void resize(Survey survey, Map<QueueKey, Integer> taken, Instant now) {
        Map<QueueKey, Integer> next = new HashMap<>(sizes);
        // Shrinking by halves lets a queue keep its pace through a round that had few places to give.
        next.replaceAll((queue, size) ->
                closedShards.containsKey(queue.shard()) && !taken.containsKey(queue) ? size - 1 : size / 2);
        taken.forEach((queue, count) -> next.merge(queue, Math.min(2 * count, LARGEST), Math::max));
        if (taken.keySet().stream().anyMatch(Windows::isTransactional)) {
            transactionalExpectedUntil = now.plus(TRANSACTIONAL_EXPECTED_FOR);
        }
        if (now.isBefore(transactionalExpectedUntil)) {
            makeWayForTransactional(next);
        }
        next.values().removeIf(size -> size <= SMALLEST);
        sizes = next;
        after = survey.resumeAfter();
    }

    /** Cuts the other lanes' largest windows to a common size, so that rounds stay short and a newcomer can still grow. */
    private static void makeWayForTransactional(Map<QueueKey, Integer> sizes) {
        int[] others = sizes.entrySet().stream()
                .filter(entry -> !isTransactional(entry.getKey()))
                .mapToInt(Map.Entry::getValue)
                .sorted()
                .toArray();
        int rows = BESIDE_TRANSACTIONAL;
        for (int i = 0; i < others.length; i++) {
            int share = rows / (others.length - i);
            if (others[i] > share) {
                sizes.replaceAll((queue, size) -> isTransactional(queue) ? size : Math.min(size, share));
                return;
            }
            rows -= others[i];
        }
    }

    private static boolean isTransactional(QueueKey queue) {
        return queue.origin().lane() == Lane.TRANSACTIONAL;
    }
}
