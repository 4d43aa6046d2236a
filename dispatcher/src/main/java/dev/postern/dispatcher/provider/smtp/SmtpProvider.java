package dev.postern.dispatcher.provider.smtp;

import dev.postern.core.message.Text;
import dev.postern.core.runtime.Offload;
import dev.postern.dispatcher.provider.Adapter.Environment;
import dev.postern.dispatcher.provider.Outcome;
import dev.postern.dispatcher.provider.Provider;
import dev.postern.dispatcher.provider.Submission;
import dev.postern.dispatcher.provider.smtp.ConnectionPool.Pooled;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Optional;

/** Sends each message as one SMTP transaction on a pooled connection: the envelope, then the content. */
final class SmtpProvider implements Provider {

    private static final int MAX_FAILURE_CHARS = 1000;

    private final Vertx vertx;
    private final ConnectionPool pool;

    SmtpProvider(SmtpSettings settings, Environment environment, ConnectionPool.Reuse reuse) {
        vertx = environment.vertx();
        pool = new ConnectionPool(vertx, new Connector(vertx, settings, environment.timeout()), reuse);
    }

    @Override
    public Future<List<Outcome>> submit(Submission submission) {
        return Instalments.send(submission, this::sendOnce);
    }

    @Override
    public Future<Checkup> check() {
        return pool.take()
                .map(pooled -> {
                    pooled.release();
                    return new Checkup(true, "connected, and ready for mail");
                })
                .otherwise(failure -> new Checkup(false, describe(failure)));
    }

    @Override
    public Future<Void> close() {
        return pool.close();
    }

    /** Only connecting and writing MIME can fail, and both come before the relay has anything. */
    private Future<List<Outcome>> sendOnce(Submission submission) {
        return pool.take()
                .compose(pooled -> send(pooled, submission))
                .otherwise(failure -> submission.forAll(new Outcome.Fault(describe(failure))));
    }

    private Future<List<Outcome>> send(Pooled pooled, Submission submission) {
        Extensions extensions = pooled.connection().extensions();
        return Offload.ifLarge(vertx, submission.email().weight(), () -> Payload.of(submission, extensions))
                .onFailure(unwritten -> pooled.release())
                .compose(payload -> transact(pooled, submission, payload));
    }

    private Future<List<Outcome>> transact(Pooled pooled, Submission submission, Payload payload) {
        Connection connection = pooled.connection();
        Envelope envelope = Envelope.of(submission);
        Optional<String> obstacle = envelope.obstacle(connection.extensions(), payload);
        if (obstacle.isPresent()) {
            pooled.release();
            return Future.succeededFuture(submission.forAll(new Outcome.Unsupported(obstacle.get())));
        }
        return EnvelopeReplies.ask(connection, envelope.commands(connection.extensions(), payload))
                .compose(replies -> {
                    if (wentStale(pooled, replies.mail())) {
                        return pooled.replace().compose(fresh -> send(fresh, submission));
                    }
                    return content(connection.wire(), replies, payload)
                            .compose(outcome ->
                                    tidyUp(connection.wire(), replies, outcome).map(outcome))
                            .map(outcome -> {
                                pooled.release();
                                return replies.outcomes(outcome);
                            });
                });
    }

    private static String describe(Throwable failure) {
        return Text.clean(String.valueOf(failure.getMessage()), MAX_FAILURE_CHARS);
    }

    /** A relay may end an old connection at any time, which says nothing about its health. Its silence does. */
    private static boolean wentStale(Pooled pooled, Reply mail) {
        boolean hungUp = mail.missing() && !pooled.connection().wire().timedOut();
        return pooled.reused() && (hungUp || mail.code() == Reply.CLOSING);
    }

    private Future<Outcome> content(Wire wire, EnvelopeReplies replies, Payload payload) {
        if (replies.data().code() != Reply.SEND_CONTENT) {
            return Future.succeededFuture(Verdicts.beforeFinalDot(replies.data()));
        }
        if (replies.anyoneAccepted()) {
            return new ContentTransfer(vertx, wire, payload).run();
        }
        // A pipelined DATA may get its 354 though nobody was accepted. A lone dot ends it (RFC 2920, section 3.1).
        return wire.command(".").map(Verdicts::beforeFinalDot);
    }

    /** Leaves the connection ready for the next message, or closed. One on which MAIL failed may be spent for good. */
    private static Future<Void> tidyUp(Wire wire, EnvelopeReplies replies, Outcome outcome) {
        if (outcome instanceof Outcome.Accepted) {
            return Future.succeededFuture();
        }
        if (!replies.mail().positive() || outcome instanceof Outcome.Unknown) {
            return wire.quit();
        }
        return wire.command("RSET").compose(reset -> reset.positive() ? Future.succeededFuture() : wire.quit());
    }
}
