package dev.postern.ops;

import static java.util.Map.entry;

import dev.postern.core.Node;
import dev.postern.core.access.AuditLog;
import dev.postern.core.access.Caller;
import dev.postern.core.access.Scope;
import dev.postern.core.http.ApiError;
import dev.postern.core.http.FieldIssue;
import dev.postern.core.http.Replies;
import dev.postern.core.queue.QueueLayout;
import dev.postern.core.runtime.StartupException;
import dev.postern.core.store.Sql;
import dev.postern.ops.config.Config;
import dev.postern.ops.wiring.Part;
import io.vertx.core.Future;
import io.vertx.ext.web.Router;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The configuration in force, and the way to replace it: by SIGHUP or {@code POST /api/v1/reload}. */
final class Reloader {

    private static final Logger LOG = LoggerFactory.getLogger(Reloader.class);

    /** What a reload cannot change. */
    private static final Map<String, Function<Config, Optional<?>>> FIXED = new TreeMap<>(Map.ofEntries(
            entry("host", config -> Optional.of(config.host())),
            entry("tls", config -> Optional.of(config.tls() != null)),
            entry("smtp", config -> Optional.ofNullable(config.smtp())),
            entry("port", config -> Optional.of(config.port())),
            entry("public_url", config -> Optional.of(config.publicUrl())),
            entry("data_dir", config -> Optional.of(config.dataDir())),
            entry("roles", config -> Optional.of(config.roles())),
            entry("postgres", config -> Optional.ofNullable(config.postgres())),
            entry("redis", config -> Optional.ofNullable(config.redis())),
            entry("kafka", config -> Optional.ofNullable(config.kafka())),
            entry("secret", config -> Optional.ofNullable(config.secret())),
            entry("previous_secrets", config -> Optional.of(config.previousSecrets())),
            entry("admin_key", config -> Optional.ofNullable(config.adminKey()))));

    /** The settings that have changed and were not applied. */
    record Reloaded(List<String> needsRestart) {}

    private record Live(Config config, QueueLayout layout) {

        Live(Config config) {
            this(config, config.dispatcher().layout());
        }
    }

    private final Supplier<Config> source;
    private final Config started;
    private volatile Live live;
    private List<Part> parts = List.of();

    Reloader(Supplier<Config> source) {
        this.source = source;
        this.started = source.get();
        this.live = new Live(started);
    }

    Config started() {
        return started;
    }

    Config config() {
        return live.config();
    }

    QueueLayout layout() {
        return live.layout();
    }

    synchronized void alsoReconfigure(List<Part> running) {
        parts = running;
    }

    /**
     * Reads the configuration again and applies it. It blocks.
     *
     * @throws StartupException if it is faulty, with nothing changed
     */
    synchronized Reloaded reload() {
        Config config;
        try {
            config = source.get();
            ForgottenProviders.checkReload(config(), config);
        } catch (StartupException e) {
            LOG.error("The configuration was not reloaded, and the old settings stay: {}", e.getMessage());
            throw e;
        }
        // The dispatcher first, so that the gateway never accepts mail for a provider that it does not yet have.
        parts.forEach(part -> Blocking.get("apply the settings", part.reconfigure(config)));
        live = new Live(config);
        List<String> needsRestart = FIXED.entrySet().stream()
                .filter(setting -> !setting.getValue()
                        .apply(config)
                        .equals(setting.getValue().apply(started)))
                .map(Map.Entry::getKey)
                .toList();
        LOG.info(
                "The configuration was reloaded{}",
                needsRestart.isEmpty() ? "" : "; a restart is needed for " + needsRestart);
        return new Reloaded(needsRestart);
    }

    void mount(Router router, Node node, Sql sql) {
        router.post("/api/v1/reload").handler(request -> {
            Caller caller = node.authenticator().caller(request, Scope.SYSTEM_ADMIN);
            Replies.ok(
                    request,
                    node.vertx()
                            .executeBlocking(this::reload, false)
                            .compose(reloaded -> audit(sql, caller).map(new Replies.Data(reloaded)))
                            .recover(failure -> Future.failedFuture(
                                    failure instanceof StartupException ? refusal(failure) : failure)));
        });
    }

    /** The settings are in force by now, and an operator may well reload while Postgres is away. */
    private static Future<?> audit(Sql sql, Caller caller) {
        return AuditLog.recordShared(sql, caller, "configuration.reloaded", "")
                .onFailure(away -> LOG.warn(
                        "The reload by the key {} is not in the audit log: {}", caller.keyId(), away.getMessage()))
                .otherwiseEmpty();
    }

    private static ApiError refusal(Throwable faults) {
        return ApiError.invalid(String.valueOf(faults.getMessage())
                .lines()
                .map(line -> new FieldIssue("configuration", line.strip()))
                .toList());
    }
}
