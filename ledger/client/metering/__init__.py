"""Meters the official `openai` and `anthropic` clients, without importing either."""
