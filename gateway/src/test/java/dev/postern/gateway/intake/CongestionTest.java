package dev.postern.gateway.intake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.postern.core.runtime.Unavailable;
import io.vertx.core.Promise;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class CongestionTest {

    private final AtomicLong nanos = new AtomicLong();
    private final Congestion congestion = new Congestion(nanos::get);
    private final Deque<Promise<Void>> commits = new ArrayDeque<>();

    @Test
    void aBurstWaitsAndALineThatStaysLongTurnsNewcomersAwayUntilItShortens() {
        admit(2 * Congestion.LONG_LINE);
        pass(300);
        admit(1);
        pass(300);

        assertThatExceptionOfType(Unavailable.class).isThrownBy(() -> admit(1));

        finish(Congestion.LONG_LINE + 2);
        admit(1);
        assertThatExceptionOfType(Unavailable.class).isThrownBy(() -> admit(1));
    }

    @Test
    void aBurstAfterACalmWaitsAgain() {
        admit(Congestion.LONG_LINE + 1);
        finish(commits.size());
        pass(600);

        admit(2 * Congestion.LONG_LINE);

        assertThat(commits).hasSize(2 * Congestion.LONG_LINE);
    }

    @Test
    void aFailedCommitLeavesTheLineToo() {
        admit(Congestion.LONG_LINE + 1);
        pass(300);
        admit(1);
        pass(300);
        commits.forEach(commit -> commit.fail("away"));

        assertThatNoException().isThrownBy(congestion::requireRoom);
    }

    private void admit(int requests) {
        for (int i = 0; i < requests; i++) {
            congestion.requireRoom();
            commits.add(Promise.promise());
            congestion.during(commits.getLast().future());
        }
    }

    private void finish(int requests) {
        for (int i = 0; i < requests; i++) {
            commits.remove().complete();
        }
    }

    private void pass(long millis) {
        nanos.addAndGet(Duration.ofMillis(millis).toNanos());
    }
}
