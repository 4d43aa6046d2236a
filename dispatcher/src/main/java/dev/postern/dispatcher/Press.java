package dev.postern.dispatcher;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.postern.core.campaign.Mailing;
import dev.postern.core.campaign.Recipient;
import dev.postern.core.message.Address;
import dev.postern.core.message.Email;
import dev.postern.core.message.EmailCodec;
import dev.postern.core.message.Origin;
import dev.postern.core.runtime.Offload;
import dev.postern.core.runtime.Trouble;
import dev.postern.core.store.Sql;
import dev.postern.dispatcher.provider.Submission;
import dev.postern.dispatcher.queue.Claim;
import dev.postern.dispatcher.queue.Ticket;
import dev.postern.dispatcher.render.Renderer;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns claims into submissions. A campaign's template may be slow, so its messages are rendered on a worker, and a hop
 * costs as much as a quick template, so that is done for a run of messages at a time.
 */
final class Press {

    /** A claimed message, which is told exactly one of these. */
    interface Job {

        Claim claim();

        /** The future is complete. If it has failed, this message cannot be made. */
        void ready(Future<Submission> submission);

        /** Nothing is wrong with the message, but it must go back to the queue. */
        void putBack(Duration delay);
    }

    private static final Logger LOG = LoggerFactory.getLogger(Press.class);
    /** The loop hands a run over in one turn, which other mail waits for. */
    private static final int RUN = 64;

    private static final int HEAP_SHARE = 16;
    private static final Duration WHILE_AWAY = Duration.ofSeconds(1);
    private static final Duration UNUSED_FOR = Duration.ofMinutes(10);

    /** Claims hold places at providers, which a slow template must not keep from other mail. */
    private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    /** Claims are weighed by their templates' size. This is how much more their output may hold. */
    private static final long EXCESS_BYTES = 16 << 20;

    private final Vertx vertx;
    private final Sql sql;
    private final Renderer renderer;
    private final Cache<Long, Mailing> mailings;
    private final Map<Long, Future<Mailing>> loading = new HashMap<>();
    private final Trouble trouble = new Trouble(LOG, "Reading a campaign's content");

    Press(Vertx vertx, Sql sql, Renderer renderer) {
        this.vertx = vertx;
        this.sql = sql;
        this.renderer = renderer;
        long room = Runtime.getRuntime().maxMemory() / HEAP_SHARE;
        this.mailings = Caffeine.newBuilder()
                .maximumWeight(room)
                // Content that is larger than the cache is kept all the same, alone.
                .<Long, Mailing>weigher((campaign, mailing) -> (int) Math.min(room, mailing.footprint()))
                .expireAfterAccess(UNUSED_FOR)
                .executor(Runnable::run)
                .build();
    }

    /** Whether the claim is of a campaign's message that is to be sent. */
    static boolean rendersInRuns(Claim claim) {
        return campaignOf(claim) != Origin.NO_CAMPAIGN && claim.suppressed().isEmpty();
    }

    /** For a claim that holds its whole email. */
    Future<Submission> prepare(Claim claim) {
        return Offload.ifLarge(
                vertx, claim.content().length, () -> submission(claim, EmailCodec.decode(claim.content())));
    }

    void prepareInRuns(List<? extends Job> jobs) {
        jobs.stream()
                .collect(Collectors.groupingBy(job -> campaignOf(job.claim())))
                .forEach((campaign, own) -> mailing(campaign)
                        // Content that cannot be read is no fault of the recipients', so their mail waits for it.
                        .onComplete(mailing -> new Order(mailing).run(own), failure -> putBack(own, WHILE_AWAY)));
    }

    /** It may be called from any thread. */
    private Submission submission(Claim claim, Email content) {
        Ticket ticket = claim.ticket();
        Email email = renderer.render(ticket.id(), ticket.queue().origin(), requireNonNull(ticket.provider()), content);
        Map<String, Address> byKey =
                email.recipients().stream().collect(Collectors.toMap(Address::key, address -> address));
        return new Submission(
                ticket.id(),
                email,
                claim.unsuppressed().stream()
                        .map(key -> requireNonNull(byKey.get(key)))
                        .toList(),
                email.tailoringFor(ticket.provider()),
                !ticket.progress().unconfirmed().isEmpty(),
                claim.trace());
    }

    private Future<Mailing> mailing(long campaign) {
        Mailing known = mailings.getIfPresent(campaign);
        if (known != null) {
            return Future.succeededFuture(known);
        }
        Future<Mailing> load = loading.get(campaign);
        if (load == null) {
            load = Mailing.load(vertx, sql, campaign);
            loading.put(campaign, load);
            load.andThen(trouble::observe)
                    .onSuccess(mailing -> mailings.put(campaign, mailing))
                    .onComplete(done -> loading.remove(campaign));
        }
        return load;
    }

    private static void putBack(List<? extends Job> jobs, Duration delay) {
        jobs.forEach(job -> job.putBack(delay));
    }

    private static long campaignOf(Claim claim) {
        return claim.ticket().queue().origin().campaign();
    }

    /** One round's messages of one campaign. Its runs follow one another. */
    private final class Order {

        private final Mailing mailing;
        private final long deadlineNanos = System.nanoTime() + PATIENCE_NANOS;
        private long excessBytes;

        Order(Mailing mailing) {
            this.mailing = mailing;
        }

        void run(List<? extends Job> jobs) {
            List<Claim> claims = jobs.stream().limit(RUN).map(Job::claim).toList();
            vertx.executeBlocking(() -> render(claims), false)
                    .onComplete(made -> handOver(jobs, made), failure -> putBack(jobs, WHILE_AWAY));
        }

        private void handOver(List<? extends Job> jobs, List<Future<Submission>> made) {
            List<? extends Job> rest = jobs.subList(made.size(), jobs.size());
            if (isSpent()) {
                putBack(rest, Duration.ZERO);
            } else if (!rest.isEmpty()) {
                run(rest);
            }
            for (int i = 0; i < made.size(); i++) {
                jobs.get(i).ready(made.get(i));
            }
        }

        /** Gives the first of them at least. */
        private List<Future<Submission>> render(List<Claim> claims) {
            List<Future<Submission>> made = new ArrayList<>(claims.size());
            do {
                made.add(render(claims.get(made.size())));
            } while (made.size() < claims.size() && !isSpent());
            return made;
        }

        private Future<Submission> render(Claim claim) {
            try {
                Email email = mailing.emailFor(Recipient.decode(claim.content()));
                excessBytes += email.weight() - claim.ticket().bytes();
                return Future.succeededFuture(submission(claim, email));
            } catch (RuntimeException e) {
                return Future.failedFuture(e);
            }
        }

        private boolean isSpent() {
            return excessBytes > EXCESS_BYTES || System.nanoTime() - deadlineNanos > 0;
        }
    }
}
