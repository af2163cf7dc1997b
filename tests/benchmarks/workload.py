"""One tenant with 50 agents, 500 capsules and 10 stories. Every scope has a cap that is never reached."""

import asyncio
import csv
import random

from tests.support.public_data import FOLDER
from tests.support.wire import SONNET

AGENTS, CAPSULES, STORIES = 50, 500, 10
ROOMY = {"budget_tokens": 10**13, "budget_dollars": 10**8}


class Workload:
    def __init__(self):
        self._random = random.Random(1)
        trace = FOLDER / "AzureLLMInferenceTrace_conv.csv"
        if trace.exists():
            with trace.open() as file:
                self.tokens = [(int(row[1]), int(row[2])) for row in list(csv.reader(file))[1:]]
            self.source = "token counts from the Azure LLM inference trace"
        else:
            draw = self._random.lognormvariate
            self.tokens = [(int(draw(6.7, 0.9)), int(draw(5, 0.9))) for _ in range(20_000)]
            self.source = "generated token counts"

    def events(self, count, capsules=CAPSULES):
        """Each call goes to a capsule at random, so that a batch touches as many rows as it can."""
        return [
            {
                "type": "token_consumed",
                "agent_id": f"agent-{capsule % AGENTS}",
                "capsule_id": f"capsule-{capsule}",
                "model": SONNET,
                "tokens_input": tokens_input,
                "tokens_output": tokens_output,
            }
            for capsule, (tokens_input, tokens_output) in zip(
                self._random.choices(range(capsules), k=count),
                self._random.choices(self.tokens, k=count),
                strict=True,
            )
        ]


async def declare(ledger, capsules=CAPSULES):
    await ledger.apply(
        {
            "budgets": {scope: {"each": ROOMY} for scope in ("year", "quarter", "wave", "agent")},
            "agents": {"each": {"hard_cap_tokens": 10**14, "hard_cap_dollars": 10**9}},
        }
    )
    for first in range(0, capsules, 1000):
        await asyncio.gather(
            *(
                ledger.accept_capsule(
                    f"capsule-{number}",
                    agent_id=f"agent-{number % AGENTS}",
                    story_id=f"story-{number % STORIES}",
                    wave_id="wave",
                    **ROOMY,
                )
                for number in range(first, min(capsules, first + 1000))
            )
        )
