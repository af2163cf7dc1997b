"""The ledger and its projections in Postgres."""
