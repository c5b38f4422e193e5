"""Discard estimates and abundance indices from logbook and observer feeds."""

__version__ = "0.1.0"
