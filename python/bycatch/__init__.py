"""Discard estimates and abundance indices from logbook and observer feeds."""

from bycatch.api import check, connect, export, refresh, report
from bycatch.errors import BusyError, BycatchError, HeldError, UsageError
from bycatch.version import __version__

__all__ = [
    "BusyError",
    "BycatchError",
    "HeldError",
    "UsageError",
    "__version__",
    "check",
    "connect",
    "export",
    "refresh",
    "report",
]
