"""Finds the usage in a response's bytes as they pass: one JSON body, or a stream of server-sent events."""

from typing import Any

import msgspec

from ledger.client.metering.estimates import Estimate
from ledger.client.responses import report_of

ESTIMATED = {"usage": "estimated"}


class _Choice(msgspec.Struct):
    delta: dict[str, Any] | None = None


class _Event(msgspec.Struct):
    """The few fields of a body or an event that say anything about its cost."""

    type: str | None = None
    model: Any = None
    service_tier: Any = None
    usage: dict[str, Any] | None = None
    choices: list[_Choice] | None = None
    message: "_Event | str | None" = None
    response: "_Event | None" = None


_decode = msgspec.json.Decoder(_Event).decode


class Tally:
    def __init__(self, estimate: Estimate, *, is_stream: bool, hides_usage: bool) -> None:
        self._estimate, self._is_stream = estimate, is_stream
        # The caller did not ask for the usage chunk, and may expect a choice in every chunk.
        self._hides_usage = hides_usage
        self._unread = bytearray()
        self._found: dict[str, Any] = {}
        # Pieces of output since usage was last reported. Each is at least one token.
        self._pieces = 0

    def read(self, chunk: bytes) -> bytes:
        """Return what the caller should get."""
        self._unread += chunk
        if not self._is_stream:
            return chunk
        lines = []
        if b"\n" in chunk:
            *lines, self._unread = self._unread.split(b"\n")
        kept = [line + b"\n" for line in lines if self._read_line(line)]
        return b"".join(kept) if self._hides_usage else chunk

    def end(self) -> bytes:
        """Return whatever was held back."""
        rest, self._unread = bytes(self._unread), bytearray()
        if not self._is_stream:
            self._read_json(rest)
            return b""
        return rest if self._read_line(rest) and self._hides_usage else b""

    def settlement(self) -> dict[str, Any]:
        """The arguments of `Hold.settle`. Counts that the provider did not report are labelled."""
        report = report_of(self._found)
        if report is None:
            tokens_output = self._pieces if self._is_stream else self._estimate.tokens_output
            counts = {"tokens_input": self._estimate.tokens_input, "tokens_output": tokens_output}
            return counts | {"labels": ESTIMATED}
        # Anthropic reports the output only at the start and the end.
        reported = report.usage.get("output_tokens")
        if isinstance(reported, int) and self._pieces > reported:
            usage = report.usage | {"output_tokens": self._pieces}
            return {"response": usage, "model": report.model, "labels": ESTIMATED}
        return {"response": report.usage, "model": report.model}

    def _read_line(self, line: bytes | bytearray) -> bool:
        """Whether to pass it on."""
        if not line.startswith(b"data:") or (event := self._read_json(line[5:])) is None:
            return True
        if event.usage is None and _is_output(event):
            self._pieces += 1
        return event.usage is None or event.choices != []

    def _read_json(self, data: bytes | bytearray) -> _Event | None:
        try:
            event = _decode(data)
        except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
            return None
        holder = event.message if isinstance(event.message, _Event) else event.response or event
        found = self._found
        found |= {key: value for key in ("model", "service_tier") if (value := getattr(holder, key))}
        if holder.usage:
            # Counts are cumulative, and a later report leaves out or nulls those that it does not repeat.
            repeated = {key: value for key, value in holder.usage.items() if value is not None}
            found["usage"], self._pieces = found.get("usage", {}) | repeated, 0
        return event


def _is_output(event: _Event) -> bool:
    if not event.choices:
        return (event.type or "").endswith("delta")
    delta = event.choices[0].delta
    return delta is None or any(value for key, value in delta.items() if key != "role")
