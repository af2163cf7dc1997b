"""Where the public traces and provider responses are, if anywhere. They are not part of the project."""

import os
from pathlib import Path

FOLDER = Path(os.environ.get("BUDGET_LEDGER_TEST_DATA") or Path(__file__).parents[3] / "shared" / "data")
