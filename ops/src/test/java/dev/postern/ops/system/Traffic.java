package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;

import dev.postern.ops.config.Role;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;

/** The world around a fleet: an app that retries with its keys, a provider that retries its webhooks, and readers who click. */
final class Traffic implements AutoCloseable {

    private static final int SENDS_A_SECOND = FaultsIT.LONG ? 20 : 10;
    private static final int MAX_UNANSWERED = 100;

    /** So much is kept waiting for the limited domain, so that its limit always binds. */
    private static final int HOT_BACKLOG = 4 * Fleet.HOT_RATE;

    private static final Duration PATIENCE = Duration.ofSeconds(2);
    private static final long RETRY_MILLIS = 250;

    /** Every id that was given for a key, also in answers that came after the app had given up. */
    final Map<String, Set<String>> idsByKey = new ConcurrentHashMap<>();

    /** The message of each event that a webhook acknowledged. */
    final Queue<String> reported = new ConcurrentLinkedQueue<>();

    /** Answers other than success and 503. */
    final Queue<String> surprises = new ConcurrentLinkedQueue<>();

    final AtomicInteger retries = new AtomicInteger();
    final AtomicInteger redirects = new AtomicInteger();

    private final List<Api> gateways;
    private final List<Api> trackers;
    private final Sinks sinks;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final AtomicInteger unanswered = new AtomicInteger();
    private final AtomicInteger unacknowledged = new AtomicInteger();
    private final AtomicInteger turns = new AtomicInteger();
    private volatile boolean sending = true;
    private int keys;
    private int hotKeys;

    Traffic(Fleet fleet, Sinks sinks) {
        this.gateways = fleet.apis(Role.GATEWAY);
        this.trackers = fleet.apis(Role.TRACKING);
        this.sinks = sinks;
        every(1000 / SENDS_A_SECOND, this::send);
        every(1000 / (2 * Fleet.HOT_RATE), this::feedHotDomain);
        every(200, this::report);
        every(200, this::click);
    }

    /** Makes no new keys, and waits until each has its answer. */
    void stopSending() {
        sending = false;
        eventually()
                .alias("every send is answered")
                .until(() ->
                        CompletableFuture.supplyAsync(unanswered::get, timer).join() == 0);
    }

    /** Whether every webhook is acknowledged, and every mail read. */
    boolean isQuiet() {
        return CompletableFuture.supplyAsync(
                        () -> sinks.toReport.isEmpty() && sinks.toRead.isEmpty() && unacknowledged.get() == 0, timer)
                .join();
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }

    /** A third is bound to the relay and a third to SendGrid, and the rest may fail over. */
    private void send() {
        String domain = "@tail" + keys % 7 + ".example";
        switch (ThreadLocalRandom.current().nextInt(6)) {
            case 0 ->
                send(
                        "relay" + keys + domain,
                        "provider",
                        "relay",
                        "fallback",
                        false,
                        "html",
                        Links.HTML,
                        "track",
                        Links.TRACK);
            case 1 -> send(Sinks.PATIENT + keys + domain, "provider", Sinks.PATIENT, "fallback", false);
            case 2, 3 -> send("grid" + keys + domain, "provider", "grid", "fallback", false);
            default -> send("any" + keys + domain);
        }
    }

    private void feedHotDomain() {
        if (hotKeys - sinks.takenForHotDomain.get() < HOT_BACKLOG
                && send("hot" + keys + "@" + Fleet.HOT_DOMAIN, "provider", "relay", "fallback", false)) {
            hotKeys++;
        }
    }

    /** The recipient is also the key. */
    private boolean send(String recipient, Object... more) {
        if (!sending || unanswered.get() >= MAX_UNANSWERED) {
            return false;
        }
        keys++;
        Set<String> ids = ConcurrentHashMap.newKeySet();
        idsByKey.put(recipient, ids);
        Object message = Api.message(recipient, more);
        insist(
                gateways,
                unanswered,
                202,
                gateway -> gateway.postAsync(Api.MESSAGES, message, "Idempotency-Key", recipient),
                reply -> ids.add(reply.id()));
        return true;
    }

    private void report() {
        List<SendGrid.Send> sends = new ArrayList<>();
        if (unacknowledged.get() < MAX_UNANSWERED / 10 && sinks.toReport.drainTo(sends) > 0) {
            Object[] events = sends.stream()
                    .map(send -> SendGrid.event("delivered", send.id(), send.recipient()))
                    .toArray();
            AtomicBoolean noted = new AtomicBoolean();
            insist(trackers, unacknowledged, 200, tracker -> sinks.grid.postAsync(tracker, events), reply -> {
                if (!noted.getAndSet(true)) {
                    sends.forEach(send -> reported.add(send.id()));
                }
            });
        }
    }

    private void click() {
        Relay.Mail mail = sinks.toRead.poll();
        if (mail != null) {
            String path = URI.create(Links.in(mail.content()).get(0)).getPath();
            insist(
                    trackers,
                    unacknowledged,
                    302,
                    tracker -> Reader.person(tracker).getAsync(path),
                    reply -> redirects.incrementAndGet());
        }
    }

    /** Asks one node after another until one gives the status. A request that is given up on may still be under way. */
    private void insist(
            List<Api> nodes,
            AtomicInteger open,
            int status,
            Function<Api, CompletableFuture<Api.Reply>> request,
            Consumer<Api.Reply> onSuccess) {
        open.incrementAndGet();
        var unused = request.apply(nodes.get(turns.incrementAndGet() % nodes.size()))
                .thenApply(reply -> isFinal(reply, status, onSuccess))
                // On a copy, or the timeout would keep a late answer from being noted.
                .copy()
                .orTimeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .whenComplete((done, failure) -> {
                    if (failure != null && !isSilence(failure)) {
                        surprises.add(failure.toString());
                        open.decrementAndGet();
                    } else if (failure == null && done) {
                        open.decrementAndGet();
                    } else {
                        retries.incrementAndGet();
                        var unusedRetry = timer.schedule(
                                () -> {
                                    insist(nodes, open, status, request, onSuccess);
                                    open.decrementAndGet();
                                },
                                RETRY_MILLIS,
                                TimeUnit.MILLISECONDS);
                    }
                });
    }

    private boolean isFinal(Api.Reply reply, int status, Consumer<Api.Reply> onSuccess) {
        if (reply.status() == status) {
            onSuccess.accept(reply);
        } else if (reply.status() == 503 && status != 302) {
            return false;
        } else {
            surprises.add(reply.response().request().uri() + ": " + reply.status() + " " + reply.body());
        }
        return true;
    }

    private static boolean isSilence(Throwable failure) {
        return failure instanceof TimeoutException || failure.getCause() instanceof IOException;
    }

    private void every(long millis, Runnable task) {
        var unused = timer.scheduleWithFixedDelay(
                () -> {
                    try {
                        task.run();
                    } catch (RuntimeException e) {
                        surprises.add(e.toString());
                    }
                },
                0,
                millis,
                TimeUnit.MILLISECONDS);
    }
}
