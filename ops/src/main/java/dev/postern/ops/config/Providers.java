package dev.postern.ops.config;

import dev.postern.core.message.Lane;
import dev.postern.dispatcher.provider.Adapter;
import dev.postern.dispatcher.provider.ProviderSettings;
import dev.postern.dispatcher.provider.Quota;
import dev.postern.dispatcher.provider.capture.CaptureSettings;
import dev.postern.dispatcher.shaping.Limit;
import dev.postern.tracking.hook.HookReader;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads the {@code providers:} section. */
final class Providers {

    private static final Pattern NAME = Pattern.compile("(?!\\.+$)[A-Za-z0-9._-]{1,64}");
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);
    private static final int MAX_PRIORITY = 1_000_000;
    private static final int MAX_WEIGHT = 1_000_000;

    static final ProviderSettings DEFAULT = new ProviderSettings(
            "capture",
            new CaptureSettings(),
            1,
            1,
            Adapters.defaultConcurrency(ProviderType.CAPTURE),
            DEFAULT_TIMEOUT,
            null,
            Quota.NONE,
            Set.of(Lane.values()),
            false);

    private final URI publicUrl;
    private final List<ProviderSettings> settings = new ArrayList<>();
    private final Map<String, HookReader> hooks = new HashMap<>();
    private final Map<String, Place> names = new HashMap<>();

    Providers(Setting setting, URI publicUrl) {
        this.publicUrl = publicUrl;
        if (setting.isBlank()) {
            settings.add(DEFAULT);
        } else {
            setting.list().forEach(this::read);
        }
    }

    List<ProviderSettings> settings() {
        return List.copyOf(settings);
    }

    Map<String, HookReader> hooks() {
        return Map.copyOf(hooks);
    }

    private void read(Setting entry) {
        if (!entry.isSection()) {
            entry.refuse("must be written as { name: relay, type: smtp, host: smtp.example.com }");
            return;
        }
        Section section = entry.section();
        String name = name(section.get("name"));
        Optional<ProviderType> type = section.get("type").required().as(Values.oneOf(ProviderType.class));
        int priority =
                section.get("priority").as(Values.integer(0, MAX_PRIORITY)).orElse(1);
        int weight = section.get("weight").as(Values.integer(1, MAX_WEIGHT)).orElse(1);
        Optional<Integer> concurrency = Limits.concurrency(section);
        Duration timeout =
                section.get("timeout").as(Values.duration("10ms", "10m")).orElse(DEFAULT_TIMEOUT);
        Limit limit = Limits.rate(section).orElse(null);
        Quota quota = Limits.quota(section);
        Set<Lane> lanes = section.get("lanes").someOf(Lane.class);
        if (type.isEmpty()) {
            // Which other keys are valid depends on the type.
            return;
        }
        Adapter adapter = Adapters.read(type.get(), section, publicUrl);
        Optional<HookReader> hook = HookReaders.read(type.get(), name, section, publicUrl);
        hook.ifPresent(reader -> hooks.put(name, reader));
        section.refuseUnknownKeys();
        settings.add(new ProviderSettings(
                name,
                adapter,
                priority,
                weight,
                concurrency.orElse(Adapters.defaultConcurrency(type.get())),
                timeout,
                limit,
                quota,
                lanes,
                hook.filter(HookReader::provesSending).isPresent()));
    }

    private String name(Setting setting) {
        return setting.required()
                .as(name -> {
                    if (!NAME.matcher(name).matches()) {
                        throw new IllegalArgumentException(
                                "must be at most 64 letters, digits, dots, dashes or underscores");
                    }
                    Place first = names.putIfAbsent(name, setting.place());
                    if (first != null) {
                        throw new IllegalArgumentException(
                                "is already the name of the provider on line " + first.line());
                    }
                    return name;
                })
                .orElse("");
    }
}
