"""A card beside the public prices."""

from collections.abc import Sequence
from datetime import UTC, date, tzinfo
from decimal import Decimal

import msgspec

from ledger.pricing.card import Card
from ledger.pricing.pricer import Pricer
from ledger.pricing.rates import Rate


class RateComparison(msgspec.Struct, frozen=True, kw_only=True):
    """Dollars per million. `differs` is false where the catalogue has no price to differ from."""

    model: str
    provider: str | None
    starts: date | None = msgspec.field(name="from")
    input: str
    output: str
    catalogue_input: str | None
    catalogue_output: str | None
    in_force: bool
    differs: bool


def compare_with_catalogue(card: Sequence[Rate], at_us: int, zone: tzinfo = UTC) -> list[RateComparison]:
    """Every row, in the card's order, against the public price at `at_us`."""
    indexed, public = Card(card, zone), Pricer((), zone)
    return [_compare(rate, indexed, public, at_us) for rate in card]


def _compare(rate: Rate, card: Card, public: Pricer, at_us: int) -> RateComparison:
    listed = public.rate_in_force(rate.model, rate.provider, at_us)
    row = next(row for row in card.rows(rate.model) if row.rate is rate)
    return RateComparison(
        model=rate.model,
        provider=rate.provider,
        starts=rate.starts,
        input=_written(rate.input),
        output=_written(rate.output),
        catalogue_input=_written(listed[0]) if listed else None,
        catalogue_output=_written(listed[1]) if listed else None,
        in_force=card.row_in_force(rate.model, row.provider, at_us) is row,
        differs=listed is not None and listed != (rate.input, rate.output),
    )


def _written(rate: Decimal) -> str:
    return f"{Decimal(rate).normalize():f}"
