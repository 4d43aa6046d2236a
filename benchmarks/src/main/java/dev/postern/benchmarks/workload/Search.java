package dev.postern.benchmarks.workload;

import dev.postern.benchmarks.harness.Books;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Samples;
import dev.postern.benchmarks.harness.Server;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Workload;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;

/**
 * {@code GET /api/v1/messages} as the console asks it: page after page, until it has a screenful or the mail ends. The
 * messages are written straight into Postgres, a backlog for each day.
 */
public final class Search implements Workload {

    /** A query, and how many messages it must find. */
    private record Case(String query, int matches) {}

    private static final int DAYS = 10;
    private static final int PAGE = 50;
    private static final int ANSWERS_IN_A_ROUND = 3;

    // The last two days' mail still waits. Of the rest, one in 50 has bounced and one in 50 is only sent.
    private static final String ONE_DAY = """
            SELECT n, timestamptz '%1$s 00:00Z' + n * interval '24 hours' / %3$d AS at, (%2$d = 1)::int AS campaign_id,
                   'bulk'::lane AS lane, 'Your order %2$d-' || n || ' is on its way' AS subject,
                   'user' || n || '@example.com' AS recipient, ARRAY['tag' || n %% 6] AS tags,
                   NULL::timestamptz AS send_at, '#0' AS shard,
                   CASE WHEN %2$d >= 8 THEN NULL WHEN n %% 50 = 0 THEN '{sent}' WHEN n %% 50 = 1 THEN '{sent,bounced}'
                        ELSE '{sent,delivered}'::text[] END AS outcomes
            FROM generate_series(0, %3$d - 1) n
            """;

    private static final List<Case> CASES = List.of(
            new Case("", PAGE),
            new Case("recipient=user7@example.com", DAYS),
            new Case("campaign=1", PAGE),
            new Case("tag=tag1", PAGE),
            new Case("subject=order", PAGE),
            new Case("status=queued", PAGE),
            new Case("status=scheduled", 0),
            new Case("status=sent", PAGE),
            new Case("status=delivered", PAGE),
            new Case("status=bounced", PAGE),
            new Case("status=failed", 0),
            new Case("tag=absent", 0),
            new Case("subject=order+0-7+is", 1));

    @Override
    public String name() {
        return "search";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        Server server = stage.gateway(stage.sink(body -> {}));
        LocalDate first = LocalDate.now(ZoneOffset.UTC).minusDays(DAYS);
        for (int day = 0; day < DAYS; day++) {
            LocalDate date = first.plusDays(day);
            new History(stage.store()).write(date, ONE_DAY.formatted(date, day, plan.backlog()));
        }
        stage.store().settle();
        stage.say("filled", server.name(), DAYS * plan.backlog() + " messages");

        List<Figure> figures = new ArrayList<>();
        for (Case each : CASES) {
            int found = find(server, each);
            Books.check(server.name(), books -> books.equal("what ?" + each.query() + " finds", each.matches(), found));
            List<Double> seconds = new ArrayList<>();
            for (int i = 0; i < plan.rounds() * ANSWERS_IN_A_ROUND; i++) {
                long start = System.nanoTime();
                find(server, each);
                seconds.add((System.nanoTime() - start) / 1e9);
            }
            figures.add(new Figure.Time("?" + each.query(), new Samples(seconds), null));
        }
        return figures;
    }

    private static int find(Server server, Case each) throws IOException, InterruptedException {
        int found = 0;
        String next = "/api/v1/messages?" + each.query();
        while (next != null && found < PAGE) {
            JsonObject page = server.get(next);
            found += page.getJsonArray("data").size();
            next = page.getJsonObject("links").getString("next");
        }
        return Math.min(found, PAGE);
    }
}
