"""Give the discard feeds the columns that a workspace names: weights, efforts and strata.

The models cannot know those names, so each feed's view packs them into columns of fixed names.
"""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from bycatch.database import identifier, literal
from bycatch.feeds import schema
from bycatch.feeds.schema import Feed
from bycatch.settings import Settings
from bycatch.sources.headers import header_key
from bycatch.sources.layout import Column, Kind

_LOADERS_OWN_NAMES = ("file_number", "line", "fault", "by_text", "efforts", "last_file_number")


def discard_feeds(settings: Settings, effort_units: Iterable[str]) -> Iterator[Feed]:
    """`effort_units` are those of the workspace's own gears."""
    units = [unit for unit in effort_units if header_key(unit) not in ("hooks", "sets")]
    for feed in schema.FEEDS:
        if feed in (schema.LOGBOOK, schema.OBSERVER_SETS):
            yield _with_efforts(_with_strata(feed, settings), units)
        elif feed is schema.ANNUAL_EFFORT:
            stratified = _with_strata(feed, settings)
            yield replace(stratified, key=(*feed.key, "by_text"))
        elif feed is schema.OBSERVER_CATCH:
            yield _with_amount(feed, settings.catch_unit)
        else:
            yield feed


def _with_amount(feed: Feed, catch_unit: str) -> Feed:
    if catch_unit == "animals":
        return replace(feed, derived={"amount": "count::double"})
    # The count is then not used, so nothing in it can be a fault.
    columns = [
        replace(c, kind="text", default=None) if c.name == "count" else c for c in feed.columns
    ]
    weight = Column("weight", "number", optional=True)
    return replace(feed, columns=(*columns, weight), derived={"amount": "weight"})


def _with_efforts(feed: Feed, units: Sequence[str]) -> Feed:
    feed, columns = _with_columns(feed, units, "number")
    names = (literal(unicodedata.normalize("NFC", unit)) for unit in units)
    pairs = ", ".join(f"{n}: try_cast({c} as double)" for n, c in zip(names, columns, strict=True))
    efforts = f"map {{{pairs}}}" if units else "null::map(varchar, double)"
    return replace(feed, derived={**feed.derived, "efforts": efforts})


def _with_strata(feed: Feed, settings: Settings) -> Feed:
    by = settings.strata.by if settings.strata else []
    if "month" in by:  # then a feed's own month comes before that of its dates
        others = (column for column in feed.columns if column.name != "month")
        feed = replace(feed, columns=(*others, schema.MONTH))
    feed, columns = _with_columns(feed, by, "serial")
    values = [f"coalesce(replace({column}::varchar, chr(31), ' '), '')" for column in columns]
    if feed.name == "annual_effort" and "quarter" in by and "month" not in by:
        feed = replace(feed, columns=(*feed.columns, replace(schema.MONTH, unless="quarter")))
        values.append("coalesce(month::varchar, '')")  # so that each month's row is its own
    derived = {"by_text": " || chr(31) || ".join(values) or "''"}
    if all(column.name != "month" for column in feed.columns):
        derived["month"] = "null::integer"
    return replace(feed, derived=derived)


def _with_columns(feed: Feed, names: Sequence[str], kind: Kind) -> tuple[Feed, list[str]]:
    """The feed with a column for each name that it has none for, and each name's column in SQL."""
    columns = {header_key(column.name): column for column in feed.columns}
    for name in names:
        own = name + "_" * (name.lower() in _LOADERS_OWN_NAMES)
        columns.setdefault(header_key(name), Column(own, kind, optional=True))
    found = [identifier(columns[header_key(name)].name) for name in names]
    return replace(feed, columns=tuple(columns.values())), found
