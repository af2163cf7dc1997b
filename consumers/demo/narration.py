"""What the demo prints."""

from collections.abc import AsyncIterator
from decimal import Decimal

from rich.console import Console

from ledger.client import Signal
from ledger.messages import signals
from ledger.store.connections import Pool
from ledger.store.reading import last_signal_seq

_STYLES = {
    signals.CIRCUIT_BREAKER: "red",
    signals.OVERRUN: "red",
    signals.FREEZE: "cyan",
    signals.APPROVAL_REQUIRED: "magenta",
    signals.RESUMED: "green",
}


def cents(dollars: str | int | None) -> str:
    return f"${Decimal(dollars or 0):,.2f}"


class Narrator:
    def __init__(self, heard: AsyncIterator[Signal], pool: Pool, tenant: str) -> None:
        self._heard, self._pool, self._tenant = heard, pool, tenant
        self._console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
        self._seq = 0

    def heading(self, text: str) -> None:
        self._console.print(f"\n{text}", style="bold")

    def say(self, text: str) -> None:
        self._console.print(f"  {text}")

    async def catch_up(self) -> None:
        """Print the signals that NATS delivers, up to the last that has fired."""
        last = await last_signal_seq(self._pool, self._tenant)
        while self._seq < last:
            self._show(await anext(self._heard))

    async def follow(self) -> None:
        async for signal in self._heard:
            self._show(signal)

    def _show(self, signal: Signal) -> None:
        self._seq = signal.seq
        line = f"  signal  {signal.type:<24}  {signal.scope} {signal.scope_id}"
        if signal.limit is not None and signal.meter == "dollars":
            line += f": {cents(signal.spent)} of {cents(signal.limit)}"
        elif signal.limit is not None:
            line += f": {signal.spent:,} of {signal.limit:,} {signal.meter}"
        self._console.print(line, style=_STYLES.get(signal.type, "yellow"))
