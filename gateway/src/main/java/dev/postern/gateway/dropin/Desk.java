package dev.postern.gateway.dropin;

import dev.postern.core.access.Caller;
import dev.postern.core.http.ApiError;
import dev.postern.core.http.BodyReader;
import dev.postern.core.message.MessageId;
import dev.postern.core.runtime.Offload;
import dev.postern.gateway.intake.Answer;
import dev.postern.gateway.intake.Bundle;
import dev.postern.gateway.intake.Receipt;
import dev.postern.gateway.intake.Reception;
import dev.postern.gateway.request.Batch;
import dev.postern.gateway.request.Idempotency;
import dev.postern.gateway.request.Reading;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes the providers' requests to the {@link Reception}, and brings its refusals back in their words. */
public final class Desk {

    /** Which refusal the whole request gets for that of one message. */
    public interface Blame {
        ApiError of(int position, ApiError error);
    }

    private final Vertx vertx;
    private final BodyReader bodies;
    private final Reception reception;

    public Desk(Vertx vertx, BodyReader bodies, Reception reception) {
        this.vertx = vertx;
        this.bodies = bodies;
        this.reception = reception;
    }

    /** Reads a request that brings mail, unless too much is waiting already. */
    public <T> Future<T> readMail(RoutingContext request, Function<Upload, T> parser) {
        reception.requireRoom();
        return read(request, parser);
    }

    /** Reads the body, and parses it on a worker if it is large. */
    public <T> Future<T> read(RoutingContext request, Function<Upload, T> parser) {
        List<String> keyHeaders = request.request().headers().getAll(Idempotency.HEADER);
        return bodies.readInflating(request)
                .compose(body -> Offload.ifLarge(vertx, body.length, () -> parser.apply(new Upload(body, keyHeaders))));
    }

    /** For an order of one message. Like the others, it marks the response if it is a replay. */
    public Future<MessageId> acceptOne(Caller caller, Order order, HttpServerResponse response) {
        return Offload.ifLarge(vertx, order.work(), () -> translate(order, 0, order.key()))
                .compose(message -> reception
                        .accept(caller, message.reading())
                        .recover(failure -> Future.failedFuture(
                                failure instanceof ApiError error
                                        ? message.glossary().reword(error)
                                        : failure)))
                .map(stored -> mark(response, stored.replayed(), stored.id()));
    }

    /** Each message stands or falls alone. All are in memory at once, so each must be a part of the request. */
    public Future<byte[]> acceptEach(Caller caller, Order order, Answer.Wording wording, HttpServerResponse response) {
        return Offload.ifLarge(
                        vertx,
                        order.work() * order.size(),
                        () -> IntStream.range(0, order.size())
                                .mapToObj(position -> translate(order, position, null))
                                .toList())
                .compose(messages -> reception.accept(
                        caller,
                        new Batch(messages.stream().map(Translated::reading).toList(), order.key()),
                        receipts -> wording.of(reword(receipts, messages))))
                .map(answer -> mark(response, answer.replayed(), answer.json()));
    }

    /** All of the messages or none. */
    public Future<byte[]> acceptAll(
            Caller caller, Order order, Blame blame, Answer.Wording wording, HttpServerResponse response) {
        return reception
                .accept(caller, new Whole(order, blame), order.key(), wording)
                .map(answer -> mark(response, answer.replayed(), answer.json()));
    }

    /** Checks all of the messages, and stores none. */
    public Future<?> rehearse(Caller caller, Order order) {
        return reception.rehearse(caller, new Whole(order, (position, error) -> error));
    }

    private static <T> T mark(HttpServerResponse response, boolean replayed, T result) {
        if (replayed) {
            response.putHeader(Idempotency.REPLAYED_HEADER, "true");
        }
        return result;
    }

    private Translated translate(Order order, int position, @Nullable Idempotency key) {
        return order.messages().apply(position).finish(reception.reader(), key);
    }

    private static List<Receipt> reword(List<Receipt> receipts, List<Translated> messages) {
        return IntStream.range(0, receipts.size())
                .mapToObj(i -> receipts.get(i) instanceof Receipt.Invalid invalid
                        ? new Receipt.Invalid(messages.get(i).glossary().reword(invalid.error()))
                        : receipts.get(i))
                .toList();
    }

    private final class Whole implements Bundle {
        private final Order order;
        private final Blame blame;
        private final Glossary[] glossaries;

        Whole(Order order, Blame blame) {
            this.order = order;
            this.blame = blame;
            this.glossaries = new Glossary[order.size()];
        }

        @Override
        public int size() {
            return order.size();
        }

        @Override
        public Reading read(int position) {
            Translated message = translate(order, position, null);
            glossaries[position] = message.glossary();
            return message.reading();
        }

        @Override
        public ApiError blame(int position, ApiError error) {
            return blame.of(position, glossaries[position].reword(error));
        }
    }
}
