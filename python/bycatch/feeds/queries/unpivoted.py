"""Headers that an unpivot turns into values have become snake_case: In.Shore is in_shore.

Where the other feeds write such a value as its header did, and never as snake_case, so does this.
"""

import re
from collections.abc import Iterable, Sequence

from bycatch.database import Connection, identifier, literal
from bycatch.feeds.loaded import LoadedFeed
from bycatch.sources.cache import digest
from bycatch.sources.headers import snake_case

_IN_LOOKUPS = {("areas", "area"): "code", ("gears", "gear"): "code"}
_HAVE_ALIASES = ("species", "disposition")  # whose built-in names are snake_case


def respell(
    connection: Connection, loaded: LoadedFeed, names: Iterable[str], others: Sequence[LoadedFeed]
) -> None:
    """`names` are the columns that the query may have unpivoted. The `others` have their views."""
    among, typed = ", ".join(map(literal, names)), loaded.typed
    for column in loaded.feed.columns:
        if column.kind not in ("text", "serial") or column.name in _HAVE_ALIASES:
            continue
        value = typed.values[column.name]
        own = f"select distinct {value} from {typed.tables} where {value} in ({among})"
        if not (unpivoted := {name for (name,) in connection.execute(own).fetchall()}):
            continue
        elsewhere = {
            written
            for other in others
            if (name := _IN_LOOKUPS.get((other.feed.name, column.name), column.name))
            in (c.name for c in other.feed.columns)
            for (written,) in connection.execute(
                f"select distinct {identifier(name)}::varchar from {other.view}"
            ).fetchall()
            if written
        }
        matched = {re.sub(r"[\s,_-]+", "_", written.lower()).strip("_.") for written in elsewhere}
        spellings = {snake_case(written): written for written in sorted(elsewhere)}
        if names_used := sorted((unpivoted - matched) & spellings.keys()):
            cases = " ".join(f"when {literal(n)} then {literal(spellings[n])}" for n in names_used)
            typed.values[column.name] = f"case {value} {cases} else {value} end"
            typed.digest = digest(typed.digest, column.name, cases)
