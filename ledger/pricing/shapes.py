"""Where each provider keeps its counts: genai-prices' extractor definitions, compiled once."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

from ledger.errors import Invalid

MAX_COUNT = 10**12

# The catalogue's extractors (provider, API flavour) that together describe each shape.
_SOURCES = {
    "chat": [("openai", "chat")],
    "perplexity": [("perplexity", "default")],
    "responses": [("openai", "responses"), ("openai", "images"), ("openai", "realtime")],
    "anthropic": [("anthropic", "default")],
    "gemini": [("google", "default")],
    "gemini_snake_case": [("google", "default")],
    "bedrock": [("aws", "default")],
}

# Other spellings by compatible servers. They repeat a count, so the largest is taken, never the sum.
_SYNONYMS = {
    "chat": {
        "prompt_cache_hit_tokens": "cache_read_tokens",
        "num_cached_tokens": "cache_read_tokens",
        "cached_tokens": "cache_read_tokens",
        "cache_read_input_tokens": "cache_read_tokens",
        "cache_creation_input_tokens": "cache_write_tokens",
        "cache_creation.ephemeral_1h_input_tokens": "cache_write_1h_tokens",
        "server_tool_use.web_search_requests": "web_searches",
    },
    "responses": {
        "input_tokens_details.cache_read_input_tokens": "cache_read_tokens",
        "input_token_details.cache_read": "cache_read_tokens",
        "input_token_details.cache_creation": "cache_write_tokens",
    },
    "anthropic": {"cache_read_tokens": "cache_read_tokens", "cache_write_tokens": "cache_write_tokens"},
    "bedrock": {"cachedInputTokens": "cache_read_tokens"},
}


class _Node:
    """One place in a usage object: a count, an object of further places, or a list of tagged ones."""

    __slots__ = ("adds_to", "fields", "repeats", "tag", "tagged")

    def __init__(self) -> None:
        self.adds_to: list[str] = []
        self.repeats: str | None = None
        self.fields: dict[str, _Node] = {}
        self.tag = ""
        self.tagged: dict[str, _Node] = {}


def extract(shape: str, raw: Mapping[str, Any], field: str) -> dict[str, int]:
    """The counts in `raw`, under the catalogue's names for them."""
    counts: dict[str, int] = {}
    repeated: list[tuple[str, int]] = []
    _walk(_compiled(shape), raw, field, counts, repeated)
    for name, count in repeated:
        counts[name] = max(count, counts.get(name, 0))
    return counts


def read_count(value: object, field: str) -> int:
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        raise Invalid(f"must be a whole number, not {type(value).__name__}", field)
    if isinstance(value, float | Decimal) and Decimal(value).is_nan():
        raise Invalid("must be a whole number, not NaN", field)
    if value < 0:
        raise Invalid("must not be negative", field)
    if value > MAX_COUNT:
        raise Invalid(f"must be at most {MAX_COUNT:,}", field)
    if value != int(value):
        raise Invalid("must be a whole number, not a fraction", field)
    return int(value)


def _walk(
    node: _Node, raw: object, field: str, counts: dict[str, int], repeated: list[tuple[str, int]]
) -> None:
    if type(raw) is not dict and not isinstance(raw, Mapping):
        raise Invalid(f"must be an object, not {type(raw).__name__}", field)
    for key, value in raw.items():
        if value is None or (child := node.fields.get(key)) is None:
            continue
        if child.fields:
            _walk(child, value, f"{field}.{key}", counts, repeated)
        elif child.tagged:
            _walk_list(child, value, f"{field}.{key}", counts, repeated)
        else:
            if type(value) is not int or not 0 <= value <= MAX_COUNT:
                value = read_count(value, f"{field}.{key}")
            for name in child.adds_to:
                counts[name] = counts.get(name, 0) + value
            if child.repeats:
                repeated.append((child.repeats, value))


def _walk_list(
    node: _Node, items: object, field: str, counts: dict[str, int], repeated: list[tuple[str, int]]
) -> None:
    if not isinstance(items, list | tuple):
        raise Invalid(f"must be a list, not {type(items).__name__}", field)
    for index, item in enumerate(items):
        if not isinstance(item, Mapping):
            raise Invalid(f"must be an object, not {type(item).__name__}", f"{field}[{index}]")
        tag = item.get(node.tag)
        if isinstance(tag, str) and (child := node.tagged.get(tag.lower())):
            _walk(child, item, f"{field}[{index}]", counts, repeated)


@cache
def _compiled(shape: str) -> _Node:
    from genai_prices.data import providers

    extractors = {(each.id, found.api_flavor): found for each in providers for found in each.extractors or ()}
    root = _Node()
    for source in _SOURCES[shape]:
        for mapping in extractors[source].mappings:
            path = [mapping.path] if isinstance(mapping.path, str) else mapping.path
            leaf = _place(root, path, snake_case=shape.endswith("snake_case"))
            if mapping.dest not in leaf.adds_to:
                leaf.adds_to.append(mapping.dest)
    if shape.startswith("gemini"):
        # The Live API's name for candidatesTokenCount.
        _place(root, ["responseTokenCount"], snake_case=shape != "gemini").adds_to.append("output_tokens")
    for dotted, name in _SYNONYMS.get(shape, {}).items():
        _place(root, dotted.split("."), snake_case=False).repeats = name
    return root


def _place(node: _Node, path: Sequence[Any], *, snake_case: bool) -> _Node:
    for step in path:
        if isinstance(step, str):
            key = re.sub("([A-Z])", r"_\1", step).lower() if snake_case else step
            node = node.fields.setdefault(key, _Node())
        else:
            node.tag = step.field
            node = node.tagged.setdefault(step.match.equals.lower(), _Node())
    return node
