package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postern.core.store.PostgresAddress;
import dev.postern.ops.backup.Archive;
import dev.postern.ops.openapi.Breaks;
import dev.postern.ops.openapi.OpenApiDocument;
import dev.postern.ops.store.Jdbc;
import dev.postern.ops.store.Schema;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** This build keeps what every release promised, and carries on from what that release stored. */
@ParameterizedClass
@MethodSource("dev.postern.ops.system.Release#all")
class ReleasesTest {
    /**
     * Makes it as if the release had stopped just now, so that the years since expire nothing. Ids hold their time, and
     * links hold ids, so what goes by ids is kept from deleting. This is written for today's schema.
     */
    private static final String UNDO_THE_YEARS = """
        UPDATE queue SET due_at = due_at + (now() - '%1$s'), start_at = start_at + (now() - '%1$s');
        UPDATE messages SET send_at = send_at + (now() - '%1$s');
        UPDATE retention_pass SET leased_until = 'infinity';
        CREATE RULE keep AS ON DELETE TO idempotency_keys DO INSTEAD NOTHING;
        """;

    private final Release release;
    private final JsonNode notes;

    @AutoClose
    private final Site site = Site.empty();

    @AutoClose
    private final Relay relay = new Relay();

    @AutoClose
    private final Receiver receiver = new Receiver();

    private final PostgresAddress database = SharedStores.INSTANCE.address(site.database);
    private Api operator;
    private Api shop;

    ReleasesTest(Release release) throws IOException {
        this.release = release;
        this.notes = Api.parse(Files.readString(release.file(Release.NOTES)));
    }

    @Test
    void theOpenApiDocumentHasLostAndChangedNothing() throws IOException {
        JsonNode released = Api.parse(Files.readString(release.file(Release.OPENAPI)));

        assertThat(released.get("paths")).isNotEmpty();
        assertThat(Breaks.between(released, OpenApiDocument.read())).isEmpty();
    }

    @Test
    void itsDatabaseIsUpgradedAndWorks() throws IOException {
        site.sql(Files.readString(release.file(Release.DUMP)));
        Schema.migrate(database);

        carryOn();
    }

    @Test
    void itsBackupIsRestoredAndWorks() throws IOException, SQLException {
        try (Archive archive = new Archive(Files.newInputStream(release.file(Release.BACKUP)))) {
            assertThat(archive.restoreInto(Jdbc.primary(database)).pausedLanes())
                    .containsExactlyInAnyOrder("transactional", "marketing");
            assertThat(release.file(Release.CONFIGURATION))
                    .content()
                    .contains("secret: " + archive.secret().reveal());
        }

        carryOn();
    }

    private void carryOn() throws IOException {
        site.sql(UNDO_THE_YEARS.formatted(note("/stopped_at")));
        int port = Release.start(
                        site, Files.readString(release.file(Release.CONFIGURATION)), relay, Loopback.freePort())
                .port();
        operator = new Api(port, note("/keys/admin"));
        shop = new Api(port, note("/keys/shop"));

        showsWhatWasStored();
        replaysTheIdempotencyKey();
        deliversTheWaitingMail();
        sendsFromTheTemplateAndTheDraft();
        try (Tap tap = new Tap(SharedBroker.INSTANCE, site)) {
            recordsTheKafkaRecords(tap);
            answersTheLinks();
            tap.awaitCommitted();
        }
    }

    private void showsWhatWasStored() {
        assertThat(new Api(shop.port(), note("/keys/revoked")).get(Api.MESSAGES).status())
                .isEqualTo(401);
        assertThat(shop.timeline(id("reader"))).containsExactly("accepted", "sent");
        assertThat(shop.show(id("reader")).get("html").asText()).contains(">Go</a>");
        assertThat(Stream.of("blocked", "deferred", "keyed", "scheduled").map(name -> shop.status(id(name))))
                .containsExactly("suppressed", "queued", "queued", "scheduled");
        assertThat(suppressed()).containsExactly("blocked@example.org");
        LocalDate day = LocalDate.ofInstant(Instant.parse(note("/stopped_at")), ZoneOffset.UTC);
        shop.awaitTotals(
                "tag=news&from=%s&to=%s".formatted(day.minusDays(1), day.plusDays(1)),
                Map.of("accepted", 5, "sent", 5));
    }

    private void replaysTheIdempotencyKey() {
        assertThat(shop.post(Api.MESSAGES, note("/keyed_request")).id()).isEqualTo(id("keyed"));
        assertThat(shop.post(Api.MESSAGES, note("/keyed_request").replace("Grüße", "Other"))
                        .status())
                .isEqualTo(409);
    }

    private void deliversTheWaitingMail() {
        patch("/api/v1/webhooks/" + note("/webhook/id"), Map.of("url", receiver.url("/")));
        Stream.of("transactional", "marketing")
                .forEach(lane -> operator.post("/api/v1/queues/lanes/" + lane + "/resume", "")
                        .data());

        assertThat(receiver.awaitTaken("/", 5)).allMatch(hook -> hook.isSignedWith(note("/webhook/secret")));
        assertThat(relay.mails).hasSize(5);
        assertThat(arrived("deferred")).contains(id("deferred"));
        assertThat(arrived("keyed")).contains("receipt.txt", "UGFpZCBpbiBmdWxs");
        assertThat(arrived("templated")).contains("Welcome, Kim", "The Shop");
        assertThat(arrived("relayed")).contains("Subject: By SMTP", "As it came");
        assertThat(arrived("member")).contains("News for Lee");
        assertThat(new Campaign(shop, note("/campaigns/sending"))
                        .awaitEnd()
                        .get("sent")
                        .asInt())
                .isOne();

        assertThat(shop.status(id("scheduled"))).isEqualTo("scheduled");
        patch(
                Api.MESSAGES + "/" + id("scheduled"),
                Map.of("send_at", Instant.now().toString()));
        assertThat(arrived("scheduled")).contains(id("scheduled"));
    }

    private void sendsFromTheTemplateAndTheDraft() {
        new Templates(shop)
                .send("welcome", "to", "newcomer@example.org", "data", Map.of("name", "Max"))
                .data();
        new Campaign(shop, note("/campaigns/draft")).send();

        assertThat(arrived("newcomer")).contains("Welcome, Max", "The Shop");
        assertThat(arrived("prospect")).contains("News for Lee");
    }

    private void recordsTheKafkaRecords(Tap tap) throws IOException {
        eventually().until(() -> operator.metric("postern_store_up{store=\"kafka\"}") == 1);
        tap.write(
                0,
                Duration.ZERO,
                Files.readAllLines(release.file(Release.KAFKA_RECORDS)).toArray(String[]::new));
        tap.awaitCommitted();

        assertThat(shop.timeline(id("leaver"))).contains("opened", "unsubscribed");
        assertThat(shop.timeline(id("returner"))).contains("unsubscribed", "resubscribed");
        assertThat(Stream.of("bounced", "reported").map(name -> shop.status(id(name))))
                .containsOnly("bounced");
        assertThat(suppressed())
                .containsExactly(
                        "blocked@example.org", "bounced@example.org", "leaver@example.org", "reported@example.org");
    }

    private void answersTheLinks() {
        Api reader = shop.anonymous();
        assertThat(reader.get(link("pixel")).header("Content-Type")).isEqualTo("image/gif");
        assertThat(reader.get(link("click")).header("Location")).isEqualTo("https://example.com/r?u=7&k=9&copy=1");
        assertThat(reader.post(link("unsubscribe"), "List-Unsubscribe=One-Click")
                        .status())
                .isEqualTo(200);

        eventually()
                .untilAsserted(
                        () -> assertThat(shop.timeline(id("reader"))).contains("opened", "clicked", "unsubscribed"));
        assertThat(suppressed()).contains("reader@example.org");
    }

    private String arrived(String name) {
        return eventually()
                .until(
                        () -> relay.mails.stream()
                                .filter(mail -> mail.recipients().get(0).startsWith(name + "@"))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow()
                .content();
    }

    private void patch(String path, Object body) {
        shop.call("PATCH", path, BodyPublishers.ofString(Api.json(body))).join().data();
    }

    private List<String> suppressed() {
        return new Suppressions(shop).list("");
    }

    private String link(String kind) {
        return URI.create(note("/links/" + kind)).getPath();
    }

    private String id(String message) {
        return note("/messages/" + message);
    }

    private String note(String pointer) {
        return notes.requiredAt(pointer).asText();
    }
}
