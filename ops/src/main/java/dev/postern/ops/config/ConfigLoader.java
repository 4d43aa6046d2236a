package dev.postern.ops.config;

import dev.postern.core.runtime.Secret;
import dev.postern.dispatcher.DispatcherSettings;
import java.net.URI;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the {@link Config}. A flag beats a {@code POSTERN_*} variable, which beats the file. */
public final class ConfigLoader {

    private static final String PREFIX = "POSTERN_";
    private static final String DEFAULT_HOST = "127.0.0.1";
    private static final int DEFAULT_PORT = 8470;
    private static final int MIN_SECRET_LENGTH = 16;
    private static final int MIN_ADMIN_KEY_LENGTH = 24;

    private final Map<String, String> environment;
    private final Map<String, String> flags;
    private final Reading reading;
    private final Section file;
    private final Set<String> scalars = new TreeSet<>();

    private ConfigLoader(@Nullable Path path, Map<String, String> environment, Map<String, String> flags) {
        this.environment = environment;
        this.flags = flags;
        this.reading = new Reading(new Variables(environment));
        this.file = new Setting(
                        reading, new Place(String.valueOf(path), 1), "", path == null ? null : YamlFile.read(path))
                .section();
    }

    /**
     * Reads and checks the configuration.
     *
     * @param file null for the one that {@code POSTERN_CONFIG} names, if any
     * @param flags by the name of the top-level setting, such as {@code data_dir}
     * @throws StartupException with every problem, one to a line
     */
    public static Config load(@Nullable Path file, Map<String, String> environment, Map<String, String> flags) {
        String named = environment.getOrDefault("POSTERN_CONFIG", "");
        return new ConfigLoader(file != null || named.isEmpty() ? file : Path.of(named), environment, flags).read();
    }

    private Config read() {
        String host = scalar("host").as(Hosts::strict).orElse(DEFAULT_HOST);
        int port = scalar("port").as(Hosts::port).orElse(DEFAULT_PORT);
        Setting tls = file.get("tls");
        URI publicUrl = scalar("public_url").as(Urls::base).orElseGet(() -> Hosts.url(host, port, tls.isPresent()));
        Providers providers = new Providers(file.get("providers"), publicUrl);
        Config config = new Config(
                host,
                port,
                publicUrl,
                TlsSection.read(tls),
                SmtpInSection.read(file.get("smtp"), host, port, publicUrl, tls.isPresent()),
                scalar("data_dir").asPath().orElse(Path.of("data")),
                scalar("roles").someOf(Role.class),
                scalar("postgres").as(PostgresUrl::parse).orElse(null),
                scalar("redis").as(RedisUrl::parse).orElse(null),
                KafkaSection.read(file.get("kafka"), scalar("kafka")),
                scalar("secret")
                        .as(text -> Values.secret(text, MIN_SECRET_LENGTH))
                        .orElse(null),
                previousSecrets(scalar("previous_secrets")),
                scalar("admin_key")
                        .as(text -> Values.key(text, MIN_ADMIN_KEY_LENGTH))
                        .orElse(null),
                new DispatcherSettings(providers.settings(), Domains.read(file), Delivery.read(file.get("delivery"))),
                providers.hooks(),
                TrackingSection.read(file.get("tracking").section()),
                SuppressionSection.read(file.get("suppression").section()),
                WebhooksSection.read(file.get("webhooks").section()),
                RetentionSection.read(file.get("retention").section()));
        file.refuseUnknownKeys();
        refuseMisspeltVariables();
        reading.failOnProblems();
        return config;
    }

    private static List<Secret> previousSecrets(Setting setting) {
        List<Setting> items = setting.isEmptyList() ? List.of() : setting.isList() ? setting.list() : List.of(setting);
        return items.stream()
                .flatMap(item -> item.as(text -> Values.secret(text, MIN_SECRET_LENGTH)).stream())
                .toList();
    }

    private Setting scalar(String name) {
        scalars.add(name);
        Setting written = file.get(name);
        String flag = flags.get(name);
        if (flag != null) {
            return Setting.literal(reading, "--" + name.replace('_', '-'), name, flag);
        }
        String variable = variableOf(name);
        String value = environment.getOrDefault(variable, "");
        return value.isEmpty() ? written : Setting.literal(reading, variable, name, value);
    }

    /** Other programs set variables with the prefix too, so only one that is plainly meant for a setting is refused. */
    private void refuseMisspeltVariables() {
        for (String variable : new TreeSet<>(environment.keySet())) {
            if (variable.startsWith(PREFIX) && !reading.variables().isReferenced(variable)) {
                meantBy(variable.substring(PREFIX.length()).toLowerCase(Locale.ROOT))
                        .map(ConfigLoader::variableOf)
                        .filter(meant -> !environment.containsKey(meant))
                        .ifPresent(meant -> reading.report(
                                new Place(variable, 0), "this variable is unknown; did you mean " + meant + "?"));
            }
        }
    }

    private Optional<String> meantBy(String name) {
        return Stream.concat(scalars.stream(), Stream.of("config"))
                .filter(setting -> name.equals(setting + "_url") || Spelling.isClose(name, setting))
                .min(Comparator.comparing(setting -> !setting.equals(name)));
    }

    private static String variableOf(String setting) {
        return PREFIX + setting.toUpperCase(Locale.ROOT);
    }
}
