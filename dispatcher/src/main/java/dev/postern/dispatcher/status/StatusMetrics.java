package dev.postern.dispatcher.status;

import static java.util.Objects.requireNonNull;

import dev.postern.core.Node;
import dev.postern.core.runtime.WireName;
import dev.postern.core.store.Database;
import dev.postern.dispatcher.DispatcherSettings;
import dev.postern.dispatcher.queue.Pauses;
import dev.postern.dispatcher.shaping.DomainLimits;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The figures of queues and providers as gauges. They are read when they are scraped, so a backlog that nobody looks at
 * costs nothing. A label's values all come from the settings: every other domain is {@code other}.
 */
public final class StatusMetrics {

    private static final int MAX_QUEUES = 100_000;

    private final Node node;
    private final Supplier<DispatcherSettings> settings;
    private final Map<String, MultiGauge> gauges = new HashMap<>();

    public StatusMetrics(Node node, Supplier<DispatcherSettings> settings) {
        this.node = node;
        this.settings = settings;
    }

    /** Brings the gauges up to date. It may be called from any event loop. */
    public Future<?> refresh(Database database) {
        return Board.read(database, settings.get(), node.clock().instant())
                .compose(board -> QueueView.read(
                                database, board, node.authenticator().directory(), MAX_QUEUES)
                        .compose(queues -> node.vertx().executeBlocking(() -> publish(board, queues), false)));
    }

    private synchronized Board publish(Board board, List<QueueView> queues) {
        DomainLimits domains = board.settings().domains();
        Set<String> named = new HashSet<>(domains.groups().names());
        named.addAll(domains.entries().keySet());
        Function<QueueView, Tags> ofQueue = queue -> Tags.of(
                "lane", WireName.of(queue.lane()), "domain", named.contains(queue.shard()) ? queue.shard() : "other");
        set(
                "postern.queue.depth",
                queues.stream().collect(Collectors.toMap(ofQueue, queue -> (double) queue.depth(), Double::sum)));
        set(
                "postern.queue.oldest.age.seconds",
                queues.stream().collect(Collectors.toMap(ofQueue, QueueView::oldestAgeSeconds, Math::max)));
        set(
                "postern.domain.limit.per.second",
                named.stream()
                        .collect(Collectors.toMap(
                                group -> Tags.of("domain", group),
                                group -> board.limit(group).perSecond())));
        set(
                "postern.pauses",
                Stream.of(Pauses.Kind.values())
                        .collect(Collectors.toMap(
                                kind -> Tags.of("kind", WireName.of(kind)),
                                kind -> (double) board.pauses().reasons().keySet().stream()
                                        .filter(subject -> subject.kind() == kind)
                                        .count())));

        List<ProviderView> providers = board.providers();
        set("postern.provider.in.flight", providers, provider -> (double) provider.inFlight());
        set(
                "postern.provider.breaker.closed",
                providers,
                provider -> provider.breaker().equals(ProviderView.CLOSED) ? 1.0 : 0.0);
        set("postern.provider.avoided.domains", providers, provider ->
                (double) provider.avoidedDomains().size());
        List<ProviderView> capped =
                providers.stream().filter(provider -> provider.quota() != null).toList();
        set("postern.provider.quota.used", capped, provider ->
                (double) requireNonNull(provider.quota()).used());
        set("postern.provider.quota.limit", capped, provider ->
                (double) requireNonNull(provider.quota()).limit());
        return board;
    }

    private void set(String name, List<ProviderView> providers, Function<ProviderView, Double> value) {
        set(
                name,
                providers.stream().collect(Collectors.toMap(provider -> Tags.of("provider", provider.name()), value)));
    }

    private void set(String name, Map<Tags, Double> values) {
        List<MultiGauge.Row<?>> rows = new ArrayList<>();
        values.forEach((tags, value) -> rows.add(MultiGauge.Row.of(tags, value)));
        gauges.computeIfAbsent(name, key -> MultiGauge.builder(name).register(node.metrics()))
                .register(rows, true);
    }
}
