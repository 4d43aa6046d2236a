package dev.postern.ops.system;

import static dev.postern.ops.system.Api.MESSAGES;
import static dev.postern.ops.system.Api.message;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** Request ids, and the W3C trace context. */
class TracingTest {

    private static final String ID = "X-Request-Id";
    private static final String PARENT = "00-11112222333344445555666677778888-aaaabbbbccccdddd-01";
    private static final Logger HTTP_LOG = (Logger) LoggerFactory.getLogger("dev.postern.core.http");
    private static final Log LOGGED = new Log(HTTP_LOG.getName());
    private static final Site SITE = new Site();
    private static final SendGrid GRID = new SendGrid();
    private static Api api;

    @BeforeAll
    static void start() {
        HTTP_LOG.setLevel(Level.DEBUG);
        api = SITE.start("providers: [%s]", GRID.provider(""));
    }

    @AfterAll
    static void stop() {
        HTTP_LOG.setLevel(null);
        LOGGED.close();
        SITE.close();
        GRID.close();
    }

    @BeforeEach
    void forget() {
        GRID.traceHeaders.clear();
    }

    @Test
    void successesAndRefusalsHaveIdsOfTheirOwn() {
        assertThat(List.of(
                        api.get(MESSAGES),
                        api.get(MESSAGES),
                        api.get("/nowhere"),
                        api.anonymous().get(MESSAGES),
                        api.post(MESSAGES, "{")))
                .map(reply -> reply.header(ID))
                .doesNotHaveDuplicates()
                .allMatch(id -> id.matches("[0-9a-f]{16}"));
    }

    @Test
    void aProxysIdIsKeptUnlessItCouldForgeALine() {
        assertThat(api.post(MESSAGES, "{", ID, "Root=1-abc").header(ID)).isEqualTo("Root=1-abc");
        assertThat(api.post(MESSAGES, "{", ID, "a ERROR b").header(ID)).matches("[0-9a-f]{16}");
        assertThat(api.post(MESSAGES, "{", ID, "a".repeat(201)).header(ID)).matches("[0-9a-f]{16}");
    }

    @Test
    void theLogNamesARequestByItsIdAndRouteAndNotByItsPath() {
        String id = api.get("/api/v1/suppressions/kim@example.org").header(ID);

        awaitLine("Request " + id + " (GET /api/v1/suppressions/:email): 404 in ");
        assertThat(LOGGED.messages()).noneMatch(line -> line.contains("kim@"));
    }

    @Test
    void aFailureIsLoggedUnderTheIdOfItsReply() {
        SITE.sql("ALTER TABLE postern.audit_log RENAME TO elsewhere");
        Api.Reply reply = api.get("/api/v1/audit");
        SITE.sql("ALTER TABLE postern.elsewhere RENAME TO audit_log");

        assertThat(reply.status()).isEqualTo(500);
        awaitLine("Request " + reply.header(ID) + " (GET /api/v1/audit) failed");
    }

    @Test
    void theContextOfASendReachesTheProvider() {
        api.awaitStatus(
                api.post(MESSAGES, message("a@example.org"), "traceparent", PARENT, "tracestate", "shop=7")
                        .id(),
                "sent");

        assertThat(GRID.traceHeaders).containsExactly("traceparent: " + PARENT, "tracestate: shop=7");
    }

    @Test
    void soDoesThatOfATemplatedMessageInABatch() {
        api.post("/api/v1/templates", Map.of("name", "hi", "subject", "Hi", "text", "Hi"))
                .data();
        Object batch =
                Map.of("messages", List.of(Map.of("from", "app@example.com", "to", "b@example.org", "template", "hi")));

        api.awaitStatus(
                api.post(MESSAGES + "/batch", batch, "traceparent", PARENT)
                        .data()
                        .at("/0/id")
                        .asText(),
                "sent");

        assertThat(GRID.traceHeaders).containsExactly("traceparent: " + PARENT);
    }

    @Test
    void aMalformedContextIsDroppedAndTheMailGoes() {
        api.awaitStatus(
                api.post(MESSAGES, message("c@example.org"), "traceparent", "00-abc")
                        .id(),
                "sent");

        assertThat(GRID.traceHeaders).isEmpty();
    }

    private static void awaitLine(String start) {
        Api.eventually().untilAsserted(() -> assertThat(LOGGED.messages()).anyMatch(line -> line.startsWith(start)));
    }
}
