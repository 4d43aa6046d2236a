package dev.postern.benchmarks.harness;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Postern against its baselines. They take turns, in an order that shifts every round, so that a drift in the machine's
 * speed falls on all alike. Figures are given only if everybody's books balance.
 */
public final class Contest {

    /** A baseline, and the least multiple of its rate that Postern should reach. */
    public record Rival(Contestant contestant, double target) {}

    private interface Turn<T> {
        T take(Contestant contestant) throws IOException, InterruptedException;
    }

    private final Stage stage;
    private final Plan plan;
    private final List<Rival> rivals;

    /** Postern first, then the rivals. */
    private final List<Contestant> contestants;

    public Contest(Stage stage, Plan plan, Contestant postern, Rival... rivals) {
        this.stage = stage;
        this.plan = plan;
        this.rivals = List.of(rivals);
        this.contestants = Stream.concat(
                        Stream.of(postern), this.rivals.stream().map(Rival::contestant))
                .toList();
    }

    /** Warms everybody up, and gives their rates in a closed loop and Postern's ratio to each rival. */
    public List<Figure> rates() throws IOException, InterruptedException {
        return audited(closedLoops());
    }

    /** The same, and then everybody's latency in turns half as long, at half the rate of the slowest. */
    public List<Figure> ratesAndLatencies() throws IOException, InterruptedException {
        List<Figure> figures = new ArrayList<>(closedLoops());
        double slowest = figures.stream()
                .filter(Figure.Rate.class::isInstance)
                .mapToDouble(rate -> ((Figure.Rate) rate).samples().median())
                .min()
                .orElseThrow();
        figures.addAll(fixedRates((int) Math.ceil(slowest / 2), plan.turn().dividedBy(2), null));
        return audited(figures);
    }

    /** Everybody's latency at a fixed rate, over all rounds together. It follows {@link #rates}, which warms up. */
    public List<Figure> latencies(int perSecond, double targetP99Millis) throws IOException, InterruptedException {
        return audited(fixedRates(perSecond, plan.turn(), targetP99Millis));
    }

    private List<Figure> closedLoops() throws IOException, InterruptedException {
        if (!plan.warmup().isZero()) {
            for (Contestant contestant : contestants) {
                // A baseline has far less code to compile.
                Duration length = plan.warmup().dividedBy(contestant.equals(contestants.get(0)) ? 1 : 2);
                stage.say("warm-up", contestant.name(), perSecond(contestant.rate(length)));
            }
        }
        List<List<Double>> rates = rounds(contestant -> {
            double rate = contestant.rate(plan.turn());
            stage.say("turn", contestant.name(), perSecond(rate));
            return rate;
        });
        List<Figure> figures = new ArrayList<>();
        for (int i = 0; i < contestants.size(); i++) {
            figures.add(new Figure.Rate(contestants.get(i).name(), new Samples(rates.get(i))));
        }
        for (int i = 0; i < rivals.size(); i++) {
            Rival rival = rivals.get(i);
            Samples ratios = new Samples(rates.get(0)).over(new Samples(rates.get(i + 1)));
            figures.add(new Figure.Ratio(rival.contestant().name(), ratios, rival.target()));
        }
        return figures;
    }

    private List<Figure> fixedRates(int perSecond, Duration length, @Nullable Double targetP99Millis)
            throws IOException, InterruptedException {
        List<List<Histogram>> turns = rounds(contestant -> {
            Histogram turn = contestant.latencies(perSecond, length);
            stage.say("turn", contestant.name(), Figure.Latency.percentiles(turn));
            return turn;
        });
        List<Figure> figures = new ArrayList<>();
        for (int i = 0; i < contestants.size(); i++) {
            Histogram all = new Histogram(3);
            turns.get(i).forEach(all::add);
            figures.add(new Figure.Latency(contestants.get(i).name(), perSecond, all, i == 0 ? targetP99Millis : null));
        }
        return figures;
    }

    /** For each contestant, the result of each round. */
    private <T> List<List<T>> rounds(Turn<T> turn) throws IOException, InterruptedException {
        List<List<T>> results =
                contestants.stream().<List<T>>map(each -> new ArrayList<>()).toList();
        for (int round = 0; round < plan.rounds(); round++) {
            for (int place = 0; place < contestants.size(); place++) {
                int next = (round + place) % contestants.size();
                stage.store().settle();
                // A pause of the harness would be charged to whoever has the turn.
                System.gc();
                results.get(next).add(turn.take(contestants.get(next)));
            }
        }
        return results;
    }

    private List<Figure> audited(List<Figure> figures) throws IOException, InterruptedException {
        for (Contestant contestant : contestants) {
            contestant.checkBooks();
            stage.say("books", contestant.name(), contestant.traffic().answered() + " requests accounted for");
        }
        return figures;
    }

    private static String perSecond(double rate) {
        return String.format(Locale.ROOT, "%,.0f/s", rate);
    }
}
