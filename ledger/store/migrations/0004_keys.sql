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
