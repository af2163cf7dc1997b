"""The `budget-ledger` command. A command's module is loaded only when it runs, for a quick start."""

import os
import sys
from importlib.metadata import version

from cyclopts import App

from ledger.errors import Invalid, OperatorError

# Each command, and where it is defined in this package.
COMMANDS = {
    "up": "serving:up",
    "demo": "demo:demo",
    "serve": "serving:serve",
    "migrate": "database:migrate",
    "init": "configuring:init",
    "apply": "configuring:apply",
    "import": "importing:import_file",
    "status": "status:status",
    "costs": "costs:costs",
    "report": "reporting:report",
    "review": "reporting:review",
    "export": "reporting:export",
    "what-if": "what_if:what_if",
    "watch": "status:watch",
    "approve": "approving:approve",
    "reset": "approving:reset",
    "rates": "rates:app",
    "correct": "correcting:correct",
    "reprice": "correcting:reprice",
    "rejects": "rejects:app",
    "keys": "keys:app",
    "verify": "database:verify",
    "rebuild": "database:rebuild",
    "shards": "database:shards",
    "backup": "backup:backup",
    "restore": "backup:restore",
}
# For the list of commands, which loads none of them.
_SUMMARIES = {
    "up": "Run the whole service on embedded Postgres and NATS.",
    "demo": "Run a generated fleet on throwaway data.",
    "serve": "Run the service on your own Postgres and NATS.",
    "migrate": "Create or update the tables.",
    "init": "Write a commented starter configuration.",
    "apply": "Apply a configuration, skills registry or rate card.",
    "import": "Record a file of events.",
    "status": "Show budgets, and what needs attention.",
    "costs": "Show budget bars and top spenders.",
    "report": "Show spend by any dimensions.",
    "review": "Show a quarter's budget against its spend.",
    "export": "Write spend as CSV, JSON Lines or FOCUS.",
    "what-if": "Replay the past under other caps or rates.",
    "watch": "Print signals as they fire.",
    "approve": "List what awaits approval, or add to a cap.",
    "reset": "Close an agent's breaker.",
    "rates": "Show the rate card, and follow up rate spikes.",
    "correct": "Give one event its right cost or counts.",
    "reprice": "Price events again at the rate card.",
    "rejects": "List, show and resubmit rejected events.",
    "keys": "Create, list and revoke HTTP keys.",
    "verify": "Check the hash chain and the projections.",
    "rebuild": "Fold the projections anew from the entries.",
    "shards": "List the shards, or change their number.",
    "backup": "Write the database to a file.",
    "restore": "Load a backup and verify it.",
}


def main() -> None:
    app = App(
        name="budget-ledger",
        help="Keeps fleets of LLM agents within budget.",
        version=lambda: version("budget-ledger"),
        backend="asyncio",
    )
    for position, (name, place) in enumerate(COMMANDS.items()):
        # A summary would take the place of the command's own, fuller help.
        summary = None if name in sys.argv[1:2] else _SUMMARIES[name]
        app.command(f"{__name__}.{place}", name=name, help=summary, sort_key=position)
    try:
        app()
    except (OperatorError, Invalid) as error:
        sys.exit(f"Error: {error}")
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
