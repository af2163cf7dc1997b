"""What one call consumed, and how to read that from a provider's own usage object."""

from collections.abc import Mapping
from typing import Any

import msgspec

from ledger.errors import Invalid
from ledger.pricing.shapes import MAX_COUNT, extract, read_count


class Usage(msgspec.Struct, frozen=True, omit_defaults=True):
    """`tokens_input` and `tokens_output` are totals; every other token count is a share of one of them.

    The three cache counts are disjoint. A medium's input count includes its cache reads.
    """

    tokens_input: int = 0
    tokens_output: int = 0
    tokens_cache_read: int = 0
    tokens_cache_write: int = 0
    tokens_cache_write_1h: int = 0
    tokens_input_audio: int = 0
    tokens_input_image: int = 0
    tokens_input_video: int = 0
    tokens_cache_read_audio: int = 0
    tokens_cache_read_image: int = 0
    tokens_cache_read_video: int = 0
    tokens_output_audio: int = 0
    tokens_output_image: int = 0
    tokens_output_video: int = 0
    tokens_reasoning: int = 0
    tokens_citation: int = 0
    web_searches: int = 0
    tier: str | None = None
    # When the provider ran several steps, these add up to the five counts and each is priced alone.
    parts: "tuple[Part, ...]" = ()

    @property
    def is_plain(self) -> bool:
        """Whether the first five counts say everything."""
        return self == Usage(
            self.tokens_input,
            self.tokens_output,
            self.tokens_cache_read,
            self.tokens_cache_write,
            self.tokens_cache_write_1h,
        )


class Part(msgspec.Struct, frozen=True, omit_defaults=True):
    """One step of a call. Without a `model` it ran on the call's own."""

    usage: Usage
    model: str | None = None


_DETAILS = {
    "input_audio_tokens": "tokens_input_audio",
    "input_image_tokens": "tokens_input_image",
    "input_video_tokens": "tokens_input_video",
    "cache_audio_read_tokens": "tokens_cache_read_audio",
    "cache_image_read_tokens": "tokens_cache_read_image",
    "cache_video_read_tokens": "tokens_cache_read_video",
    "output_audio_tokens": "tokens_output_audio",
    "output_image_tokens": "tokens_output_image",
    "output_video_tokens": "tokens_output_video",
    "output_reasoning_tokens": "tokens_reasoning",
    "output_citation_tokens": "tokens_citation",
    "web_searches": "web_searches",
}
_SHAPE_BY_INPUT_KEY = {
    "prompt_tokens": "chat",
    "input_tokens": "anthropic",
    "promptTokenCount": "gemini",
    "prompt_token_count": "gemini_snake_case",
    "inputTokens": "bedrock",
}
_INPUT_KEY_BY_OUTPUT_KEY = {
    "completion_tokens": "prompt_tokens",
    "output_tokens": "input_tokens",
    "candidatesTokenCount": "promptTokenCount",
    "candidates_token_count": "prompt_token_count",
    "outputTokens": "inputTokens",
}
_ENVELOPES = ("usage", "usageMetadata", "usage_metadata", "response", "body", "result", "message", "metadata")
_MAX_ENVELOPES = 4
_TIER_KEYS = frozenset(("service_tier", "serviceTier", "trafficType", "traffic_type", "speed", "custom_id"))
_TIERS = ("batch", "flex", "priority", "fast", "ultrafast")
_UNCOUNTED_STEPS = ("compaction", "advisor_message")
_MAX_STEPS = 1000


def read_usage(raw: Mapping[str, Any]) -> Usage:
    """Read a provider's usage object, or a whole response that holds one, by its shape."""
    if not isinstance(raw, Mapping):
        raise Invalid(f"must be an object, not {type(raw).__name__}", "usage")
    tier = None
    for _ in range(_MAX_ENVELOPES + 1):
        tier = _tier(raw) or tier
        for input_key in _SHAPE_BY_INPUT_KEY:
            if raw.get(input_key) is not None:
                return _read(raw, input_key, tier)
        inner = next((raw[key] for key in _ENVELOPES if isinstance(raw.get(key), Mapping)), None)
        if inner is None:
            break
        raw = inner
    raise _unknown_shape(raw)


def _unknown_shape(raw: Mapping[str, Any]) -> Invalid:
    for output_key, input_key in _INPUT_KEY_BY_OUTPUT_KEY.items():
        if output_key in raw or input_key in raw:
            return Invalid("is missing; a stream's last delta alone is not its usage", f"usage.{input_key}")
    if "usage" in raw and raw["usage"] is None:
        return Invalid("is null in this response; a chat stream reports it only with include_usage", "usage")
    return Invalid(f"has no known shape: expected one of {', '.join(_SHAPE_BY_INPUT_KEY)}", "usage")


def _tier(raw: Mapping[str, Any]) -> str | None:
    if _TIER_KEYS.isdisjoint(raw):
        return None
    # Only the result lines of a batch have this key, and OpenAI marks them in no other way.
    if "custom_id" in raw:
        return "batch"
    for key in ("speed", "service_tier", "serviceTier", "trafficType", "traffic_type"):
        value = raw.get(key)
        if isinstance(value, Mapping):
            value = value.get("type")
        if isinstance(value, str) and (name := value.lower().rpartition("_")[2]) in _TIERS:
            return name
    return None


def _read(raw: Mapping[str, Any], input_key: str, tier: str | None) -> Usage:
    shape = _shape(raw, input_key)
    counts = extract(shape, raw, "usage")
    if "output_tokens" not in counts:
        _refuse_mixed_shapes(raw, input_key)
    if shape in ("chat", "responses", "anthropic") and raw.get("total_tokens") is not None:
        _add_unlisted_tokens(counts, read_count(raw["total_tokens"], "usage.total_tokens"))
    usage = _from_counts(counts, shape, tier, f"usage.{input_key}")
    if shape == "anthropic" and raw.get("iterations") is not None:
        return _with_iterations(usage, raw["iterations"])
    return usage


def _refuse_mixed_shapes(raw: Mapping[str, Any], input_key: str) -> None:
    """No output is usual for embeddings, but not beside an output count in another provider's spelling."""
    for output_key in (*_INPUT_KEY_BY_OUTPUT_KEY, "tokens_output"):
        if raw.get(output_key):
            raise Invalid(f"does not belong in the same object as {input_key}", f"usage.{output_key}")


def _shape(raw: Mapping[str, Any], input_key: str) -> str:
    if input_key == "input_tokens":
        # The same key includes cached tokens at OpenAI and excludes them at Anthropic.
        if raw.get("input_tokens_details") is not None or raw.get("input_token_details") is not None:
            return "responses"
    elif input_key == "prompt_tokens" and (raw.get("citation_tokens") or raw.get("num_search_queries")):
        return "perplexity"
    return _SHAPE_BY_INPUT_KEY[input_key]


def _add_unlisted_tokens(counts: dict[str, int], total: int) -> None:
    """Some compatible servers leave cached input or thinking out of everything but the total."""
    unlisted = total - counts["input_tokens"] - counts.get("output_tokens", 0)
    if unlisted <= 0:
        return
    is_cache = unlisted == counts.get("cache_read_tokens", 0) + counts.get("cache_write_tokens", 0)
    if is_cache and unlisted != counts.get("output_reasoning_tokens"):
        counts["input_tokens"] += unlisted
    else:
        counts["output_tokens"] = counts.get("output_tokens", 0) + unlisted
        counts["output_reasoning_tokens"] = max(unlisted, counts.get("output_reasoning_tokens", 0))


def _from_counts(counts: dict[str, int], shape: str, tier: str | None, input_field: str) -> Usage:
    tokens_input, tokens_output = counts.get("input_tokens", 0), counts.get("output_tokens", 0)
    read, written = counts.get("cache_read_tokens", 0), counts.get("cache_write_tokens", 0)
    written_1h = counts.get("cache_write_1h_tokens", 0)
    by_lifetime = written_1h + counts.get("cache_write_5m_tokens", 0)
    if by_lifetime > written:
        if shape in ("anthropic", "bedrock"):
            tokens_input += by_lifetime - written
        written = by_lifetime
    if read + written > tokens_input:
        raise Invalid(f"is {tokens_input:,}, less than its {read + written:,} cached tokens", input_field)
    details: dict[str, Any] = {
        _DETAILS[key]: count for key, count in counts.items() if count and key in _DETAILS
    }
    usage = Usage(tokens_input, tokens_output, read, written - written_1h, written_1h, tier=tier, **details)
    return _within_bounds(usage)


def _within_bounds(usage: Usage) -> Usage:
    if usage.tokens_input > MAX_COUNT or usage.tokens_output > MAX_COUNT:
        raise Invalid(f"must add up to at most {MAX_COUNT:,} tokens each way", "usage")
    return usage


def _with_iterations(stated: Usage, iterations: object) -> Usage:
    """Anthropic's top-level counts leave out compaction and advisor steps, which are billed all the same."""
    if not isinstance(iterations, list | tuple) or len(iterations) > _MAX_STEPS:
        raise Invalid(f"must be a list of at most {_MAX_STEPS:,} steps", "usage.iterations")
    counted: list[Part] = []
    uncounted: list[Part] = []
    for index, step in enumerate(iterations):
        part = _read_step(step, f"usage.iterations[{index}]")
        (uncounted if step.get("type") in _UNCOUNTED_STEPS else counted).append(part)
    listed = _totals(counted)
    if listed["tokens_input"] < stated.tokens_input or listed["tokens_output"] < stated.tokens_output:
        counted = [Part(Usage(**_totals([Part(stated)])))]
    parts = (*counted, *uncounted)
    if len(parts) == 1 and parts[0].model is None:
        return msgspec.structs.replace(stated, **_totals(list(parts)))
    return _within_bounds(msgspec.structs.replace(stated, parts=parts, **_totals(list(parts))))


def _read_step(step: Any, field: str) -> Part:
    counts = extract("anthropic", step, field)
    if "input_tokens" not in counts and "output_tokens" not in counts:
        raise Invalid("is missing", f"{field}.input_tokens")
    model = step.get("model")
    if model is not None and not (isinstance(model, str) and 0 < len(model) <= 128 and model.isprintable()):
        raise Invalid("must be a model's name of at most 128 characters", f"{field}.model")
    # Searches are billed once, from the top-level count.
    counts.pop("web_searches", None)
    return Part(_from_counts(counts, "anthropic", None, f"{field}.input_tokens"), model)


def _totals(parts: list[Part]) -> dict[str, Any]:
    return {name: sum(getattr(part.usage, name) for part in parts) for name in Usage.__struct_fields__[:5]}
