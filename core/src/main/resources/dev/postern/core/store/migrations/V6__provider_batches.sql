-- Requests that were about to go to a provider under an idempotency key. The provider knows a key only together with the
-- very same request, so that is kept for as long as one of its messages may have to ask again.
CREATE TABLE provider_batches (
    key         uuid PRIMARY KEY,
    created_at  timestamptz NOT NULL DEFAULT now(),
    path        text NOT NULL,
    body        bytea NOT NULL
);
-- Most rows live for seconds and are never read.
ALTER TABLE provider_batches ALTER body SET STORAGE EXTERNAL;

-- The latest batch in which each recipient went to each account at a provider.
CREATE TABLE provider_batch_members (
    message_id  uuid NOT NULL,
    login       uuid NOT NULL,     -- a hash of the provider's URL and credentials
    batch       uuid NOT NULL REFERENCES provider_batches ON DELETE CASCADE,
    position    integer NOT NULL,  -- of the message in the batch, from 0
    recipient   text COLLATE "C" NOT NULL,
    PRIMARY KEY (message_id, login, recipient)
);
CREATE INDEX provider_batch_members_by_batch ON provider_batch_members (batch);
