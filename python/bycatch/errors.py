"""Failures that the command line prints as a message, each with its exit status."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any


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


class HeldError(BycatchError):
    """A refresh that was not published because its feeds shrank. `held` lists each loss."""

    def __init__(self, message: str, held: Iterable[dict[str, Any]] = ()) -> None:
        super().__init__(message)
        self.held = list(held)


@contextmanager
def plain_failures() -> Iterator[None]:
    """Report failures of the machine, such as a full disk, like those of the data."""
    try:
        yield
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        raise BycatchError(f"{where}{error.strerror or error}.") from error
    except MemoryError as error:
        raise BycatchError("The machine ran out of memory.") from error
    except Exception as error:
        import duckdb  # only now, so that dbt can start before it is imported

        if isinstance(error, duckdb.OutOfMemoryException):
            cause = str(error).splitlines()[0]
            raise BycatchError(f"{cause}\nRaise memory_limit in bycatch.yml.") from error
        if isinstance(error, duckdb.Error):
            raise BycatchError(str(error)) from error
        if is_interruption(error):
            raise KeyboardInterrupt from None
        raise


def is_interruption(error: BaseException) -> bool:
    """DuckDB takes Ctrl-C during a query for itself, and raises this instead."""
    return isinstance(error, RuntimeError) and str(error) == "Query interrupted"


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or nothing when none is near."""
    nearest = get_close_matches(word.lower(), list(known), n=1)
    return f" Did you mean '{nearest[0]}'?" if nearest else ""
