package dev.postern.benchmarks.harness;

import dev.postern.benchmarks.harness.Turns.Entrant;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Postern against its baselines, in {@link Turns}. Figures are given only if everybody's books balance. */
public final class Contest {

    /** A baseline, and the least multiple of its rate that Postern should reach. */
    public record Rival(Contestant contestant, double target) {}

    private final Stage stage;
    private final Plan plan;
    private final Turns turns;
    private final List<Rival> rivals;

    /** Postern first, then the rivals. */
    private final List<Contestant> contestants;

    public Contest(Stage stage, Plan plan, Contestant postern, Rival... rivals) {
        this.stage = stage;
        this.plan = plan;
        this.turns = new Turns(stage, plan);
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
        List<Entrant> entrants = contestants.stream().map(Entrant::of).toList();
        for (int i = 0; i < entrants.size(); i++) {
            // A baseline has far less code to compile.
            turns.warmUp(entrants.get(i), i == 0 ? 1 : 2);
        }
        List<Figure.Rate> rates = turns.rates(entrants.toArray(Entrant[]::new));
        List<Figure> figures = new ArrayList<>(rates);
        for (int i = 0; i < rivals.size(); i++) {
            Rival rival = rivals.get(i);
            Samples ratios = rates.get(0).samples().over(rates.get(i + 1).samples());
            figures.add(new Figure.Ratio(rival.contestant().name(), ratios, rival.target()));
        }
        return figures;
    }

    private List<Figure> fixedRates(int perSecond, Duration length, @Nullable Double targetP99Millis)
            throws IOException, InterruptedException {
        List<List<Histogram>> rounds = turns.rounds(contestants, contestant -> {
            Histogram turn = contestant.latencies(perSecond, length);
            stage.say("turn", contestant.name(), Figure.Latency.percentiles(turn));
            return turn;
        });
        List<Figure> figures = new ArrayList<>();
        for (int i = 0; i < contestants.size(); i++) {
            Histogram all = new Histogram(3);
            rounds.get(i).forEach(all::add);
            figures.add(new Figure.Latency(contestants.get(i).name(), perSecond, all, i == 0 ? targetP99Millis : null));
        }
        return figures;
    }

    private List<Figure> audited(List<Figure> figures) throws IOException, InterruptedException {
        for (Contestant contestant : contestants) {
            turns.audit(contestant);
        }
        return figures;
    }
}
