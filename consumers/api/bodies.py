"""The bodies of routes, derived from the requests that they become, so that the two cannot differ."""

from functools import cache
from typing import Any, TypeVar

import msgspec
from msgspec import NODEFAULT

from ledger.messages import decoding
from ledger.messages.fields import Strict

T = TypeVar("T")

# The service fills these in. A caller who could set them could act under another's name.
_RESERVED = ("by", "only_agent", "after")


def body_of(source: type[msgspec.Struct], *left_out: str, name: str = "", **added: Any) -> type[Any]:
    """The fields of a request, less those that its route takes from elsewhere. `added` ones are optional."""
    fields: list[Any] = [
        (field.name, field.type, *([] if field.default is NODEFAULT else [field.default]))
        for field in msgspec.structs.fields(source)
        if field.name not in (*_RESERVED, *left_out, *added)
    ]
    fields += [(key, kind | None, None) for key, kind in added.items()]
    return msgspec.defstruct(
        name or f"{source.__name__}Body", fields, bases=(Strict,), module=__name__, frozen=True, kw_only=True
    )


def decode_body(kind: type[T], data: bytes) -> T:
    """An empty body stands for an empty object."""
    value: T = decoding.decode(_decoder(kind), data if data.strip() else b"{}")  # type: ignore[arg-type]
    return value


@cache
def _decoder(kind: type[Any]) -> msgspec.json.Decoder[Any]:
    return msgspec.json.Decoder(kind)
