package dev.postern.dispatcher.provider.http;

import dev.postern.core.runtime.Offload;
import dev.postern.dispatcher.provider.Adapter.Environment;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Outcome.Refused;
import dev.postern.dispatcher.provider.Provider;
import dev.postern.dispatcher.provider.Provider.Checkup;
import dev.postern.dispatcher.provider.Submission;
import dev.postern.dispatcher.provider.http.Batcher.Item;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A provider that is asked for several messages at once when several are ready.
 *
 * <p>A batch that is refused whole for its content has sent nothing. It is halved until the faulty message stands alone,
 * at a cost of about 2 log n requests, so that it fails none of its neighbours.
 */
public final class BatchProvider implements Provider {

    /** Makes the request that carries these envelopes. It fails only with {@link NoReply}. */
    public interface Transport {
        Future<Reply> send(Request request, List<Envelope> envelopes);
    }

    private final Vertx vertx;
    private final Endpoint endpoint;
    private final Transport transport;
    private final BatchDialect dialect;
    private final Batcher batcher;
    private final Rounds rounds;

    public BatchProvider(Endpoint endpoint, BatchDialect dialect, Environment environment) {
        this(endpoint, (request, envelopes) -> endpoint.send(request), dialect, environment);
    }

    public BatchProvider(Endpoint endpoint, Transport transport, BatchDialect dialect, Environment environment) {
        this.vertx = environment.vertx();
        this.endpoint = endpoint;
        this.transport = transport;
        this.dialect = dialect;
        this.batcher = new Batcher(environment, dialect.bounds(), this::send);
        this.rounds = new Rounds(dialect, this::enqueue);
    }

    @Override
    public Future<List<Outcome>> submit(Submission submission) {
        return rounds.submit(submission);
    }

    @Override
    public Future<Checkup> check() {
        return endpoint.check(dialect);
    }

    @Override
    public Future<Void> close() {
        return endpoint.close();
    }

    private Future<Verdict> enqueue(Envelope envelope) {
        return Offload.ifLarge(vertx, envelope.email().weight(), () -> dialect.write(envelope))
                .compose(
                        request -> batcher.submit(dialect.kind(envelope), new Item(envelope, request)),
                        failure -> Future.succeededFuture(Verdict.forAll(NoReply.outcomeOf(failure))));
    }

    private Future<List<Verdict>> send(List<Item> batch) {
        List<Envelope> envelopes = batch.stream().map(Item::envelope).toList();
        return request(batch)
                .compose(request -> transport.send(request.tracing(envelopes), envelopes))
                .compose(reply -> sort(reply, batch, envelopes), failure -> forAll(batch, NoReply.outcomeOf(failure)));
    }

    private Future<Request> request(List<Item> batch) {
        if (batch.size() == 1) {
            return Future.succeededFuture(batch.get(0).request());
        }
        List<Request> singles = batch.stream().map(Item::request).toList();
        return Offload.ifLarge(vertx, batch.stream().mapToLong(Item::bytes).sum(), () -> dialect.combine(singles));
    }

    private Future<List<Verdict>> sort(Reply reply, List<Item> batch, List<Envelope> envelopes) {
        if (batch.size() == 1) {
            return Future.succeededFuture(List.of(dialect.sort(reply, envelopes.get(0))));
        }
        Optional<List<Verdict>> each = dialect.sortEach(reply, envelopes);
        if (each.isPresent()) {
            return Future.succeededFuture(each.get());
        }
        Outcome whole = reply.ok()
                ? reply.failure("")
                : dialect.sort(reply, envelopes.get(0)).others();
        return whole == null || whole instanceof Refused || whole instanceof Outcome.Unsupported
                ? inHalves(batch)
                : forAll(batch, whole);
    }

    private Future<List<Verdict>> inHalves(List<Item> batch) {
        int half = batch.size() / 2;
        return send(batch.subList(0, half))
                .compose(first -> send(batch.subList(half, batch.size()))
                        .map(second ->
                                Stream.concat(first.stream(), second.stream()).toList()));
    }

    private static Future<List<Verdict>> forAll(List<Item> batch, Outcome outcome) {
        return Future.succeededFuture(Verdict.forBatch(batch.size(), outcome));
    }
}
