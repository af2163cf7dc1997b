"""Durable holds on one budget."""

import asyncio
import time
from functools import partial

from tests.benchmarks import baselines
from tests.benchmarks.figures import alternate, compare, latencies, show
from tests.support.wire import SONNET

CALL = {"agent_id": "agent-0", "capsule_id": "capsule-0", "tokens_input": 1200, "tokens_output": 300}


def place(ledger):
    """Like the baselines, it reserves and is never released."""
    return ledger.hold(model=SONNET, ttl_seconds=86_400, **CALL).__aenter__()


async def drive(callers, ask, seconds=1.5):
    """Each caller asks again as soon as it has its answer."""
    waits, started = [], time.perf_counter()

    async def keep_asking():
        while (asked := time.perf_counter()) < started + seconds:
            await ask()
            waits.append(time.perf_counter() - asked)

    await asyncio.gather(*(keep_asking() for _ in range(callers)))
    return {"rate": len(waits) / (time.perf_counter() - started), **latencies(waits)}


async def beside_baselines(bench):
    async with (
        bench.service() as service,
        baselines.transactions(bench.postgres) as transactions,
        baselines.redis_script(bench.directory) as check_and_add,
    ):

        async def hold_and_settle():
            async with service.ledger.hold(model=SONNET, **CALL) as hold:
                hold.settle(tokens_input=1200, tokens_output=250)

        ways = {
            "Budget Ledger": partial(place, service.ledger),
            "Redis Lua script": check_and_add,
            "One transaction per hold": partial(transactions.write, CALL),
            "Budget Ledger, each hold also settled": hold_and_settle,
        }
        ways = {name: ask for name, ask in ways.items() if ask}
        for callers, redis_goal in ((1, None), (64, 0.7), (256, 1)):
            figures = await alternate(
                bench.rounds, **{n: partial(drive, callers, ask) for n, ask in ways.items()}
            )
            print(f" {callers} at once")
            for name in ways:
                show(name, figures[name, "rate"], "/s")
                if name.startswith("Budget Ledger") or callers == 1:
                    show("  p50", figures[name, "p50"], "ms")
                    show("  p99", figures[name, "p99"], "ms")
                goal = redis_goal if "Redis" in name else 3 if callers == 64 else None
                if callers == 1 and "Redis" in name:
                    compare(
                        "our p50 to its", figures["Budget Ledger", "p50"], figures[name, "p50"], at_most=4
                    )
                elif not name.startswith("Budget Ledger"):
                    compare(
                        "ours to it", figures["Budget Ledger", "rate"], figures[name, "rate"], at_least=goal
                    )
