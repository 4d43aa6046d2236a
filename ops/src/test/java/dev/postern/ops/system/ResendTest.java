package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.dispatcher.provider.http.Simulator.Answer;
import dev.postern.dispatcher.provider.resend.ResendSimulator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Resend's idempotency keys, with a relay beside it through which a message in doubt must not slip out. */
class ResendTest {

    private static final int SENDS = 150;

    private final ResendSimulator resend = new ResendSimulator();

    @AutoClose
    private final Site site = new Site();

    @AutoClose
    private final Simulators simulators = new Simulators(resend);

    @AutoClose
    private final Relay relay = new Relay();

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void whetherABatchOrOnlyItsAnswerWasLostEveryoneGetsOneCopyAndTheRecordIsSweptAway(boolean taken) {
        Api api = start();
        if (taken) {
            resend.loseNextAnswer();
        } else {
            resend.answerNext(Answer.of(504, "Never passed on"));
        }

        List<String> ids = sendAll(api);
        api.awaitTotals("", Map.of("sent", SENDS));

        assertThat(copies()).containsExactlyInAnyOrderElementsOf(ids);
        assertThat(relay.ids()).as("one failed batch opens no breaker").isEmpty();
        assertThat(keys())
                .as("one request was repeated, once")
                .hasSize(resend.calls().size() - 1);
        eventually().until(() -> site.count("provider_batches") + site.count("provider_batch_members") == 0);
    }

    @Test
    void afterANodeIsCutOffWithBatchesUnderWayAnotherSendsNoSecondCopy() {
        String direct = site.environment.get("POSTERN_POSTGRES");
        Cable cable = site.postgresCable();
        Runnable release = resend.holdAnswers();
        List<String> ids = sendAll(start());
        eventually().until(() -> !resend.calls().isEmpty());
        cable.close();
        release.run();
        String first = copies().get(0);

        site.environment.put("POSTERN_POSTGRES", direct);
        Api heir = start();
        heir.awaitTotals("", Map.of("sent", SENDS));

        assertThat(copies()).containsExactlyInAnyOrderElementsOf(ids);
        assertThat(heir.timeline(first)).containsExactly("accepted", "unconfirmed", "sent");
        cable.open();
    }

    @Test
    void aBatchThatFailedForCertainIsOffTheRecordBeforeItsMessagesGoAnotherWay() {
        Api api = start();
        List<Integer> recorded = new CopyOnWriteArrayList<>();
        relay.onEnd = mail -> {
            recorded.add(site.count("provider_batches"));
            return "250 Queued";
        };
        resend.down(true);

        String id = api.send("kim@example.com");
        api.awaitStatus(id, "sent");

        assertThat(relay.ids()).containsExactly(id);
        assertThat(resend.calls()).hasSize(1);
        assertThat(recorded).containsExactly(0);
    }

    private Api start() {
        return site.start("""
                providers: [%s, %s]
                domains: { default: { rate: 100000/s } }
                delivery: { lease: 3s, retry_min: 200ms, overflow_after: 1h }
                """, simulators.providers(), relay.provider("relay", "priority: 2"));
    }

    private static List<String> sendAll(Api api) {
        return api.sendMany(SENDS, "example.com");
    }

    /** The relay rightly gets those that had not been tried when Resend's breaker opened. */
    private List<String> copies() {
        return Stream.concat(resend.arrived().stream().map(mail -> mail.marks().id()), relay.ids().stream())
                .toList();
    }

    private Set<String> keys() {
        return resend.calls().stream()
                .map(call -> call.headers().get("Idempotency-Key"))
                .collect(Collectors.toSet());
    }
}
