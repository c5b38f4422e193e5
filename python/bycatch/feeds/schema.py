"""The feeds and lookups: their columns, the headers each goes by, and the values it may hold."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal

from bycatch.sources.layout import Column, Layout


@dataclass(frozen=True)
class Feed(Layout):
    """A later file that has a `key` replaces the earlier rows with it."""

    template: tuple[str, ...] = ()  # optional columns that `bycatch init` writes
    folder: Literal["feeds", "lookups"] = "feeds"
    prefix: str = ""  # of its raw table, if it is an index's and so users choose its name
    derived: Mapping[str, str] = field(default_factory=dict)  # SQL for more columns of its view

    @property
    def table(self) -> str:
        return self.prefix + self.name if self.folder == "feeds" else f"lookup_{self.name}"

    @property
    def is_of_index(self) -> bool:
        return bool(self.prefix)

    @property
    def empty_file(self) -> str:
        names = [c.name for c in self.columns if not c.optional or c.name in self.template]
        return ",".join(names) + "\n"


def _choices(*words: str, **synonyms: str) -> dict[str, str]:
    return {word: word for word in words} | synonyms


_OBSERVED_TRIP = Column("trip_id", headers=("trip_number",))
_SET_NUMBER = Column(
    "set_number", "serial", optional=True, always_filled=True, headers=("haul_nbr",)
)
_VESSEL = Column("vessel_id", optional=True, headers=("vessel",))
_SPECIES_HEADERS = ("common_name", "sp_common_name")
_YEAR = Column("year", "year", low=1800, high=2200)
_YES_OR_NO = _choices("true", "false", yes="true", no="false", y="true", n="false")
_YES_OR_NO |= {"1": "true", "0": "false"}
_CLEARED = Column("cleared", "choice", optional=True, choices=_YES_OR_NO)
MONTH = Column("month", "whole", optional=True, low=1, high=12)


def _date(name: str, *headers: str) -> tuple[Column, ...]:
    """A date, or else a year and perhaps a month. The models reject a row that has neither."""
    return (
        Column(name, "date", may_be_empty=True, or_else="year", headers=headers),
        replace(_YEAR, optional=True, excused_by=name, low=1900, high=date.today().year + 1),
        replace(MONTH, unless=name),
    )


LOGBOOK = Feed(
    "logbook",
    (
        Column("trip_id", headers=("schedule_number", "schedule", "logbook_key")),
        _VESSEL,
        *_date("land_date", "landed", "unload"),
        Column("days_away", "number", optional=True, headers=("away",)),
        Column("depart_date", "date", optional=True, headers=("started",)),
        Column("gear", may_be_empty=True),
        Column("area", may_be_empty=True, or_else="region", headers=("area_fished",)),
        # A logbook's own REGION may follow another line than the assessment's.
        Column("region", optional=True, only_when_asked=True),
        Column("sets", "whole", optional=True, headers=("numgear",)),
        Column("hooks_per_set", "number", optional=True, headers=("effort",)),
        Column("species", optional=True, headers=_SPECIES_HEADERS),
        Column(
            "pounds",
            "number",
            optional=True,
            headers=("total_whole_pounds", "tot_wholelbs", "totlbs"),
        ),
    ),
    key=("trip_id",),
    template=("vessel_id", "days_away", "sets", "hooks_per_set", "species", "pounds"),
)
OBSERVER_SETS = Feed(
    "observer_sets",
    (
        _OBSERVED_TRIP,
        _SET_NUMBER,
        _VESSEL,
        *_date("set_date", "set_begin_date"),
        Column("gear"),
        Column(
            "program",
            "choice",
            optional=True,
            headers=("programme",),
            choices=_choices("commercial", "research"),
            default="commercial",
        ),
        Column("region", optional=True),
        Column("area", optional=True, headers=("statzone", "area_fished")),
        Column("latitude", "number", optional=True, headers=("lat",), low=-90, high=90),
        Column("longitude", "number", optional=True, headers=("lon", "long"), low=-180, high=180),
        Column("hooks", "whole", optional=True),
        Column("sampled_share", "number", optional=True, high=1),
        Column("logbook_trip_id", optional=True, excused_by="trip_id"),
    ),
    key=("trip_id",),
    one_of=(("region",), ("area",), ("latitude", "longitude")),
    template=("set_number", "vessel_id", "program", "area", "hooks"),
)
OBSERVER_CATCH = Feed(
    "observer_catch",
    (
        _OBSERVED_TRIP,
        _SET_NUMBER,
        Column("species", headers=_SPECIES_HEADERS),
        # Beside FATE, an extract's own DISPOSITION says only kept or discarded.
        Column("disposition", may_be_empty=True, headers=("fate", "disposition")),
        Column("count", "whole", optional=True, headers=("number_caught",), default="1"),
        Column("raising_factor", "number", optional=True, low=1),
        Column("condition", optional=True, excused_by="trip_id"),
    ),
    key=("trip_id",),
    template=("set_number", "count"),
)
OBSERVER_LENGTHS = Feed(
    "observer_lengths",
    (
        _OBSERVED_TRIP,
        _SET_NUMBER,
        Column("species", headers=_SPECIES_HEADERS),
        Column("length", "number"),
        Column("sex", optional=True),
        Column("count", "whole", optional=True, default="1"),
        Column("weight", "number", optional=True),
        Column("disposition", optional=True, headers=("fate", "disposition")),
    ),
    key=("trip_id",),
)
ANNUAL_EFFORT = Feed(
    "annual_effort",
    (Column("fishery"), Column("region"), _YEAR, Column("effort", "number"), _CLEARED),
    key=("fishery", "region", "year"),
)
POST_RELEASE_MORTALITY = Feed(
    "post_release_mortality",
    (
        Column("species", headers=_SPECIES_HEADERS),
        Column("fishery"),
        Column("rate", "number", high=1),
        Column("rate_low", "number", optional=True, high=1),
        Column("rate_high", "number", optional=True, high=1),
        Column("source", optional=True),
        replace(_YEAR, name="first_year", optional=True),
        replace(_YEAR, name="last_year", optional=True),
        Column("condition", optional=True),
    ),
    key=("species", "fishery", "scope"),
    derived={  # a key has no NULL
        "scope": "concat(' ' || lower(condition), ' from ' || first_year, ' to ' || last_year)"
    },
    template=("rate_low", "rate_high", "source"),
)
REPORTED_DISCARDS = Feed(
    "reported_discards",
    (
        Column("fishery"),
        Column("species", headers=_SPECIES_HEADERS),
        Column("region"),
        _YEAR,
        Column("dead_discards", "number"),
        Column("cv", "number", optional=True, high=10, is_ratio=True),
        _CLEARED,
    ),
    key=("fishery", "species", "region", "year"),
)
FEEDS = (  # those that `bycatch init` writes
    LOGBOOK,
    OBSERVER_SETS,
    OBSERVER_CATCH,
    ANNUAL_EFFORT,
    POST_RELEASE_MORTALITY,
    REPORTED_DISCARDS,
)

_LOOKUP_COLUMNS = {
    "areas": (Column("code", headers=("area",)), Column("region")),
    "gears": (
        Column("code", headers=("gear",)),
        Column("fishery"),
        Column("effort_unit", optional=True),
        Column("rate_per", "whole", optional=True, low=1),
        Column("min_shark_share", "number", optional=True, high=1),
    ),
    "dispositions": (
        Column("code"),
        Column(
            "disposition",
            "choice",
            choices=_choices("discarded_dead", "discarded_alive", "kept", "bait", "unknown"),
        ),
    ),
    "species": (
        Column("species"),
        Column("is_shark", "choice", optional=True, choices=_YES_OR_NO),
        *(
            Column(name, optional=True)
            for name in ("common_name", "scientific_name", "nmfs_name", "nmfs_code", "fao_code")
        ),
        Column("catch_unit", optional=True),
        Column("weight_a", "number", optional=True),
        Column("weight_b", "number", optional=True, high=5),
    ),
    "sexes": (
        Column("code"),
        Column("sex", "choice", choices=_choices("female", "male", "unknown")),
    ),
    "species_aliases": (Column("code"), Column("species")),
    "species_groups": (Column("species_group"), Column("species")),
}
LOOKUPS = tuple(
    Feed(name, columns, takes_settings=False, folder="lookups")
    for name, columns in _LOOKUP_COLUMNS.items()
)
