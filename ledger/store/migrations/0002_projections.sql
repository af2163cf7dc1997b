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

-- One batch's changed rows, with an array literal for each column. A balance's or roll-up's column is null
-- if it holds only zeros, nulls or empty strings. `bodies` are JSON documents, parted by U+001E.
CREATE TYPE balance_columns AS (
    scope text, scope_id text, part text, tokens text, nanos text, credits text, actions text,
    held_tokens text, held_nanos text, held_actions text, filling_since_us text, marks text
);
CREATE TYPE record_columns AS (kind text, key text, due_us text, bodies text);
CREATE TYPE rollup_columns AS (
    starts_us text, zone text, day_starts_us text, cell text, agent_id text, capsule_id text, model text,
    provider text, namespace text, labels text, first_seq text, last_seq text, events text,
    unpriced_events text, tokens_input text, tokens_output text, tokens_cache_read text, tokens_cache_write text,
    credits text, cost_nanos text
);

-- Write one batch's changes. Balances and records replace rows; roll-ups add to them.
-- Tables are found by the search path, so temporary ones of the same names take a replay's changes.
CREATE FUNCTION store_changes(
    of_tenant text, b balance_columns, r record_columns, gone text, u rollup_columns
) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    each_kind record;
BEGIN
    IF b.scope IS NOT NULL THEN
        INSERT INTO balances
        SELECT of_tenant, scope, coalesce(scope_id, ''), coalesce(part, ''), coalesce(tokens, 0),
            coalesce(nanos, 0), coalesce(credits, 0), coalesce(actions, 0), coalesce(held_tokens, 0),
            coalesce(held_nanos, 0), coalesce(held_actions, 0), coalesce(filling_since_us, 0), marks
        FROM (
            SELECT unnest(b.scope::text[]), unnest(b.scope_id::text[]), unnest(b.part::text[]),
                unnest(b.tokens::numeric[]), unnest(b.nanos::numeric[]), unnest(b.credits::numeric[]),
                unnest(b.actions::numeric[]), unnest(b.held_tokens::numeric[]), unnest(b.held_nanos::numeric[]),
                unnest(b.held_actions::numeric[]), unnest(b.filling_since_us::bigint[]), unnest(b.marks::jsonb[])
        ) AS given (
            scope, scope_id, part, tokens, nanos, credits, actions, held_tokens, held_nanos, held_actions,
            filling_since_us, marks)
        ON CONFLICT (tenant, scope, scope_id, part) DO UPDATE SET
            tokens = excluded.tokens, nanos = excluded.nanos, credits = excluded.credits,
            actions = excluded.actions, held_tokens = excluded.held_tokens, held_nanos = excluded.held_nanos,
            held_actions = excluded.held_actions, filling_since_us = excluded.filling_since_us,
            marks = excluded.marks;
    END IF;
    IF r.kind IS NOT NULL THEN
        INSERT INTO records
        SELECT of_tenant, unnest(r.kind::text[]), unnest(r.key::text[]), unnest(r.due_us::bigint[]),
            unnest(string_to_array(r.bodies, chr(30)))::jsonb
        ON CONFLICT (tenant, kind, key) DO UPDATE SET due_us = excluded.due_us, body = excluded.body;
    END IF;
    IF gone IS NOT NULL THEN
        FOR each_kind IN SELECT * FROM json_to_recordset(gone::json) AS given (kind text, keys text[]) LOOP
            DELETE FROM records WHERE tenant = of_tenant AND kind = each_kind.kind AND key = ANY (each_kind.keys);
        END LOOP;
    END IF;
    IF u.cell IS NOT NULL THEN
        INSERT INTO rollups AS kept
        SELECT of_tenant, grain, coalesce(starts_us, 0), cell, agent_id, capsule_id, model, provider, namespace,
            labels, min(first_seq), max(last_seq), coalesce(sum(events), 0), coalesce(sum(unpriced_events), 0),
            coalesce(sum(tokens_input), 0), coalesce(sum(tokens_output), 0), coalesce(sum(tokens_cache_read), 0),
            coalesce(sum(tokens_cache_write), 0), coalesce(sum(credits), 0), coalesce(sum(cost_nanos), 0)
        FROM (
            SELECT unnest(u.starts_us::bigint[]), unnest(u.zone::text[]), unnest(u.day_starts_us::bigint[]),
                unnest(u.cell::uuid[]), unnest(u.agent_id::text[]), unnest(u.capsule_id::text[]),
                unnest(u.model::text[]), unnest(u.provider::text[]), unnest(u.namespace::text[]),
                unnest(u.labels::jsonb[]), unnest(u.first_seq::bigint[]),
                unnest(u.last_seq::bigint[]), unnest(u.events::int[]), unnest(u.unpriced_events::int[]),
                unnest(u.tokens_input::numeric[]), unnest(u.tokens_output::numeric[]),
                unnest(u.tokens_cache_read::numeric[]), unnest(u.tokens_cache_write::numeric[]),
                unnest(u.credits::numeric[]), unnest(u.cost_nanos::numeric[])
        ) AS given (
            slot_starts_us, zone, day_starts_us, cell, agent_id, capsule_id, model, provider, namespace, labels,
            first_seq, last_seq, events, unpriced_events, tokens_input, tokens_output, tokens_cache_read,
            tokens_cache_write, credits, cost_nanos
        ), LATERAL (VALUES ('', slot_starts_us), (zone, day_starts_us)) AS period (grain, starts_us)
        GROUP BY grain, starts_us, cell, agent_id, capsule_id, model, provider, namespace, labels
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
