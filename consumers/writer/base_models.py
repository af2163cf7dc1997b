"""Stores the base model of every name that has spend, for the SQL views. Only Python can work it out."""

import asyncio
from collections.abc import Iterable, Sequence

import asyncpg
import structlog

from ledger.entries import Entry, Spend
from ledger.pricing.names import base_model, model_key
from ledger.store.connections import Pool

_log = structlog.get_logger()

_MAX_KNOWN = 10_000
_PAUSE_SECONDS = 1
_RETRY_SECONDS = 60
_STORED = """
SELECT coalesce(model_key, model) FROM rollups
WHERE grain > '' AND model IS NOT NULL AND tenant IN (SELECT tenant FROM tenants WHERE slot = ANY ($1))
UNION SELECT coalesce(model_key, model) FROM unsummed_totals WHERE model IS NOT NULL
"""
_STORE = """
INSERT INTO base_models AS kept SELECT * FROM unnest($1::text[], $2::text[])
ON CONFLICT (name) DO UPDATE SET base_model = excluded.base_model WHERE kept.base_model <> excluded.base_model
"""


class BaseModels:
    def __init__(self, pool: Pool, slots: Sequence[int]) -> None:
        self._pool, self._slots = pool, slots
        self._known: set[tuple[str | None, str | None]] = set()
        self._new: set[str] = set()
        self._has_news = asyncio.Event()

    def note(self, entries: Iterable[Entry]) -> None:
        if met := {(each.model, each.model_key) for each in entries if isinstance(each, Spend)} - self._known:
            if len(self._known) > _MAX_KNOWN:
                self._known.clear()
            self._known |= met
            self._new.update(name for names in met for name in names if name)
            self._has_news.set()

    async def run(self) -> None:
        """It starts with the stored names, which an earlier release or a crash may have left out."""
        while True:
            try:
                self._new.update(row[0] for row in await self._pool.fetch(_STORED, self._slots))
                while True:
                    await self._store()
                    await self._has_news.wait()
            except (asyncpg.PostgresError, asyncpg.InterfaceError, OSError) as error:
                # Spend must go on being recorded without it.
                _log.warning("the base models for the SQL views were not stored", cause=repr(error))
                await asyncio.sleep(_RETRY_SECONDS)

    async def _store(self) -> None:
        self._has_news.clear()
        new, self._new = self._new, set()
        # In one order, so that two shards never deadlock.
        if names := sorted(new | set(map(model_key, new))):
            await self._pool.execute(_STORE, names, list(map(base_model, names)))
            await asyncio.sleep(_PAUSE_SECONDS)
