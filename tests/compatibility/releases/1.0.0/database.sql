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
	scope text[],
	scope_id text[],
	part text[],
	tokens text,
	nanos text,
	credits text,
	actions text,
	held_tokens text,
	held_nanos text,
	held_actions text,
	filling_since_us text,
	marks jsonb[]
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
	kind text[],
	key text[],
	due_us bigint[],
	body jsonb[]
);
CREATE TYPE public.rollup_columns AS (
	starts_us text,
	zone text[],
	day_starts_us text,
	cell text[],
	agent_id text[],
	capsule_id text[],
	model text[],
	provider text[],
	namespace text[],
	labels jsonb[],
	first_seq text,
	last_seq text,
	events text,
	unpriced_events text,
	tokens_input text,
	tokens_output text,
	tokens_cache_read text,
	tokens_cache_write text,
	credits text,
	cost_nanos text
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
	types text[],
	keys text[],
	hashes bytea[],
	bodies text[]
);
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
        SELECT one.tenant, one.seq - cardinality(one.types) + number, type, key, hash, body
        FROM unnest(one.types, one.keys, one.hashes, one.bodies)
            WITH ORDINALITY AS given (type, key, hash, body, number);
        INSERT INTO tenants VALUES (one.tenant, one.slot, one.seq, one.hash, one.signal_seq)
        ON CONFLICT (tenant) DO UPDATE SET
            seq = excluded.seq, hash = excluded.hash, signal_seq = greatest(tenants.signal_seq, excluded.signal_seq);
        PERFORM store_changes(one.tenant, one.balances, one.records, one.gone, one.rollups);
    END LOOP;
    IF cardinality(new_rejects) > 0 THEN
        INSERT INTO rejects (tenant, place, received_us, field, reason, body)
        SELECT * FROM unnest(new_rejects) ON CONFLICT (place) DO NOTHING;
    END IF;
END $$;
CREATE FUNCTION public.refuse_edit() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    RAISE 'the ledger is append-only: % is not allowed', TG_OP
        USING ERRCODE = 'insufficient_privilege', HINT = 'Mend a mistake with a correction entry.';
END $$;
CREATE FUNCTION public.store_changes(of_tenant text, b public.balance_columns, r public.record_columns, gone text, u public.rollup_columns) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
    each_kind record;
BEGIN
    IF b.scope IS NOT NULL THEN
        INSERT INTO balances
        SELECT of_tenant, scope, scope_id, part, coalesce(tokens, 0), coalesce(nanos, 0), coalesce(credits, 0),
            coalesce(actions, 0), coalesce(held_tokens, 0), coalesce(held_nanos, 0), coalesce(held_actions, 0),
            coalesce(filling_since_us, 0), marks
        FROM (
            SELECT unnest(b.scope), unnest(b.scope_id), unnest(b.part), unnest(b.tokens::numeric[]),
                unnest(b.nanos::numeric[]), unnest(b.credits::numeric[]), unnest(b.actions::numeric[]),
                unnest(b.held_tokens::numeric[]), unnest(b.held_nanos::numeric[]),
                unnest(b.held_actions::numeric[]), unnest(b.filling_since_us::bigint[]), unnest(b.marks)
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
        INSERT INTO records SELECT of_tenant, unnest(r.kind), unnest(r.key), unnest(r.due_us), unnest(r.body)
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
            SELECT unnest(u.starts_us::bigint[]), unnest(u.zone), unnest(u.day_starts_us::bigint[]),
                unnest(u.cell::uuid[]), unnest(u.agent_id), unnest(u.capsule_id), unnest(u.model),
                unnest(u.provider), unnest(u.namespace), unnest(u.labels), unnest(u.first_seq::bigint[]),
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
    revoked_us bigint
);
CREATE TABLE public.migrations (
    number integer NOT NULL,
    name text NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);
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
    cost_nanos numeric NOT NULL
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
CREATE TABLE public.tenants (
    tenant text NOT NULL COLLATE pg_catalog."C",
    slot integer NOT NULL,
    seq bigint NOT NULL,
    hash bytea NOT NULL,
    signal_seq bigint NOT NULL
)
WITH (fillfactor='20');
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
    declared.story,
    declared.wave,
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
    rollups.unpriced_events
   FROM (public.rollups
     LEFT JOIN ( SELECT capsules.tenant,
            capsules.capsule,
            capsules.story,
            capsules.wave
           FROM reporting.capsules) declared ON (((declared.tenant = rollups.tenant) AND (declared.capsule = rollups.capsule_id))))
  WHERE (rollups.grain > ''::text);
CREATE VIEW reporting.spend_by_quarter_hour AS
 SELECT rollups.tenant,
    to_timestamp(((rollups.starts_us / 1000000))::double precision) AS starts_at,
    rollups.agent_id AS agent,
    rollups.capsule_id AS capsule,
    declared.story,
    declared.wave,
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
    rollups.unpriced_events
   FROM (public.rollups
     LEFT JOIN ( SELECT capsules.tenant,
            capsules.capsule,
            capsules.story,
            capsules.wave
           FROM reporting.capsules) declared ON (((declared.tenant = rollups.tenant) AND (declared.capsule = rollups.capsule_id))))
  WHERE (rollups.grain = ''::text);
CREATE VIEW reporting.spend_entries AS
 SELECT entries.tenant,
    entries.seq,
    entries.type,
    COALESCE(given.event_id, given.id) AS event_id,
    ('1970-01-01 00:00:00+00'::timestamp with time zone + ((given.at_us)::double precision * '00:00:00.000001'::interval)) AS at,
    ('1970-01-01 00:00:00+00'::timestamp with time zone + ((given.recorded_us)::double precision * '00:00:00.000001'::interval)) AS recorded_at,
    given.agent_id AS agent,
    given.capsule_id AS capsule,
    declared.story,
    declared.wave,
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
    given.reason
   FROM ((public.entries
     CROSS JOIN LATERAL json_to_record((entries.body)::json) given(id text, event_id text, at_us bigint, recorded_us bigint, agent_id text, capsule_id text, model text, provider text, namespace text, labels jsonb, tokens_input numeric, tokens_output numeric, tokens_cache_read numeric, tokens_cache_write numeric, tokens_cache_write_1h numeric, credits numeric, cost_nanos numeric, rate text, unpriced boolean, corrects_seq bigint, reason text))
     LEFT JOIN ( SELECT capsules.tenant,
            capsules.capsule,
            capsules.story,
            capsules.wave
           FROM reporting.capsules) declared ON (((declared.tenant = entries.tenant) AND (declared.capsule = given.capsule_id))))
  WHERE (entries.type = ANY (ARRAY['token_consumed'::text, 'charge'::text, 'correction'::text]));
INSERT INTO public.balances VALUES
	('acme', 'agent', 'coder', 'usage/day@1797721200', 131823, 1309500250, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'quarter', '2026-Q4', '', 133823, 2327500250, 25, 3, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'coder', 'usage/hour@1743458400', 1100000, 4500000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'coder', 'usage/day@1743458400', 1100000, 4500000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'quarter', '2025-Q2', '', 1100000, 4500000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'year', '2025', '', 1100000, 4500000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'tester', 'usage/hour@1797750000', 2000, 18000000, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'tester', 'usage/day@1797721200', 2000, 18000000, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'year', '2026', '', 133823, 2327500250, 25, 3, 0, 0, 0, 0, NULL),
	('acme', 'story', 's1', '', 1231823, 4809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'agent', 'tester', 'namespace:commands/tick@0', 0, 0, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'tester', 'namespace:commands/day@1797721200', 0, 0, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'wave', 'w1', '', 1231823, 4809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'invocation', 'coder', 'c2', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'coder', '', 1231823, 5809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'tenant', '', '', 0, 0, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'capsule', 'c2', '', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'intern', '', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'intern', 'usage/hour@1797750000', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'intern', 'usage/day@1797721200', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'invocation', 'coder', 'c1', 1231823, 4809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'capsule', 'c1', '', 1231823, 4809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'agent', 'tester', '', 2000, 18000000, 10, 1, 0, 0, 0, 0, '{"overrun": 0, "stop:halt": 0, "warning:75": 0}'),
	('acme', 'agent', 'coder', 'usage/hour@1797750000', 131823, 1309500250, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'policy', 'notices', 'quota:mail#43/2592000s@1796256000', 0, 0, 0, 1, 0, 0, 0, 0, '{"mail@0/degrade": 0}'),
	('acme', 'policy', 'notices', 'quota:slack#44/2592000s@1796256000', 0, 0, 0, 1, 0, 0, 0, 0, NULL),
	('acme', 'policy', 'notices', 'quota:sms#45/2592000s@1796256000', 0, 0, 0, 0, 0, 0, 0, 0, '{"sms@0/block": 0}'),
	('acme', 'agent', 'guest', 'namespace:commands/tick@0', 0, 0, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'guest', 'namespace:commands/day@1797721200', 0, 0, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'guest', '', 0, 0, 15, 2, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'guest', 'usage/hour@1797750000', 0, 0, 15, 2, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'guest', 'usage/day@1797721200', 0, 0, 15, 2, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'guest', 'namespace:meter/3600s@1797750000', 0, 0, 5, 1, 0, 0, 0, 0, NULL),
	('acme', 'spawns', 'coder', '', 0, 0, 0, 0, 0, 0, 1, 0, NULL),
	('globex', 'agent', 'coder', '', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('globex', 'agent', 'coder', 'usage/hour@1797750000', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('globex', 'agent', 'coder', 'usage/day@1797724800', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('globex', 'quarter', '2026-Q4', '', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('globex', 'year', '2026', '', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL);
INSERT INTO public.delivery_targets VALUES
	('policies', 1797752531348786);
INSERT INTO public.entries VALUES
	('acme', 1, 'settings_set', 'apply:6b2786d3u3BgK2lBqkk6-000000', '\x7f97ea615c0fd2f16dc5b0da37b36b64477e93b80209adda492285fe888dd84e', '{"type":"settings_set","v":1,"seq":1,"recorded_us":1797752531838408,"by":"script","request":["apply:6b2786d3u3BgK2lBqkk6-000000","97c87921f32c820b",{"ok":true,"answer":{"changed":["timezone","rates","budgets.quarter.each.budget_dollars","budgets.wave.w1.budget_dollars","agents.coder.hard_cap_dollars","agents.guest.roles","skills.review"],"withdrawn":[],"dry_run":false}}],"settings":{"timezone":"Europe/Amsterdam"}}'),
	('acme', 2, 'rates_set', NULL, '\x564d82b4b9848ba8dc302f82badbc2164dde83de28928170cf8fe9f6a8b350a5', '{"type":"rates_set","v":1,"seq":2,"recorded_us":1797752531838408,"by":"script","rates":[{"model":"claude-sonnet-4-6","input":"3","output":"15","cache_read":"0.30","cache_write":"3.75"}]}'),
	('acme', 3, 'skill_set', NULL, '\x60dd09cc4c41c0e981599ef46d943cc96d0ecb869d4cf8839db6f9b52790270f', '{"type":"skill_set","v":1,"seq":3,"recorded_us":1797752531838408,"by":"script","skill":"review","avg_cost_nanos":400000000}'),
	('acme', 4, 'budget_set', NULL, '\x04a83427dcc48fc7b06d87496b68ebe1d9a4e92d3e76c5fc9c28bcaf3e55cb22', '{"type":"budget_set","v":1,"seq":4,"recorded_us":1797752531838408,"by":"script","scope":"quarter","scope_id":"","previous":{},"budget":{"nanos":1000000000000},"reason":"applied from python"}'),
	('acme', 5, 'budget_set', NULL, '\x7d6dc9c7980f3c4cf7b38cf24c983424410b8eda90e9ef37891a913181f55ed1', '{"type":"budget_set","v":1,"seq":5,"recorded_us":1797752531838408,"by":"script","scope":"wave","scope_id":"w1","previous":{},"budget":{"nanos":100000000000},"reason":"applied from python"}'),
	('acme', 6, 'agent_set', NULL, '\xeb83da038e62b9ed0453cfb7aaa769000a33cf45869fbfebcddd444c46c3ce01', '{"type":"agent_set","v":1,"seq":6,"recorded_us":1797752531838408,"by":"script","agent_id":"coder","agent":{"hard_cap_nanos":50000000000},"hard_cap_changed":true,"reason":"applied from python"}'),
	('acme', 7, 'agent_set', NULL, '\x6045b9d538a3cbaa238d82c2f2f83ca035000f2c7f80cb14632cdb3c7acae789', '{"type":"agent_set","v":1,"seq":7,"recorded_us":1797752531838408,"by":"script","agent_id":"guest","agent":{"roles":["player"]},"reason":"applied from python"}'),
	('acme', 8, 'configuration_applied', NULL, '\xc1eec14ac4e04150b156773e33666639c5675ad0d4e5d08f4709c5e794c4a515', '{"type":"configuration_applied","v":1,"seq":8,"recorded_us":1797752531838408,"by":"script","source":"python","items":{"timezone":"f26d4efb3c185f49","rates":"7b7e329d9c073179","budgets\tquarter\teach\tbudget_dollars":"3d32e6dc48d0074e","budgets\twave\tw1\tbudget_dollars":"ded9bca2f54c2aa0","agents\tcoder\thard_cap_dollars":"b0274f2f8709e737","agents\tguest\troles":"24c5cdcb5a52562a","skills\treview":"daa82060ec903452"}}'),
	('acme', 9, 'capsule_accepted', 'accept_capsule:6b2786d3u3BgK2lBqkk6-000001', '\xac424db771a260e722b0505ae00fce6903a063290a8c386e007677934592a894', '{"type":"capsule_accepted","v":1,"seq":9,"recorded_us":1797752531879222,"by":"script","request":["accept_capsule:6b2786d3u3BgK2lBqkk6-000001","0525b22d5e76a8c5",{"ok":true,"answer":{"scope":"capsule","id":"c1","state":"ok","tokens":{"limit":10000000,"spent":0,"held":0,"remaining":10000000},"dollars":{"limit":"10.00","spent":"0.00","held":"0.00","remaining":"10.00"},"agent_id":"coder","story_id":"s1","wave_id":"w1"}}],"capsule_id":"c1","agent_id":"coder","story_id":"s1","wave_id":"w1","declared_tokens":10000000,"declared_nanos":10000000000,"budget":{"tokens":10000000,"nanos":10000000000}}'),
	('acme', 10, 'token_consumed', 'e:first', '\x331e53b438354d11d4d763702b9d77f839c35967f98296a008f27a6213f94067', '{"type":"token_consumed","v":1,"seq":10,"recorded_us":1797752531890473,"id":"first","digest":"4317d2348d05a6c5","at_us":1743460200000000,"agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000000,"tokens_output":100000,"cost_nanos":4500000000,"rate":"card 3/15"}'),
	('acme', 11, 'token_consumed', 'e:cached', '\x0ecf4ae348259f623f9ee3a6956d3c825a951bb6f75bafef5a541d55eaf77ec0', '{"type":"token_consumed","v":1,"seq":11,"recorded_us":1797752531890473,"id":"cached","digest":"dd0d608b5b2c1630","at_us":1797752531886962,"agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","labels":{"team":"Zoë''s \\ 検索"},"tokens_input":130213,"tokens_cache_read":128955,"tokens_cache_write":1253,"cost_nanos":43400250,"rate":"card 3/15","extra":{"trace":"kept"}}'),
	('acme', 12, 'token_consumed', 'e:unpriced', '\x50e4ab34b807ff2d811aa98e309d3c0a75ee6e22bfc19942b3dd8137c5d37a29', '{"type":"token_consumed","v":1,"seq":12,"recorded_us":1797752531890473,"id":"unpriced","digest":"6057a42a39dbc015","at_us":1797752531886962,"agent_id":"coder","capsule_id":"c1","model":"in-house","tokens_input":100,"tokens_output":10,"cost_nanos":0,"unpriced":true}'),
	('acme', 13, 'signal', NULL, '\xe4c79decd8933eef3c7051462ebd052fb540319b66f7b68ffe4e2085b0c22acd', '{"type":"signal","v":1,"seq":13,"recorded_us":1797752531890473,"signal":"rate.unknown","scope":"model","scope_id":"in-house","event_id":"unpriced","notice":"unknown/in-house"}'),
	('acme', 14, 'token_consumed', 'e:6b2786d3N_3SrWwtM5Ll-000000', '\xe8b01f759423885100e0d11f8fbce6a5054957d19f30415e8381bf2cffa71f2d', '{"type":"token_consumed","v":1,"seq":14,"recorded_us":1797752531934314,"id":"6b2786d3N_3SrWwtM5Ll-000000","digest":"5e3ade3b6f05d387","at_us":1797752531929051,"agent_id":"tester","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000,"tokens_output":1000,"cost_nanos":18000000,"rate":"card 3/15"}'),
	('acme', 15, 'charge', 'e:6b2786d3N_3SrWwtM5Ll-000001', '\x90d9d8f38458879b66b8490c3752646c04341c1243d3fe9d232ddc542717e270', '{"type":"charge","v":1,"seq":15,"recorded_us":1797752531934314,"id":"6b2786d3N_3SrWwtM5Ll-000001","digest":"40865c03c0ab2e1f","at_us":1797752531929051,"agent_id":"tester","namespace":"commands","credits":10,"cost_nanos":0,"commands":["spawn"]}'),
	('acme', 16, 'correction', 'correct:6b2786d3u3BgK2lBqkk6-000002', '\x3fb4a52978f00ddb0c4c92b26ab7b32489d7041354e7b59963fd7e81043513a1', '{"type":"correction","v":1,"seq":16,"recorded_us":1797752531939556,"by":"script","request":["correct:6b2786d3u3BgK2lBqkk6-000002","2fca01847930d3ca",{"ok":true,"answer":{"event_id":"unpriced","changed":true,"dry_run":false,"unpriced":false,"previous_cost_dollars":"0.00","cost_dollars":"0.25","change_dollars":"0.25","tokens_input":100,"tokens_output":10}}],"at_us":1797752531886962,"agent_id":"coder","capsule_id":"c1","model":"in-house","cost_nanos":250000000,"rate":"stated","event_id":"unpriced","corrects_seq":12,"was_unpriced":true,"amended":{"tokens_input":100,"tokens_output":10,"cost_nanos":250000000,"unpriced":false,"stated":true},"reason":"the invoice came"}'),
	('acme', 17, 'hold_placed', 'hold:6b2786d3GxLf4LGFY9Yh-000000', '\xc4890f304d45f7bb7eb9310f3688a3ff5df9d8a9072ca645ce6145c1e6573fd2', '{"type":"hold_placed","v":1,"seq":17,"recorded_us":1797752531959034,"by":"script","request":["hold:6b2786d3GxLf4LGFY9Yh-000000","cad02075174bc357",{"ok":true,"answer":{"id":"6b2786d3GxLf4LGFY9Yh-000000","expires_at":"2026-12-20T07:52:11.959034Z","tokens":2200,"cost_dollars":"0.0186","model":"claude-sonnet-4-6","provider":"anthropic"}}],"hold_id":"6b2786d3GxLf4LGFY9Yh-000000","agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","tokens":2200,"estimate_nanos":18600000,"expires_us":1797753131959034}'),
	('acme', 18, 'hold_extended', 'extend:6b2786d3u3BgK2lBqkk6-000004', '\x01edb925aff609f51062bce6715f1975ef13aa92902e798266b034da09aa7253', '{"type":"hold_extended","v":1,"seq":18,"recorded_us":1797752531965687,"by":"script","request":["extend:6b2786d3u3BgK2lBqkk6-000004","ca1cfca803abf077",{"ok":true,"answer":{"id":"6b2786d3GxLf4LGFY9Yh-000000","expires_at":"2026-12-20T07:57:11.965687Z"}}],"hold_id":"6b2786d3GxLf4LGFY9Yh-000000","expires_us":1797753431965687}'),
	('acme', 35, 'signal', NULL, '\x4ad26fe2f6c5cef366fe5e2ac324e441e2ac57bad43b6d34a2808039c3e5f8c8', '{"type":"signal","v":1,"seq":35,"recorded_us":1797752532073875,"signal":"budget.warning","scope":"agent","scope_id":"intern","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"runaway","percent":75,"account":["invocation","intern",""],"mark":"warning:75"}'),
	('acme', 19, 'token_consumed', 'e:6b2786d3N_3SrWwtM5Ll-000002', '\x300a80e6af402a0014fe3834508c28cddb3753d29e7d7bd2f275b2a3a371365c', '{"type":"token_consumed","v":1,"seq":19,"recorded_us":1797752531971597,"id":"6b2786d3N_3SrWwtM5Ll-000002","digest":"5541910817a4d7de","at_us":1797752531970578,"agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1200,"tokens_output":300,"cost_nanos":8100000,"rate":"card 3/15","hold_id":"6b2786d3GxLf4LGFY9Yh-000000","settles":true}'),
	('acme', 20, 'hold_placed', 'hold:6b2786d3GxLf4LGFY9Yh-000001', '\xa9ac04c0babeef11da76e7ab9662d8c18397bfcc79d78004e880cb44155ba9c9', '{"type":"hold_placed","v":1,"seq":20,"recorded_us":1797752531976480,"by":"script","request":["hold:6b2786d3GxLf4LGFY9Yh-000001","fbac6acb16ef51c3",{"ok":true,"answer":{"id":"6b2786d3GxLf4LGFY9Yh-000001","expires_at":"2026-12-20T07:52:11.976480Z","tokens":0,"cost_dollars":"0.40"}}],"hold_id":"6b2786d3GxLf4LGFY9Yh-000001","agent_id":"coder","capsule_id":"c1","skill":"review","estimate_nanos":400000000,"expires_us":1797753131976480}'),
	('acme', 21, 'hold_released', 'release:6b2786d3u3BgK2lBqkk6-000006', '\xec35ab9aa63b2889caf6e9c721c4df210681a979c8badc8c3e8f5db5bb057c13', '{"type":"hold_released","v":1,"seq":21,"recorded_us":1797752531985871,"by":"script","request":["release:6b2786d3u3BgK2lBqkk6-000006","e9341d7f4a188a82",{"ok":true,"answer":{"id":"6b2786d3GxLf4LGFY9Yh-000001","was_open":true}}],"hold_id":"6b2786d3GxLf4LGFY9Yh-000001"}'),
	('acme', 22, 'refused', 'hold:6b2786d3GxLf4LGFY9Yh-000002', '\x854f48ef122eff601233a7ce54ba6eb33b607b02057bd9fb918e1aa1e2297fbd', '{"type":"refused","v":1,"seq":22,"recorded_us":1797752531993354,"by":"script","request":["hold:6b2786d3GxLf4LGFY9Yh-000002","cad4847e5d3921f1",{"ok":false,"refusal":{"reason":"over_budget","detail":"capsule ''c1'' has $4.80150025 spent against its budget of $10.00; $6.00 more would pass it by $0.80150025","scope":"capsule","scope_id":"c1","meter":"dollars","limit":"10.00","spent":"4.80150025","held":"0.00","requested":"6.00","over_by":"0.80150025","remedy":"an engineering lead raises the budget"}}],"asked":"hold","agent_id":"coder","refusal":{"reason":"over_budget","detail":"capsule ''c1'' has $4.80150025 spent against its budget of $10.00; $6.00 more would pass it by $0.80150025","scope":"capsule","scope_id":"c1","meter":"dollars","limit":"10.00","spent":"4.80150025","held":"0.00","requested":"6.00","over_by":"0.80150025","remedy":"an engineering lead raises the budget"}}'),
	('acme', 23, 'refused', 'hold:6b2786d3GxLf4LGFY9Yh-000003', '\xf458f12bfc51d6a733e501b88b8f2a734afb7890daeba810a1329b5c25089321', '{"type":"refused","v":1,"seq":23,"recorded_us":1797752532001865,"by":"script","request":["hold:6b2786d3GxLf4LGFY9Yh-000003","4f6fcd101f6c3176",{"ok":false,"refusal":{"reason":"unknown_skill","detail":"the skill ''juggling'' has no avg_cost_dollars","field":"skill"}}],"asked":"hold","agent_id":"coder","refusal":{"reason":"unknown_skill","detail":"the skill ''juggling'' has no avg_cost_dollars","field":"skill"}}'),
	('acme', 24, 'checkpoint', 'checkpoint:6b2786d3u3BgK2lBqkk6-000007', '\x6bb8622382dc4d0d639455fb2a118e36815c2160b120f0c55efe6c7d95f697a8', '{"type":"checkpoint","v":1,"seq":24,"recorded_us":1797752532022521,"by":"script","request":["checkpoint:6b2786d3u3BgK2lBqkk6-000007","e8d694c2faf6dcd3",{"ok":true,"answer":{"scope":"capsule","id":"c1","state":"ok","tokens":{"limit":10000000,"spent":1231823,"held":0,"remaining":8768177},"dollars":{"limit":"10.00","spent":"4.80150025","held":"0.00","remaining":"5.19849975"},"agent_id":"coder","story_id":"s1","wave_id":"w1","warning":false,"plan":{"cost_dollars":"0.40","fits":true,"refusal":null}}}],"capsule_id":"c1","state":"ok","skills":["review"],"fits":true}'),
	('acme', 25, 'capsule_accepted', 'accept_capsule:6b2786d3u3BgK2lBqkk6-000008', '\x56e49d16f22835f335fcb72662d8c4c23528ff6e202f03269b0ccc7e32e90909', '{"type":"capsule_accepted","v":1,"seq":25,"recorded_us":1797752532028094,"by":"script","request":["accept_capsule:6b2786d3u3BgK2lBqkk6-000008","5c3cd426da17f99f",{"ok":true,"answer":{"scope":"capsule","id":"c2","state":"ok","tokens":{"limit":1000,"spent":0,"held":0,"remaining":1000},"dollars":{"limit":"1.00","spent":"0.00","held":"0.00","remaining":"1.00"},"agent_id":"coder"}}],"capsule_id":"c2","agent_id":"coder","declared_tokens":1000,"declared_nanos":1000000000,"budget":{"tokens":1000,"nanos":1000000000}}'),
	('acme', 26, 'token_consumed', 'e:over', '\xa1b7368ba7ef4c0e838a672c470233e00ffa771133f76ebc1ca1b091aae7d58e', '{"type":"token_consumed","v":1,"seq":26,"recorded_us":1797752532044892,"id":"over","digest":"e8e6dcf148c7fb8c","at_us":1797752532042636,"agent_id":"coder","capsule_id":"c2","cost_nanos":1000000000,"rate":"stated"}'),
	('acme', 27, 'signal', NULL, '\xb5bf1c5677c17f1f110e3d3e9f31bbb33e81e0b8bd38c54e204efe1047cd2040', '{"type":"signal","v":1,"seq":27,"recorded_us":1797752532044892,"signal":"budget.warning","scope":"capsule","scope_id":"c2","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"over","percent":75,"account":["capsule","c2",""],"mark":"warning:75"}'),
	('acme', 28, 'signal', NULL, '\xd51be9f0fd881cdf76129950be5ed6e9a99e62783e8ae3fabe331ea56380fc25', '{"type":"signal","v":1,"seq":28,"recorded_us":1797752532044892,"signal":"budget.circuit_breaker","scope":"capsule","scope_id":"c2","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"over","account":["capsule","c2",""],"mark":"stop:halt"}'),
	('acme', 29, 'approved', 'approve:approval', '\xd6f516711c5522e74fe459d224ae762fd62d814d79456abee16a6030cc98d958', '{"type":"approved","v":1,"seq":29,"recorded_us":1797752532058506,"by":"script","request":["approve:approval","ef9e5c89c9a34ae5",{"ok":true,"answer":{"scope":"capsule","id":"c2","state":"ok","tokens":{"limit":1000,"spent":0,"held":0,"remaining":1000},"dollars":{"limit":"5.00","spent":"1.00","held":"0.00","remaining":"4.00"},"agent_id":"coder"}}],"scope":"capsule","scope_id":"c2","nanos":4000000000,"reason":"a larger diff"}'),
	('acme', 30, 'rearmed', NULL, '\x899c450e859892971f4eb1a745a3a62c2ca6ae7469bd71eefb14842e0138599a', '{"type":"rearmed","v":1,"seq":30,"recorded_us":1797752532058506,"account":["capsule","c2",""],"marks":["stop:halt","warning:75"]}'),
	('acme', 31, 'signal', NULL, '\x811b2d87882a8895d43a67f7167a590bf5d4df66d2ce86097d002f7871fafd8d', '{"type":"signal","v":1,"seq":31,"recorded_us":1797752532058506,"signal":"budget.resumed","scope":"capsule","scope_id":"c2","meter":"dollars","limit":"5.00","spent":"1.00"}'),
	('acme', 32, 'capsule_closed', 'close_capsule:6b2786d3u3BgK2lBqkk6-00000b', '\x42bb2bf51eb8f2a2583fe3c5d90db45177b95bbb15e54856eeaaffcc22e8ab7c', '{"type":"capsule_closed","v":1,"seq":32,"recorded_us":1797752532064318,"by":"script","request":["close_capsule:6b2786d3u3BgK2lBqkk6-00000b","444baea3881f36da",{"ok":true,"answer":{"scope":"capsule","id":"c2","state":"ok","tokens":{"limit":1000,"spent":0,"held":0,"remaining":1000},"dollars":{"limit":"5.00","spent":"1.00","held":"0.00","remaining":"4.00"},"agent_id":"coder","closed":true}}],"capsule_id":"c2","reason":"done"}'),
	('acme', 33, 'agent_set', 'set_agent:6b2786d3u3BgK2lBqkk6-00000c', '\xc8d3ad572b8dda986b0553079636fd2b8cd9af4e76b7487006eada1b7f49b83a', '{"type":"agent_set","v":1,"seq":33,"recorded_us":1797752532067951,"by":"script","request":["set_agent:6b2786d3u3BgK2lBqkk6-00000c","e150dadf5a3206eb",{"ok":true,"answer":{"agent_id":"intern","hard_cap_tokens":null,"hard_cap_dollars":"1.00","roles":[],"tier":null,"quotas":null,"meter_limit":null}}],"agent_id":"intern","agent":{"hard_cap_nanos":1000000000},"hard_cap_changed":true}'),
	('acme', 34, 'token_consumed', 'e:runaway', '\x6fa8873491dbc302b2b2a1fbe51ac40d103cc58c94345f03aa7e028f8a32dcb5', '{"type":"token_consumed","v":1,"seq":34,"recorded_us":1797752532073875,"id":"runaway","digest":"3d5e10aed9d78f56","at_us":1797752532072653,"agent_id":"intern","cost_nanos":1000000000,"rate":"stated"}'),
	('acme', 36, 'signal', NULL, '\xb10ef114433faecd1aef5254005a50ceaa209a14dc3bb2d6434182a3e92f071f', '{"type":"signal","v":1,"seq":36,"recorded_us":1797752532073875,"signal":"budget.circuit_breaker","scope":"agent","scope_id":"intern","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"runaway","account":["invocation","intern",""],"mark":"stop:halt"}'),
	('acme', 37, 'agent_reset', 'reset_agent:6b2786d3u3BgK2lBqkk6-00000e', '\x73214532ae7faccb3766b4d15ea02baa23c0f39065f9b29b976c68e1b3757b03', '{"type":"agent_reset","v":1,"seq":37,"recorded_us":1797752532085905,"by":"script","request":["reset_agent:6b2786d3u3BgK2lBqkk6-00000e","9894d72900f2ce38",{"ok":true,"answer":{"scope":"agent","id":"intern","state":"ok","tokens":{"limit":null,"spent":0,"held":0,"remaining":null},"dollars":{"limit":null,"spent":"1.00","held":"0.00","remaining":null}}}],"agent_id":"intern","reason":"mended"}'),
	('acme', 38, 'signal', NULL, '\x78f5b45bf1196b908326bd637c8e069255a201e7edb4de50e8a592defc5da17c', '{"type":"signal","v":1,"seq":38,"recorded_us":1797752532085905,"by":"script","signal":"budget.resumed","scope":"agent","scope_id":"intern"}'),
	('acme', 39, 'budget_set', 'set_budget:6b2786d3u3BgK2lBqkk6-00000f', '\xd7a27782ee3f0091a602d5dced52e70ac0d381ed5da839a4d03bd4c3763db330', '{"type":"budget_set","v":1,"seq":39,"recorded_us":1797752532090535,"by":"script","request":["set_budget:6b2786d3u3BgK2lBqkk6-00000f","4e0e4d2bc3bb5393",{"ok":true,"answer":{"scope":"agent","id":"tester","state":"halted","tokens":{"limit":1000,"spent":2000,"held":0,"remaining":0},"dollars":{"limit":null,"spent":"0.018","held":"0.00","remaining":null}}}],"scope":"agent","scope_id":"tester","previous":{},"budget":{"tokens":1000,"at_cap":"halt"}}'),
	('acme', 40, 'signal', NULL, '\x817583ee53cc4d4bfbf04d33d97e927ad8b94f725861a775ea55b3a2b21f4641', '{"type":"signal","v":1,"seq":40,"recorded_us":1797752532090535,"signal":"budget.warning","scope":"agent","scope_id":"tester","meter":"tokens","limit":1000,"spent":2000,"percent":75,"account":["agent","tester",""],"mark":"warning:75"}'),
	('acme', 41, 'signal', NULL, '\x6c7eb69b4024c28db077ee01df7075c2fc9b826433db83568bfac0c8d82a5a87', '{"type":"signal","v":1,"seq":41,"recorded_us":1797752532090535,"signal":"budget.circuit_breaker","scope":"agent","scope_id":"tester","meter":"tokens","limit":1000,"spent":2000,"account":["agent","tester",""],"mark":"stop:halt"}'),
	('acme', 42, 'signal', NULL, '\x9c0d4c6614a52d52a95297a611e0a3336ed9c5c723a2121b1b8c07a4f89bef2a', '{"type":"signal","v":1,"seq":42,"recorded_us":1797752532090535,"signal":"budget.overrun","scope":"agent","scope_id":"tester","meter":"tokens","limit":1000,"spent":2000,"account":["agent","tester",""],"mark":"overrun"}'),
	('acme', 43, 'quota_set', 'create_policy:6b2786d3u3BgK2lBqkk6-000010', '\xc7deb1361b6692e513922d7ae0daeaaaabcbc0102c3903623363dc7a73177aed', '{"type":"quota_set","v":1,"seq":43,"recorded_us":1797752532096571,"by":"script","request":["create_policy:6b2786d3u3BgK2lBqkk6-000010","fd94f4729ff41080",{"ok":true,"answer":{"id":"mail","namespace":"notices","tenant":"acme","provider":"mail","max_actions":0,"window":"monthly","overage_behavior":{"degrade":{"fallback_provider":"slack"}},"enabled":true,"description":null,"labels":{},"created_at":"2026-12-20T07:42:12.096571Z","updated_at":"2026-12-20T07:42:12.096571Z"}}],"quota_id":"mail","policy":{"namespace":"notices","provider":"mail","max_actions":0,"window":"monthly","overage_behavior":{"degrade":{"fallback_provider":"slack"}}}}'),
	('acme', 44, 'quota_set', 'create_policy:6b2786d3u3BgK2lBqkk6-000011', '\x9db52c17a3d99135e4b1dc076136e217b9861c7f2d06ba0e80e62a3c92953a5b', '{"type":"quota_set","v":1,"seq":44,"recorded_us":1797752532103645,"by":"script","request":["create_policy:6b2786d3u3BgK2lBqkk6-000011","3653343cfe4f3eb6",{"ok":true,"answer":{"id":"slack","namespace":"notices","tenant":"acme","provider":"slack","max_actions":1,"window":"monthly","overage_behavior":"warn","enabled":true,"description":null,"labels":{},"created_at":"2026-12-20T07:42:12.103645Z","updated_at":"2026-12-20T07:42:12.103645Z"}}],"quota_id":"slack","policy":{"namespace":"notices","provider":"slack","max_actions":1,"window":"monthly","overage_behavior":"warn"}}'),
	('acme', 45, 'quota_set', 'create_policy:6b2786d3u3BgK2lBqkk6-000012', '\x353f2f809857dd8ba967bcfb828b66c1dfbbb48d690035a34acd9f242b733baf', '{"type":"quota_set","v":1,"seq":45,"recorded_us":1797752532108958,"by":"script","request":["create_policy:6b2786d3u3BgK2lBqkk6-000012","ec8cb48c95f5982f",{"ok":true,"answer":{"id":"sms","namespace":"notices","tenant":"acme","provider":"sms","max_actions":5,"window":"monthly","overage_behavior":"block","enabled":true,"description":null,"labels":{},"created_at":"2026-12-20T07:42:12.108958Z","updated_at":"2026-12-20T07:42:12.108958Z"}}],"quota_id":"sms","policy":{"namespace":"notices","provider":"sms","max_actions":5,"window":"monthly","overage_behavior":"block"}}'),
	('acme', 46, 'quota_set', 'update_policy:6b2786d3u3BgK2lBqkk6-000013', '\x86364b1828e9bfe15751a94c9d6d40e811de11b77c6c6e473bc03a06b16bc977', '{"type":"quota_set","v":1,"seq":46,"recorded_us":1797752532113434,"by":"script","request":["update_policy:6b2786d3u3BgK2lBqkk6-000013","5d7ceb318dd8f27e",{"ok":true,"answer":{"id":"sms","namespace":"notices","tenant":"acme","provider":"sms","max_actions":0,"window":"monthly","overage_behavior":"block","enabled":true,"description":null,"labels":{},"created_at":"2026-12-20T07:42:12.108958Z","updated_at":"2026-12-20T07:42:12.113434Z"}}],"quota_id":"sms","policy":{"namespace":"notices","provider":"sms","max_actions":0,"window":"monthly","overage_behavior":"block"}}'),
	('acme', 47, 'dispatched', 'dispatch:6b2786d3u3BgK2lBqkk6-000014', '\xe974221010269dd0a19e43284acb7511ee731599bc9abc7d030b4f6d89ceed5f', '{"type":"dispatched","v":1,"seq":47,"recorded_us":1797752532116587,"by":"script","request":["dispatch:6b2786d3u3BgK2lBqkk6-000014","af5147f0992d01a7",{"ok":true,"answer":{"outcome":"degraded","provider":"slack"}}],"namespace":"notices","asked_provider":"mail","provider":"slack","outcome":"degraded","counted":["mail","slack"],"overages":[{"quota_id":"mail","action":"degrade","limit":0,"used":1,"target":"slack"}]}'),
	('acme', 48, 'signal', NULL, '\xeec9635c9794e76ee076e2d230095d0d2001c709a20e5f92c669d169800a441c', '{"type":"signal","v":1,"seq":48,"recorded_us":1797752532116587,"by":"script","signal":"quota.degraded","scope":"provider","scope_id":"mail","meter":"actions","limit":0,"spent":1,"event_id":"6b2786d3u3BgK2lBqkk6-000014","quota_id":"mail","resets_at":"2027-01-02T00:00:00Z","account":["policy","notices","quota:mail#43/2592000s@1796256000"],"mark":"mail@0/degrade"}'),
	('acme', 49, 'signal', NULL, '\x140c269ad66e647986e9f6f927a5190ee9682f1b6bb4378256d2ad3e4303e586', '{"type":"signal","v":1,"seq":49,"recorded_us":1797752532124398,"by":"script","signal":"quota.exceeded","scope":"provider","scope_id":"sms","meter":"actions","limit":0,"spent":0,"event_id":"6b2786d3u3BgK2lBqkk6-000015","quota_id":"sms","resets_at":"2027-01-02T00:00:00Z","account":["policy","notices","quota:sms#45/2592000s@1796256000"],"mark":"sms@0/block"}'),
	('acme', 50, 'refused', 'dispatch:6b2786d3u3BgK2lBqkk6-000015', '\x07a9b86dc96ae91252490df35ecf9e5079f8918d7707dc11517d323f6eab0940', '{"type":"refused","v":1,"seq":50,"recorded_us":1797752532124398,"by":"script","request":["dispatch:6b2786d3u3BgK2lBqkk6-000015","f107a5e8971281ac",{"ok":false,"refusal":{"reason":"quota_exceeded","detail":"provider ''sms'' has 0 actions spent against its quota sms of 0 actions; 1 actions more would pass it by 1 actions","scope":"provider","scope_id":"sms","quota_id":"sms","meter":"actions","limit":0,"spent":0,"held":0,"requested":1,"over_by":1,"resets_at":"2027-01-02T00:00:00Z","remedy":"the window reopens, or an engineering lead raises the quota sms"}}],"asked":"dispatch","refusal":{"reason":"quota_exceeded","detail":"provider ''sms'' has 0 actions spent against its quota sms of 0 actions; 1 actions more would pass it by 1 actions","scope":"provider","scope_id":"sms","quota_id":"sms","meter":"actions","limit":0,"spent":0,"held":0,"requested":1,"over_by":1,"resets_at":"2027-01-02T00:00:00Z","remedy":"the window reopens, or an engineering lead raises the quota sms"}}'),
	('acme', 51, 'quota_set', 'set_limit:6b2786d3u3BgK2lBqkk6-000017', '\xcab36ecb0241ed34836e277cbc1c53eac4883cfccd2b82abf06a2655a207451f', '{"type":"quota_set","v":1,"seq":51,"recorded_us":1797752532134479,"by":"script","request":["set_limit:6b2786d3u3BgK2lBqkk6-000017","8215358b1907097d",{"ok":true,"answer":{"id":"models","scope":"model","max_dollars":"500","window":{"calendar":"month"}}}],"quota_id":"models","limit":{"id":"models","scope":"model","max_dollars":"500","window":{"calendar":"month"}}}'),
	('acme', 52, 'quota_set', 'set_limit:6b2786d3u3BgK2lBqkk6-000018', '\xe13112883073bd0d703f5b2fcf2fc95bd0eaba9a53cd7c467a2a4cf3a362aa98', '{"type":"quota_set","v":1,"seq":52,"recorded_us":1797752532137815,"by":"script","request":["set_limit:6b2786d3u3BgK2lBqkk6-000018","7812f61960b40f5b",{"ok":true,"answer":{"id":"burst","scope":"agent","max_tokens":1000000,"window":{"bucket":{"seconds":60}}}}],"quota_id":"burst","limit":{"id":"burst","scope":"agent","max_tokens":1000000,"window":{"bucket":{"seconds":60}}}}'),
	('acme', 53, 'quota_deleted', 'delete_quota:6b2786d3u3BgK2lBqkk6-000019', '\xb2bc7f482deb13e69075b65e059292ad4e40203e797d6dcbf9caa4bbbdfa79c4', '{"type":"quota_deleted","v":1,"seq":53,"recorded_us":1797752532144104,"by":"script","request":["delete_quota:6b2786d3u3BgK2lBqkk6-000019","d0b48cb1de8cef37",{"ok":true,"answer":{"id":"burst"}}],"quota_id":"burst"}'),
	('acme', 54, 'charge', 'commands:6b2786d3u3BgK2lBqkk6-00001a', '\x396f3d63d51260c93320360bd6370f80ee5ab84c602ef819030676c1d9613403', '{"type":"charge","v":1,"seq":54,"recorded_us":1797752532147768,"by":"script","request":["commands:6b2786d3u3BgK2lBqkk6-00001a","ba0f8ef0ad0a10d4",{"ok":true,"answer":{"agent_id":"guest","commands":1,"credits":10,"remaining_in_tick":499,"remaining_today":199990}}],"at_us":1797752532147768,"agent_id":"guest","namespace":"commands","credits":10,"cost_nanos":0,"commands":["spawn"]}'),
	('acme', 55, 'refused', 'commands:6b2786d3u3BgK2lBqkk6-00001b', '\x38e52c872fcde74215714ec7a2ff960b4fb125f4262df625246ae1c2c7e4ad10', '{"type":"refused","v":1,"seq":55,"recorded_us":1797752532155897,"by":"script","request":["commands:6b2786d3u3BgK2lBqkk6-00001b","a7823253081fe942",{"ok":false,"refusal":{"reason":"not_permitted","detail":"Actor guest with roles [''player''] is not permitted to run ''add_processor''","scope":"agent","scope_id":"guest","remedy":"an engineering lead gives the agent a role that includes the command"}}],"asked":"commands","agent_id":"guest","refusal":{"reason":"not_permitted","detail":"Actor guest with roles [''player''] is not permitted to run ''add_processor''","scope":"agent","scope_id":"guest","remedy":"an engineering lead gives the agent a role that includes the command"}}'),
	('acme', 56, 'tick', 'tick:6b2786d3u3BgK2lBqkk6-00001c', '\x76cdfc227f24ee9ca8e47fad765e4e534551770dfddb0f69bee39aa66c8f6e1f', '{"type":"tick","v":1,"seq":56,"recorded_us":1797752532163937,"by":"script","request":["tick:6b2786d3u3BgK2lBqkk6-00001c","22a89a1859e99c1f",{"ok":true,"answer":{"tick":1}}],"tick":1}'),
	('acme', 57, 'charge', 'meter_charge:6b2786d3u3BgK2lBqkk6-00001d', '\x4474f2e890b383ab0a40d3fc206c20a0f6fdea1afb11d0a9f8f991dc86b5ff60', '{"type":"charge","v":1,"seq":57,"recorded_us":1797752532174218,"by":"script","request":["meter_charge:6b2786d3u3BgK2lBqkk6-00001d","81f90149fb82153d",{"ok":true,"answer":{"agent_id":"guest","remaining":9995,"limit":10000,"reset_at":1797753600,"used":5,"window_start":1797750000,"cost":5}}],"at_us":1797752532174218,"agent_id":"guest","namespace":"meter","credits":5,"cost_nanos":0,"commands":["query"]}'),
	('acme', 58, 'spawn_started', 'spawn:6b2786d3u3BgK2lBqkk6-00001f', '\xa2839b77f0661e46f50c7d4ca2b49af82f83ecc68c7ee00a4933d661bfa4fa20', '{"type":"spawn_started","v":1,"seq":58,"recorded_us":1797752532192129,"by":"script","request":["spawn:6b2786d3u3BgK2lBqkk6-00001f","57e2fbc3b1eaca88",{"ok":true,"answer":{"agent_id":"scout","parent_id":"coder","depth":2,"expires_at":"2026-12-20T07:52:12.192129Z"}}],"agent_id":"scout","parent_id":"coder","root_id":"coder","depth":2,"expires_us":1797753132192129}'),
	('acme', 59, 'spawn_extended', 'extend_spawn:6b2786d3u3BgK2lBqkk6-000020', '\x5dab1e6938fba9fb8925cf7b55905eca6a70ccafa8fdb3de54ec2cd5263ec535', '{"type":"spawn_extended","v":1,"seq":59,"recorded_us":1797752532201280,"by":"script","request":["extend_spawn:6b2786d3u3BgK2lBqkk6-000020","a547964c2a0b8e49",{"ok":true,"answer":{"id":"scout","expires_at":"2026-12-20T07:57:12.201280Z"}}],"agent_id":"scout","expires_us":1797753432201280}'),
	('acme', 60, 'spawn_ended', 'end_spawn:6b2786d3u3BgK2lBqkk6-000022', '\x8c76abc87e171effcf873752f75f72ee8f2bbd04659a60867491f79a627af9c5', '{"type":"spawn_ended","v":1,"seq":60,"recorded_us":1797752532218730,"by":"script","request":["end_spawn:6b2786d3u3BgK2lBqkk6-000022","bbdab4b03fba2edf",{"ok":true,"answer":{"id":"scout","was_open":true}}],"agent_id":"scout","cause":"ended"}'),
	('acme', 61, 'rates_set', 'apply:6b2786d3u3BgK2lBqkk6-000023', '\x549b64ef3913e3fbaa59b912143b461e0c7e7f6d55660a8626b29e92787eb3ae', '{"type":"rates_set","v":1,"seq":61,"recorded_us":1797752532225698,"by":"script","request":["apply:6b2786d3u3BgK2lBqkk6-000023","5c64d04cb306aa80",{"ok":true,"answer":{"changed":["rates"],"withdrawn":[],"dry_run":false}}],"rates":[{"model":"claude-sonnet-4-6","input":"3","output":"15","cache_read":"0.30","cache_write":"3.75"},{"model":"claude-sonnet-4-6","input":"6","output":"30","from":"2099-01-01"}]}'),
	('acme', 62, 'tech_debt_opened', NULL, '\x461619a1c0a89229e6f5de2afdf62f939f3215f1acd48455c6aa201f21ec859a', '{"type":"tech_debt_opened","v":1,"seq":62,"recorded_us":1797752532225698,"by":"script","item_id":"debt-62","model":"claude-sonnet-4-6","description":"the rate for claude-sonnet-4-6 rises from $3/$15 to $6/$30 per million tokens in/out","notice":"spike/claude-sonnet-4-6/None/2099-01-01/$6/$30"}'),
	('acme', 63, 'signal', NULL, '\x8f834c17964dadd3fdc36729ef9c8c0db29b97a5c85fd6a6b7ebdddc41a8cb84', '{"type":"signal","v":1,"seq":63,"recorded_us":1797752532225698,"by":"script","signal":"rate.spike","scope":"model","scope_id":"claude-sonnet-4-6","data":{"tech_debt_id":"debt-62","description":"the rate for claude-sonnet-4-6 rises from $3/$15 to $6/$30 per million tokens in/out"},"notice":"spike/claude-sonnet-4-6/None/2099-01-01/$6/$30"}'),
	('acme', 64, 'configuration_applied', NULL, '\x0ce733a6b1e6daa0b3bacdf7730b6840ad9765d2eb817ea207e5dbb300a0209b', '{"type":"configuration_applied","v":1,"seq":64,"recorded_us":1797752532225698,"by":"script","source":"python","items":{"rates":"fbbe2ba75ecb3a99"}}'),
	('acme', 65, 'tech_debt_closed', 'close_tech_debt:6b2786d3u3BgK2lBqkk6-000024', '\xf45ce05f7994725f5798ff0825e4aeef35cf2b17d18fc49b0cb6aaf7eaba8126', '{"type":"tech_debt_closed","v":1,"seq":65,"recorded_us":1797752532263680,"by":"script","request":["close_tech_debt:6b2786d3u3BgK2lBqkk6-000024","9f411017732e52be",{"ok":true,"answer":{"id":"debt-62"}}],"item_id":"debt-62","reason":"agreed"}'),
	('acme', 66, 'hold_placed', 'hold:6b2786d4wXQjixvan_oK-000000', '\x6d4ee62cc4bb4781702d14d434092354266b75a3eb116a4a1bcf4c493c595f69', '{"type":"hold_placed","v":1,"seq":66,"recorded_us":1797752532283434,"request":["hold:6b2786d4wXQjixvan_oK-000000","497e5a9dafe186e5",{"ok":true,"answer":{"id":"6b2786d4wXQjixvan_oK-000000","expires_at":"2026-12-20T07:52:12.283434Z","tokens":0,"cost_dollars":"0.01"}}],"hold_id":"6b2786d4wXQjixvan_oK-000000","agent_id":"coder","capsule_id":"c1","estimate_nanos":10000000,"expires_us":1797753132283434}'),
	('acme', 67, 'token_consumed', 'e:6b2786d4F2Kg-ZJQEhG3-000000', '\x4a20ae92d821fcc4324fd37390414a788d4f9de68deddbaa6453c46d5773b9e5', '{"type":"token_consumed","v":1,"seq":67,"recorded_us":1797752532289616,"id":"6b2786d4F2Kg-ZJQEhG3-000000","digest":"fa1ec0c8f38c2000","at_us":1797752532287681,"agent_id":"coder","capsule_id":"c1","cost_nanos":8000000,"rate":"stated","hold_id":"6b2786d4wXQjixvan_oK-000000","settles":true}'),
	('acme', 68, 'hold_placed', 'hold:abandoned', '\x1a71f0540b8aa492b29e949e6a665c630f3a098e0094985b5e460586f01eec3f', '{"type":"hold_placed","v":1,"seq":68,"recorded_us":1797752532369805,"by":"nats:admin","request":["hold:abandoned","818161ea24dad2c1",{"ok":true,"answer":{"id":"abandoned","expires_at":"2026-12-20T07:42:12.379805Z","tokens":0,"cost_dollars":"1.00"}}],"hold_id":"abandoned","agent_id":"coder","estimate_nanos":1000000000,"expires_us":1797752532379805}'),
	('acme', 69, 'hold_expired', NULL, '\x4aff63065ee65d8f0c84514dea365b7730117d8567f404683c80b4b823664c78', '{"type":"hold_expired","v":1,"seq":69,"recorded_us":1797752532479750,"hold_id":"abandoned"}'),
	('acme', 70, 'hold_placed', 'hold:open', '\xf20071226facff07ac9bd065804d88f5103a274fd1ab23eb874db208beaaebc0', '{"type":"hold_placed","v":1,"seq":70,"recorded_us":1797752532505505,"by":"nats:admin","request":["hold:open","f2267b954fc72ff8",{"ok":true,"answer":{"id":"open","expires_at":"2026-12-27T07:42:12.505505Z","tokens":0,"cost_dollars":"2.00"}}],"hold_id":"open","agent_id":"coder","capsule_id":"c1","estimate_nanos":2000000000,"expires_us":1798357332505505}'),
	('acme', 71, 'spawn_started', NULL, '\xc0369b106065cb63adbda4549929aee356e05d56b263b11bfab3cbd52e10e749', '{"type":"spawn_started","v":1,"seq":71,"recorded_us":1797752532509463,"by":"nats:admin","agent_id":"runner","parent_id":"coder","root_id":"coder","depth":2,"expires_us":1798357332509463}'),
	('globex', 1, 'token_consumed', 'e:first', '\x44172511e2921aa3ef9a233de53cd7cf1b5ab31538089cc9efa7ac88bc6ae034', '{"type":"token_consumed","v":1,"seq":1,"recorded_us":1797752532519997,"id":"first","digest":"08d75fee528c0bd4","at_us":1797752532518212,"agent_id":"coder","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000,"tokens_output":1000,"cost_nanos":18000000,"rate":"card 3/15"}');
INSERT INTO public.keys VALUES
	('key-aecdb9a69872', '\x779cff462b0c8a12f8302e4336380f7bb29365b2cbdd5b335660447b68bba515', 'admin', 'admin', NULL, NULL, 1797752534405206, NULL),
	('key-cf6c41d330c2', '\x75fb227fe9d8d7196bb5147037236272406111f90fa12a9c2fdcc4f2b311f847', 'finance', 'finance', 'acme', NULL, 1797752534409401, NULL),
	('key-ffc06986c50e', '\xebf535c1a12e1300d83579451788ae1b4725cbad0279dcd4953394c74ab850c6', 'agent', 'agent', 'acme', 'coder', 1797752534410980, NULL),
	('key-b445172a8dbd', '\x83f20c05f7690cc73587885a2d212c8d7684014df6e7b2d89cdcd73dd85dbe17', 'revoked', 'admin', 'acme', NULL, 1797752534412981, 1797752534414853);
INSERT INTO public.migrations VALUES
	(1, '0001_ledger.sql', '2026-12-20 07:42:09.098011+00'),
	(2, '0002_projections.sql', '2026-12-20 07:42:09.098011+00'),
	(3, '0003_writer.sql', '2026-12-20 07:42:09.098011+00'),
	(4, '0004_keys.sql', '2026-12-20 07:42:09.098011+00'),
	(5, '0005_deliveries.sql', '2026-12-20 07:42:09.098011+00'),
	(6, '0006_reporting.sql', '2026-12-20 07:42:09.098011+00');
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
	('acme', 'quota', 'mail', NULL, '{"policy": {"window": "monthly", "provider": "mail", "namespace": "notices", "max_actions": 0, "overage_behavior": {"degrade": {"fallback_provider": "slack"}}}, "since_seq": 43, "created_us": 1797752532096571, "updated_us": 1797752532096571}'),
	('acme', 'quota', 'slack', NULL, '{"policy": {"window": "monthly", "provider": "slack", "namespace": "notices", "max_actions": 1, "overage_behavior": "warn"}, "since_seq": 44, "created_us": 1797752532103645, "updated_us": 1797752532103645}'),
	('acme', 'shelf', 'policy	notices', NULL, '{"members": {"sms": "sms", "mail": "mail", "slack": "slack"}}'),
	('acme', 'quota', 'sms', NULL, '{"policy": {"window": "monthly", "provider": "sms", "namespace": "notices", "max_actions": 0, "overage_behavior": "block"}, "since_seq": 45, "created_us": 1797752532108958, "updated_us": 1797752532113434}'),
	('acme', 'quota', 'models', NULL, '{"limit": {"id": "models", "scope": "model", "window": {"calendar": "month"}, "max_dollars": "500"}, "since_seq": 51, "created_us": 1797752532134479, "updated_us": 1797752532134479}'),
	('acme', 'shelf', 'model		', NULL, '{"members": {"models": ""}}'),
	('acme', 'shelf', 'agent		', NULL, '{}'),
	('acme', 'tick', '', NULL, '{"tick": 1}'),
	('acme', 'lineage', 'scout', NULL, '{"depth": 2, "root_id": "coder", "parent_id": "coder"}'),
	('acme', 'rate_card', '', NULL, '{"rates": [{"input": "3", "model": "claude-sonnet-4-6", "output": "15", "cache_read": "0.30", "cache_write": "3.75"}, {"from": "2099-01-01", "input": "6", "model": "claude-sonnet-4-6", "output": "30"}], "revised_us": 1797752532225698}'),
	('acme', 'applied', 'python', NULL, '{"items": {"rates": "fbbe2ba75ecb3a99", "timezone": "f26d4efb3c185f49", "skills\treview": "daa82060ec903452", "agents\tguest\troles": "24c5cdcb5a52562a", "agents\tcoder\thard_cap_dollars": "b0274f2f8709e737", "budgets\twave\tw1\tbudget_dollars": "ded9bca2f54c2aa0", "budgets\tquarter\teach\tbudget_dollars": "3d32e6dc48d0074e"}}'),
	('acme', 'applied', '', NULL, '{"items": {"rates": "fbbe2ba75ecb3a99", "timezone": "f26d4efb3c185f49", "skills\treview": "daa82060ec903452", "agents\tguest\troles": "24c5cdcb5a52562a", "agents\tcoder\thard_cap_dollars": "b0274f2f8709e737", "budgets\twave\tw1\tbudget_dollars": "ded9bca2f54c2aa0", "budgets\tquarter\teach\tbudget_dollars": "3d32e6dc48d0074e"}}'),
	('acme', 'tech_debt', 'debt-62', NULL, '{"model": "claude-sonnet-4-6", "notice": "spike/claude-sonnet-4-6/None/2099-01-01/$6/$30", "closed_by": "script", "closed_us": 1797752532263680, "opened_us": 1797752532225698, "description": "the rate for claude-sonnet-4-6 rises from $3/$15 to $6/$30 per million tokens in/out", "closed_reason": "agreed"}'),
	('acme', 'hold', 'open', 1798357332505505, '{"nanos": 2000000000, "tokens": 0, "accounts": [["invocation", "coder", "c1"], ["capsule", "c1", ""], ["story", "s1", ""], ["wave", "w1", ""], ["agent", "coder", ""], ["tenant", "", ""]], "agent_id": "coder", "capsule_id": "c1", "expires_us": 1798357332505505}'),
	('acme', 'spawn', 'runner', 1798357332509463, '{"agent_id": "coder", "expires_us": 1798357332509463}'),
	('acme', 'lineage', 'runner', NULL, '{"depth": 2, "root_id": "coder", "parent_id": "coder"}');
INSERT INTO public.rejects OVERRIDING SYSTEM VALUE VALUES
	(1, 'acme', '6630be10ea372-1-4', 1797752531886962, 'tokens_input', 'tokens_input: expected `int` >= 0', '\x7b2274797065223a22746f6b656e5f636f6e73756d6564222c226964223a2272656a6563746564222c226167656e745f6964223a22636f646572222c2263617073756c655f6964223a226331222c226d6f64656c223a22636c617564652d736f6e6e65742d342d36222c22746f6b656e735f696e707574223a2d312c22746f6b656e735f6f7574707574223a307d', NULL);
INSERT INTO public.relayed VALUES
	('acme', '2026-12-20T07:42:10.766639694Z', 63);
INSERT INTO public.rollups VALUES
	('acme', 'Europe/Amsterdam', 1743458400000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 10, 10, 1, 0, 1000000, 100000, 0, 0, 0, 4500000000),
	('acme', '', 1797751800000000, '2c7ec672-2a30-99de-0da0-cabff16f83d2', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, '{"team": "Zoë''s \\ 検索"}', 11, 11, 1, 0, 130213, 0, 128955, 1253, 0, 43400250),
	('acme', 'Europe/Amsterdam', 1797721200000000, '2c7ec672-2a30-99de-0da0-cabff16f83d2', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, '{"team": "Zoë''s \\ 検索"}', 11, 11, 1, 0, 130213, 0, 128955, 1253, 0, 43400250),
	('acme', '', 1743460200000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 10, 10, 1, 0, 1000000, 100000, 0, 0, 0, 4500000000),
	('acme', '', 1797751800000000, '6cab14af-051c-fdc6-e85b-41252ac6cf6d', 'tester', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 14, 14, 1, 0, 1000, 1000, 0, 0, 0, 18000000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '527da244-a504-b3b9-e501-c27cab14fec4', 'tester', NULL, NULL, NULL, 'commands', NULL, 15, 15, 1, 0, 0, 0, 0, 0, 10, 0),
	('acme', 'Europe/Amsterdam', 1797721200000000, '6cab14af-051c-fdc6-e85b-41252ac6cf6d', 'tester', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 14, 14, 1, 0, 1000, 1000, 0, 0, 0, 18000000),
	('acme', '', 1797751800000000, '527da244-a504-b3b9-e501-c27cab14fec4', 'tester', NULL, NULL, NULL, 'commands', NULL, 15, 15, 1, 0, 0, 0, 0, 0, 10, 0),
	('acme', '', 1797751800000000, '19709804-ca63-3040-b022-7993df8a03a8', 'coder', 'c1', 'in-house', NULL, NULL, NULL, 12, 16, 1, 0, 100, 10, 0, 0, 0, 250000000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '19709804-ca63-3040-b022-7993df8a03a8', 'coder', 'c1', 'in-house', NULL, NULL, NULL, 12, 16, 1, 0, 100, 10, 0, 0, 0, 250000000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 19, 19, 1, 0, 1200, 300, 0, 0, 0, 8100000),
	('acme', '', 1797751800000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 19, 19, 1, 0, 1200, 300, 0, 0, 0, 8100000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '12c7a739-7aeb-e3d7-e9a6-5ebbc25a655f', 'coder', 'c2', NULL, NULL, NULL, NULL, 26, 26, 1, 0, 0, 0, 0, 0, 0, 1000000000),
	('acme', '', 1797751800000000, '12c7a739-7aeb-e3d7-e9a6-5ebbc25a655f', 'coder', 'c2', NULL, NULL, NULL, NULL, 26, 26, 1, 0, 0, 0, 0, 0, 0, 1000000000),
	('acme', '', 1797751800000000, '85c877b4-1c20-2cde-7bca-b7a35d09ec8b', 'intern', NULL, NULL, NULL, NULL, NULL, 34, 34, 1, 0, 0, 0, 0, 0, 0, 1000000000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '85c877b4-1c20-2cde-7bca-b7a35d09ec8b', 'intern', NULL, NULL, NULL, NULL, NULL, 34, 34, 1, 0, 0, 0, 0, 0, 0, 1000000000),
	('acme', 'Europe/Amsterdam', 1797721200000000, 'aaeb3eb9-afec-48dd-a492-668fd9e70982', 'guest', NULL, NULL, NULL, 'commands', NULL, 54, 54, 1, 0, 0, 0, 0, 0, 10, 0),
	('acme', '', 1797751800000000, 'aaeb3eb9-afec-48dd-a492-668fd9e70982', 'guest', NULL, NULL, NULL, 'commands', NULL, 54, 54, 1, 0, 0, 0, 0, 0, 10, 0),
	('acme', '', 1797751800000000, 'd09c5fbc-d184-dbbd-76ca-848f7a71c7c3', 'guest', NULL, NULL, NULL, 'meter', NULL, 57, 57, 1, 0, 0, 0, 0, 0, 5, 0),
	('acme', 'Europe/Amsterdam', 1797721200000000, 'd09c5fbc-d184-dbbd-76ca-848f7a71c7c3', 'guest', NULL, NULL, NULL, 'meter', NULL, 57, 57, 1, 0, 0, 0, 0, 0, 5, 0),
	('acme', 'Europe/Amsterdam', 1797721200000000, '478ec20f-6501-711f-30cf-a981de33bfe8', 'coder', 'c1', NULL, NULL, NULL, NULL, 67, 67, 1, 0, 0, 0, 0, 0, 0, 8000000),
	('acme', '', 1797751800000000, '478ec20f-6501-711f-30cf-a981de33bfe8', 'coder', 'c1', NULL, NULL, NULL, NULL, 67, 67, 1, 0, 0, 0, 0, 0, 0, 8000000),
	('globex', '', 1797751800000000, 'aeb0cf73-3d77-c2c5-0745-786849eaeae8', 'coder', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 1, 1, 1, 0, 1000, 1000, 0, 0, 0, 18000000),
	('globex', 'UTC', 1797724800000000, 'aeb0cf73-3d77-c2c5-0745-786849eaeae8', 'coder', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 1, 1, 1, 0, 1000, 1000, 0, 0, 0, 18000000);
INSERT INTO public.shards VALUES
	(0, 2, 'budget-ledger writer 5883a5e49ae440598cc24b73df7f400a', false, '2026-12-20 07:42:13.701157+00', '2026-12-20T07:42:10.749741303Z', 7);
INSERT INTO public.tenants VALUES
	('acme', 47, 71, '\xc0369b106065cb63adbda4549929aee356e05d56b263b11bfab3cbd52e10e749', 63),
	('globex', 14, 1, '\x44172511e2921aa3ef9a233de53cd7cf1b5ab31538089cc9efa7ac88bc6ae034', 0);
SELECT pg_catalog.setval('public.deliveries_id_seq', 1, false);
SELECT pg_catalog.setval('public.epochs', 2, true);
SELECT pg_catalog.setval('public.rejects_id_seq', 1, true);
ALTER TABLE ONLY public.balances
    ADD CONSTRAINT balances_pkey PRIMARY KEY (tenant, scope, scope_id, part);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_signal_id_target_key_key UNIQUE (signal_id, target_key);
ALTER TABLE ONLY public.delivery_targets
    ADD CONSTRAINT delivery_targets_pkey PRIMARY KEY (target_key);
ALTER TABLE ONLY public.entries
    ADD CONSTRAINT entries_pkey PRIMARY KEY (tenant, seq);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT keys_hash_key UNIQUE (hash);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (number);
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
ALTER TABLE ONLY public.tenants
    ADD CONSTRAINT tenants_pkey PRIMARY KEY (tenant);
CREATE INDEX capsules_by_agent ON public.records USING btree (tenant, ((body ->> 'agent_id'::text)), key) WHERE (kind = 'capsule'::text);
CREATE INDEX capsules_by_story ON public.records USING btree (tenant, ((body ->> 'story_id'::text)), key) WHERE (kind = 'capsule'::text);
CREATE INDEX deliveries_by_age ON public.deliveries USING btree (fired_us);
CREATE INDEX deliveries_by_due ON public.deliveries USING btree (target_key, due_us, id) WHERE (due_us IS NOT NULL);
CREATE INDEX deliveries_by_tenant ON public.deliveries USING btree (tenant, id);
CREATE UNIQUE INDEX entries_by_key ON public.entries USING btree (key, tenant) WHERE (key IS NOT NULL);
CREATE INDEX entries_by_type ON public.entries USING btree (tenant, type, seq) WHERE (type <> ALL (ARRAY['token_consumed'::text, 'charge'::text, 'hold_placed'::text, 'hold_extended'::text, 'hold_released'::text, 'hold_expired'::text, 'refused'::text, 'dispatched'::text, 'checkpoint'::text, 'tick'::text]));
CREATE INDEX keys_by_tenant ON public.keys USING btree (tenant, id);
CREATE INDEX marked_balances ON public.balances USING btree (tenant, scope, scope_id) WHERE ((marks IS NOT NULL) AND (part = ''::text));
CREATE INDEX policies_by_namespace ON public.records USING btree (tenant, (((body -> 'policy'::text) ->> 'namespace'::text)), key) WHERE ((kind = 'quota'::text) AND (body ? 'policy'::text));
CREATE INDEX records_by_due ON public.records USING btree (due_us) WHERE (due_us IS NOT NULL);
CREATE INDEX records_by_wave ON public.records USING btree (tenant, kind, ((body ->> 'wave_id'::text)), key) WHERE (kind = ANY (ARRAY['story'::text, 'capsule'::text]));
CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.entries FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_edit();
