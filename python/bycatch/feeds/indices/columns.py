"""SQL for the columns of a loaded index feed, by the names that the settings use for them."""

from collections.abc import Sequence
from pathlib import PurePosixPath
from typing import Self

from bycatch.database import identifier, literal
from bycatch.errors import suggestion
from bycatch.feeds.indices.feeds import USUAL_NAMES
from bycatch.feeds.loaded import LoadedFeed
from bycatch.sources.headers import header_key
from bycatch.sources.layout import Kind


class IndexProblem(Exception):
    """An index's settings do not fit its feeds."""


class FeedColumns:
    """A feed's own columns and, where it has none of that name, `source`, the file's name."""

    def __init__(self, loaded: LoadedFeed) -> None:
        self.loaded = loaded
        files = " ".join(
            f"when {number} then {literal(PurePosixPath(table.name.removesuffix('.gz')).stem)}"
            for number, table in loaded.tables.items()
        )
        self._known: dict[str, tuple[str, Kind]] = {
            header_key(column.name): (identifier(column.name), column.kind)
            for column in loaded.feed.columns
        }
        for column in loaded.feed.columns:
            for header in column.headers:
                self._known.setdefault(header_key(header), self._known[header_key(column.name)])
        self._derive("source", f"case file_number {files} end", "text")

    def dated(self, date: str | None) -> Self:
        """With `year`, `month` and `quarter` too, from this column."""
        if date:
            day = self.typed(date, "date", "date")
            for part in ("year", "month", "quarter"):
                self._derive(part, f"{part}({day})", "whole")
        return self

    def has(self, name: str) -> bool:
        return header_key(name) in self._known

    def first_of(self, *names: str | None) -> str | None:
        """The first of these that the feed has."""
        return next((name for name in names if name and self.has(name)), None)

    def number(self, name: str, setting: str) -> str:
        return self.typed(name, setting, "number") + "::double"

    def number_or_zero(self, name: str, setting: str) -> str:
        """An empty cell is 0. A file that lacks the whole column has no such cell."""
        number, (column, _) = self.number(name, setting), self.find(name, setting)
        files = [
            file
            for file, table in self.loaded.tables.items()
            if column in map(identifier, table.header.positions)
        ]
        return f"coalesce({number}, case when file_number in {files} then 0 end)"

    def text(self, name: str, setting: str) -> str:
        sql, kind = self.find(name, setting)
        return (
            rf"regexp_replace({sql}::varchar, '\.0$', '')"
            if kind == "number"
            else f"{sql}::varchar"
        )

    def key(self, names: Sequence[str]) -> str:
        return " || ' / ' || ".join(self.text(name, "animals: key") for name in names)

    def usual(self, role: str, chosen: str | None = None) -> str:
        """The text of the chosen column, or of one with the role's usual name, or else NULL."""
        name = chosen or self.first_of(*USUAL_NAMES[role])
        return self.text(name, role) if name else "null"

    def usual_number(self, role: str, chosen: str | None = None) -> str:
        """Unless chosen, the column only serves summaries: a bad value is NaN, not a fault."""
        if chosen:
            return self.number(chosen, role)
        text = self.usual(role)
        number = f"try_cast(translate({text}, ',−', '.-') as double)"
        return f"if({text} is null, null, coalesce({number}, 'nan'))"

    def _derive(self, name: str, sql: str, kind: Kind) -> None:
        """One of several files may lack the column, so its empty values are derived too."""
        if name in self._known:
            own, own_kind = self._known[name]
            if own_kind in ("text", "serial"):
                sql = f"coalesce({own}, {sql}::varchar)"
            else:
                sql = f"coalesce({own}, {sql})" if kind == "whole" else own
            kind = own_kind
        self._known[name] = sql, kind

    def typed(self, name: str, setting: str, wanted: Kind) -> str:
        sql, kind = self.find(name, setting)
        if wanted in ("number", "date") and wanted != ("number" if kind == "whole" else kind):
            hint = ". A column of levels goes under `factors`" if setting == "covariates" else ""
            raise IndexProblem(f"`{setting}` needs {wanted}s in {name}, which has none{hint}")
        return sql

    def find(self, name: str, setting: str) -> tuple[str, Kind]:
        if self.has(name):
            return self._known[header_key(name)]
        tables = self.loaded.tables.values()
        headers = [cell.strip().lower() for table in tables for cell in table.header.cells]
        missing = f"feeds/{self.loaded.feed.name} has no column {name}"
        if name.lower() in ("year", "month", "quarter"):
            raise IndexProblem(f"{missing}. Add one, or name a column of dates under `date`")
        raise IndexProblem(f"{missing}, which `{setting}` names.{suggestion(name, headers)}")
