package dev.postern.ops;

import dev.postern.core.runtime.Secret;
import dev.postern.core.runtime.WireName;
import dev.postern.dispatcher.provider.ProviderSettings;
import dev.postern.dispatcher.provider.capture.CaptureSettings;
import dev.postern.gateway.smtp.SmtpInSettings;
import dev.postern.ops.config.Config;
import dev.postern.ops.config.Role;
import dev.postern.tracking.kafka.Kafka;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the operator is told at the start. It goes to standard output and not to the log, since it may hold the key. */
record Banner(
        Config config,
        Optional<Secret> newAdminKey,
        @Nullable Kafka kafka) {

    private static final String SAMPLE = """
            {"from":"me@example.com","to":"you@example.com","subject":"Hello","html":"<p>It works.</p>"}""";

    String ready() {
        StringBuilder text = new StringBuilder("Postern is ready at " + url() + " as " + roles() + ".\n");
        if (config.roles().contains(Role.GATEWAY)) {
            text.append("Its console is at ").append(url()).append("/console.\n");
        }
        SmtpInSettings smtp = config.smtp();
        if (smtp != null && config.roles().contains(Role.GATEWAY)) {
            text.append(smtp.ports().stream()
                    .map(port -> port + (port.equals(smtp.tlsPort()) ? " (TLS)" : ""))
                    .collect(Collectors.joining(
                            " and ", "It takes SMTP on port ", ", with an API key as the password.\n")));
        }
        List<ProviderSettings> providers = config.dispatcher().providers();
        if (providers.stream().allMatch(provider -> provider.adapter() instanceof CaptureSettings)) {
            text.append("No mail leaves: the capture provider keeps it, to be read at /api/v1/messages/{id}/raw.\n");
        }
        if (kafka != null) {
            text.append("Events go through Kafka at %s%s, in the topics %s.*\n"
                    .formatted(
                            String.join(",", kafka.settings().bootstrapServers()),
                            kafka.isUp() ? "" : ", which cannot be used yet (the log says why)",
                            kafka.topics().prefix()));
        }
        text.append(key());
        if (newAdminKey.isEmpty() && config.adminKey() == null) {
            text.append("The first start printed the admin key. If it is lost, set POSTERN_ADMIN_KEY to a new one.\n");
        }
        if (config.roles().contains(Role.GATEWAY)) {
            // A configured key is never printed; the shell that set it can expand it.
            Optional<String> key = newAdminKey
                    .map(Secret::reveal)
                    .or(() -> Optional.ofNullable(config.adminKey()).map(set -> "$POSTERN_ADMIN_KEY"));
            key.ifPresent(bearer ->
                    text.append("\nSend a message:\n\n  ").append(curl(bearer)).append("\n"));
        }
        return text.toString();
    }

    /** Shown even if the start then fails, because it cannot be shown again. */
    String key() {
        return newAdminKey
                .map(key -> "\nAdmin key (shown only this once): " + key.reveal() + "\n")
                .orElse("");
    }

    private String curl(String bearer) {
        return "curl %s/api/v1/messages -H \"Authorization: Bearer %s\" -H 'Content-Type: application/json' -d '%s'"
                .formatted(url(), bearer, SAMPLE);
    }

    /** A certificate is for the public name, so only that URL would be trusted. */
    private URI url() {
        return config.tls() == null ? config.localUrl() : config.publicUrl();
    }

    private String roles() {
        return config.roles().stream().sorted().map(WireName::of).collect(Collectors.joining(", "));
    }
}
