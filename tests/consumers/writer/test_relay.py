"""Signals are sent many at a time, and still reach the stream once each and in order."""

import asyncio
from datetime import UTC, datetime

import nats.js.errors
import pytest

from consumers.embedded.nats import Nats
from consumers.runtime import streams
from consumers.writer.relay import Relay
from ledger.messages.signals import Signal
from ledger.subjects import SIGNALS_STREAM
from ledger.tasks import end_tasks
from tests.support.wire import Wire, wired


@pytest.fixture
async def client(tmp_path):
    with Nats(tmp_path) as server:
        async with wired(server.url("service"), "") as wire:
            yield wire.nats


async def relay_for(client, tenant, seqs):
    relay = Relay(client, None, None, await streams.provide(client, SIGNALS_STREAM, 1))
    terms = {"tenant": tenant, "type": "budget.warning", "at": datetime.now(UTC), "scope": "agent"}
    relay.add(tenant, [Signal(id=f"{tenant}-{seq}", seq=seq, scope_id="coder", **terms) for seq in seqs])
    return relay


async def run_until_idle(*relays):
    tasks = [asyncio.create_task(relay.run()) for relay in relays]
    await asyncio.gather(*(relay.is_idle.wait() for relay in relays))
    await end_tasks(tasks)


async def stored(client):
    return (await client.jetstream().stream_info(SIGNALS_STREAM)).state.messages


async def test_two_shards_and_a_repeat_after_a_crash_keep_each_tenants_order(client):
    await run_until_idle(await relay_for(client, "a", range(1, 71)))
    await run_until_idle(*[await relay_for(client, tenant, range(1, 201)) for tenant in "ab"])
    assert await stored(client) == 400
    for tenant in "ab":
        assert [each["seq"] for each in await Wire(client, tenant).signals(200)] == list(range(1, 201))


async def test_none_passes_a_signal_that_the_broker_turned_down(client):
    relay = await relay_for(client, "a", range(1, 6))
    config = (await client.jetstream().stream_info(SIGNALS_STREAM)).config
    relay._body = lambda signal: bytes(1000 if signal.seq == 3 else 10)
    await client.jetstream().update_stream(config, max_msg_size=500)
    with pytest.raises(nats.js.errors.APIError):
        await relay.run()
    assert await stored(client) == 2
