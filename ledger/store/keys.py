"""HTTP keys, stored hashed. A token has 256 random bits, so a fast hash is enough."""

import secrets
from datetime import datetime
from hashlib import sha256
from typing import Literal, NamedTuple

from msgspec import Struct

from ledger.clock import now_us, to_datetime
from ledger.errors import Invalid
from ledger.messages.decoding import check_text
from ledger.store.connections import Connection, Pool
from ledger.subjects import check_tenant

Role = Literal["agent", "orchestrator", "finance", "engineering_lead", "admin"]

# An entry's `by` has the name and the id, and is itself an id.
MAX_NAME_BYTES = 100
TOKEN_PREFIX = "bl_"


class KeyDetails(Struct, omit_defaults=True):
    """A `tenant` of null spans all tenants. Only a key that was just created has its `token`."""

    id: str
    name: str
    role: Role
    tenant: str | None
    agent_id: str | None
    created_at: datetime
    revoked_at: datetime | None
    token: str | None = None


class Key(NamedTuple):
    """A key without a `tenant` spans all tenants. One with an `agent_id` acts only as that agent."""

    id: str
    name: str
    role: Role
    tenant: str | None
    agent_id: str | None
    created_us: int
    revoked_us: int | None

    def details(self, token: str | None = None) -> KeyDetails:
        revoked_at = None if self.revoked_us is None else to_datetime(self.revoked_us)
        created_at = to_datetime(self.created_us)
        return KeyDetails(
            self.id, self.name, self.role, self.tenant, self.agent_id, created_at, revoked_at, token
        )


_COLUMNS = ", ".join(Key._fields)


async def create_key(
    source: Connection | Pool, name: str | None, role: Role, tenant: str | None, agent_id: str | None = None
) -> tuple[Key, str]:
    """The key, and its token, which cannot be had again."""
    if name is None:
        name = agent_id if agent_id and len(agent_id.encode(errors="replace")) <= MAX_NAME_BYTES else role
    _check(name, role, tenant, agent_id)
    key = Key(f"key-{secrets.token_hex(6)}", name, role, tenant, agent_id, now_us(), None)
    token = f"{TOKEN_PREFIX}{secrets.token_urlsafe(32)}"
    query = f"INSERT INTO keys ({_COLUMNS}, hash) VALUES ($1, $2, $3, $4, $5, $6, $7, $8)"
    await source.execute(query, *key, token_hash(token))
    return key, token


async def find_key(source: Connection | Pool, token: str) -> Key | None:
    row = await source.fetchrow(
        f"SELECT {_COLUMNS} FROM keys WHERE hash = $1 AND revoked_us IS NULL", token_hash(token)
    )
    return Key(*row) if row else None


async def live_keys(source: Connection | Pool, limit: int) -> dict[bytes, Key]:
    """The newest keys that are not revoked, by the hashes of their tokens."""
    query = f"SELECT hash, {_COLUMNS} FROM keys WHERE revoked_us IS NULL ORDER BY created_us DESC LIMIT $1"
    return {digest: Key(*fields) for digest, *fields in await source.fetch(query, limit)}


async def list_keys(
    source: Connection | Pool, tenant: str | None, after: str = "", limit: int | None = None
) -> list[Key]:
    """One tenant's keys, or with None every key, in the order of their ids."""
    query = f"""
        SELECT {_COLUMNS} FROM keys WHERE ($1::text IS NULL OR tenant = $1) AND id > $2 ORDER BY id LIMIT $3
    """
    return [Key(*row) for row in await source.fetch(query, tenant, after, limit)]


async def revoke_key(source: Connection | Pool, key_id: str, tenant: str | None) -> Key | None:
    """None if there is no such key in `tenant`, where one is given."""
    query = f"""
        UPDATE keys SET revoked_us = coalesce(revoked_us, $3)
        WHERE id = $1 AND ($2::text IS NULL OR tenant = $2) RETURNING {_COLUMNS}
    """
    row = await source.fetchrow(query, key_id, tenant, now_us())
    return Key(*row) if row else None


def token_hash(token: str) -> bytes:
    return sha256(token.encode(errors="replace")).digest()


def _check(name: str, role: Role, tenant: str | None, agent_id: str | None) -> None:
    check_text(name, "name")
    if not 0 < len(name.encode()) <= MAX_NAME_BYTES:
        raise Invalid(f"must take 1 to {MAX_NAME_BYTES} bytes", "name")
    if tenant is not None:
        check_tenant(tenant)
    if agent_id is not None:
        check_text(agent_id, "agent_id")
        if not agent_id or role != "agent" or tenant is None:
            raise Invalid("must name an agent, and goes only with the role agent and one tenant", "agent_id")
