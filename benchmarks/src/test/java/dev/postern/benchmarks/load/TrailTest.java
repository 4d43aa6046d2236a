package dev.postern.benchmarks.load;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TrailTest {

    private static final long SECOND = 1_000_000_000;

    private final Trail trail = new Trail(0);

    @Test
    void theLagIsTheAgeOfTheOldestThingUncounted() {
        trail.done(SECOND, 100);
        trail.done(2 * SECOND, 200);
        trail.done(3 * SECOND, 300);

        trail.counted(4 * SECOND, 250);

        assertThat(trail.worstSeconds()).isEqualTo(2);
    }

    @Test
    void aCounterIsNotBehindWhileNothingHappens() {
        trail.done(SECOND, 100);
        trail.done(9 * SECOND, 100);

        trail.counted(9 * SECOND, 100);

        assertThat(trail.worstSeconds()).isZero();
    }

    @Test
    void catchingUpDoesNotHideAStall() {
        trail.done(5 * SECOND, 100);
        trail.counted(5 * SECOND, 0);
        trail.done(6 * SECOND, 100);
        trail.counted(6 * SECOND, 100);

        assertThat(trail.worstSeconds()).isEqualTo(5);
    }
}
