"""Sends events and waits until the ledger says what became of them."""

import asyncio
from contextlib import suppress

import msgspec
import nats.errors

from ledger.client.connection import CLOSED, OUT_OF_REACH, PAUSE_SECONDS
from ledger.client.outbox import Encoded, NotStored, next_message, undelivered
from ledger.client.session import Session
from ledger.messages.events import Receipt, Rejection

_FIRST_WAIT_SECONDS = 2.0


async def record(session: Session, events: list[Encoded], timeout: float) -> Receipt:
    if cause := CLOSED if session.outbox.is_closed else await session.outbox.delivery(timeout):
        raise undelivered(events, cause)
    total, start = Receipt(0, 0, []), 0
    while message := next_message(events, start):
        receipt = await _record_message(session, [body for body, _ in message], timeout)
        if isinstance(receipt, str):
            raise undelivered(events[start:], receipt)
        total.recorded += receipt.recorded
        total.duplicates += receipt.duplicates
        total.rejected += [Rejection(start + each.index, each.reason) for each in receipt.rejected]
        start += len(message)
    return total


async def _record_message(session: Session, bodies: list[bytes], timeout: float) -> Receipt | str:
    """A receipt is lost if the writer or the broker dies at the wrong moment. A second copy earns another."""
    connection, cause, inbox, wait_seconds = session.connection, OUT_OF_REACH, None, _FIRST_WAIT_SECONDS
    try:
        async with asyncio.timeout(timeout):
            while not connection.nats.is_connected:
                await asyncio.sleep(PAUSE_SECONDS)
            inbox = await connection.nats.subscribe(connection.nats.new_inbox())
            while True:
                try:
                    await session.outbox.publish(bodies, wait_seconds, inbox.subject)
                except NotStored as failure:
                    cause = str(failure)
                    await asyncio.sleep(PAUSE_SECONDS)
                    continue
                cause = "the broker has them, but no writer has said that they are recorded"
                with suppress(nats.errors.TimeoutError):
                    return msgspec.json.decode((await inbox.next_msg(wait_seconds)).data, type=Receipt)
                wait_seconds *= 2
    except (TimeoutError, nats.errors.Error):
        return cause
    finally:
        if inbox is not None:
            with suppress(nats.errors.Error):
                await inbox.unsubscribe()
