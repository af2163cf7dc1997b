"""The two errors that are shown to people as they are."""


class Invalid(ValueError):
    """Input that cannot be used. The message names the field and the cause."""

    def __init__(self, cause: str, field: str | None = None) -> None:
        super().__init__(f"{field}: {cause}" if field else cause)
        self.cause = cause
        self.field = field


class OperatorError(Exception):
    """Something the operator must put right. The message says what, and how."""
