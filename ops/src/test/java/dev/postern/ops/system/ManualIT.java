package dev.postern.ops.system;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.postern.ops.config.ConfigLoader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples of the README and of {@code docs}, word for word but for ports and the key. */
class ManualIT {

    private static final Site SITE = new Site();
    private static final Api API = SITE.start("");

    @TempDir
    private Path directory;

    @AfterAll
    static void stop() {
        SITE.close();
    }

    /** {@link FirstRunIT} runs its first command, and its second runs this test. */
    @Test
    void theReadmesFirstSendArrives() throws IOException {
        Manual readme = Manual.page("README.md");
        String commands = readme.blocks("sh").get(0);
        assertThat(commands.replaceAll(" +#.*", "")).isEqualTo("./postern serve\nmvn verify\n");

        String printed = run(readme.with(commands, "").with("pst_…", Site.KEY));

        String id = printed.replaceFirst("(?s).*\"id\":\"([^\"]+).*", "$1");
        API.awaitStatus(id, "sent");
        assertThat(API.show(id).get("html").asText()).isEqualTo("<p>It works.</p>");
    }

    @Test
    void theWalkThroughSendsClicksAndBounces() throws IOException {
        int port = Loopback.freePort();
        try (Relay relay = new Relay()) {
            String printed = Manual.page("docs/walkthrough.md")
                    .with("1025", relay.port)
                    .with(":8470", ":" + port)
                    .run(Manual.ROOT, Map.of("POSTERN_PORT", "" + port, "TMPDIR", directory.toString()));

            assertThat(relay.to("example.com")).hasSize(1);
            assertThat(printed)
                    .contains("302 https://example.com/start\n200", "\"reason\":\"hard_bounce\"")
                    .contains("\"machine_opens\":1", "\"machine_clicks\":1");
            assertThat(Stream.of("accepted", "sent", "clicked", "opened", "bounced"))
                    .allMatch(type -> printed.contains("\"type\":\"" + type + "\"\n"));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            accounts    | "access_token":
            campaigns   | Hello Lee, here is what is new in your free plan.
            events      | "secret":"whsec_
            links       | "tracking_url":"https://go.example.org"
            templates   | Hi Kim, you have €20.00 to spend.
            """)
    void aPagesExamplesWork(String page, String expected) throws IOException {
        Files.writeString(
                directory.resolve("list.csv"),
                Manual.page("docs/campaigns.md").blocks("csv").get(0));

        assertThat(run(Manual.page("docs/" + page + ".md"))).contains(expected);
    }

    @Test
    void theImportOfSuppressionsWorks() throws IOException {
        Files.writeString(directory.resolve("list.csv"), "gone@example.net\n");

        assertThat(run(Manual.page("docs/suppression.md"))).contains("\"reasons\":{\"unsubscribe\":1}");
    }

    @Test
    void everyExampleOfSettingsLoads() throws IOException {
        Authority authority = Authority.in(directory);
        List<String> examples = new ArrayList<>();
        try (Stream<Path> pages = Files.list(Manual.ROOT.resolve("docs"))) {
            for (Path page :
                    pages.filter(path -> path.toString().endsWith(".md")).toList()) {
                examples.addAll(new Manual(Files.readString(page)).blocks("yaml"));
            }
        }

        assertThat(examples).hasSizeGreaterThan(15).allSatisfy(example -> {
            String yaml = (example.startsWith("- ") ? "providers:\n" : "")
                    + example.replace("/etc/postern/", "~/")
                            .replace("fullchain.pem", "server.crt")
                            .replace("privkey.pem", "server.key");
            Map<String, String> variables = Pattern.compile("\\$\\{(\\w+)}")
                    .matcher(yaml)
                    .results()
                    .map(reference -> reference.group(1))
                    .distinct()
                    .collect(toMap(name -> name, name -> "the-value-of-the-" + name));
            Path file = Files.writeString(directory.resolve("postern.yaml"), authority.resolve(yaml));
            assertThatNoException().isThrownBy(() -> ConfigLoader.load(file, variables, Map.of()));
        });
    }

    private String run(Manual page) throws IOException {
        return page.with(":8470", ":" + API.port())
                .run(directory, Map.of("POSTERN_URL", "http://127.0.0.1:" + API.port(), "POSTERN_KEY", Site.KEY));
    }
}
