package dev.postern.gateway.intake;

import dev.postern.core.Node;
import dev.postern.core.access.Directory;
import dev.postern.core.queue.Doorbell;
import dev.postern.core.queue.Shards;
import dev.postern.core.runtime.Trouble;
import dev.postern.core.store.Database;
import dev.postern.core.store.GroupCommit;
import dev.postern.core.store.Sql;
import dev.postern.gateway.account.Quota;
import dev.postern.gateway.request.Idempotency;
import dev.postern.gateway.request.Refused;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.vertx.core.AsyncResult;
import io.vertx.core.Future;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stores new mail, for one event loop. Every future that it gives completes after a flushed commit. */
final class Intake {

    private static final Logger LOG = LoggerFactory.getLogger(Intake.class);
    private static final GroupCommit.Bounds BYTES = new GroupCommit.Bounds(4 << 20, 64 << 20, Duration.ZERO, 128 << 10);

    /** Gives a store its messages, at once or a portion at a time, and gives all their receipts. */
    private interface Source {
        Future<List<Receipt>> storeWith(Function<List<NewMessage>, Future<List<Receipt>>> store);
    }

    private final Clock clock;
    private final Directory directory;
    private final MessageWriter writer;
    private final Database shared;
    private final Database batches;
    private final Doorbell doorbell;
    private final QuotaGate commits;
    private final Counter accepted;
    private final Counter replayed;
    private final DistributionSummary commitSizes;
    private final Trouble trouble = new Trouble(LOG, "Storing new mail");

    Intake(Node node, Supplier<Shards> shards) {
        clock = node.clock();
        directory = node.authenticator().directory();
        writer = new MessageWriter(shards);
        shared = node.postgres().readyPool("intake", 2);
        batches = node.postgres().hotPool("batches", 3);
        doorbell = new Doorbell(node.vertx(), node.postgres().readyPool("doorbell", 1));
        commits = new QuotaGate(
                batches, clock, new GroupCommit<>(node.vertx(), BYTES, NewMessage::weight, this::commit)::submit);
        accepted = node.metrics().counter("postern.messages.accepted");
        replayed = node.metrics().counter("postern.messages.replayed");
        commitSizes = node.metrics().summary("postern.intake.commit.messages");
    }

    Future<Receipt> accept(NewMessage message) {
        return commits.submit(
                        List.of(message),
                        error -> refuse(message.origin().account(), message.refuse(error))
                                .map(List::of))
                .map(receipts -> receipts.get(0));
    }

    Future<Receipt> refuse(int account, Refused send) {
        return IdempotencyKeys.reconsider(batches, account, List.of(send)).map(receipts -> receipts.get(0));
    }

    Future<Answer> accept(NewBatch batch, Answer.Wording wording) {
        return IdempotencyKeys.reconsider(batches, batch.account(), batch.refusals())
                .compose(refused -> store(batch, written -> Answer.of(batch.inOrder(written, refused), wording)));
    }

    Future<Answer> accept(int account, Portions portions, @Nullable Idempotency key, Answer.Wording wording) {
        return storeApart(account, key, portions::storeWith, receipts -> Answer.of(receipts, wording));
    }

    private Future<Answer> store(NewBatch batch, Function<List<Receipt>, Answer> answering) {
        Idempotency key = batch.idempotency();
        List<NewMessage> messages = batch.messages();
        if (messages.isEmpty()) {
            // Nothing is stored, so no key is used up; but one that is in use still answers for itself.
            Answer refusals = answering.apply(List.of());
            return key == null
                    ? Future.succeededFuture(refusals)
                    : IdempotencyKeys.firstAnswer(batches, batch.account(), key).map(first -> first.orElse(refusals));
        }
        Source source = store -> store.apply(messages);
        if (key != null) {
            return storeApart(batch.account(), key, source, answering);
        }
        // Only writing shows how many of the messages are replays, which need no quota.
        return commits.submit(
                        messages,
                        error -> messages.stream().allMatch(message -> message.idempotency() == null)
                                ? Future.failedFuture(error)
                                : batches.transaction(
                                                transaction -> writeAndCharge(transaction, batch.account(), source))
                                        .onSuccess(this::announce))
                .map(answering);
    }

    /** The key, the messages and the answer commit together, in a transaction of their own. */
    private Future<Answer> storeApart(
            int account, @Nullable Idempotency key, Source source, Function<List<Receipt>, Answer> answering) {
        List<Receipt> receipts = new ArrayList<>();
        Function<Sql, Future<Answer>> store = transaction -> writeAndCharge(transaction, account, source)
                .andThen(written -> receipts.addAll(written.succeeded() ? written.result() : List.of()))
                .map(answering);
        return batches.transaction(
                        key == null
                                ? store
                                : transaction ->
                                        IdempotencyKeys.once(transaction, account, key, clock.instant(), store))
                .onSuccess(answer -> announce(receipts));
    }

    private Future<List<Receipt>> writeAndCharge(Sql transaction, int account, Source source) {
        LongAdder recipients = new LongAdder();
        return source.storeWith(messages -> writer.writeUncharged(transaction, messages)
                        .andThen((receipts, failure) ->
                                recipients.add(failure == null ? newRecipients(messages, receipts) : 0)))
                .compose(receipts ->
                        recipients.sum() == 0 || directory.limitsOf(account).monthlyQuota() == null
                                ? Future.succeededFuture(receipts)
                                : Quota.charge(transaction, account, recipients.sum(), clock.instant())
                                        .map(receipts));
    }

    private static long newRecipients(List<NewMessage> messages, List<Receipt> receipts) {
        return IntStream.range(0, messages.size())
                .filter(i -> receipts.get(i) instanceof Receipt.Stored stored && !stored.replayed())
                .mapToLong(i -> messages.get(i).recipients().size())
                .sum();
    }

    private Future<List<List<Receipt>>> commit(List<List<NewMessage>> requests) {
        List<NewMessage> messages = requests.stream().flatMap(List::stream).toList();
        return writer.write(shared, messages).andThen(this::observe).map(receipts -> {
            announce(receipts);
            List<List<Receipt>> byRequest = new ArrayList<>(requests.size());
            int start = 0;
            for (List<NewMessage> request : requests) {
                byRequest.add(receipts.subList(start, start + request.size()));
                start += request.size();
            }
            return byRequest;
        });
    }

    private void observe(AsyncResult<?> commit) {
        if (commit.succeeded() || !Quota.refused(commit.cause())) {
            trouble.observe(commit);
        }
    }

    private void announce(List<Receipt> receipts) {
        commitSizes.record(receipts.size());
        for (Receipt receipt : receipts) {
            if (receipt instanceof Receipt.Stored stored) {
                (stored.replayed() ? replayed : accepted).increment();
                LOG.debug("Message {} accepted, replayed: {}", stored.id(), stored.replayed());
            }
        }
        doorbell.ring();
    }
}
