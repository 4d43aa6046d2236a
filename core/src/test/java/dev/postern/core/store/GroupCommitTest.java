package dev.postern.core.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.postern.core.runtime.Unavailable;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class GroupCommitTest {

    private static final GroupCommit.Bounds BOUNDS = new GroupCommit.Bounds(8, 20, Duration.ZERO);

    private final Vertx vertx = Vertx.vertx();
    private final Context loop = vertx.getOrCreateContext();
    private final List<List<Integer>> batches = new CopyOnWriteArrayList<>();

    @AfterEach
    void close() {
        vertx.close().await();
    }

    @Test
    void whatArrivesDuringACommitSharesTheNextOnesUpToTheirBound() {
        Promise<Void> firstCommit = Promise.promise();
        GroupCommit<Integer, Integer> commits = commits(batch ->
                firstCommit.future().map(batch.stream().map(item -> -item).toList()));
        List<Future<Integer>> results = submit(commits, 0, 1);
        await().until(() -> batches.size() == 1);

        results.addAll(submit(commits, 1, 11));
        assertThat(results).noneMatch(Future::isComplete);
        loop.runOnContext(turn -> firstCommit.complete());

        assertThat(Future.all(results).await().<Integer>list())
                .containsExactly(0, -1, -2, -3, -4, -5, -6, -7, -8, -9, -10);
        assertThat(batches).extracting(List::size).containsExactly(1, 8, 2);
    }

    @Test
    void aSecondCommitStartsBesideTheFirstOnceEnoughIsWaitingAndNeverAThird() {
        Promise<Void> flush = Promise.promise();
        GroupCommit<Integer, Integer> commits =
                new GroupCommit<>(vertx, new GroupCommit.Bounds(8, 20, Duration.ZERO, 4), item -> 1, batch -> {
                    batches.add(batch);
                    return flush.future().map(batch);
                });

        List<Future<Integer>> results = submit(commits, 0, 1);
        await().until(() -> batches.size() == 1);
        results.addAll(submit(commits, 1, 4));
        results.addAll(submit(commits, 4, 5));
        await().until(() -> batches.size() == 2);
        results.addAll(submit(commits, 5, 10));
        results.addAll(submit(commits, 10, 12));
        loop.runOnContext(turn -> flush.complete());

        assertThat(Future.all(results).await().<Integer>list()).isSorted().hasSize(12);
        assertThat(batches).extracting(List::size).containsExactly(1, 4, 7);
    }

    @Test
    void aBadItemFailsAlone() {
        List<Future<Integer>> results = submit(
                commits(batch -> {
                    if (batch.contains(5)) {
                        throw new IllegalStateException("bad");
                    }
                    return Future.succeededFuture(batch);
                }),
                0,
                8);

        await().until(() -> results.stream().allMatch(Future::isComplete));
        assertThat(results).extracting(Future::result).containsExactly(0, 1, 2, 3, 4, null, 6, 7);
        assertThat(batches).hasSize(7);
    }

    @Test
    void anOutageFailsAllThatWaitsWithOneAttempt() {
        List<Future<Integer>> results = submit(commits(batch -> Future.failedFuture(new Unavailable("away"))), 0, 20);

        await().until(() -> results.stream().allMatch(Future::failed));
        assertThat(batches).hasSize(1);
    }

    @Test
    void aFullQueueRefusesAtOnceAndKeepsWhatItHas() {
        List<Future<Integer>> results = submit(commits(Future::succeededFuture), 0, 21);

        assertThat(results.remove(20).cause()).isInstanceOf(Unavailable.class);
        assertThat(Future.all(results).await().size()).isEqualTo(20);
    }

    private GroupCommit<Integer, Integer> commits(Function<List<Integer>, Future<List<Integer>>> writer) {
        return new GroupCommit<>(vertx, BOUNDS, item -> 1, batch -> {
            batches.add(batch);
            return writer.apply(batch);
        });
    }

    /** Submits a range of numbers in one turn of the loop. */
    private List<Future<Integer>> submit(GroupCommit<Integer, Integer> commits, int from, int to) {
        CompletableFuture<List<Future<Integer>>> results = new CompletableFuture<>();
        loop.runOnContext(turn -> results.complete(
                IntStream.range(from, to).mapToObj(commits::submit).toList()));
        return new ArrayList<>(results.join());
    }
}
