package dev.postern.core.event;

import static dev.postern.core.event.EventType.BOUNCED;
import static dev.postern.core.event.EventType.CLICKED;
import static dev.postern.core.event.EventType.COMPLAINED;
import static dev.postern.core.event.EventType.DELIVERED;
import static dev.postern.core.event.EventType.DROPPED;
import static dev.postern.core.event.EventType.OPENED;
import static dev.postern.core.event.EventType.SENT;
import static dev.postern.core.event.EventType.UNSUBSCRIBED;

import dev.postern.core.privacy.Erased;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The {@link Recorder}'s statement, with only the steps that a batch needs. A step costs Postgres about as much to set up as
 * ten events cost to store, and one more pass over the batch, even if it finds nothing to do.
 *
 * @param distinct whether the caller vouches that none of the events is on record
 * @param firsts whether any can happen to a recipient twice, and so competes to be the first
 */
record RecordStatement(boolean distinct, boolean firsts, boolean deliveries, boolean suppressions) {

    private static final Set<EventType> REPEATABLE =
            EnumSet.of(DELIVERED, BOUNCED, DROPPED, COMPLAINED, OPENED, CLICKED, UNSUBSCRIBED);
    private static final Map<RecordStatement, String> TEXTS = new ConcurrentHashMap<>();

    // An event must not bring an erased address back, nor what was said about it.
    // `OFFSET 0` keeps the planner from copying an expression into each place that names it.
    private static final String INCOMING = """
            WITH incoming AS (
                SELECT e.message_id, e.id, e.type::event_type, e.reported, e.provider, e.bounce_kind,
                       CASE WHEN quotable THEN e.url END AS url, CASE WHEN quotable THEN e.detail END AS detail,
                       e.link COLLATE "C" AS link, e.machine_reason, e.client, e.device, e.millis,
                       CASE WHEN quotable THEN e.ip END AS ip,
                       timestamptz 'epoch' + e.millis * interval '1 millisecond' AS at,
                       e.owner AS account_id, e.lane, e.campaign_id, e.tags, e.recipient, n.named, w.whom,
                       counted_domain(w.whom, e.recipients) COLLATE "C" AS domain,
                       e.message_id <> '00000000-0000-0000-0000-000000000000' AS ours, e.repeatable
                FROM (SELECT e.message_id, e.id, e.type, e.millis, e.reported, e.provider, e.bounce_kind, e.url, e.detail,
                             e.link, e.machine_reason, e.client, e.device, e.ip, e.repeatable, a.owner, m.recipients, m.erased,
                             coalesce(m.lane, e.lane::lane) AS lane, coalesce(m.campaign_id, e.campaign_id) AS campaign_id,
                             coalesce(m.tags, '{}') AS tags,
                             CASE WHEN e.recipient IS NULL THEN CASE WHEN cardinality(m.recipients) = 1 THEN m.recipients[1] END
                                  WHEN e.recipient COLLATE "C" = ANY (m.recipients) THEN e.recipient
                                  WHEN %1$s THEN '%2$s'
                                  ELSE e.recipient END COLLATE "C" AS recipient
                      FROM (SELECT unnest($1::uuid[]), unnest($2::uuid[]), unnest($3::text[]), unnest($4::int[]),
                                   unnest($5::text[]), unnest($6::bigint[]), unnest($7::text[]), unnest($8::bigint[]),
                                   unnest($9::boolean[]), unnest($10::text[]), unnest($11::text[]), unnest($12::text[]),
                                   unnest($13::text[]), unnest($14::text[]), unnest($15::text[]), unnest($16::text[]),
                                   unnest($17::text[]), unnest($18::text[]), unnest($19::boolean[]))
                           AS e(message_id, id, type, account_id, lane, campaign_id, recipient, millis,
                                reported, provider, bounce_kind, url, detail, link, machine_reason, client,
                                device, ip, repeatable)
                      LEFT JOIN LATERAL (SELECT * FROM messages WHERE id = e.message_id LIMIT 1) m ON true,
                      LATERAL (SELECT coalesce(m.account_id, nullif(e.account_id, 0), presumed_account(e.type, e.recipient))) a(owner)
                      OFFSET 0) e,
                LATERAL (SELECT e.recipient IS DISTINCT FROM '%2$s') n(named),
                LATERAL (SELECT named AND e.erased IS NOT TRUE) q(quotable),
                LATERAL (SELECT CASE WHEN e.type IN ('opened', 'clicked') THEN '' ELSE coalesce(e.recipient, '') END) w(whom)
            )""".formatted(Erased.test("a.owner", "e.recipient"), Erased.ADDRESS);

    private static final String INSERT = """
            INSERT INTO events (message_id, id, at, account_id, lane, campaign_id, type, reported,
                                recipient, provider, bounce_kind, url, detail, machine_reason, client, device, ip)
            SELECT message_id, id, at, account_id, lane, campaign_id, type, reported,
                   recipient, provider, bounce_kind, url, detail, machine_reason, client, device, ip
            FROM incoming
            """;
    private static final String STORE_ALL =
            "stored AS (" + INSERT + "), fresh AS NOT MATERIALIZED (SELECT * FROM incoming)";
    // `IN (…)` stands where Postgres hashes it; as a join it would be a nested loop under fixed plans.
    private static final String STORE_UNKNOWN = """
            stored AS (%s ON CONFLICT DO NOTHING RETURNING message_id, id),
            fresh AS (SELECT * FROM incoming WHERE ((message_id, id) IN (SELECT * FROM stored)) IS TRUE)
            """.formatted(INSERT);

    // Like the events, it takes its rows in key order, so that two batches which overlap cannot deadlock.
    private static final String FIRSTS = """
            firsts AS (
                INSERT INTO first_events AS old (message_id, type, recipient, at, event_id, provider,
                                                 account_id, lane, campaign_id)
                SELECT DISTINCT ON (1, 2, 3) message_id, type, whom, at, id, provider, account_id, lane, campaign_id
                FROM fresh WHERE ours AND repeatable AND machine_reason IS NULL
                ORDER BY 1, 2, 3, 4, 5
                ON CONFLICT (message_id, type, recipient) DO UPDATE
                SET at = excluded.at, event_id = excluded.event_id, provider = excluded.provider,
                    displaced_at = old.at, displaced_provider = old.provider
                WHERE (excluded.at, excluded.event_id) < (old.at, old.event_id)
                RETURNING *
            )""";
    private static final String DELIVERIES = """
            deliveries AS (
                INSERT INTO unreviewed_deliveries (message_ids, millis)
                SELECT array_agg(message_id), array_agg(millis) FROM fresh WHERE ours AND type IN ('sent', 'delivered')
                HAVING count(*) > 0
            )""";

    // A provider's word that it has sent a message is kept as proof, and not counted a second time. Its events that
    // name no
    // message may be about another sender's mail, so of those only bounces and complaints count: late ones lose our id.
    private static final String TALLY = """
            INSERT INTO tallies (quarter, account_id, lane, campaign_id, type, provider, domain, tags, link,
                                 total, machines, firsts)
            SELECT quarter_of(at), account_id, lane, campaign_id, type, coalesce(provider, ''), domain, tags, link,
                   count(*), count(machine_reason), count(*) FILTER (WHERE %s)
            FROM fresh
            WHERE NOT (reported AND type = 'sent') AND (ours OR type IN ('bounced', 'complained'))
            GROUP BY 1, 2, 3, 4, 5, 6, 7, 8, 9
            """;
    private static final String TALLY_ALL_AS_FIRSTS = TALLY.formatted("true");
    // An event that is earlier than the first on record takes its place, and the other's unique count is taken back.
    private static final String TALLY_WITH_FIRSTS = TALLY.formatted(
                    "NOT (ours AND repeatable) OR (message_id, id) IN (SELECT message_id, event_id FROM firsts)")
            + """
            UNION ALL
            SELECT quarter_of(displaced_at), f.account_id, f.lane, f.campaign_id, type, coalesce(displaced_provider, ''),
                   counted_domain(recipient, m.recipients) COLLATE "C", coalesce(m.tags, '{}'), NULL, 0, 0, -1
            FROM firsts f LEFT JOIN LATERAL (SELECT * FROM messages WHERE id = f.message_id LIMIT 1) m ON true
            WHERE isfinite(displaced_at)
            """;

    static RecordStatement of(List<Event> events, boolean distinct) {
        return new RecordStatement(
                distinct,
                events.stream().anyMatch(RecordStatement::isRepeatable),
                events.stream().anyMatch(event -> event.type() == SENT || event.type() == DELIVERED),
                events.stream().anyMatch(Suppressing::concerns));
    }

    static boolean isRepeatable(Event event) {
        return REPEATABLE.contains(event.type());
    }

    String text() {
        return TEXTS.computeIfAbsent(this, RecordStatement::compose);
    }

    private String compose() {
        StringJoiner steps = new StringJoiner(",\n", "", "\n").add(INCOMING).add(distinct ? STORE_ALL : STORE_UNKNOWN);
        if (firsts) {
            steps.add(FIRSTS);
        }
        if (deliveries) {
            steps.add(DELIVERIES);
        }
        if (suppressions) {
            steps.add(Suppressing.STEPS);
        }
        return steps + (firsts ? TALLY_WITH_FIRSTS : TALLY_ALL_AS_FIRSTS);
    }
}
