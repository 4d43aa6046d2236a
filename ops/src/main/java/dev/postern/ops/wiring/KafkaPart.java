package dev.postern.ops.wiring;

import dev.postern.core.store.Database;
import dev.postern.tracking.hit.JudgingLog;
import dev.postern.tracking.kafka.Kafka;
import dev.postern.tracking.kafka.Publisher;
import dev.postern.tracking.kafka.Recording;
import dev.postern.tracking.log.EventLog;

/** What runs behind Kafka on a tracking node: the connection, a share of the consumer group, and the outgoing topic. */
final class KafkaPart implements Part {

    private final Assembly assembly;

    KafkaPart(Assembly assembly) {
        this.assembly = assembly;
    }

    @Override
    public void start(Deployer deployer) {
        Kafka kafka = assembly.kafka();
        if (kafka == null) {
            return;
        }
        deployer.deploy("connect to Kafka", kafka);
        deployer.deploy("start recording from Kafka", new Recording(assembly.node(), kafka, this::directLog));
        if (kafka.settings().publish()) {
            deployer.deploy("start publishing events", new Publisher(assembly.node(), kafka));
        }
    }

    @Override
    public void mount(Front front) {}

    private EventLog directLog(Database database) {
        return new JudgingLog(database, () -> assembly.config().get().tracking());
    }
}
