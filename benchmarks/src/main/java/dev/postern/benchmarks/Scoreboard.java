package dev.postern.benchmarks;

import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.report.Machine;
import dev.postern.benchmarks.report.Results;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tells a run's figures on standard output, and keeps its files up to date so that a later failure loses nothing. */
final class Scoreboard {

    private final PrintWriter out;
    private final Path name;
    private final Results results;

    /** {@code subject} is what is measured, as options for the JSON. */
    Scoreboard(PrintWriter out, Path name, Machine machine, PlanOptions plan, Map<String, String> subject)
            throws IOException {
        this.out = out;
        this.name = name;
        Map<String, Object> options = new HashMap<>(plan.values());
        options.putAll(subject);
        results = new Results(Instant.now(), machine, options, plan.isSmoke());
        try {
            results.write(name);
        } catch (FileSystemException e) {
            throw new IOException("Cannot write " + name + ".json; choose another --out.", e);
        }
        out.println(machine.words());
        out.println(plan.words());
        if (plan.isSmoke()) {
            out.println("A smoke run only: a result needs a warm-up and three rounds.");
        }
    }

    void add(String workload, List<Figure> figures) throws IOException {
        out.printf("%n%s: the books balance%n", workload);
        figures.forEach(figure -> out.println("  " + figure.line()));
        results.add(workload, figures);
        results.write(name);
    }

    void end() {
        Path chart = Path.of(name + ".svg");
        out.printf("%nWritten: %s.json%s%n", name, Files.exists(chart) ? " and " + chart : "");
    }
}
