package dev.postern.tracking.stats;

import dev.postern.core.csv.CsvWriter;
import dev.postern.core.http.Query;
import dev.postern.core.http.Replies;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Map;

/** How an answer is written. */
enum Format {
    JSON,
    CSV;

    static Format read(Query query, RoutingContext request) {
        String accept = request.request().getHeader(HttpHeaders.ACCEPT);
        return query.constant("format", Format.class)
                .orElse(accept != null && accept.startsWith("text/csv") ? CSV : JSON);
    }

    /**
     * Answers with the data as JSON, or with its rows as CSV, whose columns are the members that a row has in JSON.
     *
     * @param sample a row that shows the columns, since there may be none
     */
    void send(RoutingContext request, String filename, Object data, List<?> rows, Object sample) {
        Vertx vertx = request.vertx();
        if (this == JSON) {
            vertx.executeBlocking(() -> Replies.encodeData(data), false)
                    .onComplete(json -> Replies.send(request.response(), 200, json), request::fail);
            return;
        }
        List<String> header = List.copyOf(members(sample).keySet());
        vertx.executeBlocking(
                        () -> rows.stream()
                                .<List<?>>map(row -> List.copyOf(members(row).values()))
                                .toList(),
                        false)
                .onComplete(cells -> CsvWriter.send(request, filename, header, cells), request::fail);
    }

    private static Map<String, Object> members(Object row) {
        return new JsonObject(Buffer.buffer(Replies.encode(row))).getMap();
    }
}
