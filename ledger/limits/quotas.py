"""The gauges of stored quotas: policies on actions, and limits on tokens or dollars."""

from collections.abc import Iterator

from ledger.book import Book
from ledger.limits.budgets import TENANT_ACCOUNT
from ledger.limits.gauge import Action, Amounts, Gauge, Limit, caps_of, windowed
from ledger.messages.quotas import Degrade, LimitSpec, PolicySpec
from ledger.money import to_nanos
from ledger.pricing.names import model_key, provider_key
from ledger.records import EVERY, Account, Quota, Shelf
from ledger.windows import Window


def policy_shelf(namespace: str) -> str:
    return f"policy\t{namespace}"


def shelf_of(spec: PolicySpec | LimitSpec) -> str:
    if isinstance(spec, PolicySpec):
        return policy_shelf(spec.namespace)
    return _limit_shelf(spec.scope, spec.label, subject_key(spec.scope, spec.scope_id or EVERY))


def spec_of(quota: Quota) -> PolicySpec | LimitSpec:
    spec = quota.policy or quota.limit
    if spec is None:
        raise LookupError("a stored quota has neither a policy nor a limit")
    return spec


def subject_key(scope: str, subject: str) -> str:
    """The form in which a model or provider is matched, however it was typed."""
    if subject and scope == "model":
        return model_key(subject)
    return provider_key(subject) if subject and scope == "provider" else subject


def members(book: Book, shelf: str) -> dict[str, str]:
    found = book.get(Shelf, shelf)
    return found.members if found else {}


def quota_gauge(book: Book, quota_id: str, quota: Quota, subject: str, at_us: int) -> Gauge:
    """`subject` is the agent, model, provider or label value that a limit is measuring."""
    spec = spec_of(quota)
    account: Account
    caps: Amounts
    if isinstance(spec, PolicySpec):
        caps = {"actions": spec.max_actions}
        scope, scope_id = ("provider", spec.provider) if spec.provider else ("tenant", book.tenant)
        account = ("policy", spec.namespace, "")
    else:
        caps = caps_of(spec.max_tokens, None if spec.max_dollars is None else to_nanos(spec.max_dollars))
        scope, scope_id = spec.scope, f"{spec.label}={subject}" if spec.label else subject or book.tenant
        account = TENANT_ACCOUNT if scope == "tenant" else (scope, scope_id, "")
    overage = spec.overage_behavior
    action: Action
    target, degrade = None, Degrade()
    if isinstance(overage, str):
        action = overage
    elif overage.notify:
        action, target = "notify", overage.notify.target
    else:
        action, degrade = "degrade", overage.degrade or degrade
    limit = Limit(
        scope,
        scope_id,
        caps,
        action,
        Window.of(spec.window),
        quota_id,
        quota.since_seq,
        target,
        degrade.fallback_model,
        degrade.fallback_provider,
    )
    return windowed(book, limit, account, f"quota:{quota_id}#{quota.since_seq}", at_us)


def policy_gauge(book: Book, namespace: str, provider: str, at_us: int) -> Gauge | None:
    """The enabled policy for one provider or, given `EVERY`, the generic one."""
    for quota_id, its_provider in members(book, policy_shelf(namespace)).items():
        if its_provider == provider and spec_of(quota := book.require(Quota, quota_id)).enabled:
            return quota_gauge(book, quota_id, quota, provider, at_us)
    return None


def limit_gauges(book: Book, subjects: list[tuple[str, str | None, str]], at_us: int) -> Iterator[Gauge]:
    """The enabled limits on each (scope, label name, subject)."""
    for scope, label, subject in subjects:
        for shelved_as in dict.fromkeys((subject, EVERY)):
            for quota_id in sorted(members(book, _limit_shelf(scope, label, shelved_as))):
                if spec_of(quota := book.require(Quota, quota_id)).enabled:
                    yield quota_gauge(book, quota_id, quota, subject, at_us)


def _limit_shelf(scope: str, label: str | None, subject: str) -> str:
    # A tab cannot occur in an id, so no two subjects share a shelf.
    return f"{scope}\t{label or ''}\t{subject}"
