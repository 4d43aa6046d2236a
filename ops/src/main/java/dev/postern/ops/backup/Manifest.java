package dev.postern.ops.backup;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.postern.core.runtime.StartupException;
import dev.postern.ops.store.Schema;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The first entry of a backup. The names of its components are the stored format.
 *
 * @param migrations the schema that the rows fit
 * @param days those that had partitions, as {@code YYYYMMDD}
 * @param tables in the order of their entries, in which none refers to a later one
 * @param sequences the last value of each that has been used
 */
record Manifest(
        int format,
        String takenAt,
        String secret,
        List<Schema.Step> migrations,
        List<String> days,
        List<Table> tables,
        Map<String, Long> sequences) {

    static final int FORMAT = 1;
    static final String ENTRY = "manifest.json";

    private static final int MAX_BYTES = 1 << 20;
    private static final ObjectMapper JSON =
            new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

    /** Its rows are in Postgres's text format for COPY. */
    record Table(String name, List<String> columns) {

        String entry() {
            return "tables/" + name + ".copy";
        }

        String quotedName() {
            return quote(name);
        }

        String quotedColumns() {
            return columns.stream().map(Table::quote).collect(Collectors.joining(", "));
        }

        private static String quote(String identifier) {
            return '"' + identifier.replace("\"", "\"\"") + '"';
        }
    }

    static Manifest read(InputStream entry) throws IOException {
        JsonNode json = JSON.readTree(entry.readNBytes(MAX_BYTES));
        if (json.path("format").asInt() > FORMAT) {
            throw new StartupException(
                    "The backup has format " + json.get("format") + ", from a newer Postern; use that one.");
        }
        return JSON.readerFor(Manifest.class)
                .with(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
                .readValue(json);
    }

    byte[] encode() throws IOException {
        return JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(this);
    }

    int schemaVersion() {
        return migrations.stream().mapToInt(Schema.Step::version).max().orElse(0);
    }

    @Override
    public String toString() {
        return "the backup of " + takenAt;
    }
}
