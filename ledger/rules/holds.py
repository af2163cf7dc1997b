"""Holds: an estimate is reserved on every limit that could refuse it, or on none."""

from collections.abc import Generator
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from ledger.book import Book
from ledger.clock import SECOND_US, to_datetime
from ledger.entries import Entry, HoldExtended, HoldPlaced, HoldReleased, request_key
from ledger.errors import Invalid
from ledger.limits import budgets
from ledger.limits.gauge import Amounts, Gauge, Limit
from ledger.limits.lines import fire_cap_once
from ledger.limits.quotas import subject_key
from ledger.limits.refusals import overage, refuse, refuse_tripped
from ledger.limits.route import hold_route
from ledger.messages.answers import Ended, Extended, HoldGranted, Refusal, RefusalReason
from ledger.messages.fields import Meter
from ledger.messages.requests import ExtendHold, PlaceHold, ReleaseHold
from ledger.money import to_dollars, to_nanos
from ledger.pricing.names import provider_key
from ledger.pricing.usage import Usage
from ledger.records import Breaker, Capsule, Hold, Skill
from ledger.rules import Decision, not_found, trespass
from ledger.rules.rates import pricer_of
from ledger.rules.spend import key_if_different

MAX_DEGRADE_HOPS = 3

# Compares two models' prices for a hold that gives no counts.
_TYPICAL_USAGE = Usage(1000, 1000)
# When several limits refuse, the answer names the first of these.
_PRECEDENCE: list[RefusalReason] = ["halted", "over_budget", "quota_exceeded", "approval_required"]
_REASONS: dict[str, RefusalReason] = {
    "halt": "over_budget",
    "block": "quota_exceeded",
    "approval": "approval_required",
}


class Objection(NamedTuple):
    """A gauge that an estimate does not fit. It has no `reason` if it lets the call go on."""

    gauge: Gauge
    meter: Meter
    reason: RefusalReason | None


class Call(Struct):
    model: str | None
    provider: str | None
    usage: Usage
    asked: Amounts
    objections: list[Objection]


def place_hold(book: Book, request: PlaceHold, now_us: int) -> Decision[HoldGranted]:
    _check_estimate(request)
    if refusal := trespass(request, request.agent_id) or capsule_refusal(book, request.capsule_id):
        return refusal
    if breaker := book.get(Breaker, request.agent_id):
        return refuse_tripped(request.agent_id, breaker)
    degraded_by: list[Objection] = []
    call = _weigh(book, request, request.model, request.provider, now_us)
    while isinstance(call, Call) and call.objections:
        if (degrading := _next_degrade(book, call, degraded_by, now_us)) is None:
            break
        if len(degraded_by) == MAX_DEGRADE_HOPS:
            return (yield from refuse_fourth_hop(degrading, call.asked, request.id, now_us))
        degraded_by.append(degrading)
        limit = degrading.gauge.limit
        call = _weigh(book, request, limit.fallback_model, limit.fallback_provider, now_us)
    if isinstance(call, Refusal):
        return call
    if call.objections and (refusing := strictest(call.objections)):
        return (yield from refuse_and_signal(refusing, call.asked, request.id, now_us))
    passed = degraded_by + [found for found in call.objections if found.gauge.limit.action != "degrade"]
    placed = HoldPlaced(
        hold_id=request.id or "",
        agent_id=request.agent_id,
        capsule_id=request.capsule_id,
        model=call.model,
        model_key=key_if_different(call.model),
        provider=call.provider,
        labels=request.labels or None,
        skill=request.skill,
        tokens=call.asked["tokens"],
        estimate_nanos=call.asked["dollars"],
        expires_us=lease_end(request.ttl_seconds, now_us),
    )
    if passed:
        placed.overages = tuple(overage(found.gauge, found.meter, now_us) for found in passed)
    yield placed
    for found in passed:
        yield from fire_cap_once(found.gauge, found.meter, request.id, now_us)
    return HoldGranted(
        id=placed.hold_id,
        expires_at=to_datetime(placed.expires_us),
        tokens=placed.tokens,
        cost_dollars=to_dollars(placed.estimate_nanos),
        model=call.model,
        provider=call.provider,
        degraded=bool(degraded_by),
    )


def release_hold(book: Book, request: ReleaseHold, now_us: int) -> Decision[Ended]:
    hold = book.get(Hold, request.hold_id)
    if hold is None:
        was_placed = isinstance(book.entry(request_key("hold", request.hold_id)), HoldPlaced)
        return Ended(request.hold_id, was_open=False) if was_placed else not_found("hold", request.hold_id)
    if refusal := trespass(request, hold.agent_id):
        return refusal
    yield HoldReleased(hold_id=request.hold_id)
    return Ended(request.hold_id, was_open=True)


def extend_hold(book: Book, request: ExtendHold, now_us: int) -> Decision[Extended]:
    hold = book.get(Hold, request.hold_id)
    if hold is None or hold.expires_us <= now_us:
        return not_found("open hold", request.hold_id)
    if refusal := trespass(request, hold.agent_id):
        return refusal
    expires_us = max(hold.expires_us, lease_end(request.ttl_seconds, now_us))
    yield HoldExtended(hold_id=request.hold_id, expires_us=expires_us)
    return Extended(request.hold_id, to_datetime(expires_us))


def lease_end(ttl_seconds: float, now_us: int) -> int:
    return now_us + round(ttl_seconds * SECOND_US)


def objections_to(gauges: list[Gauge], asked: Amounts, now_us: int) -> list[Objection]:
    objections = []
    tokens, nanos = asked.get("tokens", 0), asked.get("dollars", 0)
    for gauge in gauges:
        balance, holding = gauge.balance, gauge.holding
        if (
            balance.tokens + holding.held_tokens + tokens < gauge.safe_tokens
            and balance.nanos + holding.held_nanos + nanos < gauge.safe_nanos
        ):
            continue
        action = gauge.limit.action
        if action == "freeze" or (action == "warn" and not gauge.limit.quota_id):
            continue
        reached = gauge.reached(now_us)
        if reached and action == "halt":
            objections.append(Objection(gauge, reached, "halted"))
        # A spent limit stops whatever costs money, even where the estimate leaves its meter out.
        elif meter := gauge.passed_by(asked, now_us) or (reached if asked.get("dollars") else None):
            objections.append(Objection(gauge, meter, _REASONS.get(action)))
    return objections


def strictest(objections: list[Objection]) -> Objection | None:
    ranked = ((found, _PRECEDENCE.index(found.reason)) for found in objections if found.reason)
    return min(ranked, key=lambda pair: pair[1], default=(None, 0))[0]


def refusal_for(objection: Objection, asked: Amounts, now_us: int) -> Refusal:
    gauge, meter, reason = objection
    return refuse(reason or "quota_exceeded", gauge, meter, asked.get(meter, 0), now_us)


def refuse_and_signal(
    objection: Objection, asked: Amounts, request_id: str | None, now_us: int
) -> Generator[Entry, None, Refusal]:
    """A quota or an approval tells people that it refused. A breaker fires on spend alone."""
    if objection.reason in ("quota_exceeded", "approval_required"):
        yield from fire_cap_once(objection.gauge, objection.meter, request_id, now_us)
    return refusal_for(objection, asked, now_us)


def refuse_fourth_hop(
    degrading: Objection, asked: Amounts, request_id: str | None, now_us: int
) -> Generator[Entry, None, Refusal]:
    gauge = replace(degrading.gauge, limit=replace(degrading.gauge.limit, action="block"))
    blocking = Objection(gauge, degrading.meter, "quota_exceeded")
    refusal = yield from refuse_and_signal(blocking, asked, request_id, now_us)
    return replace(refusal, detail=f"{refusal.detail}, and it has been degraded three times")


def unknown_skill(skill: str) -> Refusal:
    return Refusal(
        reason="unknown_skill", field="skill", detail=f"the skill {skill!r} has no avg_cost_dollars"
    )


def unknown_capsule(capsule_id: str) -> Refusal:
    return Refusal(
        reason="unknown_capsule",
        field="capsule_id",
        detail=f"the capsule {capsule_id!r} has not been declared",
    )


def _check_estimate(request: PlaceHold) -> None:
    counted = request.tokens_input is not None or request.tokens_output is not None
    if request.cost_dollars is not None and request.skill is not None:
        raise Invalid("give cost_dollars or skill, not both", "skill")
    if request.cost_dollars is None and request.skill is None:
        if not counted:
            raise Invalid("a hold needs tokens and a model, cost_dollars, or a skill", "tokens_input")
        if request.model is None:
            raise Invalid("is required to price the tokens", "model")


def capsule_refusal(book: Book, capsule_id: str | None) -> Refusal | None:
    if capsule_id is None:
        return None
    capsule = book.get(Capsule, capsule_id)
    if capsule is None:
        budget = budgets.stored_budget(book, "capsule", capsule_id)
        return unknown_capsule(capsule_id) if budget.tokens is None and budget.nanos is None else None
    if capsule.closed:
        detail = f"the capsule {capsule_id!r} is closed"
        return Refusal(reason="capsule_closed", detail=detail, scope="capsule", scope_id=capsule_id)
    return None


def _weigh(
    book: Book, request: PlaceHold, model: str | None, provider: str | None, now_us: int
) -> Call | Refusal:
    """Price the estimate at one model, and find the limits that object."""
    usage = Usage(request.tokens_input or 0, request.tokens_output or 0)
    price = pricer_of(book).price(usage, model, provider, now_us) if model else None
    if request.cost_dollars is not None:
        nanos = to_nanos(request.cost_dollars)
    elif request.skill is not None:
        if (skill := book.get(Skill, request.skill)) is None:
            return unknown_skill(request.skill)
        nanos = skill.cost_nanos
    elif price is None:
        detail = f"the model {model!r} is on neither the rate card nor the public catalogue"
        return Refusal(reason="unknown_model", field="model", detail=detail)
    else:
        nanos = price.cost_nanos
    provider = price.provider if price else provider and provider_key(provider)
    agent_id, capsule_id = request.agent_id, request.capsule_id
    route = hold_route(
        book, agent_id, capsule_id, model, key_if_different(model), provider, request.labels, now_us
    )
    gauges = route.capped
    if route.is_lone_and_capped:
        gauges = [budgets.invocation_gauge(book, agent_id, None), *gauges]
    asked: Amounts = {"tokens": usage.tokens_input + usage.tokens_output, "dollars": nanos}
    return Call(model, provider, usage, asked, objections_to(gauges, asked, now_us))


def _next_degrade(book: Book, call: Call, degraded_by: list[Objection], now_us: int) -> Objection | None:
    """A block on the model or provider itself wins. Wider limits are checked at the cheaper model."""
    if any(found.reason and found.gauge.limit.scope in ("model", "provider") for found in call.objections):
        return None
    used = {found.gauge.limit.quota_id for found in degraded_by}
    for found in call.objections:
        limit = found.gauge.limit
        follows_the_call = limit.scope in ("model", "provider")
        is_due = limit.action == "degrade" and (follows_the_call or limit.quota_id not in used)
        if is_due and _is_relieved(book, limit, call, now_us):
            return found
    return None


def _is_relieved(book: Book, limit: Limit, call: Call, now_us: int) -> bool:
    """Whether the fallback takes the call off this limit, or at least costs less."""
    pricer, model = pricer_of(book), limit.fallback_model or ""
    usage = call.usage if call.asked["tokens"] else _TYPICAL_USAGE
    fallback = pricer.price(usage, model, limit.fallback_provider, now_us)
    current = pricer.price(usage, call.model, call.provider, now_us) if call.model else None
    if fallback is None or current is None:
        return True
    subjects = {"model": subject_key("model", model), "provider": fallback.provider}
    return (
        subjects.get(limit.scope, limit.scope_id) != limit.scope_id
        or fallback.cost_nanos < current.cost_nanos
    )
