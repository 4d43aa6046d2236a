package dev.postern.core.event;

/** What events do to the suppression list. */
public final class Suppressing {

    /** The detail that sets an unsubscribe by our own link apart from one that the message's provider reports. */
    public static final String BY_LINK = "By the unsubscribe link";

    /**
     * Steps of the {@link Recorder}'s statement, over its {@code fresh} events. A reason keeps its earliest date. Soft
     * bounces are only noted: one statement cannot see those that others are recording, so they are weighed afterwards.
     * A delivery costs one probe of their small table.
     */
    static final String STEPS = """
            suppressed AS (
                INSERT INTO suppressions (account_id, address, reason, source, message_id, created_at)
                SELECT DISTINCT ON (1, 2, 3) account_id, recipient,
                       CASE type WHEN 'complained' THEN 'complaint' WHEN 'unsubscribed' THEN 'unsubscribe'
                                 ELSE 'hard_bounce' END::suppression_reason,
                       CASE WHEN type = 'unsubscribed' AND detail = '%s' THEN 'link'
                            ELSE coalesce(provider, 'postern') END,
                       nullif(message_id, '00000000-0000-0000-0000-000000000000'), at
                FROM fresh
                WHERE named AND recipient IS NOT NULL AND (type IN ('complained', 'unsubscribed') OR bounce_kind = 'hard')
                ORDER BY 1, 2, 3, at
                ON CONFLICT (account_id, address, reason) DO UPDATE
                SET source = excluded.source, message_id = excluded.message_id, created_at = excluded.created_at
                WHERE excluded.created_at < suppressions.created_at
            ), noted AS (
                INSERT INTO soft_bounces (account_id, address, source, message_id, at)
                SELECT account_id, recipient, coalesce(provider, 'postern'),
                       nullif(message_id, '00000000-0000-0000-0000-000000000000'), least(at, now())
                FROM fresh
                WHERE named AND recipient IS NOT NULL AND bounce_kind = 'soft'
            ), to_review AS (
                INSERT INTO soft_bounce_reviews (account_id, address)
                SELECT account_id, recipient FROM fresh f
                WHERE recipient IS NOT NULL AND CASE WHEN type = 'delivered'
                    THEN (SELECT true FROM soft_bounces WHERE account_id = f.account_id AND address = f.recipient LIMIT 1)
                    ELSE bounce_kind = 'soft' END
            )
            """.formatted(BY_LINK);

    private Suppressing() {}

    /** Whether the {@link #STEPS} may do anything with this event. */
    static boolean concerns(Event event) {
        return event.bounceKind() != null
                || switch (event.type()) {
                    case COMPLAINED, UNSUBSCRIBED, DELIVERED -> true;
                    default -> false;
                };
    }
}
