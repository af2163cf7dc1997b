"""What a request to a provider may cost, judged before it is sent."""

from collections.abc import Mapping
from typing import Any, NamedTuple

_BYTES_PER_TOKEN = 4
# An inline image or file. Its encoded length says little about its tokens.
_ATTACHMENT_BYTES = 1600 * _BYTES_PER_TOKEN
_PROMPT_KEYS = ("messages", "input", "prompt", "system", "instructions", "tools", "response_format", "text")
_OUTPUT_KEYS = ("max_tokens", "max_completion_tokens", "max_output_tokens")


class Estimate(NamedTuple):
    tokens_input: int
    tokens_output: int


def estimate(body: Mapping[str, Any], default_output: int) -> Estimate:
    size = sum(_size(body.get(key)) for key in _PROMPT_KEYS)
    most = next((body[key] for key in _OUTPUT_KEYS if type(body.get(key)) is int), default_output)
    choices = body["n"] if type(body.get("n")) is int else 1
    return Estimate(-(-size // _BYTES_PER_TOKEN), most * choices)


def _size(value: object, key: str = "") -> int:
    if isinstance(value, str):
        is_attachment = key in ("data", "file_data") or value.startswith("data:")
        return _ATTACHMENT_BYTES if is_attachment else len(value.encode(errors="replace"))
    if isinstance(value, Mapping):
        return sum(_size(item, name) for name, item in value.items())
    if isinstance(value, list | tuple):
        return sum(map(_size, value))
    # In a prompt, a number is usually a token's id.
    if isinstance(value, int):
        return _BYTES_PER_TOKEN
    return _size(vars(value)) if hasattr(value, "model_fields_set") else 0
