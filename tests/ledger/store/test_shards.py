import asyncio

import pytest

from consumers.embedded.postgres import Postgres
from ledger.errors import Invalid
from ledger.store.connections import connect, connected
from ledger.store.schema import migrate
from ledger.store.shards import claim_shard, set_shard_count, standings
from tests.support.stack import eventually


async def test_a_writer_that_is_slow_keeps_its_shard_longer_than_one_that_is_absent(postgres_server):
    dsn = (await postgres_server.new_database()).owner_dsn
    writer = await connect(dsn, application_name="slow writer")
    async with connected(dsn) as sql:
        await claim_shard(writer, *await standings(sql), is_preferred=False, stream_id="", last_seq=0)

        async def has_writer_after(seconds):
            await sql.execute("UPDATE shards SET committed_at = now() - make_interval(secs => $1)", seconds)
            return (await standings(sql))[0].has_writer

        async def is_lost():
            return not await has_writer_after(4)

        await eventually(is_lost)
        working = asyncio.create_task(writer.execute("SELECT pg_sleep(60)"))
        await eventually(lambda: has_writer_after(4))
        assert not await has_writer_after(31)
        working.cancel()
        await asyncio.wait([working])
    writer.terminate()


async def test_more_shards_than_postgres_has_connections_for_are_refused(tmp_path):
    with Postgres(tmp_path) as postgres:
        async with connected(postgres.owner_dsn) as sql:
            await sql.execute("ALTER SYSTEM SET max_connections = 100")
    with Postgres(tmp_path) as postgres:
        async with connected(postgres.owner_dsn) as sql:
            await migrate(sql)
            await set_shard_count(sql, 40)
            with pytest.raises(Invalid, match="64 need a max_connections of 124 in Postgres, which has 100"):
                await set_shard_count(sql, 64)
            assert len(await standings(sql)) == 40
