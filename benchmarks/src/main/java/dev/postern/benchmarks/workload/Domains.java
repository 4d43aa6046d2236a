package dev.postern.benchmarks.workload;

import static java.util.Locale.ROOT;

import dev.postern.benchmarks.harness.Books;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Plan;
import dev.postern.benchmarks.harness.Samples;
import dev.postern.benchmarks.harness.Server;
import dev.postern.benchmarks.harness.Stage;
import dev.postern.benchmarks.harness.Verdict;
import dev.postern.benchmarks.harness.Workload;
import dev.postern.benchmarks.load.Backlog;
import dev.postern.benchmarks.load.Sink;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToDoubleFunction;

/** The same number of messages over few domains and over many. The many should need no more calls to the stores. */
public final class Domains implements Workload {

    private static final int FEW = 10;
    private static final int MANY = 10_000;
    private static final int TURNS_IN_A_BACKLOG = 5;

    /** Calls to a store for each message. */
    record Calls(String calls, int domains, Samples samples) implements Figure {
        @Override
        public String line() {
            return String.format(
                    ROOT,
                    "%-36s %.4f a message  (%.4f to %.4f)",
                    String.format(ROOT, "%s, %,d domains", calls, domains),
                    samples.median(),
                    samples.min(),
                    samples.max());
        }
    }

    /** The calls for many domains as a multiple of those for few. */
    record Growth(String calls, Samples samples) implements Figure {
        @Override
        public String line() {
            return String.format(
                    ROOT,
                    "%-36s %.2f x  (%.2f to %.2f)%s",
                    calls + ", many / few",
                    samples.median(),
                    samples.min(),
                    samples.max(),
                    judgement("", "%.2f"));
        }

        @Override
        public Optional<Verdict> verdict() {
            return Optional.of(Verdict.atMost(1, samples.median()));
        }
    }

    /** Calls per message. */
    private record Cost(double statements, double scripts) {}

    @Override
    public String name() {
        return "domains";
    }

    @Override
    public List<Figure> run(Stage stage, Plan plan) throws IOException, InterruptedException {
        int messages = plan.backlog() / TURNS_IN_A_BACKLOG;
        int many = Math.min(MANY, messages);
        Subject subject = new Subject(stage, messages);
        if (!plan.warmup().isZero()) {
            subject.take("warm-up", FEW);
            subject.take("warm-up", many);
        }
        List<Cost> overFew = new ArrayList<>();
        List<Cost> overMany = new ArrayList<>();
        for (int round = 0; round < plan.rounds(); round++) {
            if (round % 2 == 0) {
                overFew.add(subject.take("turn", FEW));
                overMany.add(subject.take("turn", many));
            } else {
                overMany.add(subject.take("turn", many));
                overFew.add(subject.take("turn", FEW));
            }
        }
        subject.checkBooks();

        List<Figure> figures = new ArrayList<>();
        figures.addAll(compare(
                "Postgres statements", samples(overFew, Cost::statements), many, samples(overMany, Cost::statements)));
        figures.addAll(
                compare("Redis scripts", samples(overFew, Cost::scripts), many, samples(overMany, Cost::scripts)));
        return figures;
    }

    private static Samples samples(List<Cost> costs, ToDoubleFunction<Cost> calls) {
        return new Samples(costs.stream().mapToDouble(calls).boxed().toList());
    }

    private static List<Figure> compare(String calls, Samples overFew, int many, Samples overMany) {
        return List.of(
                new Calls(calls, FEW, overFew),
                new Calls(calls, many, overMany),
                new Growth(calls, overMany.over(overFew)));
    }

    /** One Postern, whose queue each turn fills and then lets empty. */
    private static final class Subject {

        /** Stops the sink while the queue is filled, so that the dispatcher's batches do not follow the intake's pace. */
        private volatile CompletableFuture<Boolean> filled = CompletableFuture.completedFuture(true);

        private final Stage stage;
        private final int messages;
        private final Sink sink;
        private final Server server;
        private final Batches batches;
        private int taken;

        Subject(Stage stage, int messages) throws IOException, InterruptedException {
            this.stage = stage;
            this.messages = messages;
            stage.countStatements();
            sink = stage.sink(body -> filled.join());
            server = stage.postern(sink);
            batches = new Batches(server);
        }

        Cost take(String step, int domains) throws IOException, InterruptedException {
            // New names, so that nothing which Postern learned in one turn helps in the next.
            String suffix = ".turn" + taken++ + ".example";
            stage.store().settle();
            long statements = stage.store().statements();
            long scripts = stage.redis().scriptCalls();
            filled = new CompletableFuture<>();
            try {
                batches.load(messages, number -> "firm" + number % domains + suffix);
            } finally {
                filled.complete(true);
            }
            Backlog.of(batches.accepted().size(), sink::arrived).drain(Books.PATIENCE);
            Backlog.of(messages, () -> messages - queued()).drain(Books.PATIENCE);
            statements = stage.store().statements() - statements;
            scripts = stage.redis().scriptCalls() - scripts;
            stage.say(step, domains + " domains", "%d statements, %d scripts".formatted(statements, scripts));
            return new Cost(statements / (double) messages, scripts / (double) messages);
        }

        void checkBooks() throws IOException, InterruptedException {
            int accepted = batches.accepted().size();
            Books.check(server.name(), books -> {
                books.comesTo("the counter of accepted", accepted, () -> server.total("accepted"));
                books.comesTo("the counter of sent", accepted, () -> server.total("sent"));
                books.sameIds("at the sink", batches.accepted(), sink.ids());
            });
            stage.say("books", server.name(), accepted + " requests accounted for");
        }

        private int queued() throws IOException {
            return stage.store().ids(server.schema(), "queue", "message_id").size();
        }
    }
}
