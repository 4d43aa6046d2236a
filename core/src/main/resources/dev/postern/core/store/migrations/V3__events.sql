CREATE TYPE event_type AS ENUM (
    'accepted', 'sent', 'deferred', 'unconfirmed', 'delivered', 'bounced', 'dropped', 'complained',
    'opened', 'clicked', 'unsubscribed', 'resubscribed', 'failed', 'suppressed', 'cancelled');

-- In rising order. A recipient has the highest status that their events give, and a message that of its highest
-- recipient. The waiting statuses come last, so a message waits while any recipient does.
CREATE TYPE status AS ENUM (
    'suppressed', 'cancelled', 'sent', 'delivered', 'failed', 'bounced', 'complained',
    'scheduled', 'queued', 'unconfirmed');

CREATE FUNCTION status_after(event event_type) RETURNS status LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE event
    WHEN 'suppressed' THEN 'suppressed'::status
    WHEN 'cancelled'  THEN 'cancelled'
    WHEN 'sent'       THEN 'sent'
    WHEN 'delivered'  THEN 'delivered'
    WHEN 'dropped'    THEN 'failed'
    WHEN 'failed'     THEN 'failed'
    WHEN 'bounced'    THEN 'bounced'
    WHEN 'complained' THEN 'complained'
END;

-- A message's first `accepted` has no row here: the message's own row says it.
CREATE TABLE events (
    message_id   uuid NOT NULL,     -- all zeros if the event names no message of ours
    id           uuid NOT NULL,     -- the same for every repeat of the event
    at           timestamptz NOT NULL,
    recorded_at  timestamptz NOT NULL DEFAULT now(),
    campaign_id  bigint NOT NULL,
    account_id   integer NOT NULL,
    lane         lane NOT NULL,
    type         event_type NOT NULL,
    reported     boolean NOT NULL,  -- by a provider or a reader, not by the dispatcher
    superseded   boolean NOT NULL DEFAULT false,  -- by a replay of the message; it no longer gives a status
    recipient    text COLLATE "C",
    provider     text,
    bounce_kind  text,
    url          text,
    detail       text,
    -- Of opens and clicks. A later event can set or change the reason, and never clears it.
    machine_reason  text,           -- null for a person
    client          text,
    device          text,
    ip              text,
    PRIMARY KEY (message_id, id)
) PARTITION BY RANGE (message_id);
CREATE TABLE events_unmatched PARTITION OF events FOR VALUES FROM (MINVALUE) TO ('00000000-0000-0000-0000-000000000001');
CREATE INDEX events_of_trouble ON events (message_id)
    WHERE type IN ('bounced', 'dropped', 'complained', 'failed', 'suppressed', 'cancelled');

CREATE INDEX events_of_reluctance ON events (recorded_at) WHERE reported AND type IN ('deferred', 'bounced');

-- The id of a hit on one of our own links starts with its time. So a message's hits lie in order in the primary key,
-- ahead of its other events, and those of a span of time are found without another index.
CREATE FUNCTION first_hit_id(millis bigint) RETURNS uuid LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN (lpad(to_hex(millis), 16, '0') || '0000000000000000')::uuid;

-- The earliest event of its type for a recipient, which is what makes a count unique. For opens and clicks it is the
-- earliest by a person, and the recipient is empty, since a message's recipients share its links.
CREATE TABLE first_events (
    message_id          uuid NOT NULL,
    event_id            uuid NOT NULL,
    at                  timestamptz NOT NULL,  -- infinity if the only such hit turned out to be a machine's
    campaign_id         bigint NOT NULL,
    account_id          integer NOT NULL,
    lane                lane NOT NULL,
    type                event_type NOT NULL,
    recipient           text COLLATE "C" NOT NULL,
    provider            text,
    -- Of the event that this one displaced. An upsert has no other way to return what it overwrote.
    displaced_at        timestamptz,
    displaced_provider  text,
    PRIMARY KEY (message_id, type, recipient)
) PARTITION BY RANGE (message_id);

-- Each batch's `sent` and `delivered` events, until they have been compared with the hits that were recorded before them.
CREATE TABLE unreviewed_deliveries (
    message_ids  uuid[] NOT NULL,
    millis       bigint[] NOT NULL
) WITH (autovacuum_analyze_threshold = 500000, autovacuum_vacuum_threshold = 5000, autovacuum_vacuum_cost_delay = 0);
ALTER TABLE unreviewed_deliveries ALTER message_ids SET STORAGE EXTERNAL, ALTER millis SET STORAGE EXTERNAL;

CREATE FUNCTION quarter_of(at timestamptz) RETURNS timestamptz LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN date_bin('15 minutes', at, '2000-01-01T00:00:00Z');

-- The domain that an event counts for: its recipient's, or else that of its message's first.
CREATE FUNCTION counted_domain(recipient text, recipients text[]) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN coalesce(split_part(coalesce(nullif(recipient, '') COLLATE "C", recipients[1]), '@', -1), '');

-- Counts on their way into the tables below. They are appended in the transaction that does what they count, which keeps
-- them exact and makes no two writers wait for the same row. One that corrects an earlier tally can be negative.
CREATE TABLE tallies (
    quarter      timestamptz NOT NULL,
    campaign_id  bigint NOT NULL,
    account_id   integer NOT NULL,
    lane         lane NOT NULL,
    type         event_type NOT NULL,
    total        integer NOT NULL,
    firsts       integer NOT NULL,
    machines     integer NOT NULL DEFAULT 0,
    provider     text NOT NULL,
    domain       text NOT NULL,
    link         text,
    tags         text[] NOT NULL
) WITH (autovacuum_analyze_threshold = 500000, autovacuum_vacuum_threshold = 5000, autovacuum_vacuum_cost_delay = 0);

CREATE TYPE measures AS (
    accepted bigint, sent bigint, delivered bigint, bounced bigint, complained bigint, unsubscribed bigint,
    failed bigint, suppressed bigint, cancelled bigint,
    opens bigint, unique_opens bigint, machine_opens bigint,
    clicks bigint, unique_clicks bigint, machine_clicks bigint);

-- The counts that answer any combination of filters. An empty tag and an empty domain stand for "any".
CREATE TABLE rollups (
    LIKE measures,
    quarter      timestamptz NOT NULL,
    campaign_id  bigint NOT NULL,
    account_id   integer NOT NULL,
    lane         lane NOT NULL,
    tag          text COLLATE "C" NOT NULL,
    domain       text COLLATE "C" NOT NULL,  -- a group's name, or a domain that is in no group
    provider     text COLLATE "C" NOT NULL,
    PRIMARY KEY (account_id, domain, tag, quarter, campaign_id, lane, provider)
) WITH (fillfactor = 90);

-- The same, added up ahead for the account (an empty segment) and for each single filter, such as 'campaign:7'.
CREATE TABLE summaries (
    LIKE measures,
    quarter     timestamptz NOT NULL,
    version     bigint NOT NULL,
    account_id  integer NOT NULL,
    segment     text COLLATE "C" NOT NULL,
    PRIMARY KEY (account_id, segment, quarter)
) WITH (fillfactor = 90);

-- Clicks by link, for the segments of the account, its campaigns and its tags. An empty link stands for all those that
-- found their day full.
CREATE TABLE link_quarters (
    quarter         timestamptz NOT NULL,
    clicks          bigint NOT NULL,
    machine_clicks  bigint NOT NULL,
    account_id      integer NOT NULL,
    segment         text COLLATE "C" NOT NULL,
    link            text COLLATE "C" NOT NULL,
    PRIMARY KEY (account_id, segment, quarter, link)
) WITH (fillfactor = 90);

CREATE TABLE link_days (
    version         bigint NOT NULL,
    clicks          bigint NOT NULL,
    machine_clicks  bigint NOT NULL,
    day             date NOT NULL,  -- in UTC
    account_id      integer NOT NULL,
    segment         text COLLATE "C" NOT NULL,
    link            text COLLATE "C" NOT NULL,
    PRIMARY KEY (account_id, segment, day, link)
) WITH (fillfactor = 90);

-- Raised by every transaction that changes the four tables above.
CREATE TABLE rollup_version (
    single   boolean PRIMARY KEY DEFAULT true CHECK (single),
    version  bigint NOT NULL DEFAULT 0
);
INSERT INTO rollup_version DEFAULT VALUES;

-- What each account's mail has met with in the last hour, widened to whole quarters.
CREATE VIEW recent_conduct AS
WITH RECURSIVE counted AS (
    SELECT min(account_id) AS id FROM summaries WHERE account_id > 0  -- a sandbox harms nobody's reputation
    UNION ALL
    SELECT (SELECT min(account_id) FROM summaries WHERE account_id > a.id) FROM counted a WHERE a.id IS NOT NULL
)
SELECT a.id, r.* FROM counted a, LATERAL (
    SELECT coalesce(sum(sent), 0)::bigint AS sent, coalesce(sum(bounced), 0)::bigint AS bounced,
           coalesce(sum(complained), 0)::bigint AS complained
    FROM summaries
    WHERE (account_id, segment) = (a.id, '') AND quarter >= quarter_of(now() - interval '1 hour')
) r WHERE a.id IS NOT NULL;

-- How many of a campaign's recipients have met with each type of event, up to the last commit. Dropped counts as failed.
CREATE FUNCTION campaign_counts(account integer, campaign bigint) RETURNS TABLE (type event_type, firsts bigint)
LANGUAGE sql STABLE AS $$
    SELECT CASE type WHEN 'dropped' THEN 'failed' ELSE type END, sum(firsts)::bigint
    FROM (SELECT m.* FROM summaries, LATERAL (
              VALUES ('accepted'::event_type, accepted), ('sent', sent), ('delivered', delivered), ('bounced', bounced),
                     ('complained', complained), ('unsubscribed', unsubscribed), ('failed', failed),
                     ('suppressed', suppressed), ('cancelled', cancelled),
                     ('opened', unique_opens), ('clicked', unique_clicks)) m(type, firsts)
          WHERE (account_id, segment) = (account, 'campaign:' || campaign)
          UNION ALL
          SELECT type, firsts FROM tallies WHERE (account_id, campaign_id) = (account, campaign)) counted
    GROUP BY 1
$$;
