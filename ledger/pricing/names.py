"""Normal forms in which differently typed model and provider names meet."""

import re
from functools import lru_cache

_VENDORS = "anthropic|amazon|openai|google|meta|mistral|cohere|ai21|xai|qwen|nvidia|moonshotai|minimax|zai"
_REGIONS = "global|regional|us|us-gov|eu|apac|au|jp|ca|in"
_BEDROCK_PREFIX = re.compile(rf"^(?:(?:{_REGIONS})\.)?(?:(?:{_VENDORS})\.|(?=deepseek\.))")
_VENDOR_PREFIX = re.compile(rf"^(?:{_VENDORS}|bedrock|azure)[: ]+(?=claude|gpt|gemini|grok|nova|o\d)")
_BEDROCK_REVISION = re.compile(r"(?:-v1)?:\d$")
_SEPARATORS = re.compile(r"[\s._:@()-]+")
_DATE = re.compile(r"(?:-v\d)?-(20\d\d)-?(0[1-9]|1[0-2])-?(0[1-9]|[12]\d|3[01])(?:-v\d)?(?=-|$)")
_JOINED_VERSION = re.compile(r"^(gpt|claude|gemini|grok)(?=\d)")
_CLAUDE_VERSION_FIRST = re.compile(r"^claude-(\d(?:-\d)?)-(haiku|sonnet|opus)(?=-|$)")
_CLAUDE = re.compile(r"^(?:claude-)?(haiku|sonnet|opus)-?(\d)(?:-0)?(?=-|$)")

_PROVIDER_ALIASES = {
    alias: provider
    for provider, aliases in {
        "aws": "bedrock amazon aws-bedrock amazon-bedrock bedrock-converse",
        "azure": "azure-openai azureopenai azure-ai azure-ai-openai azure-ai-inference microsoft-azure",
        "google": "gemini vertex vertexai vertex-ai google-vertex google-vertex-ai google-gla google-ai "
        "google-genai google-gemini gcp gcp-gemini gcp-vertex-ai",
        "openai": "open-ai",
        "x-ai": "xai",
        "mistral": "mistralai mistral-ai",
        "together": "togetherai together-ai",
        "fireworks": "fireworks-ai",
        "moonshotai": "moonshot moonshot-ai",
        "voyageai": "voyage voyage-ai",
        "zai": "z-ai",
        "github-copilot": "copilot",
    }.items()
    for alias in aliases.split()
}


@lru_cache(maxsize=4096)
def model_key(model: str) -> str:
    """The model without its spelling, route or snapshot date: `claude-sonnet-4-6`."""
    return split_model(model)[0]


@lru_cache(maxsize=1024)
def provider_key(provider: str) -> str:
    name = _SEPARATORS.sub("-", provider.lower()).strip("-") or provider
    return _PROVIDER_ALIASES.get(name, name)


def split_model(model: str) -> tuple[str, str]:
    """A model's key and its snapshot date (`20260217`, or empty)."""
    name, is_bedrock = _BEDROCK_PREFIX.subn("", last_segment(model).removesuffix("[1m]"))
    name = _BEDROCK_REVISION.sub("", _VENDOR_PREFIX.sub("", name))
    if is_bedrock:
        name = name.removesuffix("-v1")
    name = _SEPARATORS.sub("-", name).strip("-").removesuffix("-latest")
    snapshot = ""
    if dated := _DATE.search(name):
        snapshot = "".join(dated.groups())
        name = name[: dated.start()] + name[dated.end() :]
    name = _CLAUDE_VERSION_FIRST.sub(r"claude-\2-\1", _JOINED_VERSION.sub(r"\1-", name))
    return _CLAUDE.sub(r"claude-\1-\2", name) or model, snapshot


def last_segment(model: str) -> str:
    """The name without a route such as `models/`, `openrouter/anthropic/` or an ARN."""
    return model.strip().lower().rpartition("/")[2]


def named_provider(model: str) -> str | None:
    """The provider that the name itself gives away: a Bedrock id, or a route such as `azure/`."""
    if _BEDROCK_PREFIX.match(last_segment(model)):
        return "aws"
    route, slash, _ = model.partition("/")
    # A maker's name before the slash says who trained the model, not who served it.
    hosts = ("aws", "azure", "openrouter", "groq", "together", "fireworks", "cerebras")
    return provider_key(route) if slash and provider_key(route) in hosts else None
