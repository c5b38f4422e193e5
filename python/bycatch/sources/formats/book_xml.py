"""What only a workbook's XML tells: its epoch, errors, uncalculated formulas and true size."""

import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import reduce
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from bycatch.sources.formats.table import EXCEL_EPOCH
from bycatch.sources.formats.typed import ERRORS, UNCALCULATED

EPOCHS = {False: EXCEL_EPOCH, True: date(1904, 1, 1)}  # by whether it is the Mac's
_FILLED_CELL = re.compile(rb""" r=["']([A-Z]+)([0-9]+)["'][^>/]*>""")
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+[0-9]+):([A-Z]+[0-9]+)""")
_INEXACT = tuple(map(re.compile, (rb""" t=["']e["']""", rb"<f\b", rb":f\b", rb"v>\d{16,}<")))


class Merge(NamedTuple):
    """Rows and columns count from 0."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Findings:
    height: int = 0
    width: int = 0
    merged: list[Merge] = field(default_factory=list)
    # By row and column, what to put in place of the value that is read.
    texts: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))


class XlsxXml:
    """Names are matched without their namespace, which differs in Strict Open XML."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        book = list(self._elements("xl/workbook.xml"))
        links = self._elements("xl/_rels/workbook.xml.rels")
        targets = {link["Id"]: link["Target"] for tag, link in links if tag == "Relationship"}
        self._parts = {
            about["name"]: posixpath.normpath(posixpath.join("/xl", targets[about["id"]]))[1:]
            for tag, about in book
            if tag == "sheet" and about.get("id") in targets
        }
        flags = {key for _, about in book for key, value in about.items() if value in ("1", "true")}
        self.epoch = EPOCHS["date1904" in flags]
        self._awaits_calculation = "fullCalcOnLoad" in flags

    def _elements(self, part: str) -> Iterator[tuple[str, dict[str, str]]]:
        tree = ElementTree.fromstring(self._archive.read(self._members.get(part, part)))
        return ((_local(element.tag), _attributes(element)) for element in tree.iter())

    def inspect(self, sheet: str, exact: bool) -> Findings:
        """The size that a sheet declares is not used: R's openxlsx always gives A1."""
        found, part, is_inexact = Findings(), self._members[self._parts[sheet].lower()], False
        with self._archive.open(part) as stream:
            end = b""
            while chunk := stream.read(2**22):
                chunk, end = end + chunk, chunk[-200:]
                if cells := _FILLED_CELL.findall(chunk):
                    columns = {letters for letters, _ in cells}
                    found.width = max(found.width, *(_column(c.decode()) + 1 for c in columns))
                    found.height = max(found.height, int(cells[-1][1]))
                for first, last in _MERGE.findall(chunk):
                    found.merged.append(Merge(*_place(first.decode()), *_place(last.decode())))
                is_inexact = is_inexact or (exact and any(p.search(chunk) for p in _INEXACT))
        if is_inexact:
            self._find_inexact(part, found)
        return found

    def _find_inexact(self, part: str, found: Findings) -> None:
        """Programs that cannot calculate store nothing, or 0 and a request to Excel to do it."""
        zeros, calculated = defaultdict(list), set()
        for row, column, cell in self._cells(part):
            content = {_local(child.tag): child.text or "" for child in cell}
            kind, value = cell.get("t", "n"), content.get("v", "")
            if kind == "e":
                found.texts[row][column] = value if value in ERRORS else "#VALUE!"
            elif kind == "n" and len(value) > 15 and value.isdecimal():
                found.texts[row][column] = value  # an identifier that a float would round
            elif "f" in content:
                is_empty_text = kind == "str" and "v" in content
                if not value and not is_empty_text and "is" not in content:
                    found.texts[row][column] = UNCALCULATED
                elif value in ("0", "0.0", ""):
                    zeros[column].append(row)
                else:
                    calculated.add(column)
        for column in zeros.keys() - calculated if self._awaits_calculation else ():
            for row in zeros[column]:
                found.texts[row][column] = UNCALCULATED

    def _cells(self, part: str) -> Iterator[tuple[int, int, Element]]:
        row = -1
        with self._archive.open(part) as stream:
            for _, element in ElementTree.iterparse(stream):
                if _local(element.tag) == "row":
                    row, column = int(element.get("r", row + 2)) - 1, -1
                    for cell in element:
                        place = cell.get("r")
                        row, column = _place(place) if place else (row, column + 1)
                        yield row, column, cell
                    element.clear()


class OdsXml:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.epoch = EPOCHS[False]
        self._sheets: dict[str, Findings] = {}
        found, row = Findings(), 0
        with archive.open("content.xml") as stream:
            for _, element in ElementTree.iterparse(stream):
                tag = _local(element.tag)
                if tag == "table-row":
                    repeats = int(_attributes(element).get("number-rows-repeated", 1))
                    self._inspect_row(element, range(row, row + repeats), found)
                    row += repeats
                    element.clear()
                elif tag == "table":
                    self._sheets[_attributes(element)["name"]], found, row = found, Findings(), 0
                elif tag == "null-date" and (day := _attributes(element).get("date-value")):
                    self.epoch = date.fromisoformat(day[:10])

    @staticmethod
    def _inspect_row(element: Element, rows: range, found: Findings) -> None:
        end = 0
        for cell in element:
            about, column = _attributes(cell), end
            end += int(about.get("number-columns-repeated", 1))
            down, across = (int(about.get(f"number-{x}-spanned", 1)) for x in ("rows", "columns"))
            if down * across > 1:
                found.merged += [Merge(r, column, r + down - 1, column + across - 1) for r in rows]
            if "value-type" in about or "formula" in about:
                found.height, found.width = rows.stop, max(found.width, end)
            shown = "".join(cell.itertext()).strip() if "formula" in about else None
            if shown in ERRORS or "error" in (
                v for k, v in cell.items() if k.endswith("value-type")
            ):
                text = shown if shown and shown in ERRORS else "#VALUE!"
            elif "formula" in about and "value-type" not in about and not len(cell):
                text = UNCALCULATED
            else:
                continue
            for row in rows:
                found.texts[row].update(dict.fromkeys(range(column, end), text))

    def inspect(self, sheet: str, exact: bool) -> Findings:
        return self._sheets[sheet]


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {_local(key): value for key, value in element.items()}


def _column(letters: str) -> int:
    return reduce(lambda number, letter: 26 * number + ord(letter) - 64, letters, 0) - 1


def _place(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]) - 1, _column(letters)
