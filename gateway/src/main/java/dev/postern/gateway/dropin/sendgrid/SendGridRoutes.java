package dev.postern.gateway.dropin.sendgrid;

import dev.postern.core.Node;
import dev.postern.core.access.Caller;
import dev.postern.core.access.Scope;
import dev.postern.core.http.ApiError;
import dev.postern.core.http.Failures;
import dev.postern.core.http.JsonBody;
import dev.postern.core.http.Replies;
import dev.postern.core.message.MessageId;
import dev.postern.gateway.dropin.Desk;
import dev.postern.gateway.dropin.Order;
import dev.postern.gateway.dropin.RateHeaders;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.List;

/** SendGrid's {@code POST /v3/mail/send}, for one event loop. */
public final class SendGridRoutes {

    private static final String SUBUSER = "On-Behalf-Of";

    private final Node node;
    private final Desk desk;
    private final RateHeaders rate;

    public SendGridRoutes(Node node, Desk desk) {
        this.node = node;
        this.desk = desk;
        this.rate = new RateHeaders(
                "x-ratelimit-", wait -> node.clock().instant().plus(wait).getEpochSecond() + 1);
    }

    public void mount(Router router) {
        Failures.reshape(router, "/v3/.*", SendGridErrors::of);
        router.post("/v3/mail/send").handler(this::send);
    }

    private void send(RoutingContext request) {
        rate.addTo(request);
        Caller caller = node.authenticator().caller(request, Scope.MESSAGES_WRITE);
        if (request.request().headers().contains(SUBUSER)) {
            throw ApiError.invalid(SUBUSER, "is not supported: use a key of that account");
        }
        HttpServerResponse response = request.response();
        desk.readMail(request, MailRequest::read)
                .compose(mail -> mail.sandbox()
                        ? desk.rehearse(caller, mail.order()).map(valid -> response.setStatusCode(200))
                        : accept(caller, mail.order(), response)
                                .map(id -> response.setStatusCode(202).putHeader("X-Message-Id", id)))
                .onComplete(HttpServerResponse::end, request::fail);
    }

    /** Gives the id of the first message, which is all that the reply has room for. */
    private Future<String> accept(Caller caller, Order order, HttpServerResponse response) {
        if (order.size() == 1) {
            return desk.acceptOne(caller, order, response).map(MessageId::toString);
        }
        return desk.acceptAll(
                        caller,
                        order,
                        (position, error) -> error,
                        receipts ->
                                Replies.encode(List.of(receipts.get(0).orThrow().id())),
                        response)
                .map(json -> JsonBody.parseArray(json).get(0).asText());
    }
}
