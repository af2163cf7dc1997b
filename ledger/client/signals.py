"""Reads a tenant's signals through a JetStream consumer, which is made again whenever it is lost.

Only one signal is out at a time, which keeps them in order through redeliveries.
"""

import asyncio
import re
import secrets
from collections.abc import AsyncGenerator
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

import msgspec
import nats.errors
from nats.aio.msg import Msg
from nats.aio.subscription import Subscription

from ledger import subjects
from ledger.client.connection import OUT_OF_REACH, PAUSE_SECONDS, log
from ledger.client.errors import Unavailable, invalid, unavailable
from ledger.client.session import Session
from ledger.messages.signals import Signal

_NAME = re.compile(r"[A-Za-z0-9_-]{1,64}")
_API_SECONDS = 2.0
_PULL_SECONDS = 2
_PULL = msgspec.json.encode({"batch": 1, "expires": _PULL_SECONDS * 10**9})
# How long a dead reader keeps a signal from the next one. A live reader renews it.
_LEASE_SECONDS = 5
_TEMPORARY_NS = 60 * 10**9
_ALREADY_EXISTS = 10148
_PULL_EXPIRED = "408"


class Reader:
    def __init__(self, session: Session, durable: str | None) -> None:
        if durable is not None and not _NAME.fullmatch(durable):
            raise invalid("durable", "must be 1 to 64 letters, digits, '_' or '-'")
        self._session, self._connection = session, session.connection
        self._is_durable, self._is_ended = durable is not None, False
        name = f"{self._connection.tenant}--{durable or secrets.token_hex(12)}"
        self._consumer = f"{subjects.SIGNALS_STREAM}.{name}"
        self._filter = subjects.signals(self._connection.tenant)
        self._config: dict[str, Any] = {
            "name": name,
            "filter_subject": self._filter,
            "ack_policy": "explicit",
            "ack_wait": _LEASE_SECONDS * 10**9,
            "max_ack_pending": 1,
        }
        if durable is None:
            start = {"deliver_policy": "by_start_time", "opt_start_time": datetime.now(UTC)}
            self._config |= start | {"inactive_threshold": _TEMPORARY_NS}
        else:
            self._config |= {"deliver_policy": "all", "durable_name": name}
        # None stands for news about the connection.
        self._arrivals = asyncio.Queue[Msg | None]()
        self._inbox: Subscription | None = None
        self._unacknowledged: str | None = None

    async def read(self) -> AsyncGenerator[Signal, None]:
        """A signal is acknowledged when the next one is asked for."""
        self._session.on_close.add(self._end)
        self._connection.on_connect.add(self._wake)
        renewal = self._connection.start(self._renew_for_ever())
        last: Signal | None = None
        try:
            await self._provide(self._session.timeout)
            while message := await self._next():
                self._unacknowledged = message.reply
                signal = self._signal_in(message)
                # A new consumer or stream starts again. After a restored backup, only the time tells.
                if signal and (last is None or signal.seq > last.seq or signal.at > last.at):
                    yield (last := signal)
                if self._unacknowledged is not None:
                    self._unacknowledged = None
                    await self._publish(message.reply, b"+ACK")
        finally:
            renewal.cancel()
            await self._end()

    async def _next(self) -> Msg | None:
        while not self._is_ended:
            if self._arrivals.empty() and self._inbox is not None:
                await self._publish(f"$JS.API.CONSUMER.MSG.NEXT.{self._consumer}", _PULL, self._inbox.subject)
            message = None
            with suppress(TimeoutError):
                async with asyncio.timeout(_PULL_SECONDS + 1):
                    message = await self._arrivals.get()
            # A status has no reply subject.
            if message is not None and message.reply:
                return message
            if message is None or (message.headers or {}).get("Status") != _PULL_EXPIRED:
                await asyncio.sleep(PAUSE_SECONDS)
                await self._provide(float("inf"))
        return None

    async def _provide(self, timeout: float) -> None:
        deadline, has_warned = self._connection.loop.time() + timeout, False
        while not self._is_ended and (cause := await self._create()):
            if self._connection.is_closed or self._connection.loop.time() > deadline:
                raise Unavailable(unavailable(f"signals cannot be read: {cause}"))
            if not has_warned:
                has_warned = True
                log.warning("Signals will be read again as soon as possible: %s", cause)
            await asyncio.sleep(PAUSE_SECONDS)

    async def _create(self) -> str | None:
        """If the consumer cannot be had now, say why."""
        client = self._connection.nats
        if not client.is_connected:
            return OUT_OF_REACH
        body = {"stream_name": subjects.SIGNALS_STREAM, "config": self._config, "action": "create"}
        try:
            if self._inbox is None:
                self._inbox = await client.subscribe(client.new_inbox(), cb=self._arrivals.put)
            answer = await self._call(f"CREATE.{self._consumer}.{self._filter}", msgspec.json.encode(body))
            if answer.get("error", {}).get("err_code") == _ALREADY_EXISTS:
                answer = await self._call(f"INFO.{self._consumer}", b"")
        except TimeoutError:
            return f"NATS is down or busy, or this user may not use the consumer {self._config['name']}"
        except (nats.errors.Error, OSError) as error:
            return str(error)
        if "error" in answer:
            return str(answer["error"].get("description"))
        if answer["config"].get("filter_subject") != self._filter or answer["config"].get("deliver_subject"):
            raise invalid("durable", f"the consumer {self._config['name']} exists for another purpose")
        return None

    async def _call(self, action: str, body: bytes) -> Any:
        timeout = min(_API_SECONDS, self._session.timeout)
        reply = await self._connection.nats.request(f"$JS.API.CONSUMER.{action}", body, timeout)
        return msgspec.json.decode(reply.data)

    def _signal_in(self, message: Msg) -> Signal | None:
        try:
            signal = msgspec.json.decode(message.data, type=Signal)
        except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
            return None
        return signal if signal.tenant == self._connection.tenant and signal.at.tzinfo else None

    async def _renew_for_ever(self) -> None:
        while True:
            await asyncio.sleep(_LEASE_SECONDS / 4)
            if self._unacknowledged is not None:
                await self._publish(self._unacknowledged, b"+WPI")

    async def _publish(self, subject: str, body: bytes, reply: str = "") -> None:
        """Whatever is lost here is made good by a redelivery or the next pull."""
        if self._connection.nats.is_connected:
            with suppress(nats.errors.Error, OSError):
                await self._connection.nats.publish(subject, body, reply)

    def _wake(self) -> None:
        self._arrivals.put_nowait(None)

    async def _end(self) -> None:
        if self._is_ended:
            return
        self._is_ended = True
        self._session.on_close.discard(self._end)
        self._connection.on_connect.discard(self._wake)
        self._wake()
        if self._inbox is not None:
            with suppress(nats.errors.Error, OSError):
                await self._inbox.unsubscribe()
        unacknowledged, self._unacknowledged = self._unacknowledged, None
        if not self._is_durable:
            await self._publish(f"$JS.API.CONSUMER.DELETE.{self._consumer}", b"")
        elif unacknowledged is not None:
            await self._publish(unacknowledged, b"-NAK")
