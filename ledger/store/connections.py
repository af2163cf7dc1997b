"""Connections to Postgres, with the timeouts that it does not set by itself."""

import ssl
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
from typing import TYPE_CHECKING, Any, TypeAlias

import asyncpg
from asyncpg.pool import PoolConnectionProxy

from ledger.errors import OperatorError

if TYPE_CHECKING:
    Connection: TypeAlias = asyncpg.Connection[asyncpg.Record] | PoolConnectionProxy[asyncpg.Record]
    OwnConnection: TypeAlias = asyncpg.Connection[asyncpg.Record]
    Pool: TypeAlias = asyncpg.Pool[asyncpg.Record]
else:
    Connection, OwnConnection, Pool = asyncpg.Connection, asyncpg.Connection, asyncpg.Pool

# What a query raises when the server is down, restarting or out of reach.
UNREACHABLE = (
    OSError,
    asyncpg.InterfaceError,
    asyncpg.PostgresConnectionError,
    asyncpg.OperatorInterventionError,
    asyncpg.TooManyConnectionsError,
)

_CONNECT_SECONDS = 10
_SETTINGS = {
    "application_name": "budget-ledger",
    "jit": "off",
    "tcp_keepalives_idle": "10",
    "tcp_keepalives_interval": "5",
    "tcp_keepalives_count": "3",
}


async def connect(dsn: str, *, command_timeout: float | None = None, **settings: str) -> OwnConnection:
    with _explained():
        return await asyncpg.connect(
            dsn,
            timeout=_CONNECT_SECONDS,
            command_timeout=command_timeout,
            server_settings=_SETTINGS | settings,
        )


@asynccontextmanager
async def connected(dsn: str) -> AsyncIterator[OwnConnection]:
    connection = await connect(dsn)
    try:
        yield connection
    finally:
        connection.terminate()


async def open_pool(dsn: str, size: int = 10, command_timeout: float = 60) -> Pool:
    with _explained():
        return await asyncpg.create_pool(
            dsn,
            min_size=1,
            max_size=size,
            timeout=_CONNECT_SECONDS,
            command_timeout=command_timeout,
            server_settings=_SETTINGS,
            reset=_leave_as_it_is,
        )


async def _leave_as_it_is(connection: Any) -> None:
    """Pooled connections keep no session state, so the default reset would be a wasted round trip."""


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except ssl.SSLCertVerificationError as error:
        cause = error.verify_message.rstrip(".")
        raise OperatorError(
            f"Cannot connect to Postgres: its certificate is not trusted ({cause}). "
            "Use a host name that it has, and name its authority in the DSN with sslrootcert=FILE."
        ) from None
    except FileNotFoundError:
        raise OperatorError(
            "Cannot connect to Postgres: its socket, or a file that the DSN names in sslrootcert, "
            "sslcert or sslkey, does not exist."
        ) from None
    except asyncpg.UndefinedObjectError as error:
        raise OperatorError(f"Cannot connect to Postgres: {error}. Take it out of the DSN.") from None
    except ValueError as error:
        if str(error).startswith("root certificate file"):
            raise OperatorError(
                "Cannot connect to Postgres: this sslmode needs the authority that signed the server's "
                "certificate. Name it in the DSN with sslrootcert=FILE."
            ) from None
        if str(error).startswith("`sslmode`"):
            raise OperatorError(f"The Postgres DSN cannot be read: {error}.") from None
        # The driver's own message can quote the DSN, and so its password.
        raise OperatorError(
            "The Postgres DSN cannot be read. Write it as postgresql://USER:PASSWORD@HOST:PORT/DATABASE, "
            "with special characters percent-encoded."
        ) from None
    except (*UNREACHABLE, asyncpg.PostgresError) as error:
        raise OperatorError(f"Cannot connect to Postgres: {error or 'it did not answer'}") from error
