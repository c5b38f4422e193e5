"""What the loader assumed or left aside. Notes become warnings in `data_quality`."""

from typing import NamedTuple


class Note(NamedTuple):
    check: str
    detail: str
