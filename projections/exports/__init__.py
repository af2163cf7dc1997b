"""Exports: a selection's entries as CSV, JSON Lines or FOCUS, written a few hundred at a time."""
