"""`make faults` sets BUDGET_LEDGER_LONG=1, which makes these tests long in place of quick."""

import os

IS_LONG = os.environ.get("BUDGET_LEDGER_LONG") == "1"
