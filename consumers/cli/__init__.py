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


def main() -> None:
    app = App(
        name="budget-ledger",
        help="Keeps fleets of LLM agents within budget.",
        version=lambda: version("budget-ledger"),
        backend="asyncio",
    )
    for name, place in COMMANDS.items():
        app.command(f"{__name__}.{place}", name=name)
    try:
        app()
    except (OperatorError, Invalid) as error:
        sys.exit(f"Error: {error}")
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
