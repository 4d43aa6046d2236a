package dev.postern.ops.system;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Java's options for a node that a test starts. None lives long enough to gain by the optimising compiler, or by a collector
 * with threads. Where the jar is built, its classes come from an archive, which saves two fifths of a start.
 */
final class ShortLived {
    /** Maven names it once it is built. */
    static final Optional<Path> JAR =
            Optional.ofNullable(System.getProperty("postern.jar")).map(Path::of);

    private static final List<String> PLAIN = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

    private ShortLived() {}

    static synchronized List<String> options() {
        List<String> options = new ArrayList<>(PLAIN);
        // An archive builds on the JDK's own, which not every JDK has.
        if (JAR.isPresent() && System.getProperty("java.vm.info").contains("sharing")) {
            options.add("-XX:SharedArchiveFile=" + archiveOf(JAR.get()));
        }
        return options;
    }

    /** For {@code POSTERN_JAVA_OPTS}, which is split at every space, even one in a path: the name of a file with them. */
    static String asOneWord(List<String> options) throws IOException {
        Path file = Files.createTempFile("postern-java", ".options");
        file.toFile().deleteOnExit();
        return "@"
                + Files.write(
                        file, options.stream().map(option -> '"' + option + '"').toList());
    }

    /** The first test to need it makes it. */
    private static Path archiveOf(Path jar) {
        Path archive = jar.resolveSibling("postern.jsa");
        try {
            if (archive.toFile().lastModified() < jar.toFile().lastModified()) {
                rehearse(jar, archive);
            }
            return archive;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void rehearse(Path jar, Path archive) throws IOException {
        List<String> options = new ArrayList<>(PLAIN);
        options.add("-XX:ArchiveClassesAtExit=" + archive);
        Path directory = Files.createDirectories(jar.resolveSibling("rehearsal"));
        Api api = new Api(Loopback.freePort(), Site.KEY);
        try (Site site = Site.empty();
                Relay relay = new Relay()) {
            // Nothing answers for Kafka, but its clients are loaded.
            Files.writeString(
                    directory.resolve("postern.yaml"),
                    "{ port: %d, providers: [%s], kafka: { bootstrap_servers: '127.0.0.1:%d' } }"
                            .formatted(api.port(), relay.provider("relay", ""), Loopback.freePort()));
            try (Launched node =
                    new Launched(options, "serve", directory, site.environment, "--config", "postern.yaml")) {
                node.awaitReady(api.port());
                api.awaitStatus(api.send("kim@example.com", "html", Links.HTML, "track", Links.TRACK), "sent");
            }
        }
    }
}
