"""Turns a body of events into messages for the stream, and their receipts into one."""

import secrets
from collections.abc import Iterator
from typing import NamedTuple

import msgspec
from msgspec import Raw, Struct

from consumers.api import cloudevents
from consumers.api.call import Call
from ledger.clock import now_us
from ledger.errors import Invalid
from ledger.messages import decoding
from ledger.messages.events import Receipt, Rejection
from ledger.store.committing import Reject
from ledger.store.reading import keep_rejects
from ledger.subjects import MAX_MESSAGE_BYTES

MAX_EVENT_BYTES = MAX_MESSAGE_BYTES - 2

_FIELDS = msgspec.json.Decoder(dict[str, Raw])
_MARK = f'"{cloudevents.MARK}"'.encode()
_encode = msgspec.json.Encoder().encode


class Queued(Struct):
    """JetStream has the events, and Postgres does not yet. Any rejects among them appear later."""

    queued: int


class _Sorted(NamedTuple):
    """The items that go on to the writer and those that cannot, each under its index in the body."""

    passed: dict[int, bytes]
    rejected: dict[int, tuple[bytes, Invalid]]


async def record(call: Call, body: bytes, event_id: str | None = None) -> Receipt | Queued:
    """`event_id` is for the events that have none: in an array, with their index added."""
    is_wrapped = call.content_type[0].lower() in cloudevents.MEDIA_TYPES
    needs_reading = is_wrapped or _MARK in body or call.key.agent_id is not None or event_id is not None
    if not needs_reading and len(body) <= MAX_MESSAGE_BYTES:
        receipts = await call.shared.intake.record(call.tenant, [body])
        return receipts[0] if receipts else Queued(_count(body))
    passed, rejected = _sort(call, body, is_wrapped, event_id)
    if rejected:
        await keep_rejects(call.backends.pool, _as_rejects(call.tenant, rejected))
    groups = list(_group(passed))
    messages = [b"[" + b",".join([passed[index] for index in group]) + b"]" for group in groups]
    receipts = await call.shared.intake.record(call.tenant, messages)
    if receipts is None:
        return Queued(len(passed))
    rejections = [Rejection(index, str(error)) for index, (_, error) in rejected.items()]
    for group, receipt in zip(groups, receipts, strict=True):
        rejections += [Rejection(group[each.index], each.reason) for each in receipt.rejected]
    return Receipt(
        sum(receipt.recorded for receipt in receipts),
        sum(receipt.duplicates for receipt in receipts),
        sorted(rejections, key=lambda each: each.index),
    )


def _count(body: bytes) -> int:
    try:
        return len(decoding.split(body))
    except Invalid:
        return 1


def _sort(call: Call, body: bytes, is_wrapped: bool, event_id: str | None) -> _Sorted:
    """Only well-formed objects pass, so the writer cannot find other events in them than were checked."""
    found, is_array = _Sorted({}, {}), decoding.is_array(body)
    for index, item in enumerate(decoding.split(body)):
        try:
            fields, event = decoding.decode_json(_FIELDS, item), item
            if is_wrapped or cloudevents.MARK in fields:
                event = _encode(fields := cloudevents.unwrap(item))
            elif event_id is not None and bytes(fields.get("id", b"null")) == b"null":
                event = _encode(fields | {"id": f"{event_id}-{index}" if is_array else event_id})
            if call.key.agent_id is not None:
                call.confine_to(_agent_of(fields))
            if len(event) > MAX_EVENT_BYTES:
                raise Invalid(f"an event may take {MAX_EVENT_BYTES:,} bytes, not {len(event):,}")
            found.passed[index] = event
        except Invalid as error:
            found.rejected[index] = (item, error.with_traceback(None))
    return found


def _agent_of(fields: dict[str, Raw]) -> str:
    try:
        return msgspec.json.decode(fields["agent_id"], type=str)
    except (KeyError, msgspec.DecodeError, UnicodeDecodeError):
        raise Invalid("is required, as text", "agent_id") from None


def _group(items: dict[int, bytes]) -> Iterator[list[int]]:
    group: list[int] = []
    size = 1
    for index, item in items.items():
        if size + len(item) + 1 > MAX_MESSAGE_BYTES:
            yield group
            group, size = [], 1
        group.append(index)
        size += len(item) + 1
    if group:
        yield group


def _as_rejects(tenant: str, rejected: dict[int, tuple[bytes, Invalid]]) -> list[Reject]:
    place, received_us = f"http-{secrets.token_hex(12)}", now_us()
    return [
        Reject(
            tenant, f"{place}-{index}", received_us, error.field, decoding.printable(str(error), 1000), item
        )
        for index, (item, error) in rejected.items()
    ]
