"""Money is integer nano-dollars. Decimal appears only where it enters or leaves."""

from decimal import ROUND_HALF_EVEN, Context, Decimal

from ledger.errors import Invalid

NANOS_PER_DOLLAR = 10**9
MAX_DOLLARS = 10**9

_NANO = Decimal("1e-9")
_EXACT = Context(prec=40, rounding=ROUND_HALF_EVEN)


def to_nanos(dollars: Decimal, field: str = "cost_dollars") -> int:
    """Read a stated amount, rounding once, half to even."""
    if not dollars.is_finite():
        raise Invalid(f"must be a finite amount, not {dollars}", field)
    if dollars < 0:
        raise Invalid("must not be negative", field)
    if dollars > MAX_DOLLARS:
        raise Invalid(f"must be at most {MAX_DOLLARS:,} dollars", field)
    return int(dollars.quantize(_NANO, context=_EXACT).scaleb(9, _EXACT))


def to_dollars(nanos: int) -> str:
    """Write an amount exactly, with no exponent and at least two decimals."""
    whole, fraction = divmod(abs(nanos), NANOS_PER_DOLLAR)
    decimals = f"{fraction:09d}".rstrip("0").ljust(2, "0")
    return f"{'-' if nanos < 0 else ''}{whole}.{decimals}"


def divide_half_even(numerator: int, denominator: int) -> int:
    quotient, remainder = divmod(numerator, denominator)
    twice = 2 * remainder
    return quotient + (twice > denominator or (twice == denominator and quotient % 2 == 1))
