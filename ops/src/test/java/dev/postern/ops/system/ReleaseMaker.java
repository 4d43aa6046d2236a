package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postern.core.link.LinkTokens;
import dev.postern.core.runtime.Secret;
import dev.postern.ops.backup.Dump;
import dev.postern.ops.openapi.OpenApiDocument;
import dev.postern.ops.store.Jdbc;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Uses this build as a small shop would, and keeps what it stored as a new {@link Release}. It runs only when it is named,
 * and needs a {@code pg_dump} as new as the embedded Postgres: on the path, or named by {@code -Dpostern.pg_dump}.
 */
class ReleaseMaker {
    private static final String HOOK_SECRET = "the-webhook-secret-of-a-fixture";
    private static final String SECRET = "the secret of a fixture, which guards nothing";
    private static final String HTML =
            Links.HTML.replace("</body>", "<a href=\"{{unsubscribe_url}}\">Leave</a></body>");
    private static final String CONFIGURATION = """
        public_url: https://mail.example.com
        secret: %s
        smtp: { port: "${SMTP_PORT}" }
        kafka: { bootstrap_servers: "${BROKERS}", partitions: 1 }
        providers:
          - { name: smtp, type: smtp, host: 127.0.0.1, port: "${RELAY_PORT}", tls: none, webhook_secret: %2$s }
          - name: mailgun
            type: mailgun
            lanes: bulk
            base_url: http://127.0.0.1:${RELAY_PORT}
            api_key: unused
            domain: example.com
            webhook_secret: %2$s
        domains:
          example.org: { rate: 600/min, burst: 20 }
        delivery: { on_unconfirmed: fail, lanes: { transactional: { retry_min: 1s, retry_max: 2s } } }
        tracking: { store_ip: none }
        suppression: { soft_bounces: 3 }
        webhooks: { allow_networks: [127.0.0.1] }
        retention: { bodies: 14d }
        """.formatted(SECRET, HOOK_SECRET);

    @AutoClose
    private final Site site = Site.empty();

    @AutoClose
    private final Relay relay = new Relay();

    @AutoClose
    private final Receiver receiver = new Receiver();

    private final int smtpPort = Loopback.freePort();
    private final ObjectNode notes = JsonNodeFactory.instance.objectNode();
    private final ObjectNode ids = notes.putObject("messages");
    private Api operator;
    private Api shop;

    @Test
    void make(@TempDir Path draft) throws Exception {
        ObjectNode openApi = OpenApiDocument.read();
        Release release = new Release(openApi.at("/info/version").asText());
        assertThat(release.folder()).as("A release is made once").doesNotExist();

        Api node = Release.start(site, CONFIGURATION, relay, smtpPort);
        openAccount(node);
        finishMail();
        leaveMailWaiting();
        site.stop(node);
        notes.put("stopped_at", Instant.now().toString());

        dump(draft.resolve(Release.DUMP));
        try (OutputStream out = Files.newOutputStream(draft.resolve(Release.BACKUP))) {
            Dump.write(Jdbc.primary(SharedStores.INSTANCE.address(site.database)), check -> new Secret(SECRET), out);
        }
        Files.write(draft.resolve(Release.KAFKA_RECORDS), recordsAfterTheDump());
        Files.writeString(draft.resolve(Release.CONFIGURATION), CONFIGURATION);
        Files.writeString(draft.resolve(Release.OPENAPI), openApi + "\n");
        Files.writeString(draft.resolve(Release.NOTES), notes.toPrettyString() + "\n");

        Files.createDirectories(release.folder());
        for (String name : draft.toFile().list()) {
            Files.copy(draft.resolve(name), release.file(name));
        }
    }

    private void openAccount(Api node) {
        operator = new Api(
                node.port(),
                Pattern.compile("pst_\\w+")
                        .matcher(site.printed.get(0))
                        .results()
                        .findFirst()
                        .orElseThrow()
                        .group());
        shop = new Tenants(operator).create("shop", "postal_address", "1 Example Street");
        Api.Reply revoked = Tenants.newKey(shop, "scopes", List.of("messages:read"));
        assertThat(Tenants.revoke(shop, revoked.id()).status()).isLessThan(300);
        notes.putObject("keys")
                .put("admin", operator.key())
                .put("shop", shop.key())
                .put("revoked", revoked.data().get("key").asText());

        Templates templates = new Templates(shop);
        templates.block("signature", "<p>The Shop</p>").data();
        templates.template("welcome", "<p>Welcome, {{name}}</p>{{> signature}}").data();
        new Suppressions(shop).add("blocked@example.org", "manual").data();
    }

    private void finishMail() {
        for (String name : List.of("reader", "leaver", "returner", "bounced", "reported")) {
            String id = shop.send(name + "@example.org", "html", HTML, "lane", "marketing", "tags", List.of("news"));
            shop.awaitStatus(id, "sent");
            ids.put(name, id);
        }
        notes.set("links", linksOf("reader"));
        ids.put("blocked", shop.send("blocked@example.org"));
        shop.awaitStatus(ids.get("blocked").asText(), "suppressed");

        JsonNode webhook = shop.post(
                        "/api/v1/webhooks", Map.of("url", receiver.url("/"), "events", List.of("email.sent")))
                .data();
        notes.putObject("webhook")
                .put("id", webhook.get("id").asText())
                .put("secret", webhook.get("secret").asText());
    }

    private void leaveMailWaiting() throws MessagingException {
        relay.onRecipient = recipient -> "451 4.3.0 Try later";
        String deferred = shop.send("deferred@example.net");
        eventually().until(() -> shop.timeline(deferred).contains("deferred"));
        Stream.of("transactional", "marketing")
                .forEach(lane -> operator.post("/api/v1/queues/lanes/" + lane + "/pause", "")
                        .data());

        String request = Api.json(Api.message(
                "keyed@example.org",
                "idempotency_key",
                "order-7",
                "subject",
                "Grüße",
                "metadata",
                Map.of("order", "7"),
                "attachments",
                List.of(Map.of("filename", "receipt.txt", "content", "UGFpZCBpbiBmdWxs"))));
        notes.put("keyed_request", request);
        ids.put("deferred", deferred)
                .put("keyed", shop.post(Api.MESSAGES, request).id())
                .put(
                        "templated",
                        new Templates(shop)
                                .send("welcome", "to", "templated@example.org", "data", Map.of("name", "Kim"))
                                .id())
                .put(
                        "scheduled",
                        shop.send(
                                "scheduled@example.org",
                                "send_at",
                                Instant.now().plus(Duration.ofDays(300)).toString()));
        submitBySmtp();

        notes.putObject("campaigns")
                .put("sending", campaign("member@example.org").send().id())
                .put("draft", campaign("prospect@example.org").id());
        eventually().until(() -> site.count("queue WHERE node_id IS NULL") == 6);
    }

    private Campaign campaign(String recipient) {
        Campaign campaign = Campaign.create(shop, "text", "News for {{first_name}}");
        campaign.upload("Email,First Name\n" + recipient + ",Lee\n").data();
        return campaign;
    }

    private void submitBySmtp() throws MessagingException {
        Properties settings = new Properties();
        settings.putAll(Map.of(
                "mail.smtp.host",
                "127.0.0.1",
                "mail.smtp.port",
                Integer.toString(smtpPort),
                "mail.smtp.localhost",
                "app.example.com"));
        String mime = "From: app@example.com\r\nTo: relayed@example.org\r\nSubject: By SMTP\r\n\r\nAs it came\r\n";
        MimeMessage message = new MimeMessage(null, new ByteArrayInputStream(mime.getBytes(UTF_8)));
        try (Transport transport = Session.getInstance(settings).getTransport("smtp")) {
            transport.connect("app", shop.key());
            transport.sendMessage(message, message.getAllRecipients());
        }
    }

    /** One of each kind, none of whose effects the dump has. */
    private List<String> recordsAfterTheDump() throws Exception {
        Api node = Release.start(site, CONFIGURATION, relay, smtpPort).anonymous();
        eventually().until(() -> new Api(node.port(), operator.key()).metric("postern_store_up{store=\"kafka\"}") == 1);
        Caller.Keys keys = new Caller.Keys(HOOK_SECRET, null, null);
        assertThat(List.of(
                        node.get(path(linksOf("leaver"), "pixel")),
                        node.post(path(linksOf("leaver"), "unsubscribe"), ""),
                        node.post(path(linksOf("returner"), "unsubscribe"), ""),
                        node.post(path(linksOf("returner"), "unsubscribe") + "?undo", ""),
                        Caller.MAILGUN
                                .post(Caller.MAILGUN.bounce(ids.get("bounced").asText(), "bounced@example.org"), keys)
                                .to(node),
                        Caller.SMTP
                                .post(Caller.SMTP.bounce(ids.get("reported").asText(), "reported@example.org"), keys)
                                .to(node)))
                .allSatisfy(reply -> assertThat(reply.status()).as(reply.body()).isLessThan(300));
        try (Tap tap = new Tap(SharedBroker.INSTANCE, site)) {
            eventually().pollInSameThread().until(() -> tap.appended() == 6);
            return tap.read(tap.topics.incoming()).stream()
                    .map(ConsumerRecord::value)
                    .toList();
        }
    }

    /** As they reached the relay. */
    private ObjectNode linksOf(String name) {
        String mime = relay.mails.stream()
                .filter(mail -> mail.id().equals(ids.get(name).asText()))
                .findFirst()
                .orElseThrow()
                .content();
        List<String> links = Links.in(mime);
        ObjectNode found = notes.objectNode();
        Map.of(
                        "click",
                        LinkTokens.CLICK_PATH,
                        "pixel",
                        LinkTokens.OPEN_PATH,
                        "unsubscribe",
                        LinkTokens.UNSUBSCRIBE_PATH)
                .forEach((kind, path) -> found.put(
                        kind,
                        links.stream()
                                .filter(link -> link.contains(path))
                                .findFirst()
                                .orElseThrow()));
        return found;
    }

    private static String path(JsonNode links, String kind) {
        return URI.create(links.get(kind).asText()).getPath();
    }

    /** With inserts, and without psql's own commands, any client can load it. */
    private void dump(Path file) throws IOException, InterruptedException {
        Process dump = new ProcessBuilder(
                        System.getProperty("postern.pg_dump", "pg_dump"),
                        "--no-owner",
                        "--no-privileges",
                        "--inserts",
                        site.environment.get("POSTERN_POSTGRES"))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        List<String> lines = dump.inputReader(UTF_8)
                .lines()
                .filter(line -> !line.matches("\\\\(un)?restrict .*"))
                .toList();
        assertThat(dump.waitFor()).as("The exit code of pg_dump").isZero();
        Files.write(file, lines);
    }
}
