package dev.postern.ops.config;

import dev.postern.core.runtime.WireName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The tables of settings in {@code docs/configuration.md}: those that have a column of defaults. */
final class SettingsPage {
    private static final Path PAGE = Path.of("..", "docs", "configuration.md");
    private static final Pattern CODE = Pattern.compile("`([^`]+)`");

    /**
     * One setting.
     *
     * @param path such as {@code delivery.guard.min_sent}, {@code domains.NAME.rate} or {@code providers[smtp].host}
     * @param byDefault the cell as it is written
     */
    record Entry(String path, String byDefault) {}

    private SettingsPage() {}

    static List<Entry> entries() throws IOException {
        List<Entry> entries = new ArrayList<>();
        String section = "";
        List<String> columns = List.of();
        for (String line : Files.readAllLines(PAGE)) {
            if (line.startsWith("## ")) {
                section = String.join("", code(line));
            } else if (!line.startsWith("|")) {
                columns = List.of();
            } else if (columns.isEmpty()) {
                columns = cells(line);
            } else if (columns.contains("Default") && !line.startsWith("|---")) {
                entries.addAll(row(section, columns, cells(line)));
            }
        }
        return entries;
    }

    private static List<Entry> row(String section, List<String> columns, List<String> cells) {
        List<String> prefixes = section.equals("providers")
                ? types(columns.contains("Types") ? cells.get(columns.indexOf("Types")) : "All")
                        .map("providers[%s]."::formatted)
                        .toList()
                : List.of(section.isEmpty() ? "" : section + ".");
        return prefixes.stream()
                .flatMap(prefix -> code(cells.get(0)).stream()
                        .map(key -> new Entry(prefix + key, cells.get(columns.indexOf("Default")))))
                .toList();
    }

    /** The cell lists them, or says which are left out of all. */
    private static Stream<String> types(String cell) {
        return cell.startsWith("All")
                ? Stream.of(ProviderType.values())
                        .map(WireName::of)
                        .filter(type -> !code(cell).contains(type))
                : code(cell).stream();
    }

    private static List<String> cells(String line) {
        return Stream.of(line.substring(1).split("\\|", -1)).map(String::strip).toList();
    }

    private static List<String> code(String text) {
        return CODE.matcher(text).results().map(found -> found.group(1)).toList();
    }
}
