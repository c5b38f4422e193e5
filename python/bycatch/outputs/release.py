"""What an output may show of the published warehouse: all of it, or what is cleared as public."""

import json
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import Any, TypeVar

import duckdb

from bycatch.database import Connection, connect, identifier, records
from bycatch.errors import BycatchError
from bycatch.outputs import compatibility
from bycatch.outputs.confidentiality.grounds import FIRST
from bycatch.outputs.confidentiality.policy import RESTS_ON, public_settings
from bycatch.outputs.confidentiality.rule import copy_cleared
from bycatch.outputs.files import sweep
from bycatch.outputs.resources import check_size, resources
from bycatch.outputs.tables.labels import words
from bycatch.outputs.tables.units import Units, read_units
from bycatch.workspace import Workspace

Progress = Callable[[str], None]
Item = TypeVar("Item")
Row = dict[str, Any]


class _Withheld(Enum):
    MARK = "W"


WITHHELD = _Withheld.MARK
WITHHELD_MEANS = (
    "W marks a withheld figure. It rests on fewer than three vessels, or would reveal one that "
    "does, or its vessels are unknown."
)


class _Cleared(dict[str, Any]):
    """A public row. A column that the policy leaves out is not in it, and reads as withheld."""

    def __init__(self, row: Row) -> None:
        withheld = (row.pop("withheld_columns", None) or "").split()
        super().__init__(row | dict.fromkeys(withheld, WITHHELD))

    def __missing__(self, column: str) -> _Withheld:
        return WITHHELD


def silent(step: str) -> None:
    """Progress that nobody watches."""


@dataclass(frozen=True)
class Release:
    """The connection of a public release holds only cleared tables, and no way to the rest."""

    connection: Connection
    public: bool
    output: Path
    relations: list[str]
    left_out: list[str]
    settings: dict[str, Any]
    source: str
    units: dict[str, Units]
    catch_units: dict[str, str]  # by species
    progress: Progress = silent

    @property
    def catch_unit(self) -> str:
        """Of the species that have none of their own."""
        return words(self.settings["catch_unit"])

    def catch_unit_of(self, species: str) -> str:
        return words(self.catch_units.get(species, self.settings["catch_unit"]))

    @property
    def folder(self) -> Path:
        """Where exports go."""
        return self.output / "public" if self.public else self.output

    @property
    def marking(self) -> str:
        if self.public:
            return "Public version: figures that rest on fewer than three vessels are withheld."
        return "Not cleared for release: may show figures from fewer than three vessels."

    @property
    def notices(self) -> list[str]:
        """What every file says about itself."""
        return [text for text in (self.marking, self.settings.get("note"), self.source) if text]

    def file_name(self, stem: str, extension: str) -> str:
        """For a file that is passed on alone. A public one says so in its name."""
        return f"{stem}{'-public' if self.public else ''}.{extension}"

    def rows(self, relation: str, order: str = "all", **equal: object) -> list[Row]:
        """A relation's rows with the given values. Withheld figures are `WITHHELD`."""
        if relation not in self.relations:
            return []
        where = " and ".join(["true", *(f"{identifier(name)} = ?" for name in equal)])
        sql = f"from {identifier(relation)} where {where} order by {order}"
        rows = records(self.connection, sql, list(equal.values()))
        return list(map(_Cleared, rows)) if self.public else rows

    def values(self, relation: str, column: str) -> list[Any]:
        """The distinct values of a column, in order."""
        sql = f"select distinct {identifier(column)} from {identifier(relation)} order by all"
        return [value for (value,) in self.connection.execute(sql).fetchall()]

    def counting(self, step: str, items: Collection[Item]) -> Iterator[Item]:
        """The items, with progress shown as each is taken."""
        for number, item in enumerate(items, start=1):
            self.progress(f"{step}: {number:,} of {len(items):,}")
            yield item

    def check_size(self) -> None:
        check_size(self.connection, "main")


def is_known(value: object) -> bool:
    return value is not None and value is not WITHHELD


def grouped(rows: Iterable[Row], *columns: str) -> dict[Any, list[Row]]:
    """Rows by their value in one column, or their tuple of values in several."""
    groups = defaultdict(list)
    for row in rows:
        key = tuple(row[column] for column in columns)
        groups[key if len(key) > 1 else key[0]].append(row)
    return dict(groups)


@contextmanager
def open_release(
    workspace: Workspace, public: bool, progress: Progress = silent
) -> Iterator[Release]:
    with resources(workspace) as options, connect(**options) as connection:
        for folder in (workspace.output, workspace.output / "public"):
            sweep(folder)
        own = compatibility.attach(connection, workspace.warehouse, needed=set(RESTS_ON))
        (refresh,) = records(
            connection, "from warehouse.main.refreshes order by refresh_id desc limit 1"
        )
        settings = {**compatibility.ADDED_SETTINGS, **json.loads(refresh["settings"])}
        units = read_units(connection)
        catch_units = {} if refresh["version"] == FIRST else _catch_units(connection)
        if public:
            check_size(connection, "warehouse.main")
            progress("Finding what must be withheld")
            try:
                relations = copy_cleared(connection, own, settings, refresh["version"])
            except duckdb.CatalogException as error:
                raise BycatchError(
                    f"Nothing was written: {workspace.warehouse} lacks a table that tells what to "
                    f"withhold. Run `bycatch refresh --force`.\n  {str(error).splitlines()[0]}"
                ) from error
            settings = public_settings(settings)
            compatibility.detach(connection)
        else:
            relations = own
            for name in map(identifier, own):
                connection.execute(f"create view {name} as from warehouse.main.{name}")
        yield Release(
            connection,
            public,
            workspace.output,
            relations,
            [name for name in own if name not in relations],
            settings,
            (f"Frozen version {workspace.frozen_as}. " if workspace.frozen_as else "")
            + f"Refresh {refresh['refresh_id']} of {refresh['refreshed_at']:%Y-%m-%d %H:%M} UTC, "
            f"bycatch {refresh['version']}.",
            units,
            catch_units,
            progress,
        )


def _catch_units(connection: Connection) -> dict[str, str]:
    sql = "select species, catch_unit from warehouse.staging.stg_catch_units"
    return dict(connection.execute(sql).fetchall())
