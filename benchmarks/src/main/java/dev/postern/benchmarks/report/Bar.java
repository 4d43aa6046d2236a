package dev.postern.benchmarks.report;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.postern.benchmarks.harness.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One ratio in a {@link Chart}. */
public record Bar(
        String workload, String baseline, double median, double lowest, double highest, double target, boolean smoke) {

    private static final int MAX_FILE_BYTES = 16 << 20;
    private static final int USUAL_KILOBYTES = 2;

    /**
     * The ratios in files of {@link Results}. A later run of a workload takes the place of an earlier one, unless their
     * messages differ in size.
     */
    public static List<Bar> read(List<Path> files) throws IOException {
        Map<String, List<Bar>> byWorkload = new LinkedHashMap<>();
        for (Path file : files) {
            if (!Files.isRegularFile(file) || Files.size(file) > MAX_FILE_BYTES) {
                throw new IOException(file + " is not a file of up to 16 MB.");
            }
            try {
                collect(Results.JSON.readTree(file.toFile()), byWorkload);
            } catch (JacksonException | IllegalArgumentException e) {
                throw new IOException(file + " does not hold the results of a run.", e);
            }
        }
        return byWorkload.values().stream().flatMap(List::stream).toList();
    }

    boolean met() {
        return Verdict.atLeast(target, median).met();
    }

    private static void collect(JsonNode run, Map<String, List<Bar>> byWorkload) {
        int kilobytes = run.requiredAt("/options/kilobytes").asInt();
        for (JsonNode workload : run.required("workloads")) {
            String name =
                    workload.required("name").asText() + (kilobytes == USUAL_KILOBYTES ? "" : ", " + kilobytes + " KB");
            List<Bar> bars = new ArrayList<>();
            for (JsonNode figure : workload.required("figures")) {
                if (figure.required("kind").asText().equals("ratio")) {
                    bars.add(new Bar(
                            name,
                            figure.required("baseline").asText(),
                            figure.requiredAt("/samples/median").asDouble(),
                            figure.requiredAt("/samples/lowest").asDouble(),
                            figure.requiredAt("/samples/highest").asDouble(),
                            figure.required("target").asDouble(),
                            run.required("smoke").asBoolean()));
                }
            }
            byWorkload.put(name, bars);
        }
    }
}
