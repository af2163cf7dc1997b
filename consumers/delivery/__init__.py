"""Delivery of signals to people."""
