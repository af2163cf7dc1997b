"""Writing a batch: entries, changed projection rows, rejects and the stream offset, all or nothing."""

from collections.abc import Sequence
from itertools import count, repeat
from typing import NamedTuple

import asyncpg
import msgspec

from ledger.book import Book
from ledger.chain import chain_on
from ledger.entries import SignalFired, key_of, type_name
from ledger.store.columns import Projected, project
from ledger.store.connections import Connection
from ledger.store.shards import Claim
from ledger.subjects import slot_of

# From this many entries, COPY repays its four extra round trips.
COPY_FROM = 500

_COMMIT = "SELECT commit_batch($1, $2, $3, $4, $5)"
_FENCED = "LB001"
_encode = msgspec.json.Encoder().encode


class Fenced(Exception):
    """Another writer has the shard now, or a rebuild or a change of shards has ended this epoch."""


class KeyTaken(Exception):
    """The batch guessed that an id was new, and it was not. Nothing was written."""


class Unstorable(Exception):
    """Postgres refused something in the batch's content. Nothing was written."""


class Reject(NamedTuple):
    tenant: str
    place: str
    received_us: int
    field: str | None
    reason: str
    body: bytes


class Sealed(NamedTuple):
    """One tenant's part of a batch, encoded and hashed. The book is free to move on."""

    tenant: str
    seq: int
    signal_seq: int
    projected: Projected
    types: list[str]
    keys: list[str | None]
    hashes: list[bytes]
    bodies: list[str]


def seal(book: Book) -> Sealed:
    """Encode each entry once, hash those bytes onto the chain, and accept the changes into the book."""
    entries = book.changes.entries
    encoded = list(map(_encode, entries))
    hashes = chain_on(book.head_hash, encoded)
    sealed = Sealed(
        book.tenant,
        book.seq,
        max([entry.seq for entry in entries if type(entry) is SignalFired], default=0),
        project(book.changes),
        list(map(type_name, map(type, entries))),
        list(map(key_of, entries)),
        hashes,
        list(map(bytes.decode, encoded)),
    )
    book.keep(hashes[-1] if hashes else book.head_hash)
    return sealed


async def commit(
    connection: Connection, claim: Claim, offset: int, tenants: Sequence[Sealed], rejects: Sequence[Reject]
) -> None:
    """Any error but the three above leaves the outcome unknown."""
    large = [one for one in tenants if len(one.bodies) >= COPY_FROM]
    arguments = (claim.shard, claim.epoch, offset, [_as_argument(one) for one in tenants], rejects)
    try:
        if not large:
            await connection.execute(_COMMIT, *arguments)
            return
        async with connection.transaction():
            await connection.execute(_COMMIT, *arguments)
            for one in large:
                seqs = count(one.seq - len(one.bodies) + 1)
                rows = zip(
                    repeat(one.tenant), seqs, one.types, one.keys, one.hashes, one.bodies, strict=False
                )
                await connection.copy_records_to_table("entries", records=rows)
    except asyncpg.UniqueViolationError as error:
        if error.constraint_name == "entries_by_key":
            raise KeyTaken from None
        raise
    except (asyncpg.DataError, asyncpg.ProgramLimitExceededError) as error:
        raise Unstorable(error.args[0]) from None
    except asyncpg.PostgresError as error:
        if error.sqlstate == _FENCED:
            raise Fenced(error.args[0]) from None
        raise


def _as_argument(one: Sealed) -> tuple[object, ...]:
    """A value of the SQL type `tenant_changes`. Entries that go by COPY are left out."""
    entries = (one.types, one.keys, one.hashes, one.bodies) if len(one.bodies) < COPY_FROM else (None,) * 4
    return (
        one.tenant,
        slot_of(one.tenant),
        one.seq,
        one.hashes[-1],
        one.signal_seq,
        *one.projected,
        *entries,
    )
