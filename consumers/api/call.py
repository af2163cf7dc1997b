"""One HTTP request, with its caller, its tenant, and the ways to the ledger."""

import asyncio
from codecs import BOM_UTF8
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar
from urllib.parse import unquote

import msgspec
from litestar import Request, Response
from litestar.connection import ASGIConnection
from litestar.exceptions import HTTPException, InternalServerException
from litestar.handlers import BaseRouteHandler
from msgspec.structs import asdict, replace

from consumers.api.access import access_of, admit, token_of
from consumers.api.bodies import decode_body
from consumers.api.intake import Intake
from consumers.api.problems import Problem, forbidden
from consumers.api.queries import check_names
from consumers.runtime.backends import Backends
from consumers.runtime.keyring import Keyring
from ledger.book import Book
from ledger.client.requesting import DEFAULT_TIMEOUT_SECONDS
from ledger.clock import now_us
from ledger.errors import Invalid
from ledger.messages import decoding, requests
from ledger.messages.answers import Refusal, Reply
from ledger.store import loading
from ledger.store.keys import Key
from ledger.subjects import DEFAULT_TENANT, check_tenant

T = TypeVar("T")
R = TypeVar("R", bound=requests.Request)

IDEMPOTENCY_HEADER = "Idempotency-Key"


@dataclass
class Shared:
    """What all calls to one process share."""

    backends: Backends
    keyring: Keyring
    intake: Intake
    is_stopping: bool = False
    # What each open signal stream waits on.
    streams: set[asyncio.Event] = field(default_factory=set)

    def wake_streams(self) -> None:
        for has_news in self.streams:
            has_news.set()


class Call(Request[None, Key, Any]):
    @property
    def shared(self) -> Shared:
        shared: Shared = self.app.state["shared"]
        return shared

    @property
    def backends(self) -> Backends:
        return self.shared.backends

    @property
    def key(self) -> Key:
        return self.auth

    @property
    def named_tenant(self) -> str | None:
        """None if the key spans tenants and the call picks none."""
        named: str | None = self.scope["state"].get("tenant")
        return named or self.key.tenant

    @property
    def tenant(self) -> str:
        return self.named_tenant or DEFAULT_TENANT

    def pick_tenant(self, name: str | None) -> None:
        if name is None:
            return
        check_tenant(name)
        if self.key.tenant not in (None, name):
            raise forbidden(f"this key is for tenant {self.key.tenant!r} only")
        if self.named_tenant not in (None, name):
            raise Invalid(f"is {name!r}, but the call is for {self.named_tenant!r}", "tenant")
        self.check_listed(name)
        self.state["tenant"] = name

    def check_listed(self, tenant: str | None) -> None:
        """Events go on to the writer, which keeps them as rejects of `default`. So that is always open."""
        if tenant is None or tenant == DEFAULT_TENANT or self.scope["path"] == "/v1/events":
            return
        if unlisted := self.backends.tenants.refusal(tenant):
            raise unlisted

    def confine_to(self, *owners: str | None) -> None:
        """Refuse a key that is bound to an agent other than these."""
        if self.key.agent_id is not None and self.key.agent_id not in owners:
            raise forbidden(f"this key may act only as agent {self.key.agent_id!r}")

    def confined_capsule(self, named: str | None) -> str | None:
        """The capsule that a call is for. A key that is bound to one implies it, and refuses any other."""
        own = self.key.capsule_id
        if own is not None and named not in (None, own):
            raise forbidden(f"this key is for capsule {own!r} only")
        return own if named is None else named

    @property
    def idempotency_key(self) -> str | None:
        written = self.headers.get(IDEMPOTENCY_HEADER, "")
        # Headers arrive as Latin-1, and the IETF's draft puts this one in quotes.
        with suppress(UnicodeError):
            written = written.encode("latin-1").decode()
        decoding.check_text(written := written.strip('"'), IDEMPOTENCY_HEADER)
        return written or None

    async def content(self) -> bytes:
        try:
            return (await self.body()).removeprefix(BOM_UTF8)
        except InternalServerException:
            raise Problem(400, "invalid", "the body was cut short") from None
        except HTTPException as error:
            if error.status_code != 413:
                raise
            most = self.route_handler.resolve_request_max_body_size()
            raise Problem(413, "too_large", f"this route takes a body of at most {most:,} bytes") from None

    async def read(self, kind: type[T]) -> T:
        """The body, strictly decoded. If it has a `tenant`, that becomes the call's."""
        body = decode_body(kind, await self.content())
        self.pick_tenant(getattr(body, "tenant", None))
        return body

    async def read_as(self, kind: type[R], **from_path: Any) -> R:
        """The request that the route's declared body and its path make up."""
        fields = asdict(await self.read(access_of(self.route_handler).body))
        fields.pop("tenant", None)
        return kind(**fields, **from_path)

    async def submit(self, request: requests.Request, timeout: float = DEFAULT_TIMEOUT_SECONDS) -> Reply:
        """Have the writer decide a request in the caller's name, after the caller's events."""
        intake, tenant, key = self.shared.intake, self.tenant, self.key
        after = intake.after(tenant)
        signed = replace(key.sign(request), after=after)
        if key.capsule_id is not None and hasattr(request, "capsule_id"):
            signed = replace(signed, capsule_id=self.confined_capsule(request.capsule_id))
        reply = await self.backends.requester.ask(tenant, signed, timeout)
        if reply.ok:
            intake.passed(tenant, after)
        return reply

    async def decide(self, request: requests.Request) -> Reply:
        """Like `submit`, for a call's only request: the Idempotency-Key header may stand in for its id."""
        if (header := self.idempotency_key) is not None:
            if request.id not in (None, header):
                raise Invalid(f"differs from the {IDEMPOTENCY_HEADER} header: send one of them", "id")
            request = replace(request, id=header)
        return await self.submit(request)

    async def answer(self, request: requests.Request, limit_status: int = 429) -> Response[Any]:
        """The writer's answer as it came. A refusal is raised as a problem."""
        return Response(granted(await self.decide(request), limit_status))

    async def look(self, question: Callable[[Book, int], T | Refusal]) -> T:
        """Ask a question of the tenant's present state. It reads the primary, and so sees every answer."""
        at_us = now_us()
        found = await loading.ask(self.backends.pool, self.tenant, lambda book: question(book, at_us))
        if isinstance(found, Refusal):
            raise Problem.of(found)
        return found


def granted(reply: Reply, limit_status: int = 429) -> msgspec.Raw:
    if reply.refusal is not None:
        raise Problem.of(reply.refusal, limit_status)
    return reply.answer


async def guard(call: ASGIConnection[Any, Any, Any, Any], handler: BaseRouteHandler) -> None:
    """Runs before every route: finds the key, checks its role, picks the tenant and checks the URL's text."""
    access = access_of(handler)
    if access.roles is None:
        return
    if not isinstance(call, Call):
        raise forbidden("this route is closed")
    call.scope["auth"] = await admit(call.shared.keyring, token_of(call), access)
    call.check_listed(call.key.tenant)
    if call.scope["query_string"]:
        for name, value in call.query_params.multi_items():
            decoding.check_text(value, decoding.printable(name), prose=True)
            if name == "tenant":
                call.pick_tenant(value)
        check_names(handler, call.query_params)
    call.scope["path_params"] = {name: _path_id(name, value) for name, value in call.path_params.items()}


def _path_id(name: str, value: Any) -> Any:
    if not isinstance(value, str):
        return value
    try:
        text = unquote(value, errors="strict")
    except UnicodeDecodeError:
        raise Invalid("is not percent-encoded UTF-8", name) from None
    decoding.check_text(text, name)
    return text
