package dev.postern.ops.system;

import static dev.postern.ops.system.Templates.BLOCKS;
import static dev.postern.ops.system.Templates.TEMPLATES;
import static dev.postern.ops.system.Templates.fields;
import static dev.postern.ops.system.Templates.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postern.ops.system.Api.Reply;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class TemplateEditingTest {

    @AutoClose
    private static final Site site = new Site();

    private static final Api api = site.start("");
    private static final Templates here = new Templates(api);
    private static final Templates there = new Templates(site.start(""));

    @Test
    void versionsAreAddedActivatedAndRolledBackOverDrafts() {
        String path = TEMPLATES + "/welcome";
        Reply created = api.post(TEMPLATES, fields("name", "welcome", "subject", "Hi", "html", "one"));
        assertThat(created.status()).isEqualTo(201);
        assertThat(refusal(api.post(TEMPLATES, fields("name", "welcome", "html", "x"))))
                .isEqualTo("409 NAME_TAKEN");

        assertThat(here.template("welcome", "draft", "activate", false)
                        .data()
                        .get("active")
                        .asBoolean())
                .isFalse();
        assertThat(here.sent("welcome")).isEqualTo("one");
        assertThat(api.post(path + "/versions", fields("subject", "Hi", "html", "three"))
                        .data()
                        .get("version")
                        .asInt())
                .isEqualTo(3);
        assertThat(List.of(here.sent("welcome"), here.sent("welcome@1"), here.sent("welcome@2")))
                .containsExactly("three", "one", "draft");

        assertThat(api.post(path + "/rollback", fields("version", 2)).faultyFields())
                .containsExactly("body");
        assertThat(api.post(path + "/rollback", "").data().get("version").asInt())
                .isEqualTo(1);
        assertThat(refusal(api.post(path + "/rollback", "{}"))).isEqualTo("409 NO_EARLIER_VERSION");
        api.post(path + "/versions/2/activate", "").data();
        assertThat(there.sent("welcome")).isEqualTo("draft");
        assertThat(api.get(path + "/versions").data().findValuesAsText("active"))
                .containsExactly("false", "true", "false");
        assertThat(api.get(path + "@3").data())
                .isEqualTo(api.get(path + "/versions/3").data());
    }

    @Test
    void aDeletedVersionsNumberIsNotGivenOutAgain() {
        here.template("numbered", "one");
        here.template("numbered", "two", "activate", false);

        assertThat(refusal(here.delete(TEMPLATES + "/numbered/versions/1"))).isEqualTo("409 VERSION_ACTIVE");
        assertThat(here.delete(TEMPLATES + "/numbered/versions/2").status()).isEqualTo(204);
        assertThat(here.template("numbered", "three").data().get("version").asInt())
                .isEqualTo(3);
        assertThat(here.send("numbered@2").faultyFields()).containsExactly("template");
    }

    @Test
    void listsArePaged() {
        Stream.of("zz1", "zz2", "zz3").forEach(name -> here.template(name, "x").data());

        Reply first = api.get(TEMPLATES + "?cursor=zz&limit=2");
        Reply second = api.get(first.json().at("/links/next").asText());

        assertThat(first.data().findValuesAsText("name")).containsExactly("zz1", "zz2");
        assertThat(second.data().findValuesAsText("name")).containsExactly("zz3");
        assertThat(second.json().at("/links/next").isNull()).isTrue();
        assertThat(api.get(TEMPLATES).json().at("/meta/limit").asInt()).isEqualTo(50);
    }

    @Test
    void whatIsFaultyIsRefusedAndLeavesNothing() {
        Reply syntax = here.template("faulty", "<p>\n  {{#if a}}");

        assertThat(syntax.faultyFields()).containsExactly("html");
        assertThat(syntax.body()).contains("line 2, column 3");
        assertThat(here.template("faulty", "{{> nowhere}}").body())
                .contains("line 1, column 1: there is no block nowhere");
        assertThat(api.post(TEMPLATES, fields("name", "a b", "subject", "a\nb", "colour", 1))
                        .faultyFields())
                .containsExactlyInAnyOrder("name", "subject", "html", "colour");
        assertThat(Stream.of("/faulty", "/faulty/versions", "/a%00b", "/faulty/versions/x")
                        .map(path -> api.get(TEMPLATES + path).status()))
                .containsOnly(404);
        assertThat(api.anonymous().get(TEMPLATES).status()).isEqualTo(401);
    }

    @Test
    void anotherAccountsTemplatesAndBlocksDoNotExist() {
        here.block("theirs", "x").data();
        here.template("theirs", "x").data();
        site.sql("UPDATE templates SET account_id = 99 WHERE name = 'theirs' RETURNING name");

        assertThat(api.get(TEMPLATES + "/theirs").status()).isEqualTo(404);
        assertThat(here.delete(BLOCKS + "/theirs").status()).isEqualTo(404);
        assertThat(here.send("theirs").faultyFields()).containsExactly("template");
        assertThat(here.template("mine", "{{> theirs}}").faultyFields()).containsExactly("html");
    }

    @Test
    void aBlocksChangeReachesTheNextSendOnEveryNodeAndNoEarlierOne() {
        here.block("address", "0").data();
        here.block("frame", "[{{> @partial-block}} {{> address}}]").data();
        here.template("framed", "{{#> frame}}Hi{{/frame}}").data();
        String earlier = there.send("framed").id();

        for (int i = 1; i <= 10; i++) {
            here.block("address", "" + i).data();
            assertThat(there.sent(i % 2 == 0 ? "framed" : "framed@1")).isEqualTo("[Hi " + i + "]");
        }
        assertThat(api.show(earlier).get("html").asText()).isEqualTo("[Hi 0]");
        assertThat(api.get(BLOCKS + "/address").data().get("used_by").findValuesAsText("name"))
                .containsExactly("frame", "framed");
    }

    @Test
    void aBlockStaysWhileAnyVersionThatCanBeSentNeedsIt() {
        here.block("shell", "<{{> @partial-block}}>").data();
        here.template("shelled", "{{#> shell}}x{{/shell}}").data();
        here.template("shelled", "bare").data();

        assertThat(here.delete(BLOCKS + "/shell").body()).contains("BLOCK_IN_USE", "shelled@1");
        assertThat(refusal(here.block("shell", "no slot"))).isEqualTo("409 BLOCK_IN_USE");
        assertThat(here.put(BLOCKS + "/shell", fields("text", "x")).join().body())
                .contains("shelled@1", "has no html");
        assertThat(here.sent("shelled@1")).isEqualTo("<x>");

        here.delete(TEMPLATES + "/shelled/versions/1");
        assertThat(here.delete(BLOCKS + "/shell").status()).isEqualTo(204);
    }

    @Test
    void aCycleIsRefusedAlsoThroughARollback() {
        here.block("hen", "hen").data();
        here.block("egg", "{{> hen}}").data();

        assertThat(here.block("hen", "{{> egg}}").body()).contains("cycle: hen > egg > hen");
        assertThat(here.block("self", "{{> self}}").body()).contains("cycle: self > self");
        here.block("egg", "egg").data();
        here.block("hen", "{{> egg}}").data();
        assertThat(api.post(BLOCKS + "/egg/rollback", "").body()).contains("cycle: egg > hen > egg");
    }

    @Test
    void ofTwoEditsThatAreValidOnlyApartOneIsRefused() {
        for (int i = 0; i < 10; i++) {
            String a = "a" + i;
            String b = "b" + i;
            String c = "c" + i;
            Stream.of(a, b, c).forEach(name -> here.block(name, "x").data());

            var forth = there.put(BLOCKS + "/" + a, fields("html", "{{> " + b + "}}"));
            assertThat(List.of(
                            here.block(b, "{{> " + a + "}}").status(),
                            forth.join().status()))
                    .containsExactlyInAnyOrder(200, 400);
            var use = there.put(TEMPLATES + "/" + c, fields("html", "{{> " + c + "}}"));
            assertThat(List.of(
                            here.delete(BLOCKS + "/" + c).status(), use.join().status()))
                    .isIn(List.of(204, 400), List.of(409, 200));
        }
    }

    @Test
    void inlinedCssFollowsItsLayout() {
        here.block("styled", "<style>p{color:red}</style>{{> @partial-block}}").data();
        here.template("inlined", "{{#> styled}}<p>x</p>{{/styled}}", "inline_css", true)
                .data();
        assertThat(here.sent("inlined")).endsWith("<p style=\"color:red;\">x</p>");

        here.block("styled", "<style>p{color:blue}</style>{{> @partial-block}}").data();

        assertThat(here.sent("inlined")).endsWith("<p style=\"color:blue;\">x</p>");
    }

    @Test
    void aPreviewWarnsOfWhatRecipientsWouldNotice() {
        here.template(
                        "careless",
                        "<img src=\"https://example.com/a.png\"><a href=\"/shop\">{{n}}{{absent}}</a>"
                                + "é".repeat(53_000))
                .data();

        JsonNode preview = api.post(
                        TEMPLATES + "/careless/preview", fields("lane", "marketing", "data", Map.of("n", "<")))
                .data();

        assertThat(preview.get("html").asText()).contains(">&lt;</a>");
        assertThat(preview.get("warnings").findValuesAsText("code"))
                .containsExactly(
                        "missing_variable",
                        "no_unsubscribe_link",
                        "gmail_clipping",
                        "image_without_alt",
                        "relative_link");
        assertThat(api.post(TEMPLATES + "/careless@1/preview", fields("strict", true))
                        .body())
                .contains("needs the variables n, absent");
        assertThat(api.post(TEMPLATES + "/careless@2/preview", "").status()).isEqualTo(404);
    }

    @Test
    void unsavedSourceIsPreviewedWithStoredBlocksAndASoundOneHasNoWarnings() {
        here.block("leave", "<a href=\"{{unsubscribe_url}}\">Leave</a>").data();
        String html =
                "<img src=\"cid:logo\" alt=\"\"><a href=\"#top\"></a><a href=\"mailto:a@example.com\"></a>{{> leave}}";

        JsonNode preview = api.post(
                        TEMPLATES + "/preview",
                        fields("subject", "{{n}}", "html", html, "lane", "bulk", "data", Map.of("n", "&")))
                .data();

        assertThat(preview.get("subject").asText()).isEqualTo("&");
        assertThat(preview.get("text").asText()).contains("Leave", "https://example.com/unsubscribe");
        assertThat(preview.get("warnings")).isEmpty();
    }
}
