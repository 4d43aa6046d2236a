package dev.postern.ops.config;

import dev.postern.core.runtime.Secret;
import dev.postern.core.store.PostgresAddress;
import dev.postern.core.store.RedisAddress;
import dev.postern.dispatcher.DispatcherSettings;
import dev.postern.gateway.smtp.SmtpInSettings;
import dev.postern.ops.retention.RetentionSettings;
import dev.postern.tracking.hit.TrackingSettings;
import dev.postern.tracking.hook.HookReader;
import dev.postern.tracking.kafka.KafkaSettings;
import dev.postern.tracking.suppression.SuppressionSettings;
import dev.postern.tracking.webhook.WebhookSettings;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the operator decides, checked and with the defaults filled in.
 *
 * @param host a name or an address, never in brackets
 * @param publicUrl the base of tracking links, without a trailing slash
 * @param tls null to speak plain text
 * @param smtp null to take no SMTP
 * @param postgres null for the embedded server
 * @param redis null for the embedded server
 * @param kafka null if events go straight to Postgres
 * @param secret null for the data directory's own
 * @param previousSecrets still open what they sealed
 * @param adminKey null to generate one on the first start
 * @param hooks by provider name, for the providers whose webhook is set up
 */
public record Config(
        String host,
        int port,
        URI publicUrl,
        @Nullable TlsIdentity tls,
        @Nullable SmtpInSettings smtp,
        Path dataDir,
        Set<Role> roles,
        @Nullable PostgresAddress postgres,
        @Nullable RedisAddress redis,
        @Nullable KafkaSettings kafka,
        @Nullable Secret secret,
        List<Secret> previousSecrets,
        @Nullable Secret adminKey,
        DispatcherSettings dispatcher,
        Map<String, HookReader> hooks,
        TrackingSettings tracking,
        SuppressionSettings suppression,
        WebhookSettings webhooks,
        RetentionSettings retention) {

    /** Where this machine reaches the server, whatever the public URL. */
    public URI localUrl() {
        return Hosts.url(host, port, tls != null);
    }

    /** Whether it has just the provider that stands in where the file names none. */
    @SuppressWarnings("ReferenceEquality") // A file may name one that equals it.
    public boolean hasDefaultProvider() {
        return dispatcher.providers().stream().anyMatch(provider -> provider == Providers.DEFAULT);
    }
}
