package dev.postern.ops;

import static java.util.Objects.requireNonNullElse;

import dev.postern.core.runtime.Secret;
import dev.postern.core.runtime.StartupException;
import dev.postern.core.store.Postgres;
import dev.postern.core.store.PostgresAddress;
import dev.postern.core.store.RedisAddress;
import dev.postern.dispatcher.provider.Adapter;
import dev.postern.dispatcher.provider.Provider;
import dev.postern.dispatcher.provider.Provider.Checkup;
import dev.postern.dispatcher.provider.ProviderSettings;
import dev.postern.ops.config.Config;
import dev.postern.ops.config.TlsIdentity;
import dev.postern.ops.embedded.DataDirectory;
import dev.postern.tracking.kafka.KafkaSettings;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Tries everything that a configuration names, and prints a line for each. It migrates nothing and stores no mail. */
public final class Checks {

    private static final Duration LONGEST_STEP = Duration.ofSeconds(10);

    private final Config config;
    private final Vertx vertx;
    private final Teardown teardown;
    private final Consumer<String> out;
    private boolean passed = true;

    private Checks(Config config, Teardown teardown, Consumer<String> out) {
        this.config = config;
        this.teardown = teardown;
        this.out = out;
        Vertx own = Vertx.vertx(new VertxOptions()
                .setEventLoopPoolSize(1)
                .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false)));
        teardown.add(() -> Blocking.get("close connections", own.close()));
        this.vertx = own;
    }

    /** Whether all is well. */
    public static boolean run(Config config, Consumer<String> out) {
        try (Teardown teardown = new Teardown()) {
            Checks checks = new Checks(config, teardown, out);
            checks.report("configuration", new Checkup(true, "valid"));
            checks.certificate();
            checks.stores();
            checks.providers();
            return checks.passed;
        }
    }

    private void certificate() {
        TlsIdentity tls = config.tls();
        if (tls != null) {
            report("tls", new Checkup(tls.isValidAt(Clock.systemUTC().instant()), tls.toString()));
        }
    }

    private void stores() {
        boolean embedded = config.postgres() == null || config.redis() == null || config.secret() == null;
        if (embedded && DataDirectory.isInUse(config.dataDir())) {
            withoutDataDirectory(
                    new Checkup(true, "in use by a running Postern, so its servers were not tried"), config.secret());
            return;
        }
        try {
            if (embedded && DataDirectory.isNew(config.dataDir())) {
                beforeTheFirstStart();
                return;
            }
            Stores stores = Stores.open(config, teardown);
            postgres(stores.postgres(), stores.secret());
            redis(stores.redis());
            kafka(stores.postgres());
        } catch (StartupException e) {
            withoutDataDirectory(new Checkup(false, String.valueOf(e.getMessage())), config.secret());
        }
    }

    /** That start would generate a secret, which no database that is in use would know. */
    private void beforeTheFirstStart() {
        DataDirectory.requireWritable(config.dataDir());
        withoutDataDirectory(
                new Checkup(
                        true, "the first start will set up " + config.dataDir().toAbsolutePath()),
                requireNonNullElse(config.secret(), new Secret(UUID.randomUUID().toString())));
    }

    private void withoutDataDirectory(Checkup why, @Nullable Secret secret) {
        report("data directory", why);
        Optional.ofNullable(config.postgres()).ifPresent(address -> postgres(address, secret));
        Optional.ofNullable(config.redis()).ifPresent(this::redis);
        kafka(config.postgres());
    }

    private void postgres(PostgresAddress address, @Nullable Secret secret) {
        attempt("postgres", () -> new StoreChecks(vertx, config).postgres(address, secret));
    }

    private void redis(RedisAddress address) {
        attempt("redis", () -> new StoreChecks(vertx, config).redis(address));
    }

    private void kafka(@Nullable PostgresAddress postgres) {
        KafkaSettings settings = config.kafka();
        if (settings != null) {
            attempt("kafka", () -> new StoreChecks(vertx, config).kafka(settings, postgres));
        }
    }

    /** All are tried at once, since each may take its whole timeout. */
    private void providers() {
        Map<ProviderSettings, Future<Checkup>> checkups = new LinkedHashMap<>();
        for (ProviderSettings settings : config.dispatcher().providers()) {
            checkups.put(settings, onLoop(() -> check(settings)));
        }
        checkups.forEach((settings, checkup) -> attempt("provider " + settings.name(), () -> {
            Checkup found = Blocking.get("reach it", checkup);
            if (!found.passed()) {
                throw new StartupException(found.finding());
            }
            return found.finding();
        }));
    }

    private Future<Checkup> check(ProviderSettings settings) {
        Duration timeout = Collections.min(List.of(settings.timeout(), LONGEST_STEP));
        Provider provider = settings.adapter()
                .open(new Adapter.Environment(vertx, Clock.systemUTC(), Postgres.absent(vertx), 1, timeout));
        return provider.check().eventually(provider::close);
    }

    private <T> Future<T> onLoop(Supplier<Future<T>> work) {
        return vertx.timer(1).compose(started -> work.get());
    }

    private void attempt(String subject, Supplier<String> finding) {
        try {
            report(subject, new Checkup(true, finding.get()));
        } catch (StartupException e) {
            report(subject, new Checkup(false, String.valueOf(e.getMessage())));
        }
    }

    /** A finding may quote another server, which must not get to steer the terminal. */
    private void report(String subject, Checkup checkup) {
        passed &= checkup.passed();
        out.accept("%-6s  %s: %s"
                .formatted(
                        checkup.passed() ? "ok" : "FAILED",
                        subject,
                        checkup.finding().replaceAll("\\p{Cc}+", " ")));
    }
}
