"""Reads the rest of a body before refusing it.

Most clients send a whole request before they read. If the connection closes under them, they see a broken
pipe and never the answer.
"""

import asyncio
from contextlib import suppress

from consumers.runtime.asgi import BODY_HAS_COME, App, Message, Receive, Send

_DRAIN_SECONDS = 10
# A client that has stopped sending is waiting for its answer.
_SILENCE_SECONDS = 1
# A `Content-Length` of fewer digits is of a body that fits in the sockets' buffers.
_LARGE_DIGITS = 5


def draining(app: App) -> App:
    async def serve(scope: Message, receive: Receive, send: Send) -> None:
        for name, value in () if BODY_HAS_COME in scope else scope.get("headers", ()):
            if name == b"transfer-encoding" or (name == b"content-length" and len(value) >= _LARGE_DIGITS):
                return await _serve_large(app, scope, receive, send)
        return await app(scope, receive, send)

    return serve


async def _serve_large(app: App, scope: Message, receive: Receive, send: Send) -> None:
    # A client that waits to be asked for its body sends none until the first read.
    is_coming = all(name != b"expect" for name, _ in scope["headers"])

    async def read() -> Message:
        nonlocal is_coming
        message = await receive()
        is_coming = message.get("more_body", False)
        return message

    async def answer(message: Message) -> None:
        if message.get("status", 0) >= 400:
            with suppress(TimeoutError):
                async with asyncio.timeout(_DRAIN_SECONDS):
                    while is_coming:
                        async with asyncio.timeout(_SILENCE_SECONDS):
                            await read()
        await send(message)

    await app(scope, read, answer)
