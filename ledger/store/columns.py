"""Rows for Postgres, as one array literal for each column.

Postgres reads these three times as fast as JSON, and the driver's own arrays cost a microsecond an item.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

import msgspec
from msgspec import Struct
from msgspec.structs import astuple

from ledger.book import Changes
from ledger.records import Lease

Columns = tuple[str | None, ...]

_encode = msgspec.json.Encoder().encode
_ONLY_IN_JSON = re.compile(r'\\[^"\\]')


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
            records.append((kind, key, record.expires_us if isinstance(record, Lease) else None, record))
    return Projected(
        columns_of(changes.balances.values()),
        _record_columns(*zip(*records, strict=True)) if records else None,
        _encode([{"kind": kind, "keys": keys} for kind, keys in gone.items()]).decode() if gone else None,
        columns_of(changes.rollups.values()),
    )


def array_of(column: Sequence[int | str | None]) -> str:
    """An array differs from JSON's only in its brackets, unless JSON escapes a control character."""
    items = _encode(column).decode()[1:-1]
    if "\\" in items and _ONLY_IN_JSON.search(items):
        items = ",".join("null" if item is None else _quoted(str(item)) for item in column)
    return f"{{{items}}}"


def documents_of(encoded: Iterable[bytes]) -> str:
    """JSON documents, parted by a character that cannot occur in one."""
    return b"\x1e".join(encoded).decode()


def _record_columns(*columns: Sequence[Any]) -> Columns:
    *plain, bodies = columns
    return (*map(array_of, plain), documents_of(map(_encode, bodies)))


def columns_of(rows: Collection[Struct]) -> Columns | None:
    """A column that holds only zeros, nulls or empty strings is left out."""
    if not rows:
        return None
    writers = _writers_for(type(next(iter(rows))))
    columns = zip(writers, zip(*map(astuple, rows), strict=True), strict=True)
    return tuple([write(column) if any(column) else None for write, column in columns])


@cache
def _writers_for(row_type: type[Struct]) -> list[Callable[[Sequence[Any]], str]]:
    fields = msgspec.structs.fields(row_type)
    return [array_of if field.type in (int, str, str | None) else _array_of_json for field in fields]


def _array_of_json(column: Sequence[object]) -> str:
    return array_of([_encode(value).decode() if value else None for value in column])


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
