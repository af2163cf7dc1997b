"""Short ways to say what the client's tests say often."""


def cost(dollars, **fields):
    return {"type": "token_consumed", "agent_id": "coder", "cost_dollars": dollars} | fields


async def capsule(ledger, dollars, capsule_id="c1", **fields):
    await ledger.accept_capsule(
        capsule_id, agent_id="coder", budget_tokens=10**9, budget_dollars=dollars, **fields
    )


def hold(ledger, dollars, **fields):
    return ledger.hold(agent_id="coder", capsule_id="c1", cost_dollars=dollars, **fields)


async def standing(ledger, scope="agent", scope_id="coder"):
    """Dollars spent and held."""
    dollars = (await ledger.budget(scope, scope_id)).dollars
    return dollars.spent, dollars.held
