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
	('acme', 'agent', 'coder', 'usage/hour@1797750000', 131823, 1309500250, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'coder', 'usage/hour@1774994400', 1100000, 4500000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'coder', 'usage/day@1774994400', 1100000, 4500000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'quarter', '2026-Q2', '', 1100000, 4500000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'tester', 'usage/hour@1797750000', 2000, 18000000, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'tester', 'usage/day@1797721200', 2000, 18000000, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'coder', 'usage/day@1797721200', 131823, 1309500250, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'tester', 'namespace:commands/tick@0', 0, 0, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'tester', 'namespace:commands/day@1797721200', 0, 0, 10, 1, 0, 0, 0, 0, NULL),
	('acme', 'quarter', '2026-Q4', '', 133823, 2327500250, 25, 3, 0, 0, 0, 0, NULL),
	('acme', 'year', '2026', '', 1233823, 6827500250, 25, 3, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'tester', '', 2000, 18000000, 10, 1, 0, 0, 0, 0, '{"overrun": 0, "stop:halt": 0, "warning:75": 0}'),
	('acme', 'invocation', 'coder', 'c1', 1231823, 4809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'capsule', 'c1', '', 1231823, 4809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'story', 's1', '', 1231823, 4809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'wave', 'w1', '', 1231823, 4809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'agent', 'coder', '', 1231823, 5809500250, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'tenant', '', '', 0, 0, 0, 0, 0, 2000000000, 0, 0, NULL),
	('acme', 'invocation', 'coder', 'c2', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'capsule', 'c2', '', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'intern', '', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'intern', 'usage/hour@1797750000', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
	('acme', 'agent', 'intern', 'usage/day@1797721200', 0, 1000000000, 0, 0, 0, 0, 0, 0, NULL),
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
	('policies', 1797752070137651);
INSERT INTO public.entries VALUES
	('acme', 1, 'settings_set', 'apply:6b27850643JvVTsTANzT-000000', '\xc358ef53f83e894566ee0224525ec32aca8aa2d3ebf524735b6c0e4bf2d92887', '{"type":"settings_set","v":1,"seq":1,"recorded_us":1797752070460128,"by":"script","request":["apply:6b27850643JvVTsTANzT-000000","a5dc824be41d6a58",{"ok":true,"answer":{"changed":["timezone","rates","budgets.quarter.each.budget_dollars","budgets.wave.w1.budget_dollars","agents.coder.hard_cap_dollars","agents.guest.roles","skills.review"],"withdrawn":[],"dry_run":false}}],"settings":{"timezone":"Europe/Amsterdam"}}'),
	('acme', 2, 'rates_set', NULL, '\x3c95543beb2c5a95273ac2bb53ba742ddd751ea5f5cb3ef2038a448d6a338e44', '{"type":"rates_set","v":1,"seq":2,"recorded_us":1797752070460128,"by":"script","rates":[{"model":"claude-sonnet-4-6","input":"3","output":"15","cache_read":"0.30","cache_write":"3.75"}]}'),
	('acme', 3, 'skill_set', NULL, '\x9e120905111c8e5230dc195ecb62d9e3d9dfc972abbb0b73f9b796f9c7145c23', '{"type":"skill_set","v":1,"seq":3,"recorded_us":1797752070460128,"by":"script","skill":"review","avg_cost_nanos":400000000}'),
	('acme', 4, 'budget_set', NULL, '\xeea94d3db17b547c7d0cab1f948ed021a7c05530387e9dc192de97ce2c71fa24', '{"type":"budget_set","v":1,"seq":4,"recorded_us":1797752070460128,"by":"script","scope":"quarter","scope_id":"","previous":{},"budget":{"nanos":1000000000000},"reason":"applied from python"}'),
	('acme', 5, 'budget_set', NULL, '\x2f6f5ad5ea1fd40d297e3ef208b1fe5a3fdddb1350468cff2e5a73162a5ac237', '{"type":"budget_set","v":1,"seq":5,"recorded_us":1797752070460128,"by":"script","scope":"wave","scope_id":"w1","previous":{},"budget":{"nanos":100000000000},"reason":"applied from python"}'),
	('acme', 6, 'agent_set', NULL, '\x2dca2bc44730af56ddd2ed0eccda47b60660806bf716fe68445d04b7bce0d9e2', '{"type":"agent_set","v":1,"seq":6,"recorded_us":1797752070460128,"by":"script","agent_id":"coder","agent":{"hard_cap_nanos":50000000000},"hard_cap_changed":true,"reason":"applied from python"}'),
	('acme', 7, 'agent_set', NULL, '\xea8fed007fba208dd817d160910bbc0e06e2c21f18623d9641a2d0774e5ea101', '{"type":"agent_set","v":1,"seq":7,"recorded_us":1797752070460128,"by":"script","agent_id":"guest","agent":{"roles":["player"]},"reason":"applied from python"}'),
	('acme', 8, 'configuration_applied', NULL, '\x8ecf0d6fac8d730b3a8cc0a4214047d690118cb6a610c69f496e036661921736', '{"type":"configuration_applied","v":1,"seq":8,"recorded_us":1797752070460128,"by":"script","source":"python","items":{"timezone":"f26d4efb3c185f49","rates":"7b7e329d9c073179","budgets\tquarter\teach\tbudget_dollars":"3d32e6dc48d0074e","budgets\twave\tw1\tbudget_dollars":"ded9bca2f54c2aa0","agents\tcoder\thard_cap_dollars":"b0274f2f8709e737","agents\tguest\troles":"24c5cdcb5a52562a","skills\treview":"daa82060ec903452"}}'),
	('acme', 9, 'capsule_accepted', 'accept_capsule:6b27850643JvVTsTANzT-000001', '\xae9ff71572a8c1bdeb37696211eed09dae7130f6e97588131d9296617a95af9d', '{"type":"capsule_accepted","v":1,"seq":9,"recorded_us":1797752070490425,"by":"script","request":["accept_capsule:6b27850643JvVTsTANzT-000001","455e9df9424a88b2",{"ok":true,"answer":{"scope":"capsule","id":"c1","state":"ok","tokens":{"limit":10000000,"spent":0,"held":0,"remaining":10000000},"dollars":{"limit":"10.00","spent":"0.00","held":"0.00","remaining":"10.00"},"agent_id":"coder","story_id":"s1","wave_id":"w1"}}],"capsule_id":"c1","agent_id":"coder","story_id":"s1","wave_id":"w1","declared_tokens":10000000,"declared_nanos":10000000000,"budget":{"tokens":10000000,"nanos":10000000000}}'),
	('acme', 10, 'token_consumed', 'e:first', '\x77ecb3d48dffead9c1ba702a1a564c6b8edb7c92362d0d0ba0a72fdceb8dccf2', '{"type":"token_consumed","v":1,"seq":10,"recorded_us":1797752070501229,"id":"first","digest":"8a63fc07af65c428","at_us":1774996200000000,"agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000000,"tokens_output":100000,"cost_nanos":4500000000,"rate":"card 3/15"}'),
	('acme', 11, 'token_consumed', 'e:cached', '\x9de1039de4df44c16f941e4fae030e2baead1e22951875de173ffe84caf80607', '{"type":"token_consumed","v":1,"seq":11,"recorded_us":1797752070501229,"id":"cached","digest":"dd0d608b5b2c1630","at_us":1797752070496098,"agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","labels":{"team":"Zoë''s \\ 検索"},"tokens_input":130213,"tokens_cache_read":128955,"tokens_cache_write":1253,"cost_nanos":43400250,"rate":"card 3/15","extra":{"trace":"kept"}}'),
	('acme', 12, 'token_consumed', 'e:unpriced', '\x93cd9d22992b8bfbfaf9c2ac74e3c9fd3def60c814e71a9ad83f55f96c2df571', '{"type":"token_consumed","v":1,"seq":12,"recorded_us":1797752070501229,"id":"unpriced","digest":"6057a42a39dbc015","at_us":1797752070496098,"agent_id":"coder","capsule_id":"c1","model":"in-house","tokens_input":100,"tokens_output":10,"cost_nanos":0,"unpriced":true}'),
	('acme', 13, 'signal', NULL, '\x9781cc1aebd75259bca17d04e12968c9feeccf6a26b92fbc78c9bf26e0aa2600', '{"type":"signal","v":1,"seq":13,"recorded_us":1797752070501229,"signal":"rate.unknown","scope":"model","scope_id":"in-house","event_id":"unpriced","notice":"unknown/in-house"}'),
	('acme', 14, 'token_consumed', 'e:6b278506yVONo8EHeYFJ-000000', '\x1a756b4a854a91b55b5084aeb08e9d68eb24c16064ce4af18083a35f64aea083', '{"type":"token_consumed","v":1,"seq":14,"recorded_us":1797752070529646,"id":"6b278506yVONo8EHeYFJ-000000","digest":"5e3ade3b6f05d387","at_us":1797752070524293,"agent_id":"tester","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000,"tokens_output":1000,"cost_nanos":18000000,"rate":"card 3/15"}'),
	('acme', 15, 'charge', 'e:6b278506yVONo8EHeYFJ-000001', '\x359f7c6db0f78abf2610c4d5ae7b0b7737ebb83f50b493976a053bcc9c27b6b4', '{"type":"charge","v":1,"seq":15,"recorded_us":1797752070529646,"id":"6b278506yVONo8EHeYFJ-000001","digest":"40865c03c0ab2e1f","at_us":1797752070524293,"agent_id":"tester","namespace":"commands","credits":10,"cost_nanos":0,"commands":["spawn"]}'),
	('acme', 16, 'correction', 'correct:6b27850643JvVTsTANzT-000002', '\xb976b36190b2ad86d83b402aaccfcfa138666b3ca9cf2a6c82f7d04eec7a71ad', '{"type":"correction","v":1,"seq":16,"recorded_us":1797752070529646,"by":"script","request":["correct:6b27850643JvVTsTANzT-000002","53460b7886e3c53f",{"ok":true,"answer":{"event_id":"unpriced","changed":true,"dry_run":false,"unpriced":false,"previous_cost_dollars":"0.00","cost_dollars":"0.25","change_dollars":"0.25","tokens_input":100,"tokens_output":10}}],"at_us":1797752070496098,"agent_id":"coder","capsule_id":"c1","model":"in-house","cost_nanos":250000000,"rate":"stated","event_id":"unpriced","corrects_seq":12,"was_unpriced":true,"amended":{"tokens_input":100,"tokens_output":10,"cost_nanos":250000000,"unpriced":false,"stated":true},"reason":"the invoice came"}'),
	('acme', 17, 'hold_placed', 'hold:6b278506M9jBH8UIHUgd-000000', '\xba02f4748ae20497f8a81c340bc5ec503aa010c4a733abcfd40d3777785f714d', '{"type":"hold_placed","v":1,"seq":17,"recorded_us":1797752070538997,"by":"script","request":["hold:6b278506M9jBH8UIHUgd-000000","58a11f3b1dffea86",{"ok":true,"answer":{"id":"6b278506M9jBH8UIHUgd-000000","expires_at":"2026-12-20T07:44:30.538997Z","tokens":2200,"cost_dollars":"0.0186","model":"claude-sonnet-4-6","provider":"anthropic"}}],"hold_id":"6b278506M9jBH8UIHUgd-000000","agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","tokens":2200,"estimate_nanos":18600000,"expires_us":1797752670538997}'),
	('acme', 18, 'hold_extended', 'extend:6b27850643JvVTsTANzT-000004', '\x1ab58bc5de95783bafdf6c20dc6722495974bbe9dcc6aab87ab70f2ac94dd23e', '{"type":"hold_extended","v":1,"seq":18,"recorded_us":1797752070543085,"by":"script","request":["extend:6b27850643JvVTsTANzT-000004","a416596b94dbd67f",{"ok":true,"answer":{"id":"6b278506M9jBH8UIHUgd-000000","expires_at":"2026-12-20T07:49:30.543085Z"}}],"hold_id":"6b278506M9jBH8UIHUgd-000000","expires_us":1797752970543085}'),
	('acme', 35, 'signal', NULL, '\x69c10ae8396db8ac0efb094b58b876d04f7a950990a6926e3129d3291ebaef11', '{"type":"signal","v":1,"seq":35,"recorded_us":1797752070599122,"signal":"budget.warning","scope":"agent","scope_id":"intern","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"runaway","percent":75,"account":["invocation","intern",""],"mark":"warning:75"}'),
	('acme', 19, 'token_consumed', 'e:6b278506yVONo8EHeYFJ-000002', '\xcc889ebf0fd6693549ba7655b66211b6d78903b11f894408f1bdabda9faa397f', '{"type":"token_consumed","v":1,"seq":19,"recorded_us":1797752070546204,"id":"6b278506yVONo8EHeYFJ-000002","digest":"ef6b8c149fa4051d","at_us":1797752070545375,"agent_id":"coder","capsule_id":"c1","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1200,"tokens_output":300,"cost_nanos":8100000,"rate":"card 3/15","hold_id":"6b278506M9jBH8UIHUgd-000000","settles":true}'),
	('acme', 20, 'hold_placed', 'hold:6b278506M9jBH8UIHUgd-000001', '\x6882a6307689fd31000168c13c5ac3f8c23989fa982d3bc0b4c4b9942a8818d9', '{"type":"hold_placed","v":1,"seq":20,"recorded_us":1797752070549371,"by":"script","request":["hold:6b278506M9jBH8UIHUgd-000001","180e7add4fe059e0",{"ok":true,"answer":{"id":"6b278506M9jBH8UIHUgd-000001","expires_at":"2026-12-20T07:44:30.549371Z","tokens":0,"cost_dollars":"0.40"}}],"hold_id":"6b278506M9jBH8UIHUgd-000001","agent_id":"coder","capsule_id":"c1","skill":"review","estimate_nanos":400000000,"expires_us":1797752670549371}'),
	('acme', 21, 'hold_released', 'release:6b27850643JvVTsTANzT-000006', '\x9ec82e8eb8291cca7f38ce35852924f72a9efe1e093113e446e2f44899a65f44', '{"type":"hold_released","v":1,"seq":21,"recorded_us":1797752070556483,"by":"script","request":["release:6b27850643JvVTsTANzT-000006","bedc6de3c0877fbf",{"ok":true,"answer":{"id":"6b278506M9jBH8UIHUgd-000001","was_open":true}}],"hold_id":"6b278506M9jBH8UIHUgd-000001"}'),
	('acme', 22, 'refused', 'hold:6b278506M9jBH8UIHUgd-000002', '\x501e18cc790c0d75b8d23afff0bcb724e9ad3ac6dedcb810fa348a12b66599f6', '{"type":"refused","v":1,"seq":22,"recorded_us":1797752070560941,"by":"script","request":["hold:6b278506M9jBH8UIHUgd-000002","6bac5684e8acd505",{"ok":false,"refusal":{"reason":"over_budget","detail":"capsule ''c1'' has $4.80150025 spent against its budget of $10.00; $6.00 more would pass it by $0.80150025","scope":"capsule","scope_id":"c1","meter":"dollars","limit":"10.00","spent":"4.80150025","held":"0.00","requested":"6.00","over_by":"0.80150025","remedy":"an engineering lead raises the budget"}}],"asked":"hold","agent_id":"coder","refusal":{"reason":"over_budget","detail":"capsule ''c1'' has $4.80150025 spent against its budget of $10.00; $6.00 more would pass it by $0.80150025","scope":"capsule","scope_id":"c1","meter":"dollars","limit":"10.00","spent":"4.80150025","held":"0.00","requested":"6.00","over_by":"0.80150025","remedy":"an engineering lead raises the budget"}}'),
	('acme', 23, 'refused', 'hold:6b278506M9jBH8UIHUgd-000003', '\x635c7a14a612e704b4172bffb62370308464d77b0710d9bce6347ceab11c3d9a', '{"type":"refused","v":1,"seq":23,"recorded_us":1797752070564243,"by":"script","request":["hold:6b278506M9jBH8UIHUgd-000003","5c6dfb45b1311cd7",{"ok":false,"refusal":{"reason":"unknown_skill","detail":"the skill ''juggling'' has no avg_cost_dollars","field":"skill"}}],"asked":"hold","agent_id":"coder","refusal":{"reason":"unknown_skill","detail":"the skill ''juggling'' has no avg_cost_dollars","field":"skill"}}'),
	('acme', 24, 'checkpoint', 'checkpoint:6b27850643JvVTsTANzT-000007', '\x2df95e9e04ecd6d319efa445cc7eeda0a4324723aca0a2c84f2c596c597c056b', '{"type":"checkpoint","v":1,"seq":24,"recorded_us":1797752070567640,"by":"script","request":["checkpoint:6b27850643JvVTsTANzT-000007","f447079941713856",{"ok":true,"answer":{"scope":"capsule","id":"c1","state":"ok","tokens":{"limit":10000000,"spent":1231823,"held":0,"remaining":8768177},"dollars":{"limit":"10.00","spent":"4.80150025","held":"0.00","remaining":"5.19849975"},"agent_id":"coder","story_id":"s1","wave_id":"w1","warning":false,"plan":{"cost_dollars":"0.40","fits":true,"refusal":null}}}],"capsule_id":"c1","state":"ok","skills":["review"],"fits":true}'),
	('acme', 25, 'capsule_accepted', 'accept_capsule:6b27850643JvVTsTANzT-000008', '\xdb190022ec19d9d82d6667a99ab1e249015bc95e06c012b240cb18d24a42a87b', '{"type":"capsule_accepted","v":1,"seq":25,"recorded_us":1797752070570528,"by":"script","request":["accept_capsule:6b27850643JvVTsTANzT-000008","d7b8ed3a56f60168",{"ok":true,"answer":{"scope":"capsule","id":"c2","state":"ok","tokens":{"limit":1000,"spent":0,"held":0,"remaining":1000},"dollars":{"limit":"1.00","spent":"0.00","held":"0.00","remaining":"1.00"},"agent_id":"coder"}}],"capsule_id":"c2","agent_id":"coder","declared_tokens":1000,"declared_nanos":1000000000,"budget":{"tokens":1000,"nanos":1000000000}}'),
	('acme', 26, 'token_consumed', 'e:over', '\x16ec868666bbbc06baadbc5fcb59450619ca4673636d6949ba43e2e187300069', '{"type":"token_consumed","v":1,"seq":26,"recorded_us":1797752070578538,"id":"over","digest":"e8e6dcf148c7fb8c","at_us":1797752070577322,"agent_id":"coder","capsule_id":"c2","cost_nanos":1000000000,"rate":"stated"}'),
	('acme', 27, 'signal', NULL, '\xe9d41ab8f7867d8d80bdd3ff1d6473b489f44260a0fa55b51d7e70a213561be9', '{"type":"signal","v":1,"seq":27,"recorded_us":1797752070578538,"signal":"budget.warning","scope":"capsule","scope_id":"c2","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"over","percent":75,"account":["capsule","c2",""],"mark":"warning:75"}'),
	('acme', 28, 'signal', NULL, '\xc807ae907f1abcbf919247c7858ab9acb0ea412a117e5c3532fd3cc67c11f122', '{"type":"signal","v":1,"seq":28,"recorded_us":1797752070578538,"signal":"budget.circuit_breaker","scope":"capsule","scope_id":"c2","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"over","account":["capsule","c2",""],"mark":"stop:halt"}'),
	('acme', 29, 'approved', 'approve:approval', '\x51693a332d52e7f6b6cc732af8fbc48dacc8db391a12388e797f76ba5ceb0a14', '{"type":"approved","v":1,"seq":29,"recorded_us":1797752070587874,"by":"script","request":["approve:approval","ef9e5c89c9a34ae5",{"ok":true,"answer":{"scope":"capsule","id":"c2","state":"ok","tokens":{"limit":1000,"spent":0,"held":0,"remaining":1000},"dollars":{"limit":"5.00","spent":"1.00","held":"0.00","remaining":"4.00"},"agent_id":"coder"}}],"scope":"capsule","scope_id":"c2","nanos":4000000000,"reason":"a larger diff"}'),
	('acme', 30, 'rearmed', NULL, '\x4f9283701ab395131287752d0b6ef99104c8d16ed1967e27ea0ace15bb7c935f', '{"type":"rearmed","v":1,"seq":30,"recorded_us":1797752070587874,"account":["capsule","c2",""],"marks":["stop:halt","warning:75"]}'),
	('acme', 31, 'signal', NULL, '\x6097116f6405945835aa62c9486356afe7750af423d2eb3b403cb430810ff829', '{"type":"signal","v":1,"seq":31,"recorded_us":1797752070587874,"signal":"budget.resumed","scope":"capsule","scope_id":"c2","meter":"dollars","limit":"5.00","spent":"1.00"}'),
	('acme', 32, 'capsule_closed', 'close_capsule:6b27850643JvVTsTANzT-00000b', '\xcdc1653f2e51f81bb9bc199ad85e535f7d83710096216940a9b2578dbc08c383', '{"type":"capsule_closed","v":1,"seq":32,"recorded_us":1797752070591690,"by":"script","request":["close_capsule:6b27850643JvVTsTANzT-00000b","efa158a1a455cb3c",{"ok":true,"answer":{"scope":"capsule","id":"c2","state":"ok","tokens":{"limit":1000,"spent":0,"held":0,"remaining":1000},"dollars":{"limit":"5.00","spent":"1.00","held":"0.00","remaining":"4.00"},"agent_id":"coder","closed":true}}],"capsule_id":"c2","reason":"done"}'),
	('acme', 33, 'agent_set', 'set_agent:6b27850643JvVTsTANzT-00000c', '\x0a589d82f76d3ff0ba78fe55165f77a097086d47d62a40cb6436871cb2fe963c', '{"type":"agent_set","v":1,"seq":33,"recorded_us":1797752070594260,"by":"script","request":["set_agent:6b27850643JvVTsTANzT-00000c","b04ebe416facd482",{"ok":true,"answer":{"agent_id":"intern","hard_cap_tokens":null,"hard_cap_dollars":"1.00","roles":[],"tier":null,"quotas":null,"meter_limit":null}}],"agent_id":"intern","agent":{"hard_cap_nanos":1000000000},"hard_cap_changed":true}'),
	('acme', 34, 'token_consumed', 'e:runaway', '\x91316f3a1496aa334ce4bbd0d268268d3c70e8ab429b6a7b76247d5b6f046d1e', '{"type":"token_consumed","v":1,"seq":34,"recorded_us":1797752070599122,"id":"runaway","digest":"3d5e10aed9d78f56","at_us":1797752070597831,"agent_id":"intern","cost_nanos":1000000000,"rate":"stated"}'),
	('acme', 36, 'signal', NULL, '\xe9db239e7e52d62ddb64f50b56178a4c63a22b766874f230adb7be8e4c7efaf1', '{"type":"signal","v":1,"seq":36,"recorded_us":1797752070599122,"signal":"budget.circuit_breaker","scope":"agent","scope_id":"intern","meter":"dollars","limit":"1.00","spent":"1.00","event_id":"runaway","account":["invocation","intern",""],"mark":"stop:halt"}'),
	('acme', 37, 'agent_reset', 'reset_agent:6b27850643JvVTsTANzT-00000e', '\x09c9ef5db8e1cbccd803ac63d9dc436f085e190391b11846e30032377c571824', '{"type":"agent_reset","v":1,"seq":37,"recorded_us":1797752070608293,"by":"script","request":["reset_agent:6b27850643JvVTsTANzT-00000e","649df408ca88739d",{"ok":true,"answer":{"scope":"agent","id":"intern","state":"ok","tokens":{"limit":null,"spent":0,"held":0,"remaining":null},"dollars":{"limit":null,"spent":"1.00","held":"0.00","remaining":null}}}],"agent_id":"intern","reason":"mended"}'),
	('acme', 38, 'signal', NULL, '\x921e19b5dfcc42b9550da8d08e3f35aa50ea76e6d7b86839389f45970b63b981', '{"type":"signal","v":1,"seq":38,"recorded_us":1797752070608293,"by":"script","signal":"budget.resumed","scope":"agent","scope_id":"intern"}'),
	('acme', 39, 'budget_set', 'set_budget:6b27850643JvVTsTANzT-00000f', '\x196ced8de703d74e91ec7639747091ecbd3f13bf525e901a1ee223ce06ac0389', '{"type":"budget_set","v":1,"seq":39,"recorded_us":1797752070614710,"by":"script","request":["set_budget:6b27850643JvVTsTANzT-00000f","6fc0f497a62a76ba",{"ok":true,"answer":{"scope":"agent","id":"tester","state":"halted","tokens":{"limit":1000,"spent":2000,"held":0,"remaining":0},"dollars":{"limit":null,"spent":"0.018","held":"0.00","remaining":null}}}],"scope":"agent","scope_id":"tester","previous":{},"budget":{"tokens":1000,"at_cap":"halt"}}'),
	('acme', 40, 'signal', NULL, '\x4db784cb88fb002c5ebdc66ec22ecca0b13b1c5680630436a07f36f861e1dba0', '{"type":"signal","v":1,"seq":40,"recorded_us":1797752070614710,"signal":"budget.warning","scope":"agent","scope_id":"tester","meter":"tokens","limit":1000,"spent":2000,"percent":75,"account":["agent","tester",""],"mark":"warning:75"}'),
	('acme', 41, 'signal', NULL, '\xac26f5364d0148e892fa01b1881629ac004d467a50edf1f914b6a96143f91c0a', '{"type":"signal","v":1,"seq":41,"recorded_us":1797752070614710,"signal":"budget.circuit_breaker","scope":"agent","scope_id":"tester","meter":"tokens","limit":1000,"spent":2000,"account":["agent","tester",""],"mark":"stop:halt"}'),
	('acme', 42, 'signal', NULL, '\x7f7d42d618a9d89be6df7c8e8e55658331898e03c0765a3fda700f5da553bd4d', '{"type":"signal","v":1,"seq":42,"recorded_us":1797752070614710,"signal":"budget.overrun","scope":"agent","scope_id":"tester","meter":"tokens","limit":1000,"spent":2000,"account":["agent","tester",""],"mark":"overrun"}'),
	('acme', 43, 'quota_set', 'create_policy:6b27850643JvVTsTANzT-000010', '\xa4de05bba179a5d6a3f9b52e0cd98fb503a0e92dafa2da18aea517429ab8c059', '{"type":"quota_set","v":1,"seq":43,"recorded_us":1797752070622076,"by":"script","request":["create_policy:6b27850643JvVTsTANzT-000010","1624ff04d956c972",{"ok":true,"answer":{"id":"mail","namespace":"notices","tenant":"acme","provider":"mail","max_actions":0,"window":"monthly","overage_behavior":{"degrade":{"fallback_provider":"slack"}},"enabled":true,"description":null,"labels":{},"created_at":"2026-12-20T07:34:30.622076Z","updated_at":"2026-12-20T07:34:30.622076Z"}}],"quota_id":"mail","policy":{"namespace":"notices","provider":"mail","max_actions":0,"window":"monthly","overage_behavior":{"degrade":{"fallback_provider":"slack"}}}}'),
	('acme', 44, 'quota_set', 'create_policy:6b27850643JvVTsTANzT-000011', '\x9d5f541d407197ea9dd40e7f247880da2a490e3a4de001106c09f130b966b9c2', '{"type":"quota_set","v":1,"seq":44,"recorded_us":1797752070628558,"by":"script","request":["create_policy:6b27850643JvVTsTANzT-000011","a9390eeb7c40aaa6",{"ok":true,"answer":{"id":"slack","namespace":"notices","tenant":"acme","provider":"slack","max_actions":1,"window":"monthly","overage_behavior":"warn","enabled":true,"description":null,"labels":{},"created_at":"2026-12-20T07:34:30.628558Z","updated_at":"2026-12-20T07:34:30.628558Z"}}],"quota_id":"slack","policy":{"namespace":"notices","provider":"slack","max_actions":1,"window":"monthly","overage_behavior":"warn"}}'),
	('acme', 45, 'quota_set', 'create_policy:6b27850643JvVTsTANzT-000012', '\x7ee423a6e3451cbca6f803ff08bde58b7fc36595076691afb904b0113064d614', '{"type":"quota_set","v":1,"seq":45,"recorded_us":1797752070636268,"by":"script","request":["create_policy:6b27850643JvVTsTANzT-000012","8c00429071a6b957",{"ok":true,"answer":{"id":"sms","namespace":"notices","tenant":"acme","provider":"sms","max_actions":5,"window":"monthly","overage_behavior":"block","enabled":true,"description":null,"labels":{},"created_at":"2026-12-20T07:34:30.636268Z","updated_at":"2026-12-20T07:34:30.636268Z"}}],"quota_id":"sms","policy":{"namespace":"notices","provider":"sms","max_actions":5,"window":"monthly","overage_behavior":"block"}}'),
	('acme', 46, 'quota_set', 'update_policy:6b27850643JvVTsTANzT-000013', '\xa9060f840e0ade683cbc196d3f673ca815665c76fc904f173f6ff3789b3dc988', '{"type":"quota_set","v":1,"seq":46,"recorded_us":1797752070641693,"by":"script","request":["update_policy:6b27850643JvVTsTANzT-000013","16f2573c5ecca942",{"ok":true,"answer":{"id":"sms","namespace":"notices","tenant":"acme","provider":"sms","max_actions":0,"window":"monthly","overage_behavior":"block","enabled":true,"description":null,"labels":{},"created_at":"2026-12-20T07:34:30.636268Z","updated_at":"2026-12-20T07:34:30.641693Z"}}],"quota_id":"sms","policy":{"namespace":"notices","provider":"sms","max_actions":0,"window":"monthly","overage_behavior":"block"}}'),
	('acme', 47, 'dispatched', 'dispatch:6b27850643JvVTsTANzT-000014', '\x99704ecdab072bf086e988ee7b138608b4621d2b458e261e07e3ef4abb7d7518', '{"type":"dispatched","v":1,"seq":47,"recorded_us":1797752070644447,"by":"script","request":["dispatch:6b27850643JvVTsTANzT-000014","ce5ad8b33c96e576",{"ok":true,"answer":{"outcome":"degraded","provider":"slack"}}],"namespace":"notices","asked_provider":"mail","provider":"slack","outcome":"degraded","counted":["mail","slack"],"overages":[{"quota_id":"mail","action":"degrade","limit":0,"used":1,"target":"slack"}]}'),
	('acme', 48, 'signal', NULL, '\x5d349edd30d928611fcd19a98c062e66f42a791c2daf1265fc40f573fee88c3f', '{"type":"signal","v":1,"seq":48,"recorded_us":1797752070644447,"by":"script","signal":"quota.degraded","scope":"provider","scope_id":"mail","meter":"actions","limit":0,"spent":1,"event_id":"6b27850643JvVTsTANzT-000014","quota_id":"mail","resets_at":"2027-01-02T00:00:00Z","account":["policy","notices","quota:mail#43/2592000s@1796256000"],"mark":"mail@0/degrade"}'),
	('acme', 49, 'signal', NULL, '\x6b87b877e0c3c15e9999141cf5e3584ac7ed17207de7937e4af578f7c2563109', '{"type":"signal","v":1,"seq":49,"recorded_us":1797752070652608,"by":"script","signal":"quota.exceeded","scope":"provider","scope_id":"sms","meter":"actions","limit":0,"spent":0,"event_id":"6b27850643JvVTsTANzT-000015","quota_id":"sms","resets_at":"2027-01-02T00:00:00Z","account":["policy","notices","quota:sms#45/2592000s@1796256000"],"mark":"sms@0/block"}'),
	('acme', 50, 'refused', 'dispatch:6b27850643JvVTsTANzT-000015', '\xe541ddeeabdc9ed72ef2ab03b6f2dab1fee30ed6e61616d237ee7fcfdbff87d6', '{"type":"refused","v":1,"seq":50,"recorded_us":1797752070652608,"by":"script","request":["dispatch:6b27850643JvVTsTANzT-000015","972e64ed600b8836",{"ok":false,"refusal":{"reason":"quota_exceeded","detail":"provider ''sms'' has 0 actions spent against its quota sms of 0 actions; 1 actions more would pass it by 1 actions","scope":"provider","scope_id":"sms","quota_id":"sms","meter":"actions","limit":0,"spent":0,"held":0,"requested":1,"over_by":1,"resets_at":"2027-01-02T00:00:00Z","remedy":"the window reopens, or an engineering lead raises the quota sms"}}],"asked":"dispatch","refusal":{"reason":"quota_exceeded","detail":"provider ''sms'' has 0 actions spent against its quota sms of 0 actions; 1 actions more would pass it by 1 actions","scope":"provider","scope_id":"sms","quota_id":"sms","meter":"actions","limit":0,"spent":0,"held":0,"requested":1,"over_by":1,"resets_at":"2027-01-02T00:00:00Z","remedy":"the window reopens, or an engineering lead raises the quota sms"}}'),
	('acme', 51, 'quota_set', 'set_limit:6b27850643JvVTsTANzT-000017', '\x93fe03cee5c9a681f14ea78318197e1ae448f28088230afb353fdd6a9804045a', '{"type":"quota_set","v":1,"seq":51,"recorded_us":1797752070662967,"by":"script","request":["set_limit:6b27850643JvVTsTANzT-000017","6e77a7a0c7de5cd5",{"ok":true,"answer":{"id":"models","scope":"model","max_dollars":"500","window":{"calendar":"month"}}}],"quota_id":"models","limit":{"id":"models","scope":"model","max_dollars":"500","window":{"calendar":"month"}}}'),
	('acme', 52, 'quota_set', 'set_limit:6b27850643JvVTsTANzT-000018', '\x2671781e2e9f19f98533d10603a1bb21a60f77492abd1e28d70c5e70adc45dfb', '{"type":"quota_set","v":1,"seq":52,"recorded_us":1797752070669843,"by":"script","request":["set_limit:6b27850643JvVTsTANzT-000018","fb7e143a81ae3963",{"ok":true,"answer":{"id":"burst","scope":"agent","max_tokens":1000000,"window":{"bucket":{"seconds":60}}}}],"quota_id":"burst","limit":{"id":"burst","scope":"agent","max_tokens":1000000,"window":{"bucket":{"seconds":60}}}}'),
	('acme', 53, 'quota_deleted', 'delete_quota:6b27850643JvVTsTANzT-000019', '\x7878c61218aa8ad1df393e505acdf1a96f2228c5e9e6686f548e4ce472c241f1', '{"type":"quota_deleted","v":1,"seq":53,"recorded_us":1797752070673143,"by":"script","request":["delete_quota:6b27850643JvVTsTANzT-000019","5dd42e74aa2e5050",{"ok":true,"answer":{"id":"burst"}}],"quota_id":"burst"}'),
	('acme', 54, 'charge', 'commands:6b27850643JvVTsTANzT-00001a', '\xac226644052df120fe7e536f850a453a4693e7f5e24fca26115cfa583b61c2d4', '{"type":"charge","v":1,"seq":54,"recorded_us":1797752070676066,"by":"script","request":["commands:6b27850643JvVTsTANzT-00001a","89fdd6aec6f3fa79",{"ok":true,"answer":{"agent_id":"guest","commands":1,"credits":10,"remaining_in_tick":499,"remaining_today":199990}}],"at_us":1797752070676066,"agent_id":"guest","namespace":"commands","credits":10,"cost_nanos":0,"commands":["spawn"]}'),
	('acme', 55, 'refused', 'commands:6b27850643JvVTsTANzT-00001b', '\xd102dad35fd7f61fae0f9e5038f1969c78dfb698112aa405eadc8e5c8fde8262', '{"type":"refused","v":1,"seq":55,"recorded_us":1797752070680855,"by":"script","request":["commands:6b27850643JvVTsTANzT-00001b","0204dafa5df2a126",{"ok":false,"refusal":{"reason":"not_permitted","detail":"Actor guest with roles [''player''] is not permitted to run ''add_processor''","scope":"agent","scope_id":"guest","remedy":"an engineering lead gives the agent a role that includes the command"}}],"asked":"commands","agent_id":"guest","refusal":{"reason":"not_permitted","detail":"Actor guest with roles [''player''] is not permitted to run ''add_processor''","scope":"agent","scope_id":"guest","remedy":"an engineering lead gives the agent a role that includes the command"}}'),
	('acme', 56, 'tick', 'tick:6b27850643JvVTsTANzT-00001c', '\x2b51e3853eab1bf04468266672f6103b64bca9ab1d44f18d53ecac1a26c5586e', '{"type":"tick","v":1,"seq":56,"recorded_us":1797752070683680,"by":"script","request":["tick:6b27850643JvVTsTANzT-00001c","0556cb0c44cdd5f5",{"ok":true,"answer":{"tick":1}}],"tick":1}'),
	('acme', 57, 'charge', 'meter_charge:6b27850643JvVTsTANzT-00001d', '\x63018813c501bb2acf154885a2d9df7a4c2cedbcfcf330594ab239e06c92d8dd', '{"type":"charge","v":1,"seq":57,"recorded_us":1797752070686185,"by":"script","request":["meter_charge:6b27850643JvVTsTANzT-00001d","e5f17c532650084d",{"ok":true,"answer":{"agent_id":"guest","remaining":9995,"limit":10000,"reset_at":1797753600,"used":5,"window_start":1797750000,"cost":5}}],"at_us":1797752070686185,"agent_id":"guest","namespace":"meter","credits":5,"cost_nanos":0,"commands":["query"]}'),
	('acme', 58, 'spawn_started', 'spawn:6b27850643JvVTsTANzT-00001f', '\x85d19f0defdf3345b7b6614c14527644628cb23e3cf7905690a64b1f57fa6f90', '{"type":"spawn_started","v":1,"seq":58,"recorded_us":1797752070698126,"by":"script","request":["spawn:6b27850643JvVTsTANzT-00001f","d63d97cda2c1a7d1",{"ok":true,"answer":{"agent_id":"scout","parent_id":"coder","depth":2,"expires_at":"2026-12-20T07:44:30.698126Z"}}],"agent_id":"scout","parent_id":"coder","root_id":"coder","depth":2,"expires_us":1797752670698126}'),
	('acme', 59, 'spawn_extended', 'extend_spawn:6b27850643JvVTsTANzT-000020', '\xe121329e79a40619892a7672f0bd45501af36ad03219f0c6d2c759ac8d7d8d26', '{"type":"spawn_extended","v":1,"seq":59,"recorded_us":1797752070706886,"by":"script","request":["extend_spawn:6b27850643JvVTsTANzT-000020","86a6081fd65e70a4",{"ok":true,"answer":{"id":"scout","expires_at":"2026-12-20T07:49:30.706886Z"}}],"agent_id":"scout","expires_us":1797752970706886}'),
	('acme', 60, 'spawn_ended', 'end_spawn:6b27850643JvVTsTANzT-000022', '\x79ea00b4fcce1dd08a8e81d0afafd84292e44f117f9332a9aa4b935866abf34b', '{"type":"spawn_ended","v":1,"seq":60,"recorded_us":1797752070713497,"by":"script","request":["end_spawn:6b27850643JvVTsTANzT-000022","44383bb24ec2ca09",{"ok":true,"answer":{"id":"scout","was_open":true}}],"agent_id":"scout","cause":"ended"}'),
	('acme', 61, 'rates_set', 'apply:6b27850643JvVTsTANzT-000023', '\x6bf764db9ac4fca03a22f100d988aca65b3287c13bcdfed9d54ef8f87818fb45', '{"type":"rates_set","v":1,"seq":61,"recorded_us":1797752070723536,"by":"script","request":["apply:6b27850643JvVTsTANzT-000023","343355db14df4c5b",{"ok":true,"answer":{"changed":["rates"],"withdrawn":[],"dry_run":false}}],"rates":[{"model":"claude-sonnet-4-6","input":"3","output":"15","cache_read":"0.30","cache_write":"3.75"},{"model":"claude-sonnet-4-6","input":"6","output":"30","from":"2099-01-01"}]}'),
	('acme', 62, 'tech_debt_opened', NULL, '\x0e8e7b8ac203c60886ae71bd06c8b87a4807080cf7f93faaf0f288801e07efe6', '{"type":"tech_debt_opened","v":1,"seq":62,"recorded_us":1797752070723536,"by":"script","item_id":"debt-62","model":"claude-sonnet-4-6","description":"the rate for claude-sonnet-4-6 rises from $3/$15 to $6/$30 per million tokens in/out","notice":"spike/claude-sonnet-4-6/None/2099-01-01/$6/$30"}'),
	('acme', 63, 'signal', NULL, '\x8f53968b7dda83388fa45d5b5ed7aff4c35182f32ff3ed6664f3ceda4dbf4d0f', '{"type":"signal","v":1,"seq":63,"recorded_us":1797752070723536,"by":"script","signal":"rate.spike","scope":"model","scope_id":"claude-sonnet-4-6","data":{"tech_debt_id":"debt-62","description":"the rate for claude-sonnet-4-6 rises from $3/$15 to $6/$30 per million tokens in/out"},"notice":"spike/claude-sonnet-4-6/None/2099-01-01/$6/$30"}'),
	('acme', 64, 'configuration_applied', NULL, '\xf997c1e8b40eb145d1d491cd40681cc3358d07d12d330b4a229a5d4d0a2c886d', '{"type":"configuration_applied","v":1,"seq":64,"recorded_us":1797752070723536,"by":"script","source":"python","items":{"rates":"fbbe2ba75ecb3a99"}}'),
	('acme', 65, 'tech_debt_closed', 'close_tech_debt:6b27850643JvVTsTANzT-000024', '\x431c8ae3e823b5141bbf0f91ff48f8275e2f531d507adfb5b77ca4e304fddb90', '{"type":"tech_debt_closed","v":1,"seq":65,"recorded_us":1797752070756903,"by":"script","request":["close_tech_debt:6b27850643JvVTsTANzT-000024","036b64fc0338cf06",{"ok":true,"answer":{"id":"debt-62"}}],"item_id":"debt-62","reason":"agreed"}'),
	('acme', 66, 'hold_placed', 'hold:6b278506mPnpkZ4YGBbP-000000', '\xa287108b4d7c8e6e3a95d01006ce9511b135a7558f818bd819d8791cdcba5201', '{"type":"hold_placed","v":1,"seq":66,"recorded_us":1797752070767131,"request":["hold:6b278506mPnpkZ4YGBbP-000000","e78611780b63f132",{"ok":true,"answer":{"id":"6b278506mPnpkZ4YGBbP-000000","expires_at":"2026-12-20T07:44:30.767131Z","tokens":0,"cost_dollars":"0.01"}}],"hold_id":"6b278506mPnpkZ4YGBbP-000000","agent_id":"coder","capsule_id":"c1","estimate_nanos":10000000,"expires_us":1797752670767131}'),
	('acme', 67, 'token_consumed', 'e:6b278506OKHAZcP164U8-000000', '\x08fa684f5d85d9cc598fbb01b9a9f8e239fa6c0e7b35b731a87c5708eeaf63a9', '{"type":"token_consumed","v":1,"seq":67,"recorded_us":1797752070778610,"id":"6b278506OKHAZcP164U8-000000","digest":"a2eece1ccfe64cd2","at_us":1797752070776075,"agent_id":"coder","capsule_id":"c1","cost_nanos":8000000,"rate":"stated","hold_id":"6b278506mPnpkZ4YGBbP-000000","settles":true}'),
	('acme', 68, 'hold_placed', 'hold:abandoned', '\x499f32ca82fa8259fcde21c5753cd7f7dfc8566a78636f44e2abe352ca848f91', '{"type":"hold_placed","v":1,"seq":68,"recorded_us":1797752070863114,"by":"nats:admin","request":["hold:abandoned","818161ea24dad2c1",{"ok":true,"answer":{"id":"abandoned","expires_at":"2026-12-20T07:34:30.873114Z","tokens":0,"cost_dollars":"1.00"}}],"hold_id":"abandoned","agent_id":"coder","estimate_nanos":1000000000,"expires_us":1797752070873114}'),
	('acme', 69, 'hold_expired', NULL, '\x58913cc741a9509455fbdeb33f8d670f6771bc0d92c8a0ee94f16d883f98efc7', '{"type":"hold_expired","v":1,"seq":69,"recorded_us":1797752071041944,"hold_id":"abandoned"}'),
	('acme', 70, 'hold_placed', 'hold:open', '\xc0f569c338ceda2ceef75e45e3933157e416c54b818b71550799811c05f0f340', '{"type":"hold_placed","v":1,"seq":70,"recorded_us":1797752071048187,"by":"nats:admin","request":["hold:open","f2267b954fc72ff8",{"ok":true,"answer":{"id":"open","expires_at":"2026-12-27T07:34:31.048187Z","tokens":0,"cost_dollars":"2.00"}}],"hold_id":"open","agent_id":"coder","capsule_id":"c1","estimate_nanos":2000000000,"expires_us":1798356871048187}'),
	('acme', 71, 'spawn_started', NULL, '\x08c8391a9a8c235a1bce74b15eebd18eaaebde3c02b622619043e2ed374f6658', '{"type":"spawn_started","v":1,"seq":71,"recorded_us":1797752071054911,"by":"nats:admin","agent_id":"runner","parent_id":"coder","root_id":"coder","depth":2,"expires_us":1798356871054911}'),
	('globex', 1, 'token_consumed', 'e:first', '\x03db993e6a31bf03272bce6ea94f69c62d7a3a4dcc97a6e342fe566a181ecd8b', '{"type":"token_consumed","v":1,"seq":1,"recorded_us":1797752071071880,"id":"first","digest":"08d75fee528c0bd4","at_us":1797752071069920,"agent_id":"coder","model":"claude-sonnet-4-6","provider":"anthropic","tokens_input":1000,"tokens_output":1000,"cost_nanos":18000000,"rate":"card 3/15"}');
INSERT INTO public.keys VALUES
	('key-f51e69484233', '\x779cff462b0c8a12f8302e4336380f7bb29365b2cbdd5b335660447b68bba515', 'admin', 'admin', NULL, NULL, 1797752072753345, NULL),
	('key-06010c59e82f', '\x75fb227fe9d8d7196bb5147037236272406111f90fa12a9c2fdcc4f2b311f847', 'finance', 'finance', 'acme', NULL, 1797752072755706, NULL),
	('key-064889e8ff71', '\xebf535c1a12e1300d83579451788ae1b4725cbad0279dcd4953394c74ab850c6', 'agent', 'agent', 'acme', 'coder', 1797752072757786, NULL),
	('key-968100bcc73e', '\x83f20c05f7690cc73587885a2d212c8d7684014df6e7b2d89cdcd73dd85dbe17', 'revoked', 'admin', 'acme', NULL, 1797752072760776, 1797752072762326);
INSERT INTO public.migrations VALUES
	(1, '0001_ledger.sql', '2026-12-20 07:34:27.027072+00'),
	(2, '0002_projections.sql', '2026-12-20 07:34:27.027072+00'),
	(3, '0003_writer.sql', '2026-12-20 07:34:27.027072+00'),
	(4, '0004_keys.sql', '2026-12-20 07:34:27.027072+00'),
	(5, '0005_deliveries.sql', '2026-12-20 07:34:27.027072+00'),
	(6, '0006_reporting.sql', '2026-12-20 07:34:27.027072+00');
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
	('acme', 'quota', 'mail', NULL, '{"policy": {"window": "monthly", "provider": "mail", "namespace": "notices", "max_actions": 0, "overage_behavior": {"degrade": {"fallback_provider": "slack"}}}, "since_seq": 43, "created_us": 1797752070622076, "updated_us": 1797752070622076}'),
	('acme', 'quota', 'slack', NULL, '{"policy": {"window": "monthly", "provider": "slack", "namespace": "notices", "max_actions": 1, "overage_behavior": "warn"}, "since_seq": 44, "created_us": 1797752070628558, "updated_us": 1797752070628558}'),
	('acme', 'shelf', 'policy	notices', NULL, '{"members": {"sms": "sms", "mail": "mail", "slack": "slack"}}'),
	('acme', 'quota', 'sms', NULL, '{"policy": {"window": "monthly", "provider": "sms", "namespace": "notices", "max_actions": 0, "overage_behavior": "block"}, "since_seq": 45, "created_us": 1797752070636268, "updated_us": 1797752070641693}'),
	('acme', 'quota', 'models', NULL, '{"limit": {"id": "models", "scope": "model", "window": {"calendar": "month"}, "max_dollars": "500"}, "since_seq": 51, "created_us": 1797752070662967, "updated_us": 1797752070662967}'),
	('acme', 'shelf', 'model		', NULL, '{"members": {"models": ""}}'),
	('acme', 'shelf', 'agent		', NULL, '{}'),
	('acme', 'tick', '', NULL, '{"tick": 1}'),
	('acme', 'lineage', 'scout', NULL, '{"depth": 2, "root_id": "coder", "parent_id": "coder"}'),
	('acme', 'rate_card', '', NULL, '{"rates": [{"input": "3", "model": "claude-sonnet-4-6", "output": "15", "cache_read": "0.30", "cache_write": "3.75"}, {"from": "2099-01-01", "input": "6", "model": "claude-sonnet-4-6", "output": "30"}], "revised_us": 1797752070723536}'),
	('acme', 'applied', 'python', NULL, '{"items": {"rates": "fbbe2ba75ecb3a99", "timezone": "f26d4efb3c185f49", "skills\treview": "daa82060ec903452", "agents\tguest\troles": "24c5cdcb5a52562a", "agents\tcoder\thard_cap_dollars": "b0274f2f8709e737", "budgets\twave\tw1\tbudget_dollars": "ded9bca2f54c2aa0", "budgets\tquarter\teach\tbudget_dollars": "3d32e6dc48d0074e"}}'),
	('acme', 'applied', '', NULL, '{"items": {"rates": "fbbe2ba75ecb3a99", "timezone": "f26d4efb3c185f49", "skills\treview": "daa82060ec903452", "agents\tguest\troles": "24c5cdcb5a52562a", "agents\tcoder\thard_cap_dollars": "b0274f2f8709e737", "budgets\twave\tw1\tbudget_dollars": "ded9bca2f54c2aa0", "budgets\tquarter\teach\tbudget_dollars": "3d32e6dc48d0074e"}}'),
	('acme', 'tech_debt', 'debt-62', NULL, '{"model": "claude-sonnet-4-6", "notice": "spike/claude-sonnet-4-6/None/2099-01-01/$6/$30", "closed_by": "script", "closed_us": 1797752070756903, "opened_us": 1797752070723536, "description": "the rate for claude-sonnet-4-6 rises from $3/$15 to $6/$30 per million tokens in/out", "closed_reason": "agreed"}'),
	('acme', 'hold', 'open', 1798356871048187, '{"nanos": 2000000000, "tokens": 0, "accounts": [["invocation", "coder", "c1"], ["capsule", "c1", ""], ["story", "s1", ""], ["wave", "w1", ""], ["agent", "coder", ""], ["tenant", "", ""]], "agent_id": "coder", "capsule_id": "c1", "expires_us": 1798356871048187}'),
	('acme', 'spawn', 'runner', 1798356871054911, '{"agent_id": "coder", "expires_us": 1798356871054911}'),
	('acme', 'lineage', 'runner', NULL, '{"depth": 2, "root_id": "coder", "parent_id": "coder"}');
INSERT INTO public.rejects OVERRIDING SYSTEM VALUE VALUES
	(1, 'acme', '6630bc58e5f62-1-4', 1797752070496098, 'tokens_input', 'tokens_input: expected `int` >= 0', '\x7b2274797065223a22746f6b656e5f636f6e73756d6564222c226964223a2272656a6563746564222c226167656e745f6964223a22636f646572222c2263617073756c655f6964223a226331222c226d6f64656c223a22636c617564652d736f6e6e65742d342d36222c22746f6b656e735f696e707574223a2d312c22746f6b656e735f6f7574707574223a307d', NULL);
INSERT INTO public.relayed VALUES
	('acme', '2026-12-20T07:34:29.462893161Z', 63);
INSERT INTO public.rollups VALUES
	('acme', '', 1774996200000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 10, 10, 1, 0, 1000000, 100000, 0, 0, 0, 4500000000),
	('acme', 'Europe/Amsterdam', 1774994400000000, '6c7bce94-822c-6a93-4f20-a2e1bbb04caf', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 10, 10, 1, 0, 1000000, 100000, 0, 0, 0, 4500000000),
	('acme', '', 1797751800000000, '2c7ec672-2a30-99de-0da0-cabff16f83d2', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, '{"team": "Zoë''s \\ 検索"}', 11, 11, 1, 0, 130213, 0, 128955, 1253, 0, 43400250),
	('acme', 'Europe/Amsterdam', 1797721200000000, '2c7ec672-2a30-99de-0da0-cabff16f83d2', 'coder', 'c1', 'claude-sonnet-4-6', 'anthropic', NULL, '{"team": "Zoë''s \\ 検索"}', 11, 11, 1, 0, 130213, 0, 128955, 1253, 0, 43400250),
	('acme', '', 1797751800000000, '19709804-ca63-3040-b022-7993df8a03a8', 'coder', 'c1', 'in-house', NULL, NULL, NULL, 12, 16, 1, 0, 100, 10, 0, 0, 0, 250000000),
	('acme', '', 1797751800000000, '6cab14af-051c-fdc6-e85b-41252ac6cf6d', 'tester', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 14, 14, 1, 0, 1000, 1000, 0, 0, 0, 18000000),
	('acme', 'Europe/Amsterdam', 1797721200000000, '527da244-a504-b3b9-e501-c27cab14fec4', 'tester', NULL, NULL, NULL, 'commands', NULL, 15, 15, 1, 0, 0, 0, 0, 0, 10, 0),
	('acme', 'Europe/Amsterdam', 1797721200000000, '6cab14af-051c-fdc6-e85b-41252ac6cf6d', 'tester', NULL, 'claude-sonnet-4-6', 'anthropic', NULL, NULL, 14, 14, 1, 0, 1000, 1000, 0, 0, 0, 18000000),
	('acme', '', 1797751800000000, '527da244-a504-b3b9-e501-c27cab14fec4', 'tester', NULL, NULL, NULL, 'commands', NULL, 15, 15, 1, 0, 0, 0, 0, 0, 10, 0),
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
	(0, 2, 'budget-ledger writer 2f3a0db3e7e7404f83d57300f67c2459', false, '2026-12-20 07:34:32.270112+00', '2026-12-20T07:34:29.456643363Z', 7);
INSERT INTO public.tenants VALUES
	('acme', 47, 71, '\x08c8391a9a8c235a1bce74b15eebd18eaaebde3c02b622619043e2ed374f6658', 63),
	('globex', 14, 1, '\x03db993e6a31bf03272bce6ea94f69c62d7a3a4dcc97a6e342fe566a181ecd8b', 0);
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
