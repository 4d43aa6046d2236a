package dev.postern.ops.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** A page of the documentation, whose examples can be run as a reader would paste them. */
record Manual(String text) {

    static final Path ROOT = Path.of(System.getProperty("postern.root"));

    static Manual page(String path) throws IOException {
        return new Manual(Files.readString(ROOT.resolve(path)));
    }

    /** The page with something of the test's own, such as a free port, in the place of what it prints. */
    Manual with(String printed, Object own) {
        assertThat(text).contains(printed);
        return new Manual(text.replace(printed, own.toString()));
    }

    List<String> blocks(String language) {
        return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
                .matcher(text)
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    /** Runs the shell blocks in one shell, and gives all that they print. No command may fail, nor any request. */
    String run(Path directory, Map<String, String> environment) throws IOException {
        Path output = Files.createTempFile("postern-manual", ".log");
        ProcessBuilder builder = new ProcessBuilder("sh", "-ec", String.join("", blocks("sh")));
        builder.environment().keySet().removeIf(name -> name.startsWith("POSTERN_"));
        builder.environment().merge("PATH", ROOT.toString(), (path, root) -> root + ":" + path);
        builder.environment().put("POSTERN_JAVA_OPTS", ShortLived.asOneWord(ShortLived.options()));
        builder.environment().putAll(environment);
        Process shell = builder.directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        // A shell that fails leaves what it started in the background, no longer as its descendants.
        Set<ProcessHandle> started = ConcurrentHashMap.newKeySet();
        try {
            Api.eventually().untilAsserted(() -> {
                shell.children().forEach(started::add);
                assertThat(shell.isAlive()).as(Files.readString(output)).isFalse();
            });
            String printed = Files.readString(output);
            assertThat(shell.exitValue()).as(printed).isZero();
            assertThat(printed).doesNotContain("\"error\":");
            return printed;
        } finally {
            shell.destroy();
            started.forEach(ProcessHandle::destroy);
            Files.delete(output);
        }
    }
}
