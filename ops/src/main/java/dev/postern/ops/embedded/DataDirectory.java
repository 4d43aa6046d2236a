package dev.postern.ops.embedded;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.postern.core.runtime.Secret;
import dev.postern.core.runtime.StartupException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.stream.Stream;

/** The directory that holds Postern's state, locked against a second Postern for as long as it is open. */
public final class DataDirectory implements AutoCloseable {

    private static final String ROOT = "root";
    private static final String LOCK = "lock";
    private static final String SECRET = "secret";
    private static final String FORMAT_FILE = "format";

    /** Of the names and contents of its files. The database has versions of its own. */
    private static final int FORMAT = 1;

    private final Path path;
    private final FileChannel lock;

    private DataDirectory(Path path, FileChannel lock) {
        this.path = path;
        this.lock = lock;
    }

    /** Creates the directory if need be, and locks it. The system drops the lock however this process ends. */
    public static DataDirectory open(Path path) {
        try {
            Path real = PrivateFiles.directory(path).toRealPath();
            if (!Files.isWritable(real)) {
                throw new AccessDeniedException(real.toString());
            }
            refuseTakeover(real);
            requireKnownFormat(real);
            return new DataDirectory(real, lock(real)).marked();
        } catch (IOException e) {
            throw unusable(path, e);
        }
    }

    /** Refuses a directory that a later release has laid out. It needs no lock, and creates nothing. */
    public static void requireKnownFormat(Path path) {
        Path file = path.resolve(FORMAT_FILE);
        try {
            String format = Files.exists(file) ? Files.readString(file).strip() : Integer.toString(FORMAT);
            if (!format.matches("[1-9][0-9]{0,8}")) {
                throw new StartupException(
                        "The file %s is not Postern's, or is damaged; it should hold a number, such as %d."
                                .formatted(file, FORMAT));
            }
            if (Integer.parseInt(format) > FORMAT) {
                throw new StartupException(
                        "The data directory %s has format %s, from a newer Postern, and this one knows only up to %d; use the newer Postern."
                                .formatted(path, format, FORMAT));
            }
        } catch (IOException e) {
            throw unusable(path, e);
        }
    }

    /** Whether no Postern has kept anything there yet. */
    public static boolean isNew(Path path) {
        return Stream.of(LOCK, SECRET, FORMAT_FILE).map(path::resolve).allMatch(Files::notExists);
    }

    /** Fails as {@link #open} would where this user cannot write, and creates nothing. */
    public static void requireWritable(Path path) {
        Path nearest = path.toAbsolutePath();
        while (!Files.exists(nearest)) {
            nearest = requireNonNull(nearest.getParent());
        }
        if (!Files.isDirectory(nearest)) {
            throw unusable(path, new FileAlreadyExistsException(nearest.toString()));
        }
        if (!Files.isWritable(nearest)) {
            throw unusable(path, new AccessDeniedException(nearest.toString()));
        }
    }

    /** Whether a Postern has it open. */
    public static boolean isInUse(Path path) {
        try (FileChannel channel = FileChannel.open(path.resolve(LOCK), StandardOpenOption.READ)) {
            return channel.tryLock(0, Long.MAX_VALUE, true) == null;
        } catch (OverlappingFileLockException e) {
            return true;
        } catch (IOException noLockFile) {
            return false;
        }
    }

    /** The secret that was generated there, if one was. It needs no lock. */
    public static Optional<Secret> secretIn(Path path) {
        requireKnownFormat(path);
        try {
            Path file = path.resolve(SECRET);
            return Files.exists(file) ? Optional.of(PrivateFiles.secret(file)) : Optional.empty();
        } catch (IOException e) {
            throw unusable(path, e);
        }
    }

    /** Puts a restored secret in the place of a generated one, unless there is one. */
    public static void keepSecret(Path path, Secret secret) {
        try {
            if (secretIn(path).isEmpty()) {
                PrivateFiles.write(PrivateFiles.directory(path).resolve(SECRET), secret.reveal() + "\n");
            }
        } catch (IOException e) {
            throw unusable(path, e);
        }
    }

    /** Absolute, with symbolic links resolved. */
    public Path path() {
        return path;
    }

    /** The installation's secret, generated on first use. */
    public synchronized Secret secret() {
        try {
            return PrivateFiles.secret(path.resolve(SECRET));
        } catch (IOException e) {
            throw unusable(path, e);
        }
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private DataDirectory marked() throws IOException {
        try {
            PrivateFiles.write(path.resolve(FORMAT_FILE), FORMAT + "\n");
            return this;
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    static StartupException unusable(Path path, IOException cause) {
        return new StartupException(
                "Cannot use the data directory %s (%s); make it writable for this user, or choose another with --data-dir."
                        .formatted(path, reason(cause)),
                cause);
    }

    private static String reason(IOException cause) {
        if (cause instanceof AccessDeniedException denied) {
            return denied.getFile() + " is read-only or belongs to another user";
        }
        if (cause instanceof FileAlreadyExistsException exists) {
            return exists.getFile() + " is not a directory";
        }
        return requireNonNullElse(cause.getMessage(), cause.toString());
    }

    /** Root could use the directory, and would leave files in it that lock its owner out. */
    private static void refuseTakeover(Path directory) throws IOException {
        Path lock = directory.resolve(LOCK);
        if (ROOT.equals(System.getProperty("user.name")) && Files.exists(lock)) {
            String owner = Files.getOwner(lock).getName();
            if (!owner.equals(ROOT)) {
                throw new StartupException(
                        "The data directory %s is that of the user %s; run Postern as that user, not as root."
                                .formatted(directory, owner));
            }
        }
    }

    private static FileChannel lock(Path directory) throws IOException {
        FileChannel channel =
                FileChannel.open(directory.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        boolean locked = false;
        try {
            locked = channel.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            throw inUse(directory);
        } finally {
            if (!locked) {
                channel.close();
            }
        }
        if (!locked) {
            throw inUse(directory);
        }
        return channel;
    }

    private static StartupException inUse(Path directory) {
        return new StartupException("Another Postern is using the data directory " + directory
                + "; stop it, or choose another with --data-dir.");
    }
}
