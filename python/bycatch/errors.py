"""Failures that the command line prints as a message, each with its exit status."""

from collections.abc import Iterable
from difflib import get_close_matches


class BycatchError(Exception):
    """Bad data or a failed build."""

    exit_status = 1


class FeedError(BycatchError):
    """A feed file that cannot be used as it stands."""

    def __init__(self, file: str, cause: str, line: int | None = None) -> None:
        super().__init__(f"{file}: {cause}" if line is None else f"{file}, line {line}: {cause}")


class UsageError(BycatchError):
    """A bad command line or bad settings."""

    exit_status = 2


class BusyError(BycatchError):
    """Another refresh holds the workspace."""

    exit_status = 3


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or nothing when none is near."""
    nearest = get_close_matches(word.lower(), list(known), n=1)
    return f" Did you mean '{nearest[0]}'?" if nearest else ""
