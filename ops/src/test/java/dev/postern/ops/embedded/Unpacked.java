package dev.postern.ops.embedded;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;

/** Postgres's programs, unpacked once for all the JVMs of a run. A copy takes a fraction of the time. */
public final class Unpacked {
    private static final Path PROGRAMS = Path.of("target", "unpacked", "programs");

    private Unpacked() {}

    /** Puts them where a server in this data directory looks for them, unless it has some. Gives the directory. */
    public static synchronized Path into(Path data) {
        try {
            Path target = PrivateFiles.directory(PrivateFiles.directory(data).resolve("postgres"))
                    .resolve("programs");
            if (Files.notExists(target)) {
                unpack();
                copy(PROGRAMS, target);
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

    private static void unpack() throws IOException {
        Path lock = Files.createDirectories(PROGRAMS.getParent()).resolve("lock");
        try (FileChannel channel = FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            channel.lock();
            Programs.installArchive(Platform.host().postgres(), PROGRAMS.toAbsolutePath());
        }
    }
}
