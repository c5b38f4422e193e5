"""What the loader assumed or left aside. Notes become warnings in `data_quality`."""

from typing import NamedTuple


class Note(NamedTuple):
    check: str
    detail: str


def first_of(count: int, things: str = "") -> str:
    """To follow the one example that a note gives."""
    return f" (the first of {count:,}{things and ' '}{things})" if count > 1 else ""
