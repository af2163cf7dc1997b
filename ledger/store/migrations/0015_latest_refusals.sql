-- So that finding the agents that were refused last does not read every agent's refusals.
CREATE INDEX latest_refusals ON records (tenant, ((body #>> '{latest,0,at_us}')::bigint))
    WHERE kind = 'refusals' AND body @? '$.latest[*].call';
