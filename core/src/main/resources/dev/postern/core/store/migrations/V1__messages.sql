-- Message ids start with their creation time, so tables partitioned by id are partitioned by time, a lookup by id
-- touches one partition, and a unique index that starts with the id is unique across all partitions.

CREATE TYPE lane AS ENUM ('transactional', 'marketing', 'bulk');

CREATE TABLE installation (
    single          boolean PRIMARY KEY DEFAULT true CHECK (single),
    id              uuid NOT NULL DEFAULT gen_random_uuid(),
    secret_check    bytea,
    admin_key_hash  bytea,
    -- Sealed under the installation's secret. It encrypts the other stored secrets and keys the hashes of erased
    -- addresses, so a rotation has only this one value to seal again.
    data_key        bytea
);
INSERT INTO installation DEFAULT VALUES;

-- Not partitioned, since a key must be unique across days.
CREATE TABLE idempotency_keys (
    account_id   integer NOT NULL,
    key          text COLLATE "C" NOT NULL,
    message_id   uuid NOT NULL,  -- for the key of a batch or a campaign, an id that only dates it
    fingerprint  uuid NOT NULL,  -- 128 bits of the request's hash
    answer       bytea,          -- for the key of a batch or a campaign
    PRIMARY KEY (account_id, key)
) WITH (autovacuum_analyze_scale_factor = 2);
CREATE INDEX idempotency_keys_by_age ON idempotency_keys USING brin (message_id) WITH (autosummarize = on);

CREATE TABLE messages (
    id           uuid PRIMARY KEY,
    campaign_id  bigint NOT NULL,
    account_id   integer NOT NULL,
    lane         lane NOT NULL,
    sender       text NOT NULL,
    subject      text NOT NULL,
    recipients   text[] COLLATE "C" NOT NULL,
    tags         text[] COLLATE "C" NOT NULL,
    preferred    text,  -- the provider to try first
    fallback     boolean NOT NULL DEFAULT true,
    send_at      timestamptz,
    expires_at   timestamptz,
    webhook_url  text,  -- also receives its events
    metadata     text,  -- a JSON object, for its events; null if it has none
    reply_to     text[] COLLATE "C",             -- so that an erasure need not read every body
    erased       boolean NOT NULL DEFAULT false  -- somebody has been taken out of it
) PARTITION BY RANGE (id);
-- So that a quiet account, or a sandbox, finds its mail without reading past that of a busy one.
CREATE INDEX messages_by_account ON messages (account_id, id);
-- Nearly all mail has one recipient, and a B-tree is much cheaper to keep than an inverted index.
CREATE INDEX messages_by_first_recipient ON messages ((recipients[1]), id);
CREATE INDEX messages_by_other_recipients ON messages USING gin (recipients) WHERE cardinality(recipients) > 1;

CREATE TABLE bodies (
    message_id  uuid PRIMARY KEY,
    content     bytea NOT NULL
) PARTITION BY RANGE (message_id);

-- The MIME that a capture provider was given.
CREATE TABLE captures (
    message_id  uuid PRIMARY KEY,
    mime        bytea NOT NULL
) PARTITION BY RANGE (message_id);

DO $$ BEGIN
    ALTER TABLE bodies ALTER content SET COMPRESSION lz4;
    ALTER TABLE captures ALTER mime SET COMPRESSION lz4;
EXCEPTION WHEN feature_not_supported THEN
    -- The other method would hold up a group commit for milliseconds on each large body.
    ALTER TABLE bodies ALTER content SET STORAGE EXTERNAL;
    ALTER TABLE captures ALTER mime SET STORAGE EXTERNAL;
END $$;

-- Makes one day's partition of every partitioned table. Attaching a finished table does not block the parent's
-- writers, as creating one in place would. It does lock the default partition, which readers then wait for, so each try
-- gives up soon.
CREATE FUNCTION create_partitions(day text, first_id uuid, next_id uuid) RETURNS void LANGUAGE plpgsql
SET lock_timeout = 0 AS $$
DECLARE
    parent record;
    child text;
BEGIN
    PERFORM pg_advisory_xact_lock(hashtext('postern.partitions'));
    SET LOCAL lock_timeout = '200ms';
    FOR try IN 1..10 LOOP
        BEGIN
            FOR parent IN SELECT relname AS name, attname AS key, nullif(partdefid, 0)::regclass AS fallback
                          FROM pg_partitioned_table JOIN pg_class c ON c.oid = partrelid
                          JOIN pg_attribute ON (attrelid, attnum) = (partrelid, partattrs[0])
                          WHERE relnamespace = current_schema()::regnamespace ORDER BY c.oid LOOP
                child := parent.name || '_' || day;
                CONTINUE WHEN EXISTS (SELECT FROM pg_tables WHERE schemaname = current_schema() AND tablename = child);
                -- Rows that fit a page are stored as they are: compressing a small body costs more than writing it.
                -- ANALYZE is kept rare and quick, because while it runs no dead queue row can be cleared away.
                EXECUTE format(
                    'CREATE TABLE %I (LIKE %I INCLUDING DEFAULTS INCLUDING COMPRESSION INCLUDING STORAGE) WITH '
                    '(toast_tuple_target = 8160, autovacuum_analyze_scale_factor = 2, autovacuum_vacuum_cost_delay = 0)',
                    child, parent.name);
                -- Rows that came before their day's partition would keep it from being attached.
                IF parent.fallback IS NOT NULL THEN
                    EXECUTE format('LOCK TABLE %s', parent.fallback);
                    EXECUTE format(
                        'WITH early AS (DELETE FROM %s WHERE %2$I >= $1 AND %2$I < $2 RETURNING *) '
                        'INSERT INTO %3$I SELECT * FROM early', parent.fallback, parent.key, child)
                        USING first_id, next_id;
                END IF;
                EXECUTE format('ALTER TABLE %I ATTACH PARTITION %I FOR VALUES FROM (%L) TO (%L)',
                               parent.name, child, first_id, next_id);
            END LOOP;
            RETURN;
        EXCEPTION WHEN lock_not_available THEN
            IF try = 10 THEN
                RAISE;
            END IF;
            PERFORM pg_sleep(0.3);
        END;
    END LOOP;
END $$;
