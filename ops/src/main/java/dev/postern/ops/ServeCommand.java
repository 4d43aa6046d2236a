package dev.postern.ops;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a node until a signal stops it. */
@Command(name = "serve", description = "Accept, send and track mail until stopped.", sortOptions = false)
final class ServeCommand implements Callable<Integer> {

    private static final String BLOCKED_LOOP_LOG = "io.vertx.core.impl.btc.BlockedThreadChecker";

    @Mixin
    private final ConfigOptions options = new ConfigOptions();

    @Option(names = "--host", paramLabel = "H", description = "The address to listen on: 127.0.0.1.")
    private @Nullable String host;

    @Option(names = "--port", paramLabel = "N", description = "The port to listen on: 8470.")
    private @Nullable String port;

    @Option(names = "--roles", paramLabel = "LIST", description = "Any of gateway,dispatcher,tracking: all.")
    private @Nullable String roles;

    @Override
    public Integer call() {
        return Interruptible.run(() -> {
            try (Postern postern = start()) {
                postern.reloadOnHangup();
                postern.awaitInterrupt();
                return 0;
            }
        });
    }

    /** Event loops load classes while they start, which on a busy machine takes long enough to be warned of. */
    private Postern start() {
        Logger blockedLoops = (Logger) LoggerFactory.getLogger(BLOCKED_LOOP_LOG);
        blockedLoops.setLevel(Level.OFF);
        try {
            return Postern.start(() -> options.load(flags()), System.out::println);
        } finally {
            blockedLoops.setLevel(null);
        }
    }

    private Map<String, String> flags() {
        Map<String, String> flags = new HashMap<>();
        Optional.ofNullable(host).ifPresent(value -> flags.put("host", value));
        Optional.ofNullable(port).ifPresent(value -> flags.put("port", value));
        Optional.ofNullable(roles).ifPresent(value -> flags.put("roles", value));
        return flags;
    }
}
