"""The alternatives, on the same Postgres with the same durability."""

import asyncio
import json
import shutil
import subprocess
import time
from contextlib import asynccontextmanager
from urllib.parse import urlsplit
from uuid import uuid4

import redis.asyncio
from eventsourcing.application import Application
from eventsourcing.domain import Aggregate, event

from consumers.embedded.ports import LOOPBACK, free_port
from ledger.store.connections import open_pool
from tests.support.stack import eventually

COUNTERS = [f"counter-{number}" for number in range(8)]
_CHECK_AND_ADD = """
for _, key in ipairs(KEYS) do
    if tonumber(redis.call('GET', key) or 0) + tonumber(ARGV[1]) > tonumber(ARGV[2]) then return 0 end
end
for _, key in ipairs(KEYS) do redis.call('INCRBY', key, ARGV[1]) end
return 1
"""
# Rows are locked in one order, the narrowest first, or the transactions would deadlock.
_ADD_TO_TOTALS = """
INSERT INTO totals SELECT unnest($1::text[]), $2, $3
ON CONFLICT (scope) DO UPDATE SET tokens = totals.tokens + $2, nanos = totals.nanos + $3
WHERE totals.nanos + $3 <= 1e17
"""


class Transactions:
    """One transaction for each event or hold: a row in a log, and eight totals checked and updated."""

    def __init__(self, pool):
        self.pool = pool

    async def write(self, call):
        agent, capsule = call["agent_id"], call["capsule_id"]
        scopes = [
            f"{agent}/{capsule}",
            capsule,
            agent,
            f"{agent}/day",
            f"story-{capsule[-1]}",
            "wave",
            "q",
            "y",
        ]
        tokens_in, tokens_out = call["tokens_input"], call["tokens_output"]
        async with self.pool.acquire() as connection, connection.transaction():
            await connection.execute("INSERT INTO log VALUES ($1, $2)", uuid4().hex, json.dumps(call))
            await connection.execute(
                _ADD_TO_TOTALS, scopes, tokens_in + tokens_out, 3000 * tokens_in + 15_000 * tokens_out
            )

    async def rate(self, events):
        waiting, started = iter(events), time.perf_counter()

        async def work():
            for call in waiting:
                await self.write(call)

        await asyncio.gather(*(work() for _ in range(8)))
        return len(events) / (time.perf_counter() - started)


@asynccontextmanager
async def transactions(postgres):
    pool = await open_pool((await postgres.new_database()).owner_dsn, size=8)
    try:
        await pool.execute("""
            CREATE TABLE log (id text PRIMARY KEY, body text);
            CREATE TABLE totals (scope text PRIMARY KEY, tokens bigint, nanos bigint)
                WITH (fillfactor = 50)""")
        yield Transactions(pool)
    finally:
        pool.terminate()


async def copy_rate(connection, rows):
    """The ledger's own rows, already encoded and hashed, into a table with the same indexes."""
    started = time.perf_counter()
    for first in range(0, len(rows), 10_000):
        await connection.copy_records_to_table("entries", records=rows[first : first + 10_000])
    return len(rows) / (time.perf_counter() - started)


class Capsule(Aggregate):
    def __init__(self):
        self.tokens = 0

    @event("Consumed")
    def consume(self, agent_id, model, tokens_input, tokens_output):
        self.tokens += tokens_input + tokens_output


class EventSourcing:
    """The `eventsourcing` library. It keeps one total in memory, and has no prices, rules or projections."""

    def __init__(self, dsn):
        address = urlsplit(dsn)
        settings = {"DBNAME": address.path[1:], "HOST": address.hostname, "PORT": str(address.port)}
        settings |= {"USER": address.username, "PASSWORD": address.password}
        environment = {f"POSTGRES_{name}": value for name, value in settings.items()}
        self.application = Application(env=environment | {"PERSISTENCE_MODULE": "eventsourcing.postgres"})
        self._capsules = {}

    async def rate(self, events, batch):
        started = time.perf_counter()
        for first in range(0, len(events), batch):
            changed = {}
            for call in events[first : first + batch]:
                if (name := call["capsule_id"]) not in self._capsules:
                    self._capsules[name] = Capsule()
                changed[name] = capsule = self._capsules[name]
                capsule.consume(call["agent_id"], call["model"], call["tokens_input"], call["tokens_output"])
            self.application.save(*changed.values())
        return len(events) / (time.perf_counter() - started)


@asynccontextmanager
async def redis_script(directory):
    """A call that checks and adds to eight counters durably, or None without redis-server."""
    if shutil.which("redis-server") is None:
        print("  redis-server is not installed, so its baseline is left out")
        yield None
        return
    port = free_port()
    settings = ["--bind", LOOPBACK, "--port", str(port), "--appendonly", "yes", "--appendfsync", "always"]
    command = ["redis-server", *settings, "--save", "", "--dir", str(directory)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as server:
        client = redis.asyncio.Redis(host=LOOPBACK, port=port, max_connections=512)

        async def load():
            try:
                return await client.script_load(_CHECK_AND_ADD)
            except redis.ConnectionError:
                return None

        async def check_and_add():
            assert await client.evalsha(digest, len(COUNTERS), *COUNTERS, 1000, 10**15)

        try:
            digest = await eventually(load)
            yield check_and_add
        finally:
            await client.aclose()
            server.terminate()
