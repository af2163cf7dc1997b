"""A user's file as events. Only the columns that hold an event's fields go into them."""

import io
import json
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime, tzinfo
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from consumers.files.columns import CACHE_FIELDS, COUNT_FIELDS, LABEL, Columns, Layout
from consumers.files.identity import Identities
from consumers.files.numbers import Numbers
from consumers.files.objects import is_json, read_objects
from consumers.files.responses import counts_only
from consumers.files.rows import BadRow, Row, Unsettled
from consumers.files.tables import Table
from consumers.files.text import find_encoding
from consumers.files.times import DateOrder, RepeatedHour, Times
from ledger.errors import Invalid
from ledger.messages.fields import MAX_ID_BYTES

_HEAD_CHARACTERS = 1 << 15
_MAX_EVENT_BYTES = 1 << 18
_MAX_UNUSED = 50
_NOTHING = frozenset(("", "null", "NULL", "None", "\\N", "N/A", "n/a", "#N/A", "-"))
_TOTAL = re.compile(r"(grand |sub-?)?totals?:?|sum:?", re.IGNORECASE)
_CHARGE_FIELDS = ("command", "payload_bytes", "lenses", "credits")
_CALL_FIELDS = ("model", "tokens_input", "tokens_output", *CACHE_FIELDS, "usage", "service_tier")
_encode = msgspec.json.Encoder().encode


@dataclass(frozen=True, kw_only=True)
class Choices:
    """What the user said about the file. `defaults` are fields for the rows that lack them."""

    defaults: dict[str, str] = field(default_factory=dict)
    mappings: tuple[str, ...] = ()
    encoding: str | None = None
    decimal_mark: str | None = None
    date_order: DateOrder | None = None
    repeated_hour: RepeatedHour | None = None
    cache_is_apart: bool | None = None
    source: str | None = None


class Event(NamedTuple):
    line: int
    id: str
    body: bytes


class EventFile:
    """Going through it raises `Unsettled` for what could be misread, and notes what was passed over."""

    def __init__(self, path: Path, choices: Choices, zone: Callable[[], tzinfo]) -> None:
        self.encoding = find_encoding(path, choices.encoding)
        self.unused: dict[str, None] = {}
        self.overruled: Counter[str] = Counter()
        self.totals = self.ahead = 0
        self._path, self._choices, self._columns = path, choices, Columns(choices.mappings)
        self._layout = lru_cache(maxsize=256)(self._find_layout)
        self._now = datetime.now(UTC)
        self._times = Times(choices.date_order, choices.repeated_hour, zone, self._time_cells)
        self._bytes: io.BufferedReader | None = None

    @property
    def bytes_read(self) -> int:
        return self._bytes.tell() if self._bytes and not self._bytes.closed else 0

    def __iter__(self) -> Iterator[Event | BadRow]:
        line, first_bad, is_first = None, None, True
        try:
            with self._open() as (self._bytes, rows), closing(Identities(self._choices.source)) as identities:
                delimiter = rows.delimiter if isinstance(rows, Table) else ","
                self._numbers = Numbers(self._choices.decimal_mark, delimiter, self._number_cells)
                self._is_table = isinstance(rows, Table)
                if isinstance(rows, Table) and any(rows.header.names):
                    line = rows.header.line
                    self._check_header(rows.header.names)
                for row in rows:
                    line = row.line
                    found = self._event(row, identities) if isinstance(row, Row) else row
                    if isinstance(found, BadRow):
                        first_bad = first_bad or found
                    elif found and is_first:
                        is_first = False
                        if identities.first_row and not self._choices.source:
                            _check_first_row(found, first_bad)
                    if found:
                        yield found
                line = None
                self._check_mappings(())
        except Unsettled as error:
            raise Unsettled(str(error), error.line or line) from None
        except UnicodeError:
            raise Unsettled(f"is not valid {self.encoding.name}: it may have been cut short", line) from None

    @contextmanager
    def _open(self) -> Iterator[tuple[io.BufferedReader, Table | Iterator[Row | BadRow]]]:
        with self._path.open("rb") as data:
            data.seek(self.encoding.mark_bytes)
            text = io.TextIOWrapper(data, self.encoding.name, self.encoding.errors)
            start, head = text.tell(), text.read(_HEAD_CHARACTERS)
            text.seek(start)
            is_objects = is_json(head) or self._path.suffix.lower() in (".jsonl", ".ndjson")
            yield data, read_objects(text, head) if is_objects else Table(text, self._columns.recognise)

    def _find_layout(self, names: tuple[str, ...]) -> Layout:
        layout = self._columns.layout(names)
        if len(self.unused) < _MAX_UNUSED:
            self.unused |= dict.fromkeys(layout.unused)
        return layout

    def _check_mappings(self, names: tuple[str, ...]) -> None:
        for column in self._columns.unseen.values():
            listed = f". Its columns are: {', '.join(names)}" if names else ""
            raise Unsettled(f"--map names the column {column!r}, which the file does not have{listed}")

    def _check_header(self, names: tuple[str, ...]) -> None:
        given = {*self._layout(names).fields, *self._choices.defaults}
        self._check_mappings(names)
        if not given & {"tokens_input", "tokens_output", "usage", "cost_dollars", "command"}:
            raise Unsettled(
                f"no column holds tokens or a cost. The header was taken to be: {', '.join(names)[:300]}. "
                "Name the columns with --map COLUMN=tokens_input --map COLUMN=tokens_output"
            )
        if "agent_id" not in given:
            raise Unsettled("no column names the agent. Give --agent NAME, or --map COLUMN=agent_id")
        if not given & {"model", "cost_dollars", "command"}:
            raise Unsettled("no column names the model. Give --model NAME, or --map COLUMN=model")

    def _event(self, row: Row, identities: Identities) -> Event | BadRow | None:
        layout = self._layout(row.names)
        if self._is_table and _is_total(row, layout):
            self.totals += 1
            return None
        try:
            event = self._fields(row, layout)
            written = event.get("at")
            if written is not None:
                event["at"] = self._times.place(written.replace(tzinfo=UTC) if layout.is_utc else written)
                self.ahead += event["at"] > self._now
            self._complete(event, layout, row)
            event["id"] = identities.of(event, written)
            if len(body := _encode(event)) > _MAX_EVENT_BYTES:
                raise Invalid(f"takes more than {_MAX_EVENT_BYTES:,} bytes")
        except Invalid as error:
            return BadRow(row.line, str(error))
        except UnicodeError:
            return BadRow(row.line, "holds half of a Unicode character")
        return Event(row.line, event["id"], body)

    def _fields(self, row: Row, layout: Layout) -> dict[str, Any]:
        event: dict[str, Any] = {}
        for name, index in layout.fields.items():
            value = row.values[index]
            if isinstance(value, str):
                value = value.strip()
            try:
                if value in (None, "") or (self._is_table and value in _NOTHING):
                    if name == "at" and self._is_table:
                        raise Invalid("is empty, and the row would count as spent today")
                elif name in COUNT_FIELDS:
                    event[name] = self._numbers.count(value)
                elif name == "at":
                    event[name] = self._times.read(_when(row, layout))
                elif name == "cost_dollars":
                    event[name] = self._numbers.dollars(value)
                elif name == "usage":
                    event[name] = counts_only(_object(value))
                elif name == "labels":
                    labels = {
                        self._text(k): self._text(v) for k, v in _object(value).items() if v is not None
                    }
                    event[name] = event.get(name, {}) | labels
                elif name.startswith(LABEL):
                    event.setdefault("labels", {})[name.removeprefix(LABEL)] = self._text(value)
                else:
                    event[name] = self._text(value)
            except Invalid as error:
                raise Invalid(error.cause, row.names[index]) from None
        return event

    def _text(self, value: Any) -> str:
        if not isinstance(value, str):
            if isinstance(value, dict | list):
                raise Invalid("must be a single value")
            value = json.dumps(value) if isinstance(value, bool) else str(value)
        if not value.isascii():
            try:
                self.encoding.check(value)
            except Invalid as error:
                raise Unsettled(error.cause) from None
            value = unicodedata.normalize("NFC", value)
        # Checked here as well as by the ledger, which would keep the text among its rejects.
        if len(value) > MAX_ID_BYTES:
            raise Invalid(f"is longer than {MAX_ID_BYTES} bytes")
        return str(value)

    def _complete(self, event: dict[str, Any], layout: Layout, row: Row) -> None:
        if event.pop("currency", "USD").upper() not in ("USD", "$", "US$") and "cost_dollars" in event:
            raise Invalid("must be USD", row.names[layout.fields["currency"]])
        is_call = any(event.get(name) for name in _CALL_FIELDS)
        if (kind := event.get("type", "").lower()) not in ("token_consumed", "charge"):
            kind = "charge" if "command" in event and not is_call else "token_consumed"
        event["type"], is_charge = kind, kind == "charge"
        for name, value in self._choices.defaults.items():
            if event.setdefault(name, value) != value:
                self.overruled[name] += 1
        for name in _CALL_FIELDS if is_charge else _CHARGE_FIELDS:
            if event.pop(name, None) and name in COUNT_FIELDS:
                raise Invalid(f"does not belong on an event of type {kind}", name)
        if "agent_id" not in event:
            raise Invalid("names no agent: --agent gives one to such rows")
        if is_charge or "usage" in event:
            return
        for name in ("tokens_input", "tokens_output"):
            is_expected = name == "tokens_input" or (self._is_table and name in layout.fields)
            if is_expected and name not in event and "cost_dollars" not in event:
                raise Invalid("has no count: write 0 if there were none", name)
        if cached := sum(event.get(name, 0) for name in CACHE_FIELDS):
            apart = self._choices.cache_is_apart
            if (apart := layout.cache_is_apart if apart is None else apart) is None:
                raise Unsettled(
                    "the columns do not say whether input tokens include the cached ones. Say which with "
                    "--cached-tokens included (as at OpenAI) or --cached-tokens separate (as at Anthropic)"
                )
            event["tokens_input"] = event.get("tokens_input", 0) + cached * apart

    def _rows_again(self) -> Iterator[tuple[Row, Layout]]:
        with self._open() as (_, rows):
            yield from ((row, self._layout(row.names)) for row in rows if isinstance(row, Row))

    def _time_cells(self) -> Iterator[str]:
        return (_when(row, layout) for row, layout in self._rows_again() if "at" in layout.fields)

    def _number_cells(self) -> Iterator[tuple[str, bool]]:
        for row, layout in self._rows_again():
            for name, index in layout.fields.items():
                if (name in COUNT_FIELDS or name == "cost_dollars") and isinstance(row.values[index], str):
                    yield row.values[index], name in COUNT_FIELDS


def _check_first_row(event: Event, bad: BadRow | None) -> None:
    """Mending the first row later would give every other row a new id, and count it again."""
    from ledger.messages.reading import read_events

    (checked,) = read_events(event.body, "", 0)
    if bad := bad or (BadRow(event.line, str(checked)) if isinstance(checked, Invalid) else None):
        raise Unsettled(
            f"{bad.reason}. A file without times or ids is known by its first row: "
            "mend that row, or name the file with --source NAME",
            bad.line,
        )


def _when(row: Row, layout: Layout) -> str:
    text = str(row.values[layout.fields["at"]]).strip()
    return text if layout.time_of_day is None else f"{text} {row.values[layout.time_of_day] or ''}".strip()


def _is_total(row: Row, layout: Layout) -> bool:
    """A sum under the rows. An agent may be called Total, but then the rest of its row is filled in."""
    if not _TOTAL.fullmatch(first := next(filter(None, row.values))):
        return False
    names = [row.values[layout.fields[name]] for name in ("at", "model") if name in layout.fields]
    return (
        not names or not all(names) or first in names or row.values.index(first) not in layout.fields.values()
    )


def _object(value: Any) -> dict[str, Any]:
    try:
        value = json.loads(value, parse_float=Decimal) if isinstance(value, str) else value
    except (ValueError, RecursionError, ArithmeticError):
        value = None
    if not isinstance(value, dict):
        raise Invalid("must be a JSON object")
    return value
