CREATE TABLE accounts (
    id                integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name              text COLLATE "C" NOT NULL UNIQUE,
    tracking_url      text,
    postal_address    text,
    sender_domains    text[],  -- null for no limit, as are the next two
    request_rate      text,
    monthly_quota     bigint,
    steers_providers  boolean NOT NULL DEFAULT false
);
INSERT INTO accounts (name, steers_providers) VALUES ('default', true);
