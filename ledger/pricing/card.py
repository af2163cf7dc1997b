"""Which row of a card prices a call, and what the row implies where it is silent."""

from collections.abc import Sequence
from datetime import datetime, time, tzinfo
from decimal import Decimal
from fractions import Fraction

import msgspec

from ledger.clock import to_us
from ledger.pricing.catalogue import Listing, find_listing, has_half_price_batches
from ledger.pricing.names import model_key, named_provider, provider_key, split_model
from ledger.pricing.rates import Rate
from ledger.pricing.tariff import Bands, Prices, scaled

_ALWAYS = -(2**63)
_CLAUDE_CACHE = {
    "cache_read_mtok": Fraction(1, 10),
    "cache_write_mtok": Fraction(5, 4),
    "cache_write_1h_mtok": Fraction(2),
}
_TOKEN_PRICES = (
    "input",
    "output",
    "cache_read",
    "cache_write",
    "cache_write_1h",
    "input_audio",
    "output_audio",
    "input_image",
    "output_image",
)


class Row(msgspec.Struct, frozen=True):
    rate: Rate
    provider: str | None
    snapshot: str
    starts_us: int


class Card:
    def __init__(self, rates: Sequence[Rate], zone: tzinfo) -> None:
        self._rows: dict[str, list[Row]] = {}
        for rate in rates:
            key, snapshot = split_model(rate.model)
            starts_us = to_us(datetime.combine(rate.starts, time(), zone)) if rate.starts else _ALWAYS
            provider = provider_key(rate.provider) if rate.provider else None
            self._rows.setdefault(key, []).append(Row(rate, provider, snapshot, starts_us))

    def rows(self, model: str) -> Sequence[Row]:
        return self._rows.get(model_key(model), ())

    def row_in_force(self, model: str, provider: str | None, at_us: int) -> Row | None:
        snapshot = split_model(model)[1]
        rows = [
            row
            for row in self.rows(model)
            if row.starts_us <= at_us and (row.snapshot == snapshot or _covers(row, model, provider, at_us))
        ]
        for wanted in _preferred_providers(rows, model, provider):
            if own := [row for row in rows if row.provider == wanted]:
                # The newest row for this snapshot, else for the undated name, else for another snapshot.
                return max(own, key=lambda row: (row.snapshot == snapshot, not row.snapshot, row.starts_us))
        return None


def _covers(row: Row, model: str, provider: str | None, at_us: int) -> bool:
    """A row reaches other snapshots of its model, unless the public prices tell them apart."""
    key, snapshot = split_model(model)
    ours, theirs = (
        find_listing(f"{key}-{dated}" if dated else key, provider) for dated in (row.snapshot, snapshot)
    )
    return ours is None or theirs is None or ours is theirs or ours.bands(at_us) == theirs.bands(at_us)


def _preferred_providers(rows: Sequence[Row], model: str, provider: str | None) -> list[str | None]:
    if known := provider or named_provider(model):
        return [known, None]
    listing = find_listing(model, None)
    on_card = {row.provider for row in rows}
    return [None, listing.provider if listing else None, on_card.pop() if len(on_card) == 1 else None]


def row_bands(rate: Rate, listing: Listing | None, at_us: int, tier: str | None) -> Bands:
    """The row's prices, with the ones it leaves out in the catalogue's proportions."""
    public = _first_band(listing, at_us, None)
    standard = _completed(rate, public)
    bands = [(0, standard)]
    if rate.long_context_above is not None:
        bands.append(
            (rate.long_context_above, _moved(standard, rate.long_context_input, rate.long_context_output))
        )
    if tier is None:
        return bands
    if tier == "batch" and rate.batch_input is not None:
        batch = _moved(standard, rate.batch_input, rate.batch_output)
        return [
            (0, batch),
            *((above, scaled(prices, *_ratios(batch, standard))) for above, prices in bands[1:]),
        ]
    if tier == "batch" and not public and has_half_price_batches(model_key(rate.model)):
        ratios = Fraction(1, 2), Fraction(1, 2)
    else:
        ratios = _ratios(_first_band(listing, at_us, tier), public)
    return [(above, scaled(prices, *ratios)) for above, prices in bands]


def _first_band(listing: Listing | None, at_us: int, tier: str | None) -> Prices:
    bands = listing.bands(at_us, tier) if listing else None
    return bands[0][1] if bands else {}


def _completed(rate: Rate, public: Prices) -> Prices:
    stated = {
        f"{name}_mtok": Fraction(price)
        for name in _TOKEN_PRICES
        if (price := getattr(rate, name)) is not None
    }
    if rate.web_searches_per_thousand is not None:
        stated["web_searches_kcount"] = Fraction(rate.web_searches_per_thousand)
    if not rate.input and not rate.output:
        return stated
    implied = dict(scaled(public, *_ratios(stated, public)))
    implied.pop("requests_kcount", None)
    if model_key(rate.model).startswith("claude-"):
        implied |= {name: stated["input_mtok"] * ratio for name, ratio in _CLAUDE_CACHE.items()}
        implied.setdefault("web_searches_kcount", Fraction(10))
    return implied | stated


def _moved(prices: Prices, new_input: Decimal | None, new_output: Decimal | None) -> Prices:
    """The same proportions around another input and output rate."""
    stated = {"input_mtok": Fraction(new_input or 0), "output_mtok": Fraction(new_output or 0)}
    return {**scaled(prices, *_ratios(stated, prices)), **stated}


def _ratios(prices: Prices, base: Prices) -> tuple[Fraction, Fraction]:
    def ratio(name: str) -> Fraction:
        return prices[name] / base[name] if base.get(name) and name in prices else Fraction(1)

    return ratio("input_mtok"), ratio("output_mtok")
