package dev.postern.gateway.dropin.postmark;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import dev.postern.core.Node;
import dev.postern.core.access.Caller;
import dev.postern.core.access.Scope;
import dev.postern.core.http.ApiError;
import dev.postern.core.http.Failures;
import dev.postern.core.http.Field;
import dev.postern.core.http.JsonBody;
import dev.postern.core.http.Replies;
import dev.postern.core.message.MessageId;
import dev.postern.core.runtime.Secret;
import dev.postern.gateway.dropin.Desk;
import dev.postern.gateway.dropin.Order;
import dev.postern.gateway.dropin.Upload;
import dev.postern.gateway.intake.Receipt;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Postmark's routes under {@code /email}, for one event loop. */
public final class PostmarkRoutes {

    private static final String TOKEN = "X-Postmark-Server-Token";
    private static final String TEST_TOKEN = "POSTMARK_API_TEST";

    @JsonNaming(PropertyNamingStrategies.UpperCamelCaseStrategy.class)
    private record Sent(
            String to,
            Instant submittedAt,
            @JsonProperty("MessageID") MessageId id,
            int errorCode,
            String message) {

        static Sent of(MessageId id, String to) {
            return new Sent(to, id.createdAt(), id, 0, "OK");
        }
    }

    /** An order, with the {@code To} of each message, which the reply repeats. */
    private record Addressed(Order order, List<String> to) {}

    private final Node node;
    private final Desk desk;

    public PostmarkRoutes(Node node, Desk desk) {
        this.node = node;
        this.desk = desk;
    }

    public void mount(Router router) {
        Failures.reshape(router, "/email(?:/.*)?", PostmarkError::of);
        router.post("/email").handler(request -> send(request, Kind.PLAIN));
        router.post("/email/withTemplate").handler(request -> send(request, Kind.TEMPLATED));
        router.post("/email/batch").handler(request -> sendBatch(request, Kind.PLAIN));
        router.post("/email/batchWithTemplates").handler(request -> sendBatch(request, Kind.TEMPLATED));
    }

    private void send(RoutingContext request, Kind kind) {
        Caller caller = caller(request);
        Replies.ok(
                request,
                desk.readMail(request, upload -> readOne(upload, kind))
                        .compose(read -> desk.acceptOne(caller, read.order(), request.response())
                                .map(id -> Sent.of(id, read.to().get(0)))));
    }

    private void sendBatch(RoutingContext request, Kind kind) {
        Caller caller = caller(request);
        desk.readMail(request, upload -> readMany(upload, kind))
                .compose(read -> desk.acceptEach(
                        caller, read.order(), receipts -> results(receipts, read.to()), request.response()))
                .onComplete(json -> Replies.send(request.response(), 200, json), request::fail);
    }

    private Caller caller(RoutingContext request) {
        String token = request.request().getHeader(TOKEN);
        if (token == null || token.isBlank()) {
            throw ApiError.unauthorized("Send an API key in the header " + TOKEN);
        } else if (token.equals(TEST_TOKEN)) {
            throw ApiError.unauthorized(TEST_TOKEN + " is not a key here; use one of Postern's test keys");
        }
        return node.authenticator().caller(request, new Secret(token.strip()), Scope.MESSAGES_WRITE);
    }

    private static Addressed readOne(Upload upload, Kind kind) {
        JsonNode message = JsonBody.parse(upload.body());
        return new Addressed(
                upload.one("postmark " + kind, message, one -> PostmarkMessage.translate(one, kind)),
                List.of(to(message)));
    }

    private static Addressed readMany(Upload upload, Kind kind) {
        JsonNode list =
                kind == Kind.PLAIN ? JsonBody.parseArray(upload.body()) : wrapped(JsonBody.parse(upload.body()));
        if (list.size() > Order.MAX_MESSAGES) {
            throw ApiError.invalid(PostmarkError.BATCH, "has more than " + Order.MAX_MESSAGES + " messages");
        }
        Order.requireList(list, "Messages");
        return new Addressed(
                upload.many("postmark batch " + kind, list, one -> PostmarkMessage.translate(one, kind)),
                list.valueStream().map(PostmarkRoutes::to).toList());
    }

    private static JsonNode wrapped(JsonNode request) {
        Field batch = Field.root(request);
        Field messages = Members.of(batch, Set.of("Messages")).get("Messages");
        batch.check();
        return messages.node();
    }

    private static String to(JsonNode message) {
        return Members.find(Field.root(message), "To").node().asText();
    }

    private static byte[] results(List<Receipt> receipts, List<String> to) {
        return Replies.encode(IntStream.range(0, receipts.size())
                .mapToObj(i -> receipts.get(i) instanceof Receipt.Stored stored
                        ? Sent.of(stored.id(), to.get(i))
                        : PostmarkError.of(receipts.get(i).refusal()))
                .toList());
    }
}
