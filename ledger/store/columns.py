"""A batch's changed projection rows, column by column: Postgres reads arrays three times as fast as JSON."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from functools import cache
from typing import Any, NamedTuple

import msgspec
from msgspec import Struct
from msgspec.structs import astuple

from ledger.book import Changes
from ledger.records import Lease

Columns = tuple[object, ...]

_encode = msgspec.json.Encoder().encode


class Projected(NamedTuple):
    """The arguments of the SQL function `store_changes`, after the tenant."""

    balances: Columns | None
    records: Columns | None
    gone: str | None
    rollups: Columns | None


def project(changes: Changes) -> Projected:
    records, gone = [], defaultdict(list)
    for (kind, key), record in changes.records.items():
        if record is None:
            gone[kind].append(key)
        else:
            due_us = record.expires_us if isinstance(record, Lease) else None
            records.append((kind, key, due_us, _encode(record).decode()))
    return Projected(
        _columns_of(changes.balances.values()),
        tuple(zip(*records, strict=True)) or None,
        _encode([{"kind": kind, "keys": keys} for kind, keys in gone.items()]).decode() if gone else None,
        _columns_of(changes.rollups.values()),
    )


def _columns_of(rows: Collection[Struct]) -> Columns | None:
    """A column that holds only zeros or nulls is left out."""
    if not rows:
        return None
    writers = _writers_for(type(next(iter(rows))))
    columns = zip(*map(astuple, rows), strict=True)
    return tuple([write(column) for write, column in zip(writers, columns, strict=True)])


@cache
def _writers_for(row_type: type[Struct]) -> list[Callable[[Sequence[Any]], object]]:
    by_type: dict[object, Callable[[Sequence[Any]], object]] = {int: _numbers, str: tuple, str | None: _texts}
    return [by_type.get(field.type, _documents) for field in msgspec.structs.fields(row_type)]


def _numbers(column: Sequence[int]) -> str | None:
    """An array literal, since a sum can outgrow bigint and the driver is slow to write numeric."""
    return f"{{{_encode(column).decode()[1:-1]}}}" if any(column) else None


def _texts(column: Sequence[str | None]) -> Sequence[str | None] | None:
    return column if any(column) else None


def _documents(column: Sequence[object]) -> list[str | None] | None:
    return [_encode(value).decode() if value else None for value in column] if any(column) else None
