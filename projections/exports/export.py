"""An export is fixed at one entry, states its total up front, and fails rather than end short of it."""

from collections.abc import AsyncIterator
from dataclasses import dataclass
from typing import Literal

import msgspec

from ledger.money import to_dollars
from ledger.store.connections import Pool
from ledger.windows import Calendar
from projections.exports import focus
from projections.exports.spreadsheet import as_text, csv_lines
from projections.reports.entries import SpendEntry, Trail, trail_of
from projections.reports.selection import Selection
from projections.reports.snapshot import Snapshot
from projections.reports.spend import Sums, sum_spend

Format = Literal["csv", "jsonl", "focus"]

_encoder = msgspec.json.Encoder()


class Incomplete(Exception):
    """The rows that were sent do not add up to the total that was promised."""


@dataclass(frozen=True)
class Export:
    format: Format
    seq: int
    total: Sums
    calendar: Calendar
    trail: Trail

    async def chunks(self, pool: Pool) -> AsyncIterator[bytes]:
        """It holds no connection between chunks, so a slow reader costs others nothing."""
        if self.format != "jsonl":
            yield csv_lines(
                [focus.COLUMNS if self.format == "focus" else SpendEntry.__struct_fields__]
            ).encode()
        events = nanos = 0
        async for found in self.trail.follow(pool):
            entries = [each.shown() for each in found]
            events += sum(entry.corrects_seq is None for entry in entries)
            nanos += sum(each.entry.cost_nanos for each in found)
            yield self._encoded(entries)
        if (events, nanos) != (self.total.events, self.total.cost_nanos):
            raise Incomplete(
                f"the export has {events} events for ${to_dollars(nanos)}, and the roll-ups had "
                f"{self.total.events} for ${to_dollars(self.total.cost_nanos)}: a capsule was declared "
                "into its story or wave meanwhile, or else `verify` will find a mismatch"
            )

    def _encoded(self, entries: list[SpendEntry]) -> bytes:
        if self.format == "jsonl":
            return _encoder.encode_lines(entries)
        if self.format == "focus":
            return csv_lines(focus.focus_row(self.trail.tenant, self.calendar, e) for e in entries).encode()
        return csv_lines(map(_csv_row, msgspec.to_builtins(entries))).encode()


async def prepare_export(snapshot: Snapshot, selection: Selection, format: Format) -> Export:
    total = (await sum_spend(snapshot, selection)).total
    return Export(format, snapshot.seq, total, snapshot.calendar, await trail_of(snapshot, selection))


def _csv_row(fields: dict[str, object]) -> list[object]:
    row = {name: as_text(value) if type(value) is str else value for name, value in fields.items()}
    # A negative amount is a number, and stays one.
    row["cost_dollars"] = fields["cost_dollars"]
    row["labels"] = _encoder.encode(fields["labels"]).decode() if fields["labels"] else None
    row["unpriced"] = "true" if fields["unpriced"] else "false"
    return list(row.values())
