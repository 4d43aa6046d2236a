package dev.postern.benchmarks.report;

import static java.util.Locale.ROOT;

import java.util.List;

/**
 * Ratios as bars, each scaled by its own target so that all targets lie on one line. The chart brings its own
 * background, since an image is told the reader's colour scheme but not the colour of the page.
 */
public final class Chart {

    private static final int WIDTH = 920;
    private static final int MARGIN = 20;
    private static final int TOP = 92;
    private static final int ROW = 28;
    private static final int BOTTOM = 40;
    private static final int BASELINE_X = 190;
    private static final int BARS_X = 360;
    private static final int TARGET_WIDTH = 160;
    private static final int MEDIAN_END_X = 752;
    private static final int VERDICT_X = 766;

    /** In targets. A longer bar is cut off, and its number tells the rest. */
    private static final int LONGEST = 2;

    private static final String STYLE = """
            <style>
            text { font: 13px system-ui, sans-serif; fill: #1f2328 }
            .card { fill: #ffffff; stroke: #d1d9e0 } .grid { stroke: #d1d9e0 } .ink { stroke: #1f2328; fill: none }
            .met { fill: #54aeff } .missed { fill: #fb8f44 } .quiet { fill: #59636e }
            .strong { font-weight: 600 } .title { font-size: 16px; font-weight: 600 }
            .middle { text-anchor: middle } .end { text-anchor: end }
            @media (prefers-color-scheme: dark) {
              text { fill: #f0f6fc }
              .card { fill: #0d1117; stroke: #3d444d } .grid { stroke: #3d444d } .ink { stroke: #f0f6fc }
              .met { fill: #1f6feb } .missed { fill: #bd561d } .quiet { fill: #9198a1 }
            }
            </style>
            """;

    private final List<Bar> bars;

    public Chart(List<Bar> bars) {
        this.bars = List.copyOf(bars);
    }

    public String svg() {
        int end = TOP + ROW * bars.size();
        StringBuilder svg = new StringBuilder(card(end + BOTTOM));
        boolean smoke = bars.stream().anyMatch(Bar::smoke);
        svg.append(text(
                "title", MARGIN, 32, "Postern's rate as a multiple of its baseline's" + (smoke ? " (smoke run)" : "")));
        svg.append(text(
                "quiet",
                MARGIN,
                52,
                "Bars are medians, each scaled by its target. Whiskers span the lowest and highest round."));
        svg.append(text("quiet", MARGIN, TOP - 8, "Workload"));
        svg.append(text("quiet", BASELINE_X, TOP - 8, "Baseline"));
        svg.append(text("quiet end", MEDIAN_END_X, TOP - 8, "Ratio"));
        svg.append(text("quiet", VERDICT_X, TOP - 8, "Target"));
        for (int i = 0; i < bars.size(); i++) {
            boolean firstOfWorkload =
                    i == 0 || !bars.get(i - 1).workload().equals(bars.get(i).workload());
            svg.append(row(bars.get(i), TOP + ROW * i, firstOfWorkload));
        }
        svg.append(path("grid", "M%d %dH%d", MARGIN, end, WIDTH - MARGIN));
        svg.append(path("ink", "M%d %dV%d", x(1), TOP - 4, end + 4));
        svg.append(text("quiet middle", x(0), end + 20, "0"));
        svg.append(text("strong middle", x(1), end + 20, "target"));
        svg.append(text("quiet middle", x(LONGEST), end + 20, LONGEST + " × target or more"));
        return svg.append("</svg>\n").toString();
    }

    private static String card(int height) {
        return String.format(ROOT, """
            <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d" role="img">
            <title>Postern's rate as a multiple of its baseline's, against each target</title>
            %5$s<rect class="card" x="0.5" y="0.5" width="%3$d" height="%4$d" rx="8"/>
            """, WIDTH, height, WIDTH - 1, height - 1, STYLE);
    }

    private static String row(Bar bar, int top, boolean firstOfWorkload) {
        int middle = top + ROW / 2;
        int line = middle + 5;
        String heading =
                path("grid", "M%d %dH%d", MARGIN, top, WIDTH - MARGIN) + text("strong", MARGIN, line, bar.workload());
        int lowest = x(bar.lowest() / bar.target());
        int highest = x(bar.highest() / bar.target());
        return String.join(
                "",
                firstOfWorkload ? heading : "",
                text("", BASELINE_X, line, bar.baseline()),
                path(
                        bar.met() ? "met" : "missed",
                        "M%d %dH%dv16H%dz",
                        x(0),
                        middle - 8,
                        x(bar.median() / bar.target()),
                        x(0)),
                lowest == highest ? "" : path("ink", "M%d %dv8m0 -4H%dm0 -4v8", lowest, middle - 4, highest),
                text("strong end", MEDIAN_END_X, line, String.format(ROOT, "%.2f ×", bar.median())),
                text(
                        bar.met() ? "quiet" : "strong",
                        VERDICT_X,
                        line,
                        String.format(ROOT, "%.2f, %s", bar.target(), bar.met() ? "met" : "missed")));
    }

    private static int x(double targets) {
        return BARS_X + (int) Math.round(Math.min(targets, LONGEST) * TARGET_WIDTH);
    }

    @SuppressWarnings("AnnotateFormatMethod") // Its annotation is not on the class path.
    private static String path(String style, String shape, Object... numbers) {
        return "<path class=\"" + style + "\" d=\"" + String.format(ROOT, shape, numbers) + "\"/>\n";
    }

    private static String text(String style, int x, int y, String words) {
        String escaped = words.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
        return String.format(ROOT, "<text class=\"%s\" x=\"%d\" y=\"%d\">%s</text>\n", style, x, y, escaped);
    }
}
