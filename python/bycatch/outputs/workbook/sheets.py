"""Lay tables out on worksheets. Numbers are stored as numbers, and text never as a formula."""

import math
import textwrap
from collections.abc import Iterable, Sequence

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from bycatch.outputs.release import WITHHELD
from bycatch.outputs.tables.table import Column, Table, rounded

HEADER_ROW = 4
_RULE = Side(style="thin")
_LINE_HEIGHT = 13.5


def new_workbook(public: bool) -> Workbook:
    def font(size: int = 10, bold: bool = False, color: str = "000000") -> Font:
        return Font(name="Arial", size=size, bold=bold, color=color)

    workbook, prose = Workbook(), Alignment(wrap_text=True, vertical="top")
    styles = [
        NamedStyle("top", font(14, bold=True)),
        NamedStyle(
            "marking", font(bold=True, color="1B5E20" if public else "A61C00"), alignment=prose
        ),
        NamedStyle("caption", font(bold=True), alignment=prose),
        NamedStyle("prose", font(), alignment=prose),
        NamedStyle("footnote", font(9, color="444444"), alignment=prose),
        NamedStyle("link", font(color="0B5CAD"), alignment=prose),
        NamedStyle("closing", font(), border=Border(top=_RULE)),
    ]
    for side in ("left", "right"):
        heading = Alignment(horizontal=side, vertical="bottom", wrap_text=True)
        rules = Border(top=_RULE, bottom=_RULE)
        styles += [
            NamedStyle(f"head {side}", font(bold=True), alignment=heading, border=rules),
            NamedStyle(f"plain {side}", font(), alignment=Alignment(horizontal=side)),
        ]
    for style in styles:
        workbook.add_named_style(style)
    return workbook


def write_contents(
    sheet: Worksheet, notices: Sequence[str], about: Sequence[str], captions: dict[str, str]
) -> None:
    sheet.title, widths = "Contents", [13, 165]
    _set_up(sheet, widths, notices[0])
    _put(sheet, 1, 1, "Discard estimates and abundance indices", "top")
    first = _paragraphs(sheet, 2, notices, "marking", widths)
    first = _paragraphs(sheet, first, about, "prose", widths) + 1
    for row, (name, caption) in enumerate(captions.items(), start=first):
        link = _put(sheet, row, 1, name, "link")
        link.hyperlink = Hyperlink(ref=link.coordinate, location=f"'{name}'!A1")
        _put(sheet, row, 2, caption, "prose")
        sheet.row_dimensions[row].height = _height(caption, widths[1] * 6 // 5) + 2


def write_table(sheet: Worksheet, table: Table, notices: Sequence[str]) -> None:
    """The notices on row 1, the caption on row 2, then the table and its notes."""
    columns = table.shown
    widths = [_width(column, table, len(columns)) for column in columns]
    _set_up(sheet, widths, notices[0])
    _paragraphs(sheet, 1, [" ".join(notices)], "marking", widths)
    _paragraphs(sheet, 2, [f"{sheet.title}. {table.caption}"], "caption", widths)
    sheet.row_dimensions[HEADER_ROW - 1].height = 4
    sheet.row_dimensions[HEADER_ROW].height = 2 + _LINE_HEIGHT * max(
        len(textwrap.wrap(column.heading, width - 1))
        for column, width in zip(columns, widths, strict=True)
    )
    for place, column in enumerate(columns, start=1):
        _put(sheet, HEADER_ROW, place, column.heading, f"head {_side(place)}")
    for row, cells in enumerate(table.cells(), start=HEADER_ROW + 1):
        for place, (value, column) in enumerate(cells, start=1):
            if value is WITHHELD:
                _put(sheet, row, place, WITHHELD.value, "plain right")
            elif value is None:
                continue
            elif column.digits is None or isinstance(value, str):
                _put(sheet, row, place, value, f"plain {_side(place)}")
            else:
                places = column.places(value)
                cell = _put(sheet, row, place, rounded(value, places), "plain right")
                cell.number_format = f"#,##0.{'0' * places}".rstrip(".")
    end = HEADER_ROW + len(table.rows) + 1
    for place in range(1, len(columns) + 1):
        _put(sheet, end, place, None, "closing")
    sheet.row_dimensions[end].height = 5
    _paragraphs(sheet, end + 1, table.all_notes, "footnote", widths)
    sheet.freeze_panes = f"A{HEADER_ROW + 1}"
    sheet.print_title_rows = f"{HEADER_ROW}:{HEADER_ROW}"


def _side(place: int) -> str:
    return "left" if place == 1 else "right"


def _width(column: Column, table: Table, among: int) -> int:
    values = [row.get(column.key) for row in table.rows]
    texts = [len(value) for value in values if isinstance(value, str)]
    figures = [value for value in values if isinstance(value, int | float) and value]
    extremes = [len(column.text(pick(figures, default=0))) for pick in (min, max)]
    widest = min(max([0, *texts, *extremes]) + 2, 40)
    heading = max(*map(len, column.heading.split()), len(column.heading) // 3)
    return max(90 // among, heading + 2, widest)


def _set_up(sheet: Worksheet, widths: Sequence[int], marking: str) -> None:
    for place, width in enumerate(widths, start=1):
        sheet.column_dimensions[get_column_letter(place)].width = width
    sheet.sheet_view.showGridLines = False
    sheet.page_setup.orientation = "landscape" if sum(widths) > 105 else "portrait"
    sheet.page_setup.fitToHeight = 0
    sheet.page_margins.top, sheet.page_margins.bottom, sheet.page_margins.footer = 0.5, 0.7, 0.3
    sheet.page_margins.left = sheet.page_margins.right = 0.5
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    assert sheet.oddFooter is not None
    sheet.oddFooter.left.text, sheet.oddFooter.right.text = marking, "&A"  # the sheet's name
    sheet.oddFooter.left.size = sheet.oddFooter.right.size = 8


def _paragraphs(
    sheet: Worksheet, first: int, texts: Iterable[str], style: str, widths: Sequence[int]
) -> int:
    """Each text across the table's width. Returns the next free row."""
    row = first
    for text in texts:
        sheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=len(widths))
        _put(sheet, row, 1, text, style)
        sheet.row_dimensions[row].height = _height(text, sum(widths)) + 2
        row += 1
    return row


def _height(text: str, width: int) -> float:
    return _LINE_HEIGHT * sum(math.ceil(len(line) / width) or 1 for line in text.split("\n"))


def _put(sheet: Worksheet, row: int, column: int, value: str | float | None, style: str) -> Cell:
    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell)
    cell.style = style
    if isinstance(value, str):
        cell.value = ILLEGAL_CHARACTERS_RE.sub("\ufffd", value)
        cell.data_type = "s"  # or else openpyxl takes =1+1 for a formula, and #N/A for an error
    else:
        cell.value = value
    return cell
