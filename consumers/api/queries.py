"""Query parameters are as strict as bodies: a mistyped `tenant` would book spend to the wrong one."""

from collections.abc import Iterable

from litestar.constants import RESERVED_KWARGS
from litestar.handlers import BaseRouteHandler
from litestar.params import QueryParameter

from ledger.errors import Invalid
from ledger.messages.decoding import printable

# Part of the `opt` of a route that reads its query itself.
OWN_QUERY = {"own_query": True}

_BLANK_PAGING = (b"after=", b"limit=")


def without_blank_paging(query: bytes) -> bytes:
    """A loop over pages has no `after` yet when it asks for the first."""
    return b"&".join(part for part in query.split(b"&") if part not in _BLANK_PAGING)


def check_names(handler: BaseRouteHandler, names: Iterable[str]) -> None:
    given = [name for name in names if name != "tenant"]
    if not given or handler.opt.get("own_query"):
        return
    known = [
        field.kwarg_definition.name or name
        for name, field in handler.parsed_fn_signature.parameters.items()
        if name not in RESERVED_KWARGS and isinstance(field.kwarg_definition, QueryParameter)
    ]
    for name in given:
        if name not in known:
            cause = f"is not a parameter of this route: use {', '.join([*known, 'tenant'])}"
            raise Invalid(cause, printable(name))
