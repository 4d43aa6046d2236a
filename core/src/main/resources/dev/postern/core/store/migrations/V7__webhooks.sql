-- The journal puts each account's events in one order, which a reader can follow without missing any.
--
-- Writers cannot give that order: they commit in another than the one in which they would take numbers. So a statement
-- that stores messages or events only appends a row of arrays to `journal_inbox`, which costs it no lock and no index
-- entry per event. `number_journal` then moves committed rows to `journal`, one caller at a time, and gives each event
-- the next position of its account. Positions so have no gaps, and become visible in rising order.

CREATE TABLE journal_inbox (
    arrival      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    campaign_id  bigint NOT NULL,
    earliest     timestamptz NOT NULL,
    latest       timestamptz NOT NULL,
    account_id   integer NOT NULL,
    type         event_type NOT NULL,
    size         integer NOT NULL,
    has_url      boolean NOT NULL DEFAULT false,  -- one of the messages has a `webhook_url`
    message_ids  uuid[] NOT NULL,
    event_ids    uuid[],  -- null for messages' first `accepted`, which has no row in `events`
    recipients   text[] COLLATE "C" NOT NULL,
    times        timestamptz[] NOT NULL
) WITH (toast_tuple_target = 8160, autovacuum_analyze_threshold = 500000, autovacuum_vacuum_threshold = 5000,
        autovacuum_vacuum_cost_delay = 0, vacuum_truncate = off);
ALTER TABLE journal_inbox
    ALTER message_ids SET STORAGE EXTERNAL, ALTER event_ids SET STORAGE EXTERNAL,
    ALTER recipients SET STORAGE EXTERNAL, ALTER times SET STORAGE EXTERNAL;

-- A row holds the positions after `after`, up to `last`.
CREATE TABLE journal (
    after        bigint NOT NULL,
    last         bigint NOT NULL,
    numbered_at  timestamptz NOT NULL,
    horizon      timestamptz NOT NULL,  -- no event up to here happened later
    campaign_id  bigint NOT NULL,
    earliest     timestamptz NOT NULL,
    account_id   integer NOT NULL,
    type         event_type NOT NULL,
    message_ids  uuid[] NOT NULL,
    event_ids    uuid[],
    recipients   text[] COLLATE "C" NOT NULL,
    times        timestamptz[] NOT NULL,
    PRIMARY KEY (account_id, last)
) WITH (toast_tuple_target = 8160);
ALTER TABLE journal
    ALTER message_ids SET STORAGE EXTERNAL, ALTER event_ids SET STORAGE EXTERNAL,
    ALTER recipients SET STORAGE EXTERNAL, ALTER times SET STORAGE EXTERNAL;
CREATE INDEX journal_by_horizon ON journal (account_id, horizon, last);

CREATE TABLE journal_heads (
    head        bigint NOT NULL,            -- the latest position
    tail        bigint NOT NULL DEFAULT 0,  -- positions up to here have expired
    urls_after  bigint,                     -- no message up to here has a `webhook_url`; null if none has
    horizon     timestamptz NOT NULL,
    account_id  integer PRIMARY KEY
) WITH (fillfactor = 20);

CREATE FUNCTION journal_messages() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO journal_inbox (account_id, campaign_id, type, size, earliest, latest, has_url,
                               message_ids, recipients, times)
    SELECT account_id, campaign_id, 'accepted', count(*), min(at), max(at), bool_or(webhook_url IS NOT NULL),
           array_agg(id), array_agg(recipient), array_agg(at)
    FROM (SELECT account_id, campaign_id, webhook_url, id, unnest(recipients) AS recipient,
                 timestamptz 'epoch' + ('x' || encode(substr(uuid_send(id), 1, 6), 'hex'))::bit(48)::bigint
                     * interval '1 millisecond' AS at
          FROM added) accepted
    GROUP BY account_id, campaign_id;
    RETURN NULL;
END $$;
CREATE TRIGGER journal AFTER INSERT ON messages REFERENCING NEW TABLE AS added
    FOR EACH STATEMENT EXECUTE FUNCTION journal_messages();

-- A provider's word that it has sent a message is only proof: the dispatcher's own event tells the story.
CREATE FUNCTION journal_events() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO journal_inbox (account_id, campaign_id, type, size, earliest, latest,
                               message_ids, event_ids, recipients, times)
    SELECT account_id, campaign_id, type, count(*), min(at), max(at),
           array_agg(message_id), array_agg(id), array_agg(recipient), array_agg(at)
    FROM added WHERE NOT (reported AND type = 'sent')
    GROUP BY account_id, campaign_id, type
    ORDER BY type;
    RETURN NULL;
END $$;
CREATE TRIGGER journal AFTER INSERT ON events REFERENCING NEW TABLE AS added
    FOR EACH STATEMENT EXECUTE FUNCTION journal_events();

-- Numbers the oldest part of the inbox, and says whether there is more.
CREATE FUNCTION number_journal(max_rows integer, max_events integer) RETURNS boolean LANGUAGE plpgsql
SET enable_seqscan = off SET enable_bitmapscan = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    newest bigint := (SELECT max(arrival) FROM journal_inbox);
BEGIN
    IF newest IS NULL THEN
        RETURN false;
    END IF;
    PERFORM pg_advisory_xact_lock(hashtext('postern.journal'));
    WITH taken AS (
        DELETE FROM journal_inbox WHERE arrival = ANY (ARRAY(
            SELECT arrival
            FROM (SELECT arrival, sum(size) OVER (ORDER BY arrival) - size AS before
                  FROM journal_inbox ORDER BY arrival LIMIT max_rows) oldest
            WHERE before < max_events))
        RETURNING *
    ), numbered AS (
        SELECT t.*, coalesce(h.head, 0) + sum(size) OVER so_far AS last,
               greatest(h.horizon, max(latest) OVER so_far) AS horizon
        FROM taken t LEFT JOIN journal_heads h USING (account_id)
        WINDOW so_far AS (PARTITION BY account_id ORDER BY arrival)
    ), heads AS (
        INSERT INTO journal_heads AS h (account_id, head, horizon, urls_after)
        SELECT account_id, max(last), max(horizon), min(last - size) FILTER (WHERE has_url)
        FROM numbered GROUP BY account_id
        ON CONFLICT (account_id) DO UPDATE
        SET head = excluded.head, horizon = excluded.horizon, urls_after = coalesce(h.urls_after, excluded.urls_after)
    )
    INSERT INTO journal (account_id, after, last, numbered_at, horizon, campaign_id, earliest, type,
                         message_ids, event_ids, recipients, times)
    SELECT account_id, last - size, last, now(), horizon, campaign_id, earliest, type,
           message_ids, event_ids, recipients, times
    FROM numbered;
    RETURN coalesce((SELECT min(arrival) FROM journal_inbox) <= newest, false);
END $$;

-- The rows that hold any of the positions after `low`, up to `high`, which must not be beyond the head.
CREATE FUNCTION journal_between(account integer, low bigint, high bigint) RETURNS SETOF journal LANGUAGE sql STABLE AS $$
    SELECT * FROM journal
    WHERE account_id = account AND last > low
      AND last <= (SELECT min(last) FROM journal WHERE account_id = account AND last >= high)
$$;

-- An endpoint. The row without a URL stands for the `webhook_url`s of all its account's messages.
CREATE TABLE webhooks (
    id                     uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    account_id             integer NOT NULL,
    url                    text,  -- sealed, since a path or a query is often a credential
    description            text NOT NULL DEFAULT '',
    events                 text[],  -- null for all
    secret                 bytea NOT NULL,  -- sealed, as is the next
    old_secret             bytea,
    old_secret_expires_at  timestamptz,
    created_at             timestamptz NOT NULL DEFAULT now(),
    position               bigint NOT NULL,  -- how far the journal has been turned into deliveries
    advanced_at            timestamptz NOT NULL DEFAULT now(),
    failing_since          timestamptz,
    failed_at              timestamptz,
    last_error             text,
    disabled_at            timestamptz,
    disabled_reason        text,
    deleted                boolean NOT NULL DEFAULT false  -- it stays, disabled, until its deliveries are cleared away
) WITH (fillfactor = 50);
CREATE INDEX webhooks_by_account ON webhooks (account_id);
CREATE UNIQUE INDEX webhooks_of_messages ON webhooks (account_id) WHERE url IS NULL;

-- One event for one endpoint: its place in the queue, and then its entry in the log. A claim moves `due_at` past the
-- attempt's timeout, so whatever a dead node held comes due again by itself.
CREATE TABLE webhook_deliveries (
    id          bigint GENERATED ALWAYS AS IDENTITY,
    webhook_id  uuid NOT NULL,
    message_id  uuid,  -- null, like the type, for a test
    event_id    uuid,
    created_at  timestamptz NOT NULL DEFAULT now(),
    due_at      timestamptz NOT NULL DEFAULT now(),
    type        event_type,
    attempts    integer NOT NULL DEFAULT 0,  -- raised by each claim, which fences the one before
    failures    integer NOT NULL DEFAULT 0,  -- since it was made or replayed
    status      text NOT NULL DEFAULT 'pending' CHECK (status IN ('pending', 'delivered', 'failed')),
    line        text COLLATE "C" NOT NULL,  -- deliveries wait only behind those of their own line
    recipient   text,
    url         text,  -- the message's own
    history     jsonb NOT NULL DEFAULT '[]',
    PRIMARY KEY (webhook_id, id)
) WITH (autovacuum_vacuum_scale_factor = 0.02, autovacuum_vacuum_cost_delay = 0);
CREATE INDEX webhook_deliveries_due ON webhook_deliveries (line, due_at) WHERE status = 'pending';
CREATE INDEX webhook_deliveries_open ON webhook_deliveries (webhook_id, status, id) WHERE status <> 'delivered';

-- An endpoint is one line. Messages' own URLs may all differ, so those of one server are hashed into 64 lines.
CREATE FUNCTION webhook_line(webhook uuid, url text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN webhook::text || coalesce(' ' || left(split_part(split_part(url, '/', 3), '?', 1), 260) || '#' || (hashtext(url) & 63)::text, '');
