package dev.postern.gateway.connection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class SeatsTest {

    private final List<String> dismissed = new ArrayList<>();
    private final Seats<Guest> seats = new Seats<>(8);

    private record Guest(String name, boolean hasWorked, boolean isBusy, Consumer<String> log) implements Seats.Guest {

        @Override
        public void dismiss() {
            log.accept(name);
        }
    }

    @Test
    void aFloodThatOnlyStallsPushesOutItselfAndNoIdleRegular() {
        admit("regular", 1, true, false);

        admit("stalled", 1000, false, false);

        assertThat(dismissed).hasSize(993).startsWith("stalled 0", "stalled 1").doesNotContain("regular 0");
    }

    @Test
    void idleRegularsLeaveStrangersTimeToBegin() {
        admit("regular", 8, true, false);

        admit("stranger", 3, false, false);

        assertThat(dismissed).containsExactly("regular 0", "regular 1", "regular 2");
    }

    @Test
    void aHouseOfBusyGuestsTakesNoMore() {
        admit("busy", 8, true, true);

        assertThat(seats.admit(new Guest("late", false, false, dismissed::add))).isFalse();
        assertThat(dismissed).isEmpty();
    }

    private void admit(String kind, int count, boolean hasWorked, boolean busy) {
        for (int i = 0; i < count; i++) {
            assertThat(seats.admit(new Guest(kind + " " + i, hasWorked, busy, dismissed::add)))
                    .isTrue();
        }
    }
}
