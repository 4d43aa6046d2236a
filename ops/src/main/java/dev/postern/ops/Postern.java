package dev.postern.ops;

import dev.postern.core.Node;
import dev.postern.core.access.Authenticator;
import dev.postern.core.access.Credentials;
import dev.postern.core.access.Directory;
import dev.postern.core.access.RequestRates;
import dev.postern.core.access.Sessions;
import dev.postern.core.access.Tokens;
import dev.postern.core.link.Keyring;
import dev.postern.core.link.LinkTokens;
import dev.postern.core.privacy.Erased;
import dev.postern.core.privacy.Vault;
import dev.postern.core.runtime.StartupException;
import dev.postern.core.store.Database;
import dev.postern.core.store.Postgres;
import dev.postern.core.store.RedisStore;
import dev.postern.dispatcher.render.Renderer;
import dev.postern.dispatcher.status.StatusMetrics;
import dev.postern.ops.config.Config;
import dev.postern.ops.config.Role;
import dev.postern.ops.config.TlsIdentity;
import dev.postern.ops.store.DatabaseClock;
import dev.postern.ops.store.Schema;
import dev.postern.ops.wiring.Assembly;
import dev.postern.ops.wiring.Part;
import dev.postern.ops.wiring.Parts;
import dev.postern.ops.wiring.ServerKeys;
import dev.postern.tracking.kafka.Kafka;
import io.vertx.core.Deployable;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.net.KeyCertOptions;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running node. It starts from the stores upwards, and stops in reverse, so each part drains into live ones. */
public final class Postern implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Postern.class);

    /** Each loop has its own group commit, and on a small machine one large batch beats several small ones. */
    private static final int HTTP_LOOPS =
            Math.max(1, Math.min(8, Runtime.getRuntime().availableProcessors() / 2));

    private static final int OTHER_LOOPS = 10;

    private static final int FIRST_CONNECTION_TRIES = 4;

    private final Teardown teardown = new Teardown();

    private final Reloader settings;

    private final Routes routes = new Routes();

    private Postern(Reloader settings) {
        this.settings = settings;
    }

    /**
     * Starts a node, and tells the operator so.
     *
     * @param source read now, and again on each reload
     * @throws StartupException with nothing left running
     */
    public static Postern start(Supplier<Config> source, Consumer<String> out) {
        Postern postern = new Postern(new Reloader(source));
        try {
            postern.assemble(postern.settings.started(), out);
            return postern;
        } catch (RuntimeException | Error e) {
            postern.close();
            throw e;
        }
    }

    @Override
    public void close() {
        teardown.close();
    }

    /** What this node serves, each as in {@code GET /api/v1/messages/{id}}. */
    public Set<String> routes() {
        return routes.served();
    }

    void reloadOnHangup() {
        Hangup.handle(() -> {
            try {
                settings.reload();
            } catch (StartupException logged) {
                // The log is all the answer that a signal can get.
            }
        });
    }

    void awaitInterrupt() {
        try {
            new CountDownLatch(1).await();
        } catch (InterruptedException signal) {
            LOG.info("Stopping: finishing the requests and submissions that are under way");
        }
    }

    private void assemble(Config config, Consumer<String> out) {
        requireFreePort(config);
        warnOfValidity(config.tls());
        Stores stores = Stores.open(config, teardown);
        Schema.migrate(stores.postgres());

        Metrics metrics = teardown.add(new Metrics());
        Vertx vertx = Vertx.vertx(new VertxOptions()
                .setPreferNativeTransport(true)
                .setEventLoopPoolSize(HTTP_LOOPS + OTHER_LOOPS + 1)
                .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false)));
        teardown.add(() -> Blocking.get("close connections", vertx.close()));
        Postgres postgres = new Postgres(vertx, stores.postgres());
        Database setup = postgres.pool("setup", 1);
        Installation installation = Blocking.get(
                "read the database",
                warmUp(setup, FIRST_CONNECTION_TRIES)
                        .compose(connected -> ForgottenProviders.checkStart(setup, config))
                        .compose(checked -> Installation.join(
                                setup, stores.secret(), config.previousSecrets(), config.adminKey())));

        Keyring keyring = new Keyring(stores.secret(), config.previousSecrets());
        Vault vault =
                Blocking.get("read the database", Vault.unlock(setup, keyring).eventually(setup::close));
        postgres.define(Erased.KEY_SETTING, vault.hashKey());
        DatabaseClock clock = new DatabaseClock(Clock.systemUTC().instant());
        Supplier<RedisStore> redis = () -> new RedisStore(vertx, stores.redis(), installation.id());
        Directory directory = new Directory(postgres, installation.adminKey());
        RequestRates rates = new RequestRates(redis);
        Credentials credentials =
                new Credentials(directory, new Tokens(vertx, stores.secret(), config.previousSecrets()), clock);
        Node node = new Node(
                vertx,
                clock,
                metrics.registry(),
                postgres,
                redis,
                new Authenticator(directory, credentials, new Sessions(credentials, clock), rates),
                vault,
                new LinkTokens(keyring));
        Kafka kafka = config.kafka() != null && config.roles().contains(Role.TRACKING)
                ? new Kafka(node, config.kafka(), installation.id())
                : null;
        Health health = new Health(node, config.roles(), kafka);
        Banner banner = new Banner(config, installation.newAdminKey(), kafka);
        try {
            checkRedis(node);
            deploy(node, "read the time", 1, () -> new Timekeeper(postgres, clock));
            deploy(node, "read the accounts and keys", 1, () -> directory);
            deploy(node, "share request rates", 1, () -> rates);
            deployServices(config, node, kafka, health, metrics);
        } catch (RuntimeException e) {
            installation.newAdminKey().ifPresent(key -> out.accept(banner.key()));
            throw e;
        }
        out.accept(banner.ready());
        health.setServing(true);
        teardown.add(() -> health.setServing(false));
    }

    private void deployServices(Config config, Node node, @Nullable Kafka kafka, Health health, Metrics metrics) {
        Renderer renderer = new Renderer(
                node.tokens(), config.publicUrl(), node.authenticator().directory()::trackingUrls);
        deploy(node, "prepare the database", 1, () -> new Housekeeping(node));

        deploy(node, "watch the stores", 1, () -> health);
        List<Part> parts = new ArrayList<>(
                Parts.of(new Assembly(node, config, settings::config, settings::layout, renderer, kafka)));
        parts.add(operations(node, health, metrics));
        parts.add(routes);
        parts.forEach(part -> part.start((activity, verticle) -> deploy(node, activity, 1, () -> verticle)));
        settings.alsoReconfigure(parts);
        Optional<KeyCertOptions> keys = ServerKeys.of(config, settings::config);
        deploy(
                node,
                "listen on port " + config.port(),
                HTTP_LOOPS,
                () -> new HttpFront(node, config, keys, parts, HTTP_LOOPS));
    }

    private Part operations(Node node, Health health, Metrics metrics) {
        StatusMetrics status = new StatusMetrics(node, () -> settings.config().dispatcher());
        return front -> {
            health.mount(front.router());
            metrics.mount(front.router(), node, () -> status.refresh(front.database()));
            settings.mount(front.router(), node, front.database());
        };
    }

    private void deploy(Node node, String activity, int instances, Supplier<Deployable> verticle) {
        Vertx vertx = node.vertx();
        Future<String> deployed = vertx.deployVerticle(verticle, new DeploymentOptions().setInstances(instances));
        // Noted before the wait, which a signal can cut short while the verticle goes on starting.
        teardown.add(
                () -> Blocking.get("drain", deployed.compose(vertx::undeploy, failed -> Future.succeededFuture())));
        Blocking.get(activity, deployed);
    }

    /** The first connection loads the driver, which on a machine that is short of CPU takes longer than a connection may. */
    private static Future<Void> warmUp(Database database, int tries) {
        return database.run("SELECT 1")
                .<Void>mapEmpty()
                .recover(failure -> tries > 1 ? warmUp(database, tries - 1) : Future.failedFuture(failure));
    }

    private static void checkRedis(Node node) {
        RedisStore redis = node.redis().get();
        Blocking.get("use Redis", redis.checkAccess().eventually(redis::close));
    }

    /** The node starts all the same: mail that waits should leave, and a renewal needs only a reload. */
    private static void warnOfValidity(@Nullable TlsIdentity tls) {
        if (tls != null && !tls.isValidAt(Clock.systemUTC().instant())) {
            LOG.warn("Clients will refuse tls.cert_file, {}", tls);
        }
    }

    /** Says so before any server is started for nothing. */
    private static void requireFreePort(Config config) {
        try (ServerSocket probe = new ServerSocket()) {
            probe.setReuseAddress(true);
            probe.bind(new InetSocketAddress(config.host(), config.port()));
        } catch (IOException e) {
            throw new StartupException(
                    "Cannot listen on " + config.host() + ":" + config.port() + " (" + e.getMessage()
                            + "); choose another --port or --host.",
                    e);
        }
    }
}
