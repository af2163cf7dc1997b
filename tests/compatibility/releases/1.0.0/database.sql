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
	('acme', 'story', 's1', '', 1231823, 4809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'agent', 'coder', 'usage/hour@1743458400', 1100000, 4500000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'coder', 'usage/day@1743458400', 1100000, 4500000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'quarter', '2025-Q2', '', 1100000, 4500000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'year', '2025', '', 1100000, 4500000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'tester', 'usage/hour@1797800400', 2000, 18000000, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'tester', 'usage/day@1797721200', 2000, 18000000, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'year', '2026', '', 133823, 2327500250, 25, 3, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'tester', 'namespace:commands/tick@0', 0, 0, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'tester', 'namespace:commands/day@1797721200', 0, 0, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'wave', 'w1', '', 1231823, 4809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'invocation', 'coder', 'c2', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'coder', '', 1231823, 5809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'tenant', '', '', 0, 0, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'capsule', 'c2', '', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'intern', '', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'intern', 'usage/hour@1797800400', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'intern', 'usage/day@1797721200', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'invocation', 'coder', 'c1', 1231823, 4809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'capsule', 'c1', '', 1231823, 4809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'agent', 'tester', '', 2000, 18000000, 10, 1, 0, 0, 0, 0, '{"overrun": 0, "stop:halt": 0, "warning:75": 0}'),
	('acme', 'agent', 'coder', 'usage/hour@1797800400', 131823, 1309500250, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'policy', 'notices', 'quota:mail#43/2592000s@1796256000', 0, 0, 0, 1, 0, 0, 0, 0, '{"mail@0/degrade": 0}'),
	('acme', 'policy', 'notices', 'quota:slack#44/2592000s@1796256000', 0, 0, 0, 1, 0, 0, 0, 0, NULL),
	('acme', 'policy', 'notices', 'quota:sms#45/2592000s@1796256000', 0, 0, 0, 0, 0, 0, 0, 0, '{"sms@0/block": 0}'),
	('acme', 'agent', 'guest', 'namespace:commands/tick@0', 0, 0, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'guest', 'namespace:commands/day@1797721200', 0, 0, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'guest', '', 0, 0, 15, 2, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'guest', 'usage/hour@1797800400', 0, 0, 15, 2, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'guest', 'usage/day@1797721200', 0, 0, 15, 2, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'guest', 'namespace:meter/3600s@1797800400', 0, 0, 5, 1, 0, 0, 0, 0, NULL),
	('acme', 'spawns', 'coder', '', 0, 0, 0, 0, 0, 0, 1, 0, NULL),
	('globex', 'agent', 'coder', '', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('globex', 'agent', 'coder', 'usage/hour@1797800400', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('globex', 'agent', 'coder', 'usage/day@1797724800', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('globex', 'quarter', '2026-Q4', '', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL),
	('globex', 'year', '2026', '', 2000, 18000000, 0, 0, 0, 0, 0, 0, NULL);
INSERT INTO public.delivery_targets VALUES
	('policies', 1797803144157487);
INSERT INTO public.entries VALUES
	('acme', 1, 'settings_set', 'apply:6b284c88a_EYl_f75m72-000000', '\x916f8e89f1f5c806db10f44db60541a494fac669d087ddfd5a74cf57b4d26353', '{"type":"settings_set","v":1,"seq":1,"recorded_us":1797803144428610,"by":"script","request":["apply:6b284c88a_EYl_f75m72-000000","cd37770983803adb",{"ok":true,"answer":{"changed":["timezone","rates","budgets.quarter.each.budget_dollars","budgets.wave.w1.budget_dollars","agents.coder.hard_cap_dollars","agents.guest.roles","skills.review"],"withdrawn":[],"dry_run":false}}],"settings":{"timezone":"Europe/Amsterdam"}}'),
	('acme', 2, 'rates_set', NULL, '\x2ff6ae3b26a945b426aea17cea57d1fa82119a3a7f724697355605d7fff5b1a8', '{"type":"rates_set","v":1,"seq":2,"recorded_us":1797803144428610,"by":"script","rates":[{"model":"claude-sonnet-4-6","input":"3","output":"15","cache_read":"0.30","cache_write":"3.75"}]}'),
	('acme', 3, 'skill_set', NULL, '\x855d8f1d979211ab252a39e535788f3397405609601d2225b231e7a1067c95e9', '{"type":"skill_set","v":1,"seq":3,"recorded_us":1797803144428610,"by":"script","skill":"review","avg_cost_nanos":400000000}'),
	('acme', 4, 'budget_set', NULL, '\xa35176de8b025bacae628d7597f7d86696fa07e760def0f2ad4cd11a871c96c6', '{"type":"budget_set","v":1,"seq":4,"recorded_us":1797803144428610,"by":"script","scope":"quarter","scope_id":"","previous":{},"budget":{"nanos":1000000000000},"reason":"applied from python"}'),
	('acme', 5, 'budget_set', NULL, '\x9897a0427801b02569c0c5d34e0b84963bf55968501a09af64a79257f4922cdd', '{"type":"budget_set","v":1,"seq":5,"recorded_us":1797803144428610,"by":"script","scope":"wave","scope_id":"w1","previous":{},"budget":{"nanos":100000000000},"reason":"applied from python"}'),
	('acme', 6, 'agent_set', NULL, '\xa0cb1e295663102a217128c22936dc1f1b6ee7aae0c02720bb456c189a176f69', '{"type":"agent_set","v":1,"seq":6,"recorded_us":1797803144428610,"by":"script","agent_id":"coder","agent":{"hard_cap_nanos":50000000000},"hard_cap_changed":true,"reason":"applied from python"}'),
	('acme', 7, 'agent_set', NULL, '\x66f0840a635a59daa2f6e887973c2d30d5177152cb9f19d38bfce7602c9ee106', '{"type":"agent_set","v":1,"seq":7,"recorded_us":1797803144428610,"by":"script","agent_id":"guest","agent":{"roles":["player"]},"reason":"applied from python"}'),
	('acme', 8, 'configuration_applied', NULL, '\x07529b8889e1fa509ca541b571dda86820249df6fc55580f9a7b90cbcf6c3efa', '{"type":"configuration_applied","v":1,"seq":8,"recorded_us":1797803144428610,"by":"script","source":"python","items":{"timezone":"f26d4efb3c185f49","rates":"7b7e329d9c073179","budgets\tquarter\teach\tbudget_dollars":"3d32e6dc48d0074e","budgets\twave\tw1\tbudget_dollars":"ded9bca2f54c2aa0","agents\tcoder\thard_cap_dollars":"b0274f2f8709e737","agents\tguest\troles":"24c5cdcb5a52562a","skills\treview":"daa82060ec903452"}}'),
	('acme', 9, 'capsule_accepted', 'accept_capsule:6b284c88a_EYl_f75m72-000001', '\x92931dfe1356bfea79f8f6922a76e3b8a65c93fc7c24f9e81880be76be58e523', '{"type":"capsule_accepted","v":1,"seq":9,"recorded_us":1797803144449527,"by":"script","request":["accept_capsule:6b284c88a_EYl_f75m72-000001","d6005d00754a6889",{"ok":true,"answer":{"scope":"capsule","id":"c1","state":"ok","tokens":{"limit":10000000,"spent":0,"held":0,"remaining":10000000},"dollars":{"limit":"10.00","spent":"0.00","held":"0.00","remaining":"10.00"},"agent_id":"coder","story_id":"s1","wave_id":"w1"}}],"capsule_id":"c1","agent_id":"coder","story_id":"s1","wave_id":"w1","declared_tokens":10000000,"declared_nanos":10000000000,"budget":{"tokens":10000000,"nanos":10000000000}}'),
	('acme', 10, 'token_consumed', 'e:first', '\xbd111892ba508ded247223d004207634fb1cbb2a67e9ade19badb0a69f126678', '{"type":"token_consumed","v":1,"seq":10,"recorded_us":1797803144455165,"id":"first","digest":"4317d2348d05a6c5","at_us":1743460200000000,"agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000000,"tokens_output":100000,"cost_nanos":4500000000,"rate":"card 3/15"}'),
	('acme', 11, 'token_consumed', 'e:cached', '\x9eb1931202b8a9d19b5ca163bb3b2afd10c108ca0e56b26b456ec33561cec4c5', '{"type":"token_consumed","v":1,"seq":11,"recorded_us":1797803144455165,"id":"cached","digest":"dd0d608b5b2c1630","at_us":1797803144454082,"agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","labels":{"team":"Zoë''s \\ 検索"},"tokens_input":130213,"tokens_cache_read":128955,"tokens_cache_write":1253,"cost_nanos":43400250,"rate":"card 3/15","extra":{"trace":"kept"}}'),
	('acme', 12, 'token_consumed', 'e:unpriced', '\xa966c95903bc3e4de4bb9bed69e9dbde27cbe94ea19fb59c14e9fbbad0448573', '{"type":"token_consumed","v":1,"seq":12,"recorded_us":1797803144455165,"id":"unpriced","digest":"6057a42a39dbc015","at_us":1797803144454082,"agent_id":"coder","capsule_id":"c1","model":"in-house","tokens_input":100,"tokens_output":10,"cost_nanos":0,"unpriced":true}'),
	('acme', 13, 'signal', NULL, '\x8ccf64786ed43522ad285c211541337911ac041e84e21c056c8b2309c51c8a8b', '{"type":"signal","v":1,"seq":13,"recorded_us":1797803144455165,"signal":"rate.unknown","scope":"model","scope_id":"in-house","event_id":"unpriced","notice":"unknown/in-house"}'),
	('acme', 14, 'token_consumed', 'e:6b284c88x8WvhEXrHmZo-000000', '\xeaafa872b42eafb688175dce6ff53c7a2637539a56e5ec6a707071e0999c21e8', '{"type":"token_consumed","v":1,"seq":14,"recorded_us":1797803144475706,"id":"6b284c88x8WvhEXrHmZo-000000","digest":"5e3ade3b6f05d387","at_us":1797803144473793,"agent_id":"tester","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000,"tokens_output":1000,"cost_nanos":18000000,"rate":"card 3/15"}'),
	('acme', 15, 'charge', 'e:6b284c88x8WvhEXrHmZo-000001', '\x1c4688b4a9eab3dfc5264936322a84ae18967b81e607200baa12c4acbc4a1d30', '{"type":"charge","v":1,"seq":15,"recorded_us":1797803144475706,"id":"6b284c88x8WvhEXrHmZo-000001","digest":"40865c03c0ab2e1f","at_us":1797803144473793,"agent_id":"tester","namespace":"commands","credits":10,"cost_nanos":0,"commands":["spawn"]}'),
	('acme', 16, 'correction', 'correct:6b284c88a_EYl_f75m72-000002', '\xa91b3f9081be8be5058db751342fec3332053a7be9ee5eb64dac7060974ed9c5', '{"type":"correction","v":1,"seq":16,"recorded_us":1797803144475706,"by":"script","request":["correct:6b284c88a_EYl_f75m72-000002","8a513b7864635d94",{"ok":true,"answer":{"event_id":"unpriced","changed":true,"dry_run":false,"unpriced":false,"previous_cost_dollars":"0.00","cost_dollars":"0.25","change_dollars":"0.25","tokens_input":100,"tokens_output":10}}],"at_us":1797803144454082,"agent_id":"coder","capsule_id":"c1","model":"in-house","cost_nanos":250000000,"rate":"stated","event_id":"unpriced","corrects_seq":12,"was_unpriced":true,"amended":{"tokens_input":100,"tokens_output":10,"cost_nanos":250000000,"unpriced":false,"stated":true},"reason":"the invoice came"}'),
	('acme', 17, 'hold_placed', 'hold:6b284c88-Mz27Khq2w0c-000000', '\x06dd07cfa4b7155ee386f93ba5419ebc25be79fbbdab2fe4a833129904cfd33d', '{"type":"hold_placed","v":1,"seq":17,"recorded_us":1797803144483893,"by":"script","request":["hold:6b284c88-Mz27Khq2w0c-000000","25cc810782bcd4b3",{"ok":true,"answer":{"id":"6b284c88-Mz27Khq2w0c-000000","expires_at":"2026-12-20T21:55:44.483893Z","tokens":2200,"cost_dollars":"0.0186","model":"claude-sonnet-4-6","provider":"anthropic"}}],"hold_id":"6b284c88-Mz27Khq2w0c-000000","agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","tokens":2200,"estimate_nanos":18600000,"expires_us":1797803744483893}'),
	('acme', 18, 'hold_extended', 'extend:6b284c88a_EYl_f75m72-000004', '\x48e41752cd1fff76c641f5ddcf7d821afa57223aa126a6e8b98a3dbe3333aa65', '{"type":"hold_extended","v":1,"seq":18,"recorded_us":1797803144486416,"by":"script","request":["extend:6b284c88a_EYl_f75m72-000004","aa810af8823f9d5e",{"ok":true,"answer":{"id":"6b284c88-Mz27Khq2w0c-000000","expires_at":"2026-12-20T22:00:44.486416Z"}}],"hold_id":"6b284c88-Mz27Khq2w0c-000000","expires_us":1797804044486416}'),
	('acme', 35, 'signal', NULL, '\x2c6797556eadb84e8cd2ecbb7d8cb7764660b4b0f86f05387d3c8c344595cf61', '{"type":"signal","v":1,"seq":35,"recorded_us":1797803144525902,"signal":"budget.warning","scope":"agent","scope_id":"intern","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"runaway","percent":75,"account":["invocation","intern",""],"mark":"warning:75"}'),
	('acme', 19, 'token_consumed', 'e:6b284c88x8WvhEXrHmZo-000002', '\x141f39bb2939efd8e182976b28f643a9807b159f0d5045008d8a82990d91fd60', '{"type":"token_consumed","v":1,"seq":19,"recorded_us":1797803144489303,"id":"6b284c88x8WvhEXrHmZo-000002","digest":"379b0b48ef522696","at_us":1797803144488713,"agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1200,"tokens_output":300,"cost_nanos":8100000,"rate":"card 3/15","hold_id":"6b284c88-Mz27Khq2w0c-000000","settles":true}'),
	('acme', 20, 'hold_placed', 'hold:6b284c88-Mz27Khq2w0c-000001', '\xda9d37f727fef266958b793d64facd2b8498f4b9bec38a5c9789e45d6c6d3273', '{"type":"hold_placed","v":1,"seq":20,"recorded_us":1797803144489957,"by":"script","request":["hold:6b284c88-Mz27Khq2w0c-000001","5d981288aa7fb0c0",{"ok":true,"answer":{"id":"6b284c88-Mz27Khq2w0c-000001","expires_at":"2026-12-20T21:55:44.489957Z","tokens":0,"cost_dollars":"0.40"}}],"hold_id":"6b284c88-Mz27Khq2w0c-000001","agent_id":"coder","capsule_id":"c1","skill":"review","estimate_nanos":400000000,"expires_us":1797803744489957}'),
	('acme', 21, 'hold_released', 'release:6b284c88a_EYl_f75m72-000006', '\xb78593cef6a780c9cd2b69f7bbc7c697b9e9462b97da7d27b987fcdaff02f3fb', '{"type":"hold_released","v":1,"seq":21,"recorded_us":1797803144495460,"by":"script","request":["release:6b284c88a_EYl_f75m72-000006","8c80153b4d727591",{"ok":true,"answer":{"id":"6b284c88-Mz27Khq2w0c-000001","was_open":true}}],"hold_id":"6b284c88-Mz27Khq2w0c-000001"}'),
	('acme', 22, 'refused', 'hold:6b284c88-Mz27Khq2w0c-000002', '\xde012b068bb0cc25811bc04eb7553b48ed00c9a124dcbbe278d3e323e0bcd57f', '{"type":"refused","v":1,"seq":22,"recorded_us":1797803144497493,"by":"script","request":["hold:6b284c88-Mz27Khq2w0c-000002","d79881b4a5569582",{"ok":false,"refusal":{"reason":"over_budget","detail":"capsule ''c1'' has $4.80150025 spent against its budget of $10.00; $6.00 more would pass it by $0.80150025","scope":"capsule","scope_id":"c1","meter":"dollars","limit":"10.00","spent":"4.80150025","held":"0.00","requested":"6.00","over_by":"0.80150025","remedy":"an engineering lead raises the budget"}}],"asked":"hold","agent_id":"coder","refusal":{"reason":"over_budget","detail":"capsule ''c1'' has $4.80150025 spent against its budget of $10.00; $6.00 more would pass it by $0.80150025","scope":"capsule","scope_id":"c1","meter":"dollars","limit":"10.00","spent":"4.80150025","held":"0.00","requested":"6.00","over_by":"0.80150025","remedy":"an engineering lead raises the budget"}}'),
	('acme', 23, 'refused', 'hold:6b284c88-Mz27Khq2w0c-000003', '\xa9d1672720862be1883d09ec05bbab07b5e45ea036d0a9cc7cd7a25e9829556f', '{"type":"refused","v":1,"seq":23,"recorded_us":1797803144499360,"by":"script","request":["hold:6b284c88-Mz27Khq2w0c-000003","90f9ab7e4b56483e",{"ok":false,"refusal":{"reason":"unknown_skill","detail":"the skill ''juggling'' has no avg_cost_dollars","field":"skill"}}],"asked":"hold","agent_id":"coder","refusal":{"reason":"unknown_skill","detail":"the skill ''juggling'' has no avg_cost_dollars","field":"skill"}}'),
	('acme', 24, 'checkpoint', 'checkpoint:6b284c88a_EYl_f75m72-000007', '\x494c84c369ff25178bfccfbdc11404dd11a4c2f6720a192d657f13715963686a', '{"type":"checkpoint","v":1,"seq":24,"recorded_us":1797803144501612,"by":"script","request":["checkpoint:6b284c88a_EYl_f75m72-000007","28c8004c87c61485",{"ok":true,"answer":{"scope":"capsule","id":"c1","state":"ok","tokens":{"limit":10000000,"spent":1231823,"held":0,"remaining":8768177},"dollars":{"limit":"10.00","spent":"4.80150025","held":"0.00","remaining":"5.19849975"},"agent_id":"coder","story_id":"s1","wave_id":"w1","warning":false,"plan":{"cost_dollars":"0.40","fits":true,"refusal":null}}}],"capsule_id":"c1","state":"ok","skills":["review"],"fits":true}'),
	('acme', 25, 'capsule_accepted', 'accept_capsule:6b284c88a_EYl_f75m72-000008', '\x914a2dcc8972691fd934b112fb67e3d63cd4eb716f21a4bd67a0d9cd0ce6c99d', '{"type":"capsule_accepted","v":1,"seq":25,"recorded_us":1797803144503339,"by":"script","request":["accept_capsule:6b284c88a_EYl_f75m72-000008","b7dc33743a35d858",{"ok":true,"answer":{"scope":"capsule","id":"c2","state":"ok","tokens":{"limit":1000,"spent":0,"held":0,"remaining":1000},"dollars":{"limit":"1.00","spent":"0.00","held":"0.00","remaining":"1.00"},"agent_id":"coder"}}],"capsule_id":"c2","agent_id":"coder","declared_tokens":1000,"declared_nanos":1000000000,"budget":{"tokens":1000,"nanos":1000000000}}'),
	('acme', 26, 'token_consumed', 'e:over', '\x7b52151a92e72a8486ace7551e26c567fe9c5b8c8d0af092df5d8923f24124d0', '{"type":"token_consumed","v":1,"seq":26,"recorded_us":1797803144507918,"id":"over","digest":"e8e6dcf148c7fb8c","at_us":1797803144507340,"agent_id":"coder","capsule_id":"c2","cost_nanos":1000000000,"rate":"stated"}'),
	('acme', 27, 'signal', NULL, '\xe9fcbd9936c21dab8170aec6ae2a5d754fd880a572d56818d29e5b60cd577f39', '{"type":"signal","v":1,"seq":27,"recorded_us":1797803144507918,"signal":"budget.warning","scope":"capsule","scope_id":"c2","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"over","percent":75,"account":["capsule","c2",""],"mark":"warning:75"}'),
	('acme', 28, 'signal', NULL, '\x834c05ba20b221318f66e23ac76bb3617df1555545f1f6897a542b2929d518e6', '{"type":"signal","v":1,"seq":28,"recorded_us":1797803144507918,"signal":"budget.circuit_breaker","scope":"capsule","scope_id":"c2","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"over","account":["capsule","c2",""],"mark":"stop:halt"}'),
	('acme', 29, 'approved', 'approve:approval', '\x62c33647605b54ad3518b162557366d800127e2b09ae504413144e99c4179f0d', '{"type":"approved","v":1,"seq":29,"recorded_us":1797803144516301,"by":"script","request":["approve:approval","ef9e5c89c9a34ae5",{"ok":true,"answer":{"scope":"capsule","id":"c2","state":"ok","tokens":{"limit":1000,"spent":0,"held":0,"remaining":1000},"dollars":{"limit":"5.00","spent":"1.00","held":"0.00","remaining":"4.00"},"agent_id":"coder"}}],"scope":"capsule","scope_id":"c2","nanos":4000000000,"reason":"a larger diff"}'),
	('acme', 30, 'rearmed', NULL, '\x2b799c0958e2490fca7b115b07ede6694b4a6f68009386dbfe9be000d37578fb', '{"type":"rearmed","v":1,"seq":30,"recorded_us":1797803144516301,"account":["capsule","c2",""],"marks":["stop:halt","warning:75"]}'),
	('acme', 31, 'signal', NULL, '\x5a3214864e65811858685139cda5625521eac6e02cbe61497c177afeb6596ed7', '{"type":"signal","v":1,"seq":31,"recorded_us":1797803144516301,"signal":"budget.resumed","scope":"capsule","scope_id":"c2","meter":"dollars","limit":"5.00","spent":"1.00"}'),
	('acme', 32, 'capsule_closed', 'close_capsule:6b284c88a_EYl_f75m72-00000b', '\x572c4af408633040a77029f76f7915472284ad771b711ce8fc677586d2ee2737', '{"type":"capsule_closed","v":1,"seq":32,"recorded_us":1797803144519110,"by":"script","request":["close_capsule:6b284c88a_EYl_f75m72-00000b","f42a309cd57baf02",{"ok":true,"answer":{"scope":"capsule","id":"c2","state":"ok","tokens":{"limit":1000,"spent":0,"held":0,"remaining":1000},"dollars":{"limit":"5.00","spent":"1.00","held":"0.00","remaining":"4.00"},"agent_id":"coder","closed":true}}],"capsule_id":"c2","reason":"done"}'),
	('acme', 33, 'agent_set', 'set_agent:6b284c88a_EYl_f75m72-00000c', '\xfac2ef968aafc305eedfc409ee8fe94248acfce5d5177033374ca0741702e825', '{"type":"agent_set","v":1,"seq":33,"recorded_us":1797803144522581,"by":"script","request":["set_agent:6b284c88a_EYl_f75m72-00000c","7a5114254787570a",{"ok":true,"answer":{"agent_id":"intern","hard_cap_tokens":null,"hard_cap_dollars":"1.00","roles":[],"tier":null,"quotas":null,"meter_limit":null}}],"agent_id":"intern","agent":{"hard_cap_nanos":1000000000},"hard_cap_changed":true}'),
	('acme', 34, 'token_consumed', 'e:runaway', '\x7857207d8c90ae5a3cd189c2beaf7cd1b6637413669bc49203021e50b2f8fc48', '{"type":"token_consumed","v":1,"seq":34,"recorded_us":1797803144525902,"id":"runaway","digest":"3d5e10aed9d78f56","at_us":1797803144525158,"agent_id":"intern","cost_nanos":1000000000,"rate":"stated"}'),
	('acme', 36, 'signal', NULL, '\x2e46ca73a2cc6a31dfc61fafecc26dd0157f544f23512c18af82789c8461fe01', '{"type":"signal","v":1,"seq":36,"recorded_us":1797803144525902,"signal":"budget.circuit_breaker","scope":"agent","scope_id":"intern","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"runaway","account":["invocation","intern",""],"mark":"stop:halt"}'),
	('acme', 37, 'agent_reset', 'reset_agent:6b284c88a_EYl_f75m72-00000e', '\x97d70810cc6e7814a068eb621a13b3a2a1588a1d4b7c09175d32fd436800fd0e', '{"type":"agent_reset","v":1,"seq":37,"recorded_us":1797803144533430,"by":"script","request":["reset_agent:6b284c88a_EYl_f75m72-00000e","5d43b0729352c1eb",{"ok":true,"answer":{"scope":"agent","id":"intern","state":"ok","tokens":{"limit":null,"spent":0,"held":0,"remaining":null},"dollars":{"limit":null,"spent":"1.00","held":"0.00","remaining":null}}}],"agent_id":"intern","reason":"mended"}'),
	('acme', 38, 'signal', NULL, '\x977649264983aeefb3f070a2e794b2d5946be20f06cf3223b657bf55ef02f653', '{"type":"signal","v":1,"seq":38,"recorded_us":1797803144533430,"by":"script","signal":"budget.resumed","scope":"agent","scope_id":"intern"}'),
	('acme', 39, 'budget_set', 'set_budget:6b284c88a_EYl_f75m72-00000f', '\x4599ee88f6c3a1bbe50daed0337e5ac60888dc5ae01cc88a8ca34116ec077768', '{"type":"budget_set","v":1,"seq":39,"recorded_us":1797803144536625,"by":"script","request":["set_budget:6b284c88a_EYl_f75m72-00000f","8d5890d93d13ec87",{"ok":true,"answer":{"scope":"agent","id":"tester","state":"halted","tokens":{"limit":1000,"spent":2000,"held":0,"remaining":0},"dollars":{"limit":null,"spent":"0.018","held":"0.00","remaining":null}}}],"scope":"agent","scope_id":"tester","previous":{},"budget":{"tokens":1000,"at_cap":"halt"}}'),
	('acme', 40, 'signal', NULL, '\xf9d8019ed5779d57e4b83a23c834f8a521f1d951f6bcfdf4e32c06b650e1af83', '{"type":"signal","v":1,"seq":40,"recorded_us":1797803144536625,"signal":"budget.warning","scope":"agent","scope_id":"tester","meter":"tokens","limit":1000,"spent":2000,"percent":75,"account":["agent","tester",""],"mark":"warning:75"}'),
	('acme', 41, 'signal', NULL, '\xcb4921140f9357b1f68745cc44fd9b0528414eab51add55f7a202a548b5fbd4c', '{"type":"signal","v":1,"seq":41,"recorded_us":1797803144536625,"signal":"budget.circuit_breaker","scope":"agent","scope_id":"tester","meter":"tokens","limit":1000,"spent":2000,"account":["agent","tester",""],"mark":"stop:halt"}'),
	('acme', 42, 'signal', NULL, '\xbe85b071a5f2f447b620c24b1e012eb5d128578f0bbc9dcffe867a0fe6253fb2', '{"type":"signal","v":1,"seq":42,"recorded_us":1797803144536625,"signal":"budget.overrun","scope":"agent","scope_id":"tester","meter":"tokens","limit":1000,"spent":2000,"account":["agent","tester",""],"mark":"overrun"}'),
	('acme', 43, 'quota_set', 'create_policy:6b284c88a_EYl_f75m72-000010', '\x5a726c68317f31e61e4af61aa998c3cc1154001740a1b5e766bc0103c147f24d', '{"type":"quota_set","v":1,"seq":43,"recorded_us":1797803144540408,"by":"script","request":["create_policy:6b284c88a_EYl_f75m72-000010","0f52846068df90f3",{"ok":true,"answer":{"id":"mail","namespace":"notices","tenant":"acme","provider":"mail","max_actions":0,"window":"monthly","overage_behavior":{"degrade":{"fallback_provider":"slack"}},"enabled":true,"description":null,"labels":{},"created_at":"2026-12-20T21:45:44.540408Z","updated_at":"2026-12-20T21:45:44.540408Z"}}],"quota_id":"mail","policy":{"namespace":"notices","provider":"mail","max_actions":0,"window":"monthly","overage_behavior":{"degrade":{"fallback_provider":"slack"}}}}'),
	('acme', 44, 'quota_set', 'create_policy:6b284c88a_EYl_f75m72-000011', '\xe628c7416960b9862f64cbb87729147a6686ac479a688afcb86f7171f88ca0f5', '{"type":"quota_set","v":1,"seq":44,"recorded_us":1797803144544709,"by":"script","request":["create_policy:6b284c88a_EYl_f75m72-000011","8ef91c235fed93ed",{"ok":true,"answer":{"id":"slack","namespace":"notices","tenant":"acme","provider":"slack","max_actions":1,"window":"monthly","overage_behavior":"warn","enabled":true,"description":null,"labels":{},"created_at":"2026-12-20T21:45:44.544709Z","updated_at":"2026-12-20T21:45:44.544709Z"}}],"quota_id":"slack","policy":{"namespace":"notices","provider":"slack","max_actions":1,"window":"monthly","overage_behavior":"warn"}}'),
	('acme', 45, 'quota_set', 'create_policy:6b284c88a_EYl_f75m72-000012', '\x82d7a62dda34aa796a5ac7fbc9907a445fa67a13593dfb3bccf361daee9fdfe1', '{"type":"quota_set","v":1,"seq":45,"recorded_us":1797803144547873,"by":"script","request":["create_policy:6b284c88a_EYl_f75m72-000012","5d0954e04ab06542",{"ok":true,"answer":{"id":"sms","namespace":"notices","tenant":"acme","provider":"sms","max_actions":5,"window":"monthly","overage_behavior":"block","enabled":true,"description":null,"labels":{},"created_at":"2026-12-20T21:45:44.547873Z","updated_at":"2026-12-20T21:45:44.547873Z"}}],"quota_id":"sms","policy":{"namespace":"notices","provider":"sms","max_actions":5,"window":"monthly","overage_behavior":"block"}}'),
	('acme', 46, 'quota_set', 'update_policy:6b284c88a_EYl_f75m72-000013', '\xe72eee43c5c224ba044d13ea392294877129ff4aac8234369728c4f277b6009d', '{"type":"quota_set","v":1,"seq":46,"recorded_us":1797803144550315,"by":"script","request":["update_policy:6b284c88a_EYl_f75m72-000013","e80cb4bd2aaea84b",{"ok":true,"answer":{"id":"sms","namespace":"notices","tenant":"acme","provider":"sms","max_actions":0,"window":"monthly","overage_behavior":"block","enabled":true,"description":null,"labels":{},"created_at":"2026-12-20T21:45:44.547873Z","updated_at":"2026-12-20T21:45:44.550315Z"}}],"quota_id":"sms","policy":{"namespace":"notices","provider":"sms","max_actions":0,"window":"monthly","overage_behavior":"block"}}'),
	('acme', 47, 'dispatched', 'dispatch:6b284c88a_EYl_f75m72-000014', '\xa8029043a3794f0a0711ae6b8cf66085f9225415951bf0eea7c176d480bf1462', '{"type":"dispatched","v":1,"seq":47,"recorded_us":1797803144552161,"by":"script","request":["dispatch:6b284c88a_EYl_f75m72-000014","6d8553ca47d3cc8e",{"ok":true,"answer":{"outcome":"degraded","provider":"slack"}}],"namespace":"notices","asked_provider":"mail","provider":"slack","outcome":"degraded","counted":["mail","slack"],"overages":[{"quota_id":"mail","action":"degrade","limit":0,"used":1,"target":"slack"}]}'),
	('acme', 48, 'signal', NULL, '\xc5403d01ca5f57c60a117d9fe725b306211340b734cdd9367ca2b5e366978fd7', '{"type":"signal","v":1,"seq":48,"recorded_us":1797803144552161,"by":"script","signal":"quota.degraded","scope":"provider","scope_id":"mail","meter":"actions","limit":0,"spent":1,"event_id":"6b284c88a_EYl_f75m72-000014","quota_id":"mail","resets_at":"2027-01-02T00:00:00Z","account":["policy","notices","quota:mail#43/2592000s@1796256000"],"mark":"mail@0/degrade"}'),
	('acme', 49, 'signal', NULL, '\x74850d83bf672552666f3b4efa88f793cade0ddf9d2ce36c502100acf69b1036', '{"type":"signal","v":1,"seq":49,"recorded_us":1797803144556176,"by":"script","signal":"quota.exceeded","scope":"provider","scope_id":"sms","meter":"actions","limit":0,"spent":0,"event_id":"6b284c88a_EYl_f75m72-000015","quota_id":"sms","resets_at":"2027-01-02T00:00:00Z","account":["policy","notices","quota:sms#45/2592000s@1796256000"],"mark":"sms@0/block"}'),
	('acme', 50, 'refused', 'dispatch:6b284c88a_EYl_f75m72-000015', '\x2a43c68953799ce4c0c43eb4e83410072799222109e4dbd7e1dfed0168c70249', '{"type":"refused","v":1,"seq":50,"recorded_us":1797803144556176,"by":"script","request":["dispatch:6b284c88a_EYl_f75m72-000015","fd3b32cd88625f63",{"ok":false,"refusal":{"reason":"quota_exceeded","detail":"provider ''sms'' has 0 actions spent against its quota sms of 0 actions; 1 action more would pass it by 1 action","scope":"provider","scope_id":"sms","quota_id":"sms","meter":"actions","limit":0,"spent":0,"held":0,"requested":1,"over_by":1,"resets_at":"2027-01-02T00:00:00Z","remedy":"the window reopens, or an engineering lead raises the quota sms"}}],"asked":"dispatch","refusal":{"reason":"quota_exceeded","detail":"provider ''sms'' has 0 actions spent against its quota sms of 0 actions; 1 action more would pass it by 1 action","scope":"provider","scope_id":"sms","quota_id":"sms","meter":"actions","limit":0,"spent":0,"held":0,"requested":1,"over_by":1,"resets_at":"2027-01-02T00:00:00Z","remedy":"the window reopens, or an engineering lead raises the quota sms"}}'),
	('acme', 51, 'quota_set', 'set_limit:6b284c88a_EYl_f75m72-000017', '\x54dce57c38c61ef1bf07d82ad34be1095f2e8ebc2a3096e0e45a3cee0a1a056f', '{"type":"quota_set","v":1,"seq":51,"recorded_us":1797803144562420,"by":"script","request":["set_limit:6b284c88a_EYl_f75m72-000017","72b99c394362b244",{"ok":true,"answer":{"id":"models","scope":"model","max_dollars":"500","window":{"calendar":"month"}}}],"quota_id":"models","limit":{"id":"models","scope":"model","max_dollars":"500","window":{"calendar":"month"}}}'),
	('acme', 52, 'quota_set', 'set_limit:6b284c88a_EYl_f75m72-000018', '\x842587a8aed18a757a13de1921be0394b0d501e2be88519c1ff1938e33beb63e', '{"type":"quota_set","v":1,"seq":52,"recorded_us":1797803144564877,"by":"script","request":["set_limit:6b284c88a_EYl_f75m72-000018","1ea534e397f2d0c5",{"ok":true,"answer":{"id":"burst","scope":"agent","max_tokens":1000000,"window":{"bucket":{"seconds":60}}}}],"quota_id":"burst","limit":{"id":"burst","scope":"agent","max_tokens":1000000,"window":{"bucket":{"seconds":60}}}}'),
	('acme', 53, 'quota_deleted', 'delete_quota:6b284c88a_EYl_f75m72-000019', '\xcdc956b787b174d9b0df18bdf2acbe6a58c566e3e0be36678c38a96a0e56b2ef', '{"type":"quota_deleted","v":1,"seq":53,"recorded_us":1797803144567241,"by":"script","request":["delete_quota:6b284c88a_EYl_f75m72-000019","b746e042b247c28a",{"ok":true,"answer":{"id":"burst"}}],"quota_id":"burst"}'),
	('acme', 54, 'charge', 'commands:6b284c88a_EYl_f75m72-00001a', '\x11af9eb4cab63a0bd6a1b68856456b1e5d0bb7ab554fa6f476e7370e75de31b0', '{"type":"charge","v":1,"seq":54,"recorded_us":1797803144569185,"by":"script","request":["commands:6b284c88a_EYl_f75m72-00001a","81243614552e9180",{"ok":true,"answer":{"agent_id":"guest","commands":1,"credits":10,"remaining_in_tick":499,"remaining_today":199990}}],"at_us":1797803144569185,"agent_id":"guest","namespace":"commands","credits":10,"cost_nanos":0,"commands":["spawn"]}'),
	('acme', 55, 'refused', 'commands:6b284c88a_EYl_f75m72-00001b', '\xf0132d1fdbe1d5e0f4f60156800b4d4c1195296d732a5f6a776441b185975fae', '{"type":"refused","v":1,"seq":55,"recorded_us":1797803144572227,"by":"script","request":["commands:6b284c88a_EYl_f75m72-00001b","ece519e4d6f79b56",{"ok":false,"refusal":{"reason":"not_permitted","detail":"Actor guest with roles [''player''] is not permitted to run ''add_processor''","scope":"agent","scope_id":"guest","remedy":"an engineering lead gives the agent a role that includes the command"}}],"asked":"commands","agent_id":"guest","refusal":{"reason":"not_permitted","detail":"Actor guest with roles [''player''] is not permitted to run ''add_processor''","scope":"agent","scope_id":"guest","remedy":"an engineering lead gives the agent a role that includes the command"}}'),
	('acme', 56, 'tick', 'tick:6b284c88a_EYl_f75m72-00001c', '\xe3da92ffa9fdaa64c7ae101db620b042b73926673081697618536d7b01b240fd', '{"type":"tick","v":1,"seq":56,"recorded_us":1797803144574093,"by":"script","request":["tick:6b284c88a_EYl_f75m72-00001c","c727698cb89bed31",{"ok":true,"answer":{"tick":1}}],"tick":1}'),
	('acme', 57, 'charge', 'meter_charge:6b284c88a_EYl_f75m72-00001d', '\x74ef44187134605621c47f852e94caf70e1409045d031ee4c4051fb1fbfb30ec', '{"type":"charge","v":1,"seq":57,"recorded_us":1797803144576441,"by":"script","request":["meter_charge:6b284c88a_EYl_f75m72-00001d","1eb8320a142ef351",{"ok":true,"answer":{"agent_id":"guest","remaining":9995,"limit":10000,"reset_at":1797804000,"used":5,"window_start":1797800400,"cost":5}}],"at_us":1797803144576441,"agent_id":"guest","namespace":"meter","credits":5,"cost_nanos":0,"commands":["query"]}'),
	('acme', 58, 'spawn_started', 'spawn:6b284c88a_EYl_f75m72-00001f', '\xc647a42db50a4bfbc474d7b9c5657ad3f6934d5ce710cf1f52b5aa295735cc3c', '{"type":"spawn_started","v":1,"seq":58,"recorded_us":1797803144580585,"by":"script","request":["spawn:6b284c88a_EYl_f75m72-00001f","dfa030d97b2d33c3",{"ok":true,"answer":{"agent_id":"scout","parent_id":"coder","depth":2,"expires_at":"2026-12-20T21:55:44.580585Z"}}],"agent_id":"scout","parent_id":"coder","root_id":"coder","depth":2,"expires_us":1797803744580585}'),
	('acme', 59, 'spawn_extended', 'extend_spawn:6b284c88a_EYl_f75m72-000020', '\x906e9936d261d9811f5d868f91e51d5e4780ca12a8b1d22dd7b7694c8b2f3bbe', '{"type":"spawn_extended","v":1,"seq":59,"recorded_us":1797803144582688,"by":"script","request":["extend_spawn:6b284c88a_EYl_f75m72-000020","87b7a3e7527ba02d",{"ok":true,"answer":{"id":"scout","expires_at":"2026-12-20T22:00:44.582688Z"}}],"agent_id":"scout","expires_us":1797804044582688}'),
	('acme', 60, 'spawn_ended', 'end_spawn:6b284c88a_EYl_f75m72-000022', '\xe550a573a229be0c0f1c053742bdb3a3c4e06f829107c6d8a1af78feec033efe', '{"type":"spawn_ended","v":1,"seq":60,"recorded_us":1797803144585857,"by":"script","request":["end_spawn:6b284c88a_EYl_f75m72-000022","394a5063694b0779",{"ok":true,"answer":{"id":"scout","was_open":true}}],"agent_id":"scout","cause":"ended"}'),
	('acme', 61, 'rates_set', 'apply:6b284c88a_EYl_f75m72-000023', '\x895a5fad427e791fc749823713ca701cd31fc53aaf5c7a06c9f6a3d206b4176a', '{"type":"rates_set","v":1,"seq":61,"recorded_us":1797803144588543,"by":"script","request":["apply:6b284c88a_EYl_f75m72-000023","dec06e122249d1b1",{"ok":true,"answer":{"changed":["rates"],"withdrawn":[],"dry_run":false}}],"rates":[{"model":"claude-sonnet-4-6","input":"3","output":"15","cache_read":"0.30","cache_write":"3.75"},{"model":"claude-sonnet-4-6","input":"6","output":"30","from":"2099-01-01"}]}'),
	('acme', 62, 'tech_debt_opened', NULL, '\xcdeec95cb2585a64de739a6c888ceccac52a249bb27a5a046855662b279fca7b', '{"type":"tech_debt_opened","v":1,"seq":62,"recorded_us":1797803144588543,"by":"script","item_id":"debt-62","model":"claude-sonnet-4-6","description":"the rate for claude-sonnet-4-6 rises from $3/$15 to $6/$30 per million tokens in/out","notice":"spike/claude-sonnet-4-6/None/2099-01-01/$6/$30"}'),
	('acme', 63, 'signal', NULL, '\xa20e2ef5e080dd1f8b4ee25a44db6ce73e93175328c6ab25208fa82f141337ea', '{"type":"signal","v":1,"seq":63,"recorded_us":1797803144588543,"by":"script","signal":"rate.spike","scope":"model","scope_id":"claude-sonnet-4-6","data":{"tech_debt_id":"debt-62","description":"the rate for claude-sonnet-4-6 rises from $3/$15 to $6/$30 per million tokens in/out"},"notice":"spike/claude-sonnet-4-6/None/2099-01-01/$6/$30"}'),
	('acme', 64, 'configuration_applied', NULL, '\x98228292de8e5b3096b99a27e8b97aab301ee88e1ecfa602a3d0898cb04a7605', '{"type":"configuration_applied","v":1,"seq":64,"recorded_us":1797803144588543,"by":"script","source":"python","items":{"rates":"fbbe2ba75ecb3a99"}}'),
	('acme', 65, 'tech_debt_closed', 'close_tech_debt:6b284c88a_EYl_f75m72-000024', '\x7057a5a8a49a6af38e2e5bd092080cb4d213d441117a8957fee6f5fb392adb7d', '{"type":"tech_debt_closed","v":1,"seq":65,"recorded_us":1797803144603554,"by":"script","request":["close_tech_debt:6b284c88a_EYl_f75m72-000024","649112c3a7c319cd",{"ok":true,"answer":{"id":"debt-62"}}],"item_id":"debt-62","reason":"agreed"}'),
	('acme', 66, 'hold_placed', 'hold:6b284c884o5PA6b1H_TI-000000', '\x44be4849e55ddfa8e20b58b656008009fc92456cd4ce4f89481b4f825c982663', '{"type":"hold_placed","v":1,"seq":66,"recorded_us":1797803144610537,"request":["hold:6b284c884o5PA6b1H_TI-000000","b1217bce606aea9e",{"ok":true,"answer":{"id":"6b284c884o5PA6b1H_TI-000000","expires_at":"2026-12-20T21:55:44.610537Z","tokens":0,"cost_dollars":"0.01"}}],"hold_id":"6b284c884o5PA6b1H_TI-000000","agent_id":"coder","capsule_id":"c1","estimate_nanos":10000000,"expires_us":1797803744610537}'),
	('acme', 67, 'token_consumed', 'e:6b284c889wtb0jARTHCN-000000', '\x78d1efc0bd06ec7d8f3dc03f105e002da8ff7687d63e2c5335d6ffde6ad074eb', '{"type":"token_consumed","v":1,"seq":67,"recorded_us":1797803144614670,"id":"6b284c889wtb0jARTHCN-000000","digest":"03147da8fd885298","at_us":1797803144613697,"agent_id":"coder","capsule_id":"c1","cost_nanos":8000000,"rate":"stated","hold_id":"6b284c884o5PA6b1H_TI-000000","settles":true}'),
	('acme', 68, 'hold_placed', 'hold:abandoned', '\x636fe9b20929720f8f89b57c4118041affa43b855cd8da9c47a4aeac98b58f31', '{"type":"hold_placed","v":1,"seq":68,"recorded_us":1797803144681937,"by":"nats:admin","request":["hold:abandoned","818161ea24dad2c1",{"ok":true,"answer":{"id":"abandoned","expires_at":"2026-12-20T21:45:44.691937Z","tokens":0,"cost_dollars":"1.00"}}],"hold_id":"abandoned","agent_id":"coder","estimate_nanos":1000000000,"expires_us":1797803144691937}'),
	('acme', 69, 'hold_expired', NULL, '\x8b69383575857bc5ec50664dd286550c8e93d4b94d761e0e2a98a8dd3082cd00', '{"type":"hold_expired","v":1,"seq":69,"recorded_us":1797803144789781,"hold_id":"abandoned"}'),
	('acme', 70, 'hold_placed', 'hold:open', '\xb96c96693e843fc624fb3c2df3583e2342cc0ae5d1f393783ffcd86918a778bd', '{"type":"hold_placed","v":1,"seq":70,"recorded_us":1797803144813070,"by":"nats:admin","request":["hold:open","f2267b954fc72ff8",{"ok":true,"answer":{"id":"open","expires_at":"2026-12-27T21:45:44.813070Z","tokens":0,"cost_dollars":"2.00"}}],"hold_id":"open","agent_id":"coder","capsule_id":"c1","estimate_nanos":2000000000,"expires_us":1798407944813070}'),
	('acme', 71, 'spawn_started', NULL, '\x9f915d4975d75249d1c61d080062ff29ddd5c6b4735e03ec5c716fa830d8292c', '{"type":"spawn_started","v":1,"seq":71,"recorded_us":1797803144816409,"by":"nats:admin","agent_id":"runner","parent_id":"coder","root_id":"coder","depth":2,"expires_us":1798407944816409}'),
	('globex', 1, 'token_consumed', 'e:first', '\xfda9a894b69c51f7997826a12fee26d75e362f79d7ccb6304a0694ae571a6ff3', '{"type":"token_consumed","v":1,"seq":1,"recorded_us":1797803144823054,"id":"first","digest":"08d75fee528c0bd4","at_us":1797803144822022,"agent_id":"coder","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000,"tokens_output":1000,"cost_nanos":18000000,"rate":"card 3/15"}');
INSERT INTO public.keys VALUES
	('key-8308a553001a', '\x779cff462b0c8a12f8302e4336380f7bb29365b2cbdd5b335660447b68bba515', 'admin', 'admin', NULL, NULL, 1797803145996691, NULL),
	('key-1937a242c1dc', '\x75fb227fe9d8d7196bb5147037236272406111f90fa12a9c2fdcc4f2b311f847', 'finance', 'finance', 'acme', NULL, 1797803146000561, NULL),
	('key-5b91d2a06ddf', '\xebf535c1a12e1300d83579451788ae1b4725cbad0279dcd4953394c74ab850c6', 'agent', 'agent', 'acme', 'coder', 1797803146001989, NULL),
	('key-790add3e667d', '\x83f20c05f7690cc73587885a2d212c8d7684014df6e7b2d89cdcd73dd85dbe17', 'revoked', 'admin', 'acme', NULL, 1797803146003532, 1797803146004630);
INSERT INTO public.migrations VALUES
	(1, '0001_ledger.sql', '2026-12-20 21:45:42.715157+00'),
	(2, '0002_projections.sql', '2026-12-20 21:45:42.715157+00'),
	(3, '0003_writer.sql', '2026-12-20 21:45:42.715157+00'),
	(4, '0004_keys.sql', '2026-12-20 21:45:42.715157+00'),
	(5, '0005_deliveries.sql', '2026-12-20 21:45:42.715157+00'),
	(6, '0006_reporting.sql', '2026-12-20 21:45:42.715157+00');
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
	('acme', 'quota', 'mail', NULL, '{"policy": {"window": "monthly", "provider": "mail", "namespace": "notices", "max_actions": 0, "overage_behavior": {"degrade": {"fallback_provider": "slack"}}}, "since_seq": 43, "created_us": 1797803144540408, "updated_us": 1797803144540408}'),
	('acme', 'quota', 'slack', NULL, '{"policy": {"window": "monthly", "provider": "slack", "namespace": "notices", "max_actions": 1, "overage_behavior": "warn"}, "since_seq": 44, "created_us": 1797803144544709, "updated_us": 1797803144544709}'),
	('acme', 'shelf', 'policy	notices', NULL, '{"members": {"sms": "sms", "mail": "mail", "slack": "slack"}}'),
	('acme', 'quota', 'sms', NULL, '{"policy": {"window": "monthly", "provider": "sms", "namespace": "notices", "max_actions": 0, "overage_behavior": "block"}, "since_seq": 45, "created_us": 1797803144547873, "updated_us": 1797803144550315}'),
	('acme', 'quota', 'models', NULL, '{"limit": {"id": "models", "scope": "model", "window": {"calendar": "month"}, "max_dollars": "500"}, "since_seq": 51, "created_us": 1797803144562420, "updated_us": 1797803144562420}'),
	('acme', 'shelf', 'model		', NULL, '{"members": {"models": ""}}'),
	('acme', 'shelf', 'agent		', NULL, '{}'),
	('acme', 'tick', '', NULL, '{"tick": 1}'),
	('acme', 'lineage', 'scout', NULL, '{"depth": 2, "root_id": "coder", "parent_id": "coder"}'),
	('acme', 'rate_card', '', NULL, '{"rates": [{"input": "3", "model": "claude-sonnet-4-6", "output": "15", "cache_read": "0.30", "cache_write": "3.75"}, {"from": "2099-01-01", "input": "6", "model": "claude-sonnet-4-6", "output": "30"}], "revised_us": 1797803144588543}'),
	('acme', 'applied', 'python', NULL, '{"items": {"rates": "fbbe2ba75ecb3a99", "timezone": "f26d4efb3c185f49", "skills\treview": "daa82060ec903452", "agents\tguest\troles": "24c5cdcb5a52562a", "agents\tcoder\thard_cap_dollars": "b0274f2f8709e737", "budgets\twave\tw1\tbudget_dollars": "ded9bca2f54c2aa0", "budgets\tquarter\teach\tbudget_dollars": "3d32e6dc48d0074e"}}'),
	('acme', 'applied', '', NULL, '{"items": {"rates": "fbbe2ba75ecb3a99", "timezone": "f26d4efb3c185f49", "skills\treview": "daa82060ec903452", "agents\tguest\troles": "24c5cdcb5a52562a", "agents\tcoder\thard_cap_dollars": "b0274f2f8709e737", "budgets\twave\tw1\tbudget_dollars": "ded9bca2f54c2aa0", "budgets\tquarter\teach\tbudget_dollars": "3d32e6dc48d0074e"}}'),
	('acme', 'tech_debt', 'debt-62', NULL, '{"model": "claude-sonnet-4-6", "notice": "spike/claude-sonnet-4-6/None/2099-01-01/$6/$30", "closed_by": "script", "closed_us": 1797803144603554, "opened_us": 1797803144588543, "description": "the rate for claude-sonnet-4-6 rises from $3/$15 to $6/$30 per million tokens in/out", "closed_reason": "agreed"}'),
	('acme', 'hold', 'open', 1798407944813070, '{"nanos": 2000000000, "tokens": 0, "accounts": [["invocation", "coder", "c1"], ["capsule", "c1", ""], ["story", "s1", ""], ["wave", "w1", ""], ["agent", "coder", ""], ["tenant", "", ""]], "agent_id": "coder", "capsule_id": "c1", "expires_us": 1798407944813070}'),
	('acme', 'spawn', 'runner', 1798407944816409, '{"agent_id": "coder", "expires_us": 1798407944816409}'),
	('acme', 'lineage', 'runner', NULL, '{"depth": 2, "root_id": "coder", "parent_id": "coder"}');
INSERT INTO public.rejects OVERRIDING SYSTEM VALUE VALUES
	(1, 'acme', '66317a9cd1fc2-1-4', 1797803144454082, 'tokens_input', 'tokens_input: expected `int` >= 0', '\x7b2274797065223a22746f6b656e5f636f6e73756d6564222c226964223a2272656a6563746564222c226167656e745f6964223a22636f646572222c2263617073756c655f6964223a226331222c226d6f64656c223a22636c617564652d736f6e6e65742d342d36222c22746f6b656e735f696e707574223a2d312c22746f6b656e735f6f7574707574223a307d', NULL);
INSERT INTO public.relayed VALUES
	('acme', '2026-12-20T21:45:43.730606101Z', 63);
INSERT INTO public.rollups VALUES
	('acme', 'Europe/Amsterdam', 1743458400000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 10, 10, 1, 0, 1000000, 100000, 0, 0, 0, 4500000000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '2c7ec672-2a30-99de-0da0-cabff16f83d2', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, '{"team": "Zoë''s \\ 検索"}', 11, 11, 1, 0, 130213, 0, 128955, 1253, 0, 43400250),
	('acme', '', 1797803100000000, '2c7ec672-2a30-99de-0da0-cabff16f83d2', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, '{"team": "Zoë''s \\ 検索"}', 11, 11, 1, 0, 130213, 0, 128955, 1253, 0, 43400250),
	('acme', '', 1743460200000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 10, 10, 1, 0, 1000000, 100000, 0, 0, 0, 4500000000),
	('acme', '', 1797803100000000, '527da244-a504-b3b9-e501-c27cab14fec4', 'tester', NULL, NULL, NULL, 'commands', NULL, 15, 15, 1, 0, 0, 0, 0, 0, 10, 0),
	('acme', 'Europe/Amsterdam', 1797721200000000, '527da244-a504-b3b9-e501-c27cab14fec4', 'tester', NULL, NULL, NULL, 'commands', NULL, 15, 15, 1, 0, 0, 0, 0, 0, 10, 0),
	('acme', 'Europe/Amsterdam', 1797721200000000, '6cab14af-051c-fdc6-e85b-41252ac6cf6d', 'tester', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 14, 14, 1, 0, 1000, 1000, 0, 0, 0, 18000000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '19709804-ca63-3040-b022-7993df8a03a8', 'coder', 'c1', 'in-house', NULL, NULL, NULL, 12, 16, 1, 0, 100, 10, 0, 0, 0, 250000000),
	('acme', '', 1797803100000000, '6cab14af-051c-fdc6-e85b-41252ac6cf6d', 'tester', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 14, 14, 1, 0, 1000, 1000, 0, 0, 0, 18000000),
	('acme', '', 1797803100000000, '19709804-ca63-3040-b022-7993df8a03a8', 'coder', 'c1', 'in-house', NULL, NULL, NULL, 12, 16, 1, 0, 100, 10, 0, 0, 0, 250000000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 19, 19, 1, 0, 1200, 300, 0, 0, 0, 8100000),
	('acme', '', 1797803100000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 19, 19, 1, 0, 1200, 300, 0, 0, 0, 8100000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '12c7a739-7aeb-e3d7-e9a6-5ebbc25a655f', 'coder', 'c2', NULL, NULL, NULL, NULL, 26, 26, 1, 0, 0, 0, 0, 0, 0, 1000000000),
	('acme', '', 1797803100000000, '12c7a739-7aeb-e3d7-e9a6-5ebbc25a655f', 'coder', 'c2', NULL, NULL, NULL, NULL, 26, 26, 1, 0, 0, 0, 0, 0, 0, 1000000000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '85c877b4-1c20-2cde-7bca-b7a35d09ec8b', 'intern', NULL, NULL, NULL, NULL, NULL, 34, 34, 1, 0, 0, 0, 0, 0, 0, 1000000000),
	('acme', '', 1797803100000000, '85c877b4-1c20-2cde-7bca-b7a35d09ec8b', 'intern', NULL, NULL, NULL, NULL, NULL, 34, 34, 1, 0, 0, 0, 0, 0, 0, 1000000000),
	('acme', '', 1797803100000000, 'aaeb3eb9-afec-48dd-a492-668fd9e70982', 'guest', NULL, NULL, NULL, 'commands', NULL, 54, 54, 1, 0, 0, 0, 0, 0, 10, 0),
	('acme', 'Europe/Amsterdam', 1797721200000000, 'aaeb3eb9-afec-48dd-a492-668fd9e70982', 'guest', NULL, NULL, NULL, 'commands', NULL, 54, 54, 1, 0, 0, 0, 0, 0, 10, 0),
	('acme', '', 1797803100000000, 'd09c5fbc-d184-dbbd-76ca-848f7a71c7c3', 'guest', NULL, NULL, NULL, 'meter', NULL, 57, 57, 1, 0, 0, 0, 0, 0, 5, 0),
	('acme', 'Europe/Amsterdam', 1797721200000000, 'd09c5fbc-d184-dbbd-76ca-848f7a71c7c3', 'guest', NULL, NULL, NULL, 'meter', NULL, 57, 57, 1, 0, 0, 0, 0, 0, 5, 0),
	('acme', 'Europe/Amsterdam', 1797721200000000, '478ec20f-6501-711f-30cf-a981de33bfe8', 'coder', 'c1', NULL, NULL, NULL, NULL, 67, 67, 1, 0, 0, 0, 0, 0, 0, 8000000),
	('acme', '', 1797803100000000, '478ec20f-6501-711f-30cf-a981de33bfe8', 'coder', 'c1', NULL, NULL, NULL, NULL, 67, 67, 1, 0, 0, 0, 0, 0, 0, 8000000),
	('globex', 'UTC', 1797724800000000, 'aeb0cf73-3d77-c2c5-0745-786849eaeae8', 'coder', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 1, 1, 1, 0, 1000, 1000, 0, 0, 0, 18000000),
	('globex', '', 1797803100000000, 'aeb0cf73-3d77-c2c5-0745-786849eaeae8', 'coder', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 1, 1, 1, 0, 1000, 1000, 0, 0, 0, 18000000);
INSERT INTO public.shards VALUES
	(0, 2, 'budget-ledger writer 7aeafeabecfc447cbd3f02cb42a40d56', false, '2026-12-20 21:45:45.393902+00', '2026-12-20T21:45:43.727055072Z', 7);
INSERT INTO public.tenants VALUES
	('acme', 47, 71, '\x9f915d4975d75249d1c61d080062ff29ddd5c6b4735e03ec5c716fa830d8292c', 63),
	('globex', 14, 1, '\xfda9a894b69c51f7997826a12fee26d75e362f79d7ccb6304a0694ae571a6ff3', 0);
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
