"""What to tell someone who mistyped a name."""

import re
from collections.abc import Callable, Iterable
from difflib import get_close_matches


def near_names(word: str, known: Iterable[str], plain: Callable[[str], str]) -> list[str]:
    """Up to three, the likeliest first. Names are compared as `plain` gives them."""
    names, wanted = {plain(name): name for name in known}, plain(word)
    near = get_close_matches(wanted, names, cutoff=0.7)
    # Two letters that change places leave too little of a short name to be close.
    near = near or [each for each in names if sorted(each) == sorted(wanted)][:3]
    return [names[each] for each in near]


def suggestion(word: str, known: Iterable[str]) -> str | None:
    """The known name that a word was most likely meant to be."""
    return next(iter(near_names(word, known, _squeezed)), None)


def advice(word: str, known: Iterable[str]) -> str:
    names = list(known)
    meant = suggestion(word, names)
    return f"Did you mean `{meant}`?" if meant else f"Use one of: {', '.join(names)}"


def _squeezed(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())
