package dev.postern.ops.store;

import dev.postern.core.runtime.StartupException;
import dev.postern.core.store.Certificates;
import dev.postern.core.store.Diagnosis;
import dev.postern.core.store.PostgresAddress;
import dev.postern.core.store.Server;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.sql.DataSource;
import org.postgresql.ds.PGSimpleDataSource;

/**
 * Blocking connections to a primary that Postern can use, for migrations and backups.
 *
 * @param version the server's major version
 */
public record Jdbc(Server server, int version, boolean encrypted, DataSource source) {

    private static final int OLDEST_POSTGRES = 14;
    private static final int CONNECT_SECONDS = 10;
    private static final String READ_ONLY = "The database is read-only at %s; name its primary server.";
    private static final String ENCRYPTED = "SELECT ssl::text FROM pg_stat_ssl WHERE pid = pg_backend_pid()";
    private static final String BACKEND = "SELECT pg_backend_pid()";

    /** The first of the servers that takes writes. If none will do, the exception has a sentence on each. */
    public static Jdbc primary(PostgresAddress address) {
        List<String> reasons = new ArrayList<>();
        for (Server server : address.servers()) {
            try {
                return inspect(address, server);
            } catch (StartupException e) {
                reasons.add(e.getMessage());
            } catch (SQLException e) {
                reasons.add("Cannot use Postgres at " + server + ": " + new Diagnosis(e).ofPostgres() + ".");
            }
        }
        throw new StartupException(String.join(" ", reasons));
    }

    private static Jdbc inspect(PostgresAddress address, Server server) throws SQLException {
        PGSimpleDataSource source = dataSource(address, server);
        source.setSocketTimeout(CONNECT_SECONDS);
        try (Connection connection = source.getConnection()) {
            int version = connection.getMetaData().getDatabaseMajorVersion();
            if (version < OLDEST_POSTGRES) {
                throw new StartupException("Postgres at %s is version %d, and Postern needs %d or later."
                        .formatted(server, version, OLDEST_POSTGRES));
            }
            if (!ask(connection, "SHOW server_encoding").equals("UTF8")) {
                throw new StartupException("The database " + address.database() + " must have the encoding UTF8.");
            }
            if (ask(connection, "SHOW transaction_read_only").equals("on")) {
                throw new StartupException(READ_ONLY.formatted(server));
            }
            if (!keepsItsSession(connection, source)) {
                throw new StartupException("The pooler at " + server + " lends connections by the transaction, and "
                        + "Postern keeps settings and prepared statements on them; use pool_mode = session.");
            }
            boolean encrypted = ask(connection, ENCRYPTED).equals("true");
            return new Jdbc(server, version, encrypted, dataSource(address, server));
        }
    }

    /** A pooler in transaction mode gives a second client the first one's backend, or moves the first to another. */
    private static boolean keepsItsSession(Connection first, DataSource source) throws SQLException {
        String backend = ask(first, BACKEND);
        try (Connection second = source.getConnection()) {
            second.setAutoCommit(false);
            boolean kept =
                    !ask(second, BACKEND).equals(backend) && ask(first, BACKEND).equals(backend);
            second.rollback();
            return kept;
        }
    }

    private static String ask(Connection connection, String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            return rows.next() ? rows.getString(1) : "";
        }
    }

    private static PGSimpleDataSource dataSource(PostgresAddress address, Server server) {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setServerNames(new String[] {server.host().contains(":") ? "[" + server.host() + "]" : server.host()});
        source.setPortNumbers(new int[] {server.port()});
        source.setDatabaseName(address.database());
        source.setUser(address.user());
        source.setPassword(address.password().reveal());
        source.setApplicationName("postern maintenance");
        source.setLoginTimeout(CONNECT_SECONDS);
        source.setTcpKeepAlive(true);
        source.setPrepareThreshold(0);
        source.setSslMode(address.sslMode());
        source.setChannelBinding(address.channelBinding());
        source.setSslfactory(JdbcTls.class.getName());
        Certificates files = address.certificates();
        Optional.ofNullable(files.authorities()).map(Path::toString).ifPresent(source::setSslRootCert);
        Optional.ofNullable(files.certificate()).map(Path::toString).ifPresent(source::setSslCert);
        Optional.ofNullable(files.key()).map(Path::toString).ifPresent(source::setSslKey);
        return source;
    }
}
