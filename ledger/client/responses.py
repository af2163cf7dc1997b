"""Takes the usage, model and tier out of a provider's response, so that nothing else leaves the process."""

from collections.abc import Mapping
from decimal import Decimal
from enum import Enum
from typing import Any, NamedTuple

from ledger.client.errors import invalid

_INPUT_KEYS = ("prompt_tokens", "input_tokens", "promptTokenCount", "prompt_token_count", "inputTokens")
_ENVELOPES = ("usage", "usageMetadata", "usage_metadata", "response", "body", "result", "message", "metadata")
_MODEL_KEYS = ("model", "modelVersion", "model_version")
_TIER_KEYS = ("speed", "service_tier", "serviceTier", "trafficType", "traffic_type")
# The only text that a usage object needs. All else in it is counts.
_TEXT_KEYS = frozenset(("type", "model", "modality", "ttl", *_TIER_KEYS))
_MAX_DEPTH = 5


class Report(NamedTuple):
    usage: dict[str, Any]
    model: str | None


def report_of(response: object) -> Report | None:
    """`response` is an SDK's object or a mapping: a whole response, or just its usage."""
    model: str | None = None
    tier: dict[str, Any] = {}
    for _ in range(_MAX_DEPTH):
        model = next((name for key in _MODEL_KEYS if _is_name(name := _get(response, key))), model)
        if any(_get(response, key) is not None for key in _INPUT_KEYS):
            usage = _counts(response, 0)
            return Report(usage if any(key in usage for key in _TIER_KEYS) else tier | usage, model)
        # OpenAI names the tier beside the usage, and marks a batch's results only by this key.
        if _get(response, "custom_id") is not None:
            tier = {"service_tier": "batch"}
        elif not tier:
            tier = _counts({key: _get(response, key) for key in _TIER_KEYS}, 0)
        response = next((inner for key in _ENVELOPES if _is_object(inner := _get(response, key))), None)
        if response is None:
            break
    return None


def required_report_of(response: object) -> Report:
    if (report := report_of(response)) is None:
        raise invalid(
            "usage",
            f"this {type(response).__name__} holds none of {', '.join(_INPUT_KEYS)}. A chat stream reports "
            "usage only with include_usage, and a stream's last delta alone is not its usage",
        )
    return report


def usage_fields(response: object) -> dict[str, Any]:
    """What cannot be read is sent without its text, so that the ledger keeps it as a reject."""
    report = report_of(response)
    return _counts(response, 0) if report is None else report.usage


def _get(source: object, key: str) -> Any:
    return source.get(key) if isinstance(source, dict | Mapping) else getattr(source, key, None)


def _is_name(value: object) -> bool:
    return isinstance(value, str) and 0 < len(value.encode(errors="replace")) <= 128 and value.isprintable()


def _is_object(value: object) -> bool:
    return value is not None and not isinstance(value, str | bytes | int | float | Decimal | list | tuple)


def _counts(source: Any, depth: int) -> dict[str, Any]:
    if not isinstance(source, dict | Mapping):
        # Pydantic keeps the fields that an SDK does not know yet apart from the others.
        source = getattr(source, "__dict__", {}) | (getattr(source, "__pydantic_extra__", None) or {})
    kept: dict[str, Any] = {}
    for key, value in source.items():
        if isinstance(value, Enum):
            value = value.value
        if isinstance(value, int | float | Decimal):
            kept[key] = float(value) if isinstance(value, Decimal) else value
        elif isinstance(value, str):
            # Other text is emptied, not dropped: the ledger must refuse a count written as text.
            kept[key] = value if key in _TEXT_KEYS and _is_name(value) else ""
        elif depth < _MAX_DEPTH and isinstance(value, list | tuple):
            kept[key] = [_counts(item, depth + 1) for item in value if _is_object(item)]
        elif depth < _MAX_DEPTH and _is_object(value):
            kept[key] = _counts(value, depth + 1)
    return kept
