package dev.postern.dispatcher;

import static java.util.Objects.requireNonNullElse;

import dev.postern.core.message.MessageId;
import dev.postern.dispatcher.provider.Quota;
import dev.postern.dispatcher.queue.UsageTable;
import dev.postern.dispatcher.routing.Outlet;
import dev.postern.dispatcher.routing.Routing;
import dev.postern.dispatcher.schedule.Assignment;
import io.vertx.core.Future;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Holds providers to their daily caps. Routing goes by what was last heard; the count in Postgres has the last word. */
final class Quotas {

    /**
     * @param refused those that did not fit
     * @param days for each provider that has a quota, the day to which the others were charged
     */
    record Charges(Set<MessageId> refused, Map<String, LocalDate> days) {}

    private final UsageTable usage;
    private final Routing routing;
    private final Map<String, SortedMap<LocalDate, Long>> unused = new HashMap<>();

    Quotas(UsageTable usage, Routing routing) {
        this.usage = usage;
        this.routing = routing;
    }

    /** Counts the assignments against their providers' quotas. It never fails. */
    Future<Charges> charge(List<Assignment> assignments) {
        Charges charges = new Charges(new HashSet<>(), new HashMap<>());
        List<Future<?>> writes = new ArrayList<>();
        assignments.stream()
                .filter(assignment -> hasQuota(assignment.outlet()))
                .collect(Collectors.groupingBy(Assignment::outlet))
                .forEach((outlet, own) ->
                        writes.add(take(outlet, own, charges.refused()).andThen((day, failure) -> {
                            if (failure == null) {
                                charges.days().put(outlet.name(), day);
                            } else {
                                own.forEach(assignment -> charges.refused()
                                        .add(assignment.ticket().id()));
                            }
                        })));
        return writes.isEmpty()
                ? Future.succeededFuture(charges)
                : Future.join(writes).map(charges).otherwise(charges);
    }

    /** Notes recipients of these charges that the provider surely did not take. A crash only forgets the credit. */
    void giveBack(Charges charges, Outlet outlet, long recipients) {
        LocalDate day = charges.days().get(outlet.name());
        if (recipients > 0 && day != null) {
            unused.computeIfAbsent(outlet.name(), name -> new TreeMap<>()).merge(day, recipients, Long::sum);
        }
    }

    /** Writes what was given back, and hears of other nodes' use and of a new day. */
    Future<?> refresh() {
        List<Outlet> limited =
                routing.outlets().stream().filter(Quotas::hasQuota).toList();
        if (limited.isEmpty()) {
            return Future.succeededFuture();
        }
        return Future.join(limited.stream()
                        .filter(outlet -> unused.containsKey(outlet.name()))
                        .map(outlet -> take(outlet, List.of(), new HashSet<>()))
                        .toList())
                .compose(written -> usage.read())
                .onSuccess(today -> limited.forEach(
                        outlet -> hear(outlet, today.getOrDefault(outlet.name(), UsageTable.Usage.NONE))));
    }

    private Future<LocalDate> take(Outlet outlet, List<Assignment> assignments, Set<MessageId> refused) {
        SortedMap<LocalDate, Long> givenBack = requireNonNullElse(unused.remove(outlet.name()), new TreeMap<>());
        return usage.take(outlet.name(), givenBack, before -> {
                    long taken = 0;
                    for (Assignment assignment : assignments) {
                        int recipients =
                                assignment.ticket().progress().recipients().size();
                        if (taken + recipients <= before.left(outlet.settings().quota())) {
                            taken += recipients;
                        } else {
                            refused.add(assignment.ticket().id());
                        }
                    }
                    return taken;
                })
                .onSuccess(charge -> hear(outlet, charge.after()))
                .map(UsageTable.Charge::day);
    }

    private static void hear(Outlet outlet, UsageTable.Usage today) {
        outlet.setQuotaLeft(today.left(outlet.settings().quota()));
    }

    private static boolean hasQuota(Outlet outlet) {
        return !outlet.settings().quota().equals(Quota.NONE);
    }
}
