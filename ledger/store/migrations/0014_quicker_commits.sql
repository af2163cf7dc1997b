-- Where labels have made a batch's rows many, `unlabelled` has the same spend summed without them. It is only
-- a short cut for readers: `changes` is what gets summed.
ALTER TABLE unsummed ADD unlabelled rollup_columns, ALTER unlabelled SET STORAGE EXTERNAL;
ALTER TYPE tenant_changes ADD ATTRIBUTE unlabelled rollup_columns;

-- Like `unsummed_rollups`, for a question that names no label. A row's `labels` and `cell` mean nothing.
CREATE VIEW unsummed_totals AS
SELECT tenant, text '' COLLATE "C" AS grain, starts_us, cell, agent_id COLLATE "C", capsule_id COLLATE "C",
    model COLLATE "C", provider COLLATE "C", namespace COLLATE "C", labels, first_seq, last_seq, events,
    unpriced_events, tokens_input, tokens_output, tokens_cache_read, tokens_cache_write, credits, cost_nanos,
    parent_id COLLATE "C", model_key COLLATE "C", estimated_nanos, doubtful_nanos, doubtful_events,
    belongs_to COLLATE "C", tier COLLATE "C", billed_us
FROM (SELECT tenant, coalesce(unlabelled, changes) AS batch FROM unsummed) AS unsummed, rollup_rows(batch);

CREATE OR REPLACE VIEW unsummed_slots AS
SELECT tenant, unnest(coalesce((coalesce(unlabelled, changes)).starts_us, '{0}')::bigint[]) AS starts_us
FROM unsummed;

-- Roll-ups are always left for later: even one row takes longer to sum than the rest of a small commit.
CREATE OR REPLACE FUNCTION commit_batch(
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
