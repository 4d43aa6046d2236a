package dev.postern.ops;

import dev.postern.core.runtime.Secret;
import dev.postern.core.store.PostgresAddress;
import dev.postern.core.store.RedisAddress;
import dev.postern.ops.config.Config;
import dev.postern.ops.config.RedisUrl;
import dev.postern.ops.embedded.DataDirectory;
import dev.postern.ops.embedded.EmbeddedPostgres;
import dev.postern.ops.embedded.EmbeddedRedis;
import java.util.function.Supplier;

/** Where the stores are and what the secret is: as configured, or else from the data directory. */
record Stores(PostgresAddress postgres, RedisAddress redis, Secret secret) {

    /** A node that is given all three leaves the data directory alone. */
    static Stores open(Config config, Teardown teardown) {
        PostgresAddress postgres = config.postgres();
        RedisAddress redis = config.redis();
        Secret secret = config.secret();
        if (postgres != null && redis != null && secret != null) {
            return new Stores(postgres, redis, secret);
        }
        DataDirectory directory = teardown.add(DataDirectory.open(config.dataDir()));
        return new Stores(
                postgres(config, () -> directory, teardown),
                redis != null
                        ? redis
                        : RedisUrl.parse(teardown.add(EmbeddedRedis.start(directory))
                                .url()
                                .reveal()),
                secret != null ? secret : directory.secret());
    }

    /** For a command that needs no other store. */
    static PostgresAddress openPostgres(Config config, Teardown teardown) {
        return postgres(config, () -> teardown.add(DataDirectory.open(config.dataDir())), teardown);
    }

    private static PostgresAddress postgres(Config config, Supplier<DataDirectory> directory, Teardown teardown) {
        PostgresAddress own = config.postgres();
        return own != null
                ? own
                : teardown.add(EmbeddedPostgres.start(directory.get())).address();
    }
}
