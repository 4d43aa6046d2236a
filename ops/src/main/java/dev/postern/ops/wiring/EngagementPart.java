package dev.postern.ops.wiring;

import dev.postern.core.Node;
import dev.postern.core.queue.DomainGroups;
import dev.postern.ops.config.Role;
import dev.postern.tracking.hit.DeliveryReview;
import dev.postern.tracking.hit.HitBuffer;
import dev.postern.tracking.hit.HitHandler;
import dev.postern.tracking.hit.JudgingLog;
import dev.postern.tracking.hit.TrackingSettings;
import dev.postern.tracking.hit.Visitors;
import dev.postern.tracking.log.EventLog;
import dev.postern.tracking.stats.Aggregator;
import dev.postern.tracking.stats.StatsRoutes;

/** Opens, clicks and the counters. */
final class EngagementPart implements Part {

    private final Assembly assembly;
    private final Visitors visitors;

    EngagementPart(Assembly assembly) {
        this.assembly = assembly;
        this.visitors = new Visitors(() -> assembly.config().get().tracking());
    }

    @Override
    public void start(Deployer deployer) {
        if (assembly.has(Role.TRACKING)) {
            deployer.deploy("start the counters", new Aggregator(assembly.node(), this::groups));
            deployer.deploy("start the review of hits", new DeliveryReview(assembly.node(), this::settings));
        }
    }

    @Override
    public void mount(Front front) {
        Node node = assembly.node();
        new StatsRoutes(node, front.database(), this::groups).mount(front.router());
        if (assembly.has(Role.TRACKING)) {
            EventLog direct = new JudgingLog(node.postgres().hotPool("hits", 1), this::settings);
            EventLog log =
                    assembly.kafkaLog().map(kafka -> kafka.orElse(direct)).orElse(direct);
            HitBuffer buffer = new HitBuffer(node.vertx(), log, node.metrics());
            front.onDrain(buffer::drain);
            front.offerFirst(new HitHandler(node, visitors, buffer)::handle);
        }
    }

    private TrackingSettings settings() {
        return assembly.config().get().tracking();
    }

    private DomainGroups groups() {
        return assembly.layout().get().shards().groups();
    }
}
