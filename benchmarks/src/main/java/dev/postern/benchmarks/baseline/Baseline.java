package dev.postern.benchmarks.baseline;

import io.vertx.core.Deployable;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

/** The baselines, and the entry point of a JVM that runs one. */
public enum Baseline {
    BARE_REDIRECT,
    ACCEPT_FLOOR,
    ROW_PER_REQUEST,
    PIPELINE_FLOOR;

    /** Takes a baseline's name, and its {@link Wiring} from the environment. Serves until its input is closed. */
    public static void main(String[] args) throws IOException {
        Baseline baseline = valueOf(args[0]);
        Wiring wiring = Wiring.from(System.getenv());
        try {
            Vertx vertx = Vertx.vertx(new VertxOptions().setPreferNativeTransport(true));
            if (!vertx.isNativeTransportEnabled()) {
                throw new IllegalStateException("No native transport", vertx.unavailableNativeTransportCause());
            }
            baseline.deploy(vertx, wiring);
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (RuntimeException e) {
            e.printStackTrace();
            System.exit(1);
        }
        System.exit(0);
    }

    /** The schema that holds its tables, if it has any. */
    public String schema() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String title() {
        return schema().replace('_', ' ');
    }

    /** Returns once it serves. */
    public void deploy(Vertx vertx, Wiring wiring) {
        Tables tables = new Tables(wiring.postgres(), schema());
        LongAdder hits = new LongAdder();
        Supplier<Deployable> server = () -> switch (this) {
            case BARE_REDIRECT -> new BareRedirect(wiring.port(), hits);
            case ACCEPT_FLOOR -> new AcceptFloor(wiring.port(), tables, message -> {});
            case ROW_PER_REQUEST -> new RowPerRequest(wiring.port(), tables);
            case PIPELINE_FLOOR -> new PipelineFloor(wiring.port(), tables, wiring.sinkPort());
        };
        // One loop makes the largest commits. A redirect shares nothing, so it gets all cores but the generator's.
        int loops = this == BARE_REDIRECT ? Math.max(1, Runtime.getRuntime().availableProcessors() - 1) : 1;
        vertx.deployVerticle(server, new DeploymentOptions().setInstances(loops))
                .await();
    }
}
