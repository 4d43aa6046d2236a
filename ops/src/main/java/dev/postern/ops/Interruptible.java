package dev.postern.ops;

import ch.qos.logback.classic.LoggerContext;
import dev.postern.core.runtime.StartupException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a command that starts servers, so that a signal lets it stop them in order. */
final class Interruptible {

    private static final Logger LOG = LoggerFactory.getLogger(Interruptible.class);

    private Interruptible() {}

    /** Gives the exit code. A signal interrupts this thread, which alone stops things; the JVM is held until it has. */
    static int run(IntSupplier command) {
        Thread main = Thread.currentThread();
        AtomicBoolean signalled = new AtomicBoolean();
        CompletableFuture<Integer> exitCode = new CompletableFuture<>();
        Runtime.getRuntime()
                .addShutdownHook(new Thread(
                        () -> {
                            signalled.set(true);
                            main.interrupt();
                            Runtime.getRuntime().halt(exitCode.join());
                        },
                        "shutdown"));
        int code = 1;
        try {
            code = command.getAsInt();
        } catch (RuntimeException e) {
            report(e, signalled.get());
        } finally {
            ((LoggerContext) LoggerFactory.getILoggerFactory()).stop();
            exitCode.complete(code);
        }
        return code;
    }

    /** Libraries take an interrupt for a fault of their own, so after a signal their words would only mislead. */
    private static void report(RuntimeException failure, boolean signalled) {
        if (signalled || failure instanceof StartupException) {
            System.err.println(
                    "postern: " + (signalled ? "Interrupted; it is safe to run this again." : failure.getMessage()));
            LOG.debug("The command failed", failure);
        } else {
            LOG.error("Postern failed", failure);
        }
    }
}
