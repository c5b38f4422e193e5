"""A released import path of `bycatch.settings.indices`."""

from bycatch.settings.indices import *  # noqa: F403
