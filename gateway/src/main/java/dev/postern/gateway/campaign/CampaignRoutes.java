package dev.postern.gateway.campaign;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.postern.core.Node;
import dev.postern.core.access.Caller;
import dev.postern.core.access.Scope;
import dev.postern.core.http.BodyReader;
import dev.postern.core.http.JsonBody;
import dev.postern.core.http.Page;
import dev.postern.core.http.Query;
import dev.postern.core.http.Replies;
import dev.postern.core.queue.QueueLayout;
import dev.postern.core.runtime.Offload;
import dev.postern.core.stats.CampaignResults;
import dev.postern.core.store.Database;
import dev.postern.gateway.intake.Reception;
import dev.postern.gateway.lookup.Download;
import dev.postern.gateway.request.AddressFields;
import dev.postern.gateway.request.DraftReader;
import dev.postern.gateway.request.Idempotency;
import io.vertx.core.Future;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/** The routes under {@code /api/v1/campaigns} but for those of {@link ListRoutes}, for one event loop. */
public final class CampaignRoutes {

    private static final int SMALL_BODY_BYTES = 4096;

    private record StatusAndProgress(
            CampaignStatus status, @JsonUnwrapped Progress progress) {}

    private final Node node;
    private final BodyReader bodies;
    private final BodyReader smallBodies = new BodyReader(SMALL_BODY_BYTES, SMALL_BODY_BYTES);
    private final CampaignFinder finder;
    private final CampaignResults results;
    private final Drafts drafts;
    private final Creation creation;
    private final Launch launch;
    private final Lifecycle lifecycle;
    private final Trials trials;

    public CampaignRoutes(
            Node node,
            Database reading,
            Reception reception,
            BodyReader bodies,
            Supplier<QueueLayout> layout,
            CampaignResults results) {
        this.node = node;
        this.bodies = bodies;
        this.results = results;
        Database changes = node.postgres().pool("campaign changes", 3);
        finder = new CampaignFinder(node.vertx(), reading);
        drafts = new Drafts(node.vertx(), reading, new DraftReader(node, reading, layout));
        creation = new Creation(node.vertx(), node.clock(), changes, drafts);
        launch = new Launch(node, changes, drafts);
        lifecycle = new Lifecycle(changes);
        trials = new Trials(node.vertx(), reading, drafts, reception, new AddressFields(layout));
    }

    public void mount(Router router) {
        String one = CampaignPath.ONE;
        router.post(CampaignPath.ALL).handler(this::create);
        router.get(CampaignPath.ALL).handler(this::list);
        router.get(one).handler(request -> send(request, 200, finder.detail(path(request))));
        router.patch(one).handler(this::edit);
        router.delete(one).handler(this::delete);
        router.get(one + "/progress").handler(this::progress);
        router.get(one + "/results").handler(this::results);
        router.post(one + "/preview")
                .handler(request -> attempt(request, CampaignPath.toRead(node, request), 200, this::preview));
        router.get(one + Download.ROUTE).handler(request -> Download.send(request, trials.attachments(path(request))));
        router.post(one + "/test").handler(request -> attempt(request, path(request), 202, trials::test));
        router.post(one + "/send")
                .handler(request -> change(
                        request,
                        202,
                        campaign -> smallBodies.read(request).compose(body -> launch.send(campaign, body))));
        router.post(one + "/pause").handler(request -> change(request, 200, lifecycle::pause));
        router.post(one + "/resume").handler(request -> change(request, 200, lifecycle::resume));
        router.post(one + "/cancel").handler(request -> change(request, 200, lifecycle::cancel));
    }

    private void create(RoutingContext request) {
        Caller caller = node.authenticator().caller(request, Scope.CAMPAIGNS_WRITE);
        List<String> keyHeaders = request.request().headers().getAll(Idempotency.HEADER);
        bodies.read(request)
                .compose(body -> creation.create(caller, body, keyHeaders))
                .onComplete(answer -> answer.send(request.response(), 201), request::fail);
    }

    private void list(RoutingContext request) {
        int account = node.authenticator().account(request, Scope.CAMPAIGNS_READ);
        Query query = new Query(request);
        Optional<CampaignStatus> status = query.constant("status", CampaignStatus.class);
        long cursor = query.number("cursor", 1, Long.MAX_VALUE).orElse(Long.MAX_VALUE);
        int limit = Page.limit(query);
        query.check();

        Replies.ok(
                request,
                finder.list(account, status, cursor, limit + 1)
                        .map(found -> Page.of(request, found, limit, CampaignSummary::id)));
    }

    private void edit(RoutingContext request) {
        CampaignPath campaign = path(request);
        send(
                request,
                200,
                bodies.read(request)
                        .compose(body -> drafts.edit(campaign, body))
                        .compose(edited -> finder.detail(campaign)));
    }

    private void delete(RoutingContext request) {
        lifecycle
                .delete(path(request))
                .onComplete(deleted -> request.response().setStatusCode(204).end(), request::fail);
    }

    private void progress(RoutingContext request) {
        Replies.data(
                request,
                200,
                finder.state(path(request))
                        .map(state -> new StatusAndProgress(state.summary().status(), state.progress())));
    }

    private void results(RoutingContext request) {
        CampaignPath campaign = path(request);
        Replies.data(
                request,
                200,
                CampaignStatus.read(finder.sql(), campaign)
                        .compose(found -> results.of(campaign.account(), campaign.id())));
    }

    private Future<byte[]> preview(CampaignPath campaign, JsonNode body) {
        return trials.preview(campaign, body)
                .compose(preview -> node.vertx().executeBlocking(() -> Replies.encodeData(preview), false));
    }

    private void attempt(
            RoutingContext request,
            CampaignPath campaign,
            int status,
            BiFunction<CampaignPath, JsonNode, Future<byte[]>> trial) {
        send(
                request,
                status,
                bodies.read(request)
                        .compose(body -> Offload.ifLarge(
                                node.vertx(),
                                body.length,
                                () -> body.length == 0 ? JsonNodeFactory.instance.objectNode() : JsonBody.parse(body)))
                        .compose(body -> trial.apply(campaign, body)));
    }

    private void change(RoutingContext request, int status, Function<CampaignPath, Future<Void>> change) {
        CampaignPath campaign = path(request);
        Replies.data(request, status, change.apply(campaign).compose(changed -> finder.state(campaign)));
    }

    private CampaignPath path(RoutingContext request) {
        return CampaignPath.of(node, request);
    }

    private static void send(RoutingContext request, int status, Future<byte[]> json) {
        json.onComplete(reply -> Replies.send(request.response(), status, reply), request::fail);
    }
}
