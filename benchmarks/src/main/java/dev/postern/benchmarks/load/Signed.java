package dev.postern.benchmarks.load;

import java.util.ArrayList;
import java.util.List;

/** Webhook requests that were written and signed beforehand, so that a turn pays only for sending them. Each goes once. */
public final class Signed implements Traffic {

    private final List<byte[]> requests = new ArrayList<>();
    private final int connections;
    private int sent;
    private long stored;

    /** The number of reports must be a multiple of those in a request. */
    public Signed(Reporter reporter, List<Report> reports, int connections) {
        this.connections = connections;
        for (int first = 0; first < reports.size(); first += reporter.reportsInARequest()) {
            requests.add(reporter.request(reports.subList(first, first + reporter.reportsInARequest())));
        }
    }

    /** How many requests there are. */
    public int supply() {
        return requests.size();
    }

    @Override
    public int connections() {
        return connections;
    }

    @Override
    public byte[] request(long dueNanos) {
        return requests.get(sent++);
    }

    @Override
    public void reply(Frame reply) {
        reply.requireStatus("200");
        stored++;
    }

    @Override
    public long answered() {
        return stored;
    }
}
