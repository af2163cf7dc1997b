-- HTTP keys. Only the SHA-256 of a token is kept. A key without a tenant spans all of them.
CREATE TABLE keys (
    id text COLLATE "C" PRIMARY KEY,
    hash bytea NOT NULL UNIQUE,
    name text NOT NULL,
    role text NOT NULL,
    tenant text COLLATE "C",
    agent_id text,
    created_us bigint NOT NULL,
    revoked_us bigint
);

CREATE INDEX keys_by_tenant ON keys (tenant, id);

-- For the API's lists of budgets: the children of a parent, and the few balances on which a signal has fired.
CREATE INDEX records_by_wave ON records (tenant, kind, (body ->> 'wave_id'), key) WHERE kind IN ('story', 'capsule');
CREATE INDEX capsules_by_story ON records (tenant, (body ->> 'story_id'), key) WHERE kind = 'capsule';
CREATE INDEX capsules_by_agent ON records (tenant, (body ->> 'agent_id'), key) WHERE kind = 'capsule';
CREATE INDEX marked_balances ON balances (tenant, scope, scope_id) WHERE marks IS NOT NULL AND part = '';
