package dev.postern.ops.system;

import dev.postern.ops.system.Browser.Screen;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;

/**
 * An installation for each test, and a browser that is handed on to the next. The browser leaves first, or its polls would
 * fail and be logged.
 */
abstract class AtConsole {

    static final String KIM = "kim@example.com";

    private static final Map<Screen, Queue<Browser>> IDLE = new ConcurrentHashMap<>();

    static {
        Runtime.getRuntime()
                .addShutdownHook(new Thread(() -> IDLE.values().forEach(idle -> idle.forEach(Browser::close))));
    }

    @AutoClose
    final Site site = new Site();

    @AutoClose
    final Relay relay = new Relay();

    Browser browser;

    @BeforeEach
    void openBrowser() {
        browser = IDLE.computeIfAbsent(screen(), any -> new ConcurrentLinkedQueue<>())
                .poll();
        if (browser == null) {
            browser = new Browser(screen());
        }
    }

    @AfterEach
    void leave() {
        if (browser != null) {
            try {
                browser.leave();
            } finally {
                IDLE.get(screen()).add(browser);
            }
        }
    }

    Screen screen() {
        return Screen.DESKTOP;
    }

    /** A node that sends through the relay. */
    Api startWithRelay(String more) {
        return site.start("providers: [%s]\n%s", relay.provider("relay", ""), more);
    }
}
