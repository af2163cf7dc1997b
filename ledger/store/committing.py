"""Writing a batch: entries, changed projection rows, rejects and the stream offset, all or nothing."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import asyncpg
import msgspec
from msgspec import Struct

from ledger.book import Book
from ledger.chain import chain_on
from ledger.entries import SignalFired, key_of, type_name
from ledger.store.columns import Columns, array_of, columns_of, documents_of, project
from ledger.store.connections import Connection
from ledger.store.shards import Claim
from ledger.subjects import slot_of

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
    """One tenant's part of a batch, as the SQL type `tenant_changes`. The book is free to move on."""

    tenant: str
    slot: int
    seq: int
    head_hash: bytes
    signal_seq: int
    balances: Columns | None
    records: Columns | None
    gone: str | None
    rollups: Columns | None
    entry_count: int
    types: str
    keys: str
    hashes: bytes
    bodies: str
    unlabelled: Columns | None


def seal(book: Book, unlabelled: Collection[Struct] = ()) -> Sealed:
    """Encode each entry once, hash those bytes onto the chain, and accept the changes into the book.

    `unlabelled` has the batch's roll-ups once more, in fewer rows, for readers who name no label.
    """
    entries = book.changes.entries
    encoded = list(map(_encode, entries))
    hashes = chain_on(book.head_hash, encoded)
    sealed = Sealed(
        book.tenant,
        slot_of(book.tenant),
        book.seq,
        hashes[-1],
        max([entry.seq for entry in entries if type(entry) is SignalFired], default=0),
        *project(book.changes),
        len(entries),
        array_of(list(map(type_name, map(type, entries)))),
        array_of(list(map(key_of, entries))),
        b"".join(hashes),
        documents_of(encoded),
        columns_of(unlabelled),
    )
    book.keep(hashes[-1])
    return sealed


async def commit(
    connection: Connection, claim: Claim, offset: int, tenants: Sequence[Sealed], rejects: Sequence[Reject]
) -> None:
    """Any error but the three above leaves the outcome unknown.

    It is one statement at any size: COPY's extra round trips would each wait for the busy event loop.
    """
    try:
        await connection.execute(_COMMIT, claim.shard, claim.epoch, offset, tenants, rejects)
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
