-- One row for each signal and each target that is to hear of it. A URL's path can be a secret, so
-- `target_key` is a digest of the address and `target` only the part that may be shown.
-- `due_us` is the time of the next attempt, and is null once the row is delivered or has failed.
CREATE TABLE deliveries (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    tenant text COLLATE "C" NOT NULL,
    signal_seq bigint NOT NULL,
    signal_id text COLLATE "C" NOT NULL,
    signal_type text NOT NULL,
    fired_us bigint NOT NULL,
    source text NOT NULL CHECK (source IN ('subscription', 'policy')),
    channel text NOT NULL,
    target_key text COLLATE "C" NOT NULL,
    target text NOT NULL,
    state text NOT NULL DEFAULT 'pending' CHECK (state IN ('pending', 'delivered', 'failed')),
    attempts integer NOT NULL DEFAULT 0,
    attempted_us bigint,
    due_us bigint,
    error text,
    UNIQUE (signal_id, target_key),
    CHECK ((state = 'pending') = (due_us IS NOT NULL))
);

CREATE INDEX deliveries_by_tenant ON deliveries (tenant, id);
CREATE INDEX deliveries_by_due ON deliveries (target_key, due_us, id) WHERE due_us IS NOT NULL;
CREATE INDEX deliveries_by_age ON deliveries (fired_us);

-- When each target was first configured. It is not told of signals from before then.
CREATE TABLE delivery_targets (
    target_key text COLLATE "C" PRIMARY KEY,
    since_us bigint NOT NULL
);
