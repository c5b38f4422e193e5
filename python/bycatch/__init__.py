"""Discard estimates and abundance indices from logbook and observer feeds."""

from bycatch.api import check, compare, connect, export, freeze, refresh, report
from bycatch.errors import BusyError, BycatchError, HeldError, UsageError
from bycatch.version import __version__

__all__ = [
    "BusyError",
    "BycatchError",
    "HeldError",
    "UsageError",
    "__version__",
    "check",
    "compare",
    "connect",
    "export",
    "freeze",
    "refresh",
    "report",
]
