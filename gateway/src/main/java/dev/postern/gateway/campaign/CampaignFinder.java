package dev.postern.gateway.campaign;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postern.core.campaign.ListVariables;
import dev.postern.core.http.JsonBody;
import dev.postern.core.http.Replies;
import dev.postern.core.runtime.Offload;
import dev.postern.core.runtime.WireName;
import dev.postern.core.store.Rows;
import dev.postern.core.store.Sql;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads campaigns back. Nothing here reads a list: only what waits in the queue is counted. */
record CampaignFinder(Vertx vertx, Sql sql) {

    /** A campaign without its content. */
    record State(@JsonUnwrapped CampaignSummary summary, Progress progress) {}

    private record Detail(@JsonUnwrapped State state, Set<String> variables) {}

    private static final String SELECT = "SELECT %s, %s, list.taken, waiting.* %%s FROM campaigns c, %s WHERE %s"
            .formatted(CampaignSummary.COLUMNS, Progress.COLUMNS, Upkeep.COUNTS, CampaignPath.MATCH);
    private static final String STATE = SELECT.formatted("");
    private static final String DETAIL = SELECT.formatted(", c.outline, c.variables");

    private static final String LIST = """
            SELECT %s FROM campaigns c
            WHERE account_id = $1 AND NOT deleted AND id < $2 AND ($3::text IS NULL OR %s = $3)
            ORDER BY id DESC LIMIT $4
            """.formatted(CampaignSummary.COLUMNS, CampaignStatus.SHOWN);

    Future<State> state(CampaignPath campaign) {
        return campaign.row(sql, STATE).map(CampaignFinder::state);
    }

    /** The whole reply, in JSON: the state among the fields that the campaign was given. */
    Future<byte[]> detail(CampaignPath campaign) {
        return campaign.row(sql, DETAIL).compose(row -> {
            Buffer outline = row.getBuffer("outline");
            return Offload.ifLarge(vertx, outline.length(), () -> {
                Detail own = new Detail(state(row), new ListVariables(Rows.strings(row, "variables")).names());
                ObjectNode shown = (ObjectNode) JsonBody.parse(Replies.encode(own));
                JsonBody.parse(outline.getBytes()).forEachEntry(shown::putIfAbsent);
                return Replies.encodeData(shown);
            });
        });
    }

    /** The newest before the cursor. */
    Future<List<CampaignSummary>> list(int account, Optional<CampaignStatus> status, long cursor, int limit) {
        return sql.list(
                LIST, Tuple.of(account, cursor, status.map(WireName::of).orElse(null), limit), CampaignSummary::of);
    }

    private static State state(Row row) {
        CampaignSummary summary = CampaignSummary.of(row);
        return new State(summary, Progress.of(row, summary));
    }
}
