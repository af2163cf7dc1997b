"""Tables and amounts for the terminal."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from rich.cells import cell_len

from consumers.cli.remote import plain


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A heading that starts with > is aligned right. Nothing is cut or wrapped, so ids can be copied."""
    lines = [[heading.removeprefix(">") for heading in headings]]
    lines += [["-" if cell is None else plain(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True)]
        cells = zip(headings, line, gaps, strict=True)
        print("  ".join(gap + cell if head[:1] == ">" else cell + gap for head, cell, gap in cells).rstrip())


def dollars(amount: str | None) -> str | None:
    if amount is None:
        return None
    return f"{'-' * amount.startswith('-')}${Decimal(amount.removeprefix('-')):,f}"


def print_budgets(budgets: Iterable[dict[str, Any]]) -> None:
    headings = ("Scope", "Id", "State", ">Spent", ">Held", ">Cap", ">Tokens", ">Token cap")
    print_table(headings, map(_budget_row, budgets))


def _budget_row(budget: dict[str, Any]) -> list[object]:
    money, tokens = budget["dollars"], budget["tokens"]
    return [
        budget["scope"],
        budget["id"],
        budget["state"] + ", closed" * budget.get("closed", False),
        *(dollars(money[name]) for name in ("spent", "held", "limit")),
        *(None if tokens[name] is None else f"{tokens[name]:,}" for name in ("spent", "limit")),
    ]
