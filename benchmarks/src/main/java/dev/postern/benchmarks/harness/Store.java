package dev.postern.benchmarks.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postern.core.message.MessageId;
import dev.postern.core.store.PostgresAddress;
import java.io.IOException;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** The harness's own view of the Postgres that a workload's contestants use, each in its own schema. */
public final class Store {

    private static final String UNCOUNTED = URLEncoder.encode("-c pg_stat_statements.track=none", UTF_8);

    private final PostgresAddress address;

    Store(PostgresAddress address) {
        this.address = address;
    }

    /** The ids in a table. The names are the harness's own constants. */
    public List<UUID> ids(String schema, String table, String column) throws IOException {
        return ids("SELECT %s FROM %s.%s".formatted(column, schema, table));
    }

    public List<UUID> ids(String query) throws IOException {
        try (Connection connection = connect();
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            List<UUID> ids = new ArrayList<>();
            while (rows.next()) {
                ids.add(rows.getObject(1, UUID.class));
            }
            return ids;
        } catch (SQLException e) {
            throw new IOException("Cannot run " + query, e);
        }
    }

    /** How many statements clients other than the harness have sent, after {@link Stage#countStatements}. */
    public long statements() throws IOException {
        return number("SELECT sum(calls) FROM public.pg_stat_statements");
    }

    public long number(String query) throws IOException {
        try (Connection connection = connect();
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(query)) {
            row.next();
            return row.getLong(1);
        } catch (SQLException e) {
            throw new IOException("Cannot run " + query, e);
        }
    }

    /** The names are the harness's own constants. */
    public void empty(String schema, String table) throws IOException {
        execute("TRUNCATE %s.%s".formatted(schema, table));
    }

    /** Does now what one turn has left to autovacuum and the checkpointer, so that it does not fall into the next. */
    public void settle() throws IOException {
        execute("VACUUM (ANALYZE)");
        execute("CHECKPOINT");
    }

    /** Runs a statement that fills a past day of Postern's. Triggers are off, since history is news to no webhook. */
    public void writeHistory(LocalDate day, String statement) throws IOException {
        execute("SET search_path = postern; SELECT create_partitions('%s', '%s', '%s')"
                .formatted(DateTimeFormatter.BASIC_ISO_DATE.format(day), firstId(day), firstId(day.plusDays(1))));
        execute("SET search_path = postern; SET session_replication_role = replica; SET work_mem = '256MB'; "
                + statement);
    }

    public void execute(String sql) throws IOException {
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IOException("Cannot run " + sql, e);
        }
    }

    String uri() {
        return "postgresql://%s:%s@%s:%d/%s?sslmode=%s"
                .formatted(
                        address.user(),
                        URLEncoder.encode(address.password().reveal(), UTF_8),
                        address.host(),
                        address.port(),
                        address.database(),
                        address.sslMode());
    }

    private static UUID firstId(LocalDate day) {
        return MessageId.boundary(day.atStartOfDay(ZoneOffset.UTC).toInstant()).uuid();
    }

    private Connection connect() throws SQLException {
        String url = "jdbc:postgresql://%s:%d/%s?options=%s"
                .formatted(address.host(), address.port(), address.database(), UNCOUNTED);
        return DriverManager.getConnection(
                url, address.user(), address.password().reveal());
    }
}
