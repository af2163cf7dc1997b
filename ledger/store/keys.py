"""HTTP keys, stored hashed. A token has 256 random bits, so a fast hash is enough."""

import secrets
from hashlib import sha256
from typing import Literal, NamedTuple

from ledger.clock import now_us
from ledger.store.connections import Connection, Pool

Role = Literal["agent", "orchestrator", "finance", "engineering_lead", "admin"]


class Key(NamedTuple):
    """A key without a `tenant` spans all tenants. One with an `agent_id` acts only as that agent."""

    id: str
    name: str
    role: Role
    tenant: str | None
    agent_id: str | None
    created_us: int
    revoked_us: int | None


_COLUMNS = ", ".join(Key._fields)


async def create_key(
    source: Connection | Pool, name: str, role: Role, tenant: str | None, agent_id: str | None = None
) -> tuple[Key, str]:
    """The key, and its token, which cannot be had again."""
    key = Key(f"key-{secrets.token_hex(6)}", name, role, tenant, agent_id, now_us(), None)
    token = f"bl_{secrets.token_urlsafe(32)}"
    query = f"INSERT INTO keys ({_COLUMNS}, hash) VALUES ($1, $2, $3, $4, $5, $6, $7, $8)"
    await source.execute(query, *key, _hash(token))
    return key, token


async def find_key(source: Connection | Pool, token: str) -> Key | None:
    row = await source.fetchrow(
        f"SELECT {_COLUMNS} FROM keys WHERE hash = $1 AND revoked_us IS NULL", _hash(token)
    )
    return Key(*row) if row else None


def _hash(token: str) -> bytes:
    return sha256(token.encode(errors="replace")).digest()
