package dev.postern.benchmarks;

import dev.postern.benchmarks.report.Bar;
import dev.postern.benchmarks.report.Chart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** One chart from the results of several runs. */
@Command(
        name = "chart",
        description =
                "Draws the ratios of several runs in one chart. Of two runs of a workload, the later file's counts.")
final class ChartCommand implements Callable<Integer> {

    @Parameters(paramLabel = "RESULTS.json", arity = "1..*", description = "What earlier runs wrote.")
    private List<Path> files = List.of();

    @Option(names = "--out", paramLabel = "FILE.svg", required = true, description = "Where the chart goes.")
    private Path out = Path.of("");

    @Override
    public Integer call() throws IOException {

        Path folder = out.toAbsolutePath().getParent();
        Usage.require(
                out.toString().endsWith(".svg") && folder != null && Files.isDirectory(folder),
                "--out must end in .svg, and be in a directory that exists.");
        List<Bar> bars = Bar.read(files);
        Usage.require(!bars.isEmpty(), "These runs have no ratio to draw.");
        Files.writeString(out, new Chart(bars).svg());
        return CommandLine.ExitCode.OK;
    }
}
