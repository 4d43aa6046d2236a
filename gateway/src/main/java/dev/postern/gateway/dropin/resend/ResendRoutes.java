package dev.postern.gateway.dropin.resend;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postern.core.Node;
import dev.postern.core.access.Caller;
import dev.postern.core.access.Scope;
import dev.postern.core.http.ApiError;
import dev.postern.core.http.Failures;
import dev.postern.core.http.Field;
import dev.postern.core.http.FieldIssue;
import dev.postern.core.http.JsonBody;
import dev.postern.core.http.MessagePath;
import dev.postern.core.http.Replies;
import dev.postern.core.message.MessageId;
import dev.postern.core.store.Database;
import dev.postern.gateway.change.Changes;
import dev.postern.gateway.dropin.Desk;
import dev.postern.gateway.dropin.Fault;
import dev.postern.gateway.dropin.Order;
import dev.postern.gateway.dropin.RateHeaders;
import dev.postern.gateway.dropin.Translation;
import dev.postern.gateway.dropin.Upload;
import dev.postern.gateway.intake.Receipt;
import dev.postern.gateway.lookup.Snapshot;
import dev.postern.gateway.request.Reschedule;
import io.vertx.core.Future;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Resend's routes under {@code /emails}, for one event loop. */
public final class ResendRoutes {

    private static final String EMAILS = "/emails";
    private static final String EMAIL = EMAILS + "/:id";
    private static final String VALIDATION = "x-batch-validation";
    private static final RateHeaders RATE = new RateHeaders("ratelimit-", Duration::toSeconds);

    private record Created(MessageId id) {}

    private record Changed(String object, MessageId id) {}

    private record Failed(int index, String message) {}

    private record Sorted(List<Created> data, List<Failed> errors) {}

    private final Node node;
    private final Desk desk;
    private final Database database;
    private final Changes changes;

    public ResendRoutes(Node node, Desk desk, Database database) {
        this.node = node;
        this.desk = desk;
        this.database = database;
        this.changes = new Changes(node);
    }

    public void mount(Router router) {
        Failures.reshape(router, EMAILS + "(?:/.*)?", ResendError::of);
        router.post(EMAILS).handler(this::send);
        router.post(EMAILS + "/batch").handler(this::sendBatch);
        router.get(EMAIL).handler(this::show);
        router.patch(EMAIL).handler(this::reschedule);
        router.post(EMAIL + "/cancel").handler(this::cancel);
    }

    private void send(RoutingContext request) {
        Caller caller = caller(request, Scope.MESSAGES_WRITE);
        Replies.ok(
                request,
                desk.readMail(request, upload -> upload.one("resend", JsonBody.parse(upload.body()), this::translate))
                        .compose(order -> desk.acceptOne(caller, order, request.response()))
                        .map(Created::new));
    }

    private void sendBatch(RoutingContext request) {
        Caller caller = caller(request, Scope.MESSAGES_WRITE);
        String mode = Objects.requireNonNullElse(request.request().getHeader(VALIDATION), "strict");
        Function<Order, Future<byte[]>> accept = switch (mode) {
            case "strict" ->
                order -> desk.acceptAll(caller, order, ResendRoutes::blame, ResendRoutes::listAll, request.response());
            case "permissive" -> order -> desk.acceptEach(caller, order, ResendRoutes::sort, request.response());
            default -> throw ApiError.invalid(VALIDATION, "must be strict or permissive");
        };
        desk.readMail(
                        request,
                        upload -> upload.many(
                                "resend " + mode,
                                Order.requireList(JsonBody.parseArray(upload.body()), "emails"),
                                this::translate))
                .compose(accept)
                .onComplete(json -> Replies.send(request.response(), 200, json), request::fail);
    }

    private void show(RoutingContext request) {
        int account = caller(request, Scope.MESSAGES_READ).account();
        Snapshot.read(
                        node.vertx(),
                        database,
                        account,
                        MessagePath.id(request),
                        found -> Replies.encode(EmailView.of(found)))
                .onComplete(json -> Replies.send(request.response(), 200, json), request::fail);
    }

    private void reschedule(RoutingContext request) {
        int account = caller(request, Scope.MESSAGES_WRITE).account();
        MessageId id = MessagePath.id(request);
        Replies.ok(
                request,
                desk.read(request, this::newTime)
                        .compose(time -> changes.reschedule(account, id, new Reschedule(time, false, null)))
                        .map(new Changed(EmailView.OBJECT, id)));
    }

    private void cancel(RoutingContext request) {
        int account = caller(request, Scope.MESSAGES_WRITE).account();
        MessageId id = MessagePath.id(request);
        Replies.ok(request, changes.cancel(account, id).map(new Changed(EmailView.OBJECT, id)));
    }

    private Caller caller(RoutingContext request, Scope needed) {
        RATE.addTo(request);
        return node.authenticator().caller(request, needed);
    }

    private Translation translate(JsonNode email) {
        return ResendEmail.translate(email, node.clock().instant());
    }

    private Instant newTime(Upload upload) {
        Field change = Field.root(JsonBody.parse(upload.body()));
        change.isObjectOf(Set.of(ScheduledAt.FIELD));
        Optional<Instant> time = ScheduledAt.read(
                change.get(ScheduledAt.FIELD).required(), node.clock().instant());
        change.check();
        return time.orElseThrow();
    }

    private static ApiError blame(int position, ApiError error) {
        if (Fault.of(error) != Fault.INVALID) {
            return error;
        }
        return ApiError.invalid(error.body().details().stream()
                .map(fault -> new FieldIssue("emails[" + position + "]." + fault.field(), fault.issue()))
                .toList());
    }

    private static byte[] listAll(List<Receipt> receipts) {
        return Replies.encodeData(receipts.stream()
                .map(receipt -> new Created(receipt.orThrow().id()))
                .toList());
    }

    private static byte[] sort(List<Receipt> receipts) {
        Sorted sorted = new Sorted(new ArrayList<>(), new ArrayList<>());
        for (int i = 0; i < receipts.size(); i++) {
            if (receipts.get(i) instanceof Receipt.Stored stored) {
                sorted.data().add(new Created(stored.id()));
            } else {
                sorted.errors()
                        .add(new Failed(i, ResendError.message(receipts.get(i).refusal())));
            }
        }
        return Replies.encode(sorted);
    }
}
