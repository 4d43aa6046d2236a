package dev.postern.benchmarks.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.postern.benchmarks.harness.Figure;
import dev.postern.benchmarks.harness.Samples;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathFactory;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

class ResultsTest {

    private static final Machine MACHINE = new Machine("Z80", 2, 65_536, "Linux amd64", "17", "ext4");

    @TempDir
    Path folder;

    @Test
    void everyFigureHasItsRoundsTargetAndVerdict() throws IOException {
        Histogram nanos = new Histogram(3);
        nanos.recordValue(2_000_000);
        Path file =
                write("run", 2, "click", ratio("bare", 0.2, 0.4, 0.3), new Figure.Latency("bare", 5000, nanos, null));

        JsonObject run = new JsonObject(Files.readString(file));
        assertThat(run.getJsonObject("machine").getInteger("memory_bytes")).isEqualTo(65_536);
        JsonArray figures = run.getJsonArray("workloads").getJsonObject(0).getJsonArray("figures");
        assertThat(figures.getJsonObject(0)).isEqualTo(new JsonObject("""
                {"kind": "ratio", "line": "postern / bare 0.30 x (0.20 to 0.40) target >= 0.50: MISSED",
                 "baseline": "bare", "target": 0.5,
                 "samples": {"median": 0.3, "lowest": 0.2, "highest": 0.4, "rounds": [0.2, 0.4, 0.3]},
                 "verdict": {"value": 0.3, "bound": "at_least", "target": 0.5, "met": false}}
                """));
        assertThat(figures.getJsonObject(1).containsKey("verdict")).isFalse();
        assertThat(figures.getJsonObject(1).getJsonObject("latency_ms").getDouble("p99"))
                .isBetween(2.0, 2.01);
    }

    @Test
    void aLaterRunOfAWorkloadReplacesAnEarlierOneOfTheSameSize() throws IOException {
        List<Path> files = List.of(
                write("1", 2, "accept", ratio("floor", 0.1)),
                write("2", 2, "click", ratio("bare", 0.2)),
                write("3", 100, "accept", ratio("floor", 0.3)),
                write("4", 2, "accept", ratio("floor", 0.4)));

        assertThat(Bar.read(files))
                .extracting(bar -> bar.workload() + " " + bar.median())
                .containsExactly("accept 0.4", "click 0.2", "accept, 100 KB 0.3");
    }

    @Test
    void theChartIsXmlInWhichNamesStayTextAndBarsAreScaledByTheirTarget() throws Exception {
        write("run", 2, "accept", ratio("<a> & b", 0.25), ratio("on target", 0.5), ratio("far ahead", 50.0));

        Document svg = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("run.svg").toFile());
        XPath xpath = XPathFactory.newInstance().newXPath();
        assertThat(svg.getDocumentElement().getTextContent()).contains("<a> & b", "0.50, missed", "50.00 ×");
        assertThat(xpath.evaluate("//path[@class='missed']/@d", svg)).matches("M360 \\d+H440v.*");
        assertThat(xpath.evaluate("//path[@class='met'][1]/@d", svg)).matches("M360 \\d+H520v.*");
        assertThat(xpath.evaluate("//path[@class='met'][2]/@d", svg)).matches("M360 \\d+H680v.*");
    }

    @Test
    void aRunWithoutRatiosLeavesNoChartOfAnEarlierOne() throws IOException {
        write("run", 2, "accept", ratio("floor", 0.1));
        write("run", 2, "start", new Figure.Time("ready", new Samples(List.of(3.0)), 5.0));
        assertThat(folder.resolve("run.svg")).doesNotExist();
    }

    @Test
    void anotherFileIsRefusedByName() throws IOException {
        for (String content : List.of("", "{}", "<svg/>")) {
            Path file = Files.writeString(folder.resolve("other.json"), content);
            assertThatThrownBy(() -> Bar.read(List.of(file))).hasMessage(file + " does not hold the results of a run.");
        }
    }

    private static Figure ratio(String baseline, Double... rounds) {
        return new Figure.Ratio(baseline, new Samples(List.of(rounds)), 0.5);
    }

    private Path write(String name, int kilobytes, String workload, Figure... figures) throws IOException {
        Results results = new Results(Instant.EPOCH, MACHINE, Map.of("kilobytes", kilobytes), false);
        results.add(workload, List.of(figures));
        results.write(folder.resolve(name));
        return folder.resolve(name + ".json");
    }
}
