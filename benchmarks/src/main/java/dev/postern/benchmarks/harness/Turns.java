package dev.postern.benchmarks.harness;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Rounds in an order that shifts every time, so that a drift in the machine's speed falls on all alike. */
public final class Turns {

    /** Runs for about so long, and gives a rate for each second. */
    public interface Turn {
        double take(Duration length) throws IOException, InterruptedException;
    }

    public record Entrant(String name, Turn turn) {

        public static Entrant of(Contestant contestant) {
            return new Entrant(contestant.name(), contestant::rate);
        }
    }

    interface Measurement<W, R> {
        R of(W who) throws IOException, InterruptedException;
    }

    private final Stage stage;
    private final Plan plan;

    public Turns(Stage stage, Plan plan) {
        this.stage = stage;
        this.plan = plan;
    }

    /** Takes unmeasured turns for the plan's warm-up divided by {@code parts}. */
    public void warmUp(Entrant entrant, int parts) throws IOException, InterruptedException {
        long end = System.nanoTime() + plan.warmup().dividedBy(parts).toNanos();
        for (long left = end - System.nanoTime(); left > 0; left = end - System.nanoTime()) {
            take("warm-up", entrant, Duration.ofNanos(left));
        }
    }

    /** Each entrant's rates, in their order. */
    public List<Figure.Rate> rates(Entrant... entrants) throws IOException, InterruptedException {
        List<List<Double>> rates = rounds(List.of(entrants), entrant -> take("turn", entrant, plan.turn()));
        return IntStream.range(0, entrants.length)
                .mapToObj(i -> new Figure.Rate(entrants[i].name(), new Samples(rates.get(i))))
                .toList();
    }

    /** For each who takes part, the result of each round. */
    <W, R> List<List<R>> rounds(List<W> all, Measurement<W, R> measurement) throws IOException, InterruptedException {
        List<List<R>> results =
                all.stream().<List<R>>map(each -> new ArrayList<>()).toList();
        for (int round = 0; round < plan.rounds(); round++) {
            for (int place = 0; place < all.size(); place++) {
                int next = (round + place) % all.size();
                stage.store().settle();
                // A pause of the harness would be charged to whoever has the turn.
                System.gc();
                results.get(next).add(measurement.of(all.get(next)));
            }
        }
        return results;
    }

    /** Throws {@link Books.Differ} unless the contestant's books balance. */
    public void audit(Contestant contestant) throws IOException, InterruptedException {
        contestant.checkBooks();
        stage.say("books", contestant.name(), contestant.traffic().answered() + " requests accounted for");
    }

    private double take(String step, Entrant entrant, Duration length) throws IOException, InterruptedException {
        double rate = entrant.turn().take(length);
        stage.say(step, entrant.name(), String.format(Locale.ROOT, "%,.0f/s", rate));
        return rate;
    }
}
