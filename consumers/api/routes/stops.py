"""What is stopped and why; halting, resuming and capping."""

from typing import Annotated

from litestar import Response, get, post
from litestar.params import FromPath, FromQuery, QueryParameter
from msgspec import Struct
from msgspec.structs import replace

from consumers.api.access import EVERYONE, LEADS, READERS, allow
from consumers.api.bodies import body_of
from consumers.api.call import Call
from consumers.api.paging import PAGE, Limit
from consumers.api.problems import Problem
from consumers.runtime.suggestions import near_names
from ledger.clock import now_us
from ledger.messages.stops import CapUse, Changed, Explanation, HaltWork, ResumeWork, SetCap, Stop
from ledger.rules.explaining import explain, priced_names
from ledger.rules.halting import NAMED_SCOPES
from projections.reports import names, stops

_OPEN_CAPSULES = """
SELECT key FROM records
WHERE tenant = $1 AND kind = 'capsule' AND body ->> 'agent_id' = $2 AND NOT body ? 'closed'
ORDER BY key DESC LIMIT 200
"""


class Stops(Struct):
    stops: list[Stop]


class QuotaUse(Struct):
    quotas: list[CapUse]


class Name(Struct):
    known: bool
    near: list[str]


@get("/v1/stops", opt=allow(READERS))
async def list_stops(request: Call) -> Stops:
    """Every halt, tripped hard cap, budget, quota and limit that stops work now, with what lifts it."""
    return Stops(await stops.list_stops(request.backends.pool, request.tenant, now_us()))


@get("/v1/quota-use", opt=allow(READERS))
async def list_quota_use(request: Call, limit: Limit = PAGE) -> QuotaUse:
    """Agents' quotas and the limits in their current windows, the fullest first."""
    return QuotaUse(await stops.list_quota_use(request.backends.reads, request.tenant, now_us(), limit))


@get("/v1/agents/{id:str}/why", opt=allow(EVERYONE))
async def explain_agent(request: Call, id: FromPath[str]) -> Explanation:
    """Whether an agent can spend, all that is in its way, every cap on it, and its latest refusals."""
    request.confine_to(id)
    capsule_ids = tuple(
        row[0] for row in await request.backends.pool.fetch(_OPEN_CAPSULES, request.tenant, id)
    )
    if not capsule_ids and request.key.role != "agent":
        await _check_known(request, "agent", id)
    return await request.look(lambda book, at_us: explain(book, id, capsule_ids, at_us))


@get("/v1/names", opt=allow(READERS))
async def look_up_name(
    request: Call, of_scope: Annotated[str, QueryParameter(name="scope")], id: FromQuery[str]
) -> Name:
    """Whether a name in a scope, such as `agent`, `model` or `label:NAME`, is known, and names near it."""
    return await _name(request, of_scope, id)


@post("/v1/halts", opt=allow(LEADS, body_of(HaltWork)), status_code=200)
async def halt(request: Call) -> Response[Changed]:
    """Stop an agent, capsule, story, wave, `label:NAME` or the tenant now. Caps stay as they are."""
    asked = await request.read_as(HaltWork)
    if not asked.new:
        await _check_known(request, asked.scope, asked.scope_id)
    # The writer would not know an agent that so far has only a key or a capsule.
    return await request.answer(replace(asked, new=True))


@post("/v1/resumes", opt=allow(LEADS, body_of(ResumeWork)), status_code=200)
async def resume(request: Call) -> Response[Changed]:
    """Lift a halt, and an agent's tripped hard cap. The answer says what still stands in the way."""
    asked = await request.read_as(ResumeWork)
    await _check_known(request, asked.scope, asked.scope_id)
    return await request.answer(asked)


@post("/v1/caps", opt=allow(LEADS, body_of(SetCap)), status_code=200)
async def set_cap(request: Call) -> Response[Changed]:
    """Set a budget or, with `per`, a limit. The answer says what still stands in the way."""
    return await request.answer(await request.read_as(SetCap))


async def _name(request: Call, scope: str, name: str) -> Name:
    if scope in ("model", "provider"):
        known = await request.look(lambda book, at_us: priced_names(book, scope, name, at_us))
    else:
        known = await names.names_around(request.backends.pool, request.tenant, scope, name)
    return Name(name in known, near_names(name, (each for each in known if each != name), str.casefold))


async def _check_known(request: Call, scope: str, name: str | None) -> None:
    if name is None or not (scope in NAMED_SCOPES or scope.startswith("label:")):
        return
    if not (found := await _name(request, scope, name)).known:
        hint = f". Did you mean {' or '.join(map(repr, found.near))}?" if found.near else ""
        raise Problem(404, "not_found", f"there is no {scope} {name!r}{hint}", near=found.near)


ROUTES = [list_stops, list_quota_use, explain_agent, look_up_name, halt, resume, set_cap]
