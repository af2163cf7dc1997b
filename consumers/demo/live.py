"""What goes on while the demo keeps serving: a little steady work, and one agent that awaits an approval."""

import asyncio
from contextlib import suppress
from itertools import count
from random import Random

from consumers.demo.fleet import CODER, DOCUMENTER, PLANNER, TESTER, Agent, Capsule
from consumers.demo.narration import Narrator
from ledger.client import ApprovalRequired, Ledger, LedgerError

WAITING = Capsule(PLANNER, "prompt-comparison", "evaluations")

_WAITING_WAVE_DOLLARS = 5
_CAPSULE_DOLLARS = 2
_RETRY_SECONDS = 3
_ASK_AGAIN_SECONDS = 1


async def run_into_approval(fleet: Ledger, lead: Ledger) -> None:
    """It is a wave that waits, because a quarter would stop the rest of the fleet too."""
    await lead.set_budget("wave", WAITING.wave, budget_dollars=_WAITING_WAVE_DOLLARS, at_cap="approval")
    await WAITING.declare(fleet, 500)
    random = Random(3)
    with suppress(ApprovalRequired):
        while True:
            await WAITING.call(fleet, random)


async def work_forever(fleet: Ledger, narrator: Narrator) -> None:
    async with asyncio.TaskGroup() as tasks:
        tasks.create_task(narrator.follow())
        tasks.create_task(_resume_when_approved(fleet, narrator))
        for agent in (CODER, TESTER, DOCUMENTER):
            tasks.create_task(_work_gently(fleet, _with_small_calls(agent)))


def _with_small_calls(agent: Agent) -> Agent:
    return agent._replace(tokens_input=agent.tokens_input // 10, tokens_output=agent.tokens_output // 10)


async def _work_gently(fleet: Ledger, agent: Agent) -> None:
    """A capsule after another. Visitors may change any cap, so any refusal only means trying later."""
    random = Random(agent.id)
    for number in count(1):
        capsule = Capsule(agent, f"synonyms-{number}", "search")
        with suppress(LedgerError):
            await capsule.declare(fleet, _CAPSULE_DOLLARS)
            async with fleet.guard(capsule_id=capsule.id):
                while (await fleet.budget("capsule", capsule.id)).state == "ok":
                    await capsule.call(fleet, random, seconds=random.uniform(4, 10))
            await fleet.close_capsule(capsule.id)
        await asyncio.sleep(_RETRY_SECONDS)


async def _resume_when_approved(fleet: Ledger, narrator: Narrator) -> None:
    random = Random(4)
    while True:
        with suppress(LedgerError):
            await WAITING.call(fleet, random)
            narrator.say(f"The {WAITING.agent.id}'s hold is granted: wave {WAITING.wave} is at work again.")
            slower = WAITING._replace(agent=_with_small_calls(WAITING.agent))
            while True:
                await slower.call(fleet, random, seconds=random.uniform(10, 20))
        await asyncio.sleep(_ASK_AGAIN_SECONDS)
