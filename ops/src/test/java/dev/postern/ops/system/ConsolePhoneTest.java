package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The console on a screen 360 pixels wide. */
class ConsolePhoneTest extends AtConsole {

    private static final String LONG = "w".repeat(60);
    private static final String ADDRESS = LONG + "@example.com";

    @Override
    Browser.Screen screen() {
        return Browser.Screen.PHONE;
    }

    @Test
    void everyPageFitsWhateverTheLengthOfItsNames() {
        Api api = site.start("providers: [{ name: %s, type: capture }]", LONG);
        String message = api.send(ADDRESS, "subject", LONG, "html", "<table width=900>", "tags", List.of(LONG));
        api.awaitStatus(message, "sent");
        api.post("/api/v1/queues/lanes/transactional/pause", "").data();
        api.send(ADDRESS);
        api.post("/api/v1/campaigns", Map.of("name", LONG, "from", ADDRESS, "subject", LONG, "text", LONG))
                .data();
        api.post("/api/v1/campaigns/1/recipients", Map.of("recipients", List.of(ADDRESS)))
                .data();
        api.post("/api/v1/templates", Map.of("name", LONG, "subject", LONG, "html", LONG))
                .data();
        api.post("/api/v1/suppressions", Map.of("email", "x" + ADDRESS)).data();
        String webhook = api.post("/api/v1/webhooks", Map.of("url", "https://app.invalid/" + LONG))
                .id();
        Tenants.newKey(api, "name", LONG).data();

        browser.signIn(api, "").awaitElement("canvas");
        assertFits();
        for (String section : List.of(
                "Messages", "Campaigns", "Templates", "Queues", "Providers", "Suppressions", "Webhooks", "Keys")) {
            browser.press("Menu").press(section).seeExactly("h1", section).awaitElement("table");
            assertFits();
        }
        for (String page : List.of("/messages/" + message, "/campaigns/1", "/templates/" + LONG)) {
            browser.visit(page).awaitElement(".mail");
            assertFits();
        }
        browser.visit("/webhooks/" + webhook).see("No deliveries");
        assertFits();
    }

    private void assertFits() {
        assertThat(browser.script("return document.documentElement.scrollWidth"))
                .as(browser.path())
                .isEqualTo(360L);
    }
}
