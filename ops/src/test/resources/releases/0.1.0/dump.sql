--
-- PostgreSQL database dump
--


-- Dumped from database version 17.10
-- Dumped by pg_dump version 17.10

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET transaction_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: postern; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA postern;


--
-- Name: campaign_status; Type: TYPE; Schema: postern; Owner: -
--

CREATE TYPE postern.campaign_status AS ENUM (
    'draft',
    'sending',
    'paused',
    'cancelled',
    'sent'
);


--
-- Name: event_type; Type: TYPE; Schema: postern; Owner: -
--

CREATE TYPE postern.event_type AS ENUM (
    'accepted',
    'sent',
    'deferred',
    'unconfirmed',
    'delivered',
    'bounced',
    'dropped',
    'complained',
    'opened',
    'clicked',
    'unsubscribed',
    'resubscribed',
    'failed',
    'suppressed',
    'cancelled'
);


--
-- Name: lane; Type: TYPE; Schema: postern; Owner: -
--

CREATE TYPE postern.lane AS ENUM (
    'transactional',
    'marketing',
    'bulk'
);


--
-- Name: measures; Type: TYPE; Schema: postern; Owner: -
--

CREATE TYPE postern.measures AS (
	accepted bigint,
	sent bigint,
	delivered bigint,
	bounced bigint,
	complained bigint,
	unsubscribed bigint,
	failed bigint,
	suppressed bigint,
	cancelled bigint,
	opens bigint,
	unique_opens bigint,
	machine_opens bigint,
	clicks bigint,
	unique_clicks bigint,
	machine_clicks bigint
);


--
-- Name: status; Type: TYPE; Schema: postern; Owner: -
--

CREATE TYPE postern.status AS ENUM (
    'suppressed',
    'cancelled',
    'sent',
    'delivered',
    'failed',
    'bounced',
    'complained',
    'scheduled',
    'queued',
    'unconfirmed'
);


--
-- Name: suppression_reason; Type: TYPE; Schema: postern; Owner: -
--

CREATE TYPE postern.suppression_reason AS ENUM (
    'soft_bounce',
    'unsubscribe',
    'manual',
    'hard_bounce',
    'complaint'
);


--
-- Name: campaign_counts(integer, bigint); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.campaign_counts(account integer, campaign bigint) RETURNS TABLE(type postern.event_type, firsts bigint)
    LANGUAGE sql STABLE
    AS $$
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


--
-- Name: counted_domain(text, text[]); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.counted_domain(recipient text, recipients text[]) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN COALESCE(split_part(COALESCE((NULLIF(recipient, ''::text) COLLATE "C"), (recipients)[1]), '@'::text, '-1'::integer), ''::text);


--
-- Name: create_partitions(text, uuid, uuid); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.create_partitions(day text, first_id uuid, next_id uuid) RETURNS void
    LANGUAGE plpgsql
    SET lock_timeout TO '0'
    AS $_$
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
END $_$;


--
-- Name: drop_partition(text, text, text, text, date); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.drop_partition(parent text, child text, key text, weight text, spared_since date) RETURNS boolean
    LANGUAGE plpgsql
    SET lock_timeout TO '200ms'
    AS $_$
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
END $_$;


--
-- Name: erasure_hash(integer, text); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.erasure_hash(account integer, address text) RETURNS uuid
    LANGUAGE sql STABLE PARALLEL SAFE
    RETURN (encode(substr(sha256(convert_to(((((current_setting('postern.erasure_key'::text) || ' '::text) || (account)::text) || ' '::text) || address), 'UTF8'::name)), 1, 16), 'hex'::text))::uuid;


--
-- Name: first_hit_id(bigint); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.first_hit_id(millis bigint) RETURNS uuid
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN ((lpad(to_hex(millis), 16, '0'::text) || '0000000000000000'::text))::uuid;


--
-- Name: first_id_on(date); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.first_id_on(day date) RETURNS uuid
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN (rpad(lpad(to_hex(((day - '1970-01-01'::date) * (86400000)::bigint)), 12, '0'::text), 32, '0'::text))::uuid;


SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: journal; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.journal (
    after bigint NOT NULL,
    last bigint NOT NULL,
    numbered_at timestamp with time zone NOT NULL,
    horizon timestamp with time zone NOT NULL,
    campaign_id bigint NOT NULL,
    earliest timestamp with time zone NOT NULL,
    account_id integer NOT NULL,
    type postern.event_type NOT NULL,
    message_ids uuid[] NOT NULL,
    event_ids uuid[],
    recipients text[] NOT NULL COLLATE pg_catalog."C",
    times timestamp with time zone[] NOT NULL
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY postern.journal ALTER COLUMN message_ids SET STORAGE EXTERNAL;
ALTER TABLE ONLY postern.journal ALTER COLUMN event_ids SET STORAGE EXTERNAL;
ALTER TABLE ONLY postern.journal ALTER COLUMN recipients SET STORAGE EXTERNAL;
ALTER TABLE ONLY postern.journal ALTER COLUMN times SET STORAGE EXTERNAL;


--
-- Name: journal_between(integer, bigint, bigint); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.journal_between(account integer, low bigint, high bigint) RETURNS SETOF postern.journal
    LANGUAGE sql STABLE
    AS $$
    SELECT * FROM journal
    WHERE account_id = account AND last > low
      AND last <= (SELECT min(last) FROM journal WHERE account_id = account AND last >= high)
$$;


--
-- Name: journal_events(); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.journal_events() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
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


--
-- Name: journal_messages(); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.journal_messages() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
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


--
-- Name: number_journal(integer, integer); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.number_journal(max_rows integer, max_events integer) RETURNS boolean
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    AS $$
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


--
-- Name: presumed_account(text, text); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.presumed_account(type text, address text) RETURNS integer
    LANGUAGE plpgsql STABLE
    AS $$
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


--
-- Name: quarter_of(timestamp with time zone); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.quarter_of(at timestamp with time zone) RETURNS timestamp with time zone
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN date_bin('00:15:00'::interval, at, '2000-01-01 00:00:00+00'::timestamp with time zone);


--
-- Name: require_quota(integer, bigint); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.require_quota(account integer, used bigint) RETURNS boolean
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF used > (SELECT monthly_quota FROM postern.accounts WHERE id = account) THEN
        RAISE EXCEPTION 'account % is over its quota', account USING ERRCODE = 'QU001';
    END IF;
    RETURN true;
END $$;


--
-- Name: revise_directory(); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.revise_directory() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    UPDATE postern.directory_revision SET revision = gen_random_uuid();
    RETURN NULL;
END $$;


--
-- Name: status_after(postern.event_type); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.status_after(event postern.event_type) RETURNS postern.status
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN CASE event WHEN 'suppressed'::postern.event_type THEN 'suppressed'::postern.status WHEN 'cancelled'::postern.event_type THEN 'cancelled'::postern.status WHEN 'sent'::postern.event_type THEN 'sent'::postern.status WHEN 'delivered'::postern.event_type THEN 'delivered'::postern.status WHEN 'dropped'::postern.event_type THEN 'failed'::postern.status WHEN 'failed'::postern.event_type THEN 'failed'::postern.status WHEN 'bounced'::postern.event_type THEN 'bounced'::postern.status WHEN 'complained'::postern.event_type THEN 'complained'::postern.status ELSE NULL::postern.status END;


--
-- Name: this_month(); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.this_month() RETURNS date
    LANGUAGE sql STABLE PARALLEL SAFE
    RETURN (date_trunc('month'::text, (now() AT TIME ZONE 'UTC'::text)))::date;


--
-- Name: utc_today(); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.utc_today() RETURNS date
    LANGUAGE sql STABLE PARALLEL SAFE
    RETURN ((now() AT TIME ZONE 'UTC'::text))::date;


--
-- Name: webhook_line(uuid, text); Type: FUNCTION; Schema: postern; Owner: -
--

CREATE FUNCTION postern.webhook_line(webhook uuid, url text) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN ((webhook)::text || COALESCE((((' '::text || "left"(split_part(split_part(url, '/'::text, 3), '?'::text, 1), 260)) || '#'::text) || ((hashtext(url) & 63))::text), ''::text));


--
-- Name: accounts; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.accounts (
    id integer NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    tracking_url text,
    postal_address text,
    sender_domains text[],
    request_rate text,
    monthly_quota bigint,
    steers_providers boolean DEFAULT false NOT NULL
);


--
-- Name: accounts_id_seq; Type: SEQUENCE; Schema: postern; Owner: -
--

ALTER TABLE postern.accounts ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME postern.accounts_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: api_keys; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.api_keys (
    id uuid NOT NULL,
    account_id integer NOT NULL,
    name text NOT NULL,
    hash bytea NOT NULL,
    hint text NOT NULL,
    scopes text[] NOT NULL,
    test boolean NOT NULL,
    created_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone,
    revoked_at timestamp with time zone
);


--
-- Name: applied_choices; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.applied_choices (
    id uuid NOT NULL,
    message_id uuid NOT NULL,
    chosen_at timestamp with time zone NOT NULL,
    overtook boolean NOT NULL
);


--
-- Name: audit_log; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.audit_log (
    id bigint NOT NULL,
    at timestamp with time zone DEFAULT now() NOT NULL,
    account_id integer,
    test boolean NOT NULL,
    key_id text NOT NULL,
    key_name text NOT NULL,
    action text NOT NULL,
    subject text NOT NULL
);


--
-- Name: audit_log_id_seq; Type: SEQUENCE; Schema: postern; Owner: -
--

ALTER TABLE postern.audit_log ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME postern.audit_log_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: bodies; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.bodies (
    message_id uuid NOT NULL,
    content bytea NOT NULL
)
PARTITION BY RANGE (message_id);
ALTER TABLE ONLY postern.bodies ALTER COLUMN content SET STORAGE EXTERNAL;


--
-- Name: bodies_20261223; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.bodies_20261223 (
    message_id uuid NOT NULL,
    content bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY postern.bodies_20261223 ALTER COLUMN content SET STORAGE EXTERNAL;


--
-- Name: bodies_20261224; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.bodies_20261224 (
    message_id uuid NOT NULL,
    content bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY postern.bodies_20261224 ALTER COLUMN content SET STORAGE EXTERNAL;


--
-- Name: bodies_20261225; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.bodies_20261225 (
    message_id uuid NOT NULL,
    content bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY postern.bodies_20261225 ALTER COLUMN content SET STORAGE EXTERNAL;


--
-- Name: bodies_20261226; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.bodies_20261226 (
    message_id uuid NOT NULL,
    content bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY postern.bodies_20261226 ALTER COLUMN content SET STORAGE EXTERNAL;


--
-- Name: bodies_20261227; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.bodies_20261227 (
    message_id uuid NOT NULL,
    content bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY postern.bodies_20261227 ALTER COLUMN content SET STORAGE EXTERNAL;


--
-- Name: bodies_held; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.bodies_held (
    message_id uuid NOT NULL,
    content bytea NOT NULL
);
ALTER TABLE ONLY postern.bodies_held ALTER COLUMN content SET STORAGE EXTERNAL;


--
-- Name: campaign_recipients; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.campaign_recipients (
    campaign_id bigint NOT NULL,
    "position" bigint NOT NULL,
    address text NOT NULL COLLATE pg_catalog."C",
    shard text NOT NULL COLLATE pg_catalog."C",
    recipient bytea NOT NULL
);


--
-- Name: campaign_shards; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.campaign_shards (
    campaign_id bigint NOT NULL,
    total bigint NOT NULL,
    taken bigint DEFAULT 0 NOT NULL,
    reached bigint DEFAULT 0 NOT NULL,
    shard text NOT NULL COLLATE pg_catalog."C"
)
WITH (fillfactor='50');


--
-- Name: campaigns; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.campaigns (
    id bigint NOT NULL,
    account_id integer NOT NULL,
    name text NOT NULL,
    lane postern.lane NOT NULL,
    status postern.campaign_status DEFAULT 'draft'::postern.campaign_status NOT NULL,
    deleted boolean DEFAULT false NOT NULL,
    purged boolean DEFAULT false NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    send_at timestamp with time zone,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    revision integer DEFAULT 0 NOT NULL,
    request bytea,
    outline bytea NOT NULL,
    positions bigint DEFAULT 0 NOT NULL,
    variables text[] DEFAULT '{}'::text[] NOT NULL,
    content bytea,
    bytes integer,
    sender text,
    subject text,
    tags text[],
    preferred text,
    fallback boolean,
    unfit text[],
    expires_at timestamp with time zone,
    webhook_url text,
    metadata text,
    charged_month date,
    look_at timestamp with time zone,
    fed_at timestamp with time zone,
    waits_from timestamp with time zone,
    measured_at timestamp with time zone,
    served bigint DEFAULT 0 NOT NULL,
    per_second double precision DEFAULT 0 NOT NULL
)
WITH (fillfactor='50');


--
-- Name: campaigns_id_seq; Type: SEQUENCE; Schema: postern; Owner: -
--

ALTER TABLE postern.campaigns ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME postern.campaigns_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: captures; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.captures (
    message_id uuid NOT NULL,
    mime bytea NOT NULL
)
PARTITION BY RANGE (message_id);
ALTER TABLE ONLY postern.captures ALTER COLUMN mime SET STORAGE EXTERNAL;


--
-- Name: captures_20261223; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.captures_20261223 (
    message_id uuid NOT NULL,
    mime bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY postern.captures_20261223 ALTER COLUMN mime SET STORAGE EXTERNAL;


--
-- Name: captures_20261224; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.captures_20261224 (
    message_id uuid NOT NULL,
    mime bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY postern.captures_20261224 ALTER COLUMN mime SET STORAGE EXTERNAL;


--
-- Name: captures_20261225; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.captures_20261225 (
    message_id uuid NOT NULL,
    mime bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY postern.captures_20261225 ALTER COLUMN mime SET STORAGE EXTERNAL;


--
-- Name: captures_20261226; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.captures_20261226 (
    message_id uuid NOT NULL,
    mime bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY postern.captures_20261226 ALTER COLUMN mime SET STORAGE EXTERNAL;


--
-- Name: captures_20261227; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.captures_20261227 (
    message_id uuid NOT NULL,
    mime bytea NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY postern.captures_20261227 ALTER COLUMN mime SET STORAGE EXTERNAL;


--
-- Name: captures_held; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.captures_held (
    message_id uuid NOT NULL,
    mime bytea NOT NULL
);
ALTER TABLE ONLY postern.captures_held ALTER COLUMN mime SET STORAGE EXTERNAL;


--
-- Name: directory_revision; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.directory_revision (
    revision uuid NOT NULL
);


--
-- Name: ended_sessions; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.ended_sessions (
    id uuid NOT NULL,
    keep_until timestamp with time zone NOT NULL
);


--
-- Name: erasures; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.erasures (
    hash uuid NOT NULL,
    account_id integer NOT NULL,
    requested_at timestamp with time zone DEFAULT now() NOT NULL,
    completed_at timestamp with time zone,
    leased_until timestamp with time zone DEFAULT '-infinity'::timestamp with time zone NOT NULL,
    waits_for uuid,
    pending text
);


--
-- Name: events; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.events (
    message_id uuid NOT NULL,
    id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    recorded_at timestamp with time zone DEFAULT now() NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    type postern.event_type NOT NULL,
    reported boolean NOT NULL,
    superseded boolean DEFAULT false NOT NULL,
    recipient text COLLATE pg_catalog."C",
    provider text,
    bounce_kind text,
    url text,
    detail text,
    machine_reason text,
    client text,
    device text,
    ip text
)
PARTITION BY RANGE (message_id);


--
-- Name: events_20261223; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.events_20261223 (
    message_id uuid NOT NULL,
    id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    recorded_at timestamp with time zone DEFAULT now() NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    type postern.event_type NOT NULL,
    reported boolean NOT NULL,
    superseded boolean DEFAULT false NOT NULL,
    recipient text COLLATE pg_catalog."C",
    provider text,
    bounce_kind text,
    url text,
    detail text,
    machine_reason text,
    client text,
    device text,
    ip text
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');


--
-- Name: events_20261224; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.events_20261224 (
    message_id uuid NOT NULL,
    id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    recorded_at timestamp with time zone DEFAULT now() NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    type postern.event_type NOT NULL,
    reported boolean NOT NULL,
    superseded boolean DEFAULT false NOT NULL,
    recipient text COLLATE pg_catalog."C",
    provider text,
    bounce_kind text,
    url text,
    detail text,
    machine_reason text,
    client text,
    device text,
    ip text
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');


--
-- Name: events_20261225; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.events_20261225 (
    message_id uuid NOT NULL,
    id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    recorded_at timestamp with time zone DEFAULT now() NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    type postern.event_type NOT NULL,
    reported boolean NOT NULL,
    superseded boolean DEFAULT false NOT NULL,
    recipient text COLLATE pg_catalog."C",
    provider text,
    bounce_kind text,
    url text,
    detail text,
    machine_reason text,
    client text,
    device text,
    ip text
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');


--
-- Name: events_20261226; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.events_20261226 (
    message_id uuid NOT NULL,
    id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    recorded_at timestamp with time zone DEFAULT now() NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    type postern.event_type NOT NULL,
    reported boolean NOT NULL,
    superseded boolean DEFAULT false NOT NULL,
    recipient text COLLATE pg_catalog."C",
    provider text,
    bounce_kind text,
    url text,
    detail text,
    machine_reason text,
    client text,
    device text,
    ip text
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');


--
-- Name: events_20261227; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.events_20261227 (
    message_id uuid NOT NULL,
    id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    recorded_at timestamp with time zone DEFAULT now() NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    type postern.event_type NOT NULL,
    reported boolean NOT NULL,
    superseded boolean DEFAULT false NOT NULL,
    recipient text COLLATE pg_catalog."C",
    provider text,
    bounce_kind text,
    url text,
    detail text,
    machine_reason text,
    client text,
    device text,
    ip text
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');


--
-- Name: events_held; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.events_held (
    message_id uuid NOT NULL,
    id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    recorded_at timestamp with time zone DEFAULT now() NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    type postern.event_type NOT NULL,
    reported boolean NOT NULL,
    superseded boolean DEFAULT false NOT NULL,
    recipient text COLLATE pg_catalog."C",
    provider text,
    bounce_kind text,
    url text,
    detail text,
    machine_reason text,
    client text,
    device text,
    ip text
);


--
-- Name: events_unmatched; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.events_unmatched (
    message_id uuid NOT NULL,
    id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    recorded_at timestamp with time zone DEFAULT now() NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    type postern.event_type NOT NULL,
    reported boolean NOT NULL,
    superseded boolean DEFAULT false NOT NULL,
    recipient text COLLATE pg_catalog."C",
    provider text,
    bounce_kind text,
    url text,
    detail text,
    machine_reason text,
    client text,
    device text,
    ip text
);


--
-- Name: first_events; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.first_events (
    message_id uuid NOT NULL,
    event_id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    type postern.event_type NOT NULL,
    recipient text NOT NULL COLLATE pg_catalog."C",
    provider text,
    displaced_at timestamp with time zone,
    displaced_provider text
)
PARTITION BY RANGE (message_id);


--
-- Name: first_events_20261223; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.first_events_20261223 (
    message_id uuid NOT NULL,
    event_id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    type postern.event_type NOT NULL,
    recipient text NOT NULL COLLATE pg_catalog."C",
    provider text,
    displaced_at timestamp with time zone,
    displaced_provider text
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');


--
-- Name: first_events_20261224; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.first_events_20261224 (
    message_id uuid NOT NULL,
    event_id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    type postern.event_type NOT NULL,
    recipient text NOT NULL COLLATE pg_catalog."C",
    provider text,
    displaced_at timestamp with time zone,
    displaced_provider text
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');


--
-- Name: first_events_20261225; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.first_events_20261225 (
    message_id uuid NOT NULL,
    event_id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    type postern.event_type NOT NULL,
    recipient text NOT NULL COLLATE pg_catalog."C",
    provider text,
    displaced_at timestamp with time zone,
    displaced_provider text
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');


--
-- Name: first_events_20261226; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.first_events_20261226 (
    message_id uuid NOT NULL,
    event_id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    type postern.event_type NOT NULL,
    recipient text NOT NULL COLLATE pg_catalog."C",
    provider text,
    displaced_at timestamp with time zone,
    displaced_provider text
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');


--
-- Name: first_events_20261227; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.first_events_20261227 (
    message_id uuid NOT NULL,
    event_id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    type postern.event_type NOT NULL,
    recipient text NOT NULL COLLATE pg_catalog."C",
    provider text,
    displaced_at timestamp with time zone,
    displaced_provider text
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');


--
-- Name: first_events_held; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.first_events_held (
    message_id uuid NOT NULL,
    event_id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    type postern.event_type NOT NULL,
    recipient text NOT NULL COLLATE pg_catalog."C",
    provider text,
    displaced_at timestamp with time zone,
    displaced_provider text
);


--
-- Name: flyway_schema_history; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.flyway_schema_history (
    installed_rank integer NOT NULL,
    version character varying(50),
    description character varying(200) NOT NULL,
    type character varying(20) NOT NULL,
    script character varying(1000) NOT NULL,
    checksum integer,
    installed_by character varying(100) NOT NULL,
    installed_on timestamp without time zone DEFAULT now() NOT NULL,
    execution_time integer NOT NULL,
    success boolean NOT NULL
);


--
-- Name: holds; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.holds (
    message_id uuid NOT NULL,
    campaign_id bigint NOT NULL,
    waited_on date NOT NULL
);


--
-- Name: hook_signatures; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.hook_signatures (
    signature uuid NOT NULL,
    content uuid NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


--
-- Name: idempotency_keys; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.idempotency_keys (
    account_id integer NOT NULL,
    key text NOT NULL COLLATE pg_catalog."C",
    message_id uuid NOT NULL,
    fingerprint uuid NOT NULL,
    answer bytea
)
WITH (autovacuum_analyze_scale_factor='2');


--
-- Name: installation; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.installation (
    single boolean DEFAULT true NOT NULL,
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    secret_check bytea,
    admin_key_hash bytea,
    data_key bytea,
    CONSTRAINT installation_single_check CHECK (single)
);


--
-- Name: journal_heads; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.journal_heads (
    head bigint NOT NULL,
    tail bigint DEFAULT 0 NOT NULL,
    urls_after bigint,
    horizon timestamp with time zone NOT NULL,
    account_id integer NOT NULL
)
WITH (fillfactor='20');


--
-- Name: journal_inbox; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.journal_inbox (
    arrival bigint NOT NULL,
    campaign_id bigint NOT NULL,
    earliest timestamp with time zone NOT NULL,
    latest timestamp with time zone NOT NULL,
    account_id integer NOT NULL,
    type postern.event_type NOT NULL,
    size integer NOT NULL,
    has_url boolean DEFAULT false NOT NULL,
    message_ids uuid[] NOT NULL,
    event_ids uuid[],
    recipients text[] NOT NULL COLLATE pg_catalog."C",
    times timestamp with time zone[] NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_analyze_threshold='500000', autovacuum_vacuum_threshold='5000', autovacuum_vacuum_cost_delay='0', vacuum_truncate=off);
ALTER TABLE ONLY postern.journal_inbox ALTER COLUMN message_ids SET STORAGE EXTERNAL;
ALTER TABLE ONLY postern.journal_inbox ALTER COLUMN event_ids SET STORAGE EXTERNAL;
ALTER TABLE ONLY postern.journal_inbox ALTER COLUMN recipients SET STORAGE EXTERNAL;
ALTER TABLE ONLY postern.journal_inbox ALTER COLUMN times SET STORAGE EXTERNAL;


--
-- Name: journal_inbox_arrival_seq; Type: SEQUENCE; Schema: postern; Owner: -
--

ALTER TABLE postern.journal_inbox ALTER COLUMN arrival ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME postern.journal_inbox_arrival_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: kafka_positions; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.kafka_positions (
    "position" bigint DEFAULT 0 NOT NULL,
    leased_until timestamp with time zone DEFAULT '-infinity'::timestamp with time zone NOT NULL,
    account_id integer NOT NULL
)
WITH (fillfactor='20');


--
-- Name: link_days; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.link_days (
    version bigint NOT NULL,
    clicks bigint NOT NULL,
    machine_clicks bigint NOT NULL,
    day date NOT NULL,
    account_id integer NOT NULL,
    segment text NOT NULL COLLATE pg_catalog."C",
    link text NOT NULL COLLATE pg_catalog."C"
)
WITH (fillfactor='90');


--
-- Name: link_quarters; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.link_quarters (
    quarter timestamp with time zone NOT NULL,
    clicks bigint NOT NULL,
    machine_clicks bigint NOT NULL,
    account_id integer NOT NULL,
    segment text NOT NULL COLLATE pg_catalog."C",
    link text NOT NULL COLLATE pg_catalog."C"
)
WITH (fillfactor='90');


--
-- Name: messages; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.messages (
    id uuid NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    sender text NOT NULL,
    subject text NOT NULL,
    recipients text[] NOT NULL COLLATE pg_catalog."C",
    tags text[] NOT NULL COLLATE pg_catalog."C",
    preferred text,
    fallback boolean DEFAULT true NOT NULL,
    send_at timestamp with time zone,
    expires_at timestamp with time zone,
    webhook_url text,
    metadata text,
    reply_to text[] COLLATE pg_catalog."C",
    erased boolean DEFAULT false NOT NULL
)
PARTITION BY RANGE (id);


--
-- Name: messages_20261223; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.messages_20261223 (
    id uuid NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    sender text NOT NULL,
    subject text NOT NULL,
    recipients text[] NOT NULL COLLATE pg_catalog."C",
    tags text[] NOT NULL COLLATE pg_catalog."C",
    preferred text,
    fallback boolean DEFAULT true NOT NULL,
    send_at timestamp with time zone,
    expires_at timestamp with time zone,
    webhook_url text,
    metadata text,
    reply_to text[] COLLATE pg_catalog."C",
    erased boolean DEFAULT false NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');


--
-- Name: messages_20261224; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.messages_20261224 (
    id uuid NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    sender text NOT NULL,
    subject text NOT NULL,
    recipients text[] NOT NULL COLLATE pg_catalog."C",
    tags text[] NOT NULL COLLATE pg_catalog."C",
    preferred text,
    fallback boolean DEFAULT true NOT NULL,
    send_at timestamp with time zone,
    expires_at timestamp with time zone,
    webhook_url text,
    metadata text,
    reply_to text[] COLLATE pg_catalog."C",
    erased boolean DEFAULT false NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');


--
-- Name: messages_20261225; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.messages_20261225 (
    id uuid NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    sender text NOT NULL,
    subject text NOT NULL,
    recipients text[] NOT NULL COLLATE pg_catalog."C",
    tags text[] NOT NULL COLLATE pg_catalog."C",
    preferred text,
    fallback boolean DEFAULT true NOT NULL,
    send_at timestamp with time zone,
    expires_at timestamp with time zone,
    webhook_url text,
    metadata text,
    reply_to text[] COLLATE pg_catalog."C",
    erased boolean DEFAULT false NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');


--
-- Name: messages_20261226; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.messages_20261226 (
    id uuid NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    sender text NOT NULL,
    subject text NOT NULL,
    recipients text[] NOT NULL COLLATE pg_catalog."C",
    tags text[] NOT NULL COLLATE pg_catalog."C",
    preferred text,
    fallback boolean DEFAULT true NOT NULL,
    send_at timestamp with time zone,
    expires_at timestamp with time zone,
    webhook_url text,
    metadata text,
    reply_to text[] COLLATE pg_catalog."C",
    erased boolean DEFAULT false NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');


--
-- Name: messages_20261227; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.messages_20261227 (
    id uuid NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    sender text NOT NULL,
    subject text NOT NULL,
    recipients text[] NOT NULL COLLATE pg_catalog."C",
    tags text[] NOT NULL COLLATE pg_catalog."C",
    preferred text,
    fallback boolean DEFAULT true NOT NULL,
    send_at timestamp with time zone,
    expires_at timestamp with time zone,
    webhook_url text,
    metadata text,
    reply_to text[] COLLATE pg_catalog."C",
    erased boolean DEFAULT false NOT NULL
)
WITH (toast_tuple_target='8160', autovacuum_analyze_scale_factor='2', autovacuum_vacuum_cost_delay='0');


--
-- Name: messages_held; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.messages_held (
    id uuid NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    sender text NOT NULL,
    subject text NOT NULL,
    recipients text[] NOT NULL COLLATE pg_catalog."C",
    tags text[] NOT NULL COLLATE pg_catalog."C",
    preferred text,
    fallback boolean DEFAULT true NOT NULL,
    send_at timestamp with time zone,
    expires_at timestamp with time zone,
    webhook_url text,
    metadata text,
    reply_to text[] COLLATE pg_catalog."C",
    erased boolean DEFAULT false NOT NULL
);


--
-- Name: nodes; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.nodes (
    id integer NOT NULL,
    seen_at timestamp with time zone DEFAULT now() NOT NULL,
    cut_off boolean DEFAULT false NOT NULL,
    report text
);


--
-- Name: nodes_id_seq; Type: SEQUENCE; Schema: postern; Owner: -
--

ALTER TABLE postern.nodes ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME postern.nodes_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: pauses; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.pauses (
    kind text NOT NULL,
    name text NOT NULL,
    reason text NOT NULL,
    paused_at timestamp with time zone DEFAULT now() NOT NULL,
    resumed_at timestamp with time zone
);


--
-- Name: provider_batch_members; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.provider_batch_members (
    message_id uuid NOT NULL,
    login uuid NOT NULL,
    batch uuid NOT NULL,
    "position" integer NOT NULL,
    recipient text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: provider_batches; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.provider_batches (
    key uuid NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    path text NOT NULL,
    body bytea NOT NULL
);
ALTER TABLE ONLY postern.provider_batches ALTER COLUMN body SET STORAGE EXTERNAL;


--
-- Name: provider_usage; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.provider_usage (
    provider text NOT NULL,
    day date NOT NULL,
    used bigint NOT NULL
)
WITH (fillfactor='20');


--
-- Name: queue; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.queue (
    message_id uuid NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL,
    start_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    version integer DEFAULT 0 NOT NULL,
    bytes integer NOT NULL,
    backoffs integer DEFAULT 0 NOT NULL,
    unknowns integer DEFAULT 0 NOT NULL,
    node_id integer,
    fallback boolean DEFAULT true NOT NULL,
    shard text NOT NULL COLLATE pg_catalog."C",
    preferred text,
    recipients text[] NOT NULL COLLATE pg_catalog."C",
    unconfirmed text[] COLLATE pg_catalog."C",
    tried text[],
    unfit text[],
    provider text,
    unknown_by text,
    last_reply text,
    trace text
)
WITH (autovacuum_analyze_threshold='500000', autovacuum_vacuum_cost_delay='0', vacuum_truncate=off);


--
-- Name: quota_usage; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.quota_usage (
    account_id integer NOT NULL,
    month date NOT NULL,
    used bigint NOT NULL
)
WITH (fillfactor='20');


--
-- Name: summaries; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.summaries (
    accepted bigint,
    sent bigint,
    delivered bigint,
    bounced bigint,
    complained bigint,
    unsubscribed bigint,
    failed bigint,
    suppressed bigint,
    cancelled bigint,
    opens bigint,
    unique_opens bigint,
    machine_opens bigint,
    clicks bigint,
    unique_clicks bigint,
    machine_clicks bigint,
    quarter timestamp with time zone NOT NULL,
    version bigint NOT NULL,
    account_id integer NOT NULL,
    segment text NOT NULL COLLATE pg_catalog."C"
)
WITH (fillfactor='90');


--
-- Name: recent_conduct; Type: VIEW; Schema: postern; Owner: -
--

CREATE VIEW postern.recent_conduct AS
 WITH RECURSIVE counted AS (
         SELECT min(summaries.account_id) AS id
           FROM postern.summaries
          WHERE (summaries.account_id > 0)
        UNION ALL
         SELECT ( SELECT min(summaries.account_id) AS min
                   FROM postern.summaries
                  WHERE (summaries.account_id > a_1.id)) AS min
           FROM counted a_1
          WHERE (a_1.id IS NOT NULL)
        )
 SELECT a.id,
    r.sent,
    r.bounced,
    r.complained
   FROM counted a,
    LATERAL ( SELECT (COALESCE(sum(summaries.sent), (0)::numeric))::bigint AS sent,
            (COALESCE(sum(summaries.bounced), (0)::numeric))::bigint AS bounced,
            (COALESCE(sum(summaries.complained), (0)::numeric))::bigint AS complained
           FROM postern.summaries
          WHERE (((summaries.account_id = a.id) AND (summaries.segment = ''::text)) AND (summaries.quarter >= postern.quarter_of((now() - '01:00:00'::interval))))) r
  WHERE (a.id IS NOT NULL);


--
-- Name: retention_pass; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.retention_pass (
    single boolean DEFAULT true NOT NULL,
    done text,
    leased_until timestamp with time zone DEFAULT '-infinity'::timestamp with time zone NOT NULL,
    CONSTRAINT retention_pass_single_check CHECK (single)
);


--
-- Name: rollup_version; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.rollup_version (
    single boolean DEFAULT true NOT NULL,
    version bigint DEFAULT 0 NOT NULL,
    CONSTRAINT rollup_version_single_check CHECK (single)
);


--
-- Name: rollups; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.rollups (
    accepted bigint,
    sent bigint,
    delivered bigint,
    bounced bigint,
    complained bigint,
    unsubscribed bigint,
    failed bigint,
    suppressed bigint,
    cancelled bigint,
    opens bigint,
    unique_opens bigint,
    machine_opens bigint,
    clicks bigint,
    unique_clicks bigint,
    machine_clicks bigint,
    quarter timestamp with time zone NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    tag text NOT NULL COLLATE pg_catalog."C",
    domain text NOT NULL COLLATE pg_catalog."C",
    provider text NOT NULL COLLATE pg_catalog."C"
)
WITH (fillfactor='90');


--
-- Name: soft_bounce_reviews; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.soft_bounce_reviews (
    account_id integer NOT NULL,
    address text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: soft_bounces; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.soft_bounces (
    at timestamp with time zone NOT NULL,
    message_id uuid,
    account_id integer NOT NULL,
    address text NOT NULL COLLATE pg_catalog."C",
    source text NOT NULL
);


--
-- Name: suppressions; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.suppressions (
    created_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone,
    message_id uuid,
    account_id integer NOT NULL,
    reason postern.suppression_reason NOT NULL,
    address text NOT NULL COLLATE pg_catalog."C",
    source text NOT NULL
);


--
-- Name: tallies; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.tallies (
    quarter timestamp with time zone NOT NULL,
    campaign_id bigint NOT NULL,
    account_id integer NOT NULL,
    lane postern.lane NOT NULL,
    type postern.event_type NOT NULL,
    total integer NOT NULL,
    firsts integer NOT NULL,
    machines integer DEFAULT 0 NOT NULL,
    provider text NOT NULL,
    domain text NOT NULL,
    link text,
    tags text[] NOT NULL
)
WITH (autovacuum_analyze_threshold='500000', autovacuum_vacuum_threshold='5000', autovacuum_vacuum_cost_delay='0');


--
-- Name: template_revisions; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.template_revisions (
    account_id integer NOT NULL,
    revision bigint NOT NULL
);


--
-- Name: template_versions; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.template_versions (
    template_id bigint NOT NULL,
    version integer NOT NULL,
    subject text,
    html text,
    text text,
    chars integer NOT NULL,
    inline_css boolean NOT NULL,
    blocks text[] NOT NULL COLLATE pg_catalog."C",
    was_active boolean DEFAULT false NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);


--
-- Name: templates; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.templates (
    id bigint NOT NULL,
    account_id integer NOT NULL,
    kind text NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    active integer NOT NULL,
    latest integer NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT templates_kind_check CHECK ((kind = ANY (ARRAY['template'::text, 'block'::text])))
);


--
-- Name: templates_id_seq; Type: SEQUENCE; Schema: postern; Owner: -
--

ALTER TABLE postern.templates ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME postern.templates_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: unreviewed_deliveries; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.unreviewed_deliveries (
    message_ids uuid[] NOT NULL,
    millis bigint[] NOT NULL
)
WITH (autovacuum_analyze_threshold='500000', autovacuum_vacuum_threshold='5000', autovacuum_vacuum_cost_delay='0');
ALTER TABLE ONLY postern.unreviewed_deliveries ALTER COLUMN message_ids SET STORAGE EXTERNAL;
ALTER TABLE ONLY postern.unreviewed_deliveries ALTER COLUMN millis SET STORAGE EXTERNAL;


--
-- Name: webhook_deliveries; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.webhook_deliveries (
    id bigint NOT NULL,
    webhook_id uuid NOT NULL,
    message_id uuid,
    event_id uuid,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL,
    type postern.event_type,
    attempts integer DEFAULT 0 NOT NULL,
    failures integer DEFAULT 0 NOT NULL,
    status text DEFAULT 'pending'::text NOT NULL,
    line text NOT NULL COLLATE pg_catalog."C",
    recipient text,
    url text,
    history jsonb DEFAULT '[]'::jsonb NOT NULL,
    CONSTRAINT webhook_deliveries_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'delivered'::text, 'failed'::text])))
)
WITH (autovacuum_vacuum_scale_factor='0.02', autovacuum_vacuum_cost_delay='0');


--
-- Name: webhook_deliveries_id_seq; Type: SEQUENCE; Schema: postern; Owner: -
--

ALTER TABLE postern.webhook_deliveries ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME postern.webhook_deliveries_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: webhooks; Type: TABLE; Schema: postern; Owner: -
--

CREATE TABLE postern.webhooks (
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    account_id integer NOT NULL,
    url text,
    description text DEFAULT ''::text NOT NULL,
    events text[],
    secret bytea NOT NULL,
    old_secret bytea,
    old_secret_expires_at timestamp with time zone,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    "position" bigint NOT NULL,
    advanced_at timestamp with time zone DEFAULT now() NOT NULL,
    failing_since timestamp with time zone,
    failed_at timestamp with time zone,
    last_error text,
    disabled_at timestamp with time zone,
    disabled_reason text,
    deleted boolean DEFAULT false NOT NULL
)
WITH (fillfactor='50');


--
-- Name: bodies_20261223; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.bodies ATTACH PARTITION postern.bodies_20261223 FOR VALUES FROM ('01a2a032-9800-0000-0000-000000000000') TO ('01a2a558-f400-0000-0000-000000000000');


--
-- Name: bodies_20261224; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.bodies ATTACH PARTITION postern.bodies_20261224 FOR VALUES FROM ('01a2a558-f400-0000-0000-000000000000') TO ('01a2aa7f-5000-0000-0000-000000000000');


--
-- Name: bodies_20261225; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.bodies ATTACH PARTITION postern.bodies_20261225 FOR VALUES FROM ('01a2aa7f-5000-0000-0000-000000000000') TO ('01a2afa5-ac00-0000-0000-000000000000');


--
-- Name: bodies_20261226; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.bodies ATTACH PARTITION postern.bodies_20261226 FOR VALUES FROM ('01a2afa5-ac00-0000-0000-000000000000') TO ('01a2b4cc-0800-0000-0000-000000000000');


--
-- Name: bodies_20261227; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.bodies ATTACH PARTITION postern.bodies_20261227 FOR VALUES FROM ('01a2b4cc-0800-0000-0000-000000000000') TO ('01a2b9f2-6400-0000-0000-000000000000');


--
-- Name: bodies_held; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.bodies ATTACH PARTITION postern.bodies_held DEFAULT;


--
-- Name: captures_20261223; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.captures ATTACH PARTITION postern.captures_20261223 FOR VALUES FROM ('01a2a032-9800-0000-0000-000000000000') TO ('01a2a558-f400-0000-0000-000000000000');


--
-- Name: captures_20261224; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.captures ATTACH PARTITION postern.captures_20261224 FOR VALUES FROM ('01a2a558-f400-0000-0000-000000000000') TO ('01a2aa7f-5000-0000-0000-000000000000');


--
-- Name: captures_20261225; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.captures ATTACH PARTITION postern.captures_20261225 FOR VALUES FROM ('01a2aa7f-5000-0000-0000-000000000000') TO ('01a2afa5-ac00-0000-0000-000000000000');


--
-- Name: captures_20261226; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.captures ATTACH PARTITION postern.captures_20261226 FOR VALUES FROM ('01a2afa5-ac00-0000-0000-000000000000') TO ('01a2b4cc-0800-0000-0000-000000000000');


--
-- Name: captures_20261227; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.captures ATTACH PARTITION postern.captures_20261227 FOR VALUES FROM ('01a2b4cc-0800-0000-0000-000000000000') TO ('01a2b9f2-6400-0000-0000-000000000000');


--
-- Name: captures_held; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.captures ATTACH PARTITION postern.captures_held DEFAULT;


--
-- Name: events_20261223; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.events ATTACH PARTITION postern.events_20261223 FOR VALUES FROM ('01a2a032-9800-0000-0000-000000000000') TO ('01a2a558-f400-0000-0000-000000000000');


--
-- Name: events_20261224; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.events ATTACH PARTITION postern.events_20261224 FOR VALUES FROM ('01a2a558-f400-0000-0000-000000000000') TO ('01a2aa7f-5000-0000-0000-000000000000');


--
-- Name: events_20261225; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.events ATTACH PARTITION postern.events_20261225 FOR VALUES FROM ('01a2aa7f-5000-0000-0000-000000000000') TO ('01a2afa5-ac00-0000-0000-000000000000');


--
-- Name: events_20261226; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.events ATTACH PARTITION postern.events_20261226 FOR VALUES FROM ('01a2afa5-ac00-0000-0000-000000000000') TO ('01a2b4cc-0800-0000-0000-000000000000');


--
-- Name: events_20261227; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.events ATTACH PARTITION postern.events_20261227 FOR VALUES FROM ('01a2b4cc-0800-0000-0000-000000000000') TO ('01a2b9f2-6400-0000-0000-000000000000');


--
-- Name: events_held; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.events ATTACH PARTITION postern.events_held DEFAULT;


--
-- Name: events_unmatched; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.events ATTACH PARTITION postern.events_unmatched FOR VALUES FROM (MINVALUE) TO ('00000000-0000-0000-0000-000000000001');


--
-- Name: first_events_20261223; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.first_events ATTACH PARTITION postern.first_events_20261223 FOR VALUES FROM ('01a2a032-9800-0000-0000-000000000000') TO ('01a2a558-f400-0000-0000-000000000000');


--
-- Name: first_events_20261224; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.first_events ATTACH PARTITION postern.first_events_20261224 FOR VALUES FROM ('01a2a558-f400-0000-0000-000000000000') TO ('01a2aa7f-5000-0000-0000-000000000000');


--
-- Name: first_events_20261225; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.first_events ATTACH PARTITION postern.first_events_20261225 FOR VALUES FROM ('01a2aa7f-5000-0000-0000-000000000000') TO ('01a2afa5-ac00-0000-0000-000000000000');


--
-- Name: first_events_20261226; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.first_events ATTACH PARTITION postern.first_events_20261226 FOR VALUES FROM ('01a2afa5-ac00-0000-0000-000000000000') TO ('01a2b4cc-0800-0000-0000-000000000000');


--
-- Name: first_events_20261227; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.first_events ATTACH PARTITION postern.first_events_20261227 FOR VALUES FROM ('01a2b4cc-0800-0000-0000-000000000000') TO ('01a2b9f2-6400-0000-0000-000000000000');


--
-- Name: first_events_held; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.first_events ATTACH PARTITION postern.first_events_held DEFAULT;


--
-- Name: messages_20261223; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.messages ATTACH PARTITION postern.messages_20261223 FOR VALUES FROM ('01a2a032-9800-0000-0000-000000000000') TO ('01a2a558-f400-0000-0000-000000000000');


--
-- Name: messages_20261224; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.messages ATTACH PARTITION postern.messages_20261224 FOR VALUES FROM ('01a2a558-f400-0000-0000-000000000000') TO ('01a2aa7f-5000-0000-0000-000000000000');


--
-- Name: messages_20261225; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.messages ATTACH PARTITION postern.messages_20261225 FOR VALUES FROM ('01a2aa7f-5000-0000-0000-000000000000') TO ('01a2afa5-ac00-0000-0000-000000000000');


--
-- Name: messages_20261226; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.messages ATTACH PARTITION postern.messages_20261226 FOR VALUES FROM ('01a2afa5-ac00-0000-0000-000000000000') TO ('01a2b4cc-0800-0000-0000-000000000000');


--
-- Name: messages_20261227; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.messages ATTACH PARTITION postern.messages_20261227 FOR VALUES FROM ('01a2b4cc-0800-0000-0000-000000000000') TO ('01a2b9f2-6400-0000-0000-000000000000');


--
-- Name: messages_held; Type: TABLE ATTACH; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.messages ATTACH PARTITION postern.messages_held DEFAULT;


--
-- Data for Name: accounts; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.accounts OVERRIDING SYSTEM VALUE VALUES (1, 'default', NULL, NULL, NULL, NULL, NULL, true);
INSERT INTO postern.accounts OVERRIDING SYSTEM VALUE VALUES (2, 'shop', NULL, '1 Example Street', NULL, NULL, NULL, false);


--
-- Data for Name: api_keys; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.api_keys VALUES ('9f62e94d-e2ed-453c-a45b-1af4397ec47f', 2, 'a key', '\x9838de9900c7b35a972b149dc1272d4362b7cfaab3beb329b5fefd194a899c7c', 'pst_...e637', '{account:admin}', false, '2026-12-24 18:53:32.944848+00', NULL, NULL);
INSERT INTO postern.api_keys VALUES ('5dec8200-9143-49ec-acb4-8c5bc50b21b2', 2, 'a key', '\xfbb27d9a8213a0efd2ff6fa76e85e7a53dfc4a333648f75d14912787d8fd99ed', 'pst_...ac98', '{messages:read}', false, '2026-12-24 18:53:33.222704+00', NULL, '2026-12-24 18:53:33.31851+00');


--
-- Data for Name: applied_choices; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: audit_log; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.audit_log OVERRIDING SYSTEM VALUE VALUES (1, '2026-12-24 18:53:32.047497+00', 2, false, 'admin', 'admin', 'account.created', '{"name":"shop","postal_address":"1 Example Street"}');
INSERT INTO postern.audit_log OVERRIDING SYSTEM VALUE VALUES (2, '2026-12-24 18:53:32.977324+00', 2, false, 'admin', 'admin', 'key.created', '9f62e94d-e2ed-453c-a45b-1af4397ec47f (a key): account:admin');
INSERT INTO postern.audit_log OVERRIDING SYSTEM VALUE VALUES (3, '2026-12-24 18:53:33.223258+00', 2, false, '9f62e94d-e2ed-453c-a45b-1af4397ec47f', 'a key', 'key.created', '5dec8200-9143-49ec-acb4-8c5bc50b21b2 (a key): messages:read');
INSERT INTO postern.audit_log OVERRIDING SYSTEM VALUE VALUES (4, '2026-12-24 18:53:33.31851+00', 2, false, '9f62e94d-e2ed-453c-a45b-1af4397ec47f', 'a key', 'key.revoked', '5dec8200-9143-49ec-acb4-8c5bc50b21b2 (a key): messages:read');
INSERT INTO postern.audit_log OVERRIDING SYSTEM VALUE VALUES (5, '2026-12-24 18:53:37.01305+00', 2, false, '9f62e94d-e2ed-453c-a45b-1af4397ec47f', 'a key', 'webhook.created', '370d0975-b379-4143-ad10-c2ae880c79c8 (127.0.0.1)');
INSERT INTO postern.audit_log OVERRIDING SYSTEM VALUE VALUES (6, '2026-12-24 18:53:37.310245+00', NULL, false, 'admin', 'admin', 'lane.paused', 'transactional');
INSERT INTO postern.audit_log OVERRIDING SYSTEM VALUE VALUES (7, '2026-12-24 18:53:37.351938+00', NULL, false, 'admin', 'admin', 'lane.paused', 'marketing');


--
-- Data for Name: bodies_20261223; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: bodies_20261224; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.bodies_20261224 VALUES ('01a2a966-c3f2-7be7-924f-a5ac91cb0040', '\x01bf6466726f6dbf65656d61696c6f617070406578616d706c652e636f6d646e616d6560ff62746f81bf65656d61696c72726561646572406578616d706c652e6f7267646e616d6560ff626363806362636380677265706c79546f80677375626a6563746548656c6c6f6468746d6c78683c68746d6c3e3c626f64793e3c6120687265663d2268747470733a2f2f6578616d706c652e636f6d2f723f753d3726616d703b6b3d3926636f70793d31223e476f3c2f613e3c6120687265663d2200223e4c656176653c2f613e3c2f626f64793e3c2f68746d6c3e64746578746248696b6174746163686d656e7473806768656164657273bfff647461677381646e657773686d65746164617461bfff65747261636bbf656f70656e73f566636c69636b73f5ff697461696c6f72696e67bfffff');
INSERT INTO postern.bodies_20261224 VALUES ('01a2a966-c836-73ed-95be-3ee57a1b3f34', '\x01bf6466726f6dbf65656d61696c6f617070406578616d706c652e636f6d646e616d6560ff62746f81bf65656d61696c726c6561766572406578616d706c652e6f7267646e616d6560ff626363806362636380677265706c79546f80677375626a6563746548656c6c6f6468746d6c78683c68746d6c3e3c626f64793e3c6120687265663d2268747470733a2f2f6578616d706c652e636f6d2f723f753d3726616d703b6b3d3926636f70793d31223e476f3c2f613e3c6120687265663d2200223e4c656176653c2f613e3c2f626f64793e3c2f68746d6c3e64746578746248696b6174746163686d656e7473806768656164657273bfff647461677381646e657773686d65746164617461bfff65747261636bbf656f70656e73f566636c69636b73f5ff697461696c6f72696e67bfffff');
INSERT INTO postern.bodies_20261224 VALUES ('01a2a966-c950-7cfb-b4d1-8f8da9106dc2', '\x01bf6466726f6dbf65656d61696c6f617070406578616d706c652e636f6d646e616d6560ff62746f81bf65656d61696c7472657475726e6572406578616d706c652e6f7267646e616d6560ff626363806362636380677265706c79546f80677375626a6563746548656c6c6f6468746d6c78683c68746d6c3e3c626f64793e3c6120687265663d2268747470733a2f2f6578616d706c652e636f6d2f723f753d3726616d703b6b3d3926636f70793d31223e476f3c2f613e3c6120687265663d2200223e4c656176653c2f613e3c2f626f64793e3c2f68746d6c3e64746578746248696b6174746163686d656e7473806768656164657273bfff647461677381646e657773686d65746164617461bfff65747261636bbf656f70656e73f566636c69636b73f5ff697461696c6f72696e67bfffff');
INSERT INTO postern.bodies_20261224 VALUES ('01a2a966-ca38-7cd1-ba66-238e1bf914c0', '\x01bf6466726f6dbf65656d61696c6f617070406578616d706c652e636f6d646e616d6560ff62746f81bf65656d61696c73626f756e636564406578616d706c652e6f7267646e616d6560ff626363806362636380677265706c79546f80677375626a6563746548656c6c6f6468746d6c78683c68746d6c3e3c626f64793e3c6120687265663d2268747470733a2f2f6578616d706c652e636f6d2f723f753d3726616d703b6b3d3926636f70793d31223e476f3c2f613e3c6120687265663d2200223e4c656176653c2f613e3c2f626f64793e3c2f68746d6c3e64746578746248696b6174746163686d656e7473806768656164657273bfff647461677381646e657773686d65746164617461bfff65747261636bbf656f70656e73f566636c69636b73f5ff697461696c6f72696e67bfffff');
INSERT INTO postern.bodies_20261224 VALUES ('01a2a966-cb75-741b-9815-7cba7903a8a4', '\x01bf6466726f6dbf65656d61696c6f617070406578616d706c652e636f6d646e616d6560ff62746f81bf65656d61696c747265706f72746564406578616d706c652e6f7267646e616d6560ff626363806362636380677265706c79546f80677375626a6563746548656c6c6f6468746d6c78683c68746d6c3e3c626f64793e3c6120687265663d2268747470733a2f2f6578616d706c652e636f6d2f723f753d3726616d703b6b3d3926636f70793d31223e476f3c2f613e3c6120687265663d2200223e4c656176653c2f613e3c2f626f64793e3c2f68746d6c3e64746578746248696b6174746163686d656e7473806768656164657273bfff647461677381646e657773686d65746164617461bfff65747261636bbf656f70656e73f566636c69636b73f5ff697461696c6f72696e67bfffff');
INSERT INTO postern.bodies_20261224 VALUES ('01a2a966-ce76-7284-a03b-08f47c93b0b2', '\x01bf6466726f6dbf65656d61696c6f617070406578616d706c652e636f6d646e616d6560ff62746f81bf65656d61696c73626c6f636b6564406578616d706c652e6f7267646e616d6560ff626363806362636380677265706c79546f80677375626a6563746548656c6c6f6468746d6cf664746578746248696b6174746163686d656e7473806768656164657273bfff647461677380686d65746164617461bfff65747261636bbf656f70656e73f466636c69636b73f4ff697461696c6f72696e67bfffff');
INSERT INTO postern.bodies_20261224 VALUES ('01a2a966-cfb4-7390-9eea-91e9c68207dd', '\x01bf6466726f6dbf65656d61696c6f617070406578616d706c652e636f6d646e616d6560ff62746f81bf65656d61696c746465666572726564406578616d706c652e6e6574646e616d6560ff626363806362636380677265706c79546f80677375626a6563746548656c6c6f6468746d6cf664746578746248696b6174746163686d656e7473806768656164657273bfff647461677380686d65746164617461bfff65747261636bbf656f70656e73f466636c69636b73f4ff697461696c6f72696e67bfffff');
INSERT INTO postern.bodies_20261224 VALUES ('01a2a966-d0f8-7e35-8d8d-b7f8b68d603f', '\x01bf6466726f6dbf65656d61696c6f617070406578616d706c652e636f6d646e616d6560ff62746f81bf65656d61696c716b65796564406578616d706c652e6f7267646e616d6560ff626363806362636380677265706c79546f80677375626a656374674772c3bcc39f656468746d6cf664746578746248696b6174746163686d656e747381bf6866696c656e616d656b726563656970742e7478746b636f6e74656e74547970656a746578742f706c61696e69636f6e74656e744964f667636f6e74656e744c5061696420696e2066756c6cff6768656164657273bfff647461677380686d65746164617461bf656f726465726137ff65747261636bbf656f70656e73f466636c69636b73f4ff697461696c6f72696e67bfffff');
INSERT INTO postern.bodies_20261224 VALUES ('01a2a966-d179-7a71-bdcc-16d2cf6c1a2b', '\x01bf6466726f6dbf65656d61696c6f617070406578616d706c652e636f6d646e616d6560ff62746f81bf65656d61696c7574656d706c61746564406578616d706c652e6f7267646e616d6560ff626363806362636380677265706c79546f80677375626a6563746548656c6c6f6468746d6c78223c703e57656c636f6d652c204b696d3c2f703e3c703e5468652053686f703c2f703e6474657874f66b6174746163686d656e7473806768656164657273bfff647461677380686d65746164617461bfff65747261636bbf656f70656e73f466636c69636b73f4ff697461696c6f72696e67bfffff');
INSERT INTO postern.bodies_20261224 VALUES ('01a2a966-d1a0-7a7e-9053-7ad21407dda1', '\x01bf6466726f6dbf65656d61696c6f617070406578616d706c652e636f6d646e616d6560ff62746f81bf65656d61696c757363686564756c6564406578616d706c652e6f7267646e616d6560ff626363806362636380677265706c79546f80677375626a6563746548656c6c6f6468746d6cf664746578746248696b6174746163686d656e7473806768656164657273bfff647461677380686d65746164617461bfff65747261636bbf656f70656e73f466636c69636b73f4ff697461696c6f72696e67bfffff');
INSERT INTO postern.bodies_20261224 VALUES ('01a2a966-d247-78d3-9ac2-79882933724f', '\x01bf6466726f6dbf65656d61696c6f617070406578616d706c652e636f6d646e616d6560ff62746f81bf65656d61696c7372656c61796564406578616d706c652e6f7267646e616d6560ff626363806362636380677265706c79546f80677375626a65637467427920534d54506468746d6cf66474657874f66b6174746163686d656e7473806768656164657273bfff647461677380686d65746164617461bfff65747261636bbf656f70656e73f466636c69636b73f4ff697461696c6f72696e67bfff646d696d65bf656279746573585046726f6d3a20617070406578616d706c652e636f6d0d0a546f3a2072656c61796564406578616d706c652e6f72670d0a5375626a6563743a20427920534d54500d0a0d0a41732069742063616d650d0a6475746638f4667369676e6564f4646c6f7373f6ffff');
INSERT INTO postern.bodies_20261224 VALUES ('01a2a966-d42f-7434-b3b8-0e69dffd6989', '\x01bf6761646472657373bf65656d61696c726d656d626572406578616d706c652e6f7267646e616d6560ff6464617461a16a4669727374204e616d65634c6565ff');


--
-- Data for Name: bodies_20261225; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: bodies_20261226; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: bodies_20261227; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: bodies_held; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: campaign_recipients; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.campaign_recipients VALUES (1, 1, 'member@example.org', 'example.org', '\x01bf6761646472657373bf65656d61696c726d656d626572406578616d706c652e6f7267646e616d6560ff6464617461a16a4669727374204e616d65634c6565ff');
INSERT INTO postern.campaign_recipients VALUES (2, 1, 'prospect@example.org', 'example.org', '\x01bf6761646472657373bf65656d61696c7470726f7370656374406578616d706c652e6f7267646e616d6560ff6464617461a16a4669727374204e616d65634c6565ff');


--
-- Data for Name: campaign_shards; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.campaign_shards VALUES (1, 1, 1, 1, 'example.org');
INSERT INTO postern.campaign_shards VALUES (2, 1, 0, 0, 'example.org');


--
-- Data for Name: campaigns; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.campaigns OVERRIDING SYSTEM VALUE VALUES (1, 2, 'News', 'marketing', 'sending', false, false, '2026-12-24 18:53:37.823694+00', NULL, '2026-12-24 18:53:38.208003+00', NULL, 0, NULL, '\x7b2266726f6d223a22617070406578616d706c652e636f6d222c227375626a656374223a2248656c6c6f222c2274657874223a224e65777320666f72207b7b66697273745f6e616d657d7d222c226e616d65223a224e657773227d', 1, '{"First Name"}', '\x01bf68656e76656c6f7065bf6466726f6dbf65656d61696c6f617070406578616d706c652e636f6d646e616d6560ff62746f80626363806362636380677265706c79546f80677375626a6563746548656c6c6f6468746d6cf66474657874f66b6174746163686d656e7473806768656164657273bfff647461677380686d65746164617461bfff65747261636bbf656f70656e73f566636c69636b73f5ff697461696c6f72696e67bfffff646c616e65694d41524b4554494e4766736f75726365bf67636f6e74656e74bf677375626a6563746548656c6c6f6468746d6cf66474657874774e65777320666f72207b7b66697273745f6e616d657d7dff66626c6f636b73bfff69696e6c696e65437373f4ff6464617461a066737472696374f56d706f7374616c416464726573737031204578616d706c6520537472656574ff', 320, 'app@example.com', 'Hello', '{}', NULL, true, NULL, NULL, NULL, NULL, NULL, NULL, '2026-12-24 18:53:38.208003+00', NULL, NULL, 0, 0);
INSERT INTO postern.campaigns OVERRIDING SYSTEM VALUE VALUES (2, 2, 'News', 'marketing', 'draft', false, false, '2026-12-24 18:53:38.254022+00', NULL, NULL, NULL, 0, '\x7b2266726f6d223a22617070406578616d706c652e636f6d222c227375626a656374223a2248656c6c6f222c2274657874223a224e65777320666f72207b7b66697273745f6e616d657d7d222c226e616d65223a224e657773227d', '\x7b2266726f6d223a22617070406578616d706c652e636f6d222c227375626a656374223a2248656c6c6f222c2274657874223a224e65777320666f72207b7b66697273745f6e616d657d7d222c226e616d65223a224e657773227d', 1, '{"First Name"}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0);


--
-- Data for Name: captures_20261223; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: captures_20261224; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: captures_20261225; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: captures_20261226; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: captures_20261227; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: captures_held; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: directory_revision; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.directory_revision VALUES ('a3b43143-e879-4cc8-9479-ba69f2da0cb9');


--
-- Data for Name: ended_sessions; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: erasures; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: events_20261223; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: events_20261224; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.events_20261224 VALUES ('01a2a966-c3f2-7be7-924f-a5ac91cb0040', '05ad7d58-63dc-d270-f98c-e98075a79525', '2026-12-24 18:53:34.77+00', '2026-12-24 18:53:34.788577+00', 0, 2, 'marketing', 'sent', false, false, 'reader@example.org', 'smtp', NULL, NULL, '250 Queued', NULL, NULL, NULL, NULL);
INSERT INTO postern.events_20261224 VALUES ('01a2a966-c836-73ed-95be-3ee57a1b3f34', '389b95e5-2aad-664b-3437-3b6a2d8860eb', '2026-12-24 18:53:35.238+00', '2026-12-24 18:53:35.239268+00', 0, 2, 'marketing', 'sent', false, false, 'leaver@example.org', 'smtp', NULL, NULL, '250 Queued', NULL, NULL, NULL, NULL);
INSERT INTO postern.events_20261224 VALUES ('01a2a966-c950-7cfb-b4d1-8f8da9106dc2', '834eabfb-668f-a711-93d6-5696f705a0e1', '2026-12-24 18:53:35.501+00', '2026-12-24 18:53:35.504839+00', 0, 2, 'marketing', 'sent', false, false, 'returner@example.org', 'smtp', NULL, NULL, '250 Queued', NULL, NULL, NULL, NULL);
INSERT INTO postern.events_20261224 VALUES ('01a2a966-ca38-7cd1-ba66-238e1bf914c0', '3f6d12b2-e586-8fde-51d2-4ebe119feb2e', '2026-12-24 18:53:35.756+00', '2026-12-24 18:53:35.756942+00', 0, 2, 'marketing', 'sent', false, false, 'bounced@example.org', 'smtp', NULL, NULL, '250 Queued', NULL, NULL, NULL, NULL);
INSERT INTO postern.events_20261224 VALUES ('01a2a966-cb75-741b-9815-7cba7903a8a4', '1e37f2f3-07aa-6cb5-6cfa-a59af18ee220', '2026-12-24 18:53:36.031+00', '2026-12-24 18:53:36.032258+00', 0, 2, 'marketing', 'sent', false, false, 'reported@example.org', 'smtp', NULL, NULL, '250 Queued', NULL, NULL, NULL, NULL);
INSERT INTO postern.events_20261224 VALUES ('01a2a966-ce76-7284-a03b-08f47c93b0b2', 'e3866496-36f6-1b69-cfd4-c467f8ae002d', '2026-12-24 18:53:36.826+00', '2026-12-24 18:53:36.829057+00', 0, 2, 'transactional', 'suppressed', false, false, 'blocked@example.org', NULL, NULL, NULL, 'manual', NULL, NULL, NULL, NULL);
INSERT INTO postern.events_20261224 VALUES ('01a2a966-cfb4-7390-9eea-91e9c68207dd', 'fe8e8c58-805a-9cc8-e31b-6b81b210d9f4', '2026-12-24 18:53:37.153+00', '2026-12-24 18:53:37.154883+00', 0, 2, 'transactional', 'deferred', false, false, 'deferred@example.net', 'smtp', NULL, NULL, '451 4.3.0 Try later', NULL, NULL, NULL, NULL);


--
-- Data for Name: events_20261225; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: events_20261226; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: events_20261227; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: events_held; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: events_unmatched; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: first_events_20261223; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: first_events_20261224; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: first_events_20261225; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: first_events_20261226; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: first_events_20261227; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: first_events_held; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: flyway_schema_history; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.flyway_schema_history VALUES (0, NULL, '<< Flyway Schema Creation >>', 'SCHEMA', '"postern"', NULL, 'postern', '2026-12-24 18:53:18.079027', 0, true);
INSERT INTO postern.flyway_schema_history VALUES (1, '1', 'messages', 'SQL', 'V1__messages.sql', -1031878445, 'postern', '2026-12-24 18:53:18.191516', 45, true);
INSERT INTO postern.flyway_schema_history VALUES (2, '2', 'queue', 'SQL', 'V2__queue.sql', 1289587825, 'postern', '2026-12-24 18:53:18.321889', 40, true);
INSERT INTO postern.flyway_schema_history VALUES (3, '3', 'events', 'SQL', 'V3__events.sql', 1687975655, 'postern', '2026-12-24 18:53:18.388045', 82, true);
INSERT INTO postern.flyway_schema_history VALUES (4, '4', 'suppressions', 'SQL', 'V4__suppressions.sql', 241232459, 'postern', '2026-12-24 18:53:18.554476', 19, true);
INSERT INTO postern.flyway_schema_history VALUES (5, '5', 'accounts', 'SQL', 'V5__accounts.sql', 1746078788, 'postern', '2026-12-24 18:53:18.595128', 11, true);
INSERT INTO postern.flyway_schema_history VALUES (6, '6', 'provider batches', 'SQL', 'V6__provider_batches.sql', 75404526, 'postern', '2026-12-24 18:53:18.63309', 14, true);
INSERT INTO postern.flyway_schema_history VALUES (7, '7', 'webhooks', 'SQL', 'V7__webhooks.sql', 372460563, 'postern', '2026-12-24 18:53:18.663186', 90, true);
INSERT INTO postern.flyway_schema_history VALUES (8, '8', 'templates', 'SQL', 'V8__templates.sql', -1845377476, 'postern', '2026-12-24 18:53:18.80824', 46, true);
INSERT INTO postern.flyway_schema_history VALUES (9, '9', 'campaigns', 'SQL', 'V9__campaigns.sql', 68213926, 'postern', '2026-12-24 18:53:18.877819', 63, true);
INSERT INTO postern.flyway_schema_history VALUES (10, '10', 'hooks', 'SQL', 'V10__hooks.sql', 1800308813, 'postern', '2026-12-24 18:53:18.979028', 16, true);
INSERT INTO postern.flyway_schema_history VALUES (11, '11', 'access', 'SQL', 'V11__access.sql', 1977749990, 'postern', '2026-12-24 18:53:19.028775', 67, true);
INSERT INTO postern.flyway_schema_history VALUES (12, '12', 'privacy', 'SQL', 'V12__privacy.sql', -2098904581, 'postern', '2026-12-24 18:53:19.148214', 135, true);
INSERT INTO postern.flyway_schema_history VALUES (13, '13', 'kafka', 'SQL', 'V13__kafka.sql', -1104865078, 'postern', '2026-12-24 18:53:19.343541', 33, true);


--
-- Data for Name: holds; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: hook_signatures; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: idempotency_keys; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.idempotency_keys VALUES (2, 'order-7', '01a2a966-d0f8-7e35-8d8d-b7f8b68d603f', '62e4abc9-1451-889b-d718-a1d0ac993af9', NULL);


--
-- Data for Name: installation; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.installation VALUES (true, '931b4daf-47f3-4f2c-8715-c798d1245591', '\xe34ebd51cf478aab529caf061208628e42b958049690e39cfed923f3ea23256c', '\x975da7a10c4867137e421db71148cd07d3aa4b7fa09b2b64204234317350428f', '\x204cca3aef055145ed40991fdf21f3734616522baf0a0677a67f90911f2a0391e94b3c3153310c3cb8b6b6cbb7cc51e868d116');


--
-- Data for Name: journal; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.journal VALUES (0, 1, '2026-12-24 18:53:34.325745+00', '2026-12-24 18:53:34.066+00', 0, '2026-12-24 18:53:34.066+00', 2, 'accepted', '{01a2a966-c3f2-7be7-924f-a5ac91cb0040}', NULL, '{reader@example.org}', '{"2026-12-24 18:53:34.066+00"}');
INSERT INTO postern.journal VALUES (1, 2, '2026-12-24 18:53:34.952017+00', '2026-12-24 18:53:34.77+00', 0, '2026-12-24 18:53:34.77+00', 2, 'sent', '{01a2a966-c3f2-7be7-924f-a5ac91cb0040}', '{05ad7d58-63dc-d270-f98c-e98075a79525}', '{reader@example.org}', '{"2026-12-24 18:53:34.77+00"}');
INSERT INTO postern.journal VALUES (2, 3, '2026-12-24 18:53:35.36576+00', '2026-12-24 18:53:35.158+00', 0, '2026-12-24 18:53:35.158+00', 2, 'accepted', '{01a2a966-c836-73ed-95be-3ee57a1b3f34}', NULL, '{leaver@example.org}', '{"2026-12-24 18:53:35.158+00"}');
INSERT INTO postern.journal VALUES (3, 4, '2026-12-24 18:53:35.36576+00', '2026-12-24 18:53:35.238+00', 0, '2026-12-24 18:53:35.238+00', 2, 'sent', '{01a2a966-c836-73ed-95be-3ee57a1b3f34}', '{389b95e5-2aad-664b-3437-3b6a2d8860eb}', '{leaver@example.org}', '{"2026-12-24 18:53:35.238+00"}');
INSERT INTO postern.journal VALUES (4, 5, '2026-12-24 18:53:35.567402+00', '2026-12-24 18:53:35.44+00', 0, '2026-12-24 18:53:35.44+00', 2, 'accepted', '{01a2a966-c950-7cfb-b4d1-8f8da9106dc2}', NULL, '{returner@example.org}', '{"2026-12-24 18:53:35.44+00"}');
INSERT INTO postern.journal VALUES (5, 6, '2026-12-24 18:53:35.567402+00', '2026-12-24 18:53:35.501+00', 0, '2026-12-24 18:53:35.501+00', 2, 'sent', '{01a2a966-c950-7cfb-b4d1-8f8da9106dc2}', '{834eabfb-668f-a711-93d6-5696f705a0e1}', '{returner@example.org}', '{"2026-12-24 18:53:35.501+00"}');
INSERT INTO postern.journal VALUES (6, 7, '2026-12-24 18:53:35.792211+00', '2026-12-24 18:53:35.672+00', 0, '2026-12-24 18:53:35.672+00', 2, 'accepted', '{01a2a966-ca38-7cd1-ba66-238e1bf914c0}', NULL, '{bounced@example.org}', '{"2026-12-24 18:53:35.672+00"}');
INSERT INTO postern.journal VALUES (7, 8, '2026-12-24 18:53:35.792211+00', '2026-12-24 18:53:35.756+00', 0, '2026-12-24 18:53:35.756+00', 2, 'sent', '{01a2a966-ca38-7cd1-ba66-238e1bf914c0}', '{3f6d12b2-e586-8fde-51d2-4ebe119feb2e}', '{bounced@example.org}', '{"2026-12-24 18:53:35.756+00"}');
INSERT INTO postern.journal VALUES (8, 9, '2026-12-24 18:53:36.011708+00', '2026-12-24 18:53:35.989+00', 0, '2026-12-24 18:53:35.989+00', 2, 'accepted', '{01a2a966-cb75-741b-9815-7cba7903a8a4}', NULL, '{reported@example.org}', '{"2026-12-24 18:53:35.989+00"}');
INSERT INTO postern.journal VALUES (9, 10, '2026-12-24 18:53:36.213199+00', '2026-12-24 18:53:36.031+00', 0, '2026-12-24 18:53:36.031+00', 2, 'sent', '{01a2a966-cb75-741b-9815-7cba7903a8a4}', '{1e37f2f3-07aa-6cb5-6cfa-a59af18ee220}', '{reported@example.org}', '{"2026-12-24 18:53:36.031+00"}');
INSERT INTO postern.journal VALUES (10, 11, '2026-12-24 18:53:36.819418+00', '2026-12-24 18:53:36.758+00', 0, '2026-12-24 18:53:36.758+00', 2, 'accepted', '{01a2a966-ce76-7284-a03b-08f47c93b0b2}', NULL, '{blocked@example.org}', '{"2026-12-24 18:53:36.758+00"}');
INSERT INTO postern.journal VALUES (11, 12, '2026-12-24 18:53:36.963292+00', '2026-12-24 18:53:36.826+00', 0, '2026-12-24 18:53:36.826+00', 2, 'suppressed', '{01a2a966-ce76-7284-a03b-08f47c93b0b2}', '{e3866496-36f6-1b69-cfd4-c467f8ae002d}', '{blocked@example.org}', '{"2026-12-24 18:53:36.826+00"}');
INSERT INTO postern.journal VALUES (12, 13, '2026-12-24 18:53:37.221989+00', '2026-12-24 18:53:37.076+00', 0, '2026-12-24 18:53:37.076+00', 2, 'accepted', '{01a2a966-cfb4-7390-9eea-91e9c68207dd}', NULL, '{deferred@example.net}', '{"2026-12-24 18:53:37.076+00"}');
INSERT INTO postern.journal VALUES (13, 14, '2026-12-24 18:53:37.221989+00', '2026-12-24 18:53:37.153+00', 0, '2026-12-24 18:53:37.153+00', 2, 'deferred', '{01a2a966-cfb4-7390-9eea-91e9c68207dd}', '{fe8e8c58-805a-9cc8-e31b-6b81b210d9f4}', '{deferred@example.net}', '{"2026-12-24 18:53:37.153+00"}');
INSERT INTO postern.journal VALUES (14, 15, '2026-12-24 18:53:37.42508+00', '2026-12-24 18:53:37.4+00', 0, '2026-12-24 18:53:37.4+00', 2, 'accepted', '{01a2a966-d0f8-7e35-8d8d-b7f8b68d603f}', NULL, '{keyed@example.org}', '{"2026-12-24 18:53:37.4+00"}');
INSERT INTO postern.journal VALUES (15, 16, '2026-12-24 18:53:37.630317+00', '2026-12-24 18:53:37.529+00', 0, '2026-12-24 18:53:37.529+00', 2, 'accepted', '{01a2a966-d179-7a71-bdcc-16d2cf6c1a2b}', NULL, '{templated@example.org}', '{"2026-12-24 18:53:37.529+00"}');
INSERT INTO postern.journal VALUES (16, 17, '2026-12-24 18:53:37.630317+00', '2026-12-24 18:53:37.568+00', 0, '2026-12-24 18:53:37.568+00', 2, 'accepted', '{01a2a966-d1a0-7a7e-9053-7ad21407dda1}', NULL, '{scheduled@example.org}', '{"2026-12-24 18:53:37.568+00"}');
INSERT INTO postern.journal VALUES (17, 18, '2026-12-24 18:53:37.838595+00', '2026-12-24 18:53:37.735+00', 0, '2026-12-24 18:53:37.735+00', 2, 'accepted', '{01a2a966-d247-78d3-9ac2-79882933724f}', NULL, '{relayed@example.org}', '{"2026-12-24 18:53:37.735+00"}');
INSERT INTO postern.journal VALUES (18, 19, '2026-12-24 18:53:38.249738+00', '2026-12-24 18:53:38.223+00', 1, '2026-12-24 18:53:38.223+00', 2, 'accepted', '{01a2a966-d42f-7434-b3b8-0e69dffd6989}', NULL, '{member@example.org}', '{"2026-12-24 18:53:38.223+00"}');


--
-- Data for Name: journal_heads; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.journal_heads VALUES (19, 0, NULL, '2026-12-24 18:53:38.223+00', 2);


--
-- Data for Name: journal_inbox; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: kafka_positions; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.kafka_positions VALUES (19, '2026-12-24 18:53:38.346004+00', 2);


--
-- Data for Name: link_days; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: link_quarters; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: messages_20261223; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: messages_20261224; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.messages_20261224 VALUES ('01a2a966-c3f2-7be7-924f-a5ac91cb0040', 0, 2, 'marketing', 'app@example.com', 'Hello', '{reader@example.org}', '{news}', NULL, true, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO postern.messages_20261224 VALUES ('01a2a966-c836-73ed-95be-3ee57a1b3f34', 0, 2, 'marketing', 'app@example.com', 'Hello', '{leaver@example.org}', '{news}', NULL, true, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO postern.messages_20261224 VALUES ('01a2a966-c950-7cfb-b4d1-8f8da9106dc2', 0, 2, 'marketing', 'app@example.com', 'Hello', '{returner@example.org}', '{news}', NULL, true, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO postern.messages_20261224 VALUES ('01a2a966-ca38-7cd1-ba66-238e1bf914c0', 0, 2, 'marketing', 'app@example.com', 'Hello', '{bounced@example.org}', '{news}', NULL, true, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO postern.messages_20261224 VALUES ('01a2a966-cb75-741b-9815-7cba7903a8a4', 0, 2, 'marketing', 'app@example.com', 'Hello', '{reported@example.org}', '{news}', NULL, true, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO postern.messages_20261224 VALUES ('01a2a966-ce76-7284-a03b-08f47c93b0b2', 0, 2, 'transactional', 'app@example.com', 'Hello', '{blocked@example.org}', '{}', NULL, true, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO postern.messages_20261224 VALUES ('01a2a966-cfb4-7390-9eea-91e9c68207dd', 0, 2, 'transactional', 'app@example.com', 'Hello', '{deferred@example.net}', '{}', NULL, true, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO postern.messages_20261224 VALUES ('01a2a966-d0f8-7e35-8d8d-b7f8b68d603f', 0, 2, 'transactional', 'app@example.com', 'Grüße', '{keyed@example.org}', '{}', NULL, true, NULL, NULL, NULL, '{"order":"7"}', NULL, false);
INSERT INTO postern.messages_20261224 VALUES ('01a2a966-d179-7a71-bdcc-16d2cf6c1a2b', 0, 2, 'transactional', 'app@example.com', 'Hello', '{templated@example.org}', '{}', NULL, true, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO postern.messages_20261224 VALUES ('01a2a966-d1a0-7a7e-9053-7ad21407dda1', 0, 2, 'transactional', 'app@example.com', 'Hello', '{scheduled@example.org}', '{}', NULL, true, '2027-10-20 18:53:37.54949+00', NULL, NULL, NULL, NULL, false);
INSERT INTO postern.messages_20261224 VALUES ('01a2a966-d247-78d3-9ac2-79882933724f', 0, 2, 'transactional', 'app@example.com', 'By SMTP', '{relayed@example.org}', '{}', NULL, true, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO postern.messages_20261224 VALUES ('01a2a966-d42f-7434-b3b8-0e69dffd6989', 1, 2, 'marketing', 'app@example.com', 'Hello', '{member@example.org}', '{}', NULL, true, NULL, NULL, NULL, NULL, NULL, false);


--
-- Data for Name: messages_20261225; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: messages_20261226; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: messages_20261227; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: messages_held; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: nodes; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: pauses; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.pauses VALUES ('lane', 'transactional', 'An operator has paused lane transactional', '2026-12-24 18:53:37.310245+00', NULL);
INSERT INTO postern.pauses VALUES ('lane', 'marketing', 'An operator has paused lane marketing', '2026-12-24 18:53:37.351938+00', NULL);


--
-- Data for Name: provider_batch_members; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: provider_batches; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: provider_usage; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: queue; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.queue VALUES ('01a2a966-cfb4-7390-9eea-91e9c68207dd', '2026-12-24 18:53:38.080883+00', '2026-12-24 18:53:37.083071+00', NULL, 0, 2, 'transactional', 2, 198, 1, 0, NULL, true, '#9', NULL, '{deferred@example.net}', NULL, NULL, NULL, 'smtp', NULL, '451 4.3.0 Try later', NULL);
INSERT INTO postern.queue VALUES ('01a2a966-d0f8-7e35-8d8d-b7f8b68d603f', '2026-12-24 18:53:37.407053+00', '2026-12-24 18:53:37.407053+00', NULL, 0, 2, 'transactional', 0, 283, 0, 0, NULL, true, 'example.org', NULL, '{keyed@example.org}', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.queue VALUES ('01a2a966-d179-7a71-bdcc-16d2cf6c1a2b', '2026-12-24 18:53:37.532599+00', '2026-12-24 18:53:37.532599+00', NULL, 0, 2, 'transactional', 0, 232, 0, 0, NULL, true, 'example.org', NULL, '{templated@example.org}', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.queue VALUES ('01a2a966-d1a0-7a7e-9053-7ad21407dda1', '2027-10-20 18:53:37.54949+00', '2027-10-20 18:53:37.54949+00', NULL, 0, 2, 'transactional', 0, 199, 0, 0, NULL, true, 'example.org', NULL, '{scheduled@example.org}', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.queue VALUES ('01a2a966-d247-78d3-9ac2-79882933724f', '2026-12-24 18:53:37.747014+00', '2026-12-24 18:53:37.747014+00', NULL, 0, 2, 'transactional', 0, 312, 0, 0, NULL, true, 'example.org', NULL, '{relayed@example.org}', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.queue VALUES ('01a2a966-d42f-7434-b3b8-0e69dffd6989', '2026-12-24 18:53:38.208003+00', '2026-12-24 18:53:38.208003+00', NULL, 1, 2, 'marketing', 0, 385, 0, 0, NULL, true, 'example.org', NULL, '{member@example.org}', NULL, NULL, NULL, NULL, NULL, NULL, NULL);


--
-- Data for Name: quota_usage; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: retention_pass; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.retention_pass VALUES (true, '2026-12-24 RetentionSettings[bodies=14, messages=30, events=30, counters=800, audit=400]', '2026-12-24 18:53:59.791022+00');


--
-- Data for Name: rollup_version; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.rollup_version VALUES (true, 13);


--
-- Data for Name: rollups; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.rollups VALUES (0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 0, 2, 'transactional', '', '', 'smtp');
INSERT INTO postern.rollups VALUES (0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 0, 2, 'transactional', '', 'example.net', 'smtp');
INSERT INTO postern.rollups VALUES (1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 0, 2, 'transactional', '', 'example.net', '');
INSERT INTO postern.rollups VALUES (6, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 0, 2, 'transactional', '', '', '');
INSERT INTO postern.rollups VALUES (5, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 0, 2, 'transactional', '', 'example.org', '');
INSERT INTO postern.rollups VALUES (1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 1, 2, 'marketing', '', '', '');
INSERT INTO postern.rollups VALUES (1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 1, 2, 'marketing', '', 'example.org', '');
INSERT INTO postern.rollups VALUES (5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 0, 2, 'marketing', '', '', '');
INSERT INTO postern.rollups VALUES (5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 0, 2, 'marketing', 'news', '', '');
INSERT INTO postern.rollups VALUES (5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 0, 2, 'marketing', '', 'example.org', '');
INSERT INTO postern.rollups VALUES (5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 0, 2, 'marketing', 'news', 'example.org', '');
INSERT INTO postern.rollups VALUES (0, 5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 0, 2, 'marketing', '', '', 'smtp');
INSERT INTO postern.rollups VALUES (0, 5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 0, 2, 'marketing', 'news', '', 'smtp');
INSERT INTO postern.rollups VALUES (0, 5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 0, 2, 'marketing', '', 'example.org', 'smtp');
INSERT INTO postern.rollups VALUES (0, 5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 0, 2, 'marketing', 'news', 'example.org', 'smtp');


--
-- Data for Name: soft_bounce_reviews; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: soft_bounces; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: summaries; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.summaries VALUES (5, 5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 7, 2, 'tag:news');
INSERT INTO postern.summaries VALUES (0, 5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 10, 2, 'provider:smtp');
INSERT INTO postern.summaries VALUES (6, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 12, 2, 'lane:transactional');
INSERT INTO postern.summaries VALUES (12, 5, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 13, 2, '');
INSERT INTO postern.summaries VALUES (1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 13, 2, 'campaign:1');
INSERT INTO postern.summaries VALUES (6, 5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, '2026-12-24 18:45:00+00', 13, 2, 'lane:marketing');


--
-- Data for Name: suppressions; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.suppressions VALUES ('2026-12-24 18:53:33.960089+00', NULL, NULL, 2, 'manual', 'blocked@example.org', 'api');


--
-- Data for Name: tallies; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: template_revisions; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.template_revisions VALUES (2, 2);


--
-- Data for Name: template_versions; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.template_versions VALUES (1, 1, NULL, '<p>The Shop</p>', NULL, 15, false, '{}', true, '2026-12-24 18:53:33.483645+00');
INSERT INTO postern.template_versions VALUES (2, 1, 'Hello', '<p>Welcome, {{name}}</p>{{> signature}}', NULL, 44, false, '{signature}', true, '2026-12-24 18:53:33.832013+00');


--
-- Data for Name: templates; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.templates OVERRIDING SYSTEM VALUE VALUES (1, 2, 'block', 'signature', 1, 1, '2026-12-24 18:53:33.483645+00');
INSERT INTO postern.templates OVERRIDING SYSTEM VALUE VALUES (2, 2, 'template', 'welcome', 1, 1, '2026-12-24 18:53:33.832013+00');


--
-- Data for Name: unreviewed_deliveries; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: webhook_deliveries; Type: TABLE DATA; Schema: postern; Owner: -
--



--
-- Data for Name: webhooks; Type: TABLE DATA; Schema: postern; Owner: -
--

INSERT INTO postern.webhooks VALUES ('370d0975-b379-4143-ad10-c2ae880c79c8', 2, 'IJBkfCEwRLlu5+dNwsunRWijp/YkyGlt1WT0243ZCb9mLLF/d3sP68On', '', '{sent}', '\x2090648a05084574bdb5ff0de3378d2aa1f9eddedfc98f6d0d24983e556bbd7babd0ada270d086fcf533b5696d395ab6b7688d', NULL, NULL, '2026-12-24 18:53:37.01305+00', 19, '2026-12-24 18:53:38.458029+00', NULL, NULL, NULL, NULL, NULL, false);


--
-- Name: accounts_id_seq; Type: SEQUENCE SET; Schema: postern; Owner: -
--

SELECT pg_catalog.setval('postern.accounts_id_seq', 2, true);


--
-- Name: audit_log_id_seq; Type: SEQUENCE SET; Schema: postern; Owner: -
--

SELECT pg_catalog.setval('postern.audit_log_id_seq', 7, true);


--
-- Name: campaigns_id_seq; Type: SEQUENCE SET; Schema: postern; Owner: -
--

SELECT pg_catalog.setval('postern.campaigns_id_seq', 2, true);


--
-- Name: journal_inbox_arrival_seq; Type: SEQUENCE SET; Schema: postern; Owner: -
--

SELECT pg_catalog.setval('postern.journal_inbox_arrival_seq', 19, true);


--
-- Name: nodes_id_seq; Type: SEQUENCE SET; Schema: postern; Owner: -
--

SELECT pg_catalog.setval('postern.nodes_id_seq', 1, true);


--
-- Name: templates_id_seq; Type: SEQUENCE SET; Schema: postern; Owner: -
--

SELECT pg_catalog.setval('postern.templates_id_seq', 2, true);


--
-- Name: webhook_deliveries_id_seq; Type: SEQUENCE SET; Schema: postern; Owner: -
--

SELECT pg_catalog.setval('postern.webhook_deliveries_id_seq', 1, false);


--
-- Name: accounts accounts_name_key; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.accounts
    ADD CONSTRAINT accounts_name_key UNIQUE (name);


--
-- Name: accounts accounts_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.accounts
    ADD CONSTRAINT accounts_pkey PRIMARY KEY (id);


--
-- Name: api_keys api_keys_hash_key; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.api_keys
    ADD CONSTRAINT api_keys_hash_key UNIQUE (hash);


--
-- Name: api_keys api_keys_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);


--
-- Name: applied_choices applied_choices_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.applied_choices
    ADD CONSTRAINT applied_choices_pkey PRIMARY KEY (id);


--
-- Name: audit_log audit_log_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.audit_log
    ADD CONSTRAINT audit_log_pkey PRIMARY KEY (id);


--
-- Name: bodies bodies_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.bodies
    ADD CONSTRAINT bodies_pkey PRIMARY KEY (message_id);


--
-- Name: bodies_20261223 bodies_20261223_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.bodies_20261223
    ADD CONSTRAINT bodies_20261223_pkey PRIMARY KEY (message_id);


--
-- Name: bodies_20261224 bodies_20261224_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.bodies_20261224
    ADD CONSTRAINT bodies_20261224_pkey PRIMARY KEY (message_id);


--
-- Name: bodies_20261225 bodies_20261225_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.bodies_20261225
    ADD CONSTRAINT bodies_20261225_pkey PRIMARY KEY (message_id);


--
-- Name: bodies_20261226 bodies_20261226_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.bodies_20261226
    ADD CONSTRAINT bodies_20261226_pkey PRIMARY KEY (message_id);


--
-- Name: bodies_20261227 bodies_20261227_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.bodies_20261227
    ADD CONSTRAINT bodies_20261227_pkey PRIMARY KEY (message_id);


--
-- Name: bodies_held bodies_held_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.bodies_held
    ADD CONSTRAINT bodies_held_pkey PRIMARY KEY (message_id);


--
-- Name: campaign_recipients campaign_recipients_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.campaign_recipients
    ADD CONSTRAINT campaign_recipients_pkey PRIMARY KEY (campaign_id, address);


--
-- Name: campaign_shards campaign_shards_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.campaign_shards
    ADD CONSTRAINT campaign_shards_pkey PRIMARY KEY (campaign_id, shard);


--
-- Name: campaigns campaigns_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.campaigns
    ADD CONSTRAINT campaigns_pkey PRIMARY KEY (id);


--
-- Name: captures captures_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.captures
    ADD CONSTRAINT captures_pkey PRIMARY KEY (message_id);


--
-- Name: captures_20261223 captures_20261223_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.captures_20261223
    ADD CONSTRAINT captures_20261223_pkey PRIMARY KEY (message_id);


--
-- Name: captures_20261224 captures_20261224_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.captures_20261224
    ADD CONSTRAINT captures_20261224_pkey PRIMARY KEY (message_id);


--
-- Name: captures_20261225 captures_20261225_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.captures_20261225
    ADD CONSTRAINT captures_20261225_pkey PRIMARY KEY (message_id);


--
-- Name: captures_20261226 captures_20261226_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.captures_20261226
    ADD CONSTRAINT captures_20261226_pkey PRIMARY KEY (message_id);


--
-- Name: captures_20261227 captures_20261227_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.captures_20261227
    ADD CONSTRAINT captures_20261227_pkey PRIMARY KEY (message_id);


--
-- Name: captures_held captures_held_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.captures_held
    ADD CONSTRAINT captures_held_pkey PRIMARY KEY (message_id);


--
-- Name: ended_sessions ended_sessions_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.ended_sessions
    ADD CONSTRAINT ended_sessions_pkey PRIMARY KEY (id);


--
-- Name: erasures erasures_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.erasures
    ADD CONSTRAINT erasures_pkey PRIMARY KEY (hash);


--
-- Name: events events_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (message_id, id);


--
-- Name: events_20261223 events_20261223_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.events_20261223
    ADD CONSTRAINT events_20261223_pkey PRIMARY KEY (message_id, id);


--
-- Name: events_20261224 events_20261224_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.events_20261224
    ADD CONSTRAINT events_20261224_pkey PRIMARY KEY (message_id, id);


--
-- Name: events_20261225 events_20261225_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.events_20261225
    ADD CONSTRAINT events_20261225_pkey PRIMARY KEY (message_id, id);


--
-- Name: events_20261226 events_20261226_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.events_20261226
    ADD CONSTRAINT events_20261226_pkey PRIMARY KEY (message_id, id);


--
-- Name: events_20261227 events_20261227_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.events_20261227
    ADD CONSTRAINT events_20261227_pkey PRIMARY KEY (message_id, id);


--
-- Name: events_held events_held_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.events_held
    ADD CONSTRAINT events_held_pkey PRIMARY KEY (message_id, id);


--
-- Name: events_unmatched events_unmatched_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.events_unmatched
    ADD CONSTRAINT events_unmatched_pkey PRIMARY KEY (message_id, id);


--
-- Name: first_events first_events_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.first_events
    ADD CONSTRAINT first_events_pkey PRIMARY KEY (message_id, type, recipient);


--
-- Name: first_events_20261223 first_events_20261223_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.first_events_20261223
    ADD CONSTRAINT first_events_20261223_pkey PRIMARY KEY (message_id, type, recipient);


--
-- Name: first_events_20261224 first_events_20261224_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.first_events_20261224
    ADD CONSTRAINT first_events_20261224_pkey PRIMARY KEY (message_id, type, recipient);


--
-- Name: first_events_20261225 first_events_20261225_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.first_events_20261225
    ADD CONSTRAINT first_events_20261225_pkey PRIMARY KEY (message_id, type, recipient);


--
-- Name: first_events_20261226 first_events_20261226_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.first_events_20261226
    ADD CONSTRAINT first_events_20261226_pkey PRIMARY KEY (message_id, type, recipient);


--
-- Name: first_events_20261227 first_events_20261227_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.first_events_20261227
    ADD CONSTRAINT first_events_20261227_pkey PRIMARY KEY (message_id, type, recipient);


--
-- Name: first_events_held first_events_held_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.first_events_held
    ADD CONSTRAINT first_events_held_pkey PRIMARY KEY (message_id, type, recipient);


--
-- Name: flyway_schema_history flyway_schema_history_pk; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.flyway_schema_history
    ADD CONSTRAINT flyway_schema_history_pk PRIMARY KEY (installed_rank);


--
-- Name: holds holds_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.holds
    ADD CONSTRAINT holds_pkey PRIMARY KEY (message_id);


--
-- Name: hook_signatures hook_signatures_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.hook_signatures
    ADD CONSTRAINT hook_signatures_pkey PRIMARY KEY (signature);


--
-- Name: idempotency_keys idempotency_keys_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.idempotency_keys
    ADD CONSTRAINT idempotency_keys_pkey PRIMARY KEY (account_id, key);


--
-- Name: installation installation_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.installation
    ADD CONSTRAINT installation_pkey PRIMARY KEY (single);


--
-- Name: journal_heads journal_heads_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.journal_heads
    ADD CONSTRAINT journal_heads_pkey PRIMARY KEY (account_id);


--
-- Name: journal_inbox journal_inbox_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.journal_inbox
    ADD CONSTRAINT journal_inbox_pkey PRIMARY KEY (arrival);


--
-- Name: journal journal_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.journal
    ADD CONSTRAINT journal_pkey PRIMARY KEY (account_id, last);


--
-- Name: kafka_positions kafka_positions_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.kafka_positions
    ADD CONSTRAINT kafka_positions_pkey PRIMARY KEY (account_id);


--
-- Name: link_days link_days_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.link_days
    ADD CONSTRAINT link_days_pkey PRIMARY KEY (account_id, segment, day, link);


--
-- Name: link_quarters link_quarters_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.link_quarters
    ADD CONSTRAINT link_quarters_pkey PRIMARY KEY (account_id, segment, quarter, link);


--
-- Name: messages messages_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.messages
    ADD CONSTRAINT messages_pkey PRIMARY KEY (id);


--
-- Name: messages_20261223 messages_20261223_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.messages_20261223
    ADD CONSTRAINT messages_20261223_pkey PRIMARY KEY (id);


--
-- Name: messages_20261224 messages_20261224_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.messages_20261224
    ADD CONSTRAINT messages_20261224_pkey PRIMARY KEY (id);


--
-- Name: messages_20261225 messages_20261225_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.messages_20261225
    ADD CONSTRAINT messages_20261225_pkey PRIMARY KEY (id);


--
-- Name: messages_20261226 messages_20261226_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.messages_20261226
    ADD CONSTRAINT messages_20261226_pkey PRIMARY KEY (id);


--
-- Name: messages_20261227 messages_20261227_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.messages_20261227
    ADD CONSTRAINT messages_20261227_pkey PRIMARY KEY (id);


--
-- Name: messages_held messages_held_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.messages_held
    ADD CONSTRAINT messages_held_pkey PRIMARY KEY (id);


--
-- Name: nodes nodes_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.nodes
    ADD CONSTRAINT nodes_pkey PRIMARY KEY (id);


--
-- Name: pauses pauses_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.pauses
    ADD CONSTRAINT pauses_pkey PRIMARY KEY (kind, name);


--
-- Name: provider_batch_members provider_batch_members_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.provider_batch_members
    ADD CONSTRAINT provider_batch_members_pkey PRIMARY KEY (message_id, login, recipient);


--
-- Name: provider_batches provider_batches_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.provider_batches
    ADD CONSTRAINT provider_batches_pkey PRIMARY KEY (key);


--
-- Name: provider_usage provider_usage_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.provider_usage
    ADD CONSTRAINT provider_usage_pkey PRIMARY KEY (provider, day);


--
-- Name: queue queue_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.queue
    ADD CONSTRAINT queue_pkey PRIMARY KEY (message_id);


--
-- Name: quota_usage quota_usage_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.quota_usage
    ADD CONSTRAINT quota_usage_pkey PRIMARY KEY (account_id, month);


--
-- Name: retention_pass retention_pass_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.retention_pass
    ADD CONSTRAINT retention_pass_pkey PRIMARY KEY (single);


--
-- Name: rollup_version rollup_version_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.rollup_version
    ADD CONSTRAINT rollup_version_pkey PRIMARY KEY (single);


--
-- Name: rollups rollups_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.rollups
    ADD CONSTRAINT rollups_pkey PRIMARY KEY (account_id, domain, tag, quarter, campaign_id, lane, provider);


--
-- Name: summaries summaries_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.summaries
    ADD CONSTRAINT summaries_pkey PRIMARY KEY (account_id, segment, quarter);


--
-- Name: suppressions suppressions_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.suppressions
    ADD CONSTRAINT suppressions_pkey PRIMARY KEY (account_id, address, reason);


--
-- Name: template_revisions template_revisions_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.template_revisions
    ADD CONSTRAINT template_revisions_pkey PRIMARY KEY (account_id);


--
-- Name: template_versions template_versions_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.template_versions
    ADD CONSTRAINT template_versions_pkey PRIMARY KEY (template_id, version);


--
-- Name: templates templates_account_id_kind_name_key; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.templates
    ADD CONSTRAINT templates_account_id_kind_name_key UNIQUE (account_id, kind, name);


--
-- Name: templates templates_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.templates
    ADD CONSTRAINT templates_pkey PRIMARY KEY (id);


--
-- Name: webhook_deliveries webhook_deliveries_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_pkey PRIMARY KEY (webhook_id, id);


--
-- Name: webhooks webhooks_pkey; Type: CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.webhooks
    ADD CONSTRAINT webhooks_pkey PRIMARY KEY (id);


--
-- Name: api_keys_by_account; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX api_keys_by_account ON postern.api_keys USING btree (account_id, created_at, id);


--
-- Name: applied_choices_by_age; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX applied_choices_by_age ON postern.applied_choices USING btree (chosen_at);


--
-- Name: applied_choices_that_overtook; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX applied_choices_that_overtook ON postern.applied_choices USING btree (message_id) WHERE overtook;


--
-- Name: audit_log_by_account; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX audit_log_by_account ON postern.audit_log USING btree (account_id, id);


--
-- Name: campaign_recipients_in_order; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX campaign_recipients_in_order ON postern.campaign_recipients USING btree (campaign_id, shard, "position");


--
-- Name: campaigns_by_account; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX campaigns_by_account ON postern.campaigns USING btree (account_id, id) WHERE (NOT deleted);


--
-- Name: campaigns_to_purge; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX campaigns_to_purge ON postern.campaigns USING btree (id) WHERE (deleted AND ((positions > 0) OR (started_at IS NULL)));


--
-- Name: campaigns_under_way; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX campaigns_under_way ON postern.campaigns USING btree (status) WHERE ((status <> 'draft'::postern.campaign_status) AND (finished_at IS NULL));


--
-- Name: erasures_pending; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX erasures_pending ON postern.erasures USING btree (leased_until) WHERE (pending IS NOT NULL);


--
-- Name: events_of_trouble; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX events_of_trouble ON ONLY postern.events USING btree (message_id) WHERE (type = ANY (ARRAY['bounced'::postern.event_type, 'dropped'::postern.event_type, 'complained'::postern.event_type, 'failed'::postern.event_type, 'suppressed'::postern.event_type, 'cancelled'::postern.event_type]));


--
-- Name: events_20261223_message_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX events_20261223_message_id_idx ON postern.events_20261223 USING btree (message_id) WHERE (type = ANY (ARRAY['bounced'::postern.event_type, 'dropped'::postern.event_type, 'complained'::postern.event_type, 'failed'::postern.event_type, 'suppressed'::postern.event_type, 'cancelled'::postern.event_type]));


--
-- Name: events_of_reluctance; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX events_of_reluctance ON ONLY postern.events USING btree (recorded_at) WHERE (reported AND (type = ANY (ARRAY['deferred'::postern.event_type, 'bounced'::postern.event_type])));


--
-- Name: events_20261223_recorded_at_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX events_20261223_recorded_at_idx ON postern.events_20261223 USING btree (recorded_at) WHERE (reported AND (type = ANY (ARRAY['deferred'::postern.event_type, 'bounced'::postern.event_type])));


--
-- Name: events_20261224_message_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX events_20261224_message_id_idx ON postern.events_20261224 USING btree (message_id) WHERE (type = ANY (ARRAY['bounced'::postern.event_type, 'dropped'::postern.event_type, 'complained'::postern.event_type, 'failed'::postern.event_type, 'suppressed'::postern.event_type, 'cancelled'::postern.event_type]));


--
-- Name: events_20261224_recorded_at_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX events_20261224_recorded_at_idx ON postern.events_20261224 USING btree (recorded_at) WHERE (reported AND (type = ANY (ARRAY['deferred'::postern.event_type, 'bounced'::postern.event_type])));


--
-- Name: events_20261225_message_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX events_20261225_message_id_idx ON postern.events_20261225 USING btree (message_id) WHERE (type = ANY (ARRAY['bounced'::postern.event_type, 'dropped'::postern.event_type, 'complained'::postern.event_type, 'failed'::postern.event_type, 'suppressed'::postern.event_type, 'cancelled'::postern.event_type]));


--
-- Name: events_20261225_recorded_at_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX events_20261225_recorded_at_idx ON postern.events_20261225 USING btree (recorded_at) WHERE (reported AND (type = ANY (ARRAY['deferred'::postern.event_type, 'bounced'::postern.event_type])));


--
-- Name: events_20261226_message_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX events_20261226_message_id_idx ON postern.events_20261226 USING btree (message_id) WHERE (type = ANY (ARRAY['bounced'::postern.event_type, 'dropped'::postern.event_type, 'complained'::postern.event_type, 'failed'::postern.event_type, 'suppressed'::postern.event_type, 'cancelled'::postern.event_type]));


--
-- Name: events_20261226_recorded_at_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX events_20261226_recorded_at_idx ON postern.events_20261226 USING btree (recorded_at) WHERE (reported AND (type = ANY (ARRAY['deferred'::postern.event_type, 'bounced'::postern.event_type])));


--
-- Name: events_20261227_message_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX events_20261227_message_id_idx ON postern.events_20261227 USING btree (message_id) WHERE (type = ANY (ARRAY['bounced'::postern.event_type, 'dropped'::postern.event_type, 'complained'::postern.event_type, 'failed'::postern.event_type, 'suppressed'::postern.event_type, 'cancelled'::postern.event_type]));


--
-- Name: events_20261227_recorded_at_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX events_20261227_recorded_at_idx ON postern.events_20261227 USING btree (recorded_at) WHERE (reported AND (type = ANY (ARRAY['deferred'::postern.event_type, 'bounced'::postern.event_type])));


--
-- Name: events_held_message_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX events_held_message_id_idx ON postern.events_held USING btree (message_id) WHERE (type = ANY (ARRAY['bounced'::postern.event_type, 'dropped'::postern.event_type, 'complained'::postern.event_type, 'failed'::postern.event_type, 'suppressed'::postern.event_type, 'cancelled'::postern.event_type]));


--
-- Name: events_held_recorded_at_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX events_held_recorded_at_idx ON postern.events_held USING btree (recorded_at) WHERE (reported AND (type = ANY (ARRAY['deferred'::postern.event_type, 'bounced'::postern.event_type])));


--
-- Name: events_unmatched_message_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX events_unmatched_message_id_idx ON postern.events_unmatched USING btree (message_id) WHERE (type = ANY (ARRAY['bounced'::postern.event_type, 'dropped'::postern.event_type, 'complained'::postern.event_type, 'failed'::postern.event_type, 'suppressed'::postern.event_type, 'cancelled'::postern.event_type]));


--
-- Name: events_unmatched_recorded_at_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX events_unmatched_recorded_at_idx ON postern.events_unmatched USING btree (recorded_at) WHERE (reported AND (type = ANY (ARRAY['deferred'::postern.event_type, 'bounced'::postern.event_type])));


--
-- Name: flyway_schema_history_s_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX flyway_schema_history_s_idx ON postern.flyway_schema_history USING btree (success);


--
-- Name: holds_by_campaign; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX holds_by_campaign ON postern.holds USING btree (campaign_id) WHERE (campaign_id <> 0);


--
-- Name: hook_signatures_by_expiry; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX hook_signatures_by_expiry ON postern.hook_signatures USING btree (expires_at);


--
-- Name: idempotency_keys_by_age; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX idempotency_keys_by_age ON postern.idempotency_keys USING brin (message_id) WITH (autosummarize='on');


--
-- Name: journal_by_horizon; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX journal_by_horizon ON postern.journal USING btree (account_id, horizon, last);


--
-- Name: messages_by_account; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_by_account ON ONLY postern.messages USING btree (account_id, id);


--
-- Name: messages_20261223_account_id_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261223_account_id_id_idx ON postern.messages_20261223 USING btree (account_id, id);


--
-- Name: messages_by_campaign; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_by_campaign ON ONLY postern.messages USING btree (campaign_id, id) WHERE (campaign_id <> 0);


--
-- Name: messages_20261223_campaign_id_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261223_campaign_id_id_idx ON postern.messages_20261223 USING btree (campaign_id, id) WHERE (campaign_id <> 0);


--
-- Name: messages_by_first_recipient; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_by_first_recipient ON ONLY postern.messages USING btree ((recipients[1]), id);


--
-- Name: messages_20261223_recipients_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261223_recipients_id_idx ON postern.messages_20261223 USING btree ((recipients[1]), id);


--
-- Name: messages_by_other_recipients; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_by_other_recipients ON ONLY postern.messages USING gin (recipients) WHERE (cardinality(recipients) > 1);


--
-- Name: messages_20261223_recipients_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261223_recipients_idx ON postern.messages_20261223 USING gin (recipients) WHERE (cardinality(recipients) > 1);


--
-- Name: messages_20261224_account_id_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261224_account_id_id_idx ON postern.messages_20261224 USING btree (account_id, id);


--
-- Name: messages_20261224_campaign_id_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261224_campaign_id_id_idx ON postern.messages_20261224 USING btree (campaign_id, id) WHERE (campaign_id <> 0);


--
-- Name: messages_20261224_recipients_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261224_recipients_id_idx ON postern.messages_20261224 USING btree ((recipients[1]), id);


--
-- Name: messages_20261224_recipients_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261224_recipients_idx ON postern.messages_20261224 USING gin (recipients) WHERE (cardinality(recipients) > 1);


--
-- Name: messages_20261225_account_id_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261225_account_id_id_idx ON postern.messages_20261225 USING btree (account_id, id);


--
-- Name: messages_20261225_campaign_id_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261225_campaign_id_id_idx ON postern.messages_20261225 USING btree (campaign_id, id) WHERE (campaign_id <> 0);


--
-- Name: messages_20261225_recipients_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261225_recipients_id_idx ON postern.messages_20261225 USING btree ((recipients[1]), id);


--
-- Name: messages_20261225_recipients_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261225_recipients_idx ON postern.messages_20261225 USING gin (recipients) WHERE (cardinality(recipients) > 1);


--
-- Name: messages_20261226_account_id_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261226_account_id_id_idx ON postern.messages_20261226 USING btree (account_id, id);


--
-- Name: messages_20261226_campaign_id_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261226_campaign_id_id_idx ON postern.messages_20261226 USING btree (campaign_id, id) WHERE (campaign_id <> 0);


--
-- Name: messages_20261226_recipients_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261226_recipients_id_idx ON postern.messages_20261226 USING btree ((recipients[1]), id);


--
-- Name: messages_20261226_recipients_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261226_recipients_idx ON postern.messages_20261226 USING gin (recipients) WHERE (cardinality(recipients) > 1);


--
-- Name: messages_20261227_account_id_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261227_account_id_id_idx ON postern.messages_20261227 USING btree (account_id, id);


--
-- Name: messages_20261227_campaign_id_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261227_campaign_id_id_idx ON postern.messages_20261227 USING btree (campaign_id, id) WHERE (campaign_id <> 0);


--
-- Name: messages_20261227_recipients_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261227_recipients_id_idx ON postern.messages_20261227 USING btree ((recipients[1]), id);


--
-- Name: messages_20261227_recipients_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_20261227_recipients_idx ON postern.messages_20261227 USING gin (recipients) WHERE (cardinality(recipients) > 1);


--
-- Name: messages_held_account_id_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_held_account_id_id_idx ON postern.messages_held USING btree (account_id, id);


--
-- Name: messages_held_campaign_id_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_held_campaign_id_id_idx ON postern.messages_held USING btree (campaign_id, id) WHERE (campaign_id <> 0);


--
-- Name: messages_held_recipients_id_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_held_recipients_id_idx ON postern.messages_held USING btree ((recipients[1]), id);


--
-- Name: messages_held_recipients_idx; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX messages_held_recipients_idx ON postern.messages_held USING gin (recipients) WHERE (cardinality(recipients) > 1);


--
-- Name: provider_batch_members_by_batch; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX provider_batch_members_by_batch ON postern.provider_batch_members USING btree (batch);


--
-- Name: queue_claimed; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX queue_claimed ON postern.queue USING btree (node_id) WHERE (node_id IS NOT NULL);


--
-- Name: queue_expiring; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX queue_expiring ON postern.queue USING btree (expires_at) WHERE (expires_at IS NOT NULL);


--
-- Name: queue_unconfirmed; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX queue_unconfirmed ON postern.queue USING btree (unknowns) WHERE (unconfirmed IS NOT NULL);


--
-- Name: queue_waiting; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX queue_waiting ON postern.queue USING btree (lane, account_id, campaign_id, shard, due_at) WHERE (node_id IS NULL);


--
-- Name: soft_bounces_by_address; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX soft_bounces_by_address ON postern.soft_bounces USING btree (account_id, address);


--
-- Name: soft_bounces_by_age; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX soft_bounces_by_age ON postern.soft_bounces USING btree (at);


--
-- Name: suppressions_by_expiry; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX suppressions_by_expiry ON postern.suppressions USING btree (expires_at) WHERE (expires_at IS NOT NULL);


--
-- Name: webhook_deliveries_due; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX webhook_deliveries_due ON postern.webhook_deliveries USING btree (line, due_at) WHERE (status = 'pending'::text);


--
-- Name: webhook_deliveries_open; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX webhook_deliveries_open ON postern.webhook_deliveries USING btree (webhook_id, status, id) WHERE (status <> 'delivered'::text);


--
-- Name: webhooks_by_account; Type: INDEX; Schema: postern; Owner: -
--

CREATE INDEX webhooks_by_account ON postern.webhooks USING btree (account_id);


--
-- Name: webhooks_of_messages; Type: INDEX; Schema: postern; Owner: -
--

CREATE UNIQUE INDEX webhooks_of_messages ON postern.webhooks USING btree (account_id) WHERE (url IS NULL);


--
-- Name: bodies_20261223_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.bodies_pkey ATTACH PARTITION postern.bodies_20261223_pkey;


--
-- Name: bodies_20261224_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.bodies_pkey ATTACH PARTITION postern.bodies_20261224_pkey;


--
-- Name: bodies_20261225_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.bodies_pkey ATTACH PARTITION postern.bodies_20261225_pkey;


--
-- Name: bodies_20261226_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.bodies_pkey ATTACH PARTITION postern.bodies_20261226_pkey;


--
-- Name: bodies_20261227_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.bodies_pkey ATTACH PARTITION postern.bodies_20261227_pkey;


--
-- Name: bodies_held_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.bodies_pkey ATTACH PARTITION postern.bodies_held_pkey;


--
-- Name: captures_20261223_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.captures_pkey ATTACH PARTITION postern.captures_20261223_pkey;


--
-- Name: captures_20261224_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.captures_pkey ATTACH PARTITION postern.captures_20261224_pkey;


--
-- Name: captures_20261225_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.captures_pkey ATTACH PARTITION postern.captures_20261225_pkey;


--
-- Name: captures_20261226_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.captures_pkey ATTACH PARTITION postern.captures_20261226_pkey;


--
-- Name: captures_20261227_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.captures_pkey ATTACH PARTITION postern.captures_20261227_pkey;


--
-- Name: captures_held_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.captures_pkey ATTACH PARTITION postern.captures_held_pkey;


--
-- Name: events_20261223_message_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_of_trouble ATTACH PARTITION postern.events_20261223_message_id_idx;


--
-- Name: events_20261223_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_pkey ATTACH PARTITION postern.events_20261223_pkey;


--
-- Name: events_20261223_recorded_at_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_of_reluctance ATTACH PARTITION postern.events_20261223_recorded_at_idx;


--
-- Name: events_20261224_message_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_of_trouble ATTACH PARTITION postern.events_20261224_message_id_idx;


--
-- Name: events_20261224_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_pkey ATTACH PARTITION postern.events_20261224_pkey;


--
-- Name: events_20261224_recorded_at_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_of_reluctance ATTACH PARTITION postern.events_20261224_recorded_at_idx;


--
-- Name: events_20261225_message_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_of_trouble ATTACH PARTITION postern.events_20261225_message_id_idx;


--
-- Name: events_20261225_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_pkey ATTACH PARTITION postern.events_20261225_pkey;


--
-- Name: events_20261225_recorded_at_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_of_reluctance ATTACH PARTITION postern.events_20261225_recorded_at_idx;


--
-- Name: events_20261226_message_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_of_trouble ATTACH PARTITION postern.events_20261226_message_id_idx;


--
-- Name: events_20261226_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_pkey ATTACH PARTITION postern.events_20261226_pkey;


--
-- Name: events_20261226_recorded_at_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_of_reluctance ATTACH PARTITION postern.events_20261226_recorded_at_idx;


--
-- Name: events_20261227_message_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_of_trouble ATTACH PARTITION postern.events_20261227_message_id_idx;


--
-- Name: events_20261227_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_pkey ATTACH PARTITION postern.events_20261227_pkey;


--
-- Name: events_20261227_recorded_at_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_of_reluctance ATTACH PARTITION postern.events_20261227_recorded_at_idx;


--
-- Name: events_held_message_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_of_trouble ATTACH PARTITION postern.events_held_message_id_idx;


--
-- Name: events_held_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_pkey ATTACH PARTITION postern.events_held_pkey;


--
-- Name: events_held_recorded_at_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_of_reluctance ATTACH PARTITION postern.events_held_recorded_at_idx;


--
-- Name: events_unmatched_message_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_of_trouble ATTACH PARTITION postern.events_unmatched_message_id_idx;


--
-- Name: events_unmatched_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_pkey ATTACH PARTITION postern.events_unmatched_pkey;


--
-- Name: events_unmatched_recorded_at_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.events_of_reluctance ATTACH PARTITION postern.events_unmatched_recorded_at_idx;


--
-- Name: first_events_20261223_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.first_events_pkey ATTACH PARTITION postern.first_events_20261223_pkey;


--
-- Name: first_events_20261224_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.first_events_pkey ATTACH PARTITION postern.first_events_20261224_pkey;


--
-- Name: first_events_20261225_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.first_events_pkey ATTACH PARTITION postern.first_events_20261225_pkey;


--
-- Name: first_events_20261226_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.first_events_pkey ATTACH PARTITION postern.first_events_20261226_pkey;


--
-- Name: first_events_20261227_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.first_events_pkey ATTACH PARTITION postern.first_events_20261227_pkey;


--
-- Name: first_events_held_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.first_events_pkey ATTACH PARTITION postern.first_events_held_pkey;


--
-- Name: messages_20261223_account_id_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_account ATTACH PARTITION postern.messages_20261223_account_id_id_idx;


--
-- Name: messages_20261223_campaign_id_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_campaign ATTACH PARTITION postern.messages_20261223_campaign_id_id_idx;


--
-- Name: messages_20261223_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_pkey ATTACH PARTITION postern.messages_20261223_pkey;


--
-- Name: messages_20261223_recipients_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_first_recipient ATTACH PARTITION postern.messages_20261223_recipients_id_idx;


--
-- Name: messages_20261223_recipients_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_other_recipients ATTACH PARTITION postern.messages_20261223_recipients_idx;


--
-- Name: messages_20261224_account_id_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_account ATTACH PARTITION postern.messages_20261224_account_id_id_idx;


--
-- Name: messages_20261224_campaign_id_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_campaign ATTACH PARTITION postern.messages_20261224_campaign_id_id_idx;


--
-- Name: messages_20261224_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_pkey ATTACH PARTITION postern.messages_20261224_pkey;


--
-- Name: messages_20261224_recipients_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_first_recipient ATTACH PARTITION postern.messages_20261224_recipients_id_idx;


--
-- Name: messages_20261224_recipients_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_other_recipients ATTACH PARTITION postern.messages_20261224_recipients_idx;


--
-- Name: messages_20261225_account_id_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_account ATTACH PARTITION postern.messages_20261225_account_id_id_idx;


--
-- Name: messages_20261225_campaign_id_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_campaign ATTACH PARTITION postern.messages_20261225_campaign_id_id_idx;


--
-- Name: messages_20261225_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_pkey ATTACH PARTITION postern.messages_20261225_pkey;


--
-- Name: messages_20261225_recipients_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_first_recipient ATTACH PARTITION postern.messages_20261225_recipients_id_idx;


--
-- Name: messages_20261225_recipients_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_other_recipients ATTACH PARTITION postern.messages_20261225_recipients_idx;


--
-- Name: messages_20261226_account_id_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_account ATTACH PARTITION postern.messages_20261226_account_id_id_idx;


--
-- Name: messages_20261226_campaign_id_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_campaign ATTACH PARTITION postern.messages_20261226_campaign_id_id_idx;


--
-- Name: messages_20261226_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_pkey ATTACH PARTITION postern.messages_20261226_pkey;


--
-- Name: messages_20261226_recipients_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_first_recipient ATTACH PARTITION postern.messages_20261226_recipients_id_idx;


--
-- Name: messages_20261226_recipients_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_other_recipients ATTACH PARTITION postern.messages_20261226_recipients_idx;


--
-- Name: messages_20261227_account_id_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_account ATTACH PARTITION postern.messages_20261227_account_id_id_idx;


--
-- Name: messages_20261227_campaign_id_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_campaign ATTACH PARTITION postern.messages_20261227_campaign_id_id_idx;


--
-- Name: messages_20261227_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_pkey ATTACH PARTITION postern.messages_20261227_pkey;


--
-- Name: messages_20261227_recipients_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_first_recipient ATTACH PARTITION postern.messages_20261227_recipients_id_idx;


--
-- Name: messages_20261227_recipients_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_other_recipients ATTACH PARTITION postern.messages_20261227_recipients_idx;


--
-- Name: messages_held_account_id_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_account ATTACH PARTITION postern.messages_held_account_id_id_idx;


--
-- Name: messages_held_campaign_id_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_campaign ATTACH PARTITION postern.messages_held_campaign_id_id_idx;


--
-- Name: messages_held_pkey; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_pkey ATTACH PARTITION postern.messages_held_pkey;


--
-- Name: messages_held_recipients_id_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_first_recipient ATTACH PARTITION postern.messages_held_recipients_id_idx;


--
-- Name: messages_held_recipients_idx; Type: INDEX ATTACH; Schema: postern; Owner: -
--

ALTER INDEX postern.messages_by_other_recipients ATTACH PARTITION postern.messages_held_recipients_idx;


--
-- Name: events journal; Type: TRIGGER; Schema: postern; Owner: -
--

CREATE TRIGGER journal AFTER INSERT ON postern.events REFERENCING NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION postern.journal_events();


--
-- Name: messages journal; Type: TRIGGER; Schema: postern; Owner: -
--

CREATE TRIGGER journal AFTER INSERT ON postern.messages REFERENCING NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION postern.journal_messages();


--
-- Name: accounts revise; Type: TRIGGER; Schema: postern; Owner: -
--

CREATE TRIGGER revise AFTER INSERT OR DELETE OR UPDATE ON postern.accounts FOR EACH ROW EXECUTE FUNCTION postern.revise_directory();


--
-- Name: api_keys revise; Type: TRIGGER; Schema: postern; Owner: -
--

CREATE TRIGGER revise AFTER INSERT OR DELETE OR UPDATE ON postern.api_keys FOR EACH ROW EXECUTE FUNCTION postern.revise_directory();


--
-- Name: ended_sessions revise; Type: TRIGGER; Schema: postern; Owner: -
--

CREATE TRIGGER revise AFTER INSERT ON postern.ended_sessions FOR EACH ROW EXECUTE FUNCTION postern.revise_directory();


--
-- Name: api_keys api_keys_account_id_fkey; Type: FK CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.api_keys
    ADD CONSTRAINT api_keys_account_id_fkey FOREIGN KEY (account_id) REFERENCES postern.accounts(id);


--
-- Name: provider_batch_members provider_batch_members_batch_fkey; Type: FK CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.provider_batch_members
    ADD CONSTRAINT provider_batch_members_batch_fkey FOREIGN KEY (batch) REFERENCES postern.provider_batches(key) ON DELETE CASCADE;


--
-- Name: template_versions template_versions_template_id_fkey; Type: FK CONSTRAINT; Schema: postern; Owner: -
--

ALTER TABLE ONLY postern.template_versions
    ADD CONSTRAINT template_versions_template_id_fkey FOREIGN KEY (template_id) REFERENCES postern.templates(id) ON DELETE CASCADE;


--
-- PostgreSQL database dump complete
--


