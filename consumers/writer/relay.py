"""Publishes signals from the ledger to JetStream: in order, at least once, under stable ids."""

import asyncio
from functools import partial

import msgspec
from nats.aio.client import Client

from consumers.runtime import streams
from ledger import broker, subjects
from ledger.clock import DAY_US, now_us, to_us
from ledger.messages.signals import Signal
from ledger.store.connections import Pool
from ledger.store.reading import signals_after
from ledger.store.shards import Claim

# If the signal stream is lost, the signals of this long ago are published again.
REPUBLISHED_US = DAY_US
_PAGE = 500
# How many are on their way at once. A replicated stream gets one at a time: it can remember the id of a
# message that it turned down, and would take the next attempt for a duplicate.
_RUN = 50
_MOST_IN_MEMORY = 5000

_BEHIND = """
SELECT tenant, CASE WHEN stream_id = $2 THEN relayed.seq ELSE 0 END,
    CASE WHEN stream_id <> $2 THEN relayed.seq END
FROM tenants LEFT JOIN relayed USING (tenant)
WHERE slot = ANY ($1) AND signal_seq > CASE WHEN stream_id = $2 THEN relayed.seq ELSE 0 END
"""
_SAVE = """
INSERT INTO relayed SELECT tenant, $1, seq FROM unnest($2::text[], $3::bigint[]) AS given (tenant, seq)
ON CONFLICT (tenant) DO UPDATE SET stream_id = excluded.stream_id, seq = excluded.seq
"""


class Pending:
    """A tenant's signals after `seq`. `signals` is None while they must be read from the ledger."""

    def __init__(self, seq: int, signals: list[Signal] | None, sent_before_seq: int = 0) -> None:
        self.seq, self.signals = seq, signals
        # Signals up to here were in a stream that has since been lost.
        self.sent_before_seq = sent_before_seq
        self.has_news = False


class Relay:
    def __init__(self, nats: Client, pool: Pool, claim: Claim, stream: streams.Stream) -> None:
        self._jetstream, self._pool, self._claim, self._stream = nats.jetstream(), pool, claim, stream
        self._nats = nats
        self._pending: dict[str, Pending] = {}
        self._unsaved: dict[str, int] = {}
        self._has_work = asyncio.Event()
        self.is_idle = asyncio.Event()

    async def start(self) -> None:
        """Find what earlier terms left unpublished. This must come before the term's first commit."""
        for tenant, seq, sent_before_seq in await self._pool.fetch(
            _BEHIND, self._claim.slots, self._stream.id
        ):
            self._pending[tenant] = Pending(seq, None, sent_before_seq or 0)
        self._has_work.set()

    def add(self, tenant: str, signals: list[Signal]) -> None:
        """Take signals that were just committed, which saves reading them back."""
        pending = self._pending.setdefault(tenant, Pending(signals[0].seq - 1, []))
        pending.has_news = True
        if pending.signals is not None and len(pending.signals) + len(signals) <= _MOST_IN_MEMORY:
            pending.signals += signals
        else:
            pending.signals = None
        self.is_idle.clear()
        self._has_work.set()

    async def run(self) -> None:
        while True:
            await self._has_work.wait()
            self._has_work.clear()
            while self._pending:
                for tenant, pending in list(self._pending.items()):
                    await self._publish_page(tenant, pending)
            self.is_idle.set()

    async def save(self) -> None:
        """Progress is saved late: after a crash some signals go out again, and the broker drops them."""
        if saved := dict(self._unsaved):
            self._unsaved.clear()
            await self._pool.execute(_SAVE, self._stream.id, list(saved), list(saved.values()))

    async def _publish_page(self, tenant: str, pending: Pending) -> None:
        pending.has_news = False
        if pending.signals is None:
            page = await signals_after(self._pool, tenant, pending.seq, _PAGE)
        else:
            page, pending.signals = pending.signals[:_PAGE], pending.signals[_PAGE:]
        oldest_us = now_us() - REPUBLISHED_US
        due = [each for each in page if each.seq > pending.sent_before_seq or to_us(each.at) > oldest_us]
        while due:
            count = await self._publish_run(tenant, due[: _RUN if self._stream.replicas == 1 else 1])
            pending.seq = self._unsaved[tenant] = due[count - 1].seq
            del due[:count]
        if page:
            pending.seq = self._unsaved[tenant] = page[-1].seq
        if len(page) < _PAGE and not pending.has_news:
            del self._pending[tenant]

    async def _publish_run(self, tenant: str, run: list[Signal]) -> int:
        """Send them all at once, and say how many were stored. The broker takes each only after the last."""
        outcomes = await asyncio.gather(
            *map(partial(self._publish, tenant), [None, *run], run), return_exceptions=True
        )
        if isinstance(outcomes[0], BaseException):
            raise outcomes[0]
        return next((count for count, error in enumerate(outcomes) if error is not None), len(run))

    async def _publish(self, tenant: str, previous: Signal | None, signal: Signal) -> None:
        headers = {"Nats-Msg-Id": signal.id}
        if previous is not None:
            headers["Nats-Expected-Last-Msg-Id"] = previous.id
        subject = subjects.signals(tenant, signal.type)
        await self._jetstream.publish(subject, self._body(signal), streams.API_SECONDS, headers=headers)

    def _body(self, signal: Signal) -> bytes:
        """One that the server cannot take would hold up every later signal. The ledger keeps it whole."""
        body = msgspec.json.encode(signal)
        if len(body) > self._nats.max_payload - broker.HEADER_BYTES:
            return msgspec.json.encode(msgspec.structs.replace(signal, data=None))
        return body
