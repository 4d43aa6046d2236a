package dev.postern.benchmarks.workload;

import dev.postern.benchmarks.harness.Books;
import dev.postern.benchmarks.harness.Contestant;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Samples;
import dev.postern.benchmarks.harness.Server;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Turns;
import dev.postern.benchmarks.harness.Turns.Entrant;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.load.Backlog;
import dev.postern.benchmarks.load.Mail;
import dev.postern.benchmarks.load.Sends;
import dev.postern.benchmarks.load.Sink;
import dev.postern.benchmarks.load.Speech;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The rates of {@link Pipeline} and {@link Campaign} in a small heap, with much mail in the tables and then ten times as much. */
public final class LargeBacklog implements Workload {

    private static final int HEAP_MEGABYTES = 512;
    private static final int TIMES = 10;
    private static final double TARGET = 0.8;
    private static final String PAUSED = "paused.example";

    // Half is finished. A quarter is due, but its domain is paused. A quarter is scheduled, in the very queues that the
    // single sends pass through.
    private static final String MAIL = """
            SELECT n, timestamptz '%1$s' AS at, 0 AS campaign_id, 'transactional'::lane AS lane, '%2$s' AS subject,
                   'user' || h / 20 || '@' || domain AS recipient, '{}'::text[] AS tags,
                   CASE WHEN n %% 4 = 1 THEN timestamptz '%1$s' + interval '2 days' END AS send_at,
                   CASE domain WHEN 'gmail.com' THEN 'google' WHEN 'hotmail.com' THEN 'microsoft' WHEN 'yahoo.com' THEN 'yahoo'
                               WHEN '%3$s' THEN domain ELSE '#' || h / 100 %% 10000 %% 16 END AS shard,
                   CASE WHEN n %% 2 = 0 THEN '{sent}'::text[] END AS outcomes
            FROM generate_series(%4$d, %5$d - 1) n, LATERAL (SELECT hashint4(n) & 2147483647) x(h),
                 LATERAL (SELECT CASE WHEN n %% 4 = 3 THEN '%3$s' WHEN h %% 100 < 67 THEN 'gmail.com'
                                      WHEN h %% 100 < 76 THEN 'hotmail.com' WHEN h %% 100 < 82 THEN 'yahoo.com'
                                      ELSE 'firm' || h / 100 %% 10000 || '.example' END) y(domain)
            """;

    @Override
    public String name() {
        return "backlog";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        Sink singles = stage.sink(body -> {});
        Sink batches = stage.sink(Speech.POSTMARK, CampaignPostern::requireRendered);
        stage.limitHeap(HEAP_MEGABYTES);
        Server server = stage.postern(
                List.of(
                        singles.provider("sink").put("lanes", "transactional"),
                        batches.provider("batches").put("lanes", "marketing,bulk")),
                Map.of(PAUSED, "{ rate: 1000000/s }"));
        server.post("/api/v1/queues/" + PAUSED + "/pause", "application/json", BodyPublishers.noBody());
        Sends sends = new Sends(plan.mail(), server.apiKey());
        Backlog underWay = new Backlog(Pipeline.MAX_UNDER_WAY, Duration.ofMillis(1), singles::arrived);
        CampaignPostern campaigns = new CampaignPostern(stage, plan, server, batches, batches::arrived);
        int few = plan.backlog();
        int many = TIMES * few;
        Contestant postern = new Contestant(server, sends, underWay, books -> {
            campaigns.enter(books, List.of(), sends.answered(), many);
            books.sameIds("at the sink of single sends", sends.accepted(), singles.ids());
        });
        Entrant pipeline = new Entrant("pipeline", postern::rate);
        Entrant campaign = new Entrant("campaign", length -> campaigns.run(few).perSecond());

        Turns turns = new Turns(stage, plan);
        turns.warmUp(pipeline, 2);
        turns.warmUp(campaign, 2);
        Backlog.of(sends.answered() + batches.arrived(), () -> server.total("sent"))
                .drain(Books.PATIENCE);
        new History(stage.store()).forgetMail();

        fill(stage, 0, few);
        List<Figure.Rate> before = turns.rates(pipeline, campaign);
        fill(stage, few, many);
        List<Figure.Rate> after = turns.rates(pipeline, campaign);
        turns.audit(postern);

        List<Figure> figures = new ArrayList<>();
        for (int i = 0; i < before.size(); i++) {
            Samples ratios = after.get(i).samples().over(before.get(i).samples());
            figures.addAll(List.of(
                    at(few, before.get(i)),
                    at(many, after.get(i)),
                    new Figure.Ratio(before.get(i).contestant() + " at a tenth", ratios, TARGET)));
        }
        return figures;
    }

    /** Raises the number of messages that wait, and adds as many that are finished. */
    private static void fill(Stage stage, int from, int to) throws IOException, InterruptedException {
        Instant now = Instant.now();
        new History(stage.store())
                .write(
                        LocalDate.ofInstant(now, ZoneOffset.UTC),
                        MAIL.formatted(now, Mail.SUBJECT, PAUSED, 2 * from, 2 * to));
        stage.say("filled", "postern", to + " waiting, and as many finished");
    }

    private static Figure at(int waiting, Figure.Rate rate) {
        return new Figure.Rate(String.format(Locale.ROOT, "%s at %,d", rate.contestant(), waiting), rate.samples());
    }
}
