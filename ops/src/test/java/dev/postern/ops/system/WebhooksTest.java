package dev.postern.ops.system;

import static dev.postern.ops.system.Api.eventually;
import static dev.postern.ops.system.Hooked.WEBHOOKS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postern.ops.system.Receiver.Hook;
import java.io.IOException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class WebhooksTest {

    private static final String CONFIG = "webhooks: { allow_networks: [%s], timeout: 1m, retry_delays: [20ms, 20ms] }";
    private static final Site site = new Site();
    private static Api api;

    private final Receiver app = new Receiver();

    @BeforeAll
    static void startNode() {
        api = site.start(CONFIG, "127.0.0.1");
    }

    @AfterAll
    static void stopNode() {
        site.close();
    }

    @AfterEach
    void forgetEndpoints() {
        // Mail that is still on its way would have events for the next test's endpoints.
        eventually().until(() -> site.count("queue") == 0);
        site.sql("DELETE FROM webhooks WHERE url IS NOT NULL");
        site.sql("TRUNCATE webhook_deliveries");
        app.close();
    }

    @Test
    void anEndpointGetsLaterEventsSignedSoThatThePublishedLibraryVerifiesThem() {
        api.awaitStatus(api.send("earlier@example.com"), "sent");
        Hooked all = Hooked.at(api, app.url("/all"));
        Hooked sent = Hooked.at(api, app.url("/sent"), "email.sent");

        String id = api.send("kim@example.com", "tags", List.of("reset"), "metadata", Map.of("user", "Zoë 🎉"));

        assertThat(app.awaitTaken("/all", 2))
                .allMatch(hook -> hook.isSignedWith(all.secret()) && !hook.isSignedWith(sent.secret()))
                .extracting(Hook::type)
                .containsExactlyInAnyOrder("email.accepted", "email.sent");
        Hook hook = app.awaitTaken("/sent", 1).get(0);
        JsonNode event =
                api.get("/api/v1/events?type=sent&message=" + id).data().get(0);
        assertThat(hook.isSignedWith(sent.secret())).isTrue();
        assertThat(hook.json().fieldNames()).toIterable().containsExactly("type", "timestamp", "data");
        assertThat(hook.json().get("data")).isEqualTo(event);
        assertThat(hook.json().get("timestamp")).isEqualTo(event.get("at"));
        assertThat(hook.json().at("/data/metadata/user").asText()).isEqualTo("Zoë 🎉");
        assertThat(hook.id()).isEqualTo(event.get("id").asText());
    }

    @Test
    void aSecretIsShownOnceAndStoredEncrypted() {
        Hooked hooked = Hooked.at(api, app.url("/in"));
        String key = HexFormat.of()
                .formatHex(Base64.getDecoder().decode(hooked.secret().substring("whsec_".length())));

        assertThat(api.get(WEBHOOKS).body() + hooked.show())
                .contains(hooked.id())
                .doesNotContain("secret");
        assertThat(site.sql("SELECT w::text FROM webhooks w")).isNotEmpty().noneMatch(row -> row.contains(key));
    }

    @Test
    void bothSecretsSignDuringTheOverlapOfARotation() {
        Hooked hooked = Hooked.at(api, app.url("/in"));

        String second = hooked.post("rotate", "").data().get("secret").asText();
        hooked.post("test", "").data();
        Hook during = app.awaitTaken("/in", 1).get(0);
        String third = hooked.post("rotate", Map.of("overlap_seconds", 0))
                .data()
                .get("secret")
                .asText();
        hooked.post("test", "").data();
        Hook after = app.awaitTaken("/in", 2).get(1);

        List<String> secrets = List.of(hooked.secret(), second, third);
        assertThat(secrets.stream().map(during::isSignedWith)).containsExactly(true, true, false);
        assertThat(secrets.stream().map(after::isSignedWith)).containsExactly(false, false, true);
        assertThat(after.type()).isEqualTo("webhook.test");
    }

    @Test
    void aMessagesOwnUrlGetsOnlyItsEventsUnderTheAccountsSecret() {
        api.send("other@example.com");
        String id = api.send("kim@example.com", "webhook_url", app.url("/mine"));

        List<Hook> hooks = app.awaitTaken("/mine", 2);

        Hooked messages = Hooked.ofMessages(api);
        assertThat(hooks).allMatch(hook -> hook.isSignedWith(messages.secret()));
        assertThat(messages.awaitDeliveries("delivered", 2).findValuesAsText("message_id"))
                .containsExactly(id, id);
        assertThat(api.get(WEBHOOKS).data()).isEmpty();
        String rotated = messages.post("rotate", "").data().get("secret").asText();
        assertThat(Hooked.ofMessages(api).secret()).isEqualTo(rotated).isNotEqualTo(messages.secret());
    }

    @Test
    void failuresAreRetriedUnderOneIdThenLoggedAndCanBeReplayed() {
        app.answer("/in", 500);
        Hooked hooked = Hooked.at(api, app.url("/in"), "accepted");
        api.sendMany(3, "example.com");

        JsonNode failed = hooked.awaitDeliveries("failed", 3).get(0);
        String eventId = failed.get("event_id").asText();
        assertThat(failed.get("history").findValuesAsText("status")).containsExactly("500", "500", "500");
        assertThat(app.seen("/in"))
                .hasSize(9)
                .filteredOn(hook -> hook.id().equals(eventId))
                .hasSize(3);
        assertThat(hooked.show().get("last_error").asText()).contains("500");

        app.answer("/in", 204);
        hooked.post("deliveries/" + failed.get("id").asText() + "/replay", "").data();
        assertThat(app.awaitTaken("/in", 1).get(0).id()).isEqualTo(eventId);
        assertThat(hooked.post("replay", Map.of("since", "2999-01-01"))
                        .data()
                        .get("replayed")
                        .asInt())
                .isZero();
        assertThat(hooked.post("replay", Map.of("since", "2020-01-01"))
                        .data()
                        .get("replayed")
                        .asInt())
                .isEqualTo(2);
        hooked.awaitDeliveries("delivered", 3);
        assertThat(hooked.show().get("failing_since").isNull()).isTrue();
        assertThat(api.get(hooked.path() + "/deliveries/" + failed.get("id").asText())
                        .data()
                        .get("attempts")
                        .asInt())
                .isEqualTo(4);
    }

    @Test
    void anEndpointThatIsGoneIsDisabledAndCatchesUpOnceEnabled() {
        app.answer("/in", 410);
        Hooked hooked = Hooked.at(api, app.url("/in"), "accepted");
        Hooked.at(api, app.url("/witness"), "accepted");
        api.send("first@example.com");

        assertThat(hooked.awaitDisabled().get("disabled_reason").asText()).isEqualTo("gone");
        api.send("second@example.com");
        app.awaitTaken("/witness", 2);
        assertThat(app.seen("/in")).hasSize(1);
        assertThat(hooked.post("test", "").status()).isEqualTo(409);

        app.answer("/in", 204);
        assertThat(hooked.post("enable", "").data().get("status").asText()).isEqualTo("enabled");
        app.awaitTaken("/in", 2);
    }

    @Test
    void anEndpointThatHasFailedForDaysIsDisabled() {
        app.answer("/in", 503);
        Hooked hooked = Hooked.at(api, app.url("/in"));
        hooked.post("test", "").data();
        hooked.awaitDeliveries("failed", 1);
        assertThat(hooked.show().get("status").asText()).isEqualTo("enabled");

        site.sql("UPDATE webhooks SET failing_since = failing_since - interval '3 days'");
        hooked.post("test", "").data();

        assertThat(hooked.awaitDisabled().get("disabled_reason").asText()).isEqualTo("failing");
    }

    @Test
    void silentReceiversDelayNoOtherAndHoldFewConnections() {
        try (Receiver stuck = new Receiver()) {
            app.answer("/silent", Receiver.SILENCE);
            stuck.answer("/each", Receiver.SILENCE);
            Hooked.at(api, app.url("/silent"), "accepted");
            Hooked.at(api, app.url("/quick"), "accepted");
            api.post(
                            Api.MESSAGES + "/batch",
                            Map.of(
                                    "messages",
                                    IntStream.range(0, 400)
                                            .mapToObj(i -> Api.message(
                                                    "kim@example.com", "webhook_url", stuck.url("/each?order=" + i)))
                                            .toList()))
                    .data();
            String id = api.send("lee@example.com", "webhook_url", app.url("/mine"));

            app.awaitTaken("/quick", 401);
            app.awaitTaken("/mine", 2);

            api.awaitStatus(id, "sent");
            assertThat(app.seen("/silent")).hasSizeBetween(1, 8);
            assertThat(stuck.seen("/each")).hasSizeBetween(1, 256);
            stuck.answer("/each", 204);
            Hooked.ofMessages(api).awaitDeliveries("delivered", 802);
        }
    }

    @Test
    void anEndpointIsChangedDisabledListedAndDeleted() {
        Hooked hooked = Hooked.at(api, app.url("/old"), "bounced");
        Hooked other = Hooked.at(api, app.url("/other"), "bounced");

        hooked.change(Map.of("url", app.url("/new"), "events", List.of("sent"))).data();
        JsonNode changed = hooked.change(Map.of("description", "Billing")).data();
        api.send("kim@example.com");

        assertThat(changed.get("events").toString()).isEqualTo("[\"email.sent\"]");
        assertThat(app.awaitTaken("/new", 1).get(0).type()).isEqualTo("email.sent");
        assertThat(other.post("disable", "").data().get("disabled_reason").asText())
                .isEqualTo("manual");
        String next = api.get(WEBHOOKS + "?limit=1").json().at("/links/next").asText();
        assertThat(api.get(next).data().findValuesAsText("description")).containsExactly("Billing");
        assertThat(hooked.delete().status()).isEqualTo(204);
        assertThat(hooked.delete().status()).isEqualTo(404);
        assertThat(api.get(WEBHOOKS).data().findValuesAsText("id")).containsExactly(other.id());
    }

    @Test
    void anotherAccountsEndpointIsOutOfReachAndHearsNothingOfOurs() {
        Hooked theirs = Hooked.at(api, app.url("/theirs"));
        site.sql("UPDATE webhooks SET account_id = 2, position = 0 WHERE url IS NOT NULL");
        Hooked.at(api, app.url("/ours"));

        api.send("kim@example.com");

        app.awaitTaken("/ours", 2);
        assertThat(app.seen("/theirs")).isEmpty();
        assertThat(Stream.of("test", "rotate", "enable", "disable", "replay", "deliveries/1/replay"))
                .allMatch(action -> theirs.post(action, "").status() == 404);
        assertThat(List.of(
                        api.get(theirs.path()),
                        api.get(theirs.path() + "/deliveries"),
                        theirs.change("{}"),
                        theirs.delete()))
                .allMatch(reply -> reply.status() == 404);
    }

    @Test
    void loopbackIsRefusedOnceItIsNoLongerAllowed() throws IOException {
        Hooked hooked = Hooked.at(api, app.url("/in"));
        site.reload(api, CONFIG, "").data();
        try {
            hooked.post("test", "").data();

            assertThat(hooked.awaitDeliveries("failed", 1).findValue("error").asText())
                    .contains("allow_networks");
            assertThat(api.post(WEBHOOKS, Map.of("url", app.url("/in"))).faultyFields())
                    .containsExactly("url");
            assertThat(app.seen("/in")).isEmpty();
        } finally {
            site.reload(api, CONFIG, "127.0.0.1").data();
        }
    }

    @Test
    void aBadNetworkInTheConfigurationIsNamed() throws IOException {
        assertThat(site.reload(api, CONFIG, "127.0.0.1/33").body()).contains("webhooks.allow_networks[0]", "0 to 32");
    }

    @Test
    void aKeyThatOnlyReadsIsShownNoSecret() {
        String key = api.post("/api/v1/keys", Map.of("name", "reader", "scopes", List.of("webhooks:read")))
                .data()
                .get("key")
                .asText();
        Api reader = new Api(api.port(), key);

        assertThat(reader.get(WEBHOOKS + "/messages/secret").status()).isEqualTo(403);
        assertThat(reader.get(WEBHOOKS + "/messages/deliveries").status()).isEqualTo(200);
    }

    @Test
    void badRequestsAreNamedAndEndpointsAreBounded() {
        Hooked hooked = Hooked.at(api, app.url("/in"), "complained");

        assertThat(api.post(WEBHOOKS, "").faultyFields()).containsExactly("url");
        assertThat(api.post(WEBHOOKS, Map.of("url", "mailto:kim", "events", List.of("sent", "read"), "x", 1))
                        .faultyFields())
                .containsExactlyInAnyOrder("url", "events[1]", "x");
        assertThat(hooked.post("rotate", Map.of("overlap_seconds", -1)).faultyFields())
                .containsExactly("overlap_seconds");
        assertThat(hooked.post("replay", Map.of("since", "today")).faultyFields())
                .containsExactly("since");
        assertThat(api.get(hooked.path() + "/deliveries/x").status()).isEqualTo(404);
        assertThat(api.get(WEBHOOKS + "/nonsense").status()).isEqualTo(404);
        assertThat(api.anonymous().get(WEBHOOKS + "/messages/secret").status()).isEqualTo(401);
        IntStream.range(1, 50).forEach(i -> Hooked.at(api, app.url("/in"), "complained"));
        assertThat(api.post(WEBHOOKS, Map.of("url", app.url("/in"))).status()).isEqualTo(409);
    }
}
