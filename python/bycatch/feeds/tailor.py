"""Give the discard feeds the columns that a workspace names: weights, efforts, strata and metrics.

The models cannot know those names, so each feed's view packs them into columns of fixed names.
"""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from bycatch.database import identifier, literal
from bycatch.feeds import schema
from bycatch.feeds.schema import Feed
from bycatch.settings import Settings
from bycatch.sources.headers import header_key
from bycatch.sources.layout import Column

# A user's column of such a name would pass for the one that the loader or a staging model adds.
_RESERVED_NAMES = (
    *("file_number", "line", "fault", "last_file_number"),
    *("by_text", "efforts", "metrics"),
    *("known_date", "is_sampled", "placing_area", "by_values"),
)


def discard_feeds(
    settings: Settings, effort_units: Iterable[str], catch_units: Iterable[str] = ()
) -> Iterator[Feed]:
    """The units are those of the workspace's own gears and species."""
    units = [unit for unit in effort_units if header_key(unit) not in ("hooks", "sets")]
    for usual in (*schema.FEEDS, schema.OBSERVER_LENGTHS):
        feed = _without_dates_named(_with_years_named(usual, settings), units)
        if usual is schema.LOGBOOK:
            yield _as_logbook(_with_map(_with_strata(feed, settings), "efforts", units), settings)
        elif usual is schema.OBSERVER_SETS:
            if settings.preset == "general":  # few programmes have research sets to tell apart
                feed = _changed(feed, "program", default=None)
            yield _with_map(_with_strata(feed, settings), "efforts", units)
        elif usual is schema.ANNUAL_EFFORT:
            yield replace(_with_strata(feed, settings), key=(*feed.key, "by_text"))
        elif usual is schema.OBSERVER_CATCH:
            yield _with_amounts(feed, settings, [settings.catch_unit, *catch_units])
        else:
            yield feed


def _changed(feed: Feed, name: str, **changes: Any) -> Feed:
    columns = (replace(c, **changes) if c.name == name else c for c in feed.columns)
    return replace(feed, columns=tuple(columns))


def _with_years_named(feed: Feed, settings: Settings) -> Feed:
    needs_dates = settings.preset == "sedar77" and settings.year_starts == 1
    for column in feed.columns:
        if column.kind == "year":
            rules = {"names_end": settings.year_named == "end", "only_beside": needs_dates}
            feed = _changed(feed, column.name, **rules)
    return feed


def _without_dates_named(feed: Feed, units: Sequence[str]) -> Feed:
    """Where effort is the weight `landed`, that header is no longer a name for `land_date`."""
    taken = set(map(header_key, units))
    for column in feed.columns:
        if column.kind == "date":
            headers = tuple(h for h in column.headers if header_key(h) not in taken)
            feed = _changed(feed, column.name, headers=headers)
    return feed


def _as_logbook(feed: Feed, settings: Settings) -> Feed:
    if settings.preset == "general":  # no council draws another line, and any region is an area
        (area,) = (column for column in feed.columns if column.name == "area")
        feed = _changed(feed, "area", headers=(*area.headers, "region"))
    metrics = settings.observer_effects.columns if settings.observer_effects else []
    # No estimate rests on a metric, so a bad one must not cost its trip.
    return _with_map(feed, "metrics", metrics, excused_by="trip_id", low=-1e15)


def _with_amounts(feed: Feed, settings: Settings, units: Sequence[str]) -> Feed:
    """A column that no species is measured in can reject no row."""
    are_counted = [header_key(unit) in ("animal", "animals") for unit in units]
    if not any(are_counted):
        feed = _changed(feed, "count", kind="number", default=None, excused_by="trip_id")
    elif settings.feeds.get(feed.name, feed.options).raised:
        feed = _changed(feed, "count", kind="number")
    if all(are_counted):
        return replace(feed, derived={"weight": "null::double"})
    return replace(feed, columns=(*feed.columns, Column("weight", "number", optional=True)))


def _with_map(feed: Feed, name: str, keys: Sequence[str], **rules: Any) -> Feed:
    """The feed with a numeric column for each key, and a map of them all."""
    feed, columns = _with_columns(feed, keys, Column("", "number", **rules))
    names = (literal(unicodedata.normalize("NFC", key)) for key in keys)
    pairs = ", ".join(f"{n}: try_cast({c} as double)" for n, c in zip(names, columns, strict=True))
    packed = f"map {{{pairs}}}" if keys else "null::map(varchar, double)"
    return replace(feed, derived={**feed.derived, name: packed})


def _with_strata(feed: Feed, settings: Settings) -> Feed:
    """The feed with a column for each of `by`, and `by_text`, a JSON object of them all."""
    by = settings.strata.by if settings.strata else []
    if "month" in by:  # then a feed's own month comes before that of its dates
        others = (column for column in feed.columns if column.name != "month")
        feed = replace(feed, columns=(*others, schema.MONTH))
    feed, columns = _with_columns(feed, by, Column("", "serial"))
    values = dict(zip(by, columns, strict=True))
    if feed.name == "annual_effort" and "quarter" in by and "month" not in by:
        feed = replace(feed, columns=(*feed.columns, replace(schema.MONTH, unless="quarter")))
        values["month"] = "month"  # so that each month's row is its own
    pairs = (f"{literal(name)}, coalesce({value}::varchar, '')" for name, value in values.items())
    derived = {"by_text": f"json_object({', '.join(pairs)})::varchar"}
    if all(column.name != "month" for column in feed.columns):
        derived["month"] = "null::integer"
    return replace(feed, derived=derived)


def _with_columns(feed: Feed, names: Sequence[str], like: Column) -> tuple[Feed, list[str]]:
    """The feed with a column for each name that it has none for, and each name's column in SQL."""
    columns = {header_key(column.name): column for column in feed.columns}
    for name in names:
        own = name + "_" * (name.lower() in _RESERVED_NAMES)
        columns.setdefault(header_key(name), replace(like, name=own, optional=True))
    found = [identifier(columns[header_key(name)].name) for name in names]
    return replace(feed, columns=tuple(columns.values())), found
