"""Reads the files that people give the command line: configurations, and events to import."""
