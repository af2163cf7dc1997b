"""The Python client. The names in `__all__` are the whole public surface."""

from ledger.client.asynchronous import Ledger
from ledger.client.errors import (
    ApprovalRequired,
    BudgetExceeded,
    CommandRefused,
    Halted,
    InvalidRequest,
    LedgerError,
    QuotaExceeded,
    Unavailable,
    Undelivered,
)
from ledger.client.holds import Hold
from ledger.messages.events import Charge, TokenConsumed
from ledger.messages.signals import Signal

__all__ = [
    "ApprovalRequired",
    "BudgetExceeded",
    "Charge",
    "CommandRefused",
    "Halted",
    "Hold",
    "InvalidRequest",
    "Ledger",
    "LedgerError",
    "QuotaExceeded",
    "Signal",
    "TokenConsumed",
    "Unavailable",
    "Undelivered",
]
