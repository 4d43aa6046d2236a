package dev.postern.ops.backup;

import dev.postern.core.store.Postgres;
import dev.postern.ops.store.Jdbc;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;

/** One blocking transaction in Postern's schema, with no limit on its time. Closing it rolls back. */
final class Transaction implements AutoCloseable {

    /** Reads the row that a result stands on. */
    interface Reader<T> {
        T read(ResultSet row) throws SQLException;
    }

    private final Connection connection;

    Transaction(Jdbc jdbc) throws SQLException {
        connection = jdbc.source().getConnection();
        connection.setAutoCommit(false);
        run("""
                SET TRANSACTION ISOLATION LEVEL REPEATABLE READ;
                SET LOCAL search_path = %s; SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0
                """.formatted(Postgres.SCHEMA));
    }

    void run(String statement, Object... parameters) throws SQLException {
        try (PreparedStatement prepared = prepare(statement, parameters)) {
            prepared.execute();
        }
    }

    <T> List<T> list(String query, Reader<T> reader) throws SQLException {
        try (PreparedStatement prepared = prepare(query);
                ResultSet rows = prepared.executeQuery()) {
            List<T> values = new ArrayList<>();
            while (rows.next()) {
                values.add(reader.read(rows));
            }
            return values;
        }
    }

    long count(String rows) throws SQLException {
        return list("SELECT count(*) FROM " + rows, row -> row.getLong(1)).get(0);
    }

    /** Whether a node has ever started on this database. */
    boolean holdsInstallation() throws SQLException {
        return count("pg_class WHERE oid = to_regclass('installation')") > 0
                && count("installation WHERE secret_check IS NOT NULL") > 0;
    }

    CopyManager copier() throws SQLException {
        return connection.unwrap(PGConnection.class).getCopyAPI();
    }

    void commit() throws SQLException {
        connection.commit();
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }

    private PreparedStatement prepare(String statement, Object... parameters) throws SQLException {
        PreparedStatement prepared = connection.prepareStatement(statement);
        for (int i = 0; i < parameters.length; i++) {
            prepared.setObject(i + 1, parameters[i]);
        }
        return prepared;
    }
}
