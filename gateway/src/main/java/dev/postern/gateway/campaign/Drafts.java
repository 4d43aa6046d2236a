package dev.postern.gateway.campaign;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postern.core.access.Caller;
import dev.postern.core.account.Account;
import dev.postern.core.account.AccountTable;
import dev.postern.core.account.Sandbox;
import dev.postern.core.campaign.CampaignContent;
import dev.postern.core.campaign.ListVariables;
import dev.postern.core.campaign.Mailing;
import dev.postern.core.http.ApiError;
import dev.postern.core.http.Field;
import dev.postern.core.http.FieldIssue;
import dev.postern.core.http.JsonBody;
import dev.postern.core.http.Replies;
import dev.postern.core.message.Attachment;
import dev.postern.core.runtime.WireName;
import dev.postern.core.store.Rows;
import dev.postern.core.store.Sql;
import dev.postern.core.template.Template;
import dev.postern.gateway.lookup.StoredMessages;
import dev.postern.gateway.request.Draft;
import dev.postern.gateway.request.DraftReader;
import dev.postern.gateway.request.Limits;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A campaign while it can be edited. It is stored as the JSON that it was given, and read anew for each use, so it
 * follows its stored template and its blocks until it is sent.
 */
final class Drafts {

    /** A draft as it would be sent now, and the revision that it was read from. */
    record Proof(int revision, Draft draft, CampaignContent content, ListVariables variables, Mailing mailing) {}

    private static final String NAME = "name";
    private static final int NAME_CHARS = 255;

    private static final String CREATE = """
            INSERT INTO campaigns (name, lane, send_at, request, outline, account_id)
            VALUES ($1, $2::text::lane, $3, $4, $5, $6) RETURNING id
            """;

    private static final String EDIT = """
            UPDATE campaigns SET name = $1, lane = $2::text::lane, send_at = $3, request = $4, outline = $5, revision = revision + 1
            WHERE id = $6 AND revision = $7 AND status = 'draft' AND NOT deleted
            """;

    private static final String READ = "SELECT " + CampaignStatus.COLUMN
            + ", revision, request, variables FROM campaigns c WHERE " + CampaignPath.MATCH;

    private final Vertx vertx;
    private final Sql sql;
    private final DraftReader reader;

    Drafts(Vertx vertx, Sql sql, DraftReader reader) {
        this.vertx = vertx;
        this.sql = sql;
        this.reader = reader;
    }

    static ApiError changedMeanwhile() {
        return ApiError.conflict(
                "CHANGED", "Another request changed this campaign meanwhile; look at it and try again");
    }

    /** Stores a new draft, given its {@link #columns}. */
    static Future<CampaignPath> insert(Sql sql, Caller caller, Tuple columns) {
        return sql.first(CREATE, columns.addInteger(caller.account()), row -> row.getLong(0))
                .map(id -> new CampaignPath(caller, id.orElseThrow()));
    }

    /** Each member of the body replaces the draft's own, and a null removes it. */
    Future<Void> edit(CampaignPath campaign, byte[] body) {
        return campaign.row(sql, READ).compose(row -> {
            if (CampaignStatus.of(row) != CampaignStatus.DRAFT) {
                throw CampaignStatus.of(row).refusal("be edited");
            }
            return vertx.executeBlocking(
                            () -> request(row).<ObjectNode>setAll((ObjectNode) JsonBody.parse(body)), false)
                    .compose(request -> columns(campaign.account(), request))
                    .compose(columns ->
                            sql.run(EDIT, columns.addLong(campaign.id()).addInteger(row.getInteger("revision"))))
                    .compose(edited -> edited.rowCount() == 1
                            ? Future.succeededFuture()
                            : Future.failedFuture(changedMeanwhile()));
        });
    }

    /** Gives nothing if the campaign is no longer a draft. */
    Future<Optional<Proof>> proof(CampaignPath campaign) {
        return campaign.row(sql, READ)
                .compose(row -> CampaignStatus.of(row) != CampaignStatus.DRAFT
                        ? Future.succeededFuture(Optional.empty())
                        : vertx.executeBlocking(() -> request(row).<ObjectNode>without(NAME), false)
                                .compose(message -> reader.read(campaign.account(), message))
                                .compose(draft -> AccountTable.get(sql, Sandbox.ownerOf(campaign.account()))
                                        .compose(account -> vertx.executeBlocking(
                                                () -> Optional.of(proof(row, draft, account)), false))));
    }

    private static Proof proof(Row row, Draft draft, Account account) {
        Template template = draft.template();
        CampaignContent content = new CampaignContent(
                draft.envelope().withBodies(null, null),
                draft.lane(),
                template == null ? null : template.source(),
                (ObjectNode) draft.variables().data(),
                draft.variables().strict(),
                account.postalAddress());
        ListVariables variables = new ListVariables(Rows.strings(row, "variables"));
        return new Proof(row.getInteger("revision"), draft, content, variables, new Mailing(content, variables));
    }

    private static ObjectNode request(Row row) {
        return (ObjectNode) JsonBody.parse(row.getBuffer("request").getBytes());
    }

    /** Checks a whole request, and gives the first parameters of {@link #CREATE} and {@link #EDIT}. */
    Future<Tuple> columns(int account, ObjectNode request) {
        request.removeNulls();
        List<FieldIssue> issues = nameIssues(request);
        ObjectNode message = request.objectNode().<ObjectNode>setAll(request).without(NAME);
        return reader.read(account, message).transform((draft, failure) -> {
            if (failure instanceof ApiError error && error.status() == 400) {
                issues.addAll(error.body().details());
            }
            if (!issues.isEmpty() || failure != null) {
                return Future.failedFuture(issues.isEmpty() ? failure : ApiError.invalid(issues));
            }
            return vertx.executeBlocking(() -> columns(request, draft), false);
        });
    }

    private static Tuple columns(ObjectNode request, Draft draft) {
        byte[] whole = Replies.encode(request);
        if (whole.length > Limits.BODY_BYTES) {
            throw ApiError.invalid("body", "makes the campaign larger than " + Limits.BODY_BYTES + " bytes");
        }
        ObjectNode outline = request.deepCopy();
        List<Attachment> files = draft.envelope().attachments();
        for (int i = 0; i < files.size(); i++) {
            ((ObjectNode) outline.get("attachments").get(i))
                    .put("size", files.get(i).content().length)
                    .remove("content");
        }
        return Tuple.of(
                request.get(NAME).textValue(),
                WireName.of(draft.lane()),
                StoredMessages.utc(draft.handling().sendAt()),
                Buffer.buffer(whole),
                Buffer.buffer(Replies.encode(outline)));
    }

    private static List<FieldIssue> nameIssues(ObjectNode request) {
        Field name = Field.root(request).get(NAME).required();
        name.line(NAME_CHARS).filter(String::isBlank).ifPresent(blank -> name.refuse("must not be empty"));
        try {
            name.check();
            return new ArrayList<>();
        } catch (ApiError error) {
            return new ArrayList<>(error.body().details());
        }
    }
}
