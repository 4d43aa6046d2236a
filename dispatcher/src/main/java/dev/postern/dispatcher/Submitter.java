package dev.postern.dispatcher;

import static java.util.Objects.requireNonNull;

import dev.postern.core.Node;
import dev.postern.core.campaign.Unrenderable;
import dev.postern.core.message.Address;
import dev.postern.core.message.Email;
import dev.postern.core.message.EmailCodec;
import dev.postern.core.message.MessageId;
import dev.postern.core.runtime.Offload;
import dev.postern.dispatcher.provider.Adapter;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Provider;
import dev.postern.dispatcher.provider.ProviderSettings;
import dev.postern.dispatcher.provider.Submission;
import dev.postern.dispatcher.queue.Claim;
import dev.postern.dispatcher.queue.Ticket;
import dev.postern.dispatcher.render.Renderer;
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
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a claim into a submission: decodes it, renders it, and hands it to its provider. */
final class Submitter {

    private static final Logger LOG = LoggerFactory.getLogger(Submitter.class);

    private record Way(Provider provider, Timer time) {}

    private final Node node;
    private final Renderer renderer;
    private final Map<Outlet, Way> ways = new HashMap<>();

    Submitter(Node node, Renderer renderer) {
        this.node = node;
        this.renderer = renderer;
    }

    /** Gives an outcome for each recipient who is not suppressed, by key. It never fails. */
    Future<Map<String, Outcome>> submit(Outlet outlet, Claim claim) {
        if (unsuppressed(claim).isEmpty()) {
            return Future.succeededFuture(Map.of());
        }
        return submit(
                outlet,
                claim,
                Offload.ifLarge(
                        node.vertx(),
                        claim.content().length,
                        () -> prepare(claim, EmailCodec.decode(claim.content()))));
    }

    /** The same for a claim that is prepared elsewhere. */
    Future<Map<String, Outcome>> submit(Outlet outlet, Claim claim, Future<Submission> prepared) {
        List<String> keys = unsuppressed(claim);
        return prepared.compose(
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

    /** It may be called from any thread. */
    Submission prepare(Claim claim, Email content) {
        Ticket ticket = claim.ticket();
        Email email = renderer.render(ticket.id(), ticket.queue().origin(), requireNonNull(ticket.provider()), content);
        Map<String, Address> byKey =
                email.recipients().stream().collect(Collectors.toMap(Address::key, address -> address));
        return new Submission(
                ticket.id(),
                email,
                unsuppressed(claim).stream()
                        .map(key -> requireNonNull(byKey.get(key)))
                        .toList(),
                email.tailoringFor(ticket.provider()),
                !ticket.progress().unconfirmed().isEmpty(),
                claim.trace());
    }

    private static List<String> unsuppressed(Claim claim) {
        List<String> waiting = claim.ticket().progress().recipients();
        return claim.suppressed().isEmpty()
                ? waiting
                : waiting.stream()
                        .filter(key -> !claim.suppressed().containsKey(key))
                        .toList();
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
