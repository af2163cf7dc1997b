"""Choosing a loopback port."""

import random
import socket
from contextlib import suppress
from pathlib import Path

from ledger.errors import OperatorError

LOOPBACK = "127.0.0.1"

# Below the kernel's range for outgoing connections, so that none takes the port during a restart.
_AUTOMATIC_PORTS = range(15_000, 32_000)


def obstacle(port: int) -> str | None:
    """Why nothing can listen on the port, or None if it is free."""
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((LOOPBACK, port))
        except OverflowError:
            return "a port is a number from 0 to 65535"
        except OSError as error:
            return str(error.strerror).lower()
    return None


def free_port(remembered_in: Path | None = None) -> int:
    """A free port: last time's if possible, so that running agents find the server again."""
    # The system's generator, because processes with one seed would all choose the same port.
    candidates = random.SystemRandom().sample(_AUTOMATIC_PORTS, 200)
    if remembered_in is not None:
        with suppress(OSError, ValueError):
            candidates.insert(0, int(remembered_in.read_text()))
    for port in candidates:
        if port and obstacle(port) is None:
            return port
    raise OperatorError(f"Found no free port on {LOOPBACK}.")
