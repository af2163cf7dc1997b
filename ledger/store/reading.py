"""Reading entries, signals and rejects in order, a page at a time."""

from typing import NamedTuple

from ledger.entries import SignalFired, decode_entry
from ledger.messages.signals import Signal
from ledger.store.committing import Reject
from ledger.store.connections import Connection, Pool


class StoredEntry(NamedTuple):
    seq: int
    type: str
    key: str | None
    hash: bytes
    body: str


class StoredReject(NamedTuple):
    id: int
    received_us: int
    field: str | None
    reason: str
    body: bytes
    resubmitted_us: int | None


async def tenant_names(source: Connection | Pool) -> list[str]:
    return [row[0] for row in await source.fetch("SELECT tenant FROM tenants ORDER BY tenant")]


async def entries_after(source: Connection | Pool, tenant: str, after: int, limit: int) -> list[StoredEntry]:
    query = (
        "SELECT seq, type, key, hash, body FROM entries WHERE tenant = $1 AND seq > $2 ORDER BY seq LIMIT $3"
    )
    return [StoredEntry(*row) for row in await source.fetch(query, tenant, after, limit)]


async def signals_after(source: Connection | Pool, tenant: str, after: int, limit: int) -> list[Signal]:
    query = (
        "SELECT body FROM entries WHERE tenant = $1 AND type = 'signal' AND seq > $2 ORDER BY seq LIMIT $3"
    )
    entries = (decode_entry(row[0]) for row in await source.fetch(query, tenant, after, limit))
    return [entry.published(tenant) for entry in entries if isinstance(entry, SignalFired)]


async def rejects_after(source: Connection | Pool, tenant: str, after: int, limit: int) -> list[StoredReject]:
    query = """
        SELECT id, received_us, field, reason, body, resubmitted_us FROM rejects
        WHERE tenant = $1 AND id > $2 ORDER BY id LIMIT $3
    """
    return [StoredReject(*row) for row in await source.fetch(query, tenant, after, limit)]


async def keep_rejects(source: Connection | Pool, rejects: list[Reject]) -> None:
    """For input that is turned away before it reaches the writer."""
    query = """
        INSERT INTO rejects (tenant, place, received_us, field, reason, body)
        SELECT * FROM unnest($1::new_reject[])
    """
    await source.execute(query, rejects)
