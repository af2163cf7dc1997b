"""The hash chain: each entry's stored bytes are hashed onto the hash before."""

from hashlib import sha256


def first_hash(tenant: str) -> bytes:
    """Starting from the tenant's name keeps one tenant's chain from passing as another's."""
    return sha256(b"budget-ledger:" + tenant.encode()).digest()


def next_hash(previous: bytes, body: bytes) -> bytes:
    return sha256(previous + body).digest()
