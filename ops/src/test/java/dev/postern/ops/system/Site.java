package dev.postern.ops.system;

import dev.postern.core.privacy.Erased;
import dev.postern.core.runtime.Secret;
import dev.postern.core.store.Postgres;
import dev.postern.core.store.PostgresAddress;
import dev.postern.ops.Postern;
import dev.postern.ops.config.ConfigLoader;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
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

    Site() {
        this(STORES.migratedDatabase());
    }

    private Site(String database) {
        this.database = database;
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
        return STORES.sql(database, statement);
    }

    int count(String rows) {
        return Integer.parseInt(sql("SELECT count(*) FROM " + rows).get(0));
    }

    @Override
    public void close() {
        nodes.values().forEach(Postern::close);
        cables.forEach(Cable::close);
        file.toFile().delete();
        STORES.sql("postgres", "DROP DATABASE " + database + " WITH (FORCE)");
    }

    /** Connections such as a node has, for a test of one of its parts. */
    Postgres postgres(Vertx vertx) {
        URI url = URI.create(environment.get("POSTERN_POSTGRES"));
        String[] login = url.getUserInfo().split(":", 2);
        Postgres postgres = new Postgres(
                vertx,
                new PostgresAddress(url.getHost(), url.getPort(), database, login[0], new Secret(login[1]), "disable"));
        postgres.define(Erased.KEY_SETTING, new Secret("nobody is erased here"));
        return postgres;
    }
}
