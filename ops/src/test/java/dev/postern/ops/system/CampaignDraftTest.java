package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A campaign until it is sent. */
class CampaignDraftTest {

    private static final String KEY = "Idempotency-Key";

    @AutoClose
    private static final Site site = new Site();

    private static final Api api = site.start("{}");

    @Test
    void aDraftIsShownAsItWasGivenAndEditedFieldByField() {
        Campaign campaign = Campaign.create(
                api,
                "tags",
                List.of("june"),
                "attachments",
                List.of(Map.of("filename", "a.txt", "content", "aGVsbG8=")));

        JsonNode edited = campaign.edit("{\"name\": \"July\", \"lane\": \"bulk\", \"tags\": null}")
                .data();

        assertThat(Stream.of("/name", "/lane", "/status", "/subject", "/attachments/0/size")
                        .map(at -> edited.at(at).asText()))
                .containsExactly("July", "bulk", "draft", "Hello", "5");
        assertThat(edited.has("tags") || edited.at("/attachments/0").has("content"))
                .isFalse();
        assertThat(campaign.edit(Map.of("subject", "{{#if a}}")).faultyFields()).containsExactly("subject");
        assertThat(api.get(campaign.path()).data()).isEqualTo(edited);
    }

    @Test
    void twinsAndRetriesUnderOneKeyMakeOneDraft() {
        var twins = Stream.generate(() -> api.postAsync(Campaign.ALL, Campaign.draft("name", "Once"), KEY, "once"))
                .limit(4)
                .toList();
        List<Api.Reply> replies = twins.stream().map(CompletableFuture::join).toList();
        Api.Reply inBody = api.post(Campaign.ALL, Campaign.draft("name", "Once", "idempotency_key", "once"));

        assertThat(replies).extracting(Api.Reply::status).containsOnly(201);
        assertThat(replies).extracting(Api.Reply::body).containsOnly(inBody.body());
        assertThat(replies)
                .extracting(reply -> reply.header("Idempotent-Replayed"))
                .containsExactlyInAnyOrder(null, "true", "true", "true");
        assertThat(site.sql("SELECT id FROM campaigns WHERE name = 'Once'")).containsExactly(inBody.id());
        assertThat(api.post(Campaign.ALL, Campaign.draft("name", "Other"), KEY, "once")
                        .status())
                .isEqualTo(409);
    }

    @Test
    void aRefusedDraftUsesUpNoKeyAndAnAcceptedOneIsReplayedAfterItsTemplateHasGone() {
        Object draft = Campaign.draft("template", "fleeting", "subject", null, "html", null, "text", null);
        assertThat(api.post(Campaign.ALL, draft, KEY, "fleeting").faultyFields())
                .containsExactly("template");

        api.post("/api/v1/templates", Map.of("name", "fleeting", "subject", "Hello", "text", "Hi"))
                .data();
        String id = api.post(Campaign.ALL, draft, KEY, "fleeting").id();
        site.sql("DELETE FROM templates WHERE name = 'fleeting'");
        site.sql("UPDATE template_revisions SET revision = revision + 1");

        assertThat(api.post(Campaign.ALL, draft).faultyFields()).containsExactly("template");
        assertThat(api.post(Campaign.ALL, draft, KEY, "fleeting").id()).isEqualTo(id);
    }

    @Test
    void everyFaultyFieldOfADraftIsNamed() {
        Api.Reply reply = api.post(
                Campaign.ALL,
                Campaign.draft("name", " ", "to", "kim@example.com", "lane", "transactional", "from", "nobody"));

        assertThat(reply.faultyFields()).containsExactlyInAnyOrder("name", "to", "lane", "from");
    }

    @Test
    void campaignsAreListedNewestFirstInPages() {
        List<String> ids =
                Stream.generate(() -> Campaign.create(api).id()).limit(3).toList();

        Api.Reply first = api.get(Campaign.ALL + "?status=draft&limit=2");

        assertThat(first.data().findValuesAsText("id")).containsExactly(ids.get(2), ids.get(1));
        assertThat(api.get(first.json().at("/links/next").asText())
                        .data()
                        .at("/0/id")
                        .asText())
                .isEqualTo(ids.get(0));
    }

    @Test
    void anUploadReportsWhatItLeftOutByLineAndAddsNobodyTwice() {
        site.sql(
                "INSERT INTO suppressions (created_at, account_id, reason, address, source) VALUES (now(), 1, 'complaint', 'gone@example.com', 'api')");
        Campaign campaign = Campaign.create(api);
        String file =
                "\uFEFFFirst Name;E-Mail Address\nKim;kim@example.com\nK;KIM@example.com\n\nX;nonsense\nG;gone@example.com\nLee;lee@example.com\n";

        JsonNode report = campaign.upload(file).data();

        assertThat(counts(report)).containsExactly(2, 1, 1, 1, 2);
        assertThat(report.get("issues").findValuesAsText("line")).containsExactly("3", "5", "6");
        assertThat(report.at("/issues/2/issue").asText()).isEqualTo("is suppressed: complaint");
        assertThat(counts(campaign.upload(file).data())).containsExactly(0, 3, 1, 1, 2);
        assertThat(Api.json(api.get(campaign.path()).data().get("variables")))
                .isEqualTo("[\"First Name\",\"email\",\"first_name\"]");
    }

    @Test
    void aFaultyEntryInJsonDoesNotStopTheOthers() {
        Campaign campaign = Campaign.create(api);

        JsonNode report = campaign.post("recipients", """
                {"recipients": ["Kim <kim@example.com>", {"email": "lee@example.com", "name": "Lee", "data": {"n": [1]}}, 7, null,
                                {"email": "a@example.com", "data": {"n": "\\u0000"}}, {"email": "b@example.com", "nmae": "B"}, "LEE@example.com"]}
                """).data();

        assertThat(counts(report)).containsExactly(2, 1, 0, 4, 2);
        assertThat(report.get("issues").findValuesAsText("line")).containsExactly("3", "4", "5", "6", "7");
        assertThat(campaign.post("recipients", "{\"recipients\": {}}").faultyFields())
                .containsExactly("recipients");
        assertThat(campaign.post("recipients", "email\nkim@example.com").body()).contains("text/csv");
    }

    @Test
    void uploadsThatOverlapInTimeAndContentAddEverybodyOnce() {
        Campaign campaign = Campaign.create(api);
        String file = Campaign.rows(6000, n -> "user" + n + "@d" + n % 40 + ".example");

        var uploads = Stream.generate(
                        () -> api.postAsync(campaign.path() + "/recipients", file, "Content-Type", "text/csv"))
                .limit(3)
                .toList();

        assertThat(uploads.stream()
                        .mapToInt(upload -> upload.join().data().get("added").asInt())
                        .sum())
                .isEqualTo(6000);
        assertThat(campaign.outcomes())
                .hasSize(6000)
                .allSatisfy((address, row) -> assertThat(row).containsEntry("status", "pending"));
    }

    @Test
    void anUploadThatIsUnderWayAddsNobodyAfterTheSend() throws IOException {
        Campaign campaign = Campaign.create(api).with(1, "example.com");
        byte[] file = Campaign.rows(5, n -> "late" + n + "@example.com").getBytes(UTF_8);
        try (Socket socket = campaign.startUpload(file.length)) {
            campaign.post("send", Map.of("send_at", inAnHour())).data();
            socket.getOutputStream().write(file);

            assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
                    .isEqualTo("HTTP/1.1 409");
        }
        assertThat(campaign.count("total")).isEqualTo(1);
    }

    @Test
    void aPreviewAndATestSendShowARecipientsMailAndCountNowhere() {
        Campaign campaign =
                Campaign.create(api, "subject", "Hi {{first_name}}", "html", "<p>{{first_name}}</p>", "text", null);
        campaign.upload("email,First Name\nkim@example.com,Kim\nd@example.com,D'Arcy & Co\n")
                .data();

        JsonNode preview =
                campaign.post("preview", Map.of("recipient", "D@example.com")).data();
        JsonNode tests = campaign.post("test", Map.of("to", List.of("me@example.com", "you@example.com")))
                .data();

        assertThat(preview.get("subject").asText()).isEqualTo("Hi D'Arcy & Co");
        assertThat(preview.get("html").asText()).contains("Arcy &amp; Co</p>", "Unsubscribe");
        assertThat(tests.findValuesAsText("to")).containsExactly("me@example.com", "you@example.com");
        JsonNode tested = api.awaitStatus(tests.at("/1/id").asText(), "sent");
        assertThat(List.of(
                        tested.get("subject").asText(), tested.at("/to/0/email").asText()))
                .containsExactly("Hi Kim", "you@example.com");
        assertThat(campaign.count("sent")).isZero();
        assertThat(campaign.post("preview", Map.of("data", Map.of("first_name", "Ada")))
                        .data()
                        .get("subject")
                        .asText())
                .isEqualTo("Hi Ada");
        assertThat(campaign.post("preview", Map.of("recipient", "who@example.com"))
                        .faultyFields())
                .containsExactly("recipient");
    }

    @Test
    void aSendIsRefusedWithoutRecipientsOrWithAVariableThatNoColumnHas() {
        Campaign campaign = Campaign.create(api, "text", "{{n}} {{frist_name}}");
        assertThat(campaign.post("send", "").json().at("/error/code").asText()).isEqualTo("NO_RECIPIENTS");

        assertThat(campaign.with(1, "example.com").post("send", "").faultyFields())
                .containsExactly("data.frist_name");

        campaign.edit(Map.of("strict", false)).data();
        assertThat(campaign.send().awaitEnd().get("sent").asInt()).isEqualTo(1);
    }

    @Test
    void aScheduledCampaignIsFrozenAndAFurtherSendCanOnlyMoveItsStart() {
        api.post("/api/v1/blocks", Map.of("name", "sign", "text", "Ann")).data();
        api.post("/api/v1/templates", Map.of("name", "june", "subject", "June", "text", "{{n}} {{> sign}}"))
                .data();
        Campaign campaign = Campaign.create(api, "template", "june", "subject", null, "text", null, "lane", "bulk")
                .with(2, "example.com");

        assertThat(campaign.post("send", Map.of("send_at", inAnHour()))
                        .data()
                        .get("status")
                        .asText())
                .isEqualTo("scheduled");
        assertThat(List.of(campaign.act("send"), campaign.act("pause"), campaign.act("resume")))
                .containsExactly("scheduled", "paused", "scheduled");
        assertThat(List.of(campaign.edit(Map.of("name", "x")), campaign.upload("a@example.com"), campaign.delete()))
                .allMatch(reply -> reply.status() == 409);
        assertThat(api.call("DELETE", "/api/v1/templates/june", BodyPublishers.noBody())
                        .join()
                        .status())
                .isBetween(200, 204);
        assertThat(campaign.count("pending")).isEqualTo(2);

        campaign.post("send", Map.of("send_at", Instant.now().minusSeconds(1).toString()))
                .data();

        assertThat(campaign.awaitEnd().get("sent").asInt()).isEqualTo(2);
        assertThat(api.show(campaign.messageTo("user1@example.com")).get("text").asText())
                .isEqualTo("1 Ann");
        assertThat(campaign.act("send")).isEqualTo("sent");
        assertThat(campaign.post("send", Map.of("send_at", inAnHour())).status())
                .isEqualTo(409);
    }

    @Test
    void aDeletedDraftIsGoneWithItsList() {
        Campaign campaign = Campaign.create(api).with(10, "example.com");
        assertThat(Stream.of("pause", "resume", "cancel"))
                .allMatch(action -> campaign.post(action, "").status() == 409);

        assertThat(campaign.delete().status()).isEqualTo(204);

        assertThat(api.get(campaign.path()).status()).isEqualTo(404);
        eventually().until(() -> site.count("campaigns WHERE id = " + campaign.id()) == 0);
        assertThat(site.count("campaign_recipients WHERE campaign_id = " + campaign.id()))
                .isZero();
    }

    @Test
    void noRouteShowsOrChangesAnotherAccountsCampaign() {
        Campaign campaign = Campaign.create(api).with(1, "example.com");
        site.sql("UPDATE campaigns SET account_id = 2 WHERE id = " + campaign.id());

        assertThat(Stream.of("", "/progress", "/results", "/export"))
                .allMatch(route -> api.get(campaign.path() + route).status() == 404);
        assertThat(Stream.of("recipients", "preview", "send", "pause", "resume", "cancel"))
                .allMatch(action -> campaign.post(action, "{}").status() == 404);
        assertThat(List.of(
                        campaign.edit("{}"), campaign.delete(), campaign.post("test", Map.of("to", "me@example.com"))))
                .allMatch(reply -> reply.status() == 404);
        assertThat(api.get(Campaign.ALL).data().findValuesAsText("id")).doesNotContain(campaign.id());
        assertThat(api.anonymous().get(Campaign.ALL).status()).isEqualTo(401);
    }

    private static List<Integer> counts(JsonNode report) {
        return Stream.of("added", "duplicates", "suppressed", "invalid", "recipients")
                .map(name -> report.get(name).asInt())
                .toList();
    }

    private static String inAnHour() {
        return Instant.now().plusSeconds(3600).toString();
    }
}
