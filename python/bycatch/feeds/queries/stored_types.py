"""Flags and durations that a source stores as such, for a query that takes them for text."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from bycatch.feeds.queries.query import Query, QueryError
from bycatch.feeds.queries.sandbox import Sandbox
from bycatch.sources.tables.source import TypedSource

T = TypeVar("T")


def in_types_that_work(query: Query, sandbox: Sandbox, run: Callable[[], T]) -> T:
    """Run the query with their own types or, failing that, with some as text."""
    errors: list[QueryError] = []
    for kinds in _choices(query, sandbox.named_by(query)):
        # A duration that cannot be read is a slip, and as text '9:00' would be above '24:00'.
        if "interval" in kinds and errors and errors[-1].is_of_a_value:
            continue
        try:
            with sandbox.views.as_text(kinds):
                return run()
        except QueryError as error:
            errors.append(error)
    raise errors[0]


def _choices(query: Query, sources: Sequence[TypedSource]) -> Iterator[set[str]]:
    stored = {source.types[name] for source in sources for name in source.stored_as_text}
    flags = [set(), {"boolean"}] if "boolean" in stored else [set()]
    # A database's flag is True as text, but true when it is cast to text.
    spellings = {text for text in query.texts if text.lower() in ("true", "false")}
    if spellings and all(map(str.istitle, spellings)) and has_database_flags(sources):
        flags.reverse()
    yield from flags
    if "interval" in stored:
        yield from ({"interval", *kinds} for kinds in flags)


def has_database_flags(sources: Sequence[TypedSource]) -> bool:
    return any("boolean" in typed.source.own_types.values() for typed in sources)


def flags_passed_on(query: Query, sandbox: Sandbox, types: Sequence[str]) -> set[int]:
    """The result's columns that are a database's flags as they stand. A feed has True or False."""
    if "BOOLEAN" not in types or not has_database_flags(sandbox.named_by(query)):
        return set()
    try:
        with sandbox.views.as_text({"boolean"}):
            _, columns = sandbox.describe(query)
    except QueryError:
        return set()
    pairs = zip(types, (kind for _, kind in columns), strict=False)
    return {at for at, pair in enumerate(pairs) if pair == ("BOOLEAN", "VARCHAR")}
