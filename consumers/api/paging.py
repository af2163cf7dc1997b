"""Lists are read a page at a time: `next` is the `after` of the following page, or null after the last."""

from collections.abc import Callable
from typing import Annotated, Literal, TypeVar

from litestar.params import QueryParameter

T = TypeVar("T")
C = TypeVar("C")

PAGE = 100
MAX_PAGE = 1000
MAX_SEQ = 2**63 - 1

Limit = Annotated[int, QueryParameter(ge=1, le=MAX_PAGE, description="The most items on the page.")]
After = Annotated[int, QueryParameter(ge=0, le=MAX_SEQ, description="The `next` of the page before.")]
AfterId = Annotated[str, QueryParameter(description="The `next` of the page before.")]
Order = Annotated[Literal["oldest", "newest"], QueryParameter(description="Which come first.")]
OpenOnly = Annotated[bool, QueryParameter(name="open", description="Leave out those that were dealt with.")]


def page_of(found: list[T], limit: int, cursor: Callable[[T], C]) -> tuple[list[T], C | None]:
    """`found` was read with room for one more than `limit`, which shows whether a page follows."""
    return found[:limit], cursor(found[limit - 1]) if len(found) > limit else None
