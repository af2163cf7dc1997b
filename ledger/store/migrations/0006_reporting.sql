-- Views for BI tools. Their names and columns are public; the tables under them are not.
-- Dollars are exact: multiplying by 0.000000001 keeps nine decimals, where a division could round.
CREATE SCHEMA reporting;

CREATE VIEW reporting.capsules AS
SELECT tenant, key AS capsule, body ->> 'agent_id' AS agent, body ->> 'story_id' AS story,
    body ->> 'wave_id' AS wave, (body ->> 'declared_tokens')::numeric AS declared_tokens,
    (body ->> 'declared_nanos')::numeric * 0.000000001 AS declared_dollars,
    coalesce((body ->> 'closed')::boolean, false) AS closed
FROM records WHERE kind = 'capsule';

-- Noon lies safely inside the day, even if the server's rules for the zone are out of date.
CREATE VIEW reporting.spend_by_day AS
SELECT rollups.tenant, (to_timestamp(starts_us / 1000000 + 43200) AT TIME ZONE grain)::date AS day,
    grain AS timezone, agent_id AS agent, capsule_id AS capsule, story, wave, model, provider, namespace,
    labels, events, tokens_input, tokens_output, tokens_cache_read, tokens_cache_write, credits,
    cost_nanos * 0.000000001 AS cost_dollars, unpriced_events
FROM rollups LEFT JOIN (
    SELECT tenant, capsule, story, wave FROM reporting.capsules
) AS declared ON declared.tenant = rollups.tenant AND declared.capsule = capsule_id
WHERE grain > '';

CREATE VIEW reporting.spend_by_quarter_hour AS
SELECT rollups.tenant, to_timestamp(starts_us / 1000000) AS starts_at,
    agent_id AS agent, capsule_id AS capsule, story, wave, model, provider, namespace,
    labels, events, tokens_input, tokens_output, tokens_cache_read, tokens_cache_write, credits,
    cost_nanos * 0.000000001 AS cost_dollars, unpriced_events
FROM rollups LEFT JOIN (
    SELECT tenant, capsule, story, wave FROM reporting.capsules
) AS declared ON declared.tenant = rollups.tenant AND declared.capsule = capsule_id
WHERE grain = '';

CREATE VIEW reporting.spend_entries AS
SELECT entries.tenant, seq, type, coalesce(event_id, id) AS event_id,
    timestamptz 'epoch' + at_us * interval '1 microsecond' AS at,
    timestamptz 'epoch' + recorded_us * interval '1 microsecond' AS recorded_at,
    agent_id AS agent, capsule_id AS capsule, story, wave, model, provider, namespace, labels,
    coalesce(tokens_input, 0) AS tokens_input, coalesce(tokens_output, 0) AS tokens_output,
    coalesce(tokens_cache_read, 0) AS tokens_cache_read,
    coalesce(tokens_cache_write, 0) + coalesce(tokens_cache_write_1h, 0) AS tokens_cache_write,
    coalesce(credits, 0) AS credits, cost_nanos * 0.000000001 AS cost_dollars, rate,
    coalesce(unpriced, false) AS unpriced, corrects_seq, reason
FROM entries CROSS JOIN json_to_record(body::json) AS given (
    id text, event_id text, at_us bigint, recorded_us bigint, agent_id text, capsule_id text, model text,
    provider text, namespace text, labels jsonb, tokens_input numeric, tokens_output numeric,
    tokens_cache_read numeric, tokens_cache_write numeric, tokens_cache_write_1h numeric, credits numeric,
    cost_nanos numeric, rate text, unpriced boolean, corrects_seq bigint, reason text
) LEFT JOIN (
    SELECT tenant, capsule, story, wave FROM reporting.capsules
) AS declared ON declared.tenant = entries.tenant AND declared.capsule = capsule_id
WHERE type IN ('token_consumed', 'charge', 'correction');

-- A cap is the scope's own, or else that of `each`, or else a story's sum; approvals add to it.
CREATE VIEW reporting.budgets AS
SELECT known.tenant, known.scope, known.scope_id,
    coalesce(own.body -> 'tokens', shared.body -> 'tokens', story.body -> 'tokens',
        CASE WHEN story.key IS NOT NULL THEN jsonb '0' END)::numeric
        + coalesce((own.body -> 'approved_tokens')::numeric, 0) AS limit_tokens,
    coalesce(tokens, 0) AS spent_tokens,
    (coalesce(own.body -> 'nanos', shared.body -> 'nanos', story.body -> 'nanos',
        CASE WHEN story.key IS NOT NULL THEN jsonb '0' END)::numeric
        + coalesce((own.body -> 'approved_nanos')::numeric, 0)) * 0.000000001 AS limit_dollars,
    coalesce(nanos, 0) * 0.000000001 AS spent_dollars
FROM (
    SELECT tenant, scope, scope_id FROM balances
    WHERE part = '' AND scope IN ('agent', 'capsule', 'story', 'wave', 'quarter', 'year')
    UNION
    SELECT tenant, split_part(key, '/', 1), substr(key, strpos(key, '/') + 1) FROM records WHERE kind = 'budget'
) AS known
LEFT JOIN balances ON (balances.tenant, balances.scope, balances.scope_id, balances.part)
    = (known.tenant, known.scope, known.scope_id, '')
LEFT JOIN records AS own
    ON (own.tenant, own.kind, own.key) = (known.tenant, 'budget', known.scope || '/' || known.scope_id)
LEFT JOIN records AS shared
    ON (shared.tenant, shared.kind, shared.key) = (known.tenant, 'budget', known.scope || '/')
LEFT JOIN records AS story
    ON known.scope = 'story' AND (story.tenant, story.kind, story.key) = (known.tenant, 'story', known.scope_id)
WHERE known.scope_id <> '';

CREATE VIEW reporting.budget_changes AS
SELECT tenant, seq, type, timestamptz 'epoch' + recorded_us * interval '1 microsecond' AS at,
    scope, coalesce(nullif(scope_id, ''), 'each') AS scope_id, "by" AS changed_by, reason,
    (previous -> 'tokens')::numeric + coalesce((previous -> 'approved_tokens')::numeric, 0) AS previous_tokens,
    (budget -> 'tokens')::numeric + coalesce((budget -> 'approved_tokens')::numeric, 0) AS limit_tokens,
    tokens AS approved_tokens,
    ((previous -> 'nanos')::numeric + coalesce((previous -> 'approved_nanos')::numeric, 0)) * 0.000000001
        AS previous_dollars,
    ((budget -> 'nanos')::numeric + coalesce((budget -> 'approved_nanos')::numeric, 0)) * 0.000000001
        AS limit_dollars,
    nanos * 0.000000001 AS approved_dollars
FROM entries, json_to_record(body::json) AS given (
    recorded_us bigint, scope text, scope_id text, "by" text, reason text, previous jsonb, budget jsonb,
    tokens numeric, nanos numeric)
WHERE type IN ('budget_set', 'approved');

-- A signal's `target` is left out: a webhook's URL can be its secret.
CREATE VIEW reporting.signals AS
SELECT tenant, seq, signal AS type, timestamptz 'epoch' + recorded_us * interval '1 microsecond' AS at,
    scope, scope_id, meter,
    CASE WHEN "limit" ~ '^-?[0-9]+(\.[0-9]+)?$' THEN "limit"::numeric END AS limit_amount,
    CASE WHEN spent ~ '^-?[0-9]+(\.[0-9]+)?$' THEN spent::numeric END AS spent_amount,
    event_id, quota_id
FROM entries, json_to_record(body::json) AS given (
    signal text, recorded_us bigint, scope text, scope_id text, meter text, "limit" text, spent text,
    event_id text, quota_id text)
WHERE type = 'signal';
