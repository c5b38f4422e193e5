"""The one sheet of a workbook that has the header. Lines are the sheet's row numbers."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from bycatch import limits
from bycatch.errors import FeedError, suggestion
from bycatch.sources.formats.books import Book, Sheet, open_book
from bycatch.sources.formats.members import SeveralTablesError
from bycatch.sources.formats.typed import TypedTable, as_text
from bycatch.sources.headers import Header, Row, check_header, find_header, match_header
from bycatch.sources.layout import Layout


class WorkbookTable(TypedTable):
    def read_header(self) -> Header:
        with self._reading("a workbook"), open_book(self.path, self.name) as book:
            self.epoch = book.epoch
            headers = {
                name: _header_of(book.sheet(name), self.layout) for name in self._choices(book)
            }
        self.member = self.sheet = max(headers, key=lambda name: headers[name].fit)
        enough = min(2, len(headers[self.sheet].positions))
        fitting = [n for n, h in headers.items() if not h.missing and len(h.positions) >= enough]
        if len(fitting) > 1 and enough:
            raise SeveralTablesError(self.name, self.layout, "sheets", fitting)
        hidden = [name for name, is_shown in book.sheets.items() if not is_shown]
        if hidden and not self.options.sheet:
            try:
                check_header(self.layout, self.name, headers[self.sheet])
            except FeedError as error:
                remedy = self.layout.remedy("feeds", "sheet: NAME", "Unhide it")
                error.args = (f"{error} Is it in a hidden sheet ({', '.join(hidden)})? {remedy}.",)
                raise
        return headers[self.sheet]

    def _choices(self, book: Book) -> list[str]:
        if chosen := self.options.sheet:
            if chosen not in book.sheets:
                hint = suggestion(chosen, book.sheets) or f" It has {', '.join(book.sheets)}."
                raise FeedError(self.name, f"no sheet '{chosen}'.{hint}")
            return [chosen]
        if shown := [name for name, is_shown in book.sheets.items() if is_shown]:
            return shown
        remedy = self.layout.remedy("feeds", "sheet: NAME", "Unhide one")
        raise FeedError(self.name, f"no sheet of cells is visible. {remedy}.")

    def lines(self) -> Iterator[Row]:
        with self._reading("a workbook"), open_book(self.path, self.name) as book:
            rows = _unmerged(book.sheet(self.sheet, exact=True), across_from=self.header.line)
            width = len(self.header.cells)
            for line, values in enumerate(rows, start=1):
                if line > self.header.line:
                    yield line, self._as_text(values[:width]) + [""] * (width - len(values))


def _header_of(sheet: Sheet, layout: Layout) -> Header:
    top = islice(_unmerged(sheet), limits.ROWS_ABOVE_HEADER + 2)
    rows = [(line, list(map(as_text, values))) for line, values in enumerate(top, start=1)]
    header = find_header(layout, rows)
    # In a header of several rows, the names of groups stand above those of their columns.
    last = max((m.bottom + 1 for m in sheet.merged if m.top < header.line), default=0)
    below = [match_header(layout, *row) for row in rows[header.line : last]]
    return max([*reversed(below), header], key=lambda candidate: candidate.fit)


def _unmerged(sheet: Sheet, across_from: int | None = None) -> Iterator[list[object]]:
    """The rows, with a merged cell's value in each of its rows.

    It is in each of its columns too from the row `across_from`, since a header names one column.
    """
    starting = defaultdict(list)
    for merge in sheet.merged:
        starting[merge.top].append(merge)
    current = []
    for number, values in enumerate(sheet.rows):
        current += [(m, values[m.left]) for m in starting.get(number, ()) if m.left < len(values)]
        for merge, value in current:
            across = across_from is not None and merge.top >= across_from
            end = min(merge.right + 1 if across else merge.left + 1, len(values))
            values[merge.left : end] = [value] * (end - merge.left)
        current = [(merge, value) for merge, value in current if merge.bottom > number]
        yield values
