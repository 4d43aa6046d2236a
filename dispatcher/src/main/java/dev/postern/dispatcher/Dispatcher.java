package dev.postern.dispatcher;

import dev.postern.core.Node;
import dev.postern.core.runtime.Chore;
import dev.postern.core.store.Database;
import dev.postern.dispatcher.queue.DoorbellListener;
import dev.postern.dispatcher.queue.Membership;
import dev.postern.dispatcher.queue.PauseTable;
import dev.postern.dispatcher.queue.QueueReader;
import dev.postern.dispatcher.queue.QueueWriter;
import dev.postern.dispatcher.queue.UsageTable;
import dev.postern.dispatcher.render.Renderer;
import dev.postern.dispatcher.schedule.Brain;
import dev.postern.dispatcher.schedule.Holdings;
import dev.postern.dispatcher.shaping.Limiter;
import dev.postern.dispatcher.shaping.RedisLimiter;
import dev.postern.dispatcher.status.NodeReport;
import io.micrometer.core.instrument.Gauge;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.VerticleBase;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The dispatcher of one node. All of its state belongs to this verticle's event loop. */
public final class Dispatcher extends VerticleBase {

    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

    /** Claims under way, made ahead, or waiting for the commit of their outcome. */
    private static final int MAX_CLAIMS = 20_000;

    private static final int HEAP_SHARE = 16;
    private static final long VACUUM_AFTER_ROWS = 10_000;
    private static final long DRAIN_SECONDS = 30;
    private static final Duration SECOND = Duration.ofSeconds(1);

    private final Node node;
    private final Renderer renderer;
    private DispatcherSettings settings;
    private Runnable takeUpSettings = () -> {};
    private Supplier<Future<?>> shutdown = Future::succeededFuture;

    public Dispatcher(Node node, DispatcherSettings settings, Renderer renderer) {
        this.node = node;
        this.settings = settings;
        this.renderer = renderer;
    }

    @Override
    public Future<?> start() {
        return Membership.join(
                        node.postgres().pool("heartbeat", 1),
                        () -> settings.delivery().lease())
                .compose(this::start);
    }

    /** Applies new settings. What is under way ends as it began. It may be called from any thread. */
    public Future<?> reconfigure(DispatcherSettings changed) {
        Promise<Void> applied = Promise.promise();
        context.runOnContext(turn -> {
            settings = changed;
            takeUpSettings.run();
            applied.complete();
        });
        return applied.future();
    }

    @Override
    public Future<?> stop() {
        return shutdown.get();
    }

    private Future<?> start(Membership membership) {
        Clock steady = new SteadyClock(node.clock().instant());
        Supplier<DeliverySettings> delivery = () -> settings.delivery();
        Groups groups = new Groups(vertx, settings.domains());
        Holdings holdings = new Holdings(MAX_CLAIMS, Runtime.getRuntime().maxMemory() / HEAP_SHARE);
        RandomGenerator random = new SplittableRandom(new SecureRandom().nextLong());
        Brain brain = Brain.of(
                () -> settings, groups, holdings, () -> membership.peers().count(), steady, node.clock(), random);

        Database database = node.postgres().hotPool("dispatcher", 4);
        Database housekeeping = node.postgres().pool("queue upkeep", 2);
        QueueReader reader = new QueueReader(database);
        QueueWriter writer = new QueueWriter(database, housekeeping);
        Limiter limiter = new Limiter(new RedisLimiter(node.redis().get()), steady, membership::peers);
        Quotas quotas = new Quotas(new UsageTable(database), brain.routing());
        Settler settler = new Settler(vertx, writer, node.metrics());
        Submitter submitter = new Submitter(node);
        Press press = new Press(vertx, node.postgres().pool("campaign content", 2), renderer);
        Courier courier = new Courier(membership, brain, writer, quotas, submitter, press, settler);
        Pump pump = new Pump(vertx, brain.scheduler(), reader, new PauseTable(database), limiter, courier);
        Sweeper sweeper = new Sweeper(reader, membership, brain, settler, delivery, node.clock());
        DoorbellListener doorbell = new DoorbellListener(node.postgres(), pump::mailArrived);
        Gauge.builder("postern.dispatch.claims", holdings::size).register(node.metrics());

        Chore heartbeat = Chore.start(
                vertx,
                "Renewing this node's claims",
                Membership.BEAT_INTERVAL,
                () -> membership.beat(NodeReport.of(brain, steady.instant()).encode(), limiter.isCutOff()));
        List<Chore> chores = List.of(
                Chore.start(vertx, "Listening for new mail", SECOND.multipliedBy(2), doorbell::keepListening),
                Chore.start(vertx, "Sweeping the queue", SECOND, sweeper::sweep),
                Chore.start(vertx, "Reading providers' quotas", SECOND, quotas::refresh),
                Chore.start(vertx, "Watching reputation", SECOND, new Lookout(housekeeping, brain, delivery)::look),
                Chore.start(
                        vertx,
                        "Closing replaced providers",
                        SECOND,
                        () -> submitter.closeRetired(brain.routing().outletsAndSandbox())),
                Chore.start(vertx, "Vacuuming the queue", SECOND, () -> writer.vacuumIfDue(VACUUM_AFTER_ROWS)));
        takeUpSettings = () -> {
            groups.reconfigure(settings.domains());
            brain.scheduler().reconfigure();
            pump.mailArrived();
        };
        shutdown = () -> Future.join(
                        pump.stop().eventually(courier::drain),
                        Future.join(chores.stream().map(Chore::stop).toList()))
                .timeout(DRAIN_SECONDS, TimeUnit.SECONDS)
                .onFailure(late -> LOG.warn("{} submissions have not ended, and will be unconfirmed", holdings.size()))
                .andThen(done -> {
                    doorbell.close();
                    groups.close();
                })
                .eventually(() -> quotas.refresh().mapEmpty())
                .eventually(heartbeat::stop)
                .eventually(membership::leave)
                .eventually(submitter::close)
                .otherwiseEmpty();
        return Future.all(limiter.start(), quotas.refresh()).onSuccess(started -> pump.mailArrived());
    }
}
