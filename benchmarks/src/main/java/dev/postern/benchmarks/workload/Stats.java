package dev.postern.benchmarks.workload;

import static java.util.Locale.ROOT;

import dev.postern.benchmarks.harness.Books;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Samples;
import dev.postern.benchmarks.harness.Server;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Verdict;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.load.Backlog;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * {@code GET /api/v1/stats} over three months of history. The events are written straight into Postgres with their
 * tallies, which Postern itself then adds up. Cold is the first answer after a flush of Redis.
 */
public final class Stats implements Workload {

    private static final int DAYS = 90;
    private static final int EVENTS_FOR_EACH_OF_BACKLOG = 100;
    private static final int SMALL_BACKLOG = 10_000;
    private static final int WARM_ANSWERS = 5;
    private static final int FOLD_MILLIS = 300;
    private static final double TARGET_MILLIS = 200;

    /** Of every ten events, four are sends, three deliveries, two opens and one a click. */
    private static final int SENT_IN_TEN = 4;

    // Hashes stand in for chance, so that every run is the same.
    private static final String ONE_DAY = """
            WITH mail AS (
                SELECT n, at, (lpad(to_hex((date_part('epoch', at) * 1000)::bigint), 12, '0') || lpad(to_hex(n / 10), 20, '0'))::uuid AS id,
                       (ARRAY['sent', 'sent', 'sent', 'sent', 'delivered', 'delivered', 'delivered', 'opened', 'opened',
                              'clicked'])[n %% 10 + 1]::event_type AS type,
                       (ARRAY['transactional', 'marketing', 'bulk'])[h %% 3 + 1]::lane AS lane,
                       CASE WHEN h %% 3 = 0 THEN 0 ELSE %2$d / 3 * 2 + h %% 3 END AS campaign_id,
                       ARRAY['tag' || h %% 6] AS tags, CASE WHEN h / 6 %% 5 = 0 THEN 'second' ELSE 'first' END AS provider,
                       CASE WHEN h / 30 %% 100 < 67 THEN 'gmail.com' WHEN h / 30 %% 100 < 76 THEN 'hotmail.com'
                            WHEN h / 30 %% 100 < 82 THEN 'yahoo.com' ELSE 'd' || h / 3000 %% 10000 || '.example' END AS domain,
                       CASE WHEN n %% 10 = 9 THEN 'https://example.com/' || chr(97 + h / 7 %% 20) END AS url,
                       CASE WHEN n %% 10 = 8 THEN 'privacy_proxy' END AS machine_reason
                FROM generate_series(0, %3$d - 1) n,
                     LATERAL (SELECT hashint4(n / 10 + %2$d * %3$d) & 2147483647,
                                     timestamptz '%1$s 00:00Z' + n / 10 * 10.0 / %3$d * interval '24 hours') x(h, at)
            ), stored AS (
                INSERT INTO events (message_id, id, at, recorded_at, campaign_id, account_id, lane, type, reported,
                                    recipient, provider, url, machine_reason)
                SELECT id, lpad(to_hex(n), 32, 'f')::uuid, at, at, campaign_id, 1, lane, type, type <> 'sent',
                       'user' || n %% 10 %% 4 || '@' || domain, provider, url, machine_reason
                FROM mail
            )
            INSERT INTO tallies (quarter, campaign_id, account_id, lane, type, provider, domain, tags, link, total, firsts, machines)
            SELECT quarter_of(at), campaign_id, 1, lane, type, provider, domain, tags, url,
                   count(*), count(*) - count(machine_reason), count(machine_reason)
            FROM mail GROUP BY 1, 2, 4, 5, 6, 7, 8, 9 ORDER BY 1
            """;

    /** The milliseconds that a query takes, with Redis empty and then filled. */
    record Answer(String query, Samples cold, Samples warm, double targetMillis) implements Figure {
        @Override
        public String line() {
            return String.format(
                    ROOT,
                    "%-56s cold %.0f ms, warm %.0f ms%s",
                    query,
                    cold.median(),
                    warm.median(),
                    judgement("", "%.0f ms"));
        }

        @Override
        public Optional<Verdict> verdict() {
            return Optional.of(Verdict.under(targetMillis, Math.max(cold.median(), warm.median())));
        }
    }

    @Override
    public String name() {
        return "stats";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        Server server = stage.postern(stage.sink(body -> {}));
        // A small backlog asks for a quick look, which has a few days.
        int days = plan.backlog() < SMALL_BACKLOG ? 3 : DAYS;
        int eventsInADay = (plan.backlog() * EVENTS_FOR_EACH_OF_BACKLOG / DAYS / 10 + 1) * 10;
        LocalDate first = LocalDate.now(ZoneOffset.UTC).minusDays(days);
        for (int day = 0; day < days; day++) {
            LocalDate date = first.plusDays(day);
            stage.store().writeHistory(date, ONE_DAY.formatted(date, day, eventsInADay));
        }
        long events = (long) days * eventsInADay;
        stage.say("filled", server.name(), events + " events");

        String all = "from=" + first;
        long sent = events / 10 * SENT_IN_TEN;
        Backlog.Progress counted = () -> server.get("/api/v1/stats?" + all)
                .getJsonObject("data")
                .getJsonObject("totals")
                .getLong("sent");
        Backlog.of(sent, () -> {
                    Thread.sleep(FOLD_MILLIS);
                    return counted.finished();
                })
                .drain(Books.PATIENCE);
        stage.store().settle();

        List<Figure> figures = new ArrayList<>();
        for (String query : queries(all)) {
            figures.add(time(stage, server, query, plan.rounds()));
        }
        Books.check(server.name(), books -> books.comesTo("the counter of sends", sent, counted::finished));
        return figures;
    }

    private static List<String> queries(String all) {
        return List.of(
                "stats",
                "stats?interval=hour&timezone=Asia/Kathmandu",
                "stats?" + all + "&timezone=America/New_York",
                "stats?" + all + "&campaign=1",
                "stats?" + all + "&tag=tag1",
                "stats?" + all + "&domain=google",
                "stats?" + all + "&domain=d7.example",
                "stats?" + all + "&domain=google&provider=first",
                "stats/links?" + all + "&timezone=Europe/Berlin");
    }

    private static Figure time(Stage stage, Server server, String query, int rounds)
            throws IOException, InterruptedException {
        List<Double> cold = new ArrayList<>();
        List<Double> warm = new ArrayList<>();
        for (int round = 0; round < rounds; round++) {
            stage.redis().flush();
            // Until the next fold reaches Redis, answers come from Postgres and refill nothing.
            Thread.sleep(FOLD_MILLIS);
            cold.add(millis(server, query));
            for (int i = 0; i < WARM_ANSWERS; i++) {
                warm.add(millis(server, query));
            }
        }
        return new Answer(query, new Samples(cold), new Samples(warm), TARGET_MILLIS);
    }

    private static double millis(Server server, String query) throws IOException, InterruptedException {
        long start = System.nanoTime();
        server.get("/api/v1/" + query);
        return (System.nanoTime() - start) / 1e6;
    }
}
