package dev.postern.core.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class ChoreTest {

    private final Vertx vertx = Vertx.vertx();
    private final Logger log = (Logger) LoggerFactory.getLogger(Chore.class);
    private final ListAppender<ILoggingEvent> logged = new ListAppender<>();

    @AfterEach
    void stop() {
        log.detachAppender(logged);
        vertx.close().await();
    }

    @Test
    void aFailureIsLoggedUnlessItComesAfterTheStop() {
        logged.start();
        log.addAppender(logged);
        Promise<Void> run = Promise.promise();
        Chore running = Chore.start(vertx, "Running", Duration.ofDays(1), run::future);
        Chore.start(vertx, "Stopping", Duration.ofDays(1), run::future).stop();

        run.fail("Pool closed");
        running.stop().await();

        assertThat(logged.list)
                .map(ILoggingEvent::getFormattedMessage)
                .anyMatch(line -> line.startsWith("Running fails"))
                .noneMatch(line -> line.startsWith("Stopping"));
    }
}
