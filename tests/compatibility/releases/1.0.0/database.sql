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
	count integer,
	types text,
	keys text,
	hashes bytea,
	bodies text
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
        SELECT one.tenant, one.seq - one.count + number, type, key, substr(one.hashes, 32 * number - 31, 32), body
        FROM (
            SELECT generate_series(1, one.count), unnest(one.types::text[]), unnest(one.keys::text[]),
                unnest(string_to_array(one.bodies, chr(30)))
        ) AS given (number, type, key, body);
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
	('policies', 1797753385862937);
INSERT INTO public.entries VALUES
	('acme', 1, 'settings_set', 'apply:6b278a2aMlKxYXAI0PEH-000000', '\x2423c0d9dacbad1475e76a8134e7afa78cdfbba2c4bf4c4594b37a5a40501731', '{"type":"settings_set","v":1,"seq":1,"recorded_us":1797753386177183,"by":"script","request":["apply:6b278a2aMlKxYXAI0PEH-000000","772f1fd780b54f6d",{"ok":true,"answer":{"changed":["timezone","rates","budgets.quarter.each.budget_dollars","budgets.wave.w1.budget_dollars","agents.coder.hard_cap_dollars","agents.guest.roles","skills.review"],"withdrawn":[],"dry_run":false}}],"settings":{"timezone":"Europe/Amsterdam"}}'),
	('acme', 2, 'rates_set', NULL, '\x2a5efbfd9f8a45df88d43b2b3599a8d3f616df5b7a7dbb07df92db0209d38a06', '{"type":"rates_set","v":1,"seq":2,"recorded_us":1797753386177183,"by":"script","rates":[{"model":"claude-sonnet-4-6","input":"3","output":"15","cache_read":"0.30","cache_write":"3.75"}]}'),
	('acme', 3, 'skill_set', NULL, '\xe4db613d93c0b158e3c87dea991ab101b6b2f5aed64d4ea81a4fe364acaebd8b', '{"type":"skill_set","v":1,"seq":3,"recorded_us":1797753386177183,"by":"script","skill":"review","avg_cost_nanos":400000000}'),
	('acme', 4, 'budget_set', NULL, '\xd788b0ab6236310a21fdcc8d4fc23e32a17cb7c171b5beb19272aec5c43adaee', '{"type":"budget_set","v":1,"seq":4,"recorded_us":1797753386177183,"by":"script","scope":"quarter","scope_id":"","previous":{},"budget":{"nanos":1000000000000},"reason":"applied from python"}'),
	('acme', 5, 'budget_set', NULL, '\xd373243c234cbd654f2566caba1bdc7c73446a28b8b096bc383f4b1ef87eb8c6', '{"type":"budget_set","v":1,"seq":5,"recorded_us":1797753386177183,"by":"script","scope":"wave","scope_id":"w1","previous":{},"budget":{"nanos":100000000000},"reason":"applied from python"}'),
	('acme', 6, 'agent_set', NULL, '\x5c01a094c6e94c52f1014eb6205f798d15ebebb9359f98aaaa3260b1a6d8b619', '{"type":"agent_set","v":1,"seq":6,"recorded_us":1797753386177183,"by":"script","agent_id":"coder","agent":{"hard_cap_nanos":50000000000},"hard_cap_changed":true,"reason":"applied from python"}'),
	('acme', 7, 'agent_set', NULL, '\x0d9bbca00a8306577aae5b52560c73f8ad4e3fda5cc309befd341cee22f41dca', '{"type":"agent_set","v":1,"seq":7,"recorded_us":1797753386177183,"by":"script","agent_id":"guest","agent":{"roles":["player"]},"reason":"applied from python"}'),
	('acme', 8, 'configuration_applied', NULL, '\x1102f30bd12484c2c951404e4601d51a467591f1179dbd86945e04f6e2947c50', '{"type":"configuration_applied","v":1,"seq":8,"recorded_us":1797753386177183,"by":"script","source":"python","items":{"timezone":"f26d4efb3c185f49","rates":"7b7e329d9c073179","budgets\tquarter\teach\tbudget_dollars":"3d32e6dc48d0074e","budgets\twave\tw1\tbudget_dollars":"ded9bca2f54c2aa0","agents\tcoder\thard_cap_dollars":"b0274f2f8709e737","agents\tguest\troles":"24c5cdcb5a52562a","skills\treview":"daa82060ec903452"}}'),
	('acme', 9, 'capsule_accepted', 'accept_capsule:6b278a2aMlKxYXAI0PEH-000001', '\x7ab18691683e24bbe3c2d9ee29ac484393ce6b4f9836de87e55cda542c67cdb1', '{"type":"capsule_accepted","v":1,"seq":9,"recorded_us":1797753386200132,"by":"script","request":["accept_capsule:6b278a2aMlKxYXAI0PEH-000001","6e7c51e58fbdaf04",{"ok":true,"answer":{"scope":"capsule","id":"c1","state":"ok","tokens":{"limit":10000000,"spent":0,"held":0,"remaining":10000000},"dollars":{"limit":"10.00","spent":"0.00","held":"0.00","remaining":"10.00"},"agent_id":"coder","story_id":"s1","wave_id":"w1"}}],"capsule_id":"c1","agent_id":"coder","story_id":"s1","wave_id":"w1","declared_tokens":10000000,"declared_nanos":10000000000,"budget":{"tokens":10000000,"nanos":10000000000}}'),
	('acme', 10, 'token_consumed', 'e:first', '\x6ff481d68678fab144e52b1a9ffe4679375324d6510397b87e06d39188b18c71', '{"type":"token_consumed","v":1,"seq":10,"recorded_us":1797753386207554,"id":"first","digest":"4317d2348d05a6c5","at_us":1743460200000000,"agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000000,"tokens_output":100000,"cost_nanos":4500000000,"rate":"card 3/15"}'),
	('acme', 11, 'token_consumed', 'e:cached', '\x5753ed7746e950f52a9af6016c4c337282bfeafe2604c479afe39995da5aaa71', '{"type":"token_consumed","v":1,"seq":11,"recorded_us":1797753386207554,"id":"cached","digest":"dd0d608b5b2c1630","at_us":1797753386206353,"agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","labels":{"team":"Zoë''s \\ 検索"},"tokens_input":130213,"tokens_cache_read":128955,"tokens_cache_write":1253,"cost_nanos":43400250,"rate":"card 3/15","extra":{"trace":"kept"}}'),
	('acme', 12, 'token_consumed', 'e:unpriced', '\x10f9ab43198018bb2eb5a6c1e763978c4fce14e8aebec9ba2048488ea2ccf455', '{"type":"token_consumed","v":1,"seq":12,"recorded_us":1797753386207554,"id":"unpriced","digest":"6057a42a39dbc015","at_us":1797753386206353,"agent_id":"coder","capsule_id":"c1","model":"in-house","tokens_input":100,"tokens_output":10,"cost_nanos":0,"unpriced":true}'),
	('acme', 13, 'signal', NULL, '\x0b24ad6de89a7b2db0125b69ccfa3a5fe99ab501f5b79bf2dffe99604dc7ca86', '{"type":"signal","v":1,"seq":13,"recorded_us":1797753386207554,"signal":"rate.unknown","scope":"model","scope_id":"in-house","event_id":"unpriced","notice":"unknown/in-house"}'),
	('acme', 14, 'token_consumed', 'e:6b278a2aIh_Y6tZAhLFf-000000', '\xeef00db2a5b4397d1fe1a38cbbf03b38d55573901f10074e67a158a572eabd08', '{"type":"token_consumed","v":1,"seq":14,"recorded_us":1797753386230246,"id":"6b278a2aIh_Y6tZAhLFf-000000","digest":"5e3ade3b6f05d387","at_us":1797753386228601,"agent_id":"tester","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000,"tokens_output":1000,"cost_nanos":18000000,"rate":"card 3/15"}'),
	('acme', 15, 'charge', 'e:6b278a2aIh_Y6tZAhLFf-000001', '\x9fe5fd08b3fa10cb34873c6080f45e5f1e497902d45f9c704ef329c996e9f848', '{"type":"charge","v":1,"seq":15,"recorded_us":1797753386230246,"id":"6b278a2aIh_Y6tZAhLFf-000001","digest":"40865c03c0ab2e1f","at_us":1797753386228601,"agent_id":"tester","namespace":"commands","credits":10,"cost_nanos":0,"commands":["spawn"]}'),
	('acme', 16, 'correction', 'correct:6b278a2aMlKxYXAI0PEH-000002', '\x134406c402bc446185e2f0eacd6256e151160fe53137688108449364a7c259a8', '{"type":"correction","v":1,"seq":16,"recorded_us":1797753386232638,"by":"script","request":["correct:6b278a2aMlKxYXAI0PEH-000002","e096e091afc4310b",{"ok":true,"answer":{"event_id":"unpriced","changed":true,"dry_run":false,"unpriced":false,"previous_cost_dollars":"0.00","cost_dollars":"0.25","change_dollars":"0.25","tokens_input":100,"tokens_output":10}}],"at_us":1797753386206353,"agent_id":"coder","capsule_id":"c1","model":"in-house","cost_nanos":250000000,"rate":"stated","event_id":"unpriced","corrects_seq":12,"was_unpriced":true,"amended":{"tokens_input":100,"tokens_output":10,"cost_nanos":250000000,"unpriced":false,"stated":true},"reason":"the invoice came"}'),
	('acme', 17, 'hold_placed', 'hold:6b278a2aQPFBwZInKDOy-000000', '\xf1e8173e84241a34c8c72a3025a89a067ff4459cb77771cac32298b671cf01fe', '{"type":"hold_placed","v":1,"seq":17,"recorded_us":1797753386241286,"by":"script","request":["hold:6b278a2aQPFBwZInKDOy-000000","56a8b08dfc0cc68d",{"ok":true,"answer":{"id":"6b278a2aQPFBwZInKDOy-000000","expires_at":"2026-12-20T08:06:26.241286Z","tokens":2200,"cost_dollars":"0.0186","model":"claude-sonnet-4-6","provider":"anthropic"}}],"hold_id":"6b278a2aQPFBwZInKDOy-000000","agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","tokens":2200,"estimate_nanos":18600000,"expires_us":1797753986241286}'),
	('acme', 18, 'hold_extended', 'extend:6b278a2aMlKxYXAI0PEH-000004', '\xb46f406b1f4feb204eb942354d592cabc38b68f7ccfd9b02a74ea3205bc0a222', '{"type":"hold_extended","v":1,"seq":18,"recorded_us":1797753386244270,"by":"script","request":["extend:6b278a2aMlKxYXAI0PEH-000004","6c287b25270a588a",{"ok":true,"answer":{"id":"6b278a2aQPFBwZInKDOy-000000","expires_at":"2026-12-20T08:11:26.244270Z"}}],"hold_id":"6b278a2aQPFBwZInKDOy-000000","expires_us":1797754286244270}'),
	('acme', 35, 'signal', NULL, '\xfa67fcbf3b4027ea2a8341275400fdd6ad61e515db16bbcb0c6990ad97b58ff7', '{"type":"signal","v":1,"seq":35,"recorded_us":1797753386287172,"signal":"budget.warning","scope":"agent","scope_id":"intern","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"runaway","percent":75,"account":["invocation","intern",""],"mark":"warning:75"}'),
	('acme', 19, 'token_consumed', 'e:6b278a2aIh_Y6tZAhLFf-000002', '\x0a3e3d85d8382ea9a34c7b7c25801294911c79c9069e48d58ad427c5333bd81b', '{"type":"token_consumed","v":1,"seq":19,"recorded_us":1797753386247620,"id":"6b278a2aIh_Y6tZAhLFf-000002","digest":"2c4c59d98c2a6539","at_us":1797753386246928,"agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1200,"tokens_output":300,"cost_nanos":8100000,"rate":"card 3/15","hold_id":"6b278a2aQPFBwZInKDOy-000000","settles":true}'),
	('acme', 20, 'hold_placed', 'hold:6b278a2aQPFBwZInKDOy-000001', '\xd8c5801a3789cc6af193ed7786ce1b38b9014a52d482d72f7fc7074b0a302f64', '{"type":"hold_placed","v":1,"seq":20,"recorded_us":1797753386248574,"by":"script","request":["hold:6b278a2aQPFBwZInKDOy-000001","cf335edf7502ad90",{"ok":true,"answer":{"id":"6b278a2aQPFBwZInKDOy-000001","expires_at":"2026-12-20T08:06:26.248574Z","tokens":0,"cost_dollars":"0.40"}}],"hold_id":"6b278a2aQPFBwZInKDOy-000001","agent_id":"coder","capsule_id":"c1","skill":"review","estimate_nanos":400000000,"expires_us":1797753986248574}'),
	('acme', 21, 'hold_released', 'release:6b278a2aMlKxYXAI0PEH-000006', '\x879a8589b88e1c9bad709169dd183bca6d16a747c26b6bd5b9d586b589266f26', '{"type":"hold_released","v":1,"seq":21,"recorded_us":1797753386256438,"by":"script","request":["release:6b278a2aMlKxYXAI0PEH-000006","a3b1c48137dd89cd",{"ok":true,"answer":{"id":"6b278a2aQPFBwZInKDOy-000001","was_open":true}}],"hold_id":"6b278a2aQPFBwZInKDOy-000001"}'),
	('acme', 22, 'refused', 'hold:6b278a2aQPFBwZInKDOy-000002', '\xe6d0bb2c2b15756497e8c53e34d271f67c9060971924af8ee041f1d5d4e64f31', '{"type":"refused","v":1,"seq":22,"recorded_us":1797753386258804,"by":"script","request":["hold:6b278a2aQPFBwZInKDOy-000002","bbe003154de56fff",{"ok":false,"refusal":{"reason":"over_budget","detail":"capsule ''c1'' has $4.80150025 spent against its budget of $10.00; $6.00 more would pass it by $0.80150025","scope":"capsule","scope_id":"c1","meter":"dollars","limit":"10.00","spent":"4.80150025","held":"0.00","requested":"6.00","over_by":"0.80150025","remedy":"an engineering lead raises the budget"}}],"asked":"hold","agent_id":"coder","refusal":{"reason":"over_budget","detail":"capsule ''c1'' has $4.80150025 spent against its budget of $10.00; $6.00 more would pass it by $0.80150025","scope":"capsule","scope_id":"c1","meter":"dollars","limit":"10.00","spent":"4.80150025","held":"0.00","requested":"6.00","over_by":"0.80150025","remedy":"an engineering lead raises the budget"}}'),
	('acme', 23, 'refused', 'hold:6b278a2aQPFBwZInKDOy-000003', '\xb58135ff62f4b1a9e56a0e9d59ea2e0078c13b6324f57f5b470037ca09816f6b', '{"type":"refused","v":1,"seq":23,"recorded_us":1797753386260939,"by":"script","request":["hold:6b278a2aQPFBwZInKDOy-000003","65389d6dee55577d",{"ok":false,"refusal":{"reason":"unknown_skill","detail":"the skill ''juggling'' has no avg_cost_dollars","field":"skill"}}],"asked":"hold","agent_id":"coder","refusal":{"reason":"unknown_skill","detail":"the skill ''juggling'' has no avg_cost_dollars","field":"skill"}}'),
	('acme', 24, 'checkpoint', 'checkpoint:6b278a2aMlKxYXAI0PEH-000007', '\x9b4f46541fa7b0eb0cf9bbde2d473599e2d0fa706539084af2a8e0bb9c41b494', '{"type":"checkpoint","v":1,"seq":24,"recorded_us":1797753386263239,"by":"script","request":["checkpoint:6b278a2aMlKxYXAI0PEH-000007","7c58387edd2bfe50",{"ok":true,"answer":{"scope":"capsule","id":"c1","state":"ok","tokens":{"limit":10000000,"spent":1231823,"held":0,"remaining":8768177},"dollars":{"limit":"10.00","spent":"4.80150025","held":"0.00","remaining":"5.19849975"},"agent_id":"coder","story_id":"s1","wave_id":"w1","warning":false,"plan":{"cost_dollars":"0.40","fits":true,"refusal":null}}}],"capsule_id":"c1","state":"ok","skills":["review"],"fits":true}'),
	('acme', 25, 'capsule_accepted', 'accept_capsule:6b278a2aMlKxYXAI0PEH-000008', '\x4ea4af4f01247a62f833f1a09cd0d2d6510b8aa72ff3102524ed72d0e1fd1371', '{"type":"capsule_accepted","v":1,"seq":25,"recorded_us":1797753386265229,"by":"script","request":["accept_capsule:6b278a2aMlKxYXAI0PEH-000008","ed0e478b9a10e44d",{"ok":true,"answer":{"scope":"capsule","id":"c2","state":"ok","tokens":{"limit":1000,"spent":0,"held":0,"remaining":1000},"dollars":{"limit":"1.00","spent":"0.00","held":"0.00","remaining":"1.00"},"agent_id":"coder"}}],"capsule_id":"c2","agent_id":"coder","declared_tokens":1000,"declared_nanos":1000000000,"budget":{"tokens":1000,"nanos":1000000000}}'),
	('acme', 26, 'token_consumed', 'e:over', '\xf7f1894a5185e00e8e93a29fddd7fbe34856a386c6014ae4a1711ac0130c04c9', '{"type":"token_consumed","v":1,"seq":26,"recorded_us":1797753386270530,"id":"over","digest":"e8e6dcf148c7fb8c","at_us":1797753386269910,"agent_id":"coder","capsule_id":"c2","cost_nanos":1000000000,"rate":"stated"}'),
	('acme', 27, 'signal', NULL, '\xf4b5e4d14a2f6861e696e03b0a9166c5160cb334a15074bd9bec73e4e45816bb', '{"type":"signal","v":1,"seq":27,"recorded_us":1797753386270530,"signal":"budget.warning","scope":"capsule","scope_id":"c2","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"over","percent":75,"account":["capsule","c2",""],"mark":"warning:75"}'),
	('acme', 28, 'signal', NULL, '\xaa8935cbc6a2c8c18601ffd347caa1712023e8ffde398d0378631e1c9296464f', '{"type":"signal","v":1,"seq":28,"recorded_us":1797753386270530,"signal":"budget.circuit_breaker","scope":"capsule","scope_id":"c2","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"over","account":["capsule","c2",""],"mark":"stop:halt"}'),
	('acme', 29, 'approved', 'approve:approval', '\x0ccd9943a2ed48a1cb5bb3af7e30ff3280d64f810024bcc8f2e41da1e35faec4', '{"type":"approved","v":1,"seq":29,"recorded_us":1797753386278830,"by":"script","request":["approve:approval","ef9e5c89c9a34ae5",{"ok":true,"answer":{"scope":"capsule","id":"c2","state":"ok","tokens":{"limit":1000,"spent":0,"held":0,"remaining":1000},"dollars":{"limit":"5.00","spent":"1.00","held":"0.00","remaining":"4.00"},"agent_id":"coder"}}],"scope":"capsule","scope_id":"c2","nanos":4000000000,"reason":"a larger diff"}'),
	('acme', 30, 'rearmed', NULL, '\xd230b1508590c58ea7d01cb8d037109eac7ac79e82312cc058f9eb4d0d4141ee', '{"type":"rearmed","v":1,"seq":30,"recorded_us":1797753386278830,"account":["capsule","c2",""],"marks":["stop:halt","warning:75"]}'),
	('acme', 31, 'signal', NULL, '\x948d45dd431b852dd3f5d7400388e96046765bb4b30df0ff968158a9dedead43', '{"type":"signal","v":1,"seq":31,"recorded_us":1797753386278830,"signal":"budget.resumed","scope":"capsule","scope_id":"c2","meter":"dollars","limit":"5.00","spent":"1.00"}'),
	('acme', 32, 'capsule_closed', 'close_capsule:6b278a2aMlKxYXAI0PEH-00000b', '\xb69af438cc58cbae1faa40b8fa99d85d6420c02b196ee79cbf6983c95e631a69', '{"type":"capsule_closed","v":1,"seq":32,"recorded_us":1797753386281903,"by":"script","request":["close_capsule:6b278a2aMlKxYXAI0PEH-00000b","994ad45745d4b5fb",{"ok":true,"answer":{"scope":"capsule","id":"c2","state":"ok","tokens":{"limit":1000,"spent":0,"held":0,"remaining":1000},"dollars":{"limit":"5.00","spent":"1.00","held":"0.00","remaining":"4.00"},"agent_id":"coder","closed":true}}],"capsule_id":"c2","reason":"done"}'),
	('acme', 33, 'agent_set', 'set_agent:6b278a2aMlKxYXAI0PEH-00000c', '\xaff650be94f007bacae0fad6b14f6d8c571b49f8a052f4cdc2ad7303f2a0bb5c', '{"type":"agent_set","v":1,"seq":33,"recorded_us":1797753386284199,"by":"script","request":["set_agent:6b278a2aMlKxYXAI0PEH-00000c","f8934d65711705f7",{"ok":true,"answer":{"agent_id":"intern","hard_cap_tokens":null,"hard_cap_dollars":"1.00","roles":[],"tier":null,"quotas":null,"meter_limit":null}}],"agent_id":"intern","agent":{"hard_cap_nanos":1000000000},"hard_cap_changed":true}'),
	('acme', 34, 'token_consumed', 'e:runaway', '\x343b5cb5de13eee91b79c12386c9407c393ead67e949e53bce8a7e568fd06f35', '{"type":"token_consumed","v":1,"seq":34,"recorded_us":1797753386287172,"id":"runaway","digest":"3d5e10aed9d78f56","at_us":1797753386286597,"agent_id":"intern","cost_nanos":1000000000,"rate":"stated"}'),
	('acme', 36, 'signal', NULL, '\xa91641a9d6475ef9554af321b1549cea8a3f72fb9a9c14422e85c4f747497f44', '{"type":"signal","v":1,"seq":36,"recorded_us":1797753386287172,"signal":"budget.circuit_breaker","scope":"agent","scope_id":"intern","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"runaway","account":["invocation","intern",""],"mark":"stop:halt"}'),
	('acme', 37, 'agent_reset', 'reset_agent:6b278a2aMlKxYXAI0PEH-00000e', '\x75d50d881fde5d3e7c1b863aaa1002dfef20b90ff729c6dcb7ae83b07d99ea28', '{"type":"agent_reset","v":1,"seq":37,"recorded_us":1797753386293302,"by":"script","request":["reset_agent:6b278a2aMlKxYXAI0PEH-00000e","a7c57fa6380e1954",{"ok":true,"answer":{"scope":"agent","id":"intern","state":"ok","tokens":{"limit":null,"spent":0,"held":0,"remaining":null},"dollars":{"limit":null,"spent":"1.00","held":"0.00","remaining":null}}}],"agent_id":"intern","reason":"mended"}'),
	('acme', 38, 'signal', NULL, '\x657ab155f6b9e918634e0e2a73a1e1462602f4f035f0ad95c79b824de52fb8a5', '{"type":"signal","v":1,"seq":38,"recorded_us":1797753386293302,"by":"script","signal":"budget.resumed","scope":"agent","scope_id":"intern"}'),
	('acme', 39, 'budget_set', 'set_budget:6b278a2aMlKxYXAI0PEH-00000f', '\x57923cfe8eed85834e49f955271c626c2ad9fff219566f669c40c1391cd25224', '{"type":"budget_set","v":1,"seq":39,"recorded_us":1797753386296292,"by":"script","request":["set_budget:6b278a2aMlKxYXAI0PEH-00000f","ae0add66e46febca",{"ok":true,"answer":{"scope":"agent","id":"tester","state":"halted","tokens":{"limit":1000,"spent":2000,"held":0,"remaining":0},"dollars":{"limit":null,"spent":"0.018","held":"0.00","remaining":null}}}],"scope":"agent","scope_id":"tester","previous":{},"budget":{"tokens":1000,"at_cap":"halt"}}'),
	('acme', 40, 'signal', NULL, '\x8f9982b8c39e5f135e50b13297672e682011658f8c1a9e11f03609ca17516d27', '{"type":"signal","v":1,"seq":40,"recorded_us":1797753386296292,"signal":"budget.warning","scope":"agent","scope_id":"tester","meter":"tokens","limit":1000,"spent":2000,"percent":75,"account":["agent","tester",""],"mark":"warning:75"}'),
	('acme', 41, 'signal', NULL, '\x550837ca77c47e8039a0c1bed4a08830f11e198fd7e1f0d36feddabe90c8252f', '{"type":"signal","v":1,"seq":41,"recorded_us":1797753386296292,"signal":"budget.circuit_breaker","scope":"agent","scope_id":"tester","meter":"tokens","limit":1000,"spent":2000,"account":["agent","tester",""],"mark":"stop:halt"}'),
	('acme', 42, 'signal', NULL, '\xecb49072a9be7437c709a74586680abac0eadd82ab3a9858e77c2cf2c9658e22', '{"type":"signal","v":1,"seq":42,"recorded_us":1797753386296292,"signal":"budget.overrun","scope":"agent","scope_id":"tester","meter":"tokens","limit":1000,"spent":2000,"account":["agent","tester",""],"mark":"overrun"}'),
	('acme', 43, 'quota_set', 'create_policy:6b278a2aMlKxYXAI0PEH-000010', '\xd09cf6e6c25aeea0ee5c18f9d04ba75e0598748d8c546cfd45da1f54c495f6d7', '{"type":"quota_set","v":1,"seq":43,"recorded_us":1797753386299642,"by":"script","request":["create_policy:6b278a2aMlKxYXAI0PEH-000010","ea9e5010e803e6aa",{"ok":true,"answer":{"id":"mail","namespace":"notices","tenant":"acme","provider":"mail","max_actions":0,"window":"monthly","overage_behavior":{"degrade":{"fallback_provider":"slack"}},"enabled":true,"description":null,"labels":{},"created_at":"2026-12-20T07:56:26.299642Z","updated_at":"2026-12-20T07:56:26.299642Z"}}],"quota_id":"mail","policy":{"namespace":"notices","provider":"mail","max_actions":0,"window":"monthly","overage_behavior":{"degrade":{"fallback_provider":"slack"}}}}'),
	('acme', 44, 'quota_set', 'create_policy:6b278a2aMlKxYXAI0PEH-000011', '\xbfd6df6a6c782646a591bcb7a24bdde2310b95f18e0b8d99cc9c1d5a12e320e6', '{"type":"quota_set","v":1,"seq":44,"recorded_us":1797753386303684,"by":"script","request":["create_policy:6b278a2aMlKxYXAI0PEH-000011","db445a51e25c2410",{"ok":true,"answer":{"id":"slack","namespace":"notices","tenant":"acme","provider":"slack","max_actions":1,"window":"monthly","overage_behavior":"warn","enabled":true,"description":null,"labels":{},"created_at":"2026-12-20T07:56:26.303684Z","updated_at":"2026-12-20T07:56:26.303684Z"}}],"quota_id":"slack","policy":{"namespace":"notices","provider":"slack","max_actions":1,"window":"monthly","overage_behavior":"warn"}}'),
	('acme', 45, 'quota_set', 'create_policy:6b278a2aMlKxYXAI0PEH-000012', '\x2260c5ba1b8269f51a964050a3f6f714c4072db7682c012363169bc74656ec16', '{"type":"quota_set","v":1,"seq":45,"recorded_us":1797753386306449,"by":"script","request":["create_policy:6b278a2aMlKxYXAI0PEH-000012","807f977907b8bb1d",{"ok":true,"answer":{"id":"sms","namespace":"notices","tenant":"acme","provider":"sms","max_actions":5,"window":"monthly","overage_behavior":"block","enabled":true,"description":null,"labels":{},"created_at":"2026-12-20T07:56:26.306449Z","updated_at":"2026-12-20T07:56:26.306449Z"}}],"quota_id":"sms","policy":{"namespace":"notices","provider":"sms","max_actions":5,"window":"monthly","overage_behavior":"block"}}'),
	('acme', 46, 'quota_set', 'update_policy:6b278a2aMlKxYXAI0PEH-000013', '\xec142618f83491d4b62b6dc478aeb0e7e8f33f5800f31f5cde13d8e7ebe5c905', '{"type":"quota_set","v":1,"seq":46,"recorded_us":1797753386308988,"by":"script","request":["update_policy:6b278a2aMlKxYXAI0PEH-000013","746cad043f7cfd29",{"ok":true,"answer":{"id":"sms","namespace":"notices","tenant":"acme","provider":"sms","max_actions":0,"window":"monthly","overage_behavior":"block","enabled":true,"description":null,"labels":{},"created_at":"2026-12-20T07:56:26.306449Z","updated_at":"2026-12-20T07:56:26.308988Z"}}],"quota_id":"sms","policy":{"namespace":"notices","provider":"sms","max_actions":0,"window":"monthly","overage_behavior":"block"}}'),
	('acme', 47, 'dispatched', 'dispatch:6b278a2aMlKxYXAI0PEH-000014', '\x3e783d2851f43076cd76d1ffef2df81eed9a935ebe5bc36157960b514f90a188', '{"type":"dispatched","v":1,"seq":47,"recorded_us":1797753386310977,"by":"script","request":["dispatch:6b278a2aMlKxYXAI0PEH-000014","a11e468835f4e567",{"ok":true,"answer":{"outcome":"degraded","provider":"slack"}}],"namespace":"notices","asked_provider":"mail","provider":"slack","outcome":"degraded","counted":["mail","slack"],"overages":[{"quota_id":"mail","action":"degrade","limit":0,"used":1,"target":"slack"}]}'),
	('acme', 48, 'signal', NULL, '\xd0f4744d7b1a21668bd1818cd0743535a8d22c923e0f17ae8cc9ec583b550ab6', '{"type":"signal","v":1,"seq":48,"recorded_us":1797753386310977,"by":"script","signal":"quota.degraded","scope":"provider","scope_id":"mail","meter":"actions","limit":0,"spent":1,"event_id":"6b278a2aMlKxYXAI0PEH-000014","quota_id":"mail","resets_at":"2027-01-02T00:00:00Z","account":["policy","notices","quota:mail#43/2592000s@1796256000"],"mark":"mail@0/degrade"}'),
	('acme', 49, 'signal', NULL, '\x1192238939b864ba3777d69dd1f9759a93de5fde8959946b460302cebd985909', '{"type":"signal","v":1,"seq":49,"recorded_us":1797753386315714,"by":"script","signal":"quota.exceeded","scope":"provider","scope_id":"sms","meter":"actions","limit":0,"spent":0,"event_id":"6b278a2aMlKxYXAI0PEH-000015","quota_id":"sms","resets_at":"2027-01-02T00:00:00Z","account":["policy","notices","quota:sms#45/2592000s@1796256000"],"mark":"sms@0/block"}'),
	('acme', 50, 'refused', 'dispatch:6b278a2aMlKxYXAI0PEH-000015', '\xf7e024a635465477671eb44523ef11cf7aa0ae5a9ead55dbf6cf400137e9eede', '{"type":"refused","v":1,"seq":50,"recorded_us":1797753386315714,"by":"script","request":["dispatch:6b278a2aMlKxYXAI0PEH-000015","84b1592cff132876",{"ok":false,"refusal":{"reason":"quota_exceeded","detail":"provider ''sms'' has 0 actions spent against its quota sms of 0 actions; 1 actions more would pass it by 1 actions","scope":"provider","scope_id":"sms","quota_id":"sms","meter":"actions","limit":0,"spent":0,"held":0,"requested":1,"over_by":1,"resets_at":"2027-01-02T00:00:00Z","remedy":"the window reopens, or an engineering lead raises the quota sms"}}],"asked":"dispatch","refusal":{"reason":"quota_exceeded","detail":"provider ''sms'' has 0 actions spent against its quota sms of 0 actions; 1 actions more would pass it by 1 actions","scope":"provider","scope_id":"sms","quota_id":"sms","meter":"actions","limit":0,"spent":0,"held":0,"requested":1,"over_by":1,"resets_at":"2027-01-02T00:00:00Z","remedy":"the window reopens, or an engineering lead raises the quota sms"}}'),
	('acme', 51, 'quota_set', 'set_limit:6b278a2aMlKxYXAI0PEH-000017', '\x0077b51dad2dbcbd8a2e264535a27f0e7384da6b86133254937a6166df0f11e4', '{"type":"quota_set","v":1,"seq":51,"recorded_us":1797753386321665,"by":"script","request":["set_limit:6b278a2aMlKxYXAI0PEH-000017","ad8e1542f5d7c845",{"ok":true,"answer":{"id":"models","scope":"model","max_dollars":"500","window":{"calendar":"month"}}}],"quota_id":"models","limit":{"id":"models","scope":"model","max_dollars":"500","window":{"calendar":"month"}}}'),
	('acme', 52, 'quota_set', 'set_limit:6b278a2aMlKxYXAI0PEH-000018', '\x26d62b22b6d3807f927a86257d97fb65f58fb2ca5369b13bdb8f7721e8e067d8', '{"type":"quota_set","v":1,"seq":52,"recorded_us":1797753386324168,"by":"script","request":["set_limit:6b278a2aMlKxYXAI0PEH-000018","5303e711d5501283",{"ok":true,"answer":{"id":"burst","scope":"agent","max_tokens":1000000,"window":{"bucket":{"seconds":60}}}}],"quota_id":"burst","limit":{"id":"burst","scope":"agent","max_tokens":1000000,"window":{"bucket":{"seconds":60}}}}'),
	('acme', 53, 'quota_deleted', 'delete_quota:6b278a2aMlKxYXAI0PEH-000019', '\x23c8507016387a872a6801053de2d01c58ccbbc5f0901442940347590f5a720e', '{"type":"quota_deleted","v":1,"seq":53,"recorded_us":1797753386326353,"by":"script","request":["delete_quota:6b278a2aMlKxYXAI0PEH-000019","14682f6173400534",{"ok":true,"answer":{"id":"burst"}}],"quota_id":"burst"}'),
	('acme', 54, 'charge', 'commands:6b278a2aMlKxYXAI0PEH-00001a', '\xcfb96a1d055c849ab9d3a01049cfb09eade8f086fe5af5b595679b66b1070e56', '{"type":"charge","v":1,"seq":54,"recorded_us":1797753386328241,"by":"script","request":["commands:6b278a2aMlKxYXAI0PEH-00001a","8174cca13e9443ca",{"ok":true,"answer":{"agent_id":"guest","commands":1,"credits":10,"remaining_in_tick":499,"remaining_today":199990}}],"at_us":1797753386328241,"agent_id":"guest","namespace":"commands","credits":10,"cost_nanos":0,"commands":["spawn"]}'),
	('acme', 55, 'refused', 'commands:6b278a2aMlKxYXAI0PEH-00001b', '\x825bf2068b268a0df9ea0fcdce43154e6274305d31ae567c83aa8fac2f4858c9', '{"type":"refused","v":1,"seq":55,"recorded_us":1797753386331312,"by":"script","request":["commands:6b278a2aMlKxYXAI0PEH-00001b","50ce840a158e7d68",{"ok":false,"refusal":{"reason":"not_permitted","detail":"Actor guest with roles [''player''] is not permitted to run ''add_processor''","scope":"agent","scope_id":"guest","remedy":"an engineering lead gives the agent a role that includes the command"}}],"asked":"commands","agent_id":"guest","refusal":{"reason":"not_permitted","detail":"Actor guest with roles [''player''] is not permitted to run ''add_processor''","scope":"agent","scope_id":"guest","remedy":"an engineering lead gives the agent a role that includes the command"}}'),
	('acme', 56, 'tick', 'tick:6b278a2aMlKxYXAI0PEH-00001c', '\xc2f03dd6b533f08fd3755c230f8c9e0e7f2e8cb793c053d888963e92c8c2742f', '{"type":"tick","v":1,"seq":56,"recorded_us":1797753386333173,"by":"script","request":["tick:6b278a2aMlKxYXAI0PEH-00001c","4a3f600413b99a5b",{"ok":true,"answer":{"tick":1}}],"tick":1}'),
	('acme', 57, 'charge', 'meter_charge:6b278a2aMlKxYXAI0PEH-00001d', '\x6a6efabdbf09a8b8b0d1d5659cad9c06258c94cf8ff133c8e47fd234db1f3b84', '{"type":"charge","v":1,"seq":57,"recorded_us":1797753386335059,"by":"script","request":["meter_charge:6b278a2aMlKxYXAI0PEH-00001d","b3aef9ebcf47e495",{"ok":true,"answer":{"agent_id":"guest","remaining":9995,"limit":10000,"reset_at":1797753600,"used":5,"window_start":1797750000,"cost":5}}],"at_us":1797753386335059,"agent_id":"guest","namespace":"meter","credits":5,"cost_nanos":0,"commands":["query"]}'),
	('acme', 58, 'spawn_started', 'spawn:6b278a2aMlKxYXAI0PEH-00001f', '\x527b5ead9c51316c49593a5edf42ca8c40d830b8ad80f84dbf818fe2a29426f8', '{"type":"spawn_started","v":1,"seq":58,"recorded_us":1797753386338995,"by":"script","request":["spawn:6b278a2aMlKxYXAI0PEH-00001f","dbdd11908f62f6f5",{"ok":true,"answer":{"agent_id":"scout","parent_id":"coder","depth":2,"expires_at":"2026-12-20T08:06:26.338995Z"}}],"agent_id":"scout","parent_id":"coder","root_id":"coder","depth":2,"expires_us":1797753986338995}'),
	('acme', 59, 'spawn_extended', 'extend_spawn:6b278a2aMlKxYXAI0PEH-000020', '\x310a5f7c9d381ff518514c434247071b6a22fecd131bf764a0685ab306a4663d', '{"type":"spawn_extended","v":1,"seq":59,"recorded_us":1797753386341064,"by":"script","request":["extend_spawn:6b278a2aMlKxYXAI0PEH-000020","4cfe5d69e871159c",{"ok":true,"answer":{"id":"scout","expires_at":"2026-12-20T08:11:26.341064Z"}}],"agent_id":"scout","expires_us":1797754286341064}'),
	('acme', 60, 'spawn_ended', 'end_spawn:6b278a2aMlKxYXAI0PEH-000022', '\x6166e89d28af1b3c6c5ad778dd5be17c6e2b1bd49e416f42248cba510137353d', '{"type":"spawn_ended","v":1,"seq":60,"recorded_us":1797753386344138,"by":"script","request":["end_spawn:6b278a2aMlKxYXAI0PEH-000022","ee2dd585807e139b",{"ok":true,"answer":{"id":"scout","was_open":true}}],"agent_id":"scout","cause":"ended"}'),
	('acme', 61, 'rates_set', 'apply:6b278a2aMlKxYXAI0PEH-000023', '\x52b32cde91d11f238759cb70537d956a6f877b5378b3df1155be53cf3b8b995d', '{"type":"rates_set","v":1,"seq":61,"recorded_us":1797753386346059,"by":"script","request":["apply:6b278a2aMlKxYXAI0PEH-000023","1a263f27f0f6eb15",{"ok":true,"answer":{"changed":["rates"],"withdrawn":[],"dry_run":false}}],"rates":[{"model":"claude-sonnet-4-6","input":"3","output":"15","cache_read":"0.30","cache_write":"3.75"},{"model":"claude-sonnet-4-6","input":"6","output":"30","from":"2099-01-01"}]}'),
	('acme', 62, 'tech_debt_opened', NULL, '\xe0c909906d152f90bf8890621fed2b65969ec2025e2e11edd3146e22dcf5ebe4', '{"type":"tech_debt_opened","v":1,"seq":62,"recorded_us":1797753386346059,"by":"script","item_id":"debt-62","model":"claude-sonnet-4-6","description":"the rate for claude-sonnet-4-6 rises from $3/$15 to $6/$30 per million tokens in/out","notice":"spike/claude-sonnet-4-6/None/2099-01-01/$6/$30"}'),
	('acme', 63, 'signal', NULL, '\xa3d9fbbfe4a7eb09a5f0651aed4893ee44d2bacd6abdab4c5639a2588022d3b2', '{"type":"signal","v":1,"seq":63,"recorded_us":1797753386346059,"by":"script","signal":"rate.spike","scope":"model","scope_id":"claude-sonnet-4-6","data":{"tech_debt_id":"debt-62","description":"the rate for claude-sonnet-4-6 rises from $3/$15 to $6/$30 per million tokens in/out"},"notice":"spike/claude-sonnet-4-6/None/2099-01-01/$6/$30"}'),
	('acme', 64, 'configuration_applied', NULL, '\x87a0a6da9d60367ad15674e97eb10eebe7f2944a700d02f24142119b8f39ed8a', '{"type":"configuration_applied","v":1,"seq":64,"recorded_us":1797753386346059,"by":"script","source":"python","items":{"rates":"fbbe2ba75ecb3a99"}}'),
	('acme', 65, 'tech_debt_closed', 'close_tech_debt:6b278a2aMlKxYXAI0PEH-000024', '\xa5cb6d87556bc4e13cee7089644e72698c3bad63c604360d6db28b7584d6c86b', '{"type":"tech_debt_closed","v":1,"seq":65,"recorded_us":1797753386359348,"by":"script","request":["close_tech_debt:6b278a2aMlKxYXAI0PEH-000024","31fe30c3f7d89cf5",{"ok":true,"answer":{"id":"debt-62"}}],"item_id":"debt-62","reason":"agreed"}'),
	('acme', 66, 'hold_placed', 'hold:6b278a2amrLGKH5KvIls-000000', '\x9a7afc84dd104c11ca13122fdf2f2bf7cf0d4255046b6e1578110add7750a05f', '{"type":"hold_placed","v":1,"seq":66,"recorded_us":1797753386366016,"request":["hold:6b278a2amrLGKH5KvIls-000000","8f358c5d89e71920",{"ok":true,"answer":{"id":"6b278a2amrLGKH5KvIls-000000","expires_at":"2026-12-20T08:06:26.366016Z","tokens":0,"cost_dollars":"0.01"}}],"hold_id":"6b278a2amrLGKH5KvIls-000000","agent_id":"coder","capsule_id":"c1","estimate_nanos":10000000,"expires_us":1797753986366016}'),
	('acme', 67, 'token_consumed', 'e:6b278a2ahRb0vs6a5PxS-000000', '\xcd79489b373f4b76e264bb9aae0fce860a4c293b95d222419253811d571cacce', '{"type":"token_consumed","v":1,"seq":67,"recorded_us":1797753386370185,"id":"6b278a2ahRb0vs6a5PxS-000000","digest":"5205c96464e089ad","at_us":1797753386369492,"agent_id":"coder","capsule_id":"c1","cost_nanos":8000000,"rate":"stated","hold_id":"6b278a2amrLGKH5KvIls-000000","settles":true}'),
	('acme', 68, 'hold_placed', 'hold:abandoned', '\x06322a5c8bfb710608e933b587c733e0b56594508971436d0b6c9ce963ca8e08', '{"type":"hold_placed","v":1,"seq":68,"recorded_us":1797753386425490,"by":"nats:admin","request":["hold:abandoned","818161ea24dad2c1",{"ok":true,"answer":{"id":"abandoned","expires_at":"2026-12-20T07:56:26.435490Z","tokens":0,"cost_dollars":"1.00"}}],"hold_id":"abandoned","agent_id":"coder","estimate_nanos":1000000000,"expires_us":1797753386435490}'),
	('acme', 69, 'hold_expired', NULL, '\xe5b5683e08ca26b6f44382d72365e294c4893ba3a663f710ee6154f9f982129a', '{"type":"hold_expired","v":1,"seq":69,"recorded_us":1797753386502283,"hold_id":"abandoned"}'),
	('acme', 70, 'hold_placed', 'hold:open', '\xa4dab59b2f1b2fab280687f5730b19096a9d1ad63124b0d49d03a9ac4863f4cc', '{"type":"hold_placed","v":1,"seq":70,"recorded_us":1797753386513873,"by":"nats:admin","request":["hold:open","f2267b954fc72ff8",{"ok":true,"answer":{"id":"open","expires_at":"2026-12-27T07:56:26.513873Z","tokens":0,"cost_dollars":"2.00"}}],"hold_id":"open","agent_id":"coder","capsule_id":"c1","estimate_nanos":2000000000,"expires_us":1798358186513873}'),
	('acme', 71, 'spawn_started', NULL, '\xf6a53e42f0bd989297b138d34761c939cb81340a4f20283ac21cbc253cf46b08', '{"type":"spawn_started","v":1,"seq":71,"recorded_us":1797753386516779,"by":"nats:admin","agent_id":"runner","parent_id":"coder","root_id":"coder","depth":2,"expires_us":1798358186516779}'),
	('globex', 1, 'token_consumed', 'e:first', '\xe2fca437a400e75d89de41f02a7c6fa3a93c5a1f65a19d7b47719bdf8b41bf52', '{"type":"token_consumed","v":1,"seq":1,"recorded_us":1797753386522942,"id":"first","digest":"08d75fee528c0bd4","at_us":1797753386522145,"agent_id":"coder","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000,"tokens_output":1000,"cost_nanos":18000000,"rate":"card 3/15"}');
INSERT INTO public.keys VALUES
	('key-d278227ebdd5', '\x779cff462b0c8a12f8302e4336380f7bb29365b2cbdd5b335660447b68bba515', 'admin', 'admin', NULL, NULL, 1797753387797031, NULL),
	('key-b247d2b1ef5b', '\x75fb227fe9d8d7196bb5147037236272406111f90fa12a9c2fdcc4f2b311f847', 'finance', 'finance', 'acme', NULL, 1797753387798926, NULL),
	('key-575362274631', '\xebf535c1a12e1300d83579451788ae1b4725cbad0279dcd4953394c74ab850c6', 'agent', 'agent', 'acme', 'coder', 1797753387800123, NULL),
	('key-8d13720c35a4', '\x83f20c05f7690cc73587885a2d212c8d7684014df6e7b2d89cdcd73dd85dbe17', 'revoked', 'admin', 'acme', NULL, 1797753387801301, 1797753387802382);
INSERT INTO public.migrations VALUES
	(1, '0001_ledger.sql', '2026-12-20 07:56:23.590446+00'),
	(2, '0002_projections.sql', '2026-12-20 07:56:23.590446+00'),
	(3, '0003_writer.sql', '2026-12-20 07:56:23.590446+00'),
	(4, '0004_keys.sql', '2026-12-20 07:56:23.590446+00'),
	(5, '0005_deliveries.sql', '2026-12-20 07:56:23.590446+00'),
	(6, '0006_reporting.sql', '2026-12-20 07:56:23.590446+00');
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
	('acme', 'quota', 'mail', NULL, '{"policy": {"window": "monthly", "provider": "mail", "namespace": "notices", "max_actions": 0, "overage_behavior": {"degrade": {"fallback_provider": "slack"}}}, "since_seq": 43, "created_us": 1797753386299642, "updated_us": 1797753386299642}'),
	('acme', 'quota', 'slack', NULL, '{"policy": {"window": "monthly", "provider": "slack", "namespace": "notices", "max_actions": 1, "overage_behavior": "warn"}, "since_seq": 44, "created_us": 1797753386303684, "updated_us": 1797753386303684}'),
	('acme', 'shelf', 'policy	notices', NULL, '{"members": {"sms": "sms", "mail": "mail", "slack": "slack"}}'),
	('acme', 'quota', 'sms', NULL, '{"policy": {"window": "monthly", "provider": "sms", "namespace": "notices", "max_actions": 0, "overage_behavior": "block"}, "since_seq": 45, "created_us": 1797753386306449, "updated_us": 1797753386308988}'),
	('acme', 'quota', 'models', NULL, '{"limit": {"id": "models", "scope": "model", "window": {"calendar": "month"}, "max_dollars": "500"}, "since_seq": 51, "created_us": 1797753386321665, "updated_us": 1797753386321665}'),
	('acme', 'shelf', 'model		', NULL, '{"members": {"models": ""}}'),
	('acme', 'shelf', 'agent		', NULL, '{}'),
	('acme', 'tick', '', NULL, '{"tick": 1}'),
	('acme', 'lineage', 'scout', NULL, '{"depth": 2, "root_id": "coder", "parent_id": "coder"}'),
	('acme', 'rate_card', '', NULL, '{"rates": [{"input": "3", "model": "claude-sonnet-4-6", "output": "15", "cache_read": "0.30", "cache_write": "3.75"}, {"from": "2099-01-01", "input": "6", "model": "claude-sonnet-4-6", "output": "30"}], "revised_us": 1797753386346059}'),
	('acme', 'applied', 'python', NULL, '{"items": {"rates": "fbbe2ba75ecb3a99", "timezone": "f26d4efb3c185f49", "skills\treview": "daa82060ec903452", "agents\tguest\troles": "24c5cdcb5a52562a", "agents\tcoder\thard_cap_dollars": "b0274f2f8709e737", "budgets\twave\tw1\tbudget_dollars": "ded9bca2f54c2aa0", "budgets\tquarter\teach\tbudget_dollars": "3d32e6dc48d0074e"}}'),
	('acme', 'applied', '', NULL, '{"items": {"rates": "fbbe2ba75ecb3a99", "timezone": "f26d4efb3c185f49", "skills\treview": "daa82060ec903452", "agents\tguest\troles": "24c5cdcb5a52562a", "agents\tcoder\thard_cap_dollars": "b0274f2f8709e737", "budgets\twave\tw1\tbudget_dollars": "ded9bca2f54c2aa0", "budgets\tquarter\teach\tbudget_dollars": "3d32e6dc48d0074e"}}'),
	('acme', 'tech_debt', 'debt-62', NULL, '{"model": "claude-sonnet-4-6", "notice": "spike/claude-sonnet-4-6/None/2099-01-01/$6/$30", "closed_by": "script", "closed_us": 1797753386359348, "opened_us": 1797753386346059, "description": "the rate for claude-sonnet-4-6 rises from $3/$15 to $6/$30 per million tokens in/out", "closed_reason": "agreed"}'),
	('acme', 'hold', 'open', 1798358186513873, '{"nanos": 2000000000, "tokens": 0, "accounts": [["invocation", "coder", "c1"], ["capsule", "c1", ""], ["story", "s1", ""], ["wave", "w1", ""], ["agent", "coder", ""], ["tenant", "", ""]], "agent_id": "coder", "capsule_id": "c1", "expires_us": 1798358186513873}'),
	('acme', 'spawn', 'runner', 1798358186516779, '{"agent_id": "coder", "expires_us": 1798358186516779}'),
	('acme', 'lineage', 'runner', NULL, '{"depth": 2, "root_id": "coder", "parent_id": "coder"}');
INSERT INTO public.rejects OVERRIDING SYSTEM VALUE VALUES
	(1, 'acme', '6630c13fa8491-1-4', 1797753386206353, 'tokens_input', 'tokens_input: expected `int` >= 0', '\x7b2274797065223a22746f6b656e5f636f6e73756d6564222c226964223a2272656a6563746564222c226167656e745f6964223a22636f646572222c2263617073756c655f6964223a226331222c226d6f64656c223a22636c617564652d736f6e6e65742d342d36222c22746f6b656e735f696e707574223a2d312c22746f6b656e735f6f7574707574223a307d', NULL);
INSERT INTO public.relayed VALUES
	('acme', '2026-12-20T07:56:25.319310919Z', 63);
INSERT INTO public.rollups VALUES
	('acme', 'Europe/Amsterdam', 1743458400000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 10, 10, 1, 0, 1000000, 100000, 0, 0, 0, 4500000000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '2c7ec672-2a30-99de-0da0-cabff16f83d2', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, '{"team": "Zoë''s \\ 検索"}', 11, 11, 1, 0, 130213, 0, 128955, 1253, 0, 43400250),
	('acme', '', 1797752700000000, '2c7ec672-2a30-99de-0da0-cabff16f83d2', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, '{"team": "Zoë''s \\ 検索"}', 11, 11, 1, 0, 130213, 0, 128955, 1253, 0, 43400250),
	('acme', '', 1743460200000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 10, 10, 1, 0, 1000000, 100000, 0, 0, 0, 4500000000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '527da244-a504-b3b9-e501-c27cab14fec4', 'tester', NULL, NULL, NULL, 'commands', NULL, 15, 15, 1, 0, 0, 0, 0, 0, 10, 0),
	('acme', 'Europe/Amsterdam', 1797721200000000, '6cab14af-051c-fdc6-e85b-41252ac6cf6d', 'tester', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 14, 14, 1, 0, 1000, 1000, 0, 0, 0, 18000000),
	('acme', '', 1797752700000000, '527da244-a504-b3b9-e501-c27cab14fec4', 'tester', NULL, NULL, NULL, 'commands', NULL, 15, 15, 1, 0, 0, 0, 0, 0, 10, 0),
	('acme', '', 1797752700000000, '6cab14af-051c-fdc6-e85b-41252ac6cf6d', 'tester', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 14, 14, 1, 0, 1000, 1000, 0, 0, 0, 18000000),
	('acme', '', 1797752700000000, '19709804-ca63-3040-b022-7993df8a03a8', 'coder', 'c1', 'in-house', NULL, NULL, NULL, 12, 16, 1, 0, 100, 10, 0, 0, 0, 250000000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '19709804-ca63-3040-b022-7993df8a03a8', 'coder', 'c1', 'in-house', NULL, NULL, NULL, 12, 16, 1, 0, 100, 10, 0, 0, 0, 250000000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 19, 19, 1, 0, 1200, 300, 0, 0, 0, 8100000),
	('acme', '', 1797752700000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 19, 19, 1, 0, 1200, 300, 0, 0, 0, 8100000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '12c7a739-7aeb-e3d7-e9a6-5ebbc25a655f', 'coder', 'c2', NULL, NULL, NULL, NULL, 26, 26, 1, 0, 0, 0, 0, 0, 0, 1000000000),
	('acme', '', 1797752700000000, '12c7a739-7aeb-e3d7-e9a6-5ebbc25a655f', 'coder', 'c2', NULL, NULL, NULL, NULL, 26, 26, 1, 0, 0, 0, 0, 0, 0, 1000000000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '85c877b4-1c20-2cde-7bca-b7a35d09ec8b', 'intern', NULL, NULL, NULL, NULL, NULL, 34, 34, 1, 0, 0, 0, 0, 0, 0, 1000000000),
	('acme', '', 1797752700000000, '85c877b4-1c20-2cde-7bca-b7a35d09ec8b', 'intern', NULL, NULL, NULL, NULL, NULL, 34, 34, 1, 0, 0, 0, 0, 0, 0, 1000000000),
	('acme', '', 1797752700000000, 'aaeb3eb9-afec-48dd-a492-668fd9e70982', 'guest', NULL, NULL, NULL, 'commands', NULL, 54, 54, 1, 0, 0, 0, 0, 0, 10, 0),
	('acme', 'Europe/Amsterdam', 1797721200000000, 'aaeb3eb9-afec-48dd-a492-668fd9e70982', 'guest', NULL, NULL, NULL, 'commands', NULL, 54, 54, 1, 0, 0, 0, 0, 0, 10, 0),
	('acme', 'Europe/Amsterdam', 1797721200000000, 'd09c5fbc-d184-dbbd-76ca-848f7a71c7c3', 'guest', NULL, NULL, NULL, 'meter', NULL, 57, 57, 1, 0, 0, 0, 0, 0, 5, 0),
	('acme', '', 1797752700000000, 'd09c5fbc-d184-dbbd-76ca-848f7a71c7c3', 'guest', NULL, NULL, NULL, 'meter', NULL, 57, 57, 1, 0, 0, 0, 0, 0, 5, 0),
	('acme', 'Europe/Amsterdam', 1797721200000000, '478ec20f-6501-711f-30cf-a981de33bfe8', 'coder', 'c1', NULL, NULL, NULL, NULL, 67, 67, 1, 0, 0, 0, 0, 0, 0, 8000000),
	('acme', '', 1797752700000000, '478ec20f-6501-711f-30cf-a981de33bfe8', 'coder', 'c1', NULL, NULL, NULL, NULL, 67, 67, 1, 0, 0, 0, 0, 0, 0, 8000000),
	('globex', '', 1797752700000000, 'aeb0cf73-3d77-c2c5-0745-786849eaeae8', 'coder', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 1, 1, 1, 0, 1000, 1000, 0, 0, 0, 18000000),
	('globex', 'UTC', 1797724800000000, 'aeb0cf73-3d77-c2c5-0745-786849eaeae8', 'coder', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 1, 1, 1, 0, 1000, 1000, 0, 0, 0, 18000000);
INSERT INTO public.shards VALUES
	(0, 2, 'budget-ledger writer 01885ea9731949b2942d9d157a97cd6d', false, '2026-12-20 07:56:27.140919+00', '2026-12-20T07:56:25.31353082Z', 7);
INSERT INTO public.tenants VALUES
	('acme', 47, 71, '\xf6a53e42f0bd989297b138d34761c939cb81340a4f20283ac21cbc253cf46b08', 63),
	('globex', 14, 1, '\xe2fca437a400e75d89de41f02a7c6fa3a93c5a1f65a19d7b47719bdf8b41bf52', 0);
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
