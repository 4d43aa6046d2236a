package dev.postern.ops.system;

import dev.postern.core.store.PostgresAddress;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** A test's own connection to a database. It stays open, since a new one costs Postgres more than a hundred statements. */
final class Psql implements AutoCloseable {
    private final PostgresAddress address;
    private Connection connection;

    Psql(PostgresAddress address) {
        this.address = address;
    }

    static Connection connect(PostgresAddress address) throws SQLException {
        return DriverManager.getConnection(
                "jdbc:postgresql://127.0.0.1:%d/%s?currentSchema=postern".formatted(address.port(), address.database()),
                address.user(),
                address.password().reveal());
    }

    /** Runs a statement, and gives the first column of its rows. */
    synchronized List<String> sql(String statement) {
        try (Statement query = connected().createStatement()) {
            List<String> values = new ArrayList<>();
            if (query.execute(statement)) {
                for (ResultSet rows = query.getResultSet(); rows.next(); ) {
                    values.add(rows.getString(1));
                }
            }
            return values;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public synchronized void close() {
        try {
            if (connection != null) {
                connection.close();
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** No statement's settings reach the next. */
    private Connection connected() throws SQLException {
        if (connection == null) {
            connection = connect(address);
        }
        try (Statement reset = connection.createStatement()) {
            reset.execute("RESET ALL");
        }
        return connection;
    }
}
