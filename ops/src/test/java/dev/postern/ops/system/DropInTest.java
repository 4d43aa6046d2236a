package dev.postern.ops.system;

import static dev.postern.ops.system.DropIn.POSTMARK;
import static dev.postern.ops.system.DropIn.RESEND;
import static dev.postern.ops.system.DropIn.SENDGRID;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postern.ops.system.Api.Reply;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The providers' routes over plain HTTP. {@link MailClientsIT} has their own clients use them. */
class DropInTest {

    @AutoClose
    private static final Site SITE = new Site();

    private static Api api;

    private final String[] key = {"Idempotency-Key", UUID.randomUUID().toString()};
    private final int before = SITE.count("postern.messages");

    @BeforeAll
    static void start() {
        api = SITE.start("");
        DropIn.saveTemplates(api);
    }

    @ParameterizedTest
    @CsvSource({"RESEND, 409 invalid_idempotent_request", "SENDGRID, 409 null", "POSTMARK, 422 300"})
    void oneKeyMakesOneMessage(DropIn dropIn, String conflict) {
        assertThat(dropIn.send(api, "{}", key).status()).isIn(400, 422);
        Reply first = dropIn.send(api, dropIn.message(), key);
        Reply again = dropIn.send(api, dropIn.message().toPrettyString(), key);
        Reply other = dropIn.send(api, dropIn.message().toString().replace("Hello", "Bye"), key);

        assertThat(dropIn.id(again)).isEqualTo(dropIn.id(first));
        assertThat(again.body()).isEqualTo(first.body());
        assertThat(first.header("Idempotent-Replayed")).isNull();
        assertThat(again.header("Idempotent-Replayed")).isEqualTo("true");
        assertThat(dropIn.refusal(other)).isEqualTo(conflict);
        assertThat(added()).isOne();
    }

    @Test
    void anotherAccountNeitherSeesNorChangesAnEmail() {
        String path = "/emails/" + RESEND.id(RESEND.send(api, RESEND.message(Map.of("scheduled_at", "in 1 hour"))));
        JsonNode stored = api.get(path).json();
        Api stranger = new Tenants(api).create("stranger");

        assertThat(List.of(
                        stranger.get(path),
                        stranger.call("PATCH", path, BodyPublishers.ofString("{\"scheduled_at\": \"in 2 hours\"}"))
                                .join(),
                        stranger.post(path + "/cancel", "")))
                .extracting(Reply::status)
                .containsOnly(404);
        assertThat(stored.get("last_event").asText()).isEqualTo("scheduled");
        assertThat(api.get(path).json()).isEqualTo(stored);
    }

    @Test
    void aRelativeTimeIsTheSameRequestLater() {
        JsonNode email = RESEND.message(Map.of("scheduled_at", "in 1 hour"));

        assertThat(RESEND.id(RESEND.send(api, email, key))).isEqualTo(RESEND.id(RESEND.send(api, email, key)));
    }

    @Test
    void aKeyIsNeverAnsweredInTheShapeOfAnotherRoute() {
        List<JsonNode> emails = List.of(RESEND.message());
        api.post("/emails/batch", emails, key).data();

        assertThat(List.of(
                        RESEND.send(api, RESEND.message(), key),
                        SENDGRID.send(api, personalized(2), key),
                        api.post("/emails/batch", emails, key[0], key[1], "x-batch-validation", "permissive")))
                .allSatisfy(reply -> assertThat(reply.status()).isEqualTo(409));
        assertThat(added()).isOne();
    }

    @Test
    void aBatchOfPostmarksIsReplayedWithItsRefusals() {
        List<Object> messages = List.of(POSTMARK.message(), 7, POSTMARK.message(Map.of("To", "lee@example.com")));
        Reply first = POSTMARK.post(api, "/email/batch", messages, key);

        assertThat(first.json().findValuesAsText("ErrorCode")).containsExactly("0", "300", "0");
        assertThat(first.json().findValuesAsText("To")).containsExactly("kim@example.com", "lee@example.com");
        assertThat(POSTMARK.post(api, "/email/batch", messages, key).body()).isEqualTo(first.body());
        assertThat(added()).isEqualTo(2);
    }

    @Test
    void aThousandPersonalizationsAreAThousandMessagesOnce() {
        String id = SENDGRID.id(SENDGRID.send(api, personalized(1000), key));

        assertThat(SENDGRID.id(SENDGRID.send(api, personalized(1000), key))).isEqualTo(id);
        assertThat(added()).isEqualTo(1000);
        assertThat(api.show(id).get("subject").asText()).isEqualTo("No. 0");
        assertThat(api.show(api.search("recipient=user999@example.net").get(0))
                        .get("subject")
                        .asText())
                .isEqualTo("No. 999");
    }

    @Test
    void aFaultInTheLastPersonalizationTakesBackAllTheOthers() {
        Reply reply = SENDGRID.send(api, personalized(250).toString().replace("user249@", "user249"));

        assertThat(SENDGRID.refusal(reply)).isEqualTo("400 personalizations.249.to.0.email");
        assertThat(added()).isZero();
    }

    @Test
    void sandboxModeChecksAndStoresNothing() {
        JsonNode mail = SENDGRID.message("{\"mail_settings\": {\"sandbox_mode\": {\"enable\": true}}}");

        assertThat(SENDGRID.send(api, mail).status()).isEqualTo(200);
        assertThat(SENDGRID.refusal(SENDGRID.send(api, mail.toString().replace("app@", "app"))))
                .isEqualTo("400 from.email");
        assertThat(added()).isZero();
    }

    @Test
    void sendGridTakesAGzippedBody() throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(body)) {
            gzip.write(SENDGRID.message().toString().getBytes(UTF_8));
        }

        Reply reply = api.call(
                        "POST",
                        SENDGRID.route,
                        BodyPublishers.ofByteArray(body.toByteArray()),
                        "Content-Encoding",
                        "gzip")
                .join();

        assertThat(api.show(SENDGRID.id(reply)).get("text").asText()).isEqualTo("Hi");
    }

    @Test
    void substitutionsAreBoundedInGrowthAndInWork() {
        assertThat(SENDGRID.words(substitute("x".repeat(10_000), "x", "y".repeat(10_000))))
                .contains("grow by more than");
        assertThat(SENDGRID.words(substitute("x".repeat(10_000), "x".repeat(99) + "y", "z")))
                .contains("too much like");
        assertThat(substitute("-".repeat(100_000), "-name-", "Kim").status()).isEqualTo(202);
    }

    @Test
    void theTextsOfAMessageShareOneBoundOnGrowth() {
        Map<String, String> part = Map.of("type", "text/html", "value", "x".repeat(600));
        Reply reply = SENDGRID.send(
                api,
                SENDGRID.message(Map.of(
                        "content", List.of(Map.of("value", "x".repeat(600)), part),
                        "personalizations", List.of(Map.of("substitutions", Map.of("x", "y".repeat(1000)))))));

        assertThat(SENDGRID.refusal(reply)).isEqualTo("400 content.1.value");
    }

    @Test
    void aSubuserIsRefusedByName() {
        assertThat(SENDGRID.refusal(SENDGRID.send(api, SENDGRID.message(), "On-Behalf-Of", "shop")))
                .isEqualTo("400 On-Behalf-Of");
        assertThat(added()).isZero();
    }

    @Test
    void aLoneSurrogateInANameCostsOneMessageOfABatch() {
        String good = POSTMARK.message().toString();
        String bad = good.replace("{", "{\"Metadata\": {\"\\ud800\": \"a\"},");

        Reply reply = POSTMARK.post(api, "/email/batch", "[" + bad + "," + good + "]", key);

        assertThat(reply.json().findValuesAsText("ErrorCode")).containsExactly("300", "0");
    }

    @Test
    void listsHaveALimit() {
        assertThat(SENDGRID.refusal(SENDGRID.send(api, personalized(1001)))).isEqualTo("400 personalizations");
        assertThat(RESEND.refusal(api.post("/emails/batch", Collections.nCopies(1001, RESEND.message()))))
                .isEqualTo("422 validation_error");
        assertThat(POSTMARK.refusal(POSTMARK.post(api, "/email/batch", Collections.nCopies(1001, POSTMARK.message()))))
                .isEqualTo("422 410");
        assertThat(added()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "RESEND, 401 missing_api_key, 401 validation_error, 400 validation_error, 404 not_found",
        "SENDGRID, 401 null, 401 null, 400 body, 404 null",
        "POSTMARK, 401 10, 401 10, 422 402, 404 404"
    })
    void errorsComeInTheShapeOfTheApi(DropIn dropIn, String noKey, String wrongKey, String notJson, String noRoute) {
        assertThat(dropIn.refusal(dropIn.send(api.anonymous(), dropIn.message())))
                .isEqualTo(noKey);
        assertThat(dropIn.refusal(dropIn.send(new Api(api.port(), "wrong"), dropIn.message())))
                .isEqualTo(wrongKey);
        assertThat(dropIn.refusal(dropIn.send(api, "{"))).isEqualTo(notJson);
        assertThat(dropIn.refusal(dropIn.post(api, dropIn.route + "/no/such/route", "{}")))
                .isEqualTo(noRoute);
        assertThat(dropIn.refusal(api.get(dropIn.route))).startsWith("405 ");
        assertThat(added()).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void theSuppressionListHolds(DropIn dropIn) {
        String gone = dropIn + "-gone@example.com";
        api.post("/api/v1/suppressions", Map.of("email", gone, "reason", "manual"))
                .data();

        api.awaitStatus(
                dropIn.id(dropIn.send(api, dropIn.message().toString().replace("kim@example.com", gone))),
                "suppressed");
    }

    private int added() {
        return SITE.count("postern.messages") - before;
    }

    private static Reply substitute(String text, String tag, String value) {
        return SENDGRID.send(
                api,
                SENDGRID.message(Map.of(
                        "content", List.of(Map.of("value", text)),
                        "personalizations", List.of(Map.of("substitutions", Map.of(tag, value))))));
    }

    private static JsonNode personalized(int count) {
        List<?> people = IntStream.range(0, count)
                .mapToObj(i -> Map.of(
                        "to",
                        List.of(Map.of("email", "user" + i + "@example.net")),
                        "substitutions",
                        Map.of("-n-", "" + i)))
                .toList();
        return SENDGRID.message(Map.of("subject", "No. -n-", "personalizations", people));
    }
}
