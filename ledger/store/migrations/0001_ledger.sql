-- Every fact. `body` is the entry's JSON, byte for byte as it was hashed onto the hash before it.
-- `type` and `key` repeat parts of the body for the indexes, and `verify` checks that they agree with it.
CREATE TABLE entries (
    tenant text COLLATE "C" NOT NULL,
    seq bigint NOT NULL,
    type text COLLATE "C" NOT NULL,
    key text COLLATE "C",
    hash bytea NOT NULL,
    body text NOT NULL,
    PRIMARY KEY (tenant, seq)
);

-- An id is unique in its tenant for ever.
CREATE UNIQUE INDEX entries_by_key ON entries (key, tenant) WHERE key IS NOT NULL;

-- Leaves out the types that come in floods. A query uses it if it names its types as literals.
CREATE INDEX entries_by_type ON entries (tenant, type, seq) WHERE type NOT IN (
    'token_consumed', 'charge', 'hold_placed', 'hold_extended', 'hold_released', 'hold_expired',
    'refused', 'dispatched', 'checkpoint', 'tick'
);

CREATE FUNCTION refuse_edit() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE 'the ledger is append-only: % is not allowed', TG_OP
        USING ERRCODE = 'insufficient_privilege', HINT = 'Mend a mistake with a correction entry.';
END $$;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON entries
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_edit();

-- The head of each tenant's chain, and its latest signal.
CREATE TABLE tenants (
    tenant text COLLATE "C" PRIMARY KEY,
    slot integer NOT NULL,
    seq bigint NOT NULL,
    hash bytea NOT NULL,
    signal_seq bigint NOT NULL
) WITH (fillfactor = 20);

-- Input that could not be recorded. `place` names the message and the item, so a redelivery adds nothing.
CREATE TABLE rejects (
    id bigint GENERATED ALWAYS AS IDENTITY,
    tenant text COLLATE "C" NOT NULL,
    place text COLLATE "C" NOT NULL UNIQUE,
    received_us bigint NOT NULL,
    field text,
    reason text NOT NULL,
    body bytea NOT NULL,
    resubmitted_us bigint,
    PRIMARY KEY (tenant, id)
);
