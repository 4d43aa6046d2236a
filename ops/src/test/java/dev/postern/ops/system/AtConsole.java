package dev.postern.ops.system;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;

/** An installation for each test, and a browser for each class. The browser leaves first, or its polls would fail and be logged. */
abstract class AtConsole {

    static final String KIM = "kim@example.com";

    @AutoClose
    final Site site = new Site();

    @AutoClose
    final Relay relay = new Relay();

    static Browser browser;

    @BeforeEach
    void openBrowser() {
        if (browser == null) {
            browser = newBrowser();
        }
    }

    @AfterEach
    void leave() {
        if (browser != null) {
            browser.leave();
        }
    }

    @AfterAll
    static void closeBrowser() {
        if (browser != null) {
            browser.close();
            browser = null;
        }
    }

    Browser newBrowser() {
        return Browser.desktop();
    }

    /** A node that sends through the relay. */
    Api startWithRelay(String more) {
        return site.start("providers: [%s]\n%s", relay.provider("relay", ""), more);
    }
}
