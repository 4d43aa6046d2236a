package dev.postern.benchmarks.report;

import static java.util.Locale.ROOT;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Where the harness runs. {@code fileSystem} is that of the temporary directory, which holds the stores. */
public record Machine(String processor, int cores, long memoryBytes, String system, String java, String fileSystem) {

    private static final Path CPU_INFO = Path.of("/proc/cpuinfo");

    public static Machine here() throws IOException {
        return new Machine(
                processorName(),
                Runtime.getRuntime().availableProcessors(),
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize(),
                System.getProperty("os.name") + " " + System.getProperty("os.arch"),
                Runtime.version().toString(),
                Files.getFileStore(Path.of(System.getProperty("java.io.tmpdir")))
                        .type());
    }

    public String words() {
        return String.format(
                ROOT, "%d cores of %s, %.0f GB, %s, Java %s", cores, processor, memoryBytes / 1e9, system, java);
    }

    /** Only Linux tells the model, and not on every architecture. */
    private static String processorName() throws IOException {
        List<String> lines = Files.isReadable(CPU_INFO) ? Files.readAllLines(CPU_INFO) : List.of();
        return lines.stream()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse(System.getProperty("os.arch"));
    }
}
