"""One request of an SDK: whether it spends, what to hold for it, and how to send it."""

import copy
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from ledger.client.errors import LedgerError, QuotaExceeded, invalid
from ledger.client.holds import Hold
from ledger.client.metering.estimates import estimate
from ledger.client.metering.reading import Reading
from ledger.client.metering.tally import Tally
from ledger.client.session import Session
from ledger.messages.answers import Refusal

DEFAULT_TOKENS_OUTPUT = 4096

_METERED = re.compile(r"(/v1)?/(chat/completions|completions|responses(/compact)?|embeddings|messages)")
# Any other POST is taken to spend, so that a route that an SDK gains tomorrow does not slip by.
_FREE = re.compile(
    r"(/v1)?/(messages/count_tokens|responses/input_tokens|moderations|chat/completions/[^/]+|.+/cancel"
    r"|(files|uploads|conversations|skills|organizations?|projects)(/.*)?)"
)


@dataclass(frozen=True)
class Meter:
    session: Session
    # `Ledger.hold`, with the agent, capsule, provider and labels filled in.
    hold: Callable[..., Hold]
    provider: str | None
    default_tokens_output: int
    allows_unmetered: bool

    def call_for(self, options: Any) -> "Call | None":
        """None if the request is to be sent as it is."""
        path = _path(options)
        if options.method.lower() != "post" or _FREE.fullmatch(path):
            return None
        if not _METERED.fullmatch(path) or not isinstance(options.json_data, Mapping):
            self.check_unmetered(f"POST {path}")
            return None
        body = {**options.json_data, **(options.extra_json or {})}
        if body.get("background") is True:
            self.check_unmetered("a background response")
            return None
        return Call(self, options, body, path)

    def stray_call_for(self, options: Any) -> "Call | None":
        """For a request that has been sent already, and can only be booked."""
        return self.call_for(options) if _METERED.fullmatch(_path(options)) else None

    def check_unmetered(self, what: str) -> None:
        if not self.allows_unmetered:
            remedy = 'use a plain client inside ledger.hold(), or pass unmetered="allow"'
            detail = f"{what} may spend money, and cannot be metered"
            raise LedgerError(Refusal(reason="forbidden", detail=detail, remedy=remedy))


class Call:
    def __init__(self, meter: Meter, options: Any, body: dict[str, Any], path: str) -> None:
        self._meter, self._options = meter, options
        # An iterator can be read only once, and both the estimate and the SDK must read it.
        self._body = {key: list(item) if isinstance(item, Iterator) else item for key, item in body.items()}
        self._model = body.get("model")
        if not isinstance(self._model, str):
            raise invalid("model", "is required to meter a call")
        self._estimate = estimate(
            self._body, 0 if path.endswith("embeddings") else meter.default_tokens_output
        )
        self._hides_usage = False
        if body.get("stream") is True and path.endswith("completions"):
            asked = given if isinstance(given := body.get("stream_options"), Mapping) else {}
            self._hides_usage = not asked.get("include_usage")
            self._body["stream_options"] = {**asked, "include_usage": True}
        self.hold = meter.hold(model=self._model, **self._estimate._asdict())

    def options(self) -> Any:
        """What to send, once the hold is granted."""
        if self.hold.degraded and self.hold.model == self._model:
            detail = f"a limit moved this call to {self.hold.provider!r}, which this client cannot reach"
            raise QuotaExceeded(Refusal(reason="quota_exceeded", detail=detail))
        options = copy.copy(self._options)
        options.json_data, options.extra_json = self._body | {"model": self.hold.model}, None
        return options

    def follow(self, response: Any) -> None:
        """From here on the money is spent, even if the SDK then fails to parse the answer."""
        if response.is_success:
            is_stream = "text/event-stream" in response.headers.get("content-type", "")
            tally = Tally(self._estimate, is_stream=is_stream, hides_usage=self._hides_usage)
            self.hold._outlive_block()
            Reading(self._meter.session, self.hold, tally, self._meter.provider).follow(response)


def _path(options: Any) -> str:
    return "/" + str(urlsplit(options.url).path).strip("/")
