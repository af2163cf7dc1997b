"""Packs many publishers' events into one message of the stream, since JetStream syncs each by itself.

Nothing is kept here: a publisher is answered with the broker's own acknowledgement, or not at all.
"""

import asyncio
from collections import deque
from contextlib import suppress
from typing import NamedTuple

import msgspec
import nats.errors
from msgspec import Raw
from nats.aio.client import Client
from nats.aio.msg import Msg

from consumers.writer.feed import inbox
from consumers.writer.term import send
from ledger import broker, subjects
from ledger.messages import decoding
from ledger.messages.events import BrokerError
from ledger.tasks import end_tasks

_MOST_BYTES = 64 * 1024
_MOST_WAITING = 10_000
# By then the publisher has sent its events itself.
_PATIENCE_SECONDS = 1.0


class _Offer(NamedTuple):
    events: list[Raw]
    size: int
    reply_to: str
    until: float


class Packing:
    def __init__(self, client: Client) -> None:
        self._nats, self._loop = client, asyncio.get_running_loop()
        # By the tenant's token. Each has a task, which has one message on its way at a time.
        self._waiting: dict[str, deque[_Offer]] = {}
        self._tasks: set[asyncio.Task[None]] = set()

    async def run(self) -> None:
        subscription = await broker.subscribe_directly(self._nats, "ledger.pack.*", self._take, "packers")
        try:
            await asyncio.Future()
        finally:
            with suppress(nats.errors.Error):
                await subscription.unsubscribe()
            await end_tasks(self._tasks)

    async def _take(self, message: Msg) -> None:
        token, reply_to = message.subject.removeprefix("ledger.pack."), inbox(message.reply)
        events = decoding.few_items(message.data)
        cause = None
        if not subjects.is_tenant(subjects.tenant_in(token)):
            cause = f"the tenant {subjects.TENANT_RULE}"
        elif not events or message.headers:
            cause = f"it takes up to {subjects.SMALL_MESSAGE_BYTES:,} bytes of events in JSON, and no header"
        elif len(self._waiting.get(token, ())) >= _MOST_WAITING:
            cause = "too many are waiting"
        if cause or reply_to is None:
            error = BrokerError(f"not packed, so publish the events directly: {cause}")
            return await send(self._nats, reply_to, msgspec.json.encode({"error": error}))
        if token not in self._waiting:
            self._waiting[token] = deque()
            self._tasks.add(task := self._loop.create_task(self._send_all(token)))
            task.add_done_callback(self._tasks.discard)
        until = self._loop.time() + _PATIENCE_SECONDS
        return self._waiting[token].append(_Offer(events, decoding.room_for(events), reply_to, until))

    async def _send_all(self, token: str) -> None:
        waiting = self._waiting[token]
        try:
            while offers := self._next_of(waiting):
                body = b"[%b]" % b",".join([event for offer in offers for event in offer.events])
                with suppress(nats.errors.Error, TimeoutError):
                    stored = await self._nats.request(f"ledger.events.{token}", body, _PATIENCE_SECONDS)
                    answer = b'%b,"publishers":%d}' % (stored.data.rstrip().removesuffix(b"}"), len(offers))
                    for offer in offers:
                        await send(self._nats, offer.reply_to, answer)
        finally:
            del self._waiting[token]

    def _next_of(self, waiting: deque[_Offer]) -> list[_Offer]:
        offers: list[_Offer] = []
        room, now = min(_MOST_BYTES, broker.message_room(self._nats)), self._loop.time()
        while waiting and (not offers or waiting[0].size < room):
            # nats-py would keep the message, and send it long after, when it has connected again.
            if (offer := waiting.popleft()).until > now and self._nats.is_connected:
                offers.append(offer)
                room -= offer.size
        return offers
