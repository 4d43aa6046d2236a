package dev.postern.benchmarks;

import dev.postern.benchmarks.load.Mail;
import dev.postern.benchmarks.remote.Installation;
import dev.postern.core.http.WebUrl;
import dev.postern.core.runtime.Secret;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options that aim the harness at a running Postern. The key is none of them: other users can see a command line. */
final class RemoteOptions {

    private static final String KEY_VARIABLE = "POSTERN_KEY";

    @Option(
            names = "--url",
            paramLabel = "URL",
            required = true,
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description = "Where it listens, by http or https.")
    private String url = "";

    @Option(
            names = "--from",
            paramLabel = "ADDRESS",
            defaultValue = Mail.SENDER,
            description = "A sender that the key's account may use.")
    private String from = Mail.SENDER;

    @Option(
            names = "--ca",
            paramLabel = "FILE",
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description = "Certificates to trust in place of Java's, in PEM.")
    private @Nullable Path authority;

    /** Any key but a test key is refused before it leaves this machine. */
    Installation connect(Map<String, String> environment) {
        URI base = base();
        String key = environment.getOrDefault(KEY_VARIABLE, "").strip();
        Usage.require(
                key.matches("pst_test_[!-~]+"),
                "Set " + KEY_VARIABLE + " to a test key, whose mail cannot leave. To make one: "
                        + Installation.NEW_KEY);
        Usage.require(authority == null || Files.isRegularFile(authority), "There is no file " + authority + ".");
        return new Installation(base, new Secret(key), authority);
    }

    String sender() {
        return from;
    }

    @SuppressWarnings("UnusedException") // Its message is all that it has to say.
    private URI base() {
        try {
            URI base = WebUrl.parse(url);
            Usage.require(base.getRawQuery() == null, "--url must have no query.");
            return base;
        } catch (IllegalArgumentException e) {
            throw new Usage("--url " + e.getMessage() + ".");
        }
    }
}
