package dev.postern.ops;

import static java.util.Objects.requireNonNull;

import dev.postern.core.runtime.Secret;
import dev.postern.core.runtime.StartupException;
import dev.postern.core.store.PostgresAddress;
import dev.postern.ops.backup.Archive;
import dev.postern.ops.backup.Dump;
import dev.postern.ops.config.Config;
import dev.postern.ops.embedded.DataDirectory;
import dev.postern.ops.embedded.EmbeddedPostgres;
import dev.postern.ops.store.Jdbc;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code postern backup} and {@code postern restore}, for the stores of a configuration. Each blocks, and gives its report. */
final class Backups {

    private Backups() {}

    /** An embedded Postgres is asked where it runs, and is started if it does not. */
    static String backUp(Config config, Path file) {
        Path folder = config.dataDir();
        if (config.postgres() == null) {
            DataDirectory.requireKnownFormat(folder);
        }
        if (Files.exists(file)) {
            throw new StartupException(file + " exists; choose another name.");
        } else if (config.postgres() == null && !Files.isDirectory(folder.resolve("postgres"))) {
            throw new StartupException(
                    "There is no installation in " + folder + "; name its --data-dir or its --config.");
        }
        try (Teardown teardown = new Teardown()) {
            PostgresAddress address = config.postgres() == null && DataDirectory.isInUse(folder)
                    ? EmbeddedPostgres.runningIn(folder)
                    : Stores.openPostgres(config, teardown);

            return "Wrote %,d rows and the secret to %s."
                    .formatted(write(Jdbc.primary(address), config, file.toAbsolutePath()), file);
        } catch (IOException | SQLException e) {
            throw new StartupException("The backup failed, and " + file + " was not written: " + e, e);
        }
    }

    static String restore(Config config, Path file) {
        try (Teardown teardown = new Teardown();
                InputStream in = Files.newInputStream(file);
                Archive archive = new Archive(in)) {
            requireSecret(config, archive.secret());
            Jdbc target = Jdbc.primary(Stores.openPostgres(config, teardown));
            if (config.secret() == null) {
                DataDirectory.keepSecret(config.dataDir(), archive.secret());
            }
            Archive.Restored restored = archive.restoreInto(target);
            return "Restored %,d rows as of %s.".formatted(restored.rows(), archive.takenAt())
                    + restored.pausedLanes().stream()
                            .map(
                                    "\nMail waits in the lane %1$s, and may have been sent since. To let it go: postern queues resume --lane %1$s"
                                            ::formatted)
                            .collect(Collectors.joining());
        } catch (IOException e) {
            throw new StartupException(file + " is no whole backup of Postern, and nothing was restored: " + e, e);
        } catch (SQLException e) {
            throw new StartupException("Postgres refused the backup, and nothing was restored: " + e.getMessage(), e);
        }
    }

    /** Only its owner can read it, and it gets its name only once it is whole. */
    private static long write(Jdbc jdbc, Config config, Path file) throws IOException, SQLException {
        Path draft = Files.createTempFile(requireNonNull(file.getParent()), file.getFileName() + ".", ".partial");
        try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
            OutputStream buffered = new BufferedOutputStream(out);
            long rows = Dump.write(jdbc, check -> secretWith(check, config), buffered);
            buffered.flush();
            out.getFD().sync();
            Files.move(draft, file);
            return rows;
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private static Optional<Secret> secretOf(Config config) {
        return Optional.ofNullable(config.secret()).or(() -> DataDirectory.secretIn(config.dataDir()));
    }

    private static Secret secretWith(byte[] check, Config config) {
        return Stream.concat(secretOf(config).stream(), config.previousSecrets().stream())
                .filter(secret -> Arrays.equals(Installation.checkOf(secret), check))
                .findFirst()
                .orElseThrow(
                        () -> new StartupException(
                                "A backup is of no use without the secret that the database was last used with; set `secret` as its nodes have it."));
    }

    private static void requireSecret(Config config, Secret ofBackup) {
        Optional<Secret> current = secretOf(config);
        if (current.isPresent()
                && Stream.concat(current.stream(), config.previousSecrets().stream())
                        .map(Secret::reveal)
                        .noneMatch(ofBackup.reveal()::equals)) {
            throw new StartupException(
                    "The backup has another secret than this configuration or data directory; restore into a new data directory, "
                            + "without `secret`, or list the backup's under `previous_secrets`.");
        }
    }
}
