package dev.postern.benchmarks.workload;

import dev.postern.benchmarks.harness.Workload;
import java.util.List;

/** Every workload, in the order of a whole run. */
public final class Workloads {

    public static final List<Workload> ALL = List.of(
            new Accept(),
            new Pipeline(),
            new Smtp(),
            new SlowProvider(),
            new Cost(),
            new Campaign(),
            new LargeCampaign(),
            new Click(),
            new Hooks(),
            new Mixed(),
            new LargeBacklog(),
            new Overload(),
            new Steady(),
            new Start(),
            new Throttled(),
            new Domains(),
            new Stats(),
            new Search(),
            new Import());

    private Workloads() {}
}
