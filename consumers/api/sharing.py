"""Calls that bring a few events each share one message, since JetStream syncs every message to disk."""

import asyncio
from collections.abc import Awaitable, Callable

import msgspec
from msgspec import Raw

from ledger.messages.decoding import room_for
from ledger.messages.events import Receipt, Rejection

_MOST_BYTES = 256 * 1024
# The longest that a message waits for the tenant's last one to be recorded, and gathers more meanwhile.
_GATHERING_SECONDS = 0.01

# True if the event was recorded, false for a duplicate, or why it is a reject.
Outcome = bool | str
_decode_outcomes = msgspec.json.Decoder(list[Outcome]).decode


class _Message:
    def __init__(self) -> None:
        self.events: list[Raw] = []
        self.size = 1
        self.outcomes: asyncio.Task[list[Outcome] | None]


class Sharing:
    """`send` records a tenant's message, and gives its itemised receipt, or None if it is only queued."""

    def __init__(self, send: Callable[[str, bytes], Awaitable[bytes | None]]) -> None:
        self._send = send
        self._gathering: dict[str, _Message] = {}
        self._last_sent: dict[str, _Message] = {}

    async def record(self, tenant: str, events: list[Raw], room: int) -> Receipt | None:
        size = room_for(events)
        message = self._gathering.get(tenant)
        if message is None or message.size + size > min(room, _MOST_BYTES):
            message = self._gathering[tenant] = _Message()
            message.outcomes = asyncio.create_task(self._gather_and_send(tenant, message))
        start = len(message.events)
        message.events += events
        message.size += size
        # A caller that goes away must not take the others' events with it.
        outcomes = await asyncio.shield(message.outcomes)
        if outcomes is None:
            return None
        own = outcomes[start : start + len(events)]
        rejected = [Rejection(index, cause) for index, cause in enumerate(own) if isinstance(cause, str)]
        return Receipt(own.count(True), own.count(False), rejected)

    async def _gather_and_send(self, tenant: str, message: _Message) -> list[Outcome] | None:
        if earlier := self._last_sent.get(tenant):
            await asyncio.wait([earlier.outcomes], timeout=_GATHERING_SECONDS)
        if self._gathering.get(tenant) is message:
            del self._gathering[tenant]
        self._last_sent[tenant] = message
        try:
            receipt = await self._send(tenant, b"[%b]" % b",".join(message.events))
        finally:
            if self._last_sent.get(tenant) is message:
                del self._last_sent[tenant]
        if receipt is None:
            return None
        outcomes = _decode_outcomes(receipt)
        # A message that is rejected as a whole has one outcome.
        return outcomes if len(outcomes) == len(message.events) else outcomes[:1] * len(message.events)
