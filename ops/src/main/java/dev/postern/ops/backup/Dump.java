package dev.postern.ops.backup;

import dev.postern.core.runtime.Secret;
import dev.postern.core.runtime.StartupException;
import dev.postern.core.store.Postgres;
import dev.postern.ops.store.Jdbc;
import dev.postern.ops.store.Schema;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes a backup from one snapshot, so nodes may go on running. */
public final class Dump {

    // A table's depth is the length of its longest chain of foreign keys.
    private static final String TABLES = """
            WITH RECURSIVE chains AS (
                SELECT oid, 0 AS depth FROM pg_class
                WHERE relnamespace = current_schema()::regnamespace AND relkind IN ('r', 'p') AND NOT relispartition
                  AND relname <> 'flyway_schema_history'
                UNION ALL
                SELECT conrelid, depth + 1 FROM chains JOIN pg_constraint ON confrelid = chains.oid AND conrelid <> confrelid
            )
            SELECT relname, ARRAY(SELECT attname::text FROM pg_attribute
                                  WHERE attrelid = oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum)
            FROM (SELECT oid, max(depth) AS depth FROM chains GROUP BY oid) deepest JOIN pg_class USING (oid)
            ORDER BY depth, relname
            """;

    private static final String MIGRATIONS = """
            SELECT version::int, checksum FROM flyway_schema_history WHERE success AND version IS NOT NULL AND type = 'SQL' ORDER BY 1
            """;

    private static final String DAYS = """
            SELECT DISTINCT right(tablename, 8) FROM pg_tables WHERE schemaname = current_schema() AND tablename ~ '_[0-9]{8}$' ORDER BY 1
            """;

    private static final String SEQUENCES =
            "SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = current_schema() AND last_value IS NOT NULL";

    private Dump() {}

    /**
     * Gives the number of rows. The stream is left open.
     *
     * @param secrets finds the secret of which the database holds this check
     */
    public static long write(Jdbc jdbc, Function<byte[], Secret> secrets, OutputStream out)
            throws IOException, SQLException {
        new Schema(jdbc, Postgres.SCHEMA).requireKnown();
        List<Manifest.Table> tables = tables(jdbc);
        try (Transaction snapshot = new Transaction(jdbc)) {
            // Before the first query fixes the snapshot, or retention could move rows that it would then not see.
            snapshot.run(
                    "LOCK " + tables.stream().map(Manifest.Table::quotedName).collect(Collectors.joining(", "))
                            + " IN ACCESS SHARE MODE");
            if (!snapshot.list(TABLES, Dump::table).equals(tables)) {
                throw new StartupException("The schema was migrated just now; try again.");
            }
            Secret secret = secrets.apply(snapshot.list("SELECT secret_check FROM installation", row -> row.getBytes(1))
                    .get(0));
            ZipOutputStream zip = new ZipOutputStream(out);
            zip.setLevel(Deflater.BEST_SPEED);
            zip.putNextEntry(new ZipEntry(Manifest.ENTRY));
            zip.write(manifest(snapshot, secret, tables).encode());
            long rows = 0;
            for (Manifest.Table table : tables) {
                zip.putNextEntry(new ZipEntry(table.entry()));
                OutputStream buffered = new BufferedOutputStream(zip, 1 << 16);
                rows += snapshot.copier()
                        .copyOut(
                                "COPY (SELECT %s FROM %s) TO STDOUT"
                                        .formatted(table.quotedColumns(), table.quotedName()),
                                buffered);
                buffered.flush();
            }
            zip.finish();
            return rows;
        }
    }

    private static List<Manifest.Table> tables(Jdbc jdbc) throws SQLException {
        try (Transaction survey = new Transaction(jdbc)) {
            if (!survey.holdsInstallation()) {
                throw new StartupException("No Postern has run on this database, so there is nothing to back up.");
            }
            return survey.list(TABLES, Dump::table);
        }
    }

    /** Sequences ignore snapshots, so theirs are values that no row of the backup has passed. */
    private static Manifest manifest(Transaction snapshot, Secret secret, List<Manifest.Table> tables)
            throws SQLException {
        return new Manifest(
                Manifest.FORMAT,
                Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
                secret.reveal(),
                snapshot.list(MIGRATIONS, row -> new Schema.Step(row.getInt(1), row.getInt(2))),
                snapshot.list(DAYS, row -> row.getString(1)),
                tables,
                snapshot.list(SEQUENCES, row -> Map.entry(row.getString(1), row.getLong(2))).stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    private static Manifest.Table table(ResultSet row) throws SQLException {
        return new Manifest.Table(
                row.getString(1), List.of((String[]) row.getArray(2).getArray()));
    }
}
