package dev.postern.ops.backup;

import dev.postern.core.runtime.Secret;
import dev.postern.core.runtime.StartupException;
import dev.postern.core.store.Postgres;
import dev.postern.ops.store.Jdbc;
import dev.postern.ops.store.Schema;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;

/** A backup that is being read. Its rows go in whole or not at all, and only into a database that no node has used. */
public final class Archive implements AutoCloseable {

    private static final String PARTITIONS = """
            SELECT create_partitions(name, first_id_on(day), first_id_on(day + 1)) FROM (SELECT ?::text) d(name), to_date(name, 'YYYYMMDD') day
            """;

    private static final String WAITING = """
            (SELECT lane FROM queue UNION ALL SELECT lane FROM campaigns WHERE status = 'sending' AND finished_at IS NULL) waiting
            """;

    private static final String PAUSE = """
            INSERT INTO pauses (kind, name, reason)
            SELECT DISTINCT 'lane', lane::text, 'Its mail comes from a backup, and may have been sent since' FROM %s
            ON CONFLICT (kind, name) DO UPDATE SET reason = excluded.reason, paused_at = now(), resumed_at = NULL
            RETURNING name
            """.formatted(WAITING);

    /**
     * What a restore did.
     *
     * @param pausedLanes those that had mail waiting, which may have left after the backup was taken
     */
    public record Restored(long rows, List<String> pausedLanes) {}

    private final ZipInputStream zip;
    private final Manifest manifest;

    /** Takes the stream over. */
    public Archive(InputStream in) throws IOException {
        zip = new ZipInputStream(new BufferedInputStream(in));
        expect(Manifest.ENTRY);
        manifest = Manifest.read(zip);
    }

    public Secret secret() {
        return new Secret(manifest.secret());
    }

    public String takenAt() {
        return manifest.takenAt();
    }

    /** The rows are loaded into the schema that they came from, and then go through the migrations that it lacks. */
    public Restored restoreInto(Jdbc jdbc) throws IOException, SQLException {
        Schema schema = new Schema(jdbc, Postgres.SCHEMA);
        schema.requireKnown("The backup", manifest.migrations());
        schema.requireKnown();
        requireUnused(jdbc);
        schema.migrateTo(manifest.schemaVersion());
        Restored restored = load(jdbc);
        schema.migrate();
        return restored;
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }

    private static void requireUnused(Jdbc jdbc) throws SQLException {
        try (Transaction survey = new Transaction(jdbc)) {
            if (survey.holdsInstallation()) {
                throw new StartupException(
                        "This database already holds an installation; restore into a new data directory or an empty database.");
            }
        }
    }

    private Restored load(Jdbc jdbc) throws IOException, SQLException {
        try (Transaction loading = new Transaction(jdbc)) {
            loading.run("TRUNCATE "
                    + manifest.tables().stream().map(Manifest.Table::quotedName).collect(Collectors.joining(", ")));
            for (String day : manifest.days()) {
                loading.run(PARTITIONS, day);
            }
            long rows = 0;
            for (Manifest.Table table : manifest.tables()) {
                rows += load(loading, table);
            }
            for (Map.Entry<String, Long> sequence : manifest.sequences().entrySet()) {
                loading.run("SELECT setval(quote_ident(?), ?)", sequence.getKey(), sequence.getValue());
            }
            List<String> paused = loading.list(PAUSE, row -> row.getString(1));
            loading.commit();
            return new Restored(rows, paused);
        }
    }

    /** Triggers would put every message and event into the journal a second time. */
    private long load(Transaction loading, Manifest.Table table) throws IOException, SQLException {
        expect(table.entry());
        String name = table.quotedName();
        loading.run("ALTER TABLE " + name + " DISABLE TRIGGER USER");
        long rows = loading.copier().copyIn("COPY %s (%s) FROM STDIN".formatted(name, table.quotedColumns()), zip);
        loading.run("ALTER TABLE " + name + " ENABLE TRIGGER USER; ANALYZE " + name);
        return rows;
    }

    private void expect(String name) throws IOException {
        ZipEntry entry = zip.getNextEntry();
        if (entry == null || !entry.getName().equals(name)) {
            throw new ZipException("it lacks " + name);
        }
    }
}
