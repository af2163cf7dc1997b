"""One client's events and requests, in order: a request is decided after the events before it."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any, TypeVar

from msgspec.structs import replace

from ledger.client.connection import CLOSED, Connection
from ledger.client.errors import answer_of, invalid, unavailable
from ledger.client.outbox import Outbox
from ledger.messages.answers import Reply
from ledger.messages.requests import ReleaseHold, Request

T = TypeVar("T")

_MOST_RELEASES = 1000
RELEASE_WAIT_SECONDS = 1.0


class Session:
    def __init__(
        self, connection: Connection, *, timeout: float, allows: bool, by: str | None, capacity: int
    ) -> None:
        self.connection, self.timeout, self.by = connection, timeout, by
        # Whether work goes ahead when the ledger is out of reach.
        self.allows = allows
        self.outbox = Outbox(connection, capacity)
        # Work that must be wound up while the connection is still there.
        self.on_close: set[Callable[[], object]] = set()
        self._releases: set[asyncio.Future[Reply]] = set()

    def ask(self, request: Request, timeout: float | None = None) -> Awaitable[Reply]:
        timeout = self.timeout if timeout is None else timeout
        if self.outbox.waiting:
            deadline = self.connection.loop.time() + timeout
            return self._ask_after(self.outbox.delivery(timeout), request, deadline)
        return self.ask_now(request, timeout)

    def ask_now(self, request: Request, timeout: float) -> asyncio.Future[Reply]:
        """Without waiting for events that the broker does not have yet."""
        connection = self.connection
        if connection.is_closed:
            refused: asyncio.Future[Reply] = connection.loop.create_future()
            refused.set_result(Reply(False, refusal=unavailable(CLOSED)))
            return refused
        if self.outbox.seq or self.by:
            request = replace(request, after=self.outbox.seq, by=request.by or self.by)
        try:
            return connection.requester.ask(connection.tenant, request, timeout)
        except (TypeError, ValueError, OverflowError) as error:
            raise invalid("request", f"cannot be written as JSON: {error}") from None

    async def answer(self, request: Request, kind: type[T], timeout: float | None = None) -> T:
        return answer_of(await self.ask(request, timeout), kind)

    def release(self, hold_id: str, timeout: float) -> asyncio.Future[Reply] | None:
        """Free a hold in the background. If too many are being freed already, it is left to expire."""
        if len(self._releases) >= _MOST_RELEASES and not self.connection.nats.is_connected:
            return None
        release = asyncio.ensure_future(self.ask(ReleaseHold(hold_id=hold_id), timeout))
        self._releases.add(release)
        release.add_done_callback(self._releases.discard)
        return release

    async def close(self) -> None:
        """Raises `Undelivered` if events are left."""
        winding_up: list[Any] = [wind_up() for wind_up in list(self.on_close)]
        try:
            await asyncio.gather(*filter(asyncio.iscoroutine, winding_up))
            await self._drain()
            if self._releases and self.connection.nats.is_connected:
                await asyncio.wait(self._releases, timeout=RELEASE_WAIT_SECONDS)
        finally:
            lost = self.outbox.close()
            await self.connection.close()
            if lost:
                raise lost

    async def _drain(self) -> None:
        """The timeout is for each message, so that a long queue that is moving is never cut short."""
        while self.outbox.waiting and await self.outbox.delivery(self.timeout, 1) is None:
            pass

    async def _ask_after(self, delivery: Awaitable[str | None], request: Request, deadline: float) -> Reply:
        if cause := await delivery:
            return Reply(False, refusal=unavailable(f"earlier events are not delivered: {cause}"))
        return await self.ask_now(request, deadline - self.connection.loop.time())
