"""Load for the fault tests: agents that publish and hold without pause, and remember what they were told."""

import asyncio
import itertools
import json
import time
from collections import Counter
from contextlib import AsyncExitStack, suppress
from decimal import Decimal

import httpx
import nats.errors
from nats.js.api import AckPolicy, ConsumerConfig

from ledger import broker
from ledger.client.requesting import Requester
from ledger.messages.admin import SetBudget
from ledger.messages.requests import PlaceHold
from ledger.store.connections import connected
from ledger.store.reading import signals_after
from ledger.tasks import end_tasks
from projections import audit
from tests.support.stack import eventually
from tests.support.wire import Wire, call

HOLDS_PER_CAP = 3
HOLDS_PER_CAPSULE = 5


async def insist(http, tenant, method, path, body):
    """Ask over HTTP until the answer is anything but an outage."""
    while True:
        with suppress(httpx.TransportError):
            response = await http.request(method, path, json=body, params={"tenant": tenant})
            if response.status_code != 503:
                return response
        await asyncio.sleep(0.1)


class Fleet:
    """Every fifth hold goes to a new capsule with room for three. Every message of events trips a breaker."""

    def __init__(self, nats_url, tenant, *, waits_for_receipts=False, pause_seconds=0.0):
        self.url, self.tenant, self.waits_for_receipts = nats_url, tenant, waits_for_receipts
        self.acknowledged, self.granted = [], set()
        self.answered, self._pause_seconds = 0, pause_seconds
        self.longest_wait_seconds = 0.0
        self._is_stopping = False
        self._stack = AsyncExitStack()

    async def __aenter__(self):
        self.nats = await broker.connect(self.url, name="fleet", inbox_prefix="_INBOX")
        self._stack.push_async_callback(self.nats.close)
        self.requester, self.wire = Requester(self.nats), Wire(self.nats, self.tenant)
        await self._is_granted(SetBudget(scope="capsule", scope_id="each", budget_tokens=10))
        numbers = itertools.count()
        self._tasks = [
            asyncio.create_task(job) for job in (self._publish(), *(self._hold(numbers) for _ in "abc"))
        ]
        await self.progress()
        return self

    async def __aexit__(self, *exception):
        await end_tasks(self._tasks)
        await self.requester.close()
        with suppress(nats.errors.Error, OSError):
            await self._stack.aclose()

    async def progress(self, count=15):
        """Wait until more events have been acknowledged and more holds answered."""
        events, answers = len(self.acknowledged) + count, self.answered + count

        async def has_moved():
            for task in self._tasks:
                if task.done():
                    task.result()
            return len(self.acknowledged) >= events and self.answered >= answers

        await eventually(has_moved, 90)

    async def check(self, dsn):
        self._is_stopping = True
        await asyncio.gather(*self._tasks)
        await self._send([], self.wire.record)
        async with connected(dsn) as sql:
            rows = await sql.fetch("SELECT body FROM entries WHERE tenant = $1", self.tenant)
            signals = await signals_after(sql, self.tenant, 0, 10**6)
        entries = [json.loads(row["body"]) for row in rows]
        assert sorted(e["id"] for e in entries if e["type"] == "token_consumed") == sorted(self.acknowledged)
        placed = [entry for entry in entries if entry["type"] == "hold_placed"]
        assert sorted(entry["hold_id"] for entry in placed) == sorted(self.granted)
        assert max(Counter(entry["capsule_id"] for entry in placed).values()) == HOLDS_PER_CAP
        assert len(signals) == 2 * len(self.acknowledged) // 5
        await self._hear([signal.id for signal in signals])
        assert (await audit.verify(dsn, self.tenant)).problems == []

    async def _hear(self, expected):
        """Every signal is in the stream, and the first copy of each is in the ledger's order."""
        heard = {}

        async def has_heard_all():
            with suppress(nats.errors.Error, TimeoutError):
                subscription = await self.nats.jetstream().subscribe(
                    f"ledger.signals.{self.tenant}.>", config=ConsumerConfig(ack_policy=AckPolicy.NONE)
                )
                heard.clear()
                while len(heard) < len(expected):
                    heard[json.loads((await subscription.next_msg(2)).data)["id"]] = None
                return True

        await eventually(has_heard_all, 60)
        assert list(heard) == expected

    async def _publish(self):
        for number in itertools.count():
            if self._is_stopping:
                return
            tokens = {"tokens_input": 2, "tokens_output": 0}
            events = [call(id=f"{number}-{n}", capsule_id=f"spent-{number}", **tokens) for n in range(5)]
            await self._queue(events)
            self.acknowledged += [event["id"] for event in events]
            await asyncio.sleep(0.01 + self._pause_seconds)

    async def _queue(self, events):
        """Every other message goes by way of the service and, if that fails, directly as well."""
        if len(self.acknowledged) % 2 and not self.waits_for_receipts:
            with suppress(nats.errors.Error, TimeoutError):
                if "error" not in await self.wire.pack(events, 0.5):
                    return
        await self._send(events, self.wire.record if self.waits_for_receipts else self.wire.publish)

    async def _send(self, events, send):
        while True:
            try:
                async with asyncio.timeout(2):
                    return await send(events)
            except (nats.errors.Error, TimeoutError):
                await asyncio.sleep(0.05)

    async def _hold(self, numbers):
        while not self._is_stopping:
            number = next(numbers)
            capsule = f"held-{number // HOLDS_PER_CAPSULE}"
            await self._is_granted(
                SetBudget(scope="capsule", scope_id=capsule, budget_dollars=Decimal(HOLDS_PER_CAP))
            )
            hold = PlaceHold(id=f"h{number}", agent_id="a", capsule_id=capsule, cost_dollars=Decimal(1))
            if await self._is_granted(hold):
                self.granted.add(hold.id)
            self.answered += 1
            await asyncio.sleep(self._pause_seconds)

    async def _is_granted(self, request):
        started = time.monotonic()
        reply = await self.requester.ask(self.tenant, request, timeout=120)
        self.longest_wait_seconds = max(self.longest_wait_seconds, time.monotonic() - started)
        assert reply.ok or reply.refusal.reason == "over_budget", reply
        return reply.ok
