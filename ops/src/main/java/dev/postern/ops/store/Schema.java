package dev.postern.ops.store;

import dev.postern.core.runtime.StartupException;
import dev.postern.core.store.Postgres;
import dev.postern.core.store.PostgresAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationVersion;
import org.flywaydb.core.api.configuration.FluentConfiguration;

/** Brings a schema to this build's version. It blocks, and is safe when several nodes start together. */
public final class Schema {

    /** A migration, by what tells it from another build's of the same number. */
    public record Step(int version, int checksum) {}

    private final Jdbc jdbc;
    private final String name;

    public Schema(Jdbc jdbc, String name) {
        this.jdbc = jdbc;
        this.name = name;
    }

    public static void migrate(PostgresAddress address) {
        Schema schema = new Schema(Jdbc.primary(address), Postgres.SCHEMA);
        if (schema.pending() > 0) {
            schema.migrate();
        }
    }

    public void migrate() {
        migrateTo(MigrationVersion.LATEST);
    }

    public void migrateTo(int version) {
        migrateTo(MigrationVersion.fromVersion(Integer.toString(version)));
    }

    /** How many migrations the schema lacks. One that this build cannot take on is refused with the reason. */
    public int pending() {
        List<MigrationInfo> all = survey();
        List<Step> applied = all.stream()
                .filter(MigrationInfo::isApplied)
                .map(step -> step(step, step.getAppliedChecksum()))
                .toList();
        return lacking("The database", applied, all);
    }

    /** Refuses a database that this build cannot take on. */
    public void requireKnown() {
        pending();
    }

    /** Refuses a history, such as a backup's, that is not the start of this build's. The subject starts a sentence. */
    public void requireKnown(String subject, List<Step> history) {
        lacking(subject, history, survey());
    }

    private static int lacking(String subject, List<Step> history, List<MigrationInfo> all) {
        List<Step> known = all.stream()
                .filter(step -> step.getResolvedChecksum() != null)
                .map(step -> step(step, step.getResolvedChecksum()))
                .toList();
        int newest = known.get(known.size() - 1).version();
        int reached = history.stream().mapToInt(Step::version).max().orElse(0);
        if (reached > newest) {
            throw new StartupException(
                    "%s has schema %d, from a newer Postern, and this one knows only up to %d; use the newer Postern."
                            .formatted(subject, reached, newest));
        }
        if (history.size() > known.size() || !known.subList(0, history.size()).equals(history)) {
            throw new StartupException(
                    subject + " comes from a build whose migrations differ from this one's; use that build.");
        }
        return known.size() - history.size();
    }

    private static Step step(MigrationInfo step, Integer checksum) {
        return new Step(step.getVersion().getMajor().intValue(), Objects.requireNonNullElse(checksum, 0));
    }

    private List<MigrationInfo> survey() {
        try {
            return Arrays.stream(flyway().load().info().all())
                    .filter(step -> step.getVersion() != null && !step.getType().isSynthetic())
                    .toList();
        } catch (FlywayException e) {
            throw new StartupException("The database's schema cannot be read: " + e.getMessage(), e);
        }
    }

    private void migrateTo(MigrationVersion target) {
        try {
            flyway().target(target).load().migrate();
        } catch (FlywayException e) {
            throw new StartupException("The database cannot be brought to this build's schema: " + e.getMessage(), e);
        }
    }

    private FluentConfiguration flyway() {
        return Flyway.configure()
                .dataSource(jdbc.source())
                .schemas(name)
                .locations("classpath:dev/postern/core/store/migrations")
                .failOnMissingLocations(true)
                // By default Flyway would run on over a schema that a newer build has changed.
                .ignoreMigrationPatterns(new String[0]);
    }
}
