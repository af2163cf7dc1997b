"""Dollars as callers write them."""

from decimal import Decimal, InvalidOperation

from ledger.client.errors import invalid

Dollars = Decimal | str | int | float


def exact(amount: Dollars, field: str) -> Decimal:
    """A float counts as the digits that it prints as."""
    try:
        dollars = Decimal(str(amount))
    except InvalidOperation:
        raise invalid(field, f"{str(amount)[:40]!r} is not an amount of dollars") from None
    if not dollars.is_finite() or dollars < 0:
        raise invalid(field, f"must be a finite amount that is not negative, not {dollars}")
    return dollars
