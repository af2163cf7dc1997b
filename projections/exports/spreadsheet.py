"""CSV that a spreadsheet shows as it is, and never runs."""

import csv
import io
from collections.abc import Iterable, Sequence

# The full-width signs start a formula in some locales. Escaping the apostrophe too makes it reversible.
_RISKY_STARTS = tuple("=+-@'\t\r\n\uff1d\uff0b\uff0d\uff20")


def as_text(text: str | None) -> str | None:
    """A user's text, behind an apostrophe if it could be taken for a formula."""
    return f"'{text}" if text and (text[0] in "\t\r\n" or text.lstrip().startswith(_RISKY_STARTS)) else text


def csv_lines(rows: Iterable[Sequence[object]]) -> str:
    written = io.StringIO()
    csv.writer(written).writerows(rows)
    return written.getvalue()
