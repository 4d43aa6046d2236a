-- A campaign that is `sending` shows as scheduled until its `send_at`.
CREATE TYPE campaign_status AS ENUM ('draft', 'sending', 'paused', 'cancelled', 'sent');

-- Whatever changes a campaign, its list or its cursors holds the lock on its row.
CREATE TABLE campaigns (
    id           bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    account_id   integer NOT NULL,
    name         text NOT NULL,
    lane         lane NOT NULL,
    status       campaign_status NOT NULL DEFAULT 'draft',
    deleted      boolean NOT NULL DEFAULT false,  -- the row stays while messages need its content
    purged       boolean NOT NULL DEFAULT false,  -- its content is gone, and its list goes
    created_at   timestamptz NOT NULL DEFAULT now(),
    send_at      timestamptz,
    started_at   timestamptz,                     -- when its first message was made
    finished_at  timestamptz,                     -- when its last message left the queue

    revision     integer NOT NULL DEFAULT 0,      -- raised by every edit
    request      bytea,                           -- a draft's fields, as JSON
    outline      bytea NOT NULL,                  -- the same without the attachments' content, to show
    positions    bigint NOT NULL DEFAULT 0,       -- the last one given to an uploaded row
    variables    text[] NOT NULL DEFAULT '{}',    -- the names that its recipients' data has

    -- Frozen when it is sent: the content, and what its messages' rows are made of.
    content      bytea,
    bytes        integer,
    sender       text,
    subject      text,
    tags         text[],
    preferred    text,
    fallback     boolean,
    unfit        text[],
    expires_at   timestamptz,
    webhook_url  text,
    metadata     text,

    -- The month whose quota paid for its list, until a cancellation gives the rest back.
    charged_month  date,

    look_at      timestamptz,                     -- when fan-out next turns to it; null once everybody has a message
    fed_at       timestamptz,                     -- when fan-out last found room in the queue
    waits_from   timestamptz,                     -- no message's wait counts from before this; infinity while paused
    measured_at  timestamptz,
    served       bigint NOT NULL DEFAULT 0,       -- messages that had left the queue by then
    per_second   double precision NOT NULL DEFAULT 0
) WITH (fillfactor = 50);
CREATE INDEX campaigns_by_account ON campaigns (account_id, id) WHERE NOT deleted;
CREATE INDEX campaigns_under_way ON campaigns (status) WHERE status <> 'draft' AND finished_at IS NULL;
CREATE INDEX campaigns_to_purge ON campaigns (id) WHERE deleted AND (positions > 0 OR started_at IS NULL);

-- Written once. Fan-out keeps its place in `campaign_shards`, and a recipient's message is found by the address.
CREATE TABLE campaign_recipients (
    campaign_id  bigint NOT NULL,
    position     bigint NOT NULL,
    address      text COLLATE "C" NOT NULL,
    shard        text COLLATE "C" NOT NULL,
    recipient    bytea NOT NULL,  -- name and variables; it becomes the message's row in `bodies`
    PRIMARY KEY (campaign_id, address)
);
CREATE INDEX campaign_recipients_in_order ON campaign_recipients (campaign_id, shard, position);

-- One cursor for each shard of the queue that a campaign has recipients for.
CREATE TABLE campaign_shards (
    campaign_id  bigint NOT NULL,
    total        bigint NOT NULL,
    taken        bigint NOT NULL DEFAULT 0,  -- how many have a message
    reached      bigint NOT NULL DEFAULT 0,  -- the position of the last of those
    shard        text COLLATE "C" NOT NULL,
    PRIMARY KEY (campaign_id, shard)
) WITH (fillfactor = 50);

-- Finds a campaign's messages behind any number of later ones. Other mail has no entry to write.
CREATE INDEX messages_by_campaign ON messages (campaign_id, id) WHERE campaign_id <> 0;
