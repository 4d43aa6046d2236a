-- The part of the suppression list that holds erased addresses, and the erasures that are under way.
CREATE TABLE erasures (
    hash          uuid PRIMARY KEY,
    account_id    integer NOT NULL,
    requested_at  timestamptz NOT NULL DEFAULT now(),
    completed_at  timestamptz,
    leased_until  timestamptz NOT NULL DEFAULT '-infinity',
    waits_for     uuid, -- a message that names the address and has yet to leave
    pending       text  -- the address, sealed, until nothing else names it
);
CREATE INDEX erasures_pending ON erasures (leased_until) WHERE pending IS NOT NULL;

-- The key has a fixed length and only half of the digest is kept, so no hash can be extended into another.
CREATE FUNCTION erasure_hash(account integer, address text) RETURNS uuid LANGUAGE sql STABLE PARALLEL SAFE
RETURN encode(substr(sha256(convert_to(
    current_setting('postern.erasure_key') || ' ' || account::text || ' ' || address, 'UTF8')), 1, 16), 'hex')::uuid;

-- Whose a provider's event is when it names no stored message, as late bounces do not. One that can suppress belongs to
-- the account that mailed or erased the address, if only one did. Any other is the operator's, since a guess could show
-- one tenant what another sent.
CREATE FUNCTION presumed_account(type text, address text) RETURNS integer LANGUAGE plpgsql STABLE AS $$
DECLARE
    senders integer[];
BEGIN
    IF type IN ('bounced', 'dropped', 'complained', 'unsubscribed') AND EXISTS (SELECT FROM postern.accounts WHERE id > 1) THEN
        SELECT array_agg(DISTINCT account_id) INTO senders FROM (
            (SELECT account_id FROM postern.messages WHERE recipients[1] = address COLLATE "C" ORDER BY id DESC LIMIT 1000)
            UNION ALL
            (SELECT account_id FROM postern.messages
             WHERE cardinality(recipients) > 1 AND recipients @> ARRAY[address COLLATE "C"] LIMIT 1000)
            UNION ALL
            SELECT id FROM postern.accounts
            WHERE (SELECT true FROM postern.erasures WHERE hash = postern.erasure_hash(id, address))) m
        WHERE account_id > 0;
    END IF;
    RETURN CASE WHEN cardinality(senders) = 1 THEN senders[1] ELSE 1 END;
END $$;

-- Messages whose retention counts from the last day on which they waited, and not from the day of their id.
CREATE TABLE holds (
    message_id   uuid PRIMARY KEY,
    campaign_id  bigint NOT NULL,
    waited_on    date NOT NULL
);
CREATE INDEX holds_by_campaign ON holds (campaign_id) WHERE campaign_id <> 0;

CREATE TABLE retention_pass (
    single        boolean PRIMARY KEY DEFAULT true CHECK (single),
    done          text,  -- the day and the settings of the last whole pass
    leased_until  timestamptz NOT NULL DEFAULT '-infinity'
);
INSERT INTO retention_pass DEFAULT VALUES;

-- Rows whose day has no partition any more: those of held messages, and events that came after the drop.
CREATE TABLE messages_held PARTITION OF messages DEFAULT;
CREATE TABLE bodies_held PARTITION OF bodies DEFAULT;
CREATE TABLE captures_held PARTITION OF captures DEFAULT;
CREATE TABLE events_held PARTITION OF events DEFAULT;
CREATE TABLE first_events_held PARTITION OF first_events DEFAULT;

CREATE FUNCTION utc_today() RETURNS date LANGUAGE sql STABLE PARALLEL SAFE
RETURN (now() AT TIME ZONE 'UTC')::date;

-- Sorts before every message id of that day, and after all earlier ones.
CREATE FUNCTION first_id_on(day date) RETURNS uuid LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN rpad(lpad(to_hex((day - date '1970-01-01') * 86400000::bigint), 12, '0'), 32, '0')::uuid;

-- Drops one day of a table, after moving the rows of messages that have waited on or since a day to the default
-- partition. All of the table's users wait meanwhile, so it does nothing and says false if there is much to move, or if
-- the default partition is already as large as can be scanned under that lock. `weight` is a row's size, as SQL.
CREATE FUNCTION drop_partition(parent text, child text, key text, weight text, spared_since date) RETURNS boolean
LANGUAGE plpgsql SET lock_timeout = '200ms' AS $$
DECLARE
    day date := right(child, 8)::date;
    held text := parent || '_held';
    spared uuid[];
    rows_to_move bigint;
    bytes_to_move bigint;
BEGIN
    -- Only a retry can bring an old message back into the queue, and the caller's lock keeps those out.
    spared := ARRAY(
        SELECT message_id FROM queue WHERE message_id >= first_id_on(day) AND message_id < first_id_on(day + 1)
        UNION ALL
        SELECT message_id FROM holds
        WHERE message_id >= first_id_on(day) AND message_id < first_id_on(day + 1) AND waited_on >= spared_since
        LIMIT 4001);
    EXECUTE format('SELECT count(*), coalesce(sum(%s), 0) FROM %I WHERE %I = ANY ($1)', weight, child, key)
        INTO rows_to_move, bytes_to_move USING spared;
    IF cardinality(spared) > 4000 OR rows_to_move > 5000 OR bytes_to_move > 8 << 20
       OR (rows_to_move > 0 AND pg_relation_size(held::regclass) > 128 << 20) THEN
        RETURN false;
    END IF;
    EXECUTE format('ALTER TABLE %I DETACH PARTITION %I', parent, child);
    -- Not through the parent, whose trigger would put them in the journal a second time.
    EXECUTE format('INSERT INTO %I SELECT * FROM %I WHERE %I = ANY ($1)', held, child, key) USING spared;
    EXECUTE format('DROP TABLE %I', child);
    RETURN true;
END $$;
