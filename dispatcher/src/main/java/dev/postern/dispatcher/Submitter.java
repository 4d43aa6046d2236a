package dev.postern.dispatcher;

import static java.util.Objects.requireNonNull;

import dev.postern.core.Node;
import dev.postern.core.campaign.Unrenderable;
import dev.postern.core.message.MessageId;
import dev.postern.dispatcher.provider.Adapter;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Provider;
import dev.postern.dispatcher.provider.ProviderSettings;
import dev.postern.dispatcher.provider.Submission;
import dev.postern.dispatcher.queue.Claim;
import dev.postern.dispatcher.routing.Outlet;
import io.micrometer.core.instrument.Timer;
import io.vertx.core.Future;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands submissions to their providers, which it opens and closes. */
final class Submitter {

    private static final Logger LOG = LoggerFactory.getLogger(Submitter.class);

    private record Way(Provider provider, Timer time) {}

    private final Node node;
    private final Map<Outlet, Way> ways = new HashMap<>();

    Submitter(Node node) {
        this.node = node;
    }

    /** Gives an outcome for each recipient who is not suppressed, by key. It never fails. */
    Future<Map<String, Outcome>> submit(Outlet outlet, Claim claim, Supplier<Future<Submission>> preparation) {
        List<String> keys = claim.unsuppressed();
        if (keys.isEmpty()) {
            return Future.succeededFuture(Map.of());
        }
        return preparation
                .get()
                .compose(
                        submission -> handOver(outlet, submission),
                        defect -> Future.succeededFuture(Collections.nCopies(
                                keys.size(), unprepared(claim.ticket().id(), defect))))
                .map(outcomes -> byKey(keys, outcomes));
    }

    /** Closes the providers that a reload has replaced, once their last submissions have ended. */
    Future<?> closeRetired(List<Outlet> current) {
        List<Outlet> retired = ways.keySet().stream()
                .filter(outlet -> outlet.isIdle() && !current.contains(outlet))
                .toList();
        return Future.join(retired.stream()
                .map(outlet -> requireNonNull(ways.remove(outlet)).provider().close())
                .toList());
    }

    Future<?> close() {
        return Future.join(
                ways.values().stream().map(way -> way.provider().close()).toList());
    }

    private Way open(Outlet outlet) {
        ProviderSettings settings = outlet.settings();
        return new Way(
                settings.adapter()
                        .open(new Adapter.Environment(
                                node.vertx(),
                                node.clock(),
                                node.postgres(),
                                settings.concurrency(),
                                settings.timeout())),
                node.metrics().timer("postern.provider.submissions", "provider", settings.name()));
    }

    private Future<List<Outcome>> handOver(Outlet outlet, Submission submission) {
        Optional<String> obstacle = outlet.settings().adapter().obstacle(submission.email(), submission.tailoring());
        if (obstacle.isPresent()) {
            return Future.succeededFuture(
                    submission.forAll(new Outcome.Unsupported("This provider cannot carry " + obstacle.get())));
        }
        Way way = ways.computeIfAbsent(outlet, this::open);
        long start = System.nanoTime();
        return Future.succeededFuture(submission)
                .compose(way.provider()::submit)
                .expecting(
                        outcomes -> outcomes.size() == submission.recipients().size())
                .otherwise(defect -> {
                    LOG.error("Message {}: its provider's adapter failed", submission.id(), defect);
                    return submission.forAll(
                            new Outcome.Unknown("The provider's adapter failed; the server's log says how"));
                })
                .andThen(done -> way.time().record(System.nanoTime() - start, TimeUnit.NANOSECONDS));
    }

    /** Memory may be there the next time. Anything else would fail again, and must not hold up the queue. */
    private static Outcome unprepared(MessageId id, Throwable defect) {
        if (defect instanceof Unrenderable cause) {
            return new Outcome.Refused(
                    Outcome.Refused.Reason.MESSAGE, "It could not be rendered: " + cause.getMessage());
        }
        LOG.error("Message {} could not be prepared", id, defect);
        String reply = "The message could not be prepared; the server's log says why";
        return defect instanceof OutOfMemoryError
                ? new Outcome.Deferred(reply)
                : new Outcome.Refused(Outcome.Refused.Reason.MESSAGE, reply);
    }

    private static Map<String, Outcome> byKey(List<String> keys, List<? extends Outcome> outcomes) {
        Map<String, Outcome> byKey = new LinkedHashMap<>();
        for (int i = 0; i < keys.size(); i++) {
            byKey.put(keys.get(i), outcomes.get(i));
        }
        return byKey;
    }
}
