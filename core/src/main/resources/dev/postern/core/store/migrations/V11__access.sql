CREATE TABLE api_keys (
    id          uuid PRIMARY KEY,
    account_id  integer NOT NULL REFERENCES accounts,
    name        text NOT NULL,
    hash        bytea NOT NULL UNIQUE,
    hint        text NOT NULL,
    scopes      text[] NOT NULL,
    test        boolean NOT NULL,
    created_at  timestamptz NOT NULL,
    expires_at  timestamptz,
    revoked_at  timestamptz
);
CREATE INDEX api_keys_by_account ON api_keys (account_id, created_at, id);

-- A session lives in its cookie. One that was signed out is listed here until every copy of the cookie has expired.
CREATE TABLE ended_sessions (
    id          uuid PRIMARY KEY,
    keep_until  timestamptz NOT NULL
);

-- Nodes hold the three tables above in memory, and read them again when this value changes. It is random, so that a
-- restored database cannot repeat one that a node has seen with other rows.
CREATE TABLE directory_revision (
    revision  uuid NOT NULL
);
INSERT INTO directory_revision VALUES (gen_random_uuid());

CREATE FUNCTION revise_directory() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    UPDATE postern.directory_revision SET revision = gen_random_uuid();
    RETURN NULL;
END $$;

CREATE TRIGGER revise AFTER INSERT OR UPDATE OR DELETE ON accounts FOR EACH ROW EXECUTE FUNCTION revise_directory();
CREATE TRIGGER revise AFTER INSERT OR UPDATE OR DELETE ON api_keys FOR EACH ROW EXECUTE FUNCTION revise_directory();
CREATE TRIGGER revise AFTER INSERT ON ended_sessions FOR EACH ROW EXECUTE FUNCTION revise_directory();

-- The account is null for what all accounts share.
CREATE TABLE audit_log (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    at          timestamptz NOT NULL DEFAULT now(),
    account_id  integer,
    test        boolean NOT NULL,
    key_id      text NOT NULL,
    key_name    text NOT NULL,
    action      text NOT NULL,
    subject     text NOT NULL
);
CREATE INDEX audit_log_by_account ON audit_log (account_id, id);

CREATE FUNCTION this_month() RETURNS date LANGUAGE sql STABLE PARALLEL SAFE
RETURN date_trunc('month', now() AT TIME ZONE 'UTC')::date;

-- The recipients of accounts that have a quota. Its row is the last lock that a transaction takes, so it is held only
-- for a commit, and is part of no deadlock.
CREATE TABLE quota_usage (
    account_id  integer NOT NULL,
    month       date NOT NULL,
    used        bigint NOT NULL,
    PRIMARY KEY (account_id, month)
) WITH (fillfactor = 20);

-- Undoes a statement that has taken an account past its quota.
CREATE FUNCTION require_quota(account integer, used bigint) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    IF used > (SELECT monthly_quota FROM postern.accounts WHERE id = account) THEN
        RAISE EXCEPTION 'account % is over its quota', account USING ERRCODE = 'QU001';
    END IF;
    RETURN true;
END $$;
