"""Puts a meter under an SDK's client.

Both SDKs send everything through `request` and hand every HTTP response to `_process_response`, so a
subclass that overrides the two covers every resource, helper and raw-response wrapper, and `with_options`.
"""

import inspect
from collections.abc import Callable
from contextlib import AbstractContextManager
from contextvars import ContextVar
from typing import Any, TypeVar

from ledger.client.errors import invalid
from ledger.client.holds import Hold
from ledger.client.metering.calls import Call, Meter

Sdk = TypeVar("Sdk")
Blocking = Callable[[Hold], AbstractContextManager[object]]

_call: ContextVar[Call | None] = ContextVar("call", default=None)
_is_copying = ContextVar("is_copying", default=False)


def metered(client: Sdk, meter: Meter, blocking: Blocking | None) -> Sdk:
    """`blocking` enters a hold from synchronous code. It is None for asyncio."""
    base: Any = getattr(client, "_without_meter", type(client))
    if not all(hasattr(base, name) for name in ("request", "_process_response", "copy")):
        raise invalid("client", f"must be a client of openai or anthropic, not {type(client).__name__}")
    if inspect.iscoroutinefunction(base.request) != (blocking is None):
        raise invalid("client", "an asynchronous SDK client needs Ledger, and a synchronous one SyncLedger")
    members = {"_meter": meter, "_blocking": blocking and staticmethod(blocking), "_without_meter": base}
    # The name is kept, since the SDKs put it in their User-Agent.
    subclass = type(base.__name__, (_Sync if blocking else _Async, base), members)
    # `copy` builds a new client of its own class from these settings.
    settings: Any = object.__new__(subclass)
    vars(settings).update(vars(client))
    duplicate: Sdk = settings.copy()
    return duplicate


class _Metered:
    _meter: Meter
    _without_meter: Any

    @property
    def websocket_base_url(self) -> Any:
        """Each of OpenAI's WebSocket APIs reads this to connect, and none goes through `request`."""
        if "websocket_base_url" not in vars(self):
            raise AttributeError("websocket_base_url")
        if not _is_copying.get():
            self._meter.check_unmetered("a WebSocket connection")
        return vars(self)["websocket_base_url"]

    @websocket_base_url.setter
    def websocket_base_url(self, url: Any) -> None:
        vars(self)["websocket_base_url"] = url

    def copy(self, **changes: Any) -> Any:
        token = _is_copying.set(True)
        try:
            return self._without_meter.copy(self, **changes)
        finally:
            _is_copying.reset(token)

    with_options = copy

    def _process_response(self, **arguments: Any) -> Any:
        # Anthropic's middleware may send a further request while a stream is read, with no hold open.
        if call := _call.get() or self._meter.stray_call_for(arguments["options"]):
            call.follow(arguments["response"])
        return self._without_meter._process_response(self, **arguments)


class _Sync(_Metered):
    _blocking: Blocking

    def request(self, cast_to: Any, options: Any, **arguments: Any) -> Any:
        call = self._meter.call_for(options)
        token = _call.set(call)
        try:
            if call is None:
                return self._without_meter.request(self, cast_to, options, **arguments)
            with self._blocking(call.hold):
                return self._without_meter.request(self, cast_to, call.options(), **arguments)
        finally:
            _call.reset(token)


class _Async(_Metered):
    async def request(self, cast_to: Any, options: Any, **arguments: Any) -> Any:
        call = self._meter.call_for(options)
        token = _call.set(call)
        try:
            if call is None:
                return await self._without_meter.request(self, cast_to, options, **arguments)
            async with call.hold:
                return await self._without_meter.request(self, cast_to, call.options(), **arguments)
        finally:
            _call.reset(token)
