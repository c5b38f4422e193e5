"""A released import path."""

from bycatch.outputs.ss3.export import write_blocks

__all__ = ["write_blocks"]
