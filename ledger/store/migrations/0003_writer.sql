-- Epochs come from one sequence, so that none is used twice, even after the number of shards changes.
CREATE SEQUENCE epochs;

-- `holder` is the application name of the active writer's connection. Every message of the shard up to
-- `stream_offset`, in the stream created at `stream_id`, has been recorded.
CREATE TABLE shards (
    shard integer PRIMARY KEY,
    epoch bigint NOT NULL DEFAULT nextval('epochs'),
    holder text,
    is_preferred boolean NOT NULL DEFAULT false,
    committed_at timestamptz NOT NULL DEFAULT now(),
    stream_id text NOT NULL DEFAULT '',
    stream_offset bigint NOT NULL DEFAULT 0
) WITH (fillfactor = 10);

INSERT INTO shards (shard) VALUES (0);

-- The last signal of each tenant that is known to be in the signal stream created at `stream_id`.
CREATE TABLE relayed (
    tenant text COLLATE "C" PRIMARY KEY,
    stream_id text NOT NULL,
    seq bigint NOT NULL
);

-- `types` and `keys` are array literals, `hashes` are 32 bytes each, and `bodies` are parted by U+001E.
CREATE TYPE tenant_changes AS (
    tenant text, slot integer, seq bigint, hash bytea, signal_seq bigint,
    balances balance_columns, records record_columns, gone text, rollups rollup_columns,
    count integer, types text, keys text, hashes bytea, bodies text
);

CREATE TYPE new_reject AS (tenant text, place text, received_us bigint, field text, reason text, body bytea);

-- A whole batch in one round trip. It fails with LB001 if the writer has lost its shard.
CREATE FUNCTION commit_batch(
    of_shard integer, of_epoch bigint, new_offset bigint, changes tenant_changes[], new_rejects new_reject[]
) RETURNS void LANGUAGE plpgsql AS $$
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
