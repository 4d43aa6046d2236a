package dev.postern.tracking.webhook;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.postern.core.access.Caller;
import dev.postern.core.http.BodyReader;
import dev.postern.core.http.Field;
import dev.postern.core.http.JsonBody;
import dev.postern.core.http.Replies;
import dev.postern.core.message.MessageId;
import io.vertx.core.Future;
import io.vertx.ext.web.RoutingContext;
import java.util.UUID;

/** An authenticated request to a route under {@code /api/v1/webhooks}. */
record WebhookRequest(RoutingContext http, Caller caller, BodyReader bodies, EndpointTable endpoints) {

    static final String ALL = "/api/v1/webhooks";
    static final String ONE = ALL + "/:id";

    /** Stands in place of an id for the {@code webhook_url}s of messages, which have a secret and a log too. */
    static final String MESSAGES = "messages";

    int account() {
        return caller.account();
    }

    /**
     * The endpoint that the path names.
     *
     * @throws ApiError if it is no id
     */
    UUID id() {
        return MessageId.parse(http.pathParam("id"))
                .orElseThrow(EndpointTable::notFound)
                .uuid();
    }

    /** The id of an endpoint that the account has, or of the row for its messages' URLs. */
    Future<UUID> sender() {
        return http.pathParam("id").equals(MESSAGES)
                ? endpoints.ofMessages(account())
                : endpoints.find(account(), id()).map(Endpoint::id);
    }

    /** No body is as good as an empty object. */
    Future<Field> body() {
        return bodies.read(http)
                .map(bytes ->
                        Field.root(bytes.length == 0 ? JsonNodeFactory.instance.objectNode() : JsonBody.parse(bytes)));
    }

    void answer(int status, Future<?> data) {
        Replies.data(http, status, data);
    }
}
