"""Which NATS subjects each role may use: one definition for the embedded server and for deploy/."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass

from ledger.errors import Invalid

ROLES = ("service", "admin", "orchestrator", "agent")

_EVENTS = "LEDGER_EVENTS"
_SIGNALS = "LEDGER_SIGNALS"
_SUBJECT_KINDS = {
    "agent": ("events", "requests"),
    "orchestrator": ("events", "requests", "ticks"),
    "admin": ("events", "requests", "ticks", "admin"),
}


@dataclass(frozen=True)
class Permissions:
    """Allow lists. Whatever is not listed is denied."""

    publish: tuple[str, ...]
    subscribe: tuple[str, ...]


def permissions(role: str, tenant: str | None = None, durables: Sequence[str] = ()) -> Permissions:
    """What a role may do, in every tenant or in one.

    A wildcard cannot match part of a consumer's name, so only listing a tenant's `durables` keeps its
    user away from the consumers of other tenants.
    """
    _check(role, tenant, durables)
    if role == "service":
        return Permissions(publish=(">",), subscribe=(">",))
    own = [f"ledger.{kind}.{tenant or '*'}" for kind in _SUBJECT_KINDS[role]]
    own += ["$JS.API.INFO", "$JS.API.STREAM.NAMES", f"$JS.API.STREAM.INFO.{_SIGNALS}"]
    if tenant is None:
        spanning = (
            f"$JS.API.STREAM.INFO.{_EVENTS}",
            f"$JS.API.CONSUMER.CREATE.{_SIGNALS}",
            f"$JS.API.CONSUMER.CREATE.{_SIGNALS}.>",
            f"$JS.API.CONSUMER.DURABLE.CREATE.{_SIGNALS}.*",
        )
        return Permissions((*own, *spanning, *_consuming("*")), ("ledger.signals.>", "_INBOX.>"))
    for consumer in [f"{tenant}--{name}" for name in durables] or ["*"]:
        # The server checks that the filter in this subject is the consumer's real one.
        own.append(f"$JS.API.CONSUMER.CREATE.{_SIGNALS}.{consumer}.ledger.signals.{tenant}.>")
        own += _consuming(consumer)
    return Permissions(tuple(own), (f"ledger.signals.{tenant}.>", f"_INBOX.{tenant}.>"))


def render(allowed: Permissions) -> str:
    """The value of a user's `permissions` in a server's configuration."""
    lines = ["{"]
    for action, subjects in (("publish", allowed.publish), ("subscribe", allowed.subscribe)):
        lines += [f"  {action}: {{allow: [", *(f"    {json.dumps(subject)}" for subject in subjects), "  ]}"]
    return "\n".join([*lines, "}"])


def render_roles() -> str:
    """The variables $SERVICE, $ADMIN, $ORCHESTRATOR and $AGENT, each spanning tenants."""
    return "\n".join(f"{role.upper()} = {render(permissions(role))}\n" for role in ROLES)


def _consuming(consumer: str) -> list[str]:
    return [
        f"$JS.API.CONSUMER.INFO.{_SIGNALS}.{consumer}",
        f"$JS.API.CONSUMER.MSG.NEXT.{_SIGNALS}.{consumer}",
        f"$JS.API.CONSUMER.DELETE.{_SIGNALS}.{consumer}",
        # Acknowledgements and flow control have two forms; the newer starts with a domain and an account.
        f"$JS.ACK.{_SIGNALS}.{consumer}.>",
        f"$JS.ACK._.*.{_SIGNALS}.{consumer}.>",
        f"$JS.FC.{_SIGNALS}.{consumer}.>",
        f"$JS.FC._.*.{_SIGNALS}.{consumer}.>",
    ]


def _check(role: str, tenant: str | None, durables: Sequence[str]) -> None:
    if role not in ROLES:
        raise Invalid(f"must be one of {', '.join(ROLES)}", "role")
    if tenant is None:
        if durables:
            raise Invalid("needs a tenant", "durables")
        return
    if role == "service":
        raise Invalid("the service spans all tenants", "tenant")
    for field, name in [("tenant", tenant), *(("durables", name) for name in durables)]:
        if not re.fullmatch(r"[A-Za-z0-9_-]{1,64}", name):
            raise Invalid("must be 1 to 64 letters, digits, hyphens or underscores", field)
