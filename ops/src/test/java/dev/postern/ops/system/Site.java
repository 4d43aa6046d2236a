package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.privacy.Erased;
import dev.postern.core.runtime.Secret;
import dev.postern.core.store.Postgres;
import dev.postern.ops.Postern;
import dev.postern.ops.config.ConfigLoader;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/** One installation on the shared stores, whose nodes run in this JVM. */
final class Site implements AutoCloseable {

    static final String KEY = "an-admin-key-for-the-tests-only";

    private static final SharedStores STORES = SharedStores.INSTANCE;

    final String database;
    final Map<String, String> environment = new HashMap<>();
    final List<String> printed = new ArrayList<>();

    private final Path file = Path.of(System.getProperty("java.io.tmpdir"), "postern-" + UUID.randomUUID() + ".yaml");
    private final Map<Api, Postern> nodes = new LinkedHashMap<>();
    private final List<Cable> cables = new ArrayList<>();
    private final Psql psql;

    Site() {
        this(STORES.migratedDatabase());
        sql("UPDATE installation SET id = DEFAULT");
    }

    private Site(String database) {
        this.database = database;
        this.psql = new Psql(STORES.address(database));
        environment.put("POSTERN_POSTGRES", STORES.postgresUrl(database, STORES.postgresPort()));
        environment.put("POSTERN_REDIS", STORES.redisUrl(STORES.redisPort()));
        environment.put("POSTERN_SECRET", "a secret for the tests only");
        environment.put("POSTERN_ADMIN_KEY", KEY);
    }

    /** One whose database has no schema yet. */
    static Site empty() {
        return new Site(STORES.emptyDatabase());
    }

    /** Starts a node. The arguments are formatted into the YAML. */
    @SuppressWarnings("AnnotateFormatMethod")
    Api start(String yaml, Object... arguments) {
        try {
            Files.writeString(file, yaml.formatted(arguments));
            Api api = new Api(Loopback.freePort(), KEY);
            Map<String, String> flags = Map.of("port", Integer.toString(api.port()));
            nodes.put(api, Postern.start(() -> ConfigLoader.load(file, environment, flags), printed::add));
            return api;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Rewrites the configuration and has the node reload it. */
    @SuppressWarnings("AnnotateFormatMethod")
    Api.Reply reload(Api node, String yaml, Object... arguments) throws IOException {
        Files.writeString(file, yaml.formatted(arguments));
        return node.post("/api/v1/reload", "");
    }

    Set<String> routes(Api node) {
        return nodes.get(node).routes();
    }

    void stop(Api node) {
        nodes.remove(node).close();
    }

    /** Nodes started from now on reach Postgres through the cable. */
    Cable postgresCable() {
        Cable cable = new Cable(STORES.postgresPort());
        environment.put("POSTERN_POSTGRES", STORES.postgresUrl(database, cable.port));
        cables.add(cable);
        return cable;
    }

    Cable redisCable() {
        Cable cable = new Cable(STORES.redisPort());
        environment.put("POSTERN_REDIS", STORES.redisUrl(cable.port));
        cables.add(cable);
        return cable;
    }

    List<String> sql(String statement) {
        return psql.sql(statement);
    }

    int count(String rows) {
        return Integer.parseInt(sql("SELECT count(*) FROM " + rows).get(0));
    }

    /** Whether a session of this installation waits for the advisory lock. */
    boolean waitsForLock(int key) {
        return count(
                        "pg_locks JOIN pg_database d ON d.oid = database WHERE datname = current_database() AND locktype = 'advisory' AND NOT granted AND objid = "
                                + key)
                > 0;
    }

    /** Removes all of this installation's keys at once, as a flush does. */
    void wipeRedis() {
        String keys =
                "postern:" + sql("SELECT left(id::text, 8) FROM installation").get(0) + ":*";
        assertThat(STORES.redis(
                        "EVAL \"for _, key in ipairs(redis.call('KEYS', ARGV[1])) do redis.call('DEL', key) end return 'wiped'\" 0 "
                                + keys))
                .contains("wiped");
    }

    @Override
    public void close() {
        nodes.values().forEach(Postern::close);
        cables.forEach(Cable::close);
        file.toFile().delete();
        psql.close();
        STORES.drop(database);
    }

    /** Connections such as a node has, for a test of one of its parts. */
    Postgres postgres(Vertx vertx) {
        Postgres postgres = new Postgres(vertx, STORES.address(database));
        postgres.define(Erased.KEY_SETTING, new Secret("nobody is erased here"));
        return postgres;
    }
}
