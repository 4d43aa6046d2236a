package dev.postern.tracking.stats;

import dev.postern.core.stats.CampaignResults;
import dev.postern.core.store.Database;
import io.vertx.core.Future;

/** Reads a campaign's results from Postgres, where they take a row for each quarter of an hour in which anything happened. */
public final class StoredCampaignResults implements CampaignResults {

    private final Summaries summaries;
    private final LinkCounts links;

    public StoredCampaignResults(Database database) {
        this.summaries = new Summaries(database);
        this.links = new LinkCounts(database);
    }

    @Override
    public Future<Results> of(int account, long campaign) {
        Segment segment = Segment.campaign(account, campaign);
        return summaries
                .total(segment)
                .compose(counts ->
                        links.readAll(segment).map(ranking -> new Results(counts.figures(), ranking.top(TOP_LINKS))));
    }
}
