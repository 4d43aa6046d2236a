package dev.postern.dispatcher.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.message.Lane;
import dev.postern.core.message.Origin;
import dev.postern.dispatcher.queue.QueueKey;
import dev.postern.dispatcher.queue.Survey;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WindowsTest {

    private static final Survey SURVEY = new Survey(List.of(), QueueKey.START);
    private static final QueueKey RESETS = new QueueKey(new Origin(1, Lane.TRANSACTIONAL, 0), "google");
    private static final QueueKey LARGE = new QueueKey(new Origin(1, Lane.MARKETING, 7), "google");
    private static final QueueKey SMALL = new QueueKey(new Origin(2, Lane.BULK, 0), "yahoo");
    private static final Map<QueueKey, Integer> CAMPAIGNS = Map.of(LARGE, 300, SMALL, 100);

    private final Windows windows = new Windows();

    @Test
    void otherLanesKeepRoundsShortForAMinuteAfterTransactionalMail() {
        assertThat(after(0, CAMPAIGNS)).isEqualTo(Map.of(LARGE, 600, SMALL, 200));

        assertThat(after(1, Map.of(RESETS, 400))).isEqualTo(Map.of(RESETS, 800, LARGE, 100, SMALL, 100));
        assertThat(after(60, CAMPAIGNS)).containsEntry(LARGE, 100).containsEntry(SMALL, 100);

        assertThat(after(61, CAMPAIGNS)).containsEntry(LARGE, 600).containsEntry(SMALL, 200);
    }

    @Test
    void aNewcomerGrowsToAnEqualShareOfAShortRound() {
        Map<QueueKey, Integer> shown = after(0, Map.of(RESETS, 1, LARGE, 300, SMALL, Windows.SMALLEST));
        assertThat(shown).isEqualTo(Map.of(LARGE, 192, SMALL, 8));

        for (int round = 0; round < 4; round++) {
            shown = after(0, shown);
        }

        assertThat(shown).isEqualTo(Map.of(LARGE, 100, SMALL, 100));
    }

    private Map<QueueKey, Integer> after(int second, Map<QueueKey, Integer> taken) {
        Instant now = Instant.ofEpochSecond(second);
        windows.resize(SURVEY, taken, now);
        return windows.request(now).windows();
    }
}
