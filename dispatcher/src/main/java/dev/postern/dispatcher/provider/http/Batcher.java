package dev.postern.dispatcher.provider.http;

import static java.util.Objects.requireNonNull;

import dev.postern.dispatcher.provider.Adapter.Environment;
import dev.postern.dispatcher.provider.Outcome;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Lets messages leave together that are handed in during one turn of the loop, or while all requests are under way. Batches
 * so grow with the load, and a message that finds a request free waits for nothing. Kinds take turns.
 */
final class Batcher {

    /** Below every provider's limit, and quick to write. A larger message goes alone. */
    private static final int MAX_BYTES = 8_000_000;

    private static final Verdict NO_CONNECTION = Verdict.forAll(new Outcome.Fault("No connection came free in time"));

    /** A message, written as if it were to go alone. */
    record Item(Envelope envelope, Request request) {

        int bytes() {
            return request.body().length();
        }
    }

    private record Waiter(Item item, long sinceNanos, Promise<Verdict> verdict) {}

    private final Environment environment;
    private final BatchDialect.Bounds bounds;
    private final Function<List<Item>, Future<List<Verdict>>> sender;
    private final Map<Optional<String>, Deque<Waiter>> waiting = new LinkedHashMap<>();
    private int freeRequests;
    private boolean scheduled;

    Batcher(Environment environment, BatchDialect.Bounds bounds, Function<List<Item>, Future<List<Verdict>>> sender) {
        this.environment = environment;
        this.bounds = bounds;
        this.sender = sender;
        // Enough for the whole concurrency in batches that are half full.
        this.freeRequests = Math.min(
                environment.concurrency(),
                Math.max(bounds.requests(), 2 * environment.concurrency() / bounds.messages()));
    }

    Future<Verdict> submit(Optional<String> kind, Item item) {
        Waiter waiter = new Waiter(item, System.nanoTime(), Promise.promise());
        waiting.computeIfAbsent(kind, first -> new ArrayDeque<>()).add(waiter);
        schedule();
        return waiter.verdict().future();
    }

    private void schedule() {
        if (!scheduled && freeRequests > 0 && !waiting.isEmpty()) {
            scheduled = true;
            environment.vertx().runOnContext(turn -> flush());
        }
    }

    private void flush() {
        scheduled = false;
        while (freeRequests > 0 && !waiting.isEmpty()) {
            Optional<String> kind = waiting.keySet().iterator().next();
            Deque<Waiter> queue = requireNonNull(waiting.remove(kind));
            List<Waiter> batch = take(queue, kind.isPresent() ? bounds.messages() : 1);
            if (!queue.isEmpty()) {
                waiting.put(kind, queue);
            }
            send(batch);
        }
    }

    private static boolean isFailure(Verdict verdict) {
        return verdict.others() instanceof Outcome.Failure;
    }

    /**
     * Behind a provider that has stopped answering, they would otherwise wait out one timeout after another. Waiting
     * behind one that does answer is no fault of the provider's.
     */
    private void turnOverdueAway() {
        long now = System.nanoTime();
        List<Waiter> overdue = new ArrayList<>();
        for (Deque<Waiter> queue : waiting.values()) {
            while (!queue.isEmpty()
                    && now - queue.element().sinceNanos()
                            > environment.timeout().toNanos()) {
                overdue.add(queue.remove());
            }
        }
        waiting.values().removeIf(Deque::isEmpty);
        overdue.forEach(waiter -> waiter.verdict().complete(NO_CONNECTION));
    }

    private List<Waiter> take(Deque<Waiter> queue, int maxMessages) {
        List<Waiter> batch = new ArrayList<>();
        long bytes = 0;
        int recipients = 0;
        while (!queue.isEmpty() && batch.size() < maxMessages) {
            Item next = queue.element().item();
            bytes += next.bytes();
            recipients += next.envelope().recipients().size();
            if (!batch.isEmpty() && (bytes > MAX_BYTES || recipients > bounds.recipients())) {
                break;
            }
            batch.add(queue.remove());
        }
        return batch;
    }

    private void send(List<Waiter> batch) {
        freeRequests--;
        Future.succeededFuture(batch.stream().map(Waiter::item).toList())
                .compose(sender)
                .onComplete((verdicts, defect) -> {
                    freeRequests++;
                    if (defect != null || verdicts.stream().allMatch(Batcher::isFailure)) {
                        turnOverdueAway();
                    }
                    for (int i = 0; i < batch.size(); i++) {
                        batch.get(i).verdict().complete(defect == null ? verdicts.get(i) : null, defect);
                    }
                    schedule();
                });
    }
}
