"""SQL for the columns of a loaded index feed, by the names that the settings use for them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from bycatch.database import identifier, literal
from bycatch.errors import suggestion
from bycatch.feeds.formats.table import Table
from bycatch.feeds.headers import header_key
from bycatch.feeds.index_feeds import USUAL_NAMES
from bycatch.feeds.row_filter import FilterError, parse_filter
from bycatch.feeds.schema import Feed, Kind


class IndexProblem(Exception):
    """An index's settings do not fit its feeds."""


@dataclass(frozen=True)
class LoadedFeed:
    feed: Feed
    tables: Mapping[int, Table]


class FeedColumns:
    """A feed's own columns and, where it has none of that name, these:

    `source`, the file's name, and `year`, `month` and `quarter`, from the column `date`.
    """

    def __init__(self, loaded: LoadedFeed, date: str | None = None) -> None:
        self._loaded = loaded
        files = " ".join(
            f"when {number} then {literal(PurePosixPath(table.name.removesuffix('.gz')).stem)}"
            for number, table in loaded.tables.items()
        )
        self._known: dict[str, tuple[str, Kind]] = {
            header_key(column.name): (identifier(column.name), column.kind)
            for column in loaded.feed.columns
        }
        self._derive("source", f"case file_number {files} end", "text")
        if date:
            day = self._typed(date, "date", "date")
            for part in ("year", "month", "quarter"):
                self._derive(part, f"{part}({day})", "whole")

    def has(self, name: str) -> bool:
        return header_key(name) in self._known

    def number(self, name: str, setting: str) -> str:
        return self._typed(name, setting, "number") + "::double"

    def text(self, name: str, setting: str) -> str:
        sql, kind = self._find(name, setting)
        return (
            rf"regexp_replace({sql}::varchar, '\.0$', '')"
            if kind == "number"
            else f"{sql}::varchar"
        )

    def key(self, names: Sequence[str]) -> str:
        return " || ' / ' || ".join(self.text(name, "animals: key") for name in names)

    def usual(self, role: str, chosen: str | None = None) -> str:
        """The text of the chosen column, or of one with the role's usual name, or else NULL."""
        name = chosen or next(filter(self.has, USUAL_NAMES[role]), None)
        return self.text(name, role) if name else "null"

    def usual_number(self, role: str, chosen: str | None = None) -> str:
        """Unless chosen, the column only serves summaries, and so a bad value is just unknown."""
        if chosen:
            return self.number(chosen, role)
        return f"try_cast(replace({self.usual(role)}, ',', '.') as double)"

    def rows(self, where: str | None, setting: str) -> str:
        """A query for the feed's good rows, with the value of `where` as "passes filter"."""
        try:
            row_filter = parse_filter(where)
        except FilterError as error:
            raise IndexProblem(f"`{setting}` {error}") from None
        aliases = "".join(
            f", {self._typed(name, setting, kind)} as filter_{place}"
            for place, (name, kind) in enumerate(row_filter.columns)
        )
        feed = self._loaded.feed
        view = identifier("raw", feed.prefix + feed.table)
        return f"""
            select unnest(whole_row), {row_filter.sql} as "passes filter"
            from (
                select "feed row" as whole_row{aliases} from {view} as "feed row"
                where fault is null
            )"""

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

    def _typed(self, name: str, setting: str, wanted: Kind) -> str:
        sql, kind = self._find(name, setting)
        if wanted in ("number", "date") and wanted != ("number" if kind == "whole" else kind):
            hint = ". A column of levels goes under `factors`" if setting == "covariates" else ""
            raise IndexProblem(f"`{setting}` needs {wanted}s in {name}, which has none{hint}")
        return sql

    def _find(self, name: str, setting: str) -> tuple[str, Kind]:
        if self.has(name):
            return self._known[header_key(name)]
        tables = self._loaded.tables.values()
        headers = [cell.strip().lower() for table in tables for cell in table.header.cells]
        missing = f"feeds/{self._loaded.feed.name} has no column {name}"
        if setting == "year":
            raise IndexProblem(f"{missing}. Add one, or name a column of dates under `date`")
        raise IndexProblem(f"{missing}, which `{setting}` names.{suggestion(name, headers)}")
