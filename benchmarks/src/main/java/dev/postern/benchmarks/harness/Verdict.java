package dev.postern.benchmarks.harness;

import java.util.Locale;

/** A measured value beside its target, both in one unit. */
public record Verdict(double value, Bound bound, double target) {

    public enum Bound {
        AT_LEAST(">="),
        AT_MOST("<="),
        UNDER("<");

        private final String sign;

        Bound(String sign) {
            this.sign = sign;
        }
    }

    public static Verdict atLeast(double target, double value) {
        return new Verdict(value, Bound.AT_LEAST, target);
    }

    public static Verdict atMost(double target, double value) {
        return new Verdict(value, Bound.AT_MOST, target);
    }

    public static Verdict under(double target, double value) {
        return new Verdict(value, Bound.UNDER, target);
    }

    public boolean met() {
        return switch (bound) {
            case AT_LEAST -> value >= target;
            case AT_MOST -> value <= target;
            case UNDER -> value < target;
        };
    }

    /** The end of a line, such as {@code >= 0.65: met}. */
    public String words(String targetFormat) {
        return bound.sign + " " + String.format(Locale.ROOT, targetFormat, target) + ": " + (met() ? "met" : "MISSED");
    }
}
