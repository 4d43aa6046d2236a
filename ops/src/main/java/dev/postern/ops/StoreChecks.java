package dev.postern.ops;

import dev.postern.core.runtime.Secret;
import dev.postern.core.store.Database;
import dev.postern.core.store.Postgres;
import dev.postern.core.store.PostgresAddress;
import dev.postern.core.store.RedisAddress;
import dev.postern.core.store.RedisStore;
import dev.postern.core.store.Server;
import dev.postern.ops.config.Config;
import dev.postern.ops.store.Jdbc;
import dev.postern.ops.store.Schema;
import dev.postern.tracking.kafka.Cluster;
import dev.postern.tracking.kafka.KafkaSettings;
import io.vertx.core.Vertx;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Tries a store as a node would use it. Each gives its finding, or throws a {@code StartupException} with one. */
record StoreChecks(Vertx vertx, Config config) {

    /** An unknown secret passes. */
    String postgres(PostgresAddress address, @Nullable Secret secret) {
        Jdbc primary = Jdbc.primary(address);
        // A newer schema comes first, since it may be why anything else fails.
        int pending = new Schema(primary, Postgres.SCHEMA).pending();
        admit(address, secret);
        return "version " + primary.version()
                + (config.postgres() == null ? ", embedded" : " at " + primary.server())
                + (primary.encrypted() ? ", with TLS" : "")
                + (pending == 0 ? "" : "; migrations to apply at the next start: " + pending);
    }

    /** Whether the pools can connect, and the user and the secret fit the database. */
    void admit(PostgresAddress address, @Nullable Secret secret) {
        Database database = new Postgres(vertx, address).pool("check", 1);
        Blocking.get(
                "read the database",
                Installation.rehearse(database, secret, config.previousSecrets())
                        .eventually(database::close));
    }

    String redis(RedisAddress address) {
        RedisStore redis = new RedisStore(vertx, address, UUID.randomUUID());
        Server master = Blocking.get("use Redis", vertx.timer(1).compose(onLoop -> redis.rehearse()));
        return config.redis() == null ? "answers, embedded" : "answers at " + master;
    }

    String kafka(KafkaSettings settings, @Nullable PostgresAddress postgres) {
        UUID installation = installation(postgres);
        return Blocking.get(
                "use Kafka", vertx.timer(1).compose(onLoop -> Cluster.check(vertx, settings, installation)));
    }

    /** The topics are named after it. Where it cannot be read, as before the first start, any will do. */
    private UUID installation(@Nullable PostgresAddress address) {
        Database database = (address == null ? Postgres.absent(vertx) : new Postgres(vertx, address)).pool("check", 1);
        return Blocking.get(
                "read the database",
                database.run("SELECT id FROM installation")
                        .map(rows -> rows.iterator().next().getUUID(0))
                        .otherwise(UUID.randomUUID())
                        .eventually(database::close));
    }
}
