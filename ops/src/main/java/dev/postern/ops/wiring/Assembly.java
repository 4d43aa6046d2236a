package dev.postern.ops.wiring;

import dev.postern.core.Node;
import dev.postern.core.http.BodyReader;
import dev.postern.core.queue.QueueLayout;
import dev.postern.dispatcher.render.Renderer;
import dev.postern.ops.config.Config;
import dev.postern.ops.config.Role;
import dev.postern.tracking.kafka.Kafka;
import dev.postern.tracking.kafka.KafkaEventLog;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the parts of a node are built from.
 *
 * @param started the configuration that the node started with, for the settings that need a restart
 * @param config the one in force
 * @param kafka null unless the node tracks, and through Kafka
 */
public record Assembly(
        Node node,
        Config started,
        Supplier<Config> config,
        Supplier<QueueLayout> layout,
        Renderer renderer,
        @Nullable Kafka kafka) {

    /** A body in memory costs several times its size while it is parsed. */
    static final long BODY_BUDGET_BYTES = Runtime.getRuntime().maxMemory() / 24;

    boolean has(Role role) {
        return started.roles().contains(role);
    }

    /** Empty where events go straight to Postgres. */
    Optional<KafkaEventLog> kafkaLog() {
        return Optional.ofNullable(kafka).map(connection -> new KafkaEventLog(node.vertx(), connection));
    }

    /** A reader with a budget of its own, to be shared by all event loops. */
    static BodyReader bodies(int maxBytes) {
        return new BodyReader(maxBytes, BODY_BUDGET_BYTES);
    }
}
