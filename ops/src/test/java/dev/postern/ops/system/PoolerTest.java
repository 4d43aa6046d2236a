package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PoolerTest {

    private static final SharedStores STORES = SharedStores.INSTANCE;

    @TempDir
    private Path directory;

    @Test
    void sessionModeNeedsNothingButEnoughConnections() throws IOException {
        try (Daemon pooler = pgbouncer("session");
                Site site = Site.empty()) {
            site.environment.put("POSTERN_POSTGRES", STORES.postgresUrl(site.database, pooler.port));
            Api api = site.start("");

            api.awaitStatus(api.send("kim@example.com"), "sent");
            api.awaitTotals("", Map.of("sent", 1));
            Api.eventually()
                    .until(() ->
                            site.count("pg_stat_activity WHERE datname = current_database() AND query LIKE 'LISTEN%'")
                                    == 1);
        }
    }

    @Test
    void transactionModeIsRefusedBeforeAnythingIsWritten() throws IOException {
        try (Daemon pooler = pgbouncer("transaction");
                Site site = Site.empty()) {
            site.environment.put("POSTERN_POSTGRES", STORES.postgresUrl(site.database, pooler.port));

            assertThatThrownBy(() -> site.start("")).hasMessageContaining("use pool_mode = session");
            assertThat(site.count("pg_namespace WHERE nspname = 'postern'")).isZero();
        }
    }

    private Daemon pgbouncer(String mode) throws IOException {
        String login = URI.create(STORES.postgresUrl("any", 1)).getUserInfo();
        Path users = Files.writeString(directory.resolve("users"), '"' + login.replace(":", "\" \"") + "\"\n");
        int port = Loopback.freePort();
        // It refuses to run as root, and reads its files before it changes its user.
        String user = System.getProperty("user.name").equals("root") ? "user = nobody" : "";
        return new Daemon(directory, port, """
                [databases]
                * = host=127.0.0.1 port=%d
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %d
                unix_socket_dir =
                auth_type = scram-sha-256
                auth_file = %s
                pool_mode = %s
                default_pool_size = 100
                max_client_conn = 200
                %s
                """.formatted(STORES.postgresPort(), port, users, mode, user), "pgbouncer");
    }
}
