package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One campaign, whose node is killed at each stage of its life. The stores are shared, so that the test can look inside. */
class CampaignCrashIT {

    private static final int RECIPIENTS = 6000;

    /** Makes the file long enough to be read in several parts. */
    private static final String PADDING = "," + "x".repeat(500) + "\n";

    private final Api api = new Api(Loopback.freePort(), Site.KEY);

    @AutoClose
    private final Relay relay = new Relay();

    @AutoClose
    private final Site site = new Site();

    @TempDir
    private Path directory;

    @Test
    void afterKill9DuringUploadFanOutAndSendingEverybodyIsServedAndOnlyUnconfirmedMailRepeats() throws Exception {
        Files.writeString(directory.resolve("postern.yaml"), """
                port: %d
                providers: [%s]
                domains: { default: { rate: 100000/s } }
                delivery: { lease: 3s, retry_min: 200ms }
                """.formatted(api.port(), relay.provider("relay", "")));
        String file = Campaign.rows(
                        RECIPIENTS, n -> "user" + n + "@" + (n % 3 == 0 ? "d" + n % 50 + ".example" : "gmail.com"))
                .replace("\n", PADDING)
                .replaceFirst("x+", "note");

        Campaign campaign = killDuringUpload(file.getBytes(UTF_8));
        killDuringFanOut(campaign, file);
        killDuringSending();

        try (Launched last = launch()) {
            assertThat(campaign.awaitEnd().get("sent").asInt()).isEqualTo(RECIPIENTS);
            api.awaitTotals("campaign=" + campaign.id(), Map.of("accepted", RECIPIENTS, "sent", RECIPIENTS));
            assertThat(site.count("messages")).isEqualTo(RECIPIENTS);
            Map<String, List<String>> arrivals = relay.mails.stream()
                    .collect(Collectors.groupingBy(
                            mail -> mail.recipients().get(0), Collectors.mapping(Relay.Mail::id, Collectors.toList())));
            assertThat(arrivals.keySet())
                    .hasSize(RECIPIENTS)
                    .isEqualTo(campaign.outcomes().keySet());
            assertThat(arrivals.values().stream().filter(ids -> ids.size() > 1))
                    .isNotEmpty()
                    .allSatisfy(ids -> {
                        assertThat(ids).containsOnly(ids.get(0));
                        assertThat(Collections.frequency(api.timeline(ids.get(0)), "unconfirmed"))
                                .isGreaterThanOrEqualTo(ids.size() - 1);
                    });
            assertThat(last.output()).doesNotContain("ERROR");
        }
    }

    private Campaign killDuringUpload(byte[] file) throws Exception {
        try (Launched doomed = launch()) {
            Campaign campaign = Campaign.create(api, "subject", "No. {{n}}");
            try (Socket upload = campaign.startUpload(file.length)) {
                upload.getOutputStream().write(file, 0, file.length * 3 / 4);
                eventually().until(() -> campaign.count("total") > 0);
                kill(doomed);
            }
            return campaign;
        }
    }

    /** The kill comes while a step of fan-out, not the first, has written its messages and waits to commit them. */
    private void killDuringFanOut(Campaign campaign, String file) throws Exception {
        site.sql("""
                CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS
                $$ BEGIN
                    IF (SELECT sum(taken) FROM campaign_shards) > 3000 THEN PERFORM pg_advisory_xact_lock(7); END IF;
                    RETURN NULL;
                END $$;
                CREATE TRIGGER stall AFTER UPDATE OF taken ON campaign_shards EXECUTE FUNCTION stall()""");
        try (Launched doomed = launch();
                Connection holder = SharedStores.INSTANCE.connect(site.database);
                var lock = holder.createStatement()) {
            JsonNode report = campaign.upload(file).data();
            assertThat(report.get("duplicates").asInt()).isBetween(1, RECIPIENTS - 1);
            assertThat(report.get("recipients").asInt()).isEqualTo(RECIPIENTS);
            lock.execute("SELECT pg_advisory_lock(7)");
            campaign.send();
            eventually().until(() -> site.waitsForLock(7));
            kill(doomed);
            assertThat(site.count("messages")).isBetween(1, 3000);
        }
    }

    /** The kill comes while the relay holds a message whose answer Postern will never hear. */
    private void killDuringSending() throws Exception {
        CompletableFuture<Launched> ready = new CompletableFuture<>();
        AtomicInteger arrived = new AtomicInteger();
        relay.onEnd = mail -> {
            if (arrived.incrementAndGet() == 300) {
                ready.join().process.destroyForcibly().waitFor();
            }
            return "250 Queued";
        };
        try (Launched doomed = launch()) {
            ready.complete(doomed);
            assertThat(doomed.awaitExit()).isEqualTo(128 + 9);
        }
    }

    private static void kill(Launched node) {
        node.process.destroyForcibly();
        assertThat(node.awaitExit()).isEqualTo(128 + 9);
    }

    private Launched launch() throws IOException {
        return new Launched(directory, site.environment, "--config", "postern.yaml").awaitReady(api.port());
    }
}
