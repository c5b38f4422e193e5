"""A released import path."""

from bycatch.feeds.catalog import read_settings
from bycatch.settings.reader import KeyPath

__all__ = ["KeyPath", "read_settings"]
