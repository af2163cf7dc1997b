"""Budgets and approvals."""

from litestar import get
from litestar.params import FromPath

from consumers.api.access import EVERYONE, allow
from consumers.api.call import Call
from ledger.messages.answers import BudgetStatus
from ledger.messages.fields import BudgetScope
from ledger.rules.standing import budget_status


@get("/v1/budgets/{budget_scope:str}/{id:str}", opt=allow(EVERYONE))
async def get_budget(request: Call, budget_scope: FromPath[BudgetScope], id: FromPath[str]) -> BudgetStatus:
    """What a scope has spent and holds, capped or not."""
    status = await request.look(lambda book, now_us: budget_status(book, budget_scope, id, now_us))
    if owner := id if budget_scope == "agent" else status.agent_id:
        request.confine_to(owner)
    return status


ROUTES = [get_budget]
