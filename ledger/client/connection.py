"""The NATS connection that a client's parts share, and the tasks that end with it."""

import asyncio
import logging
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Any

import nats.errors
from nats.aio.client import Client

from ledger import broker
from ledger.client.errors import Unavailable, unavailable
from ledger.client.requesting import Requester
from ledger.errors import OperatorError

CLOSED = "the client is closed"
OUT_OF_REACH = "NATS is out of reach"
PAUSE_SECONDS = 0.1

log = logging.getLogger("budget_ledger.client")

_RETRY_SECONDS = 0.5
_CLOSE_SECONDS = 2.0
# Waiting mends none of these.
_MISTAKES = ("authorization", "url cannot be read", "certificate", "is not a file", "tls files", "secure")


class Connection:
    def __init__(self, url: str, tenant: str, security: broker.Security) -> None:
        self.tenant = tenant
        self.loop = asyncio.get_running_loop()
        # Both are replaced once the first connection is made.
        self.nats = Client()
        self.requester = Requester(self.nats)
        self.is_closed = False
        self.on_connect: set[Callable[[], object]] = set()
        self._url, self._security = url, security
        self._tasks: set[asyncio.Task[Any]] = set()

    async def open(self, *, may_start_offline: bool) -> None:
        try:
            await self._connect()
        except OperatorError as error:
            if not may_start_offline or any(mistake in str(error).lower() for mistake in _MISTAKES):
                raise Unavailable(unavailable(str(error))) from None
            log.warning("%s. Calls go ahead unchecked until it is back.", error)
            self.start(self._keep_trying())

    def start(self, work: Coroutine[Any, Any, Any]) -> asyncio.Task[Any]:
        task = self.loop.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    async def close(self) -> None:
        self.is_closed = True
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        await self.requester.close()
        if self.nats.is_connected or self.nats.is_reconnecting:
            # nats-py writes out what it has buffered, even to a dead socket.
            with suppress(OSError, RuntimeError, nats.errors.Error):
                async with asyncio.timeout(_CLOSE_SECONDS):
                    await self.nats.close()

    async def _connect(self) -> None:
        self.nats = await broker.connect(
            self._url,
            name="budget-ledger client",
            inbox_prefix=f"_INBOX.{self.tenant}",
            security=self._security,
            reconnected_cb=self._announce,
        )
        offline, self.requester = self.requester, Requester(self.nats)
        await offline.close()
        await self._announce()

    async def _keep_trying(self) -> None:
        while True:
            await asyncio.sleep(_RETRY_SECONDS)
            with suppress(OperatorError):
                return await self._connect()

    async def _announce(self) -> None:
        for listener in list(self.on_connect):
            listener()
