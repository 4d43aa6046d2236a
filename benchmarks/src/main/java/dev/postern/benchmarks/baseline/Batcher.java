package dev.postern.benchmarks.baseline;

import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The plainest group commit. It is not Postern's, so that a change there cannot move the baseline with it. */
final class Batcher<T> {

    /** As in Postern, a second commit works while the first flushes. */
    private static final int ENOUGH_FOR_A_SECOND = 40;

    private final Context context;
    private final Function<List<T>, Future<?>> writer;
    private List<T> waiting = new ArrayList<>();
    private int underWay;
    private boolean scheduled;

    Batcher(Context context, Function<List<T>, Future<?>> writer) {
        this.context = context;
        this.writer = writer;
    }

    void add(T item) {
        waiting.add(item);
        schedule();
    }

    private void schedule() {
        if (!scheduled && !waiting.isEmpty() && underWay < (waiting.size() < ENOUGH_FOR_A_SECOND ? 1 : 2)) {
            scheduled = true;
            context.runOnContext(turn -> write());
        }
    }

    private void write() {
        List<T> batch = waiting;
        waiting = new ArrayList<>();
        scheduled = false;
        underWay++;
        writer.apply(batch).onComplete(done -> {
            underWay--;
            schedule();
        });
    }
}
