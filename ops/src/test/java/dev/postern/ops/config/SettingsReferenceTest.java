package dev.postern.ops.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.runtime.StartupException;
import dev.postern.core.runtime.WireName;
import dev.postern.ops.config.SettingsPage.Entry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the reference to the loader, which names a section's valid keys when it refuses an unknown one. */
class SettingsReferenceTest {
    private static final String STRANGER = "zzzzzzzzzzzzzzzz";
    private static final Pattern VALID_KEYS = Pattern.compile(STRANGER + " is unknown;.* out of (.+)\\.");
    private static final Pattern VALUE = Pattern.compile("`([^`]+)`");

    /** What a section cannot do without. */
    private static final Map<String, String> REQUIRED = Map.of(
            "smtp", "port: 2525",
            "kafka", "bootstrap_servers: '127.0.0.1:9092'",
            "providers[smtp]", "host: 127.0.0.1",
            "providers[ses]", "region: eu-west-1, access_key_id: k, secret_access_key: s",
            "providers[mailgun]", "api_key: k, domain: example.com",
            "providers[mailjet]", "api_key: k, api_secret: s",
            "providers[capture]", "");

    @TempDir
    private Path directory;

    @Test
    void thePageHasEverySettingOnceAndNoOther() throws IOException {
        List<String> documented =
                SettingsPage.entries().stream().map(Entry::path).toList();
        List<String> known = new ArrayList<>();
        for (String key : keysOf("")) {
            known.addAll(key.equals("providers") ? ofProviders() : settingsAt(key));
        }

        assertThat(documented).doesNotHaveDuplicates().containsAll(known);
        assertThat(documented)
                .allSatisfy(path -> assertThat(known)
                        .as("A setting or a section named %s", path)
                        .anyMatch(setting -> setting.equals(path) || setting.startsWith(path + ".")));
    }

    @Test
    void writingAStatedDefaultChangesNothing() throws IOException {
        List<Entry> stated = SettingsPage.entries().stream()
                .filter(entry -> VALUE.matcher(entry.byDefault()).matches())
                .toList();

        assertThat(stated).isNotEmpty().allSatisfy(entry -> {
            String value = entry.byDefault().replace("`", "");
            // In a file, a relative path would start at that file.
            Config written = entry.path().equals("data_dir")
                    ? ConfigLoader.load(null, Map.of(), Map.of("data_dir", value))
                    : load(yaml(entry.path(), value));
            assertThat(written).as(entry.toString()).usingRecursiveComparison().isEqualTo(load(without(entry.path())));
        });
    }

    @Test
    void aDefaultInWordsHidesNoFigure() throws IOException {
        assertThat(SettingsPage.entries())
                .filteredOn(entry -> !VALUE.matcher(entry.byDefault()).matches())
                .allSatisfy(
                        entry -> assertThat(entry.byDefault()).as(entry.path()).matches("[a-z]\\D*"));
    }

    private List<String> ofProviders() throws IOException {
        List<String> settings = new ArrayList<>();
        for (ProviderType type : ProviderType.values()) {
            settings.addAll(settingsAt("providers[" + WireName.of(type) + "]"));
        }
        return settings;
    }

    /** The path itself, unless it is a section, a list of sections, or sections that the operator names. */
    private List<String> settingsAt(String path) throws IOException {
        for (String section : List.of(path, path + "[]", path + ".NAME")) {
            List<String> settings = new ArrayList<>();
            for (String key : keysOf(section + ".")) {
                settings.addAll(settingsAt(section + "." + key));
            }
            if (!settings.isEmpty()) {
                return settings;
            }
        }
        return List.of(path);
    }

    private List<String> keysOf(String prefix) throws IOException {
        try {
            load(yaml(prefix + STRANGER, "1"));
            throw new AssertionError("An unknown key is taken in " + prefix);
        } catch (StartupException refusal) {
            Matcher keys = VALID_KEYS.matcher(refusal.getMessage());
            return keys.find() ? List.of(keys.group(1).split(", ")) : List.of();
        }
    }

    private Config load(String yaml) throws IOException {
        return ConfigLoader.load(Files.writeString(directory.resolve("postern.yaml"), yaml), Map.of(), Map.of());
    }

    private static String yaml(String path, String value) {
        String[] keys = path.replace("NAME", path.startsWith("domains.") ? "default" : "partner")
                .split("\\.", 2);
        return keys.length == 1 ? member(keys[0], value) : section(keys[0], member(keys[1], value) + ", ");
    }

    /** The least that has the setting's section. */
    private static String without(String path) {
        return path.contains(".") ? section(path.substring(0, path.indexOf('.')), "") : "";
    }

    /** Of two members with one key the loader reads the first, so these come before the required ones. */
    private static String section(String name, String members) {
        return name.startsWith("providers[")
                ? "providers: [{ %s name: p, type: %s, %s }]"
                        .formatted(members, name.replaceAll(".*\\[|]", ""), REQUIRED.getOrDefault(name, "api_key: k"))
                : member(name, "{ " + members + REQUIRED.getOrDefault(name, "") + " }");
    }

    private static String member(String path, String value) {
        String[] keys = path.split("\\.", 2);
        String inner = keys.length == 1 ? value : "{ " + member(keys[1], value) + " }";
        return keys[0].endsWith("[]") ? keys[0].replace("[]", ": [" + inner + "]") : keys[0] + ": " + inner;
    }
}
