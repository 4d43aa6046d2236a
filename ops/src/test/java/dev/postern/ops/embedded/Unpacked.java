package dev.postern.ops.embedded;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.Stream;

/** The embedded Postgres, unpacked and initialised once for all tests. A copy takes a fraction of the time. */
public final class Unpacked {
    private static final Path ORIGINAL = Path.of("target", "unpacked").toAbsolutePath();

    private static boolean prepared;

    private Unpacked() {}

    /** Puts it into a data directory that has no Postgres yet. Gives the directory. */
    public static synchronized Path into(Path data) {
        try {
            Path target = PrivateFiles.directory(data).resolve("postgres");
            if (Files.notExists(target)) {
                copy(original(), target);
            }
            return data;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void copy(Path from, Path to) throws IOException {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.toList()) {
                Files.copy(
                        file,
                        to.resolve(from.relativize(file)),
                        StandardCopyOption.COPY_ATTRIBUTES,
                        LinkOption.NOFOLLOW_LINKS);
            }
        }
    }

    private static Path original() throws IOException {
        try (DataDirectory data = DataDirectory.open(ORIGINAL)) {
            PostgresServer server = new PostgresServer(data);
            if (!prepared) {
                PrivateFiles.directory(server.home());
                server.prepare();
                prepared = true;
            }
            return server.home();
        } catch (InterruptedException e) {
            throw new InterruptedIOException();
        }
    }
}
