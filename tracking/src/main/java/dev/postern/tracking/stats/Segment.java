package dev.postern.tracking.stats;

import dev.postern.core.message.Lane;
import dev.postern.core.runtime.WireName;
import io.vertx.sqlclient.Row;

/** An account's mail, or the part of it that one filter picks. Its counts are added up ahead, and Redis holds them. */
record Segment(int account, String name) {

    static Segment all(int account) {
        return new Segment(account, "");
    }

    static Segment campaign(int account, long campaign) {
        return new Segment(account, "campaign:" + campaign);
    }

    static Segment tag(int account, String tag) {
        return new Segment(account, "tag:" + tag);
    }

    static Segment lane(int account, Lane lane) {
        return new Segment(account, "lane:" + WireName.of(lane));
    }

    static Segment provider(int account, String provider) {
        return new Segment(account, "provider:" + provider);
    }

    static Segment group(int account, String group) {
        return new Segment(account, "domain:" + group);
    }

    static Segment of(Row row) {
        return new Segment(row.getInteger("account_id"), row.getString("segment"));
    }
}
