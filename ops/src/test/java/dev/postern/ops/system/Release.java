package dev.postern.ops.system;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The folder of what one release stored and promised. {@link ReleaseMaker} writes it, and after that nothing may. */
record Release(String version) {
    static final String CONFIGURATION = "postern.yaml";
    static final String DUMP = "dump.sql";
    static final String BACKUP = "backup.zip";
    static final String KAFKA_RECORDS = "kafka.jsonl";
    static final String OPENAPI = "openapi.json";
    static final String NOTES = "notes.json";

    private static final Path FOLDERS = Path.of("src", "test", "resources", "releases");

    static List<Release> all() throws IOException {
        try (Stream<Path> folders = Files.list(FOLDERS)) {
            return folders.sorted()
                    .map(folder -> new Release(folder.getFileName().toString()))
                    .toList();
        }
    }

    Path folder() {
        return FOLDERS.resolve(version);
    }

    Path file(String name) {
        return folder().resolve(name);
    }

    /** Starts a node that has its secret and admin key from the configuration and the database, and not from the site. */
    static Api start(Site site, String configuration, Relay relay, int smtpPort) {
        site.environment.remove("POSTERN_SECRET");
        site.environment.remove("POSTERN_ADMIN_KEY");
        site.environment.putAll(Map.of(
                "RELAY_PORT", Integer.toString(relay.port),
                "SMTP_PORT", Integer.toString(smtpPort),
                "BROKERS", SharedBroker.INSTANCE.bootstrapServers()));
        return site.start("%s", configuration);
    }

    @Override
    public String toString() {
        return version;
    }
}
