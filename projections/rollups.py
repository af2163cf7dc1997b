"""Roll-ups: spend summed by every reporting dimension, per quarter-hour and per local day."""

from hashlib import blake2b

import msgspec
from msgspec import Struct

from ledger.book import Book
from ledger.limits.route import Caller
from ledger.windows import SLOT_US

# The grain of a quarter-hour row. A day row's grain is the name of the zone whose day it is.
SLOT_GRAIN = ""


class Cell(Struct, frozen=True):
    """Where one route's spend is summed. `digest` stands in for the dimensions in the table's key."""

    digest: str
    caller: Caller
    zone: str
    day_starts_us: int


class Rollup(Struct, gc=False):
    """What one batch adds to one row. The entries behind a row lie from `first_seq` to `last_seq`."""

    grain: str
    starts_us: int
    cell: str
    agent_id: str
    capsule_id: str | None
    model: str | None
    provider: str | None
    namespace: str | None
    labels: dict[str, str] | None
    first_seq: int
    last_seq: int = 0
    events: int = 0
    unpriced_events: int = 0
    tokens_input: int = 0
    tokens_output: int = 0
    tokens_cache_read: int = 0
    tokens_cache_write: int = 0
    credits: int = 0
    cost_nanos: int = 0


def cell_of(book: Book, caller: Caller) -> Cell:
    dimensions = (
        caller.agent_id,
        caller.capsule_id,
        caller.model,
        caller.provider,
        caller.namespace,
        caller.labels,
    )
    calendar = book.settings.calendar
    digest = blake2b(msgspec.json.encode(dimensions), digest_size=16).hexdigest()
    return Cell(digest, caller, calendar.timezone, calendar.span("day", caller.slot * SLOT_US).starts_us)


def open_rollups(book: Book, cell: Cell, seq: int) -> tuple[Rollup, Rollup]:
    """This batch's quarter-hour and day rows for a cell."""
    slot = _open(book, cell, SLOT_GRAIN, cell.caller.slot * SLOT_US, seq)
    return slot, _open(book, cell, cell.zone, cell.day_starts_us, seq)


def _open(book: Book, cell: Cell, grain: str, starts_us: int, seq: int) -> Rollup:
    key = (grain, starts_us, cell.digest)
    row: Rollup | None = book.changes.rollups.get(key)
    if row is None:
        agent_id, capsule_id, model, _, provider, namespace, labels, _, _ = cell.caller
        row = Rollup(*key, agent_id, capsule_id, model, provider, namespace, dict(labels) or None, seq)
        book.changes.rollups[key] = row
    return row
