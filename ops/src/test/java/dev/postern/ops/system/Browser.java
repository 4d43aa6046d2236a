package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.RemoteWebDriver;

/**
 * A person at the console, in headless Chromium. Controls are found by their labels, and each step waits until it can be
 * taken.
 */
final class Browser implements AutoCloseable {

    enum Screen {
        DESKTOP,
        PHONE
    }

    /** It would show itself as an element, and as an error in the log, if a page took it for markup. */
    static final String MARKUP = "<img id=planted src=x onerror=alert(1)>";

    private static final String FIND_CONTROL = """
            const [selector, label] = arguments;
            const within = document.querySelector('dialog[open]') ?? document;
            const nameOf = (control) => control.ariaLabel ?? (control.labels?.[0] ?? control).textContent.trim();
            return [...within.querySelectorAll(selector)].find(
                (control) => nameOf(control) === label && !control.disabled && control.ariaDisabled !== 'true');
            """;

    private final ChromeDriverService service;
    private final RemoteWebDriver driver;
    private final List<String> expectedErrors = new ArrayList<>();
    private int port;

    Browser(Screen screen) {
        ChromeOptions options = switch (screen) {
            case DESKTOP -> new ChromeOptions().addArguments("--window-size=1440,1400");
            case PHONE ->
                new ChromeOptions()
                        .setExperimentalOption(
                                "mobileEmulation", Map.of("deviceMetrics", Map.of("width", 360, "height", 800)));
        };
        options.setBinary(program("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"))
                .addArguments(
                        "--headless",
                        // It ends when the pipe does, even where the driver knows only of a script that started it.
                        "--remote-debugging-pipe",
                        "--lang=en-US",
                        // Drawing takes much of a test's time.
                        "--disable-gpu",
                        "--force-prefers-reduced-motion",
                        // Root, as in a container, cannot have the sandbox.
                        "--no-sandbox",
                        "--disable-dev-shm-usage",
                        // As without the internet.
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
                .setCapability(ChromeOptions.LOGGING_PREFS, Map.of(LogType.BROWSER, "SEVERE"));
        service = new ChromeDriverService.Builder()
                .usingDriverExecutable(program("chromedriver"))
                .usingPort(Loopback.freePort())
                .build();
        try {
            service.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        driver = new RemoteWebDriver(service.getUrl(), options);
    }

    /** Loads an address, and signs in there with the key. */
    Browser signIn(Api holder, String path) {
        return visit(holder, path)
                .type("API key", holder.key())
                .press("Sign in")
                .awaitElement(".shell");
    }

    Browser visit(Api node, String path) {
        port = node.port();
        return visit(path);
    }

    Browser visit(String path) {
        driver.get("http://127.0.0.1:" + port + "/console" + path);
        return this;
    }

    Browser reload() {
        driver.navigate().refresh();
        return this;
    }

    Browser back() {
        driver.navigate().back();
        return this;
    }

    /** What follows {@code /console} in the address bar. */
    String path() {
        return driver.getCurrentUrl().replaceFirst(".*?/console", "");
    }

    Browser press(String label) {
        return await(() -> {
            WebElement control = control("a, button, [type=checkbox]", label);
            script("arguments[0].scrollIntoView({block: 'center'})", control);
            control.click();
        });
    }

    /** Replaces what the field holds. */
    Browser type(String label, String text) {
        return await(
                () -> control("input, textarea", label).sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.DELETE, text));
    }

    /** For a field whose keys depend on the locale. */
    Browser fill(String label, String value) {
        return await(() -> script("arguments[0].value = arguments[1]", control("input", label), value));
    }

    Browser choose(String label, String value) {
        return await(() -> control("select", label)
                .findElement(By.cssSelector("option[value='" + value + "']"))
                .click());
    }

    Browser upload(Path file) {
        return await(() -> driver.findElement(By.cssSelector("[type=file]")).sendKeys(file.toString()));
    }

    /** To whatever has the focus. */
    Browser keys(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
        return this;
    }

    String focused() {
        return driver.switchTo().activeElement().getAccessibleName();
    }

    Browser see(String... texts) {
        return seeIn("body", texts);
    }

    Browser seeIn(String selector, String... texts) {
        return await(() -> assertThat(String.join("\n", texts(selector))).contains(texts));
    }

    /** Waits until the elements' texts are just these. */
    Browser seeExactly(String selector, String... texts) {
        return await(() -> assertThat(texts(selector)).containsExactly(texts));
    }

    Browser seeInMail(String text) {
        return await(() -> assertThat(inMail("mail.body.innerText")).asString().contains(text));
    }

    Browser awaitElement(String selector) {
        return await(() -> driver.findElement(By.cssSelector(selector)));
    }

    /** As they are rendered, with single spaces. */
    List<String> texts(String selector) {
        Object texts = script("return [...document.querySelectorAll(arguments[0])].map((e) => e.innerText)", selector);
        return ((List<?>) texts)
                .stream()
                        .map(text -> text.toString().strip().replaceAll("\\s+", " "))
                        .toList();
    }

    /** Evaluates an expression in which {@code mail} is the frame's document. */
    Object inMail(String expression) {
        return script("const mail = document.querySelector('iframe').contentDocument; return " + expression);
    }

    Object script(String source, Object... arguments) {
        return driver.executeScript(source, arguments);
    }

    /** The browser logs each refusal by the API, so a test that provokes one says so. */
    Browser expectError(String part) {
        expectedErrors.add(part);
        return this;
    }

    Browser await(ThrowingRunnable step) {
        Api.eventually()
                .pollInSameThread()
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(step);
        return this;
    }

    /** Leaves the console, as a person who is not known there, and fails if the log has an error that was not expected. */
    void leave() {

        driver.get("about:blank");
        try {
            assertThat(driver.manage().logs().get(LogType.BROWSER).getAll())
                    .filteredOn(entry -> entry.getLevel().equals(Level.SEVERE))
                    .extracting(LogEntry::getMessage)
                    .filteredOn(message -> expectedErrors.stream().noneMatch(message::contains))
                    .as("errors in the browser's log")
                    .isEmpty();
        } finally {
            expectedErrors.clear();
            // Storage belongs to an origin, and so goes with the port. Cookies belong to the host.
            Api.Reply cleared = new Api(service.getUrl().getPort(), null)
                    .post(
                            "/session/" + driver.getSessionId() + "/goog/cdp/execute",
                            Map.of("cmd", "Network.clearBrowserCookies", "params", Map.of()));
            assertThat(cleared.status()).as(cleared.body()).isEqualTo(200);
        }
    }

    @Override
    public void close() {
        driver.quit();
        service.stop();
    }

    private WebElement control(String selector, String label) {
        if (script(FIND_CONTROL, selector, label) instanceof WebElement control) {
            return control;
        }
        throw new AssertionError("Nothing is labelled \"" + label + "\" in: " + texts("body"));
    }

    private static File program(String... names) {
        return Stream.of(names)
                .flatMap(name -> Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> new File(folder, name)))
                .filter(File::canExecute)
                .findFirst()
                .orElseGet(() -> {
                    String reason = "Skipped a test of the console: there is no " + names[0] + " on PATH";
                    // Maven counts the tests that it skips, and does not say why.
                    System.err.println(reason);
                    return abort(reason);
                });
    }
}
