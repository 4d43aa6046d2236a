package dev.postern.core.store;

import dev.postern.core.runtime.Unavailable;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/**
 * Lets items that arrive while a commit is under way share the next one. Batches so grow with the load, and an item
 * that finds the writer idle waits for nothing.
 *
 * <p>A batch that fails for its content is halved until the faulty item stands alone, at a cost of about 2 log n
 * commits, so the writer must be atomic. An outage fails everything that waits, because it would only wait for the
 * same end. An instance belongs to one event loop.
 */
public final class GroupCommit<T, R> {

    /**
     * The bounds of a group commit, in the unit of its weigher. An item heavier than a bound still goes, alone.
     *
     * @param pace the least time from the start of one commit to the next, for work that nobody waits on
     * @param overlap once this much is waiting, a second commit starts beside the first, and works while that one flushes
     */
    public record Bounds(long batch, long waiting, Duration pace, long overlap) {

        /** One commit at a time, so that items are written in the order in which they came. */
        public Bounds(long batch, long waiting, Duration pace) {
            this(batch, waiting, pace, Long.MAX_VALUE);
        }
    }

    private record Waiter<T, R>(T item, long weight, Promise<R> result) {}

    private final Vertx vertx;
    private final Bounds bounds;
    private final ToLongFunction<T> weigher;
    private final Function<List<T>, Future<List<R>>> writer;
    private final Deque<Waiter<T, R>> waiting = new ArrayDeque<>();
    private long waitingWeight;
    private long nextStartNanos = System.nanoTime();
    private int underWay;
    private boolean scheduled;

    /** The writer commits a batch and gives one result for each item, in order. */
    public GroupCommit(
            Vertx vertx, Bounds bounds, ToLongFunction<T> weigher, Function<List<T>, Future<List<R>>> writer) {
        this.vertx = vertx;
        this.bounds = bounds;
        this.weigher = weigher;
        this.writer = writer;
    }

    /** For a writer that has no results to give. */
    public static <T> GroupCommit<T, T> withoutResults(
            Vertx vertx, Bounds bounds, ToLongFunction<T> weigher, Function<List<T>, Future<?>> writer) {
        return new GroupCommit<>(
                vertx, bounds, weigher, batch -> writer.apply(batch).map(batch));
    }

    /** Completes after the item's commit, or fails at once with {@link Unavailable} if too much is waiting. */
    public Future<R> submit(T item) {
        long weight = weigher.applyAsLong(item);
        if (waitingWeight >= bounds.waiting()) {
            return Future.failedFuture(new Unavailable("Too much is waiting to be stored"));
        }
        Waiter<T, R> waiter = new Waiter<>(item, weight, Promise.promise());
        waiting.add(waiter);
        waitingWeight += weight;
        scheduleNext();
        return waiter.result().future();
    }

    private void scheduleNext() {
        if (scheduled || waiting.isEmpty() || underWay >= (waitingWeight < bounds.overlap() ? 1 : 2)) {
            return;
        }
        scheduled = true;
        long delayMillis = TimeUnit.NANOSECONDS.toMillis(nextStartNanos - System.nanoTime());
        if (delayMillis > 0 && waitingWeight < bounds.batch()) {
            vertx.setTimer(delayMillis, timer -> commitNext());
        } else {
            // After this turn of the loop, so that requests read in the same turn go together.
            vertx.runOnContext(turn -> commitNext());
        }
    }

    private void commitNext() {
        scheduled = false;
        if (waiting.isEmpty()) {
            // An outage has failed them meanwhile.
            return;
        }
        nextStartNanos = System.nanoTime() + bounds.pace().toNanos();
        underWay++;
        commit(take(bounds.batch())).onComplete(done -> {
            underWay--;
            scheduleNext();
        });
        scheduleNext();
    }

    private List<Waiter<T, R>> take(long maxWeight) {
        List<Waiter<T, R>> batch = new ArrayList<>();
        long weight = 0;
        while (!waiting.isEmpty()
                && (batch.isEmpty() || weight + waiting.element().weight() <= maxWeight)) {
            weight += waiting.element().weight();
            batch.add(waiting.remove());
        }
        waitingWeight -= weight;
        return batch;
    }

    /** Answers every waiter in the batch. The future itself never fails. */
    private Future<Void> commit(List<Waiter<T, R>> batch) {
        List<T> items = batch.stream().map(Waiter::item).toList();
        return Future.succeededFuture(items).compose(writer).transform((results, failure) -> {
            if (failure == null) {
                for (int i = 0; i < batch.size(); i++) {
                    batch.get(i).result().complete(results.get(i));
                }
            } else if (failure instanceof Unavailable) {
                batch.addAll(take(Long.MAX_VALUE));
                batch.forEach(waiter -> waiter.result().fail(failure));
            } else if (batch.size() == 1) {
                batch.get(0).result().fail(failure);
            } else {
                int half = batch.size() / 2;
                return commit(new ArrayList<>(batch.subList(0, half)))
                        .compose(done -> commit(new ArrayList<>(batch.subList(half, batch.size()))));
            }
            return Future.succeededFuture();
        });
    }
}
