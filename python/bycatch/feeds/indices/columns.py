"""SQL for the columns of a loaded index feed, by the names that the settings use for them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from bycatch.database import identifier, literal
from bycatch.errors import suggestion
from bycatch.feeds.indices.feeds import USUAL_NAMES
from bycatch.feeds.indices.row_filter import RowFilter
from bycatch.feeds.schema import Feed
from bycatch.sources.formats.table import Table
from bycatch.sources.headers import header_key
from bycatch.sources.layout import Kind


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
        for column in loaded.feed.columns:
            for header in column.headers:
                self._known.setdefault(header_key(header), self._known[header_key(column.name)])
        self._derive("source", f"case file_number {files} end", "text")
        if date:
            day = self._typed(date, "date", "date")
            for part in ("year", "month", "quarter"):
                self._derive(part, f"{part}({day})", "whole")

    def has(self, name: str) -> bool:
        return header_key(name) in self._known

    def number(self, name: str, setting: str) -> str:
        return self._typed(name, setting, "number") + "::double"

    def number_or_zero(self, name: str, setting: str) -> str:
        """An empty cell is 0. A file that lacks the whole column has no such cell."""
        number, (column, _) = self.number(name, setting), self._find(name, setting)
        files = [
            file
            for file, table in self._loaded.tables.items()
            if column in map(identifier, table.header.positions)
        ]
        return f"coalesce({number}, case when file_number in {files} then 0 end)"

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
        """Unless chosen, the column only serves summaries: a bad value is NaN, not a fault."""
        if chosen:
            return self.number(chosen, role)
        text = self.usual(role)
        number = f"try_cast(translate({text}, ',−', '.-') as double)"
        return f"if({text} is null, null, coalesce({number}, 'nan'))"

    def rows(self, row_filter: RowFilter, setting: str) -> str:
        """A query for the feed's good rows, with the filter's value as "passes filter"."""
        cells = [self._typed(name, setting, kind) for name, kind in row_filter.columns]
        return self._filtered(self._good_rows, row_filter, cells, "passes filter")

    def near_misses(self, row_filter: RowFilter, setting: str) -> Iterator[tuple[str, str]]:
        """Each text column of the filter, with a query for its values that only spelling decides.

        Under usable = 'Y', those would be 'y' and 'Y.'.
        """
        cells = [self._typed(name, setting, kind) for name, kind in row_filter.columns]
        words = f"[{', '.join(map(literal, row_filter.words))}]"
        folded = f"[{', '.join(_fold(literal(word)) for word in row_filter.words)}]"
        for name in dict.fromkeys(name for name, _ in row_filter.columns):
            cell, kind = self._find(name, setting)
            if not row_filter.words or kind not in ("text", "serial"):
                continue
            like = f"list_position({folded}, {_fold(cell)})"
            rows = f"({self.rows(row_filter, setting)}) where {cell} not in {words} and {like} > 0"
            respelt = [f"{words}[{like}]" if other == cell else other for other in cells]
            both = self._filtered(rows, row_filter, respelt, "would pass")
            differing = '"passes filter" <> "would pass"'
            yield name, f"select {cell}, count(*) from ({both}) where {differing} group by all"

    @property
    def _good_rows(self) -> str:
        feed = self._loaded.feed
        return f"{identifier('raw', feed.prefix + feed.table)} where fault is null"

    @staticmethod
    def _filtered(rows: str, row_filter: RowFilter, cells: Sequence[str], result: str) -> str:
        aliases = "".join(f", {cell} as filter_{place}" for place, cell in enumerate(cells))
        return f"""
            select unnest(whole_row), {row_filter.sql} as "{result}"
            from (select "feed row" as whole_row{aliases} from (from {rows}) as "feed row")"""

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
        if name.lower() in ("year", "month", "quarter"):
            raise IndexProblem(f"{missing}. Add one, or name a column of dates under `date`")
        raise IndexProblem(f"{missing}, which `{setting}` names.{suggestion(name, headers)}")


def _fold(text: str) -> str:
    return f"lower(rtrim({text}, '.'))"
