package dev.postern.gateway.preview;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.postern.core.Node;
import dev.postern.core.access.Scope;
import dev.postern.core.http.BodyReader;
import dev.postern.core.http.Field;
import dev.postern.core.http.JsonBody;
import dev.postern.core.http.Replies;
import dev.postern.core.message.Lane;
import dev.postern.core.runtime.Offload;
import dev.postern.core.runtime.WireName;
import dev.postern.core.store.Sql;
import dev.postern.core.template.Template;
import dev.postern.gateway.request.DataFields;
import dev.postern.gateway.template.Kind;
import dev.postern.gateway.template.Manuscript;
import dev.postern.gateway.template.TemplateResolver;
import io.vertx.core.Future;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Previews of stored templates and blocks, and of source that is not saved, for one event loop. */
public final class PreviewRoutes {
    private static final Set<String> SAMPLE_MEMBERS = Set.of("data", "lane", "strict");
    private static final Set<String> UNSAVED_MEMBERS =
            Set.of("data", "lane", "strict", "subject", "html", "text", Manuscript.INLINE_CSS);

    private record Sample(
            JsonNode data,
            Lane lane,
            @Nullable Boolean strict,
            @Nullable Manuscript unsaved) {}

    private final Node node;
    private final BodyReader bodies;
    private final TemplateResolver templates;

    public PreviewRoutes(Node node, BodyReader bodies, Sql sql) {
        this.node = node;
        this.bodies = bodies;
        this.templates = new TemplateResolver(node.vertx(), sql);
    }

    public void mount(Router router) {
        router.post(Kind.TEMPLATE.path() + "/preview").handler(request -> preview(request, Kind.TEMPLATE));
        for (Kind kind : Kind.values()) {
            router.post(kind.path() + "/:name/preview").handler(request -> preview(request, kind));
        }
    }

    private void preview(RoutingContext request, Kind kind) {
        int account = node.authenticator().account(request, Scope.TEMPLATES_READ);
        boolean unsaved = request.pathParam("name") == null;
        bodies.read(request)
                .compose(body -> Offload.ifLarge(node.vertx(), body.length, () -> read(body, unsaved)))
                .compose(sample -> {
                    Manuscript source = sample.unsaved();
                    Future<Template> template = source == null
                            ? templates.atPath(account, kind, kind.refIn(request))
                            : templates.inline(account, source.content(), source.inlineCss());
                    return template.compose(found -> node.vertx().executeBlocking(() -> render(found, sample), false));
                })
                .onComplete(json -> Replies.send(request.response(), 200, json), request::fail);
    }

    private static byte[] render(Template template, Sample sample) {
        return Replies.encodeData(Preview.of(template, sample.data(), sample.lane(), sample.strict()));
    }

    private static Sample read(byte[] body, boolean unsaved) {
        Field request = Field.root(body.length == 0 ? JsonNodeFactory.instance.objectNode() : JsonBody.parse(body));
        request.isObjectOf(unsaved ? UNSAVED_MEMBERS : SAMPLE_MEMBERS);
        Sample sample = new Sample(
                DataFields.read(request.get("data")),
                request.get("lane")
                        .string(Manuscript.BODY_BYTES, name -> WireName.parse(Lane.class, name))
                        .orElse(Lane.TRANSACTIONAL),
                request.get("strict").bool().orElse(null),
                unsaved ? Manuscript.read(request) : null);
        request.check();
        return sample;
    }
}
