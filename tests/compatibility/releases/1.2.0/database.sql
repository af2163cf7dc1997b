SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA reporting;
CREATE TYPE public.balance_columns AS (
	scope text,
	scope_id text,
	part text,
	tokens text,
	nanos text,
	credits text,
	actions text,
	held_tokens text,
	held_nanos text,
	held_actions text,
	filling_since_us text,
	marks text
);
CREATE TYPE public.new_reject AS (
	tenant text,
	place text,
	received_us bigint,
	field text,
	reason text,
	body bytea
);
CREATE TYPE public.record_columns AS (
	kind text,
	key text,
	due_us text,
	bodies text
);
CREATE TYPE public.rollup_columns AS (
	starts_us text,
	zone text,
	day_starts_us text,
	cell text,
	agent_id text,
	capsule_id text,
	model text,
	provider text,
	namespace text,
	labels text,
	first_seq text,
	last_seq text,
	events text,
	unpriced_events text,
	tokens_input text,
	tokens_output text,
	tokens_cache_read text,
	tokens_cache_write text,
	credits text,
	cost_nanos text,
	parent_id text,
	model_key text,
	estimated_nanos text,
	doubtful_nanos text,
	doubtful_events text,
	belongs_to text,
	happened_us text,
	tier text,
	is_adjustment text
);
CREATE TYPE public.tenant_changes AS (
	tenant text,
	slot integer,
	seq bigint,
	hash bytea,
	signal_seq bigint,
	balances public.balance_columns,
	records public.record_columns,
	gone text,
	rollups public.rollup_columns,
	count integer,
	types text,
	keys text,
	hashes bytea,
	bodies text,
	unlabelled public.rollup_columns
);
CREATE FUNCTION public.add_rollups(of_tenant text, batches public.rollup_columns[]) RETURNS void
    LANGUAGE plpgsql
    SET enable_sort TO 'off'
    SET jit TO 'off'
    SET work_mem TO '64MB'
    AS $$
BEGIN
    WITH given AS (
        SELECT given.* FROM unnest(batches) AS batch, rollup_rows(batch) AS given
    ), unlabelled AS (
        SELECT starts_us, zone, day_starts_us, CASE WHEN labels IS NULL THEN cell END AS own_cell, agent_id,
            capsule_id, model, provider, namespace, parent_id, model_key, belongs_to, tier, billed_us,
            min(first_seq) AS first_seq, max(last_seq) AS last_seq,
            sum(events) AS events, sum(unpriced_events) AS unpriced_events, sum(tokens_input) AS tokens_input,
            sum(tokens_output) AS tokens_output, sum(tokens_cache_read) AS tokens_cache_read,
            sum(tokens_cache_write) AS tokens_cache_write, sum(credits) AS credits,
            sum(cost_nanos) AS cost_nanos, sum(estimated_nanos) AS estimated_nanos,
            sum(doubtful_nanos) AS doubtful_nanos, sum(doubtful_events) AS doubtful_events
        FROM given GROUP BY 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14
    ), by_provider AS (
        INSERT INTO provider_days AS kept
        SELECT of_tenant, billed_us, coalesce(provider, ''), coalesce(model, ''), coalesce(tier, ''), sum(events),
            sum(unpriced_events), sum(tokens_input), sum(tokens_output), sum(tokens_cache_read),
            sum(tokens_cache_write), sum(cost_nanos), sum(estimated_nanos)
        FROM unlabelled WHERE billed_us IS NOT NULL GROUP BY 2, 3, 4, 5
        ON CONFLICT (tenant, starts_us, provider, model, tier) DO UPDATE SET
            events = kept.events + excluded.events,
            unpriced_events = kept.unpriced_events + excluded.unpriced_events,
            tokens_input = kept.tokens_input + excluded.tokens_input,
            tokens_output = kept.tokens_output + excluded.tokens_output,
            tokens_cache_read = kept.tokens_cache_read + excluded.tokens_cache_read,
            tokens_cache_write = kept.tokens_cache_write + excluded.tokens_cache_write,
            cost_nanos = kept.cost_nanos + excluded.cost_nanos,
            estimated_nanos = kept.estimated_nanos + excluded.estimated_nanos
    ), by_label AS (
        INSERT INTO labelled_rollups AS kept
        SELECT of_tenant, grain, period_us, cell, agent_id, capsule_id, model, provider, namespace, labels,
            min(first_seq), max(last_seq), sum(events), sum(unpriced_events), sum(tokens_input),
            sum(tokens_output), sum(tokens_cache_read), sum(tokens_cache_write), sum(credits), sum(cost_nanos),
            parent_id, model_key, sum(estimated_nanos), sum(doubtful_nanos), sum(doubtful_events), belongs_to
        FROM given, LATERAL (VALUES ('', starts_us), (zone, day_starts_us)) AS period (grain, period_us)
        WHERE labels IS NOT NULL
        GROUP BY grain, period_us, cell, agent_id, capsule_id, model, provider, namespace, labels,
            parent_id, model_key, belongs_to
        ON CONFLICT (tenant, grain, starts_us, cell) DO UPDATE SET
            last_seq = excluded.last_seq, events = kept.events + excluded.events,
            unpriced_events = kept.unpriced_events + excluded.unpriced_events,
            tokens_input = kept.tokens_input + excluded.tokens_input,
            tokens_output = kept.tokens_output + excluded.tokens_output,
            tokens_cache_read = kept.tokens_cache_read + excluded.tokens_cache_read,
            tokens_cache_write = kept.tokens_cache_write + excluded.tokens_cache_write,
            credits = kept.credits + excluded.credits, cost_nanos = kept.cost_nanos + excluded.cost_nanos,
            estimated_nanos = kept.estimated_nanos + excluded.estimated_nanos,
            doubtful_nanos = kept.doubtful_nanos + excluded.doubtful_nanos,
            doubtful_events = kept.doubtful_events + excluded.doubtful_events
    )
    INSERT INTO rollups AS kept
    SELECT of_tenant, grain, period_us,
        coalesce(own_cell, cell_of(agent_id, capsule_id, model, provider, namespace, parent_id, model_key, belongs_to)),
        agent_id, capsule_id, model, provider, namespace, CASE WHEN own_cell IS NULL THEN jsonb '{}' END,
        min(first_seq), max(last_seq), sum(events), sum(unpriced_events), sum(tokens_input), sum(tokens_output),
        sum(tokens_cache_read), sum(tokens_cache_write), sum(credits), sum(cost_nanos), parent_id, model_key,
        sum(estimated_nanos), sum(doubtful_nanos), sum(doubtful_events), belongs_to
    FROM unlabelled, LATERAL (VALUES ('', starts_us), (zone, day_starts_us)) AS period (grain, period_us)
    GROUP BY grain, period_us, own_cell, agent_id, capsule_id, model, provider, namespace,
        parent_id, model_key, belongs_to
    ON CONFLICT (tenant, grain, starts_us, cell) DO UPDATE SET
        last_seq = excluded.last_seq, events = kept.events + excluded.events,
        unpriced_events = kept.unpriced_events + excluded.unpriced_events,
        tokens_input = kept.tokens_input + excluded.tokens_input,
        tokens_output = kept.tokens_output + excluded.tokens_output,
        tokens_cache_read = kept.tokens_cache_read + excluded.tokens_cache_read,
        tokens_cache_write = kept.tokens_cache_write + excluded.tokens_cache_write,
        credits = kept.credits + excluded.credits, cost_nanos = kept.cost_nanos + excluded.cost_nanos,
        estimated_nanos = kept.estimated_nanos + excluded.estimated_nanos,
        doubtful_nanos = kept.doubtful_nanos + excluded.doubtful_nanos,
        doubtful_events = kept.doubtful_events + excluded.doubtful_events;
END $$;
CREATE FUNCTION public.cell_of(VARIADIC dimensions text[]) RETURNS uuid
    LANGUAGE sql STABLE
    RETURN (encode(substr(sha256(convert_to((dimensions)::text, 'UTF8'::name)), 1, 16), 'hex'::text))::uuid;
CREATE FUNCTION public.commit_batch(of_shard integer, of_epoch bigint, new_offset bigint, changes public.tenant_changes[], new_rejects public.new_reject[]) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
    one tenant_changes;
BEGIN
    UPDATE shards SET stream_offset = new_offset, committed_at = clock_timestamp()
    WHERE shard = of_shard AND epoch = of_epoch;
    IF NOT FOUND THEN
        RAISE 'epoch % of shard % has ended', of_epoch, of_shard USING ERRCODE = 'LB001';
    END IF;
    FOREACH one IN ARRAY changes LOOP
        INSERT INTO entries
        SELECT one.tenant, one.seq - one.count + number, type, key, substr(one.hashes, 32 * number - 31, 32), body
        FROM (
            SELECT generate_series(1, one.count), unnest(one.types::text[]), unnest(one.keys::text[]),
                unnest(string_to_array(one.bodies, chr(30)))
        ) AS given (number, type, key, body);
        INSERT INTO tenants VALUES (one.tenant, one.slot, one.seq, one.hash, one.signal_seq)
        ON CONFLICT (tenant) DO UPDATE SET
            seq = excluded.seq, hash = excluded.hash, signal_seq = greatest(tenants.signal_seq, excluded.signal_seq);
        IF (one.rollups).cell IS NOT NULL THEN
            INSERT INTO unsummed VALUES (one.tenant, one.seq, one.rollups, one.unlabelled);
        END IF;
        PERFORM store_changes(one.tenant, one.balances, one.records, one.gone, NULL);
    END LOOP;
    IF cardinality(new_rejects) > 0 THEN
        INSERT INTO rejects (tenant, place, received_us, field, reason, body)
        SELECT * FROM unnest(new_rejects) ON CONFLICT (place) DO NOTHING;
    END IF;
END $$;
CREATE FUNCTION public.prune_rejects(most integer) RETURNS bigint
    LANGUAGE sql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $$
    WITH pruned AS (
        DELETE FROM rejects WHERE (tenant, id) IN (
            SELECT tenant, id FROM rejects
            WHERE received_us < (extract(epoch FROM now() - interval '30 days') * 1e6)::bigint
                AND (resubmitted_us < extract(epoch FROM now() - interval '30 days') * 1e6
                    OR received_us < extract(epoch FROM now() - interval '400 days') * 1e6)
            LIMIT most FOR UPDATE SKIP LOCKED
        ) RETURNING 1
    ) SELECT count(*) FROM pruned
$$;
CREATE FUNCTION public.refuse_edit() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    RAISE 'the ledger is append-only: % is not allowed', TG_OP
        USING ERRCODE = 'insufficient_privilege', HINT = 'Mend a mistake with a correction entry.';
END $$;
CREATE FUNCTION public.rollup_rows(u public.rollup_columns) RETURNS TABLE(starts_us bigint, zone text, day_starts_us bigint, cell uuid, agent_id text, capsule_id text, model text, provider text, namespace text, labels jsonb, first_seq bigint, last_seq bigint, events bigint, unpriced_events bigint, tokens_input numeric, tokens_output numeric, tokens_cache_read numeric, tokens_cache_write numeric, credits numeric, cost_nanos numeric, parent_id text, model_key text, estimated_nanos numeric, doubtful_nanos numeric, doubtful_events bigint, belongs_to text, tier text, billed_us bigint)
    LANGUAGE sql STABLE
    AS $$
    SELECT coalesce(starts_us, 0), zone, coalesce(day_starts_us, 0), cell, agent_id, capsule_id, model, provider,
        namespace, labels, first_seq, last_seq, coalesce(events, 0), coalesce(unpriced_events, 0),
        coalesce(tokens_input, 0), coalesce(tokens_output, 0), coalesce(tokens_cache_read, 0),
        coalesce(tokens_cache_write, 0), coalesce(credits, 0), coalesce(cost_nanos, 0), parent_id, model_key,
        coalesce(estimated_nanos, 0), coalesce(doubtful_nanos, 0), coalesce(doubtful_events, 0), belongs_to, tier,
        CASE WHEN is_adjustment IS NOT TRUE
            THEN public.utc_day_starts_us(coalesce(nullif(happened_us, 0), starts_us, 0)) END
    FROM (
        SELECT unnest(u.starts_us::bigint[]), unnest(u.zone::text[]), unnest(u.day_starts_us::bigint[]),
            unnest(u.cell::uuid[]), unnest(u.agent_id::text[]), unnest(u.capsule_id::text[]),
            unnest(u.model::text[]), unnest(u.provider::text[]), unnest(u.namespace::text[]),
            unnest(u.labels::jsonb[]), unnest(u.first_seq::bigint[]), unnest(u.last_seq::bigint[]),
            unnest(u.events::bigint[]), unnest(u.unpriced_events::bigint[]),
            unnest(u.tokens_input::numeric[]), unnest(u.tokens_output::numeric[]),
            unnest(u.tokens_cache_read::numeric[]), unnest(u.tokens_cache_write::numeric[]),
            unnest(u.credits::numeric[]), unnest(u.cost_nanos::numeric[]), unnest(u.parent_id::text[]),
            unnest(u.model_key::text[]), unnest(u.estimated_nanos::numeric[]),
            unnest(u.doubtful_nanos::numeric[]), unnest(u.doubtful_events::bigint[]),
            unnest(u.belongs_to::text[]), unnest(u.happened_us::bigint[]), unnest(u.tier::text[]),
            unnest(u.is_adjustment::boolean[])
    ) AS given (
        starts_us, zone, day_starts_us, cell, agent_id, capsule_id, model, provider, namespace, labels,
        first_seq, last_seq, events, unpriced_events, tokens_input, tokens_output, tokens_cache_read,
        tokens_cache_write, credits, cost_nanos, parent_id, model_key, estimated_nanos, doubtful_nanos,
        doubtful_events, belongs_to, happened_us, tier, is_adjustment)
$$;
CREATE FUNCTION public.store_changes(of_tenant text, b public.balance_columns, r public.record_columns, gone text, u public.rollup_columns) RETURNS void
    LANGUAGE plpgsql
    AS $$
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
        PERFORM add_rollups(of_tenant, ARRAY[u]);
    END IF;
END $$;
CREATE FUNCTION public.sum_unsummed(of_tenant text, most bigint) RETURNS boolean
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
DECLARE
    until_seq bigint := (SELECT min(seq) + most FROM unsummed WHERE tenant = of_tenant);
    batches rollup_columns[];
    is_all boolean := NOT EXISTS (SELECT FROM unsummed WHERE tenant = of_tenant AND seq > until_seq);
BEGIN
    WITH taken AS (DELETE FROM unsummed WHERE tenant = of_tenant AND seq <= until_seq RETURNING changes)
    SELECT array_agg(changes) INTO batches FROM taken;
    IF batches IS NOT NULL THEN
        PERFORM add_rollups(of_tenant, batches);
    END IF;
    RETURN is_all;
END $$;
CREATE FUNCTION public.utc_day_starts_us(at_us bigint) RETURNS bigint
    LANGUAGE sql IMMUTABLE
    RETURN (at_us - (((at_us % '86400000000'::bigint) + '86400000000'::bigint) % '86400000000'::bigint));
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.balances (
    tenant text NOT NULL COLLATE pg_catalog."C",
    scope text NOT NULL COLLATE pg_catalog."C",
    scope_id text NOT NULL COLLATE pg_catalog."C",
    part text NOT NULL COLLATE pg_catalog."C",
    tokens numeric NOT NULL,
    nanos numeric NOT NULL,
    credits numeric NOT NULL,
    actions numeric NOT NULL,
    held_tokens numeric NOT NULL,
    held_nanos numeric NOT NULL,
    held_actions numeric NOT NULL,
    filling_since_us bigint NOT NULL,
    marks jsonb
)
WITH (fillfactor='50');
CREATE TABLE public.base_models (
    name text NOT NULL COLLATE pg_catalog."C",
    base_model text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.deliveries (
    id bigint NOT NULL,
    tenant text NOT NULL COLLATE pg_catalog."C",
    signal_seq bigint NOT NULL,
    signal_id text NOT NULL COLLATE pg_catalog."C",
    signal_type text NOT NULL,
    fired_us bigint NOT NULL,
    source text NOT NULL,
    channel text NOT NULL,
    target_key text NOT NULL COLLATE pg_catalog."C",
    target text NOT NULL,
    state text DEFAULT 'pending'::text NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    attempted_us bigint,
    due_us bigint,
    error text,
    CONSTRAINT deliveries_check CHECK (((state = 'pending'::text) = (due_us IS NOT NULL))),
    CONSTRAINT deliveries_source_check CHECK ((source = ANY (ARRAY['subscription'::text, 'policy'::text]))),
    CONSTRAINT deliveries_state_check CHECK ((state = ANY (ARRAY['pending'::text, 'delivered'::text, 'failed'::text])))
);
ALTER TABLE public.deliveries ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.deliveries_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.delivery_pauses (
    target_key text NOT NULL COLLATE pg_catalog."C",
    tenant text NOT NULL COLLATE pg_catalog."C",
    target text NOT NULL,
    since_us bigint NOT NULL,
    until_us bigint
);
CREATE TABLE public.delivery_targets (
    target_key text NOT NULL COLLATE pg_catalog."C",
    since_us bigint NOT NULL
);
CREATE TABLE public.entries (
    tenant text NOT NULL COLLATE pg_catalog."C",
    seq bigint NOT NULL,
    type text NOT NULL COLLATE pg_catalog."C",
    key text COLLATE pg_catalog."C",
    hash bytea NOT NULL,
    body text NOT NULL
);
CREATE SEQUENCE public.epochs
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
CREATE TABLE public.keys (
    id text NOT NULL COLLATE pg_catalog."C",
    hash bytea NOT NULL,
    name text NOT NULL,
    role text NOT NULL,
    tenant text COLLATE pg_catalog."C",
    agent_id text,
    created_us bigint NOT NULL,
    revoked_us bigint,
    capsule_id text,
    expires_us bigint
);
CREATE TABLE public.labelled_rollups (
    tenant text CONSTRAINT rollups_tenant_not_null NOT NULL COLLATE pg_catalog."C",
    grain text CONSTRAINT rollups_grain_not_null NOT NULL COLLATE pg_catalog."C",
    starts_us bigint CONSTRAINT rollups_starts_us_not_null NOT NULL,
    cell uuid CONSTRAINT rollups_cell_not_null NOT NULL,
    agent_id text CONSTRAINT rollups_agent_id_not_null NOT NULL COLLATE pg_catalog."C",
    capsule_id text COLLATE pg_catalog."C",
    model text COLLATE pg_catalog."C",
    provider text COLLATE pg_catalog."C",
    namespace text COLLATE pg_catalog."C",
    labels jsonb,
    first_seq bigint CONSTRAINT rollups_first_seq_not_null NOT NULL,
    last_seq bigint CONSTRAINT rollups_last_seq_not_null NOT NULL,
    events bigint CONSTRAINT rollups_events_not_null NOT NULL,
    unpriced_events bigint CONSTRAINT rollups_unpriced_events_not_null NOT NULL,
    tokens_input numeric CONSTRAINT rollups_tokens_input_not_null NOT NULL,
    tokens_output numeric CONSTRAINT rollups_tokens_output_not_null NOT NULL,
    tokens_cache_read numeric CONSTRAINT rollups_tokens_cache_read_not_null NOT NULL,
    tokens_cache_write numeric CONSTRAINT rollups_tokens_cache_write_not_null NOT NULL,
    credits numeric CONSTRAINT rollups_credits_not_null NOT NULL,
    cost_nanos numeric CONSTRAINT rollups_cost_nanos_not_null NOT NULL,
    parent_id text COLLATE pg_catalog."C",
    model_key text COLLATE pg_catalog."C",
    estimated_nanos numeric DEFAULT 0 CONSTRAINT rollups_estimated_nanos_not_null NOT NULL,
    doubtful_nanos numeric DEFAULT 0 CONSTRAINT rollups_doubtful_nanos_not_null NOT NULL,
    doubtful_events bigint DEFAULT 0 CONSTRAINT rollups_doubtful_events_not_null NOT NULL,
    belongs_to text COLLATE pg_catalog."C"
)
WITH (fillfactor='90');
CREATE TABLE public.migrations (
    number integer NOT NULL,
    name text NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.progress (
    shard integer NOT NULL,
    recorded_at timestamp with time zone NOT NULL,
    trouble text
)
WITH (fillfactor='10');
CREATE TABLE public.provider_days (
    tenant text NOT NULL COLLATE pg_catalog."C",
    starts_us bigint NOT NULL,
    provider text NOT NULL COLLATE pg_catalog."C",
    model text NOT NULL COLLATE pg_catalog."C",
    tier text NOT NULL COLLATE pg_catalog."C",
    events bigint NOT NULL,
    unpriced_events bigint NOT NULL,
    tokens_input numeric NOT NULL,
    tokens_output numeric NOT NULL,
    tokens_cache_read numeric NOT NULL,
    tokens_cache_write numeric NOT NULL,
    cost_nanos numeric NOT NULL,
    estimated_nanos numeric NOT NULL
)
WITH (fillfactor='50');
CREATE TABLE public.records (
    tenant text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    key text NOT NULL COLLATE pg_catalog."C",
    due_us bigint,
    body jsonb NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0.05');
CREATE TABLE public.rejects (
    id bigint NOT NULL,
    tenant text NOT NULL COLLATE pg_catalog."C",
    place text NOT NULL COLLATE pg_catalog."C",
    received_us bigint NOT NULL,
    field text,
    reason text NOT NULL,
    body bytea NOT NULL,
    resubmitted_us bigint
);
ALTER TABLE public.rejects ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.rejects_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.relayed (
    tenant text NOT NULL COLLATE pg_catalog."C",
    stream_id text NOT NULL,
    seq bigint NOT NULL
);
CREATE TABLE public.rollups (
    tenant text NOT NULL COLLATE pg_catalog."C",
    grain text NOT NULL COLLATE pg_catalog."C",
    starts_us bigint NOT NULL,
    cell uuid NOT NULL,
    agent_id text NOT NULL COLLATE pg_catalog."C",
    capsule_id text COLLATE pg_catalog."C",
    model text COLLATE pg_catalog."C",
    provider text COLLATE pg_catalog."C",
    namespace text COLLATE pg_catalog."C",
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
    parent_id text COLLATE pg_catalog."C",
    model_key text COLLATE pg_catalog."C",
    estimated_nanos numeric DEFAULT 0 NOT NULL,
    doubtful_nanos numeric DEFAULT 0 NOT NULL,
    doubtful_events bigint DEFAULT 0 NOT NULL,
    belongs_to text COLLATE pg_catalog."C"
)
WITH (fillfactor='70');
CREATE TABLE public.shards (
    shard integer NOT NULL,
    epoch bigint DEFAULT nextval('public.epochs'::regclass) NOT NULL,
    holder text,
    is_preferred boolean DEFAULT false NOT NULL,
    committed_at timestamp with time zone DEFAULT now() NOT NULL,
    stream_id text DEFAULT ''::text NOT NULL,
    stream_offset bigint DEFAULT 0 NOT NULL
)
WITH (fillfactor='10');
CREATE TABLE public.snapshot_parts (
    tenant text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    form text NOT NULL COLLATE pg_catalog."C",
    seq bigint NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    number bigint NOT NULL,
    rows text NOT NULL
);
CREATE TABLE public.snapshots (
    tenant text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    form text NOT NULL COLLATE pg_catalog."C",
    seq bigint NOT NULL,
    hash bytea NOT NULL,
    notes text NOT NULL,
    digest bytea NOT NULL,
    bytes bigint NOT NULL
);
CREATE TABLE public.tenants (
    tenant text NOT NULL COLLATE pg_catalog."C",
    slot integer NOT NULL,
    seq bigint NOT NULL,
    hash bytea NOT NULL,
    signal_seq bigint NOT NULL
)
WITH (fillfactor='20');
CREATE TABLE public.unsummed (
    tenant text NOT NULL COLLATE pg_catalog."C",
    seq bigint NOT NULL,
    changes public.rollup_columns NOT NULL,
    unlabelled public.rollup_columns
)
WITH (autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='500', vacuum_truncate='false');
ALTER TABLE ONLY public.unsummed ALTER COLUMN changes SET STORAGE EXTERNAL;
ALTER TABLE ONLY public.unsummed ALTER COLUMN unlabelled SET STORAGE EXTERNAL;
CREATE VIEW public.unsummed_rollups AS
 SELECT unsummed.tenant,
    (''::text COLLATE "C") AS grain,
    rollup_rows.starts_us,
    rollup_rows.cell,
    (rollup_rows.agent_id COLLATE "C") AS agent_id,
    (rollup_rows.capsule_id COLLATE "C") AS capsule_id,
    (rollup_rows.model COLLATE "C") AS model,
    (rollup_rows.provider COLLATE "C") AS provider,
    (rollup_rows.namespace COLLATE "C") AS namespace,
    rollup_rows.labels,
    rollup_rows.first_seq,
    rollup_rows.last_seq,
    rollup_rows.events,
    rollup_rows.unpriced_events,
    rollup_rows.tokens_input,
    rollup_rows.tokens_output,
    rollup_rows.tokens_cache_read,
    rollup_rows.tokens_cache_write,
    rollup_rows.credits,
    rollup_rows.cost_nanos,
    (rollup_rows.parent_id COLLATE "C") AS parent_id,
    (rollup_rows.model_key COLLATE "C") AS model_key,
    rollup_rows.estimated_nanos,
    rollup_rows.doubtful_nanos,
    rollup_rows.doubtful_events,
    (rollup_rows.belongs_to COLLATE "C") AS belongs_to,
    (rollup_rows.zone COLLATE "C") AS zone,
    rollup_rows.day_starts_us,
    (rollup_rows.tier COLLATE "C") AS tier,
    rollup_rows.billed_us
   FROM public.unsummed,
    LATERAL public.rollup_rows(unsummed.changes) rollup_rows(starts_us, zone, day_starts_us, cell, agent_id, capsule_id, model, provider, namespace, labels, first_seq, last_seq, events, unpriced_events, tokens_input, tokens_output, tokens_cache_read, tokens_cache_write, credits, cost_nanos, parent_id, model_key, estimated_nanos, doubtful_nanos, doubtful_events, belongs_to, tier, billed_us);
CREATE VIEW public.unsummed_slots AS
 SELECT tenant,
    unnest((COALESCE((COALESCE(unlabelled, changes)).starts_us, '{0}'::text))::bigint[]) AS starts_us
   FROM public.unsummed;
CREATE VIEW public.unsummed_totals AS
 SELECT unsummed.tenant,
    (''::text COLLATE "C") AS grain,
    rollup_rows.starts_us,
    rollup_rows.cell,
    (rollup_rows.agent_id COLLATE "C") AS agent_id,
    (rollup_rows.capsule_id COLLATE "C") AS capsule_id,
    (rollup_rows.model COLLATE "C") AS model,
    (rollup_rows.provider COLLATE "C") AS provider,
    (rollup_rows.namespace COLLATE "C") AS namespace,
    rollup_rows.labels,
    rollup_rows.first_seq,
    rollup_rows.last_seq,
    rollup_rows.events,
    rollup_rows.unpriced_events,
    rollup_rows.tokens_input,
    rollup_rows.tokens_output,
    rollup_rows.tokens_cache_read,
    rollup_rows.tokens_cache_write,
    rollup_rows.credits,
    rollup_rows.cost_nanos,
    (rollup_rows.parent_id COLLATE "C") AS parent_id,
    (rollup_rows.model_key COLLATE "C") AS model_key,
    rollup_rows.estimated_nanos,
    rollup_rows.doubtful_nanos,
    rollup_rows.doubtful_events,
    (rollup_rows.belongs_to COLLATE "C") AS belongs_to,
    (rollup_rows.tier COLLATE "C") AS tier,
    rollup_rows.billed_us
   FROM ( SELECT unsummed_1.tenant,
            COALESCE(unsummed_1.unlabelled, unsummed_1.changes) AS batch
           FROM public.unsummed unsummed_1) unsummed,
    LATERAL public.rollup_rows(unsummed.batch) rollup_rows(starts_us, zone, day_starts_us, cell, agent_id, capsule_id, model, provider, namespace, labels, first_seq, last_seq, events, unpriced_events, tokens_input, tokens_output, tokens_cache_read, tokens_cache_write, credits, cost_nanos, parent_id, model_key, estimated_nanos, doubtful_nanos, doubtful_events, belongs_to, tier, billed_us);
CREATE VIEW public.whole_rollups AS
 WITH added AS MATERIALIZED (
         SELECT unsummed_rollups.tenant,
            period.grain,
            period.period_us AS starts_us,
            unsummed_rollups.cell,
            unsummed_rollups.agent_id,
            unsummed_rollups.capsule_id,
            unsummed_rollups.model,
            unsummed_rollups.provider,
            unsummed_rollups.namespace,
            unsummed_rollups.labels,
            unsummed_rollups.first_seq,
            unsummed_rollups.last_seq,
            unsummed_rollups.events,
            unsummed_rollups.unpriced_events,
            unsummed_rollups.tokens_input,
            unsummed_rollups.tokens_output,
            unsummed_rollups.tokens_cache_read,
            unsummed_rollups.tokens_cache_write,
            unsummed_rollups.credits,
            unsummed_rollups.cost_nanos,
            unsummed_rollups.parent_id,
            unsummed_rollups.model_key,
            unsummed_rollups.estimated_nanos,
            unsummed_rollups.doubtful_nanos,
            unsummed_rollups.doubtful_events,
            unsummed_rollups.belongs_to
           FROM public.unsummed_rollups,
            LATERAL ( VALUES (''::text,unsummed_rollups.starts_us), (unsummed_rollups.zone,unsummed_rollups.day_starts_us)) period(grain, period_us)
        ), stored AS NOT MATERIALIZED (
         SELECT rollups.tenant,
            rollups.grain,
            rollups.starts_us,
            rollups.cell,
            rollups.agent_id,
            rollups.capsule_id,
            rollups.model,
            rollups.provider,
            rollups.namespace,
            rollups.labels,
            rollups.first_seq,
            rollups.last_seq,
            rollups.events,
            rollups.unpriced_events,
            rollups.tokens_input,
            rollups.tokens_output,
            rollups.tokens_cache_read,
            rollups.tokens_cache_write,
            rollups.credits,
            rollups.cost_nanos,
            rollups.parent_id,
            rollups.model_key,
            rollups.estimated_nanos,
            rollups.doubtful_nanos,
            rollups.doubtful_events,
            rollups.belongs_to
           FROM public.rollups
          WHERE (rollups.labels IS NULL)
        UNION ALL
         SELECT labelled_rollups.tenant,
            labelled_rollups.grain,
            labelled_rollups.starts_us,
            labelled_rollups.cell,
            labelled_rollups.agent_id,
            labelled_rollups.capsule_id,
            labelled_rollups.model,
            labelled_rollups.provider,
            labelled_rollups.namespace,
            labelled_rollups.labels,
            labelled_rollups.first_seq,
            labelled_rollups.last_seq,
            labelled_rollups.events,
            labelled_rollups.unpriced_events,
            labelled_rollups.tokens_input,
            labelled_rollups.tokens_output,
            labelled_rollups.tokens_cache_read,
            labelled_rollups.tokens_cache_write,
            labelled_rollups.credits,
            labelled_rollups.cost_nanos,
            labelled_rollups.parent_id,
            labelled_rollups.model_key,
            labelled_rollups.estimated_nanos,
            labelled_rollups.doubtful_nanos,
            labelled_rollups.doubtful_events,
            labelled_rollups.belongs_to
           FROM public.labelled_rollups
        )
 SELECT stored.tenant,
    stored.grain,
    stored.starts_us,
    stored.cell,
    stored.agent_id,
    stored.capsule_id,
    stored.model,
    stored.provider,
    stored.namespace,
    stored.labels,
    stored.first_seq,
    stored.last_seq,
    stored.events,
    stored.unpriced_events,
    stored.tokens_input,
    stored.tokens_output,
    stored.tokens_cache_read,
    stored.tokens_cache_write,
    stored.credits,
    stored.cost_nanos,
    stored.parent_id,
    stored.model_key,
    stored.estimated_nanos,
    stored.doubtful_nanos,
    stored.doubtful_events,
    stored.belongs_to
   FROM stored
  WHERE (NOT (EXISTS ( SELECT
           FROM added
          WHERE ((added.tenant = stored.tenant) AND (added.grain = stored.grain) AND (added.starts_us = stored.starts_us) AND (added.cell = stored.cell)))))
UNION ALL
 SELECT parts.tenant,
    parts.grain,
    parts.starts_us,
    parts.cell,
    parts.agent_id,
    parts.capsule_id,
    parts.model,
    parts.provider,
    parts.namespace,
    parts.labels,
    min(parts.first_seq) AS first_seq,
    max(parts.last_seq) AS last_seq,
    (sum(parts.events))::bigint AS events,
    (sum(parts.unpriced_events))::bigint AS unpriced_events,
    sum(parts.tokens_input) AS tokens_input,
    sum(parts.tokens_output) AS tokens_output,
    sum(parts.tokens_cache_read) AS tokens_cache_read,
    sum(parts.tokens_cache_write) AS tokens_cache_write,
    sum(parts.credits) AS credits,
    sum(parts.cost_nanos) AS cost_nanos,
    parts.parent_id,
    parts.model_key,
    sum(parts.estimated_nanos) AS estimated_nanos,
    sum(parts.doubtful_nanos) AS doubtful_nanos,
    (sum(parts.doubtful_events))::bigint AS doubtful_events,
    parts.belongs_to
   FROM ( SELECT added.tenant,
            added.grain,
            added.starts_us,
            added.cell,
            added.agent_id,
            added.capsule_id,
            added.model,
            added.provider,
            added.namespace,
            added.labels,
            added.first_seq,
            added.last_seq,
            added.events,
            added.unpriced_events,
            added.tokens_input,
            added.tokens_output,
            added.tokens_cache_read,
            added.tokens_cache_write,
            added.credits,
            added.cost_nanos,
            added.parent_id,
            added.model_key,
            added.estimated_nanos,
            added.doubtful_nanos,
            added.doubtful_events,
            added.belongs_to
           FROM added
        UNION ALL
         SELECT earlier.tenant,
            earlier.grain,
            earlier.starts_us,
            earlier.cell,
            earlier.agent_id,
            earlier.capsule_id,
            earlier.model,
            earlier.provider,
            earlier.namespace,
            earlier.labels,
            earlier.first_seq,
            earlier.last_seq,
            earlier.events,
            earlier.unpriced_events,
            earlier.tokens_input,
            earlier.tokens_output,
            earlier.tokens_cache_read,
            earlier.tokens_cache_write,
            earlier.credits,
            earlier.cost_nanos,
            earlier.parent_id,
            earlier.model_key,
            earlier.estimated_nanos,
            earlier.doubtful_nanos,
            earlier.doubtful_events,
            earlier.belongs_to
           FROM ( SELECT DISTINCT added.tenant,
                    added.grain,
                    added.starts_us,
                    added.cell
                   FROM added) key,
            LATERAL ( SELECT stored.tenant,
                    stored.grain,
                    stored.starts_us,
                    stored.cell,
                    stored.agent_id,
                    stored.capsule_id,
                    stored.model,
                    stored.provider,
                    stored.namespace,
                    stored.labels,
                    stored.first_seq,
                    stored.last_seq,
                    stored.events,
                    stored.unpriced_events,
                    stored.tokens_input,
                    stored.tokens_output,
                    stored.tokens_cache_read,
                    stored.tokens_cache_write,
                    stored.credits,
                    stored.cost_nanos,
                    stored.parent_id,
                    stored.model_key,
                    stored.estimated_nanos,
                    stored.doubtful_nanos,
                    stored.doubtful_events,
                    stored.belongs_to
                   FROM stored
                  WHERE ((stored.tenant = key.tenant) AND (stored.grain = key.grain) AND (stored.starts_us = key.starts_us) AND (stored.cell = key.cell))
                 LIMIT 1) earlier) parts
  GROUP BY parts.tenant, parts.grain, parts.starts_us, parts.cell, parts.agent_id, parts.capsule_id, parts.model, parts.provider, parts.namespace, parts.labels, parts.parent_id, parts.model_key, parts.belongs_to;
CREATE VIEW reporting.budget_changes AS
 SELECT entries.tenant,
    entries.seq,
    entries.type,
    ('1970-01-01 00:00:00+00'::timestamp with time zone + ((given.recorded_us)::double precision * '00:00:00.000001'::interval)) AS at,
    given.scope,
    COALESCE(NULLIF(given.scope_id, ''::text), 'each'::text) AS scope_id,
    given.by AS changed_by,
    given.reason,
    (((given.previous -> 'tokens'::text))::numeric + COALESCE(((given.previous -> 'approved_tokens'::text))::numeric, (0)::numeric)) AS previous_tokens,
    (((given.budget -> 'tokens'::text))::numeric + COALESCE(((given.budget -> 'approved_tokens'::text))::numeric, (0)::numeric)) AS limit_tokens,
    given.tokens AS approved_tokens,
    ((((given.previous -> 'nanos'::text))::numeric + COALESCE(((given.previous -> 'approved_nanos'::text))::numeric, (0)::numeric)) * 0.000000001) AS previous_dollars,
    ((((given.budget -> 'nanos'::text))::numeric + COALESCE(((given.budget -> 'approved_nanos'::text))::numeric, (0)::numeric)) * 0.000000001) AS limit_dollars,
    (given.nanos * 0.000000001) AS approved_dollars
   FROM public.entries,
    LATERAL json_to_record((entries.body)::json) given(recorded_us bigint, scope text, scope_id text, by text, reason text, previous jsonb, budget jsonb, tokens numeric, nanos numeric)
  WHERE (entries.type = ANY (ARRAY['budget_set'::text, 'approved'::text]));
CREATE VIEW reporting.budgets AS
 SELECT known.tenant,
    known.scope,
    known.scope_id,
    ((COALESCE((own.body -> 'tokens'::text), (shared.body -> 'tokens'::text), (story.body -> 'tokens'::text),
        CASE
            WHEN (story.key IS NOT NULL) THEN '0'::jsonb
            ELSE NULL::jsonb
        END))::numeric + COALESCE(((own.body -> 'approved_tokens'::text))::numeric, (0)::numeric)) AS limit_tokens,
    COALESCE(balances.tokens, (0)::numeric) AS spent_tokens,
    (((COALESCE((own.body -> 'nanos'::text), (shared.body -> 'nanos'::text), (story.body -> 'nanos'::text),
        CASE
            WHEN (story.key IS NOT NULL) THEN '0'::jsonb
            ELSE NULL::jsonb
        END))::numeric + COALESCE(((own.body -> 'approved_nanos'::text))::numeric, (0)::numeric)) * 0.000000001) AS limit_dollars,
    (COALESCE(balances.nanos, (0)::numeric) * 0.000000001) AS spent_dollars
   FROM ((((( SELECT balances_1.tenant,
            balances_1.scope,
            balances_1.scope_id
           FROM public.balances balances_1
          WHERE ((balances_1.part = ''::text) AND (balances_1.scope = ANY (ARRAY['agent'::text, 'capsule'::text, 'story'::text, 'wave'::text, 'quarter'::text, 'year'::text])))
        UNION
         SELECT records.tenant,
            split_part(records.key, '/'::text, 1) AS split_part,
            substr(records.key, (strpos(records.key, '/'::text) + 1)) AS substr
           FROM public.records
          WHERE (records.kind = 'budget'::text)) known
     LEFT JOIN public.balances ON (((balances.tenant = known.tenant) AND (balances.scope = known.scope) AND (balances.scope_id = known.scope_id) AND (balances.part = ''::text))))
     LEFT JOIN public.records own ON (((own.tenant = known.tenant) AND (own.kind = 'budget'::text) AND (own.key = ((known.scope || '/'::text) || known.scope_id)))))
     LEFT JOIN public.records shared ON (((shared.tenant = known.tenant) AND (shared.kind = 'budget'::text) AND (shared.key = (known.scope || '/'::text)))))
     LEFT JOIN public.records story ON (((known.scope = 'story'::text) AND ((story.tenant = known.tenant) AND (story.kind = 'story'::text) AND (story.key = known.scope_id)))))
  WHERE (known.scope_id <> ''::text);
CREATE VIEW reporting.capsules AS
 SELECT tenant,
    key AS capsule,
    (body ->> 'agent_id'::text) AS agent,
    (body ->> 'story_id'::text) AS story,
    (body ->> 'wave_id'::text) AS wave,
    ((body ->> 'declared_tokens'::text))::numeric AS declared_tokens,
    (((body ->> 'declared_nanos'::text))::numeric * 0.000000001) AS declared_dollars,
    COALESCE(((body ->> 'closed'::text))::boolean, false) AS closed
   FROM public.records
  WHERE (kind = 'capsule'::text);
CREATE VIEW reporting.signals AS
 SELECT entries.tenant,
    entries.seq,
    given.signal AS type,
    ('1970-01-01 00:00:00+00'::timestamp with time zone + ((given.recorded_us)::double precision * '00:00:00.000001'::interval)) AS at,
    given.scope,
    given.scope_id,
    given.meter,
        CASE
            WHEN (given."limit" ~ '^-?[0-9]+(\.[0-9]+)?$'::text) THEN (given."limit")::numeric
            ELSE NULL::numeric
        END AS limit_amount,
        CASE
            WHEN (given.spent ~ '^-?[0-9]+(\.[0-9]+)?$'::text) THEN (given.spent)::numeric
            ELSE NULL::numeric
        END AS spent_amount,
    given.event_id,
    given.quota_id
   FROM public.entries,
    LATERAL json_to_record((entries.body)::json) given(signal text, recorded_us bigint, scope text, scope_id text, meter text, "limit" text, spent text, event_id text, quota_id text)
  WHERE (entries.type = 'signal'::text);
CREATE VIEW reporting.spend_by_day AS
 SELECT rollups.tenant,
    ((to_timestamp((((rollups.starts_us / 1000000) + 43200))::double precision) AT TIME ZONE rollups.grain))::date AS day,
    rollups.grain AS timezone,
    rollups.agent_id AS agent,
    rollups.capsule_id AS capsule,
    (declared.body ->> 'story_id'::text) AS story,
    (declared.body ->> 'wave_id'::text) AS wave,
    rollups.model,
    rollups.provider,
    rollups.namespace,
    rollups.labels,
    rollups.events,
    rollups.tokens_input,
    rollups.tokens_output,
    rollups.tokens_cache_read,
    rollups.tokens_cache_write,
    rollups.credits,
    (rollups.cost_nanos * 0.000000001) AS cost_dollars,
    rollups.unpriced_events,
    rollups.parent_id AS parent,
    (rollups.estimated_nanos * 0.000000001) AS estimated_dollars,
    (rollups.doubtful_nanos * 0.000000001) AS doubtful_dollars,
    rollups.doubtful_events,
    rollups.belongs_to,
    COALESCE(( SELECT base_models.base_model
           FROM public.base_models
          WHERE (base_models.name = COALESCE(rollups.model_key, rollups.model))), rollups.model) AS base_model
   FROM (public.whole_rollups rollups
     LEFT JOIN public.records declared ON (((declared.tenant = rollups.tenant) AND (declared.kind = 'capsule'::text) AND (declared.key = rollups.capsule_id) AND ((((declared.body ->> 'closed_spans'::text))::int8multirange @> (rollups.starts_us + '43200000000'::bigint)) IS NOT TRUE))))
  WHERE (rollups.grain > ''::text);
CREATE VIEW reporting.spend_by_quarter_hour AS
 SELECT rollups.tenant,
    to_timestamp(((rollups.starts_us / 1000000))::double precision) AS starts_at,
    rollups.agent_id AS agent,
    rollups.capsule_id AS capsule,
    (declared.body ->> 'story_id'::text) AS story,
    (declared.body ->> 'wave_id'::text) AS wave,
    rollups.model,
    rollups.provider,
    rollups.namespace,
    rollups.labels,
    rollups.events,
    rollups.tokens_input,
    rollups.tokens_output,
    rollups.tokens_cache_read,
    rollups.tokens_cache_write,
    rollups.credits,
    (rollups.cost_nanos * 0.000000001) AS cost_dollars,
    rollups.unpriced_events,
    rollups.parent_id AS parent,
    (rollups.estimated_nanos * 0.000000001) AS estimated_dollars,
    (rollups.doubtful_nanos * 0.000000001) AS doubtful_dollars,
    rollups.doubtful_events,
    rollups.belongs_to,
    COALESCE(( SELECT base_models.base_model
           FROM public.base_models
          WHERE (base_models.name = COALESCE(rollups.model_key, rollups.model))), rollups.model) AS base_model
   FROM (public.whole_rollups rollups
     LEFT JOIN public.records declared ON (((declared.tenant = rollups.tenant) AND (declared.kind = 'capsule'::text) AND (declared.key = rollups.capsule_id) AND ((((declared.body ->> 'closed_spans'::text))::int8multirange @> rollups.starts_us) IS NOT TRUE))))
  WHERE (rollups.grain = ''::text);
CREATE VIEW reporting.spend_entries AS
 SELECT entries.tenant,
    entries.seq,
    entries.type,
    COALESCE(given.event_id, given.id) AS event_id,
    ('1970-01-01 00:00:00+00'::timestamp with time zone + ((COALESCE(given.booked_us, given.at_us))::double precision * '00:00:00.000001'::interval)) AS at,
    ('1970-01-01 00:00:00+00'::timestamp with time zone + ((given.recorded_us)::double precision * '00:00:00.000001'::interval)) AS recorded_at,
    given.agent_id AS agent,
    given.capsule_id AS capsule,
    (declared.body ->> 'story_id'::text) AS story,
    (declared.body ->> 'wave_id'::text) AS wave,
    given.model,
    given.provider,
    given.namespace,
    given.labels,
    COALESCE(given.tokens_input, (0)::numeric) AS tokens_input,
    COALESCE(given.tokens_output, (0)::numeric) AS tokens_output,
    COALESCE(given.tokens_cache_read, (0)::numeric) AS tokens_cache_read,
    (COALESCE(given.tokens_cache_write, (0)::numeric) + COALESCE(given.tokens_cache_write_1h, (0)::numeric)) AS tokens_cache_write,
    COALESCE(given.credits, (0)::numeric) AS credits,
    (given.cost_nanos * 0.000000001) AS cost_dollars,
    given.rate,
    COALESCE(given.unpriced, false) AS unpriced,
    given.corrects_seq,
    given.reason,
    given.belongs_to,
    ('1970-01-01 00:00:00+00'::timestamp with time zone + ((given.at_us)::double precision * '00:00:00.000001'::interval)) AS happened_at,
    COALESCE(( SELECT base_models.base_model
           FROM public.base_models
          WHERE (base_models.name = COALESCE(given.model_key, given.model))), given.model) AS base_model
   FROM ((public.entries
     CROSS JOIN LATERAL json_to_record((entries.body)::json) given(id text, event_id text, at_us bigint, recorded_us bigint, agent_id text, capsule_id text, model text, provider text, namespace text, labels jsonb, tokens_input numeric, tokens_output numeric, tokens_cache_read numeric, tokens_cache_write numeric, tokens_cache_write_1h numeric, credits numeric, cost_nanos numeric, rate text, unpriced boolean, corrects_seq bigint, reason text, belongs_to text, booked_us bigint, model_key text))
     LEFT JOIN public.records declared ON (((declared.tenant = entries.tenant) AND (declared.kind = 'capsule'::text) AND (declared.key = given.capsule_id) AND ((((declared.body ->> 'closed_spans'::text))::int8multirange @> COALESCE(given.booked_us, given.at_us)) IS NOT TRUE))))
  WHERE (entries.type = ANY (ARRAY['token_consumed'::text, 'charge'::text, 'correction'::text, 'adjustment'::text]));
INSERT INTO public.balances VALUES
	('acme', 'tenant', '', '', 0, 0, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'agent', 'coder', 'usage/hour@1743458400', 1100000, 4500000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'coder', 'usage/day@1743458400', 1100000, 4500000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'quarter', '2025-Q2', '', 1100000, 4500000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'year', '2025', '', 1100000, 4500000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'tester', 'usage/hour@1797843600', 2000, 18000000, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'tester', 'usage/day@1797807600', 2000, 18000000, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'invocation', 'coder', 'c1', 1231823, 4809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'capsule', 'c1', '', 1231823, 4809500250, 0, 0, 0, 2000000000, 0, 0, '{"refused@10000000/10000000000": 0}'),
	('acme', 'agent', 'tester', 'namespace:commands/tick@0', 0, 0, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'tester', 'namespace:commands/day@1797807600', 0, 0, 10, 1, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'sleeper', 'usage/day@1797811200', 0, 750000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'capsule', 'c2', '', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'intern', '', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'intern', 'usage/hour@1797843600', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'intern', 'usage/day@1797807600', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'story', 's1', '', 1231823, 4809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'wave', 'w1', '', 1231823, 4809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'agent', 'tester', '', 2000, 18000000, 10, 1, 0, 0, 0, 0, '{"overrun": 0, "stop:halt": 0, "warning:75": 0}'),
	('acme', 'policy', 'notices', 'quota:mail#44/2592000s@1796256000', 0, 0, 0, 1, 0, 0, 0, 0, '{"mail@0/degrade": 0}'),
	('acme', 'policy', 'notices', 'quota:slack#45/2592000s@1796256000', 0, 0, 0, 1, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'coder', 'usage/hour@1797843600', 131823, 1309500250, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'invocation', 'coder', 'c2', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'coder', 'usage/day@1797807600', 131823, 1309500250, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'sleeper', '', 0, 750000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'sleeper', 'usage/hour@1797843600', 0, 750000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'coder', '', 1231823, 5809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'quarter', '2026-Q4', '', 133823, 2327500250, 25, 3, 0, 0, 0, 0, NULL),
	('acme', 'year', '2026', '', 133823, 2327500250, 25, 3, 0, 0, 0, 0, NULL),
	('acme', 'policy', 'notices', 'quota:sms#46/2592000s@1796256000', 0, 0, 0, 0, 0, 0, 0, 0, '{"sms@0/block": 0}'),
	('acme', 'agent', 'guest', 'namespace:commands/tick@0', 0, 0, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'guest', 'namespace:commands/day@1797807600', 0, 0, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'guest', '', 0, 0, 15, 2, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'guest', 'usage/hour@1797843600', 0, 0, 15, 2, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'guest', 'usage/day@1797807600', 0, 0, 15, 2, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'guest', 'namespace:meter/3600s@1797843600', 0, 0, 5, 1, 0, 0, 0, 0, NULL),
	('acme.teams', 'spawns', 'lead', '', 0, 0, 0, 0, 0, 0, 1, 0, NULL),
	('acme.teams', 'agent', 'scout', 'usage/hour@1797843600', 12000, 60000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'scout', 'usage/day@1797811200', 12000, 60000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'lead', 'usage/hour@1797843600', 12000, 60000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'lead', 'usage/day@1797811200', 12000, 60000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'label', 'team=red', 'quota:cap-team-red#6/all', 12000, 60000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'tenant', '', '', 0, 0, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'quarter', '2026-Q4', '', 12000, 810000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'spawns', 'coder', '', 0, 0, 0, 0, 0, 0, 1, 0, NULL),
	('acme.teams', 'agent', 'scout', '', 12000, 60000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'lead', '', 12000, 60000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'label', 'team=red', '', 0, 0, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'year', '2026', '', 16000, 6328000000, 0, 0, 0, 0, 0, 0, NULL),
	('globex', 'agent', 'coder', '', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('globex', 'agent', 'coder', 'usage/hour@1797843600', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('globex', 'agent', 'coder', 'usage/day@1797811200', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('globex', 'quarter', '2026-Q4', '', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('globex', 'year', '2026', '', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'coder', 'usage/hour@1780326000', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'coder', 'usage/day@1780286400', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'unattributed', 'usage/hour@1780315200', 0, 4482000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'unattributed', 'usage/day@1780286400', 0, 4482000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'unattributed', 'usage/hour@1780401600', 0, 2000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'unattributed', '', 0, 5482000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'unattributed', 'usage/hour@1780372800', 0, 0, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'unattributed', 'usage/day@1780372800', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'coder', '', 4000, 36000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'coder', 'usage/hour@1780498800', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'agent', 'coder', 'usage/day@1780459200', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme.teams', 'quarter', '2026-Q2', '', 4000, 5518000000, 0, 0, 0, 0, 0, 0, NULL);
INSERT INTO public.base_models VALUES
	('claude-sonnet-4-6', 'claude-sonnet-4-6'),
	('in-house', 'in-house');
INSERT INTO public.delivery_targets VALUES
	('policies', 1797844162150688);
INSERT INTO public.entries VALUES
	('acme', 1, 'settings_set', 'apply:6b28ecc2udDdiKMLNWLj-000000', '\x893cda1098c111dddb6d4b76d4dc6eafb95177e5181945c89adda647b1287303', '{"type":"settings_set","v":2,"seq":1,"recorded_us":1797844162391876,"by":"script","request":["apply:6b28ecc2udDdiKMLNWLj-000000","37a6a7fccd9f0d00",{"ok":true,"answer":{"changed":["timezone","rates","budgets.quarter.each.budget_dollars","budgets.wave.w1.budget_dollars","agents.coder.hard_cap_dollars","agents.guest.roles","skills.review"],"withdrawn":[],"dry_run":false}}],"settings":{"timezone":"Europe/Amsterdam"}}'),
	('acme', 2, 'rates_set', NULL, '\xae9ab0e71aeac2ec742a41667293e787eb28f7f23caa51605a79f2df577e6e34', '{"type":"rates_set","v":2,"seq":2,"recorded_us":1797844162391876,"by":"script","rates":[{"model":"claude-sonnet-4-6","input":"3","output":"15","cache_read":"0.30","cache_write":"3.75"}]}'),
	('acme', 3, 'skill_set', NULL, '\x26208ac28f29a48b48ff3f0227f1e412fd785cde71655e4844dd67f2f2609ff6', '{"type":"skill_set","v":2,"seq":3,"recorded_us":1797844162391876,"by":"script","skill":"review","avg_cost_nanos":400000000}'),
	('acme', 4, 'budget_set', NULL, '\xb62a078d3e5a3db976fd8318b4075e2b09eab5ec07c249d478cc4c178c3e0e34', '{"type":"budget_set","v":2,"seq":4,"recorded_us":1797844162391876,"by":"script","scope":"quarter","scope_id":"","previous":{},"budget":{"nanos":1000000000000},"reason":"applied from python"}'),
	('acme', 5, 'budget_set', NULL, '\xa6023c700071c775bd15cae29de6733d952f70a7389f5bc37fae2a7825c9739b', '{"type":"budget_set","v":2,"seq":5,"recorded_us":1797844162391876,"by":"script","scope":"wave","scope_id":"w1","previous":{},"budget":{"nanos":100000000000},"reason":"applied from python"}'),
	('acme', 6, 'agent_set', NULL, '\x2430f9619f9ccd248d3ae9c47cf17bfdc49ba5ab1191557af99ea9fa0f191160', '{"type":"agent_set","v":2,"seq":6,"recorded_us":1797844162391876,"by":"script","agent_id":"coder","agent":{"hard_cap_nanos":50000000000},"hard_cap_changed":true,"reason":"applied from python"}'),
	('acme', 7, 'agent_set', NULL, '\xc349fb3ae980c072f4dbc5af673a123c6079572b04dd00203b1345c977c9bf18', '{"type":"agent_set","v":2,"seq":7,"recorded_us":1797844162391876,"by":"script","agent_id":"guest","agent":{"roles":["player"]},"reason":"applied from python"}'),
	('acme', 8, 'configuration_applied', NULL, '\x25a1be9a7571d7922410c6a55d4374b2b8d8b3e7f3f55d2bdd8c814409421ac6', '{"type":"configuration_applied","v":2,"seq":8,"recorded_us":1797844162391876,"by":"script","source":"python","items":{"timezone":"f26d4efb3c185f49","rates":"7b7e329d9c073179","budgets\tquarter\teach\tbudget_dollars":"3d32e6dc48d0074e","budgets\twave\tw1\tbudget_dollars":"ded9bca2f54c2aa0","agents\tcoder\thard_cap_dollars":"b0274f2f8709e737","agents\tguest\troles":"24c5cdcb5a52562a","skills\treview":"daa82060ec903452"}}'),
	('acme', 9, 'capsule_accepted', 'accept_capsule:6b28ecc2udDdiKMLNWLj-000001', '\x1e7b44ba92252f01cafafbd61bd241ed3d352dd2a850f5fa83ddac1ffcfeb056', '{"type":"capsule_accepted","v":2,"seq":9,"recorded_us":1797844162403510,"by":"script","request":["accept_capsule:6b28ecc2udDdiKMLNWLj-000001","b0f4be725bb9fe90",{"ok":true,"answer":{"scope":"capsule","id":"c1","state":"ok","tokens":{"limit":10000000,"spent":0,"held":0,"remaining":10000000},"dollars":{"limit":"10.00","spent":"0.00","held":"0.00","remaining":"10.00"},"agent_id":"coder","story_id":"s1","wave_id":"w1"}}],"capsule_id":"c1","agent_id":"coder","story_id":"s1","wave_id":"w1","declared_tokens":10000000,"declared_nanos":10000000000,"budget":{"tokens":10000000,"nanos":10000000000}}'),
	('acme', 10, 'token_consumed', 'e:first', '\x4db8b901ce27e2ad97364b154d3474972ce4d8cf8bbd3199be48de7619422db4', '{"type":"token_consumed","v":2,"seq":10,"recorded_us":1797844162406264,"id":"first","digest":"4317d2348d05a6c5","at_us":1743460200000000,"agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000000,"tokens_output":100000,"cost_nanos":4500000000,"rate":"card 3/15"}'),
	('acme', 11, 'token_consumed', 'e:cached', '\xd8ac2e2bcb9a412ce36babf3c5e52349de67b16341fd6bcfd38559aae49bc81a', '{"type":"token_consumed","v":2,"seq":11,"recorded_us":1797844162406264,"id":"cached","digest":"dd0d608b5b2c1630","at_us":1797844162405812,"agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","labels":{"team":"Zoë''s \\ 検索"},"tokens_input":130213,"tokens_cache_read":128955,"tokens_cache_write":1253,"cost_nanos":43400250,"rate":"card 3/15","extra":{"trace":"kept"}}'),
	('acme', 12, 'token_consumed', 'e:unpriced', '\x8197e7914285a69a1cc012c175885475a3df440c9d6b491fa65cb2a973dfc77f', '{"type":"token_consumed","v":2,"seq":12,"recorded_us":1797844162406264,"id":"unpriced","digest":"6057a42a39dbc015","at_us":1797844162405812,"agent_id":"coder","capsule_id":"c1","model":"in-house","tokens_input":100,"tokens_output":10,"cost_nanos":0,"unpriced":true}'),
	('acme', 13, 'signal', NULL, '\xd2d3c434ffbf148aa0c7469bbf8ae4ace2c235a3de89596fc3ff13498076ab92', '{"type":"signal","v":2,"seq":13,"recorded_us":1797844162406264,"signal":"rate.unknown","scope":"model","scope_id":"in-house","event_id":"unpriced","notice":"unknown/in-house"}'),
	('acme', 14, 'token_consumed', 'e:6b28ecc2-ekko3Nw12yz-000000', '\xdff778e4d0cb583ffa287b2a8afb66b8f39c94acf832232fa84c0ad0d2cb9850', '{"type":"token_consumed","v":2,"seq":14,"recorded_us":1797844162417637,"id":"6b28ecc2-ekko3Nw12yz-000000","digest":"5e3ade3b6f05d387","at_us":1797844162415570,"agent_id":"tester","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000,"tokens_output":1000,"cost_nanos":18000000,"rate":"card 3/15"}'),
	('acme', 15, 'charge', 'e:6b28ecc2-ekko3Nw12yz-000001', '\x494a4f968d3cd51341b2dba35ea0a957a88a297811a1eb26c87e2d318dc4a8ea', '{"type":"charge","v":2,"seq":15,"recorded_us":1797844162417637,"id":"6b28ecc2-ekko3Nw12yz-000001","digest":"40865c03c0ab2e1f","at_us":1797844162415570,"agent_id":"tester","namespace":"commands","credits":10,"cost_nanos":0,"commands":["spawn"]}'),
	('acme', 16, 'correction', 'correct:6b28ecc2udDdiKMLNWLj-000002', '\xe4e9fe03ada115ddb06835019cffa428b0a287adc99c234c5e4ac71adf2e3a23', '{"type":"correction","v":2,"seq":16,"recorded_us":1797844162417637,"by":"script","request":["correct:6b28ecc2udDdiKMLNWLj-000002","04a625d6e0d3018f",{"ok":true,"answer":{"event_id":"unpriced","changed":true,"dry_run":false,"unpriced":false,"previous_cost_dollars":"0.00","cost_dollars":"0.25","change_dollars":"0.25","tokens_input":100,"tokens_output":10}}],"at_us":1797844162405812,"agent_id":"coder","capsule_id":"c1","model":"in-house","cost_nanos":250000000,"rate":"stated","event_id":"unpriced","corrects_seq":12,"was_unpriced":true,"amended":{"tokens_input":100,"tokens_output":10,"cost_nanos":250000000,"unpriced":false,"stated":true},"reason":"the invoice came","accounts":[["invocation","coder","c1"],["capsule","c1",""],["story","s1",""],["wave","w1",""],["agent","coder",""],["agent","coder","usage/hour@1797843600"],["agent","coder","usage/day@1797807600"],["quarter","2026-Q4",""],["year","2026",""]]}'),
	('acme', 17, 'hold_placed', 'hold:6b28ecc2tN1fgAG6fm3d-000000', '\x368d6717c6b42a7314c7a1997e2a55d3450fb55c676e6aafddf065f6758b337d', '{"type":"hold_placed","v":2,"seq":17,"recorded_us":1797844162423852,"by":"script","request":["hold:6b28ecc2tN1fgAG6fm3d-000000","50b5df394643c79a",{"ok":true,"answer":{"id":"6b28ecc2tN1fgAG6fm3d-000000","expires_at":"2026-12-21T09:19:22.423852Z","tokens":2200,"cost_dollars":"0.0186","model":"claude-sonnet-4-6","provider":"anthropic","tokens_output":1000}}],"hold_id":"6b28ecc2tN1fgAG6fm3d-000000","agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","tokens":2200,"estimate_nanos":18600000,"expires_us":1797844762423852,"tokens_output":1000}'),
	('acme', 18, 'hold_extended', 'extend:6b28ecc2udDdiKMLNWLj-000004', '\xd87cd55975ee99c394e98ab7c9c5e0efce77d15f0cf0d94faca6e295a264699c', '{"type":"hold_extended","v":2,"seq":18,"recorded_us":1797844162425359,"by":"script","request":["extend:6b28ecc2udDdiKMLNWLj-000004","da9bf2bc5954127b",{"ok":true,"answer":{"id":"6b28ecc2tN1fgAG6fm3d-000000","expires_at":"2026-12-21T09:24:22.425359Z"}}],"hold_id":"6b28ecc2tN1fgAG6fm3d-000000","expires_us":1797845062425359}'),
	('acme', 19, 'token_consumed', 'e:6b28ecc2-ekko3Nw12yz-000002', '\xcc983bb825591c1bc944efdf29aca2f829e2aa10c1c7368088e66041f1831c77', '{"type":"token_consumed","v":2,"seq":19,"recorded_us":1797844162426990,"id":"6b28ecc2-ekko3Nw12yz-000002","digest":"cd3240c749f5f597","at_us":1797844162426536,"agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1200,"tokens_output":300,"cost_nanos":8100000,"rate":"card 3/15","hold_id":"6b28ecc2tN1fgAG6fm3d-000000","settles":true}'),
	('acme', 20, 'hold_placed', 'hold:6b28ecc2tN1fgAG6fm3d-000001', '\x67d2a72a06caa68b150521acd947dd8bfe8ddfe89d896370348aa67e61730775', '{"type":"hold_placed","v":2,"seq":20,"recorded_us":1797844162427220,"by":"script","request":["hold:6b28ecc2tN1fgAG6fm3d-000001","2dd6158f627ba003",{"ok":true,"answer":{"id":"6b28ecc2tN1fgAG6fm3d-000001","expires_at":"2026-12-21T09:19:22.427220Z","tokens":0,"cost_dollars":"0.40"}}],"hold_id":"6b28ecc2tN1fgAG6fm3d-000001","agent_id":"coder","capsule_id":"c1","skill":"review","estimate_nanos":400000000,"expires_us":1797844762427220}'),
	('acme', 21, 'hold_released', 'release:6b28ecc2udDdiKMLNWLj-000006', '\xfe45fa51eced4c57df3acd5f85c968e227918e40ab274fa50ef957b7c683b8fb', '{"type":"hold_released","v":2,"seq":21,"recorded_us":1797844162429708,"by":"script","request":["release:6b28ecc2udDdiKMLNWLj-000006","5288c626af019e45",{"ok":true,"answer":{"id":"6b28ecc2tN1fgAG6fm3d-000001","was_open":true}}],"hold_id":"6b28ecc2tN1fgAG6fm3d-000001"}'),
	('acme', 22, 'signal', NULL, '\x81d2419b0af85004349f581eea926398db7e0bec8f27e28bb5bede19d71c9e9f', '{"type":"signal","v":2,"seq":22,"recorded_us":1797844162430779,"by":"script","signal":"budget.refused","scope":"capsule","scope_id":"c1","meter":"dollars","limit":"10.00","spent":"4.80150025","event_id":"6b28ecc2tN1fgAG6fm3d-000002","capsule_id":"c1","data":{"agent_id":"coder","reason":"over_budget","requested":"6.00","detail":"capsule ''c1'' has $4.80150025 spent against its budget of $10.00; $6.00 more would pass it by $0.80150025","remedy":"an engineering lead raises the budget"},"account":["capsule","c1",""],"mark":"refused@10000000/10000000000"}'),
	('acme', 23, 'refused', 'hold:6b28ecc2tN1fgAG6fm3d-000002', '\x9783a4fa059991bcc4a1e7c0c5e4be8d2acd4f68c07f6370fb8c90377afbd347', '{"type":"refused","v":2,"seq":23,"recorded_us":1797844162430779,"by":"script","request":["hold:6b28ecc2tN1fgAG6fm3d-000002","7b34da4a4db7279a",{"ok":false,"refusal":{"reason":"over_budget","detail":"capsule ''c1'' has $4.80150025 spent against its budget of $10.00; $6.00 more would pass it by $0.80150025","scope":"capsule","scope_id":"c1","meter":"dollars","limit":"10.00","spent":"4.80150025","held":"0.00","requested":"6.00","over_by":"0.80150025","remedy":"an engineering lead raises the budget"}}],"asked":"hold","agent_id":"coder","refusal":{"reason":"over_budget","detail":"capsule ''c1'' has $4.80150025 spent against its budget of $10.00; $6.00 more would pass it by $0.80150025","scope":"capsule","scope_id":"c1","meter":"dollars","limit":"10.00","spent":"4.80150025","held":"0.00","requested":"6.00","over_by":"0.80150025","remedy":"an engineering lead raises the budget"},"call":{"agent_id":"coder","expires_us":0,"tokens":0,"nanos":6000000000,"accounts":[],"capsule_id":"c1"}}'),
	('acme', 24, 'refused', 'hold:6b28ecc2tN1fgAG6fm3d-000003', '\x2072698b76e66d0096b5e747eb2ea4f748f74fdf3c053d0d837893f66f198c1d', '{"type":"refused","v":2,"seq":24,"recorded_us":1797844162432433,"by":"script","request":["hold:6b28ecc2tN1fgAG6fm3d-000003","02bce342cc8f0910",{"ok":false,"refusal":{"reason":"unknown_skill","detail":"the skill ''juggling'' has no avg_cost_dollars","field":"skill"}}],"asked":"hold","agent_id":"coder","refusal":{"reason":"unknown_skill","detail":"the skill ''juggling'' has no avg_cost_dollars","field":"skill"}}'),
	('acme', 25, 'checkpoint', 'checkpoint:6b28ecc2udDdiKMLNWLj-000007', '\x2fe9a5b59b35a7dec8ae7f142f95cf1d4bc7f0d118eea98191c23ff20bbe21f6', '{"type":"checkpoint","v":2,"seq":25,"recorded_us":1797844162433984,"by":"script","request":["checkpoint:6b28ecc2udDdiKMLNWLj-000007","b88d358f4171fe72",{"ok":true,"answer":{"scope":"capsule","id":"c1","state":"ok","tokens":{"limit":10000000,"spent":1231823,"held":0,"remaining":8768177},"dollars":{"limit":"10.00","spent":"4.80150025","held":"0.00","remaining":"5.19849975"},"agent_id":"coder","story_id":"s1","wave_id":"w1","warning":false,"plan":{"cost_dollars":"0.40","fits":true,"refusal":null}}}],"capsule_id":"c1","state":"ok","skills":["review"],"fits":true}'),
	('acme', 26, 'capsule_accepted', 'accept_capsule:6b28ecc2udDdiKMLNWLj-000008', '\x88ce8fd80bfc7b4e9d99968b8fca38a3cea9ca59de4d1faebdce0f0eeeeca4db', '{"type":"capsule_accepted","v":2,"seq":26,"recorded_us":1797844162435109,"by":"script","request":["accept_capsule:6b28ecc2udDdiKMLNWLj-000008","8df235331651aaae",{"ok":true,"answer":{"scope":"capsule","id":"c2","state":"ok","tokens":{"limit":1000,"spent":0,"held":0,"remaining":1000},"dollars":{"limit":"1.00","spent":"0.00","held":"0.00","remaining":"1.00"},"agent_id":"coder"}}],"capsule_id":"c2","agent_id":"coder","declared_tokens":1000,"declared_nanos":1000000000,"budget":{"tokens":1000,"nanos":1000000000}}'),
	('acme', 27, 'token_consumed', 'e:over', '\xdc7121752c2f9eb7e5903d633e8c833b309c4fdcad11a12baf70fa752e212c65', '{"type":"token_consumed","v":2,"seq":27,"recorded_us":1797844162437920,"id":"over","digest":"e8e6dcf148c7fb8c","at_us":1797844162437554,"agent_id":"coder","capsule_id":"c2","cost_nanos":1000000000,"rate":"stated"}'),
	('acme', 28, 'signal', NULL, '\x857c52bb576cb4da025f709dac99748833a73e1a0e8ff80da7977d3153340b51', '{"type":"signal","v":2,"seq":28,"recorded_us":1797844162437920,"signal":"budget.warning","scope":"capsule","scope_id":"c2","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"over","percent":75,"account":["capsule","c2",""],"mark":"warning:75"}'),
	('acme', 29, 'signal', NULL, '\x43894c41b859f815ca34b6ca101cfc62057530e5ad515b9771670a22305e7223', '{"type":"signal","v":2,"seq":29,"recorded_us":1797844162437920,"signal":"budget.circuit_breaker","scope":"capsule","scope_id":"c2","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"over","account":["capsule","c2",""],"mark":"stop:halt"}'),
	('acme', 30, 'approved', 'approve:approval', '\x5282a8bba6ed1dad3da32c4a025fd0525d435c2fa3ef8c456e275d4b15da7d82', '{"type":"approved","v":2,"seq":30,"recorded_us":1797844162440943,"by":"script","request":["approve:approval","ef9e5c89c9a34ae5",{"ok":true,"answer":{"scope":"capsule","id":"c2","state":"ok","tokens":{"limit":1000,"spent":0,"held":0,"remaining":1000},"dollars":{"limit":"5.00","spent":"1.00","held":"0.00","remaining":"4.00"},"agent_id":"coder"}}],"scope":"capsule","scope_id":"c2","nanos":4000000000,"reason":"a larger diff"}'),
	('acme', 31, 'rearmed', NULL, '\x5f570cac3de003838d21ae4e1db1d97548a2a75787d593344c678d9092088a3c', '{"type":"rearmed","v":2,"seq":31,"recorded_us":1797844162440943,"account":["capsule","c2",""],"marks":["stop:halt","warning:75"]}'),
	('acme', 32, 'signal', NULL, '\xddd405ca8cec020b7cb12f36488ecb91d01d4d985c6736cd730f24f4f14cb953', '{"type":"signal","v":2,"seq":32,"recorded_us":1797844162440943,"signal":"budget.resumed","scope":"capsule","scope_id":"c2","meter":"dollars","limit":"5.00","spent":"1.00"}'),
	('acme', 33, 'capsule_closed', 'close_capsule:6b28ecc2udDdiKMLNWLj-00000b', '\x90030b28ba8254dec4ffac685b96e0322318bb23436e881e0497f85024715f59', '{"type":"capsule_closed","v":2,"seq":33,"recorded_us":1797844162442270,"by":"script","request":["close_capsule:6b28ecc2udDdiKMLNWLj-00000b","4ee9519abf409fb6",{"ok":true,"answer":{"scope":"capsule","id":"c2","state":"ok","tokens":{"limit":1000,"spent":0,"held":0,"remaining":1000},"dollars":{"limit":"5.00","spent":"1.00","held":"0.00","remaining":"4.00"},"agent_id":"coder","closed":true}}],"capsule_id":"c2","reason":"done"}'),
	('acme', 66, 'tech_debt_closed', 'close_tech_debt:6b28ecc2udDdiKMLNWLj-000024', '\x03535d89cb5ba0a67936f2a634755ce1d01a0826425938ed236ed2c8deccd97b', '{"type":"tech_debt_closed","v":2,"seq":66,"recorded_us":1797844162494502,"by":"script","request":["close_tech_debt:6b28ecc2udDdiKMLNWLj-000024","66a0c8b3a50278eb",{"ok":true,"answer":{"id":"debt-63"}}],"item_id":"debt-63","reason":"agreed"}'),
	('acme', 34, 'agent_set', 'set_agent:6b28ecc2udDdiKMLNWLj-00000c', '\xdf1221297c5af37b3879bc346448dc4e709ff1614ed9c509bbc2820001c354f4', '{"type":"agent_set","v":2,"seq":34,"recorded_us":1797844162443531,"by":"script","request":["set_agent:6b28ecc2udDdiKMLNWLj-00000c","d2a2d8580ed9f2f3",{"ok":true,"answer":{"agent_id":"intern","hard_cap_tokens":null,"hard_cap_dollars":"1.00","roles":[],"tier":null,"quotas":null,"meter_limit":null}}],"agent_id":"intern","agent":{"hard_cap_nanos":1000000000},"hard_cap_changed":true}'),
	('acme', 35, 'token_consumed', 'e:runaway', '\xf291ff270aa06fc5fc6af8126f0a31c822b80116072af5652fc384e63cf85282', '{"type":"token_consumed","v":2,"seq":35,"recorded_us":1797844162445304,"id":"runaway","digest":"3d5e10aed9d78f56","at_us":1797844162444943,"agent_id":"intern","cost_nanos":1000000000,"rate":"stated"}'),
	('acme', 36, 'signal', NULL, '\x241cf92b3d1e7cbd234500bad3538e06332892909dda002e6b7591bd1b84c1d3', '{"type":"signal","v":2,"seq":36,"recorded_us":1797844162445304,"signal":"budget.warning","scope":"agent","scope_id":"intern","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"runaway","percent":75,"account":["invocation","intern",""],"mark":"warning:75"}'),
	('acme', 37, 'signal', NULL, '\x1440944ef6928ab7bbfbe3615a21c89f5e300cdc46344c037617141d0265caf5', '{"type":"signal","v":2,"seq":37,"recorded_us":1797844162445304,"signal":"budget.circuit_breaker","scope":"agent","scope_id":"intern","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"runaway","account":["invocation","intern",""],"mark":"stop:halt"}'),
	('acme', 38, 'agent_reset', 'reset_agent:6b28ecc2udDdiKMLNWLj-00000e', '\xc646b3d1df24e7260d9b547b47df12dbe519da1f6662af344adf99fa6d3402ee', '{"type":"agent_reset","v":2,"seq":38,"recorded_us":1797844162449213,"by":"script","request":["reset_agent:6b28ecc2udDdiKMLNWLj-00000e","f0f1d58be9c434c7",{"ok":true,"answer":{"scope":"agent","id":"intern","state":"ok","tokens":{"limit":null,"spent":0,"held":0,"remaining":null},"dollars":{"limit":null,"spent":"1.00","held":"0.00","remaining":null}}}],"agent_id":"intern","reason":"mended"}'),
	('acme', 39, 'signal', NULL, '\x9a9e86b59333e76288ec3f9778c16836737a40364cb9c3c559b4b4b38f7857e4', '{"type":"signal","v":2,"seq":39,"recorded_us":1797844162449213,"by":"script","signal":"budget.resumed","scope":"agent","scope_id":"intern"}'),
	('acme', 40, 'budget_set', 'set_budget:6b28ecc2udDdiKMLNWLj-00000f', '\x742f50d356d53fb44c1812d7e3ded9d6c0d54c53008a4287d3cb81968d7f2563', '{"type":"budget_set","v":2,"seq":40,"recorded_us":1797844162450605,"by":"script","request":["set_budget:6b28ecc2udDdiKMLNWLj-00000f","f6fe2d26a3e86711",{"ok":true,"answer":{"scope":"agent","id":"tester","state":"halted","tokens":{"limit":1000,"spent":2000,"held":0,"remaining":0},"dollars":{"limit":null,"spent":"0.018","held":"0.00","remaining":null}}}],"scope":"agent","scope_id":"tester","previous":{},"budget":{"tokens":1000,"at_cap":"halt"}}'),
	('acme', 41, 'signal', NULL, '\x023f2e856243e88dc5844c98f964d48973bb5c1966c2e4a884b1fc0208f5076e', '{"type":"signal","v":2,"seq":41,"recorded_us":1797844162450605,"signal":"budget.warning","scope":"agent","scope_id":"tester","meter":"tokens","limit":1000,"spent":2000,"percent":75,"account":["agent","tester",""],"mark":"warning:75"}'),
	('acme', 42, 'signal', NULL, '\x761a389cec64dfc0dcc95aef288900290d756479a29c8a23dc57b153a781e820', '{"type":"signal","v":2,"seq":42,"recorded_us":1797844162450605,"signal":"budget.circuit_breaker","scope":"agent","scope_id":"tester","meter":"tokens","limit":1000,"spent":2000,"account":["agent","tester",""],"mark":"stop:halt"}'),
	('acme', 43, 'signal', NULL, '\x4ae6a2026860ea93395a15d21f1cb68c99c81a76fbc943a0908200dceef9e351', '{"type":"signal","v":2,"seq":43,"recorded_us":1797844162450605,"signal":"budget.overrun","scope":"agent","scope_id":"tester","meter":"tokens","limit":1000,"spent":2000,"account":["agent","tester",""],"mark":"overrun"}'),
	('acme', 44, 'quota_set', 'create_policy:6b28ecc2udDdiKMLNWLj-000010', '\xa0215b86dd04a41e5566d24dc658c94bd7dc81583333e63bc063e80b2c0fef81', '{"type":"quota_set","v":2,"seq":44,"recorded_us":1797844162453203,"by":"script","request":["create_policy:6b28ecc2udDdiKMLNWLj-000010","073f553e5f34324d",{"ok":true,"answer":{"id":"mail","namespace":"notices","tenant":"acme","provider":"mail","max_actions":0,"window":"monthly","overage_behavior":{"degrade":{"fallback_provider":"slack"}},"enabled":true,"description":null,"labels":{},"created_at":"2026-12-21T09:09:22.453203Z","updated_at":"2026-12-21T09:09:22.453203Z"}}],"quota_id":"mail","policy":{"namespace":"notices","provider":"mail","max_actions":0,"window":"monthly","overage_behavior":{"degrade":{"fallback_provider":"slack"}}}}'),
	('acme', 45, 'quota_set', 'create_policy:6b28ecc2udDdiKMLNWLj-000011', '\x2ad7dd0016546c35afaa01ae47a5c3cbae9ca26ca8f17cd1fc39a3957f3a3cc8', '{"type":"quota_set","v":2,"seq":45,"recorded_us":1797844162455023,"by":"script","request":["create_policy:6b28ecc2udDdiKMLNWLj-000011","7a025de39cd9bdcb",{"ok":true,"answer":{"id":"slack","namespace":"notices","tenant":"acme","provider":"slack","max_actions":1,"window":"monthly","overage_behavior":"warn","enabled":true,"description":null,"labels":{},"created_at":"2026-12-21T09:09:22.455023Z","updated_at":"2026-12-21T09:09:22.455023Z"}}],"quota_id":"slack","policy":{"namespace":"notices","provider":"slack","max_actions":1,"window":"monthly","overage_behavior":"warn"}}'),
	('acme', 46, 'quota_set', 'create_policy:6b28ecc2udDdiKMLNWLj-000012', '\xf0b79431f5bb5fc9cc9a63c2ed248e183f3e77fec4335b4e873472c4abff5185', '{"type":"quota_set","v":2,"seq":46,"recorded_us":1797844162456275,"by":"script","request":["create_policy:6b28ecc2udDdiKMLNWLj-000012","6daadf798f03aa31",{"ok":true,"answer":{"id":"sms","namespace":"notices","tenant":"acme","provider":"sms","max_actions":5,"window":"monthly","overage_behavior":"block","enabled":true,"description":null,"labels":{},"created_at":"2026-12-21T09:09:22.456275Z","updated_at":"2026-12-21T09:09:22.456275Z"}}],"quota_id":"sms","policy":{"namespace":"notices","provider":"sms","max_actions":5,"window":"monthly","overage_behavior":"block"}}'),
	('acme', 47, 'quota_set', 'update_policy:6b28ecc2udDdiKMLNWLj-000013', '\x9252bc27eabc499a854562a65c66c65f8c935064369a03900c8f479a451106bd', '{"type":"quota_set","v":2,"seq":47,"recorded_us":1797844162457682,"by":"script","request":["update_policy:6b28ecc2udDdiKMLNWLj-000013","9c5d01cb2bd184b6",{"ok":true,"answer":{"id":"sms","namespace":"notices","tenant":"acme","provider":"sms","max_actions":0,"window":"monthly","overage_behavior":"block","enabled":true,"description":null,"labels":{},"created_at":"2026-12-21T09:09:22.456275Z","updated_at":"2026-12-21T09:09:22.457682Z"}}],"quota_id":"sms","policy":{"namespace":"notices","provider":"sms","max_actions":0,"window":"monthly","overage_behavior":"block"}}'),
	('acme', 48, 'dispatched', 'dispatch:6b28ecc2udDdiKMLNWLj-000014', '\x7bdd1b98e889b6df9b25d5aa830281b1f6306b1c40bb1011f1e6bc485e339f95', '{"type":"dispatched","v":2,"seq":48,"recorded_us":1797844162458634,"by":"script","request":["dispatch:6b28ecc2udDdiKMLNWLj-000014","cac27cf993d88769",{"ok":true,"answer":{"outcome":"degraded","provider":"slack"}}],"namespace":"notices","asked_provider":"mail","provider":"slack","outcome":"degraded","counted":["mail","slack"],"overages":[{"quota_id":"mail","action":"degrade","limit":0,"used":1,"target":"slack"}]}'),
	('acme', 49, 'signal', NULL, '\x4f3df855a88555f5f3538f679c602a3b4847577c4730cf9e6fa273ffcbe9349f', '{"type":"signal","v":2,"seq":49,"recorded_us":1797844162458634,"by":"script","signal":"quota.degraded","scope":"provider","scope_id":"mail","meter":"actions","limit":0,"spent":1,"event_id":"6b28ecc2udDdiKMLNWLj-000014","quota_id":"mail","resets_at":"2027-01-02T00:00:00Z","account":["policy","notices","quota:mail#44/2592000s@1796256000"],"mark":"mail@0/degrade"}'),
	('acme', 50, 'signal', NULL, '\x71d148ce4446881ca8316b500009d19e50f8584fc403ceadbcada2e869f45880', '{"type":"signal","v":2,"seq":50,"recorded_us":1797844162460630,"by":"script","signal":"quota.exceeded","scope":"provider","scope_id":"sms","meter":"actions","limit":0,"spent":0,"event_id":"6b28ecc2udDdiKMLNWLj-000015","quota_id":"sms","resets_at":"2027-01-02T00:00:00Z","account":["policy","notices","quota:sms#46/2592000s@1796256000"],"mark":"sms@0/block"}'),
	('acme', 51, 'refused', 'dispatch:6b28ecc2udDdiKMLNWLj-000015', '\xef37605907d8fab0c1a3e0b1ab37c00457200cd9de83d4d8882ae605a2be4e28', '{"type":"refused","v":2,"seq":51,"recorded_us":1797844162460630,"by":"script","request":["dispatch:6b28ecc2udDdiKMLNWLj-000015","0c29fae0690201b6",{"ok":false,"refusal":{"reason":"quota_exceeded","detail":"provider ''sms'' has 0 actions spent against its quota sms of 0 actions; 1 action more would pass it by 1 action","scope":"provider","scope_id":"sms","quota_id":"sms","meter":"actions","limit":0,"spent":0,"held":0,"requested":1,"over_by":1,"resets_at":"2027-01-02T00:00:00Z","remedy":"the window reopens, or an engineering lead raises the quota sms"}}],"asked":"dispatch","refusal":{"reason":"quota_exceeded","detail":"provider ''sms'' has 0 actions spent against its quota sms of 0 actions; 1 action more would pass it by 1 action","scope":"provider","scope_id":"sms","quota_id":"sms","meter":"actions","limit":0,"spent":0,"held":0,"requested":1,"over_by":1,"resets_at":"2027-01-02T00:00:00Z","remedy":"the window reopens, or an engineering lead raises the quota sms"}}'),
	('acme', 52, 'quota_set', 'set_limit:6b28ecc2udDdiKMLNWLj-000017', '\x128b77c1cf3180115c001cb0e8aa87b5bba3325db73a27116547e00593785d48', '{"type":"quota_set","v":2,"seq":52,"recorded_us":1797844162463740,"by":"script","request":["set_limit:6b28ecc2udDdiKMLNWLj-000017","f4ecc4db46e69783",{"ok":true,"answer":{"id":"models","scope":"model","max_dollars":"500","window":{"calendar":"month"}}}],"quota_id":"models","limit":{"id":"models","scope":"model","max_dollars":"500","window":{"calendar":"month"}}}'),
	('acme', 53, 'quota_set', 'set_limit:6b28ecc2udDdiKMLNWLj-000018', '\xbf77cbdf35449b2dfcd75aace9af35aef1c9b02598de9f1a04b37dfd127a9fa2', '{"type":"quota_set","v":2,"seq":53,"recorded_us":1797844162465304,"by":"script","request":["set_limit:6b28ecc2udDdiKMLNWLj-000018","39924a0bf0cdb762",{"ok":true,"answer":{"id":"burst","scope":"agent","max_tokens":1000000,"window":{"bucket":{"seconds":60}}}}],"quota_id":"burst","limit":{"id":"burst","scope":"agent","max_tokens":1000000,"window":{"bucket":{"seconds":60}}}}'),
	('acme', 54, 'quota_deleted', 'delete_quota:6b28ecc2udDdiKMLNWLj-000019', '\x1e31834db93057cceb152f1d336a42806e6faeab4201bad4b219fc77cde72403', '{"type":"quota_deleted","v":2,"seq":54,"recorded_us":1797844162466714,"by":"script","request":["delete_quota:6b28ecc2udDdiKMLNWLj-000019","d4ff2ae0d1ac7f60",{"ok":true,"answer":{"id":"burst"}}],"quota_id":"burst"}'),
	('acme', 55, 'charge', 'commands:6b28ecc2udDdiKMLNWLj-00001a', '\x6b78e0928e24f28d6be5cb88c9ca2fbe8d91d2eee5e07849b331d8ec135c23d7', '{"type":"charge","v":2,"seq":55,"recorded_us":1797844162467740,"by":"script","request":["commands:6b28ecc2udDdiKMLNWLj-00001a","d27ec9534f27834f",{"ok":true,"answer":{"agent_id":"guest","commands":1,"credits":10,"remaining_in_tick":499,"remaining_today":199990}}],"at_us":1797844162467740,"agent_id":"guest","namespace":"commands","credits":10,"cost_nanos":0,"commands":["spawn"]}'),
	('acme', 56, 'refused', 'commands:6b28ecc2udDdiKMLNWLj-00001b', '\xa445696ccaae6647beac0d4616d2d1ea1ecf6483a4a7e591a1fa01fdbf1cfde5', '{"type":"refused","v":2,"seq":56,"recorded_us":1797844162469302,"by":"script","request":["commands:6b28ecc2udDdiKMLNWLj-00001b","0898e6692899bdd2",{"ok":false,"refusal":{"reason":"not_permitted","detail":"Actor guest with roles [''player''] is not permitted to run ''add_processor''","scope":"agent","scope_id":"guest","remedy":"an engineering lead gives the agent a role that includes the command"}}],"asked":"commands","agent_id":"guest","refusal":{"reason":"not_permitted","detail":"Actor guest with roles [''player''] is not permitted to run ''add_processor''","scope":"agent","scope_id":"guest","remedy":"an engineering lead gives the agent a role that includes the command"}}'),
	('acme', 57, 'tick', 'tick:6b28ecc2udDdiKMLNWLj-00001c', '\x463905f4d8d64c9578ed6b6361f06618db95c951c8bec757e2663d26a47c7f4c', '{"type":"tick","v":2,"seq":57,"recorded_us":1797844162470534,"by":"script","request":["tick:6b28ecc2udDdiKMLNWLj-00001c","88a3d2806dbb7c8d",{"ok":true,"answer":{"tick":1}}],"tick":1}'),
	('acme', 58, 'charge', 'meter_charge:6b28ecc2udDdiKMLNWLj-00001d', '\x7be687945ca7260517e06ce15ef759c1f3c8f03a2f89a9588af1121b2448b04b', '{"type":"charge","v":2,"seq":58,"recorded_us":1797844162471492,"by":"script","request":["meter_charge:6b28ecc2udDdiKMLNWLj-00001d","56269564b35ffed1",{"ok":true,"answer":{"agent_id":"guest","remaining":9995,"limit":10000,"reset_at":1797847200,"used":5,"window_start":1797843600,"cost":5}}],"at_us":1797844162471492,"agent_id":"guest","namespace":"meter","credits":5,"cost_nanos":0,"commands":["query"]}'),
	('acme', 59, 'spawn_started', 'spawn:6b28ecc2udDdiKMLNWLj-00001f', '\x553a4df18118894050ff8bfbe2ced9fc9a646f8183ed1eed2768151a90b67aa6', '{"type":"spawn_started","v":2,"seq":59,"recorded_us":1797844162480915,"by":"script","request":["spawn:6b28ecc2udDdiKMLNWLj-00001f","384448a17a93dedc",{"ok":true,"answer":{"agent_id":"scout","parent_id":"coder","depth":2,"expires_at":"2026-12-21T09:19:22.480915Z"}}],"agent_id":"scout","parent_id":"coder","root_id":"coder","depth":2,"expires_us":1797844762480915}'),
	('acme', 60, 'spawn_extended', 'extend_spawn:6b28ecc2udDdiKMLNWLj-000020', '\xcba1724c85410a28f8bd7fd0e5b43ca83e904d3b36f0fcf10dd87a11b606c3ab', '{"type":"spawn_extended","v":2,"seq":60,"recorded_us":1797844162482401,"by":"script","request":["extend_spawn:6b28ecc2udDdiKMLNWLj-000020","2f6440484275074e",{"ok":true,"answer":{"id":"scout","expires_at":"2026-12-21T09:24:22.482401Z"}}],"agent_id":"scout","expires_us":1797845062482401}'),
	('acme', 61, 'spawn_ended', 'end_spawn:6b28ecc2udDdiKMLNWLj-000022', '\x7b1b0cb6fc42cd3ee0a6d3373758d0e347ac9aa23319dcb18477125238575f7f', '{"type":"spawn_ended","v":2,"seq":61,"recorded_us":1797844162484264,"by":"script","request":["end_spawn:6b28ecc2udDdiKMLNWLj-000022","5ccc22ee14e2bc1a",{"ok":true,"answer":{"id":"scout","was_open":true}}],"agent_id":"scout","cause":"ended"}'),
	('acme', 62, 'rates_set', 'apply:6b28ecc2udDdiKMLNWLj-000023', '\x5c5a9473f049fd70724be96258b23fa1fd7b060d96cdfececd213b1b10c3e0d5', '{"type":"rates_set","v":2,"seq":62,"recorded_us":1797844162485388,"by":"script","request":["apply:6b28ecc2udDdiKMLNWLj-000023","660d2797655fb96a",{"ok":true,"answer":{"changed":["rates"],"withdrawn":[],"dry_run":false}}],"rates":[{"model":"claude-sonnet-4-6","input":"3","output":"15","cache_read":"0.30","cache_write":"3.75"},{"model":"claude-sonnet-4-6","input":"6","output":"30","from":"2099-01-01"}]}'),
	('acme', 63, 'tech_debt_opened', NULL, '\x684d9173b3ef343393fcfc2aed959d640b5c13c92492ffe20939d412ff6ba297', '{"type":"tech_debt_opened","v":2,"seq":63,"recorded_us":1797844162485388,"by":"script","item_id":"debt-63","model":"claude-sonnet-4-6","description":"the rate for claude-sonnet-4-6 rises from $3/$15 to $6/$30 per million tokens in/out","notice":"spike/claude-sonnet-4-6/None/2099-01-01/$6/$30"}'),
	('acme', 64, 'signal', NULL, '\x18419e7b39d49f3b24dbdb4208832808ae359cd97647fbd02e471d334832e876', '{"type":"signal","v":2,"seq":64,"recorded_us":1797844162485388,"by":"script","signal":"rate.spike","scope":"model","scope_id":"claude-sonnet-4-6","data":{"tech_debt_id":"debt-63","description":"the rate for claude-sonnet-4-6 rises from $3/$15 to $6/$30 per million tokens in/out"},"notice":"spike/claude-sonnet-4-6/None/2099-01-01/$6/$30"}'),
	('acme', 65, 'configuration_applied', NULL, '\xece340645edec27c50fbc42a41a591d635f23ffe34a6e80fb9c6f8689dc0e613', '{"type":"configuration_applied","v":2,"seq":65,"recorded_us":1797844162485388,"by":"script","source":"python","items":{"rates":"fbbe2ba75ecb3a99"}}'),
	('acme.teams', 1, 'settings_set', 'apply:6b28ecc2K5Acxyy_IzKI-000000', '\x8e05b4619f4ea56fc9961b759c5117e87bd957c82e070fd4094859a8e483bb8f', '{"type":"settings_set","v":2,"seq":1,"recorded_us":1797844162497273,"by":"script","request":["apply:6b28ecc2K5Acxyy_IzKI-000000","cebd526b40be4281",{"ok":true,"answer":{"changed":["subagents_count_toward_parent","agents.lead.labels"],"withdrawn":[],"dry_run":false}}],"settings":{"subagents_count_toward_parent":true}}'),
	('acme.teams', 2, 'agent_set', NULL, '\x1baf105f061436b4397a6d86eeefa8dddccb42f8a4b8e312d6db8d6a468f747a', '{"type":"agent_set","v":2,"seq":2,"recorded_us":1797844162497273,"by":"script","agent_id":"lead","agent":{"labels":{"team":"red"}},"reason":"applied from python"}'),
	('acme.teams', 3, 'configuration_applied', NULL, '\x3ac560fa2aeb4ef476772f4a19051432d8a49746bc7cd7b23b1b7899410417dd', '{"type":"configuration_applied","v":2,"seq":3,"recorded_us":1797844162497273,"by":"script","source":"python","items":{"subagents_count_toward_parent":"f56975c80364f63f","agents\tlead\tlabels":"01751bc280f947d6"}}'),
	('acme.teams', 4, 'spawn_started', 'spawn:6b28ecc2K5Acxyy_IzKI-000001', '\xf771c173e4df6f3eb52e6c66645f0c0b35eebae0c70c6cb351a2c8784dfcbc19', '{"type":"spawn_started","v":2,"seq":4,"recorded_us":1797844162499187,"by":"script","request":["spawn:6b28ecc2K5Acxyy_IzKI-000001","4711dd2e06070678",{"ok":true,"answer":{"agent_id":"scout","parent_id":"lead","depth":2,"expires_at":"2026-12-21T09:19:22.499187Z"}}],"agent_id":"scout","parent_id":"lead","root_id":"lead","depth":2,"expires_us":1797844762499187}'),
	('acme.teams', 5, 'hold_placed', 'hold:step-1', '\x36f82e0cab9092bcb19d164c900e814a107c93223d2d9627bd501ed2277c937b', '{"type":"hold_placed","v":2,"seq":5,"recorded_us":1797844162500515,"by":"script","request":["hold:step-1","3070a313a71b0e82",{"ok":true,"answer":{"id":"step-1","expires_at":"2026-12-21T09:19:22.500515Z","tokens":138000,"cost_dollars":"1.95","model":"claude-sonnet-4-6","provider":"anthropic","tokens_output":128000}}],"hold_id":"step-1","agent_id":"scout","model":"claude-sonnet-4-6","provider":"anthropic","labels":{"team":"red"},"tokens":138000,"estimate_nanos":1950000000,"expires_us":1797844762500515,"ancestors":["lead"],"tokens_output":128000}'),
	('acme.teams', 6, 'quota_set', 'cap:6b28ecc2K5Acxyy_IzKI-000002', '\xdaf34ded45995aaa263a7f52d74dfa5f9b4c3456571fdfa1ffeee33b1edf7191', '{"type":"quota_set","v":2,"seq":6,"recorded_us":1797844162502252,"by":"script","request":["cap:6b28ecc2K5Acxyy_IzKI-000002","2b211f4deae4e0aa",{"ok":true,"answer":{"scope":"label","scope_id":"team=red","done":["label team=red is capped at $1.00, by the limit cap-team-red, which counts from now"],"stops":[]}}],"quota_id":"cap-team-red","limit":{"id":"cap-team-red","scope":"label","scope_id":"red","label":"team","max_dollars":"1","window":"forever"},"reason":"a trial"}'),
	('acme.teams', 7, 'hold_recounted', NULL, '\xd6353009a62e87dff1360ab81154f04a4a0658ee553191c6fe67dcf1afa29d67', '{"type":"hold_recounted","v":2,"seq":7,"recorded_us":1797844162502252,"hold_id":"step-1","hold":{"agent_id":"scout","expires_us":1797844762500515,"tokens":138000,"nanos":1950000000,"accounts":[["agent","scout",""],["agent","lead",""],["label","team=red",""],["tenant","",""]],"placed_us":1797844162500515,"model":"claude-sonnet-4-6","provider":"anthropic","labels":{"team":"red"},"ancestors":["lead"],"tokens_output":128000}}'),
	('acme.teams', 8, 'quota_set', 'set_limit:6b28ecc2K5Acxyy_IzKI-000003', '\xeb0d6b8bde62c943b5c4247ab40d3ac756f24f2dfc81304b1d21102229e4255d', '{"type":"quota_set","v":2,"seq":8,"recorded_us":1797844162504542,"by":"script","request":["set_limit:6b28ecc2K5Acxyy_IzKI-000003","eb10dd1659b340f8",{"ok":true,"answer":{"id":"opus","scope":"agent","max_dollars":"5","window":"daily","where":{"model":"*-opus-*"}}}],"quota_id":"opus","limit":{"id":"opus","scope":"agent","max_dollars":"5","window":"daily","where":{"model":"*-opus-*"}}}'),
	('acme.teams', 9, 'token_consumed', 'e:6b28ecc2lYLIQpbyLeJH-000000', '\x64e148c568659dca0461e373e9a643d2aca0a4402be7b280c74f515eae8008ce', '{"type":"token_consumed","v":2,"seq":9,"recorded_us":1797844162506809,"id":"6b28ecc2lYLIQpbyLeJH-000000","digest":"cceed7aa69dbb08d","at_us":1797844162506270,"agent_id":"scout","model":"claude-sonnet-4-6","provider":"anthropic","labels":{"team":"red"},"tokens_input":10000,"tokens_output":2000,"cost_nanos":60000000,"rate":"card 3/15","hold_id":"step-1","settles":true,"parent_id":"lead","ancestors":["lead"],"counted":[["label","team=red","quota:cap-team-red#6/all"]]}'),
	('acme.teams', 10, 'hold_placed', 'hold:6b28ecc2VIG2P91LLgG4-000000', '\xd5923427ddb6b460a6058d14196f751d27826be3c6bdc53531e3eef5a2c63dee', '{"type":"hold_placed","v":2,"seq":10,"recorded_us":1797844162511553,"by":"script","request":["hold:6b28ecc2VIG2P91LLgG4-000000","ffbe38a5090cbc8a",{"ok":true,"answer":{"id":"6b28ecc2VIG2P91LLgG4-000000","expires_at":"2026-12-21T09:19:22.511553Z","tokens":70666,"cost_dollars":"0.93999","model":"claude-sonnet-4-6","provider":"anthropic","tokens_output":60666}}],"hold_id":"6b28ecc2VIG2P91LLgG4-000000","agent_id":"scout","model":"claude-sonnet-4-6","provider":"anthropic","labels":{"team":"red"},"tokens":70666,"estimate_nanos":939990000,"expires_us":1797844762511553,"ancestors":["lead"],"tokens_output":60666}'),
	('acme.teams', 11, 'hold_released', 'release:6b28ecc2K5Acxyy_IzKI-000004', '\x68c83312b31d1ef54289a3e04efe4d6e0c04ea565e823fc8e286e544cf68491d', '{"type":"hold_released","v":2,"seq":11,"recorded_us":1797844162513040,"by":"script","request":["release:6b28ecc2K5Acxyy_IzKI-000004","5285a63e936625d2",{"ok":true,"answer":{"id":"6b28ecc2VIG2P91LLgG4-000000","was_open":true}}],"hold_id":"6b28ecc2VIG2P91LLgG4-000000"}'),
	('acme.teams', 12, 'settings_set', 'apply:6b28ecc2K5Acxyy_IzKI-000005', '\x8b47b1b484d1e9eb3c845825c07ac6bda5b8944cad18eb7a0c7b4ac627d73e20', '{"type":"settings_set","v":2,"seq":12,"recorded_us":1797844162514190,"by":"script","request":["apply:6b28ecc2K5Acxyy_IzKI-000005","120ec5f073bb1331",{"ok":true,"answer":{"changed":["timezone","week_start"],"withdrawn":[],"dry_run":false}}],"settings":{"timezone":"America/New_York","week_start":"sunday","subagents_count_toward_parent":true}}'),
	('acme.teams', 13, 'calendar_changed', NULL, '\xcdb67dd3efe95c8c5ec55154c483e094271908188fd974c4fe4d8598d0e6a33a', '{"type":"calendar_changed","v":2,"seq":13,"recorded_us":1797844162514190,"by":"script","spans":{"hour":[1797843600000000,1797847200000000],"day":[1797811200000000,1797915600000000],"week":[1797811200000000,1798347600000000],"month":[1796083200000000,1798779600000000],"quarter":[1790812800000000,1798779600000000],"year":[1767225600000000,1798779600000000]}}'),
	('acme.teams', 14, 'configuration_applied', NULL, '\x973571a240c912aeb87ac145fd37322174da459e3fe9c086c6986016a4056aff', '{"type":"configuration_applied","v":2,"seq":14,"recorded_us":1797844162514190,"by":"script","source":"python","items":{"timezone":"e0aa65a87e6b351d","week_start":"ce302c81057b7cba"}}'),
	('acme.teams', 15, 'agent_set', 'set_agent:6b28ecc2K5Acxyy_IzKI-000007', '\xb9a0d0cf875c2859f2a45d352899bc2eba4e476f963fa10cdad49d691d0c2af6', '{"type":"agent_set","v":2,"seq":15,"recorded_us":1797844162517752,"by":"script","request":["set_agent:6b28ecc2K5Acxyy_IzKI-000007","923566c62545fa0e",{"ok":true,"answer":{"agent_id":"sleeper","hard_cap_tokens":null,"hard_cap_dollars":"1.00","roles":[],"tier":null,"quotas":null,"meter_limit":null}}],"agent_id":"sleeper","agent":{"hard_cap_nanos":1000000000},"hard_cap_changed":true}'),
	('acme.teams', 16, 'hold_placed', 'hold:6b28ecc2VIG2P91LLgG4-000001', '\x1f19e17aac91d7baa5a971b2571ce232e6bcf72d951a58444e38252004e12c38', '{"type":"hold_placed","v":2,"seq":16,"recorded_us":1797844162519217,"by":"script","request":["hold:6b28ecc2VIG2P91LLgG4-000001","0f1ea54a14d8fc6f",{"ok":true,"answer":{"id":"6b28ecc2VIG2P91LLgG4-000001","expires_at":"2026-12-21T09:09:22.529217Z","tokens":0,"cost_dollars":"1.00"}}],"hold_id":"6b28ecc2VIG2P91LLgG4-000001","agent_id":"sleeper","estimate_nanos":1000000000,"expires_us":1797844162529217,"books":true}'),
	('acme.teams', 17, 'hold_expired', NULL, '\x04283beb556b358b8d6ae08d4d59a9febda52891cb21d2d7d289b5df49baebf6', '{"type":"hold_expired","v":2,"seq":17,"recorded_us":1797844164076837,"hold_id":"6b28ecc2VIG2P91LLgG4-000001","estimate_id":"estimate-6632136c2e525-17"}'),
	('acme.teams', 18, 'token_consumed', 'e:estimate-6632136c2e525-17', '\x0907400f4e81ff2f1151070e9df619565e9df2fc5536b2f9c8e0fd86a3e4b0a0', '{"type":"token_consumed","v":2,"seq":18,"recorded_us":1797844164076837,"id":"estimate-6632136c2e525-17","at_us":1797844162519217,"agent_id":"sleeper","cost_nanos":1000000000,"rate":"stated","hold_id":"6b28ecc2VIG2P91LLgG4-000001","estimated":true}'),
	('acme.teams', 19, 'signal', NULL, '\x99f22893e0de4dada3d90bbbd8a0c01ba2d0bc027e4ade954ac2cdb1c04e7bc1', '{"type":"signal","v":2,"seq":19,"recorded_us":1797844164076837,"signal":"budget.warning","scope":"agent","scope_id":"sleeper","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"estimate-6632136c2e525-17","percent":75,"account":["invocation","sleeper",""],"mark":"warning:75"}'),
	('acme.teams', 20, 'signal', NULL, '\x51e8ee89cbb8dc5e050a832944118b19e9e65ec543c78f45ee0f6faeb50e855c', '{"type":"signal","v":2,"seq":20,"recorded_us":1797844164076837,"signal":"budget.circuit_breaker","scope":"agent","scope_id":"sleeper","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"estimate-6632136c2e525-17","account":["invocation","sleeper",""],"mark":"stop:halt"}'),
	('acme.teams', 21, 'correction', NULL, '\x9407c8139755e8a591b126909b2f2b9b024a47b00cc9d71c50bd3c1f0e48577a', '{"type":"correction","v":2,"seq":21,"recorded_us":1797844164087627,"at_us":1797844162519217,"agent_id":"sleeper","cost_nanos":-1000000000,"rate":"stated","hold_id":"6b28ecc2VIG2P91LLgG4-000001","event_id":"estimate-6632136c2e525-17","corrects_seq":18,"was_unpriced":false,"amended":{"tokens_input":0,"tokens_output":0,"cost_nanos":0,"unpriced":false,"stated":true},"reason":"replaced by 6b28ecc2lYLIQpbyLeJH-000001","was_estimated":true,"withdraws":true,"accounts":[["agent","sleeper",""],["agent","sleeper","usage/hour@1797843600"],["agent","sleeper","usage/day@1797811200"],["quarter","2026-Q4",""],["year","2026",""]]}'),
	('acme.teams', 22, 'token_consumed', 'e:6b28ecc2lYLIQpbyLeJH-000001', '\x1c1a357e30af3b8fa1307d6b36b52513ed958d66b76c4a5651eeea5056f87426', '{"type":"token_consumed","v":2,"seq":22,"recorded_us":1797844164087627,"id":"6b28ecc2lYLIQpbyLeJH-000001","digest":"19b49c754b30e39a","at_us":1797844162519217,"agent_id":"sleeper","cost_nanos":250000000,"rate":"stated","hold_id":"6b28ecc2VIG2P91LLgG4-000001"}'),
	('acme.teams', 23, 'breaker_closed', NULL, '\xb700cbe03dfb05772dbfdcedb35effd9de142d4189da2d7e92a0f57b0106125b', '{"type":"breaker_closed","v":2,"seq":23,"recorded_us":1797844164087627,"agent_id":"sleeper"}'),
	('acme.teams', 24, 'signal', NULL, '\x580bb9e6c9e2bd81b3373a3f734895072569433513a2e0608afb15250d1749b8', '{"type":"signal","v":2,"seq":24,"recorded_us":1797844164087627,"signal":"budget.resumed","scope":"agent","scope_id":"sleeper"}'),
	('acme.teams', 25, 'hold_placed', 'hold:6b28ecc2VIG2P91LLgG4-000002', '\x33f46768e4b3870209d6af714cd1e33ae751156c586875d34909de02b33b34e8', '{"type":"hold_placed","v":2,"seq":25,"recorded_us":1797844164091654,"by":"script","request":["hold:6b28ecc2VIG2P91LLgG4-000002","dd1dbeb28624f2ae",{"ok":true,"answer":{"id":"6b28ecc2VIG2P91LLgG4-000002","expires_at":"2026-12-21T09:19:24.091654Z","tokens":0,"cost_dollars":"0.50"}}],"hold_id":"6b28ecc2VIG2P91LLgG4-000002","agent_id":"sleeper","estimate_nanos":500000000,"expires_us":1797844764091654}'),
	('acme.teams', 26, 'settlement_rejected', 'rejected:6b28ecc2VIG2P91LLgG4-000002', '\x4f1409f3db9ab5c5163c056078025c14b5a199fb2bac985429e2946d7190d5f5', '{"type":"settlement_rejected","v":2,"seq":26,"recorded_us":1797844164094082,"hold_id":"6b28ecc2VIG2P91LLgG4-000002","estimate_id":"estimate-6632136c32882-26","hold":{"agent_id":"sleeper","expires_us":1797844764091654,"tokens":0,"nanos":500000000,"accounts":[],"placed_us":1797844164091654,"books":true}}'),
	('acme.teams', 27, 'token_consumed', 'e:estimate-6632136c32882-26', '\xcaaee9423d842da8c853212a8bae3fb923bf8a678c551924f6d9f9f45077a258', '{"type":"token_consumed","v":2,"seq":27,"recorded_us":1797844164094082,"id":"estimate-6632136c32882-26","at_us":1797844164091654,"agent_id":"sleeper","cost_nanos":500000000,"rate":"stated","hold_id":"6b28ecc2VIG2P91LLgG4-000002","estimated":true}'),
	('acme.teams', 28, 'halted', 'halt:6b28ecc2K5Acxyy_IzKI-00002a', '\x689d5a62ed2f0d3127511f4b9182bf0d84875198b509f380ffa35de926748c30', '{"type":"halted","v":2,"seq":28,"recorded_us":1797844164098684,"by":"script","request":["halt:6b28ecc2K5Acxyy_IzKI-00002a","6e39d8337ecdb055",{"ok":true,"answer":{"scope":"label","scope_id":"team=red","done":["halted label team=red"],"stops":[{"reason":"halted","scope":"label","scope_id":"team=red","detail":"label ''team=red'' was halted by script: it loops","remedy":"an engineering lead resumes the label, with a reason","lift":{"action":"resume","scope":"label:team","scope_id":"red","command":"budget-ledger resume label:team red --reason WHY"}}]}}],"scope":"label","scope_id":"team=red","reason":"it loops"}'),
	('acme.teams', 29, 'signal', NULL, '\x43fb4666ab79ed2c7ca3d912d100bce4cce4905333a7dbd82a88edcd55c9300d', '{"type":"signal","v":2,"seq":29,"recorded_us":1797844164098684,"by":"script","signal":"budget.circuit_breaker","scope":"label","scope_id":"team=red","event_id":"6b28ecc2K5Acxyy_IzKI-00002a","data":{"reason":"it loops","by":"script"}}'),
	('acme.teams', 30, 'refused', 'hold:6b28ecc2VIG2P91LLgG4-000003', '\x4c0eac75acddf0137d99ad936d240c002a1eb1735e324ee1d6150a931d1130d1', '{"type":"refused","v":2,"seq":30,"recorded_us":1797844164100810,"by":"script","request":["hold:6b28ecc2VIG2P91LLgG4-000003","cde667c6eec9e260",{"ok":false,"refusal":{"reason":"halted","detail":"label ''team=red'' was halted by script: it loops","scope":"label","scope_id":"team=red","remedy":"an engineering lead resumes the label, with a reason"}}],"asked":"hold","agent_id":"scout","refusal":{"reason":"halted","detail":"label ''team=red'' was halted by script: it loops","scope":"label","scope_id":"team=red","remedy":"an engineering lead resumes the label, with a reason"},"call":{"agent_id":"scout","expires_us":0,"tokens":0,"nanos":0,"accounts":[],"labels":{"team":"red"},"ancestors":["lead"]}}'),
	('acme.teams', 31, 'resumed', 'resume:6b28ecc2K5Acxyy_IzKI-00002c', '\x8b34dae51823d0d2cb56aa40e4fde7cbc4ff663f25c9d93fec2aa550e844b0b8', '{"type":"resumed","v":2,"seq":31,"recorded_us":1797844164104309,"by":"script","request":["resume:6b28ecc2K5Acxyy_IzKI-00002c","efdce53c17da6af2",{"ok":true,"answer":{"scope":"label","scope_id":"team=red","done":["lifted the halt on label team=red"],"stops":[]}}],"scope":"label","scope_id":"team=red","reason":"mended"}'),
	('acme.teams', 32, 'signal', NULL, '\xa2f530d44340e0cc47612a64472889968436f659701160ba7ea89b29bcdc67e6', '{"type":"signal","v":2,"seq":32,"recorded_us":1797844164104309,"by":"script","signal":"budget.resumed","scope":"label","scope_id":"team=red","event_id":"6b28ecc2K5Acxyy_IzKI-00002c","data":{"reason":"mended","by":"script"}}'),
	('acme.teams', 33, 'halted', 'halt:6b28ecc2K5Acxyy_IzKI-00002d', '\xcd4706f20acca263e18eb0000fe1b96121e5348b740632b21716f8277ebf5c5d', '{"type":"halted","v":2,"seq":33,"recorded_us":1797844164105920,"by":"script","request":["halt:6b28ecc2K5Acxyy_IzKI-00002d","b40a1fb37bbbcb6f",{"ok":true,"answer":{"scope":"agent","scope_id":"sleeper","done":["halted agent sleeper"],"stops":[{"reason":"halted","scope":"agent","scope_id":"sleeper","detail":"agent ''sleeper'' was halted by script: for good","remedy":"an engineering lead resumes the agent, with a reason","lift":{"action":"resume","scope":"agent","scope_id":"sleeper","command":"budget-ledger resume agent sleeper --reason WHY"}}]}}],"scope":"agent","scope_id":"sleeper","reason":"for good"}'),
	('acme.teams', 34, 'signal', NULL, '\xe4ce528894e68d22f022cf7df201598ab9ad6b62c85c7b8693de233241218623', '{"type":"signal","v":2,"seq":34,"recorded_us":1797844164105920,"by":"script","signal":"budget.circuit_breaker","scope":"agent","scope_id":"sleeper","event_id":"6b28ecc2K5Acxyy_IzKI-00002d","data":{"reason":"for good","by":"script"}}'),
	('acme', 67, 'hold_placed', 'hold:6b28ecc4aoSRqXgqLoFM-000000', '\x84fddd13f1b262bd5d5e6a601a668d96296b3003be8dc6f1489226cc240490dd', '{"type":"hold_placed","v":2,"seq":67,"recorded_us":1797844164111225,"request":["hold:6b28ecc4aoSRqXgqLoFM-000000","bdb9e49b54bc0b1f",{"ok":true,"answer":{"id":"6b28ecc4aoSRqXgqLoFM-000000","expires_at":"2026-12-21T09:19:24.111225Z","tokens":0,"cost_dollars":"0.01"}}],"hold_id":"6b28ecc4aoSRqXgqLoFM-000000","agent_id":"coder","capsule_id":"c1","estimate_nanos":10000000,"expires_us":1797844764111225}'),
	('acme', 68, 'token_consumed', 'e:6b28ecc489A7O2p2rrSl-000000', '\x4f2f4256fee81ba63fadc89e25fc9e3b6ddb4e60cc918df856ff96a75b1d2194', '{"type":"token_consumed","v":2,"seq":68,"recorded_us":1797844164115017,"id":"6b28ecc489A7O2p2rrSl-000000","digest":"09a57057b21fbab5","at_us":1797844164114403,"agent_id":"coder","capsule_id":"c1","cost_nanos":8000000,"rate":"stated","hold_id":"6b28ecc4aoSRqXgqLoFM-000000","settles":true}'),
	('acme', 69, 'hold_placed', 'hold:abandoned', '\xfefbe290499855272f77399c90486d4ae3a133b3febe08e2338f7ca6894ab7ab', '{"type":"hold_placed","v":2,"seq":69,"recorded_us":1797844164163817,"by":"nats:admin","request":["hold:abandoned","818161ea24dad2c1",{"ok":true,"answer":{"id":"abandoned","expires_at":"2026-12-21T09:09:24.173817Z","tokens":0,"cost_dollars":"1.00"}}],"hold_id":"abandoned","agent_id":"coder","estimate_nanos":1000000000,"expires_us":1797844164173817}'),
	('acme', 70, 'hold_placed', 'hold:open', '\xedcb23d9d56e840d2228e1cfc9d5f1f945c5c208bc981812d30f900bd0518603', '{"type":"hold_placed","v":2,"seq":70,"recorded_us":1797844164166622,"by":"nats:admin","request":["hold:open","f2267b954fc72ff8",{"ok":true,"answer":{"id":"open","expires_at":"2026-12-28T09:09:24.166622Z","tokens":0,"cost_dollars":"2.00"}}],"hold_id":"open","agent_id":"coder","capsule_id":"c1","estimate_nanos":2000000000,"expires_us":1798448964166622}'),
	('acme', 71, 'spawn_started', NULL, '\x318f7449318780640847d385a56644698742e2e2406de328cd4fe5cab7404e3e', '{"type":"spawn_started","v":2,"seq":71,"recorded_us":1797844164167989,"by":"nats:admin","agent_id":"runner","parent_id":"coder","root_id":"coder","depth":2,"expires_us":1798448964167989}'),
	('globex', 1, 'token_consumed', 'e:first', '\xe318d61070f634f7e16d4c26bf57b9c8007b2fb468ec9faaa5d7cbb826050fb2', '{"type":"token_consumed","v":2,"seq":1,"recorded_us":1797844164172751,"id":"first","digest":"08d75fee528c0bd4","at_us":1797844164171720,"agent_id":"coder","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000,"tokens_output":1000,"cost_nanos":18000000,"rate":"card 3/15"}'),
	('acme.teams', 35, 'catalogue_set', 'set_catalogue:6b28ecc1oyY3Jo3hAvIH-000000', '\x06cf3490fd43f00d0c714b85e1fb9ade5a50c3d9822c1900fa05a2ca9341ede6', '{"type":"catalogue_set","v":2,"seq":35,"recorded_us":1797844164230586,"by":"admin (key-0c95e0cd7698)","request":["set_catalogue:6b28ecc1oyY3Jo3hAvIH-000000","735072f1d95d44a4",{"ok":true,"answer":{"models":2510,"added":1,"repriced":0,"changed":true}}],"packed":"/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4ACVAHldAC2ewEYTvvXwuLyNY8ZfS6WZz0iJni4JkyZs5wA/TD8DJW4+0aVjxjT2CSzlaYLGCtuFvkiLcQMQfLkJ/reHEkYKoiw8lMK8emQTIccvfb0PYmfQh8/hOAEt+CkualocTQsF82jUXOqJqo0aFEU9QelpCQBxyvI8GuAAAAAAka+84fHT3cQAAZUBlgEAANKudyqxxGf7AgAAAAAEWVo="}'),
	('acme.teams', 36, 'token_consumed', 'e:june', '\x5339bf09a0644adc0b87748da3d5409466c02738d2d74716addfaa47f1501203', '{"type":"token_consumed","v":2,"seq":36,"recorded_us":1797844164236189,"id":"june","digest":"7d475807de01cafa","at_us":1780326000000000,"agent_id":"coder","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000,"tokens_output":1000,"cost_nanos":18000000,"rate":"card 3/15"}'),
	('acme.teams', 37, 'statement_booked', 'book_statement:6b28ecc1oyY3Jo3hAvIH-000001', '\x5bf612b07f84f4fd4b0345a5d7105bd3cd797853e51786433d6b60a05ae4581c', '{"type":"statement_booked","v":2,"seq":37,"recorded_us":1797844164250263,"by":"admin (key-0c95e0cd7698)","request":["book_statement:6b28ecc1oyY3Jo3hAvIH-000001","275de39a3f3cd75c",{"ok":true,"answer":{"lines":[{"model":"claude-sonnet-4-6","tier":null,"nanos":4482000000}],"adjustments":1}}],"provider":"anthropic","day":"2026-06-01","stated":[{"model":"claude-sonnet-4-6","measure":{"nanos":4500000000},"kind":"cost","source":"default","starts_us":1780272000000000,"ends_us":1780358400000000,"rounding_nanos":10000000,"accounts":[[["api_key","key-a"],["workspace","Default"]]],"names":["claude-sonnet-4-6"]}],"reason":"the statement the upload"}'),
	('acme.teams', 38, 'adjustment', NULL, '\x11eb1ab0d340017d609d9502c368191aa0277222b2279c6dba27842339c5b51d', '{"type":"adjustment","v":2,"seq":38,"recorded_us":1797844164250263,"by":"admin (key-0c95e0cd7698)","at_us":1780315200000000,"agent_id":"unattributed","model":"claude-sonnet-4-6","provider":"anthropic","cost_nanos":4482000000,"rate":"stated","reason":"the statement the upload","source":"default","day":"2026-06-01"}'),
	('acme.teams', 39, 'statement_booked', 'book_statement:6b28ecc1oyY3Jo3hAvIH-000002', '\x03ac1a230d94cf47ea4ba47614afeffbde037e2b451e22ed08578622a621c488', '{"type":"statement_booked","v":2,"seq":39,"recorded_us":1797844164250263,"by":"admin (key-0c95e0cd7698)","request":["book_statement:6b28ecc1oyY3Jo3hAvIH-000002","5d67a3875e0ca752",{"ok":true,"answer":{"lines":[{"model":"claude-sonnet-4-6","tier":null,"nanos":2000000000}],"adjustments":1}}],"provider":"anthropic","day":"2026-06-02","stated":[{"model":"claude-sonnet-4-6","measure":{"nanos":2000000000},"kind":"cost","source":"default","starts_us":1780358400000000,"ends_us":1780444800000000,"rounding_nanos":5000000,"accounts":[[["api_key","key-a"],["workspace","Default"]]],"names":["claude-sonnet-4-6"]}],"reason":"the statement the upload"}'),
	('acme.teams', 40, 'adjustment', NULL, '\x444f2b4486cd689039c247d9881d6fb00ac67ac81efea7bb70b02a0531dd1f0a', '{"type":"adjustment","v":2,"seq":40,"recorded_us":1797844164250263,"by":"admin (key-0c95e0cd7698)","at_us":1780401600000000,"agent_id":"unattributed","model":"claude-sonnet-4-6","provider":"anthropic","cost_nanos":2000000000,"rate":"stated","reason":"the statement the upload","source":"default","day":"2026-06-02"}'),
	('acme.teams', 41, 'adjustment', 'adjust:6b28ecc1oyY3Jo3hAvIH-000003', '\x9aa03da106e3164e14ca2ae50169a6b42d2357018042295f48a8b74a70834ab9', '{"type":"adjustment","v":2,"seq":41,"recorded_us":1797844164254746,"by":"admin (key-0c95e0cd7698)","request":["adjust:6b28ecc1oyY3Jo3hAvIH-000003","c639276856ed3d83",{"ok":true,"answer":{"seq":41,"dollars":"-1.00","at":"2026-06-02T04:00:00Z","month":"2026-06","belongs_to":null}}],"at_us":1780372800000000,"agent_id":"unattributed","cost_nanos":-1000000000,"rate":"stated","reason":"a credit"}'),
	('acme.teams', 42, 'month_locked', 'lock_month:6b28ecc1oyY3Jo3hAvIH-000004', '\x49c4531d39a0fbee0d3a274618d0fc266b98768be65698fbbaf4d6f4dc8b86bc', '{"type":"month_locked","v":2,"seq":42,"recorded_us":1797844164257213,"by":"admin (key-0c95e0cd7698)","request":["lock_month:6b28ecc1oyY3Jo3hAvIH-000004","baf7cca409daa4c1",{"ok":true,"answer":{"id":"2026-06"}}],"month":"2026-06","timezone":"America/New_York","starts_us":1780286400000000,"ends_us":1782878400000000}'),
	('acme.teams', 43, 'month_closed', 'close_month:6b28ecc1oyY3Jo3hAvIH-000005', '\x4ef77360ac5a3b1e6bf58471e1eeadbef61a57c43094089826be0f09eed34d50', '{"type":"month_closed","v":2,"seq":43,"recorded_us":1797844164261689,"by":"admin (key-0c95e0cd7698)","request":["close_month:6b28ecc1oyY3Jo3hAvIH-000005","e698e652c8078620",{"ok":true,"answer":{"month":"2026-06","timezone":"America/New_York","seq":43,"closed_at":"2026-12-21T09:09:24.261689Z","closed_by":"admin (key-0c95e0cd7698)","reason":"agreed","events":1,"tokens_input":1000,"tokens_output":1000,"cost_dollars":"5.50","head_seq":42,"head_hash":"49c4531d39a0fbee0d3a274618d0fc266b98768be65698fbbaf4d6f4dc8b86bc"}}],"month":"2026-06","timezone":"America/New_York","reason":"agreed","totals":{"events":1,"tokens_input":1000,"tokens_output":1000,"credits":0,"cost_nanos":5500000000,"unpriced_events":0},"head_hash":"49c4531d39a0fbee0d3a274618d0fc266b98768be65698fbbaf4d6f4dc8b86bc"}'),
	('acme.teams', 44, 'signal', NULL, '\xf401644997d0342d52f8ea82bab085dbc2b5c28dfd71eeb1b571263429162312', '{"type":"signal","v":2,"seq":44,"recorded_us":1797844164261689,"by":"admin (key-0c95e0cd7698)","signal":"month.closed","scope":"month","scope_id":"2026-06","meter":"dollars","spent":"5.50","data":{"month":"2026-06","timezone":"America/New_York","seq":43,"closed_at":"2026-12-21T09:09:24.261689Z","closed_by":"admin (key-0c95e0cd7698)","reason":"agreed","events":1,"tokens_input":1000,"tokens_output":1000,"cost_dollars":"5.50","head_seq":42,"head_hash":"49c4531d39a0fbee0d3a274618d0fc266b98768be65698fbbaf4d6f4dc8b86bc"}}'),
	('acme.teams', 45, 'token_consumed', 'e:late', '\x73f2ab8a1f032f19923dd8539d0be559be9e3377be891247f9407cd733457063', '{"type":"token_consumed","v":2,"seq":45,"recorded_us":1797844164265011,"id":"late","digest":"7066a7660251ba40","at_us":1780498800000000,"agent_id":"coder","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000,"tokens_output":1000,"cost_nanos":18000000,"rate":"card 3/15","belongs_to":"2026-06","booked_us":1782878400000000}'),
	('acme.teams', 46, 'budget_set', 'set_budget:6b28ecc1oyY3Jo3hAvIH-000006', '\xce90777542a4a199e01ec201c85c168b84862e4893da8b64fa051ab94e48c130', '{"type":"budget_set","v":2,"seq":46,"recorded_us":1797844164267951,"by":"admin (key-0c95e0cd7698)","request":["set_budget:6b28ecc1oyY3Jo3hAvIH-000006","eed18be7fd5fd1e5",{"ok":true,"answer":{"scope":"agent","id":"each","state":"ok","tokens":{"limit":null,"spent":0,"held":0,"remaining":null},"dollars":{"limit":"100.00","spent":"0.00","held":"0.00","remaining":"100.00"}}}],"scope":"agent","scope_id":"","previous":{},"budget":{"nanos":100000000000}}'),
	('acme.teams', 47, 'reviewed', NULL, '\x07d863e235dbbad1fa7daacbba7b9c261613f41043c117017d88752599ff4a2d', '{"type":"reviewed","v":2,"seq":47,"recorded_us":1797844164267951,"cause_seq":46,"rest":{"agent_id":"","expires_us":1797844164267951,"scope":"agent","after":["lead",""],"previous":{}}}'),
	('acme.teams', 48, 'reviewed', NULL, '\x09299cb19b2abf5ad8a696f3740ab50465bf126f631f19ca378b5bdbe270aae7', '{"type":"reviewed","v":2,"seq":48,"recorded_us":1797844164269773,"cause_seq":46,"rest":{"agent_id":"","expires_us":1797844164269773,"scope":"agent","after":["sleeper",""],"previous":{}}}'),
	('acme', 72, 'hold_expired', 'lapsed:abandoned', '\xbb21bc7d3c2b0cc84f48eaf4e7aab2246a0423d289e07c3ebafb6643093c93c5', '{"type":"hold_expired","v":2,"seq":72,"recorded_us":1797844164308266,"hold_id":"abandoned"}'),
	('acme.teams', 49, 'reviewed', NULL, '\x337995dbbc52449b74dce15bf641ecbd9ed174596800d946e317dc37bfe7f69f', '{"type":"reviewed","v":2,"seq":49,"recorded_us":1797844164308520,"cause_seq":46}');
INSERT INTO public.keys VALUES
	('key-6075454363bc', '\x779cff462b0c8a12f8302e4336380f7bb29365b2cbdd5b335660447b68bba515', 'admin', 'admin', NULL, NULL, 1797844165010005, NULL, NULL, NULL),
	('key-fbc1f8cbaa36', '\x75fb227fe9d8d7196bb5147037236272406111f90fa12a9c2fdcc4f2b311f847', 'finance', 'finance', 'acme', NULL, 1797844165010972, NULL, NULL, NULL),
	('key-bef694bbcd1e', '\xebf535c1a12e1300d83579451788ae1b4725cbad0279dcd4953394c74ab850c6', 'agent', 'agent', 'acme', 'coder', 1797844165011571, NULL, NULL, NULL),
	('key-4ce3c2c5e84c', '\x83f20c05f7690cc73587885a2d212c8d7684014df6e7b2d89cdcd73dd85dbe17', 'revoked', 'admin', 'acme', NULL, 1797844165012131, 1797844165012678, NULL, NULL);
INSERT INTO public.labelled_rollups VALUES
	('acme', '', 1797843600000000, '2c7ec672-2a30-99de-0da0-cabff16f83d2', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, '{"team": "Zoë''s \\ 検索"}', 11, 11, 1, 0, 130213, 0, 128955, 1253, 0, 43400250, NULL, NULL, 0, 0, 0, NULL),
	('acme', 'Europe/Amsterdam', 1797807600000000, '2c7ec672-2a30-99de-0da0-cabff16f83d2', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, '{"team": "Zoë''s \\ 検索"}', 11, 11, 1, 0, 130213, 0, 128955, 1253, 0, 43400250, NULL, NULL, 0, 0, 0, NULL),
	('acme.teams', '', 1797843600000000, '9422ece9-ba9a-b865-db2b-1769e809755a', 'scout', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, '{"team": "red"}', 9, 9, 1, 0, 10000, 2000, 0, 0, 0, 60000000, 'lead', NULL, 0, 0, 0, NULL),
	('acme.teams', 'UTC', 1797811200000000, '9422ece9-ba9a-b865-db2b-1769e809755a', 'scout', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, '{"team": "red"}', 9, 9, 1, 0, 10000, 2000, 0, 0, 0, 60000000, 'lead', NULL, 0, 0, 0, NULL);
INSERT INTO public.migrations VALUES
	(1, '0001_ledger.sql', '2026-12-21 09:09:20.937236+00'),
	(2, '0002_projections.sql', '2026-12-21 09:09:20.937236+00'),
	(3, '0003_writer.sql', '2026-12-21 09:09:20.937236+00'),
	(4, '0004_keys.sql', '2026-12-21 09:09:20.937236+00'),
	(5, '0005_deliveries.sql', '2026-12-21 09:09:20.937236+00'),
	(6, '0006_reporting.sql', '2026-12-21 09:09:20.937236+00'),
	(7, '0007_bound_keys.sql', '2026-12-21 09:09:20.937236+00'),
	(8, '0008_outages.sql', '2026-12-21 09:09:20.937236+00'),
	(9, '0009_parents_and_doubts.sql', '2026-12-21 09:09:20.937236+00'),
	(10, '0010_month_end.sql', '2026-12-21 09:09:20.937236+00'),
	(11, '0011_snapshots.sql', '2026-12-21 09:09:20.937236+00'),
	(12, '0012_rollups_behind.sql', '2026-12-21 09:09:20.937236+00'),
	(13, '0013_base_models.sql', '2026-12-21 09:09:20.937236+00'),
	(14, '0014_quicker_commits.sql', '2026-12-21 09:09:20.937236+00'),
	(15, '0015_latest_refusals.sql', '2026-12-21 09:09:20.937236+00');
INSERT INTO public.progress VALUES
	(0, '2026-12-21 09:09:24.894302+00', NULL);
INSERT INTO public.provider_days VALUES
	('acme', 1743379200000000, 'anthropic', 'claude-sonnet-4-6', '', 1, 0, 1000000, 100000, 0, 0, 4500000000, 0),
	('acme', 1797811200000000, 'anthropic', 'claude-sonnet-4-6', '', 3, 0, 132413, 1300, 128955, 1253, 69500250, 0),
	('acme', 1797811200000000, '', 'in-house', '', 1, 0, 100, 10, 0, 0, 250000000, 0),
	('acme.teams', 1797811200000000, 'anthropic', 'claude-sonnet-4-6', '', 1, 0, 10000, 2000, 0, 0, 60000000, 0),
	('acme', 1797811200000000, '', '', '', 6, 0, 0, 0, 0, 0, 2008000000, 0),
	('acme.teams', 1780272000000000, 'anthropic', 'claude-sonnet-4-6', '', 1, 0, 1000, 1000, 0, 0, 18000000, 0),
	('acme.teams', 1780444800000000, 'anthropic', 'claude-sonnet-4-6', '', 1, 0, 1000, 1000, 0, 0, 18000000, 0),
	('acme.teams', 1797811200000000, '', '', '', 2, 0, 0, 0, 0, 0, 750000000, 500000000),
	('globex', 1797811200000000, 'anthropic', 'claude-sonnet-4-6', '', 1, 0, 1000, 1000, 0, 0, 18000000, 0);
INSERT INTO public.records VALUES
	('acme', 'settings', '', NULL, '{"timezone": "Europe/Amsterdam"}'),
	('acme', 'skill', 'review', NULL, '{"cost_nanos": 400000000}'),
	('acme', 'budget', 'quarter/', NULL, '{"nanos": 1000000000000}'),
	('acme', 'budget', 'wave/w1', NULL, '{"nanos": 100000000000}'),
	('acme', 'agent', 'coder', NULL, '{"hard_cap_nanos": 50000000000}'),
	('acme', 'agent', 'guest', NULL, '{"roles": ["player"]}'),
	('acme', 'story', 's1', NULL, '{"nanos": 10000000000, "tokens": 10000000, "wave_id": "w1"}'),
	('acme', 'capsule', 'c1', NULL, '{"wave_id": "w1", "agent_id": "coder", "story_id": "s1", "declared_nanos": 10000000000, "declared_tokens": 10000000}'),
	('acme', 'budget', 'capsule/c1', NULL, '{"nanos": 10000000000, "tokens": 10000000}'),
	('acme', 'noticed', 'unknown/in-house', NULL, '{}'),
	('acme', 'amended', 'unpriced', NULL, '{"stated": true, "unpriced": false, "cost_nanos": 250000000, "tokens_input": 100, "tokens_output": 10}'),
	('acme', 'budget', 'capsule/c2', NULL, '{"nanos": 1000000000, "tokens": 1000, "approved_nanos": 4000000000}'),
	('acme', 'capsule', 'c2', NULL, '{"closed": true, "agent_id": "coder", "declared_nanos": 1000000000, "declared_tokens": 1000}'),
	('acme', 'agent', 'intern', NULL, '{"hard_cap_nanos": 1000000000}'),
	('acme', 'budget', 'agent/tester', NULL, '{"at_cap": "halt", "tokens": 1000}'),
	('acme', 'quota', 'mail', NULL, '{"policy": {"window": "monthly", "provider": "mail", "namespace": "notices", "max_actions": 0, "overage_behavior": {"degrade": {"fallback_provider": "slack"}}}, "since_seq": 44, "created_us": 1797844162453203, "updated_us": 1797844162453203}'),
	('acme', 'quota', 'slack', NULL, '{"policy": {"window": "monthly", "provider": "slack", "namespace": "notices", "max_actions": 1, "overage_behavior": "warn"}, "since_seq": 45, "created_us": 1797844162455023, "updated_us": 1797844162455023}'),
	('acme', 'shelf', 'policy	notices', NULL, '{"members": {"sms": "sms", "mail": "mail", "slack": "slack"}}'),
	('acme', 'quota', 'sms', NULL, '{"policy": {"window": "monthly", "provider": "sms", "namespace": "notices", "max_actions": 0, "overage_behavior": "block"}, "since_seq": 46, "created_us": 1797844162456275, "updated_us": 1797844162457682}'),
	('acme', 'quota', 'models', NULL, '{"limit": {"id": "models", "scope": "model", "window": {"calendar": "month"}, "max_dollars": "500"}, "since_seq": 52, "created_us": 1797844162463740, "updated_us": 1797844162463740}'),
	('acme', 'shelf', 'model		', NULL, '{"members": {"models": ""}}'),
	('acme', 'shelf', 'agent		', NULL, '{}'),
	('acme', 'refusals', 'guest', NULL, '{"latest": [{"asked": "commands", "at_us": 1797844162469302, "count": 1, "refusal": {"scope": "agent", "detail": "Actor guest with roles [''player''] is not permitted to run ''add_processor''", "reason": "not_permitted", "remedy": "an engineering lead gives the agent a role that includes the command", "scope_id": "guest"}}], "is_last_word": true}'),
	('acme', 'tick', '', NULL, '{"tick": 1}'),
	('acme', 'lineage', 'scout', NULL, '{"depth": 2, "root_id": "coder", "parent_id": "coder"}'),
	('acme', 'rate_card', '', NULL, '{"rates": [{"input": "3", "model": "claude-sonnet-4-6", "output": "15", "cache_read": "0.30", "cache_write": "3.75"}, {"from": "2099-01-01", "input": "6", "model": "claude-sonnet-4-6", "output": "30"}], "revised_us": 1797844162485388}'),
	('acme', 'applied', 'python', NULL, '{"items": {"rates": "fbbe2ba75ecb3a99", "timezone": "f26d4efb3c185f49", "skills\treview": "daa82060ec903452", "agents\tguest\troles": "24c5cdcb5a52562a", "agents\tcoder\thard_cap_dollars": "b0274f2f8709e737", "budgets\twave\tw1\tbudget_dollars": "ded9bca2f54c2aa0", "budgets\tquarter\teach\tbudget_dollars": "3d32e6dc48d0074e"}}'),
	('acme', 'applied', '', NULL, '{"items": {"rates": "fbbe2ba75ecb3a99", "timezone": "f26d4efb3c185f49", "skills\treview": "daa82060ec903452", "agents\tguest\troles": "24c5cdcb5a52562a", "agents\tcoder\thard_cap_dollars": "b0274f2f8709e737", "budgets\twave\tw1\tbudget_dollars": "ded9bca2f54c2aa0", "budgets\tquarter\teach\tbudget_dollars": "3d32e6dc48d0074e"}}'),
	('acme', 'tech_debt', 'debt-63', NULL, '{"model": "claude-sonnet-4-6", "notice": "spike/claude-sonnet-4-6/None/2099-01-01/$6/$30", "closed_by": "script", "closed_us": 1797844162494502, "opened_us": 1797844162485388, "description": "the rate for claude-sonnet-4-6 rises from $3/$15 to $6/$30 per million tokens in/out", "closed_reason": "agreed"}'),
	('acme.teams', 'agent', 'lead', NULL, '{"labels": {"team": "red"}}'),
	('acme.teams', 'spawn', 'scout', 1797844762499187, '{"agent_id": "lead", "expires_us": 1797844762499187}'),
	('acme.teams', 'lineage', 'scout', NULL, '{"depth": 2, "root_id": "lead", "parent_id": "lead"}'),
	('acme.teams', 'quota', 'cap-team-red', NULL, '{"limit": {"id": "cap-team-red", "label": "team", "scope": "label", "window": "forever", "scope_id": "red", "max_dollars": "1"}, "since_seq": 6, "created_us": 1797844162502252, "updated_us": 1797844162502252}'),
	('acme.teams', 'shelf', 'label	team	red', NULL, '{"members": {"cap-team-red": ""}}'),
	('acme.teams', 'limited_labels', '', NULL, '{"counts": {"team": 1}}'),
	('acme.teams', 'settings', '', NULL, '{"timezone": "America/New_York", "week_start": "sunday", "subagents_count_toward_parent": true}'),
	('acme.teams', 'applied', 'python', NULL, '{"items": {"timezone": "e0aa65a87e6b351d", "week_start": "ce302c81057b7cba", "agents\tlead\tlabels": "01751bc280f947d6", "subagents_count_toward_parent": "f56975c80364f63f"}}'),
	('acme.teams', 'applied', '', NULL, '{"items": {"timezone": "e0aa65a87e6b351d", "week_start": "ce302c81057b7cba", "agents\tlead\tlabels": "01751bc280f947d6", "subagents_count_toward_parent": "f56975c80364f63f"}}'),
	('acme.teams', 'closed_months', '', NULL, '{"months": [{"month": "2026-06", "ends_us": 1782878400000000, "timezone": "America/New_York", "starts_us": 1780286400000000}]}'),
	('acme.teams', 'closed_books', '2026-06', NULL, '{"closing": {"seq": 43, "month": "2026-06", "events": 1, "reason": "agreed", "head_seq": 42, "timezone": "America/New_York", "closed_at": "2026-12-21T09:09:24.261689Z", "closed_by": "admin (key-0c95e0cd7698)", "head_hash": "49c4531d39a0fbee0d3a274618d0fc266b98768be65698fbbaf4d6f4dc8b86bc", "cost_dollars": "5.50", "tokens_input": 1000, "tokens_output": 1000}}'),
	('acme.teams', 'budget', 'agent/', NULL, '{"nanos": 100000000000}'),
	('acme.teams', 'quota', 'opus', NULL, '{"limit": {"id": "opus", "scope": "agent", "where": {"model": "*-opus-*"}, "window": "daily", "max_dollars": "5"}, "since_seq": 8, "created_us": 1797844162504542, "updated_us": 1797844162504542}'),
	('acme.teams', 'shelf', 'agent		', NULL, '{"members": {"opus": ""}}'),
	('acme.teams', 'carried', '', NULL, '{"seq": 13, "spans": {"day": [1797811200000000, 1797915600000000], "hour": [1797843600000000, 1797847200000000], "week": [1797811200000000, 1798347600000000], "year": [1767225600000000, 1798779600000000], "month": [1796083200000000, 1798779600000000], "quarter": [1790812800000000, 1798779600000000]}}'),
	('acme.teams', 'agent', 'sleeper', NULL, '{"hard_cap_nanos": 1000000000}'),
	('acme.teams', 'amended', 'estimate-6632136c2e525-17', NULL, '{"stated": true, "unpriced": false, "cost_nanos": 0, "tokens_input": 0, "tokens_output": 0}'),
	('acme.teams', 'estimate', '6b28ecc2VIG2P91LLgG4-000002', NULL, '{"hold": {"books": true, "nanos": 500000000, "tokens": 0, "accounts": [], "agent_id": "sleeper", "placed_us": 1797844164091654, "expires_us": 1797844764091654}, "event_id": "estimate-6632136c32882-26", "was_used": true}'),
	('acme.teams', 'refusals', 'scout', NULL, '{"latest": [{"call": {"nanos": 0, "labels": {"team": "red"}, "tokens": 0, "accounts": [], "agent_id": "scout", "ancestors": ["lead"], "expires_us": 0}, "asked": "hold", "at_us": 1797844164100810, "count": 1, "refusal": {"scope": "label", "detail": "label ''team=red'' was halted by script: it loops", "reason": "halted", "remedy": "an engineering lead resumes the label, with a reason", "scope_id": "team=red"}}], "is_last_word": true}'),
	('acme.teams', 'halted', '', NULL, '{"members": {"agent/sleeper": {"by": "script", "reason": "for good", "since_us": 1797844164105920}}}'),
	('acme', 'refusals', 'coder', NULL, '{"latest": [{"asked": "hold", "at_us": 1797844162432433, "count": 1, "refusal": {"field": "skill", "detail": "the skill ''juggling'' has no avg_cost_dollars", "reason": "unknown_skill"}}, {"asked": "hold", "at_us": 1797844162430779, "count": 1, "refusal": {"held": "0.00", "limit": "10.00", "meter": "dollars", "scope": "capsule", "spent": "4.80150025", "detail": "capsule ''c1'' has $4.80150025 spent against its budget of $10.00; $6.00 more would pass it by $0.80150025", "reason": "over_budget", "remedy": "an engineering lead raises the budget", "over_by": "0.80150025", "scope_id": "c1", "requested": "6.00"}}]}'),
	('acme', 'hold', 'open', 1798448964166622, '{"nanos": 2000000000, "tokens": 0, "accounts": [["invocation", "coder", "c1"], ["capsule", "c1", ""], ["story", "s1", ""], ["wave", "w1", ""], ["agent", "coder", ""], ["tenant", "", ""]], "agent_id": "coder", "placed_us": 1797844164166622, "capsule_id": "c1", "expires_us": 1798448964166622}'),
	('acme', 'spawn', 'runner', 1798448964167989, '{"agent_id": "coder", "expires_us": 1798448964167989}'),
	('acme', 'lineage', 'runner', NULL, '{"depth": 2, "root_id": "coder", "parent_id": "coder"}'),
	('acme.teams', 'catalogue', '', NULL, '{"packed": "/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4ACVAHldAC2ewEYTvvXwuLyNY8ZfS6WZz0iJni4JkyZs5wA/TD8DJW4+0aVjxjT2CSzlaYLGCtuFvkiLcQMQfLkJ/reHEkYKoiw8lMK8emQTIccvfb0PYmfQh8/hOAEt+CkualocTQsF82jUXOqJqo0aFEU9QelpCQBxyvI8GuAAAAAAka+84fHT3cQAAZUBlgEAANKudyqxxGf7AgAAAAAEWVo=", "loaded_us": 1797844164230586}'),
	('acme.teams', 'billed_day', '2026-06-01/anthropic', NULL, '{"booked": [{"at_us": 1780315200000000, "model": "claude-sonnet-4-6", "source": "default", "measure": {"nanos": 4482000000}, "agent_id": "unattributed"}], "stated": [{"kind": "cost", "model": "claude-sonnet-4-6", "names": ["claude-sonnet-4-6"], "source": "default", "ends_us": 1780358400000000, "measure": {"nanos": 4500000000}, "accounts": [[["api_key", "key-a"], ["workspace", "Default"]]], "starts_us": 1780272000000000, "rounding_nanos": 10000000}]}'),
	('acme.teams', 'billed_day', '2026-06-02/anthropic', NULL, '{"booked": [{"at_us": 1780401600000000, "model": "claude-sonnet-4-6", "source": "default", "measure": {"nanos": 2000000000}, "agent_id": "unattributed"}], "stated": [{"kind": "cost", "model": "claude-sonnet-4-6", "names": ["claude-sonnet-4-6"], "source": "default", "ends_us": 1780444800000000, "measure": {"nanos": 2000000000}, "accounts": [[["api_key", "key-a"], ["workspace", "Default"]]], "starts_us": 1780358400000000, "rounding_nanos": 5000000}]}');
INSERT INTO public.rejects OVERRIDING SYSTEM VALUE VALUES
	(1, 'acme', '6632136a965b4-2-4', 1797844162405812, 'tokens_input', 'tokens_input: expected `int` >= 0', '\x7b2274797065223a22746f6b656e5f636f6e73756d6564222c226964223a2272656a6563746564222c226167656e745f6964223a22636f646572222c2263617073756c655f6964223a226331222c226d6f64656c223a22636c617564652d736f6e6e65742d342d36222c22746f6b656e735f696e707574223a2d312c22746f6b656e735f6f7574707574223a307d', NULL),
	(2, 'acme.teams', '6632136c3264e-11-0', 1797844164093518, 'tokens_input', 'tokens_input: expected `int` >= 0', '\x7b2274797065223a22746f6b656e5f636f6e73756d6564222c226964223a22676172626c6564222c226167656e745f6964223a22736c6565706572222c2263617073756c655f6964223a226331222c22686f6c645f6964223a223662323865636332564947325039314c4c6747342d303030303032222c22746f6b656e735f696e707574223a2d317d', NULL);
INSERT INTO public.relayed VALUES
	('acme', '2026-12-21T09:09:21.793202274Z', 64),
	('acme.teams', '2026-12-21T09:09:21.793202274Z', 44);
INSERT INTO public.rollups VALUES
	('acme', '', 1743460200000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 10, 10, 1, 0, 1000000, 100000, 0, 0, 0, 4500000000, NULL, NULL, 0, 0, 0, NULL),
	('acme', 'Europe/Amsterdam', 1797807600000000, '913a75c6-1c89-1238-c20e-cf8db21d18d0', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, '{}', 11, 11, 1, 0, 130213, 0, 128955, 1253, 0, 43400250, NULL, NULL, 0, 0, 0, NULL),
	('acme', '', 1797843600000000, '913a75c6-1c89-1238-c20e-cf8db21d18d0', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, '{}', 11, 11, 1, 0, 130213, 0, 128955, 1253, 0, 43400250, NULL, NULL, 0, 0, 0, NULL),
	('acme', 'Europe/Amsterdam', 1743458400000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 10, 10, 1, 0, 1000000, 100000, 0, 0, 0, 4500000000, NULL, NULL, 0, 0, 0, NULL),
	('acme', 'Europe/Amsterdam', 1797807600000000, '6cab14af-051c-fdc6-e85b-41252ac6cf6d', 'tester', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 14, 14, 1, 0, 1000, 1000, 0, 0, 0, 18000000, NULL, NULL, 0, 0, 0, NULL),
	('acme', 'Europe/Amsterdam', 1797807600000000, '12c7a739-7aeb-e3d7-e9a6-5ebbc25a655f', 'coder', 'c2', NULL, NULL, NULL, NULL, 27, 27, 1, 0, 0, 0, 0, 0, 0, 1000000000, NULL, NULL, 0, 0, 0, NULL),
	('acme', '', 1797843600000000, '85c877b4-1c20-2cde-7bca-b7a35d09ec8b', 'intern', NULL, NULL, NULL, NULL, NULL, 35, 35, 1, 0, 0, 0, 0, 0, 0, 1000000000, NULL, NULL, 0, 0, 0, NULL),
	('acme', 'Europe/Amsterdam', 1797807600000000, '85c877b4-1c20-2cde-7bca-b7a35d09ec8b', 'intern', NULL, NULL, NULL, NULL, NULL, 35, 35, 1, 0, 0, 0, 0, 0, 0, 1000000000, NULL, NULL, 0, 0, 0, NULL),
	('acme', '', 1797843600000000, '12c7a739-7aeb-e3d7-e9a6-5ebbc25a655f', 'coder', 'c2', NULL, NULL, NULL, NULL, 27, 27, 1, 0, 0, 0, 0, 0, 0, 1000000000, NULL, NULL, 0, 0, 0, NULL),
	('acme', '', 1797843600000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 19, 19, 1, 0, 1200, 300, 0, 0, 0, 8100000, NULL, NULL, 0, 0, 0, NULL),
	('acme', 'Europe/Amsterdam', 1797807600000000, 'd09c5fbc-d184-dbbd-76ca-848f7a71c7c3', 'guest', NULL, NULL, NULL, 'meter', NULL, 58, 58, 1, 0, 0, 0, 0, 0, 5, 0, NULL, NULL, 0, 0, 0, NULL),
	('acme', 'Europe/Amsterdam', 1797807600000000, '527da244-a504-b3b9-e501-c27cab14fec4', 'tester', NULL, NULL, NULL, 'commands', NULL, 15, 15, 1, 0, 0, 0, 0, 0, 10, 0, NULL, NULL, 0, 0, 0, NULL),
	('acme', '', 1797843600000000, 'aaeb3eb9-afec-48dd-a492-668fd9e70982', 'guest', NULL, NULL, NULL, 'commands', NULL, 55, 55, 1, 0, 0, 0, 0, 0, 10, 0, NULL, NULL, 0, 0, 0, NULL),
	('acme', 'Europe/Amsterdam', 1797807600000000, '19709804-ca63-3040-b022-7993df8a03a8', 'coder', 'c1', 'in-house', NULL, NULL, NULL, 12, 16, 1, 0, 100, 10, 0, 0, 0, 250000000, NULL, NULL, 0, 0, 0, NULL),
	('acme', 'Europe/Amsterdam', 1797807600000000, 'aaeb3eb9-afec-48dd-a492-668fd9e70982', 'guest', NULL, NULL, NULL, 'commands', NULL, 55, 55, 1, 0, 0, 0, 0, 0, 10, 0, NULL, NULL, 0, 0, 0, NULL),
	('acme', 'Europe/Amsterdam', 1797807600000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 19, 19, 1, 0, 1200, 300, 0, 0, 0, 8100000, NULL, NULL, 0, 0, 0, NULL),
	('acme', '', 1797843600000000, '19709804-ca63-3040-b022-7993df8a03a8', 'coder', 'c1', 'in-house', NULL, NULL, NULL, 12, 16, 1, 0, 100, 10, 0, 0, 0, 250000000, NULL, NULL, 0, 0, 0, NULL),
	('acme', '', 1797843600000000, '6cab14af-051c-fdc6-e85b-41252ac6cf6d', 'tester', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 14, 14, 1, 0, 1000, 1000, 0, 0, 0, 18000000, NULL, NULL, 0, 0, 0, NULL),
	('acme', '', 1797843600000000, 'd09c5fbc-d184-dbbd-76ca-848f7a71c7c3', 'guest', NULL, NULL, NULL, 'meter', NULL, 58, 58, 1, 0, 0, 0, 0, 0, 5, 0, NULL, NULL, 0, 0, 0, NULL),
	('acme', '', 1797843600000000, '527da244-a504-b3b9-e501-c27cab14fec4', 'tester', NULL, NULL, NULL, 'commands', NULL, 15, 15, 1, 0, 0, 0, 0, 0, 10, 0, NULL, NULL, 0, 0, 0, NULL),
	('acme.teams', '', 1797843600000000, 'dff2f0b0-4bcb-2508-6846-01c0af38e068', 'scout', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, '{}', 9, 9, 1, 0, 10000, 2000, 0, 0, 0, 60000000, 'lead', NULL, 0, 0, 0, NULL),
	('acme.teams', 'UTC', 1797811200000000, 'dff2f0b0-4bcb-2508-6846-01c0af38e068', 'scout', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, '{}', 9, 9, 1, 0, 10000, 2000, 0, 0, 0, 60000000, 'lead', NULL, 0, 0, 0, NULL),
	('acme', '', 1797843600000000, '478ec20f-6501-711f-30cf-a981de33bfe8', 'coder', 'c1', NULL, NULL, NULL, NULL, 68, 68, 1, 0, 0, 0, 0, 0, 0, 8000000, NULL, NULL, 0, 0, 0, NULL),
	('acme', 'Europe/Amsterdam', 1797807600000000, '478ec20f-6501-711f-30cf-a981de33bfe8', 'coder', 'c1', NULL, NULL, NULL, NULL, 68, 68, 1, 0, 0, 0, 0, 0, 0, 8000000, NULL, NULL, 0, 0, 0, NULL),
	('acme.teams', '', 1780372800000000, '18b01c49-b79f-d94b-4829-24fd871e9e11', 'unattributed', NULL, NULL, NULL, NULL, NULL, 41, 41, 0, 0, 0, 0, 0, 0, 0, -1000000000, NULL, NULL, 0, 0, 0, NULL),
	('acme.teams', '', 1780401600000000, '99ad8fd3-6c25-295b-72b5-6535f3f65c2a', 'unattributed', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 40, 40, 0, 0, 0, 0, 0, 0, 0, 2000000000, NULL, NULL, 0, 0, 0, NULL),
	('acme.teams', '', 1782878400000000, '261439e2-1aae-2148-61db-4c2eec95a047', 'coder', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 45, 45, 1, 0, 1000, 1000, 0, 0, 0, 18000000, NULL, NULL, 0, 0, 0, '2026-06'),
	('acme.teams', 'America/New_York', 1782878400000000, '261439e2-1aae-2148-61db-4c2eec95a047', 'coder', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 45, 45, 1, 0, 1000, 1000, 0, 0, 0, 18000000, NULL, NULL, 0, 0, 0, '2026-06'),
	('acme.teams', 'America/New_York', 1797829200000000, '3b6aa6da-4bcf-2b38-9445-716232659458', 'sleeper', NULL, NULL, NULL, NULL, NULL, 18, 27, 2, 0, 0, 0, 0, 0, 0, 750000000, NULL, NULL, 500000000, 0, 0, NULL),
	('acme.teams', '', 1797843600000000, '3b6aa6da-4bcf-2b38-9445-716232659458', 'sleeper', NULL, NULL, NULL, NULL, NULL, 18, 27, 2, 0, 0, 0, 0, 0, 0, 750000000, NULL, NULL, 500000000, 0, 0, NULL),
	('acme.teams', 'America/New_York', 1780286400000000, 'aeb0cf73-3d77-c2c5-0745-786849eaeae8', 'coder', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 36, 36, 1, 0, 1000, 1000, 0, 0, 0, 18000000, NULL, NULL, 0, 0, 0, NULL),
	('acme.teams', 'America/New_York', 1780286400000000, '99ad8fd3-6c25-295b-72b5-6535f3f65c2a', 'unattributed', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 38, 38, 0, 0, 0, 0, 0, 0, 0, 4482000000, NULL, NULL, 0, 0, 0, NULL),
	('acme.teams', 'America/New_York', 1780372800000000, '99ad8fd3-6c25-295b-72b5-6535f3f65c2a', 'unattributed', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 40, 40, 0, 0, 0, 0, 0, 0, 0, 2000000000, NULL, NULL, 0, 0, 0, NULL),
	('acme.teams', '', 1780315200000000, '99ad8fd3-6c25-295b-72b5-6535f3f65c2a', 'unattributed', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 38, 38, 0, 0, 0, 0, 0, 0, 0, 4482000000, NULL, NULL, 0, 0, 0, NULL),
	('acme.teams', 'America/New_York', 1780372800000000, '18b01c49-b79f-d94b-4829-24fd871e9e11', 'unattributed', NULL, NULL, NULL, NULL, NULL, 41, 41, 0, 0, 0, 0, 0, 0, 0, -1000000000, NULL, NULL, 0, 0, 0, NULL),
	('acme.teams', '', 1780326000000000, 'aeb0cf73-3d77-c2c5-0745-786849eaeae8', 'coder', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 36, 36, 1, 0, 1000, 1000, 0, 0, 0, 18000000, NULL, NULL, 0, 0, 0, NULL),
	('globex', '', 1797843600000000, 'aeb0cf73-3d77-c2c5-0745-786849eaeae8', 'coder', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 1, 1, 1, 0, 1000, 1000, 0, 0, 0, 18000000, NULL, NULL, 0, 0, 0, NULL),
	('globex', 'UTC', 1797811200000000, 'aeb0cf73-3d77-c2c5-0745-786849eaeae8', 'coder', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 1, 1, 1, 0, 1000, 1000, 0, 0, 0, 18000000, NULL, NULL, 0, 0, 0, NULL);
INSERT INTO public.shards VALUES
	(0, 2, 'budget-ledger writer f740a80cea914708a1fe1e9e9a15240d', false, '2026-12-21 09:09:24.897903+00', '2026-12-21T09:09:21.790654372Z', 16);
INSERT INTO public.tenants VALUES
	('acme', 47, 72, '\xbb21bc7d3c2b0cc84f48eaf4e7aab2246a0423d289e07c3ebafb6643093c93c5', 64),
	('acme.teams', 59, 49, '\x337995dbbc52449b74dce15bf641ecbd9ed174596800d946e317dc37bfe7f69f', 44),
	('globex', 14, 1, '\xe318d61070f634f7e16d4c26bf57b9c8007b2fb468ec9faaa5d7cbb826050fb2', 0);
SELECT pg_catalog.setval('public.deliveries_id_seq', 1, false);
SELECT pg_catalog.setval('public.epochs', 2, true);
SELECT pg_catalog.setval('public.rejects_id_seq', 2, true);
ALTER TABLE ONLY public.balances
    ADD CONSTRAINT balances_pkey PRIMARY KEY (tenant, scope, scope_id, part);
ALTER TABLE ONLY public.base_models
    ADD CONSTRAINT base_models_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_signal_id_target_key_key UNIQUE (signal_id, target_key);
ALTER TABLE ONLY public.delivery_pauses
    ADD CONSTRAINT delivery_pauses_pkey PRIMARY KEY (target_key, tenant);
ALTER TABLE ONLY public.delivery_targets
    ADD CONSTRAINT delivery_targets_pkey PRIMARY KEY (target_key);
ALTER TABLE ONLY public.entries
    ADD CONSTRAINT entries_pkey PRIMARY KEY (tenant, seq);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT keys_hash_key UNIQUE (hash);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.labelled_rollups
    ADD CONSTRAINT labelled_rollups_pkey PRIMARY KEY (tenant, grain, starts_us, cell);
ALTER TABLE ONLY public.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.progress
    ADD CONSTRAINT progress_pkey PRIMARY KEY (shard);
ALTER TABLE ONLY public.provider_days
    ADD CONSTRAINT provider_days_pkey PRIMARY KEY (tenant, starts_us, provider, model, tier);
ALTER TABLE ONLY public.records
    ADD CONSTRAINT records_pkey PRIMARY KEY (tenant, kind, key);
ALTER TABLE ONLY public.rejects
    ADD CONSTRAINT rejects_pkey PRIMARY KEY (tenant, id);
ALTER TABLE ONLY public.rejects
    ADD CONSTRAINT rejects_place_key UNIQUE (place);
ALTER TABLE ONLY public.relayed
    ADD CONSTRAINT relayed_pkey PRIMARY KEY (tenant);
ALTER TABLE ONLY public.rollups
    ADD CONSTRAINT rollups_pkey PRIMARY KEY (tenant, grain, starts_us, cell);
ALTER TABLE ONLY public.shards
    ADD CONSTRAINT shards_pkey PRIMARY KEY (shard);
ALTER TABLE ONLY public.snapshot_parts
    ADD CONSTRAINT snapshot_parts_pkey PRIMARY KEY (tenant, kind, form, seq, name, number);
ALTER TABLE ONLY public.snapshots
    ADD CONSTRAINT snapshots_pkey PRIMARY KEY (tenant, kind, form, seq);
ALTER TABLE ONLY public.tenants
    ADD CONSTRAINT tenants_pkey PRIMARY KEY (tenant);
ALTER TABLE ONLY public.unsummed
    ADD CONSTRAINT unsummed_pkey PRIMARY KEY (tenant, seq);
CREATE INDEX capsules_by_agent ON public.records USING btree (tenant, ((body ->> 'agent_id'::text)), key) WHERE (kind = 'capsule'::text);
CREATE INDEX capsules_by_story ON public.records USING btree (tenant, ((body ->> 'story_id'::text)), key) WHERE (kind = 'capsule'::text);
CREATE INDEX deliveries_by_age ON public.deliveries USING btree (fired_us);
CREATE INDEX deliveries_by_due ON public.deliveries USING btree (target_key, due_us, id) WHERE (due_us IS NOT NULL);
CREATE INDEX deliveries_by_tenant ON public.deliveries USING btree (tenant, id);
CREATE UNIQUE INDEX entries_by_key ON public.entries USING btree (key, tenant) WHERE (key IS NOT NULL);
CREATE INDEX entries_by_type ON public.entries USING btree (tenant, type, seq) WHERE (type <> ALL (ARRAY['token_consumed'::text, 'charge'::text, 'hold_placed'::text, 'hold_extended'::text, 'hold_released'::text, 'hold_expired'::text, 'refused'::text, 'dispatched'::text, 'checkpoint'::text, 'tick'::text]));
CREATE INDEX keys_by_tenant ON public.keys USING btree (tenant, id);
CREATE INDEX latest_refusals ON public.records USING btree (tenant, (((body #>> '{latest,0,at_us}'::text[]))::bigint)) WHERE ((kind = 'refusals'::text) AND (body @? '$."latest"[*]."call"'::jsonpath));
CREATE INDEX marked_balances ON public.balances USING btree (tenant, scope, scope_id) WHERE ((marks IS NOT NULL) AND (part = ''::text));
CREATE INDEX policies_by_namespace ON public.records USING btree (tenant, (((body -> 'policy'::text) ->> 'namespace'::text)), key) WHERE ((kind = 'quota'::text) AND (body ? 'policy'::text));
CREATE INDEX records_by_due ON public.records USING btree (due_us) WHERE (due_us IS NOT NULL);
CREATE INDEX records_by_wave ON public.records USING btree (tenant, kind, ((body ->> 'wave_id'::text)), key) WHERE (kind = ANY (ARRAY['story'::text, 'capsule'::text]));
CREATE INDEX rejects_by_age ON public.rejects USING btree (received_us);
CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.entries FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_edit();
ALTER TABLE ONLY public.snapshot_parts
    ADD CONSTRAINT snapshot_parts_tenant_kind_form_seq_fkey FOREIGN KEY (tenant, kind, form, seq) REFERENCES public.snapshots(tenant, kind, form, seq) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;
