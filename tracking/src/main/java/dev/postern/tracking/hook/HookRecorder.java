package dev.postern.tracking.hook;

import dev.postern.core.Node;
import dev.postern.core.event.Visit;
import dev.postern.core.message.MessageId;
import dev.postern.core.runtime.Offload;
import dev.postern.core.runtime.Sha256;
import dev.postern.tracking.log.EventLog;
import io.vertx.core.Future;
import java.time.Instant;
import java.util.List;
import java.util.function.BiFunction;

/** Takes a request from its reader to the event log. An instance belongs to one event loop. */
public final class HookRecorder {

    /** How many of a request's events were stored, repeats included, and how many meant nothing to us. */
    record Received(int events, int ignored) {}

    /** About what normalising an event costs, in bytes parsed. */
    private static final int EVENT_WEIGHT = 1024;

    private final Node node;
    private final EventLog log;
    private final Unproven.Examiner examiner;
    private final BiFunction<String, String, Visit> visitors;

    /** The visitors give what is kept of a user agent and an IP address. */
    public HookRecorder(
            Node node, EventLog log, Unproven.Examiner examiner, BiFunction<String, String, Visit> visitors) {
        this.node = node;
        this.log = log;
        this.examiner = examiner;
        this.visitors = visitors;
    }

    /** Completes once the events are durable. */
    Future<Received> receive(String provider, HookReader reader, HookRequest request) {
        return node.vertx()
                .executeBlocking(() -> reader.read(request), false)
                .compose(reading -> reading)
                .compose(notice -> take(provider, notice, request.now()))
                .onSuccess(received -> {
                    count(provider, "stored", received.events());
                    count(provider, "ignored", received.ignored());
                });
    }

    private Future<Received> take(String provider, Notice notice, Instant now) {
        if (notice instanceof Notice.LooselySigned loose) {
            return examine(List.of(signed(provider, loose, now)), 1);
        }
        if (notice instanceof Notice.Hearsay report) {
            return examine(mailed(provider, report, now), report.claims().size());
        }
        return store(provider, ((Notice.Verified) notice).events(), now);
    }

    private Unproven signed(String provider, Notice.LooselySigned notice, Instant now) {
        return new Unproven.Signed(
                Sha256.shorten(Sha256.of(notice.signed())),
                Sha256.shorten(Sha256.of(provider + notice.event())),
                now,
                notice.expiresAt(),
                notice.event().normalise(provider, now, visitors).orElse(null));
    }

    private static List<Unproven> mailed(String provider, Notice.Hearsay report, Instant now) {
        MessageId message = report.message();
        return message == null
                ? List.of()
                : report.claims().stream()
                        .<Unproven>map(claim -> new Unproven.Mailed(provider, now, message, claim))
                        .filter(Unproven::mayCount)
                        .toList();
    }

    private Future<Received> examine(List<Unproven> words, int reported) {
        return examiner.submit(words).map(events -> new Received(events, reported - events));
    }

    private Future<Received> store(String provider, List<ProviderEvent> reported, Instant now) {
        return Offload.ifLarge(
                        node.vertx(),
                        (long) reported.size() * EVENT_WEIGHT,
                        () -> reported.stream()
                                .flatMap(event -> event.normalise(provider, now, visitors).stream())
                                .toList())
                .compose(
                        events -> log.append(events).map(new Received(events.size(), reported.size() - events.size())));
    }

    private void count(String provider, String result, int events) {
        node.metrics()
                .counter("postern.hook.events", "provider", provider, "result", result)
                .increment(events);
    }
}
