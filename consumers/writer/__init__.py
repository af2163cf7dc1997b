"""The writer: the only thing that appends to a tenant's ledger.

`election` wins shards and runs a `term` on each. In a term, the `feed` and the request subjects fill the
`backlog`, the `recorder` decides and commits it in batches, and the `relay` publishes the signals.
"""
