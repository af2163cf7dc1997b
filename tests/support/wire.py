"""One tenant's subjects, spoken in plain JSON as any NATS client would."""

import asyncio
import json
from contextlib import asynccontextmanager

from ledger import broker
from ledger.subjects import RECEIPT_HEADER

SONNET = "claude-sonnet-4-6"


def call(**fields):
    """A `token_consumed` event. Unless it says otherwise, it costs $0.018."""
    tokens = {} if "usage" in fields else {"tokens_input": 1000, "tokens_output": 1000}
    return {"type": "token_consumed", "agent_id": "coder", "model": SONNET} | tokens | fields


class Wire:
    def __init__(self, client, tenant):
        self.nats, self.tenant = client, tenant

    async def publish(self, body, headers=None):
        """Queue events, and return the message's sequence number in the stream."""
        subject = f"ledger.events.{self.tenant}"
        return (await self.nats.jetstream().publish(subject, _bytes(body), headers=headers)).seq

    async def pack(self, body, timeout=30):
        """Have the service queue events, and return its answer."""
        return json.loads((await self.nats.request(f"ledger.pack.{self.tenant}", _bytes(body), timeout)).data)

    async def record(self, body):
        """Publish events, and return the receipt once they are in Postgres."""
        inbox = await self.nats.subscribe(self.nats.new_inbox(), max_msgs=1)
        await self.publish(body, {RECEIPT_HEADER: inbox.subject})
        return json.loads((await inbox.next_msg(30)).data)

    async def ask(self, body, channel="requests", timeout=30):
        reply = await self.nats.request(f"ledger.{channel}.{self.tenant}", _bytes(body), timeout)
        return json.loads(reply.data)

    async def do(self, type, **fields):
        """The answer to a request of any kind, which must be granted."""
        reply = await self.ask({"type": type} | fields, "admin")
        assert reply["ok"], reply
        return reply["answer"]

    async def budget(self, scope, scope_id):
        return await self.do("get_budget", scope=scope, scope_id=scope_id)

    async def signals(self, count, seconds=30):
        """The tenant's first signals, from JetStream."""
        subscription = await self.nats.jetstream().subscribe(f"ledger.signals.{self.tenant}.>")
        try:
            async with asyncio.timeout(seconds):
                return [json.loads((await subscription.next_msg(None)).data) for _ in range(count)]
        finally:
            await subscription.unsubscribe()


@asynccontextmanager
async def wired(url, tenant):
    client = await broker.connect(url, name="test", inbox_prefix="_INBOX")
    try:
        yield Wire(client, tenant)
    finally:
        await client.close()


def _bytes(body):
    return body if isinstance(body, bytes) else json.dumps(body).encode()
