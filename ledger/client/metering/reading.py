"""Settles a call when its HTTP response ends, however the caller reads it or stops reading."""

import weakref
from collections.abc import AsyncIterator, Iterator
from contextlib import aclosing, closing
from typing import Any

from ledger.client.holds import Hold
from ledger.client.metering.tally import Tally
from ledger.client.session import Session


class Reading:
    def __init__(self, session: Session, hold: Hold, tally: Tally, provider: str | None) -> None:
        self._session, self._hold, self._tally, self._provider = session, hold, tally, provider
        # httpx closes a response from inside its last read, before it has handed over the last bytes.
        self._is_reading = False
        self._once = [True]

    def follow(self, response: Any) -> None:
        """Every way to read an httpx response but `iter_raw` goes through the methods replaced here."""
        if response.is_closed:
            self._tally.read(response.content)
            return self._settle()
        iter_bytes, aiter_bytes = response.iter_bytes, response.aiter_bytes
        close, aclose = response.close, response.aclose

        def close_and_settle() -> None:
            self._on_close()
            close()

        async def aclose_and_settle() -> None:
            self._on_close()
            await aclose()

        response.iter_bytes = lambda chunk_size=None: self._pass(iter_bytes(chunk_size))
        response.aiter_bytes = lambda chunk_size=None: self._pass_async(aiter_bytes(chunk_size))
        response.close, response.aclose = close_and_settle, aclose_and_settle
        self._session.on_close.add(self._settle)
        weakref.finalize(response, self._settle).atexit = False
        return None

    def _pass(self, chunks: Any) -> Iterator[bytes]:
        try:
            with closing(chunks):
                self._is_reading = True
                for chunk in chunks:
                    self._is_reading = False
                    yield self._tally.read(chunk)
                    self._is_reading = True
            if rest := self._tally.end():
                yield rest
        finally:
            self._settle()

    async def _pass_async(self, chunks: Any) -> AsyncIterator[bytes]:
        try:
            async with aclosing(chunks):
                self._is_reading = True
                async for chunk in chunks:
                    self._is_reading = False
                    yield self._tally.read(chunk)
                    self._is_reading = True
            if rest := self._tally.end():
                yield rest
        finally:
            self._settle()

    def _on_close(self) -> None:
        if not self._is_reading:
            self._settle()

    def _settle(self) -> None:
        """It may be reached from several threads, and from the garbage collector, where a lock could hang."""
        try:
            self._once.pop()
        except IndexError:
            return
        self._session.on_close.discard(self._settle)
        self._tally.end()
        self._hold.settle(**self._tally.settlement(), provider=self._provider)
