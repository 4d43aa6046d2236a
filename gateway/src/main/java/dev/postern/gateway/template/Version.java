package dev.postern.gateway.template;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.postern.core.http.Replies;
import dev.postern.core.runtime.Offload;
import dev.postern.core.store.Rows;
import dev.postern.core.template.Content;
import io.vertx.core.Future;
import io.vertx.ext.web.RoutingContext;
import io.vertx.sqlclient.Row;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One version, as the API shows it.
 *
 * @param blocks those that it names itself
 * @param usedBy for a block that is asked for by name
 */
record Version(
        String name,
        int version,
        boolean active,
        @Nullable String subject,
        @Nullable String html,
        @Nullable String text,
        boolean inlineCss,
        List<String> blocks,
        Instant createdAt,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<BlockUsers.User> usedBy) {

    static Version of(Row row) {
        int version = row.getInteger("version");
        return new Version(
                row.getString("name"),
                version,
                version == row.getInteger("active"),
                row.getString("subject"),
                row.getString("html"),
                row.getString("text"),
                row.getBoolean("inline_css"),
                Rows.strings(row, "blocks"),
                row.getOffsetDateTime("created_at").toInstant(),
                null);
    }

    /** Answers with the version when it comes. */
    static void send(RoutingContext request, int status, Future<Version> version) {
        version.compose(found ->
                        Offload.ifLarge(request.vertx(), found.content().chars(), () -> Replies.encodeData(found)))
                .onComplete(json -> Replies.send(request.response(), status, json), request::fail);
    }

    Content content() {
        return new Content(subject, html, text);
    }

    Version withUsers(List<BlockUsers.User> users) {
        return new Version(name, version, active, subject, html, text, inlineCss, blocks, createdAt, users);
    }
}
