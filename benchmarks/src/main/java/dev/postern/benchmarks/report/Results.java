package dev.postern.benchmarks.report;

import static java.util.Locale.ROOT;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Percentiles;
import dev.postern.benchmarks.harness.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.HdrHistogram.Histogram;

/** The JSON of one run. A figure's members are its record's components, so a new kind of figure needs nothing here. */
public final class Results {

    static final ObjectMapper JSON = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
            .addModule(new SimpleModule()
                    .addSerializer(Samples.class, as(Rounds::of))
                    .addSerializer(Histogram.class, as(Percentiles::of)))
            .build();

    private record Rounds(double median, double lowest, double highest, List<Double> rounds) {
        static Rounds of(Samples samples) {
            return new Rounds(samples.median(), samples.min(), samples.max(), samples.values());
        }
    }

    private final ObjectNode run = JSON.createObjectNode();
    private final ArrayNode workloads;

    /** {@code smoke} marks a run too short to be a result. */
    public Results(Instant start, Machine machine, Map<String, ?> options, boolean smoke) {
        run.put("started_at", start.truncatedTo(ChronoUnit.SECONDS).toString()).put("smoke", smoke);
        run.set("machine", JSON.valueToTree(machine));
        run.set("options", JSON.valueToTree(new TreeMap<>(options)));
        workloads = run.putArray("workloads");
    }

    public void add(String workload, List<Figure> figures) {
        ArrayNode entries = workloads.addObject().put("name", workload).putArray("figures");
        for (Figure figure : figures) {
            ObjectNode entry = entries.addObject()
                    .put("kind", figure.getClass().getSimpleName().toLowerCase(ROOT))
                    .put("line", figure.line().replaceAll(" +", " "));
            entry.setAll(JSON.<ObjectNode>valueToTree(figure));
            // A histogram is named for the unit that it records, and written in milliseconds.
            Optional.ofNullable(entry.remove("nanos")).ifPresent(percentiles -> entry.set("latency_ms", percentiles));
            figure.verdict()
                    .ifPresent(verdict -> entry.set(
                            "verdict", JSON.<ObjectNode>valueToTree(verdict).put("met", verdict.met())));
        }
    }

    /** Writes {@code NAME.json}, and {@code NAME.svg} if there is a ratio to draw. */
    public void write(Path name) throws IOException {
        Files.createDirectories(requireNonNull(name.toAbsolutePath().getParent()));
        Path json = Files.writeString(Path.of(name + ".json"), run.toPrettyString() + "\n");
        List<Bar> bars = Bar.read(List.of(json));
        Path chart = Path.of(name + ".svg");
        if (bars.isEmpty()) {
            Files.deleteIfExists(chart);
        } else {
            Files.writeString(chart, new Chart(bars).svg());
        }
    }

    private static <T> JsonSerializer<T> as(Function<T, Object> form) {
        return new JsonSerializer<>() {
            @Override
            public void serialize(T value, JsonGenerator out, SerializerProvider provider) throws IOException {
                provider.defaultSerializeValue(form.apply(value), out);
            }
        };
    }
}
