package dev.postern.dispatcher.provider.smtp;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postern.core.message.Email;
import dev.postern.dispatcher.provider.Adapter.Environment;
import dev.postern.dispatcher.provider.Draft;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Provider;
import dev.postern.dispatcher.provider.Submission;
import dev.postern.dispatcher.provider.smtp.ConnectionPool.Reuse;
import dev.postern.dispatcher.provider.smtp.SmtpSettings.Login;
import dev.postern.dispatcher.provider.smtp.SmtpSettings.Tls;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;

/** A scripted relay, and a provider on an event loop that opens with the first send, from the fields as they are then. */
abstract class RelayFixture {

    /** For tests that wait for it to pass. */
    static final Duration SHORT_TIMEOUT = Duration.ofSeconds(1);

    final ScriptedRelay relay = new ScriptedRelay();
    int port = relay.port();
    Tls tls = Tls.NONE;
    Login login;
    Path caFile;
    Duration timeout = Duration.ofSeconds(20);
    Reuse reuse = Reuse.DEFAULT;

    private final Vertx vertx = Vertx.vertx();
    private final Context loop = vertx.getOrCreateContext();
    private Provider provider;

    @AfterEach
    void stop() throws IOException {
        relay.close();
        vertx.close().await();
    }

    /** More than the sockets' buffers hold. */
    static Draft huge() {
        return new Draft().attach("huge.bin", "application/octet-stream", new byte[16 << 20]);
    }

    Outcome send() {
        return send(new Draft());
    }

    Outcome send(Draft draft) {
        List<Outcome> outcomes = sendToAll(draft);
        assertThat(outcomes).hasSize(1);
        return outcomes.get(0);
    }

    List<Outcome> sendToAll(Draft draft) {
        Email email = draft.email();
        return submit(Draft.firstAttempt(email)).join();
    }

    CompletableFuture<List<Outcome>> submit(Submission submission) {
        return onLoop(() -> provider().submit(submission));
    }

    void closeProvider() {
        onLoop(() -> provider().close()).join();
    }

    static void assertOutcome(Outcome outcome, Class<? extends Outcome> kind, String words) {
        assertThat(outcome).isInstanceOf(kind);
        assertThat(outcome.reply()).contains(words);
    }

    static void assertAccepted(Outcome outcome) {
        assertOutcome(outcome, Outcome.Accepted.class, "250");
    }

    private Provider provider() {
        if (provider == null) {
            SmtpSettings settings = new SmtpSettings("localhost", port, tls, login, caFile, "postern.example");
            provider = new SmtpProvider(settings, new Environment(vertx, Clock.systemUTC(), null, 4, timeout), reuse);
        }
        return provider;
    }

    private <T> CompletableFuture<T> onLoop(Supplier<Future<T>> call) {
        CompletableFuture<T> result = new CompletableFuture<>();
        loop.runOnContext(started -> call.get()
                .expecting(value -> loop.equals(Vertx.currentContext()))
                .onComplete(result::complete, result::completeExceptionally));
        return result.orTimeout(60, SECONDS);
    }
}
