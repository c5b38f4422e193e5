"""Discard estimates and abundance indices from logbook and observer feeds."""

from bycatch.version import __version__

__all__ = ["__version__"]
