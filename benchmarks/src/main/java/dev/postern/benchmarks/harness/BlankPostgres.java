package dev.postern.benchmarks.harness;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;

import dev.postern.core.store.PostgresAddress;
import dev.postern.ops.embedded.DataDirectory;
import dev.postern.ops.embedded.EmbeddedPostgres;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The embedded Postgres, unpacked and initialised once for a whole run. A copy of it is as fresh, and much quicker made. */
public final class BlankPostgres implements Closeable {

    private final Scratch original = Scratch.create();
    private final Consumer<PostgresAddress> preparation;
    private boolean initialised;

    /** @param preparation what every copy is to find done */
    public BlankPostgres(Consumer<PostgresAddress> preparation) throws IOException {
        this.preparation = preparation;
    }

    /** Makes a data directory at a path where there is none. */
    public void copyTo(Path directory) throws IOException {
        initialise();
        try (Stream<Path> paths = Files.walk(original.path())) {
            for (Path path : paths.toList()) {
                Files.copy(path, directory.resolve(original.path().relativize(path)), COPY_ATTRIBUTES, NOFOLLOW_LINKS);
            }
        }
    }

    @Override
    public void close() throws IOException {
        original.close();
    }

    private synchronized void initialise() {
        if (!initialised) {
            try (DataDirectory data = DataDirectory.open(original.path());
                    EmbeddedPostgres postgres = EmbeddedPostgres.start(data)) {
                preparation.accept(postgres.address());
            }
            initialised = true;
        }
    }
}
