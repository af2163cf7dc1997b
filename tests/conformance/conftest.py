from tests.rules.conftest import ledger

__all__ = ["ledger"]
