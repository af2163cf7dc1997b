"""The gateway is a client like any other: it has a session for each tenant, on the service's connection."""

import asyncio
import math
from typing import NamedTuple

import structlog
from nats.aio.client import Client

from ledger.broker import Security
from ledger.client.errors import Undelivered
from ledger.client.guards import Breakers
from ledger.client.requesting import DEFAULT_TIMEOUT_SECONDS, Requester
from ledger.client.session import Session
from ledger.client.transports.nats import NatsConnection
from ledger.messages.answers import BudgetStatus
from ledger.messages.requests import GetBudget

_BUFFERED_EVENTS = 100_000
_REMEMBERED_OWNERS = 10_000
_log = structlog.get_logger()


class _Borrowed(NatsConnection):
    def __init__(self, client: Client, requester: Requester, tenant: str) -> None:
        super().__init__("", tenant, Security())
        self.nats, self.requester = client, requester
        # Its own messages already hold many callers' events.
        self._direct_until = math.inf

    async def close(self) -> None:
        await self.end_tasks()


class Books(NamedTuple):
    session: Session
    breakers: Breakers
    owners: dict[str, str]

    async def owner_of(self, capsule_id: str) -> str | None:
        """The agent that a capsule was declared for, which never changes."""
        if capsule_id not in self.owners:
            status = await self.session.answer(GetBudget(scope="capsule", scope_id=capsule_id), BudgetStatus)
            if status.agent_id is None:
                return None
            if len(self.owners) >= _REMEMBERED_OWNERS:
                self.owners.clear()
            self.owners[capsule_id] = status.agent_id
        return self.owners[capsule_id]


class Tenants:
    def __init__(self, client: Client, requester: Requester) -> None:
        self._nats, self._requester = client, requester
        self._books: dict[tuple[str, bool], Books] = {}

    def books(self, tenant: str, *, allows: bool) -> Books:
        """With `allows`, calls go ahead while the ledger is out of reach."""
        if (books := self._books.get((tenant, allows))) is None:
            session = Session(
                _Borrowed(self._nats, self._requester, tenant),
                timeout=DEFAULT_TIMEOUT_SECONDS,
                allows=allows,
                by=None,
                capacity=_BUFFERED_EVENTS,
            )
            books = self._books[tenant, allows] = Books(session, Breakers(session), {})
        return books

    async def close(self) -> None:
        await asyncio.gather(*(_close(books.session) for books in self._books.values()))


async def _close(session: Session) -> None:
    try:
        await session.close()
    except Undelivered as error:
        _log.error("calls were not booked, so their holds will be when they expire", cause=error.detail)
