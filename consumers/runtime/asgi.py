"""What the two HTTP doors share of ASGI."""

from collections.abc import Awaitable, Callable
from typing import Any

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
App = Callable[[Any, Any, Any], Awaitable[None]]

# The listener puts this key in a request's scope once `receive` can give the whole body without waiting.
BODY_HAS_COME = "body_has_come"
