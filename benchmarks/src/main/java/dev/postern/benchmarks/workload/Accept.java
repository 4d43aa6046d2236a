package dev.postern.benchmarks.workload;

import dev.postern.benchmarks.baseline.Baseline;
import dev.postern.benchmarks.harness.Contest;
import dev.postern.benchmarks.harness.Contest.Rival;
import dev.postern.benchmarks.harness.Contestant;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Server;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.load.Backlog;
import dev.postern.benchmarks.load.Sends;
import dev.postern.benchmarks.load.Sink;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Single sends to the gateway role alone. Every id in a 202 must be in every table, once. */
public final class Accept implements Workload {

    private static final Map<String, String> FLOOR_IDS =
            Map.of("idempotency_keys", "message_id", "bodies", "message_id", "queue", "message_id");
    private static final Map<String, String> POSTERN_IDS =
            Map.of("idempotency_keys", "message_id", "bodies", "message_id", "queue", "message_id", "messages", "id");

    @Override
    public String name() {
        return "accept";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        Sink sink = stage.sink(body -> {});
        Server gateway = stage.gateway(sink);
        Contestant postern = postern(stage, gateway, new Sends(plan.mail(), gateway.apiKey()));
        Contestant floor = baseline(stage, plan, stage.baseline(Baseline.ACCEPT_FLOOR, sink));
        Contestant rows = baseline(stage, plan, stage.baseline(Baseline.ROW_PER_REQUEST, sink));
        return new Contest(stage, plan, postern, new Rival(floor, 0.65), new Rival(rows, 2.5)).ratesAndLatencies();
    }

    static Contestant postern(Stage stage, Server server, Sends sends) {
        return contestant(stage, server, sends, POSTERN_IDS);
    }

    static Contestant baseline(Stage stage, Plan plan, Server server) {
        return contestant(stage, server, new Sends(plan.mail(), server.apiKey()), FLOOR_IDS);
    }

    private static Contestant contestant(Stage stage, Server server, Sends sends, Map<String, String> idColumns) {
        return new Contestant(server, sends, Backlog.none(sends), books -> {
            for (Map.Entry<String, String> table : idColumns.entrySet()) {
                books.sameIds(
                        "in " + table.getKey(),
                        sends.accepted(),
                        stage.store().ids(server.schema(), table.getKey(), table.getValue()));
            }
        });
    }
}
