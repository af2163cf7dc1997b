"""Events a second, from publishing to queryable."""

import asyncio
import time

import msgspec

from ledger.store.connections import connected
from projections import audit
from tests.benchmarks import baselines
from tests.benchmarks.figures import alternate, compare, show
from tests.support.wire import wired

EVENTS = 100_000


async def beside_baselines(bench):
    events = bench.workload.events
    async with (
        bench.service() as service,
        baselines.transactions(bench.postgres) as transactions,
        connected((await bench.postgres.new_database()).owner_dsn) as bare,
    ):
        library = baselines.EventSourcing((await bench.postgres.new_database()).owner_dsn)

        async def copy():
            latest = await service.sql.fetch(
                "SELECT * FROM entries ORDER BY tenant DESC, seq DESC LIMIT $1", EVENTS
            )
            return await baselines.copy_rate(bare, [tuple(row) for row in reversed(latest)])

        figures = await alternate(
            bench.rounds,
            ours=lambda: service.ingest(events(EVENTS)),
            copy=copy,
            transactions=lambda: transactions.rate(events(2000)),
            singly=lambda: library.rate(events(1000), 1),
            batched=lambda: library.rate(events(10_000), 2000),
        )
        library.application.close()
    show("Budget Ledger", figures["ours"], "/s")
    for name, title, goal in (
        ("transactions", "One transaction per event, 8 connections", 20),
        ("copy", "Bare COPY of the same rows", 0.35),
        ("singly", "eventsourcing, saving singly", None),
        ("batched", "eventsourcing, in batches of 2,000", None),
    ):
        show(title, figures[name], "/s")
        compare("ours to it", figures["ours"], figures[name], at_least=goal)


async def other_ways_in(bench):
    events, encode = bench.workload.events, msgspec.json.encode
    async with bench.service() as service, wired(service.stack.nats.url("agent"), "default") as wire:

        async def at_once(callers, bodies, count, send):
            waiting = iter(bodies)

            async def work():
                for body in waiting:
                    await send(body)

            async def send_all():
                await asyncio.gather(*(work() for _ in range(callers)))

            return await service.rate(count, send_all())

        async def post(body):
            (await service.http.post("/v1/events", content=body)).raise_for_status()

        async def emit_cost():
            batch, started = events(20_000), time.thread_time()
            for event in batch:
                await service.ledger.emit(event)
            await service.ledger.flush()
            microseconds = (time.thread_time() - started) / len(batch) * 10**6
            await service.ledger.budget("wave", "wave")
            return microseconds

        async def timed(job):
            started = time.perf_counter()
            return (await job(service.stack.owner_dsn, "default")).entries / (time.perf_counter() - started)

        figures = await alternate(
            bench.rounds,
            single=lambda: at_once(64, [encode(event) for event in events(5000)], 5000, wire.publish),
            http=lambda: at_once(8, [encode(events(1000)) for _ in range(30)], 30_000, post),
            http_single=lambda: at_once(8, [encode(event) for event in events(1000)], 1000, post),
            emit=emit_cost,
        )
        figures |= await alternate(
            1, verify=lambda: timed(audit.verify), rebuild=lambda: timed(audit.rebuild)
        )
        size = (
            await service.sql.fetchval("SELECT pg_total_relation_size('entries')") / await service.entries()
        )
    show("One event a message, 64 publishers", figures["single"], "/s")
    show("HTTP, 1,000 events a request, 8 callers", figures["http"], "/s")
    show("HTTP, one event a request, 8 callers", figures["http_single"], "/s")
    show("The caller's CPU for one emit, sending included", figures["emit"], "us")
    show("verify", figures["verify"], "/s")
    show("rebuild", figures["rebuild"], "/s")
    show("An entry on disk, with its indexes", size, "bytes")
