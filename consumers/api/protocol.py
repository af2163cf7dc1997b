"""Uvicorn's HTTP/1.1, with fewer system calls and timers for the small exchanges that come in floods."""

import asyncio
import re
from typing import Any, cast

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from consumers.runtime.asgi import BODY_HAS_COME

_LONGEST_JOINED_BYTES = 2**16
_OFFER_OF_HTTP_2 = re.compile(rb"\r\nupgrade: *h2c *(?=\r\n|\Z)", re.IGNORECASE)


class Protocol(HttpToolsProtocol):
    _is_between_requests = True

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self.transport = cast(asyncio.Transport, _Joining(transport, self.loop))

    def data_received(self, data: bytes) -> None:
        """Java's client offers HTTP/2 with each request, and the parser would then skip the body."""
        if self._is_between_requests and b"h2c" in data:
            head, parting, body = data.partition(b"\r\n\r\n")
            data = _OFFER_OF_HTTP_2.sub(b"", head) + parting + body
        super().data_received(data)

    def on_message_begin(self) -> None:
        self._is_between_requests = False
        super().on_message_begin()

    def on_message_complete(self) -> None:
        self._is_between_requests = True
        cast(dict[str, Any], self.scope)[BODY_HAS_COME] = True
        super().on_message_complete()


class _Joining:
    """Sends a response's head with its body, if that follows in the same turn of the event loop."""

    def __init__(self, transport: asyncio.Transport, loop: asyncio.AbstractEventLoop) -> None:
        self._transport, self._loop, self._head = transport, loop, b""
        self.is_closing = transport.is_closing

    def __getattr__(self, name: str) -> Any:
        return getattr(self._transport, name)

    def write(self, data: bytes) -> None:
        if not self._head and data.startswith(b"HTTP/1.1 200"):
            self._head = data
            self._loop.call_soon(self._flush)
        elif len(data) <= _LONGEST_JOINED_BYTES:
            head, self._head = self._head, b""
            self._transport.write(head + data)
        else:
            self._flush()
            self._transport.write(data)

    def close(self) -> None:
        self._flush()
        self._transport.close()

    def _flush(self) -> None:
        head, self._head = self._head, b""
        if head and not self.is_closing():
            self._transport.write(head)
