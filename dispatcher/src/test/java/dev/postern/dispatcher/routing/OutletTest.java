package dev.postern.dispatcher.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.message.Lane;
import dev.postern.dispatcher.SteppedClock;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.ProviderSettings;
import dev.postern.dispatcher.provider.Quota;
import dev.postern.dispatcher.provider.capture.CaptureSettings;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class OutletTest {

    private static final int BATCH = 100;

    private final SteppedClock clock = new SteppedClock();
    private final Outlet outlet = new Outlet(
            new ProviderSettings(
                    "batching",
                    new CaptureSettings(),
                    1,
                    1,
                    BATCH,
                    Duration.ofSeconds(30),
                    null,
                    Quota.NONE,
                    Set.of(Lane.values()),
                    false),
            clock);

    @Test
    void theBreakerOpensWithTheFifthFailedRequestHoweverManyMessagesEachHeld() {
        for (int i = 0; i < 2; i++) {
            failABatch(new Outcome.Fault("HTTP 503"));
            failABatch(new Outcome.Unknown("HTTP 504"));
        }
        assertThat(outlet.breakerState()).isEqualTo("closed");

        failABatch(new Outcome.Fault("HTTP 503"));

        assertThat(outlet.breakerState()).isEqualTo("open");
    }

    private void failABatch(Outcome failure) {
        for (int i = 0; i < BATCH; i++) {
            outlet.reserve();
        }
        for (int i = 0; i < BATCH; i++) {
            outlet.finish(clock.instant(), List.of(i == 0 ? failure : failure.echoed()));
        }
    }
}
