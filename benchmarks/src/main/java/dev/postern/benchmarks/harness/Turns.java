package dev.postern.benchmarks.harness;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rounds for those who are not alike enough for a {@link Contest}. The order shifts every round, as it does there. */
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
        List<List<Double>> rates =
                Stream.of(entrants).<List<Double>>map(each -> new ArrayList<>()).toList();
        for (int round = 0; round < plan.rounds(); round++) {
            for (int place = 0; place < entrants.length; place++) {
                int next = (round + place) % entrants.length;
                stage.store().settle();
                // A pause of the harness would be charged to whoever has the turn.
                System.gc();
                rates.get(next).add(take("turn", entrants[next], plan.turn()));
            }
        }
        return IntStream.range(0, entrants.length)
                .mapToObj(i -> new Figure.Rate(entrants[i].name(), new Samples(rates.get(i))))
                .toList();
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
