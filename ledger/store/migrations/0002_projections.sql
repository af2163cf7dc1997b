-- These three tables are folds of the entries: `rebuild` makes them anew. Sums are numeric, so none overflows.

CREATE TABLE balances (
    tenant text COLLATE "C" NOT NULL,
    scope text COLLATE "C" NOT NULL,
    scope_id text COLLATE "C" NOT NULL,
    part text COLLATE "C" NOT NULL,
    tokens numeric NOT NULL,
    nanos numeric NOT NULL,
    credits numeric NOT NULL,
    actions numeric NOT NULL,
    held_tokens numeric NOT NULL,
    held_nanos numeric NOT NULL,
    held_actions numeric NOT NULL,
    filling_since_us bigint NOT NULL,
    marks jsonb,
    PRIMARY KEY (tenant, scope, scope_id, part)
) WITH (fillfactor = 50);

-- Caps, capsules, open holds, policies and the like. `due_us` is when a hold or a spawn expires.
CREATE TABLE records (
    tenant text COLLATE "C" NOT NULL,
    kind text COLLATE "C" NOT NULL,
    key text COLLATE "C" NOT NULL,
    due_us bigint,
    body jsonb NOT NULL,
    PRIMARY KEY (tenant, kind, key)
) WITH (autovacuum_vacuum_scale_factor = 0.05);

CREATE INDEX records_by_due ON records (due_us) WHERE due_us IS NOT NULL;
CREATE INDEX policies_by_namespace ON records (tenant, (body -> 'policy' ->> 'namespace'), key)
    WHERE kind = 'quota' AND body ? 'policy';

-- Spend by every reporting dimension. Each entry is summed twice: per quarter-hour, where `grain` is empty,
-- and per day, where `grain` is the time zone that the tenant had then. `cell` is a digest of the dimensions.
CREATE TABLE rollups (
    tenant text COLLATE "C" NOT NULL,
    grain text COLLATE "C" NOT NULL,
    starts_us bigint NOT NULL,
    cell uuid NOT NULL,
    agent_id text COLLATE "C" NOT NULL,
    capsule_id text COLLATE "C",
    model text COLLATE "C",
    provider text COLLATE "C",
    namespace text COLLATE "C",
    labels jsonb,
    first_seq bigint NOT NULL,
    last_seq bigint NOT NULL,
    events bigint NOT NULL,
    unpriced_events bigint NOT NULL,
    tokens_input numeric NOT NULL,
    tokens_output numeric NOT NULL,
    tokens_cache_read numeric NOT NULL,
    tokens_cache_write numeric NOT NULL,
    credits numeric NOT NULL,
    cost_nanos numeric NOT NULL,
    PRIMARY KEY (tenant, grain, starts_us, cell)
) WITH (fillfactor = 70);

-- Write one batch's changes, each a JSON array or null. Balances and records replace rows; roll-ups add to them.
-- Tables are found by the search path, so temporary ones of the same names take a replay's changes.
CREATE FUNCTION store_changes(of_tenant text, new_balances text, new_records text, gone text, new_rollups text)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    each_kind record;
BEGIN
    IF new_balances IS NOT NULL THEN
        INSERT INTO balances
        SELECT of_tenant, * FROM json_to_recordset(new_balances::json) AS given (
            scope text, scope_id text, part text, tokens numeric, nanos numeric, credits numeric,
            actions numeric, held_tokens numeric, held_nanos numeric, held_actions numeric,
            filling_since_us bigint, marks jsonb)
        ON CONFLICT (tenant, scope, scope_id, part) DO UPDATE SET
            tokens = excluded.tokens, nanos = excluded.nanos, credits = excluded.credits,
            actions = excluded.actions, held_tokens = excluded.held_tokens, held_nanos = excluded.held_nanos,
            held_actions = excluded.held_actions, filling_since_us = excluded.filling_since_us,
            marks = excluded.marks;
    END IF;
    IF new_records IS NOT NULL THEN
        INSERT INTO records
        SELECT of_tenant, given ->> 0, given ->> 1, (given ->> 2)::bigint, given -> 3
        FROM jsonb_array_elements(new_records::jsonb) AS given
        ON CONFLICT (tenant, kind, key) DO UPDATE SET due_us = excluded.due_us, body = excluded.body;
    END IF;
    IF gone IS NOT NULL THEN
        FOR each_kind IN SELECT * FROM json_to_recordset(gone::json) AS given (kind text, keys text[]) LOOP
            DELETE FROM records WHERE tenant = of_tenant AND kind = each_kind.kind AND key = ANY (each_kind.keys);
        END LOOP;
    END IF;
    IF new_rollups IS NOT NULL THEN
        INSERT INTO rollups AS kept
        SELECT of_tenant, * FROM json_to_recordset(new_rollups::json) AS given (
            grain text, starts_us bigint, cell uuid, agent_id text, capsule_id text, model text, provider text,
            namespace text, labels jsonb, first_seq bigint, last_seq bigint, events bigint,
            unpriced_events bigint, tokens_input numeric, tokens_output numeric, tokens_cache_read numeric,
            tokens_cache_write numeric, credits numeric, cost_nanos numeric)
        ON CONFLICT (tenant, grain, starts_us, cell) DO UPDATE SET
            last_seq = excluded.last_seq, events = kept.events + excluded.events,
            unpriced_events = kept.unpriced_events + excluded.unpriced_events,
            tokens_input = kept.tokens_input + excluded.tokens_input,
            tokens_output = kept.tokens_output + excluded.tokens_output,
            tokens_cache_read = kept.tokens_cache_read + excluded.tokens_cache_read,
            tokens_cache_write = kept.tokens_cache_write + excluded.tokens_cache_write,
            credits = kept.credits + excluded.credits, cost_nanos = kept.cost_nanos + excluded.cost_nanos;
    END IF;
END $$;
