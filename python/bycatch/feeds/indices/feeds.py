"""The feeds that indices read. Their columns are whichever the settings name."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from bycatch.feeds.indices.row_filter import filtered_columns
from bycatch.feeds.schema import FEEDS, Feed
from bycatch.settings import Settings
from bycatch.settings.indices import IndexSettings
from bycatch.sources.headers import header_key
from bycatch.sources.layout import Column, Kind

USUAL_NAMES: Mapping[str, tuple[str, ...]] = {
    "vessel": ("vessel_id", "vessel"),
    "trip": ("trip_id", "trip"),
    "source": ("source",),
    "month": ("month",),
    "species": ("species", "species_code", "species_name", "common_name", "scientific_name"),
    "latitude": ("latitude", "lat"),
    "longitude": ("longitude", "lon", "long"),
}

_KINDS_BY_STRICTNESS: tuple[Kind, ...] = ("text", "serial", "number", "whole", "date")
_LOADERS_OWN_NAMES = ("file_number", "line", "fault")


def index_feeds(settings: Settings) -> tuple[Feed, ...]:
    """Each feed that an index names.

    Every column is optional here, so that a mistyped name costs one index and not the refresh.
    """
    columns: dict[str, dict[str, Column]] = defaultdict(dict)
    for index in settings.indices.values():
        for feed, column in _uses(index):
            column = _as_renamed(column, settings.columns.get(feed, {}))
            key = header_key(column.name)
            columns[feed][key] = _strictest(columns[feed].get(key, column), column)
    return tuple(
        Feed(
            name,
            tuple(own.values()),
            one_of=tuple((column.name,) for column in own.values()),
            prefix=f"index_feed_{number}_",  # the loader's table for x could be named as a feed
        )
        for number, (name, own) in enumerate(columns.items(), start=1)
        if name not in (feed.name for feed in FEEDS)
    )


def _as_renamed(column: Column, renamed: Mapping[str, str]) -> Column:
    """A column under `columns:` is one column, whether a setting gives its name or its header."""
    by_header = {header_key(header): name for name, header in renamed.items()}
    by_name = {header_key(name): name for name in renamed}
    name = (by_header | by_name).get(header_key(column.name))
    return replace(column, name=name.lower(), headers=(renamed[name],)) if name else column


def _uses(index: IndexSettings) -> Iterator[tuple[str, Column]]:
    """Every column that an index may read, with its feed."""
    animals, composition = index.animals, index.composition
    species = (
        [_column(name, "number", low=0) for name in composition.species] if composition else []
    )
    keys = [_column(name, "serial") for name in animals.key] if animals else []
    every_row = [
        _column("year", "whole", low=1800, high=2200),
        *([_column(index.date, "date")] if index.date else []),
        *(_column(name, "serial") for names in USUAL_NAMES.values() for name in names),
        *(_column(name, "serial") for name in (index.vessel, index.source) if name),
    ]
    amounts = [*index.catch, *filter(None, [index.effort])]
    labels = list(index.grouping_columns)
    if target := index.target:
        amounts += [target.catch, *target.among]
        labels += [target.trip] if target.trip else []
    own = [
        *(_column(name, "number", low=0) for name in amounts),
        *(_column(name, "serial") for name in labels),
        *(_column(name, "number") for name in index.covariates),
        *([_column(index.latitude, "number", low=-90, high=90)] if index.latitude else []),
        *([_column(index.longitude, "number", low=-180, high=360)] if index.longitude else []),
    ]
    for column in (*every_row, *own, *species, *keys, *_filter_columns(index.where)):
        yield index.feed, column
    if animals:
        # A key must be read the same way in both of the feeds that it ties together.
        key_names = {header_key(name) for name in animals.key}
        alike = [column for column in (*every_row, *own) if header_key(column.name) in key_names]
        length = _column(animals.length, "number", low=0)
        for column in (*keys, *alike, length, *_filter_columns(animals.where)):
            yield animals.feed, column
    if composition and composition.observer_feed:
        for column in (*every_row, *species, *_filter_columns(composition.observer_where)):
            yield composition.observer_feed, column


def _filter_columns(where: str | None) -> list[Column]:
    return [replace(_column(*used), is_filtered=True) for used in filtered_columns(where)]


def _column(name: str, kind: Kind, low: float = -1e15, high: float = math.inf) -> Column:
    name = name.lower() + ("_" if name.lower() in _LOADERS_OWN_NAMES else "")
    return Column(name, kind, optional=True, low=low, high=high)


def _strictest(one: Column, other: Column) -> Column:
    kind = max(one.kind, other.kind, key=_KINDS_BY_STRICTNESS.index)
    low, high = max(one.low, other.low), min(one.high, other.high)
    return replace(
        one, kind=kind, low=low, high=high, is_filtered=one.is_filtered or other.is_filtered
    )
