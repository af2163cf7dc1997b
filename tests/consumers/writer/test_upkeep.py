"""A hold expires only after the events that were sent in time, however far the writer is behind."""

import asyncio
import signal

from ledger.store.schema import migrations
from tests.faults.length import IS_LONG
from tests.support.stack import eventually
from tests.support.wire import call

FLOOD, TTL_SECONDS = (60_000, 3) if IS_LONG else (20_000, 0.6)


async def test_a_settlement_behind_a_flood_and_a_paused_writer_keeps_its_room(stack, wire, sql):
    hold = {"type": "hold", "agent_id": "coder", "cost_dollars": "0.90"}
    await wire.do("set_budget", scope="agent", scope_id="coder", budget_dollars=1)
    assert (await wire.ask(hold | {"id": "first", "ttl_seconds": TTL_SECONDS}))["ok"]
    stack.node.process.send_signal(signal.SIGSTOP)
    try:
        for _ in range(FLOOD // 5000):
            await wire.publish([call(agent_id="other")] * 5000)
        await wire.publish(call(hold_id="first", cost_dollars="0.90"))
        await asyncio.sleep(TTL_SECONDS * 1.5)
    finally:
        stack.node.process.send_signal(signal.SIGCONT)

    async def is_refused_on_spend_alone():
        reply = await wire.ask(hold)
        assert not reply["ok"]
        return reply["refusal"].get("spent") == "0.90"

    await eventually(is_refused_on_spend_alone, 90)
    assert not await sql.fetch("SELECT FROM entries WHERE tenant = $1 AND type = 'hold_expired'", wire.tenant)


async def test_the_upgrade_counts_the_limits_on_labels_as_the_fold_does(stack, wire, sql):
    terms = {"scope": "label", "window": "daily", "max_dollars": 1}
    for number, more in enumerate(({}, {"scope_id": "red"}, {"where": {"label:stage": "a", "model": "b"}})):
        await wire.do("set_limit", limit=terms | {"id": f"l{number}", "label": "team"} | more)
    (migration,) = [each.sql for each in migrations() if "limited_labels" in each.sql]
    (statement,) = [each for each in migration.split(";") if "limited_labels" in each]
    query = "SELECT body::text FROM records WHERE tenant = $1 AND kind = 'limited_labels'"
    folded = await sql.fetchval(query, wire.tenant)
    async with sql.transaction():
        await sql.execute(f"DELETE FROM records WHERE kind = 'limited_labels'; {statement}")
        assert await sql.fetchval(query, wire.tenant) == folded == '{"counts": {"team": 3, "stage": 1}}'
