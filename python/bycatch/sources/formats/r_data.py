"""R's data frames. Lines count as in a CSV export: the header is line 1.

The package rdata parses a file. Its own conversion to pandas knows no dates, and fails on any
object that it does not know, so the columns are taken from the parsed tree here.
"""

import bz2
import gzip
import lzma
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path
from typing import Any

from bycatch import limits
from bycatch.sources.cache import file_digest
from bycatch.sources.formats.members import NoTableError, open_member
from bycatch.sources.formats.table import Table
from bycatch.sources.formats.typed import OWN_TYPES, TypedTable, counted, reading
from bycatch.sources.headers import Header, Row, match_header
from bycatch.sources.layout import Layout

RObject = Any
Frame = list[tuple[str, list[Any]]]  # each column's name and values

_EPOCH = datetime(1970, 1, 1)
_PACKINGS: Mapping[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZ": bz2.open, b"\xfd7": lzma.open}
_SECONDS = {"secs": 1, "mins": 60, "hours": 3600, "days": 86_400, "weeks": 604_800}
_LATIN1, _UTF8 = 4, 8  # flags of a string


def open_r_data(path: Path, name: str, layout: Layout) -> Table:
    try:
        import rdata  # noqa: F401
    except ImportError:
        raise NoTableError(name, "R's files need the `r` extra: run `pip install rdata`.") from None
    file = name.rpartition(" (")[0] if name.endswith(")") else name  # without its member
    with reading(path, name, "an R file"):
        frames = _frames(path, file, file_digest(path), layout.options.encoding)
    return open_member(
        name,
        layout,
        "data frames",
        frames,
        lambda member: FrameTable(path, name, layout, frames[member]).named(member),
    )


class FrameTable(TypedTable):
    def __init__(self, path: Path, name: str, layout: Layout, frame: Frame) -> None:
        self._frame = frame
        super().__init__(path, name, layout)

    def read_header(self) -> Header:
        firsts = (next((v for v in values if v is not None), None) for _, values in self._frame)
        self.own_types = {
            at: OWN_TYPES[k] for at, k in enumerate(map(type, firsts)) if k in OWN_TYPES
        }
        return match_header(self.layout, 1, [name for name, _ in self._frame])

    def lines(self) -> Iterator[Row]:
        rows = zip(*(values for _, values in self._frame), strict=True)
        return enumerate(map(self._as_text, rows), start=2)


@lru_cache(maxsize=1)  # since each data frame opens the file again
def _frames(path: Path, name: str, _sha256: str, encoding: str | None) -> dict[str, Frame]:
    from rdata import parser

    content = _unpacked(path, name)
    compact = {b"compact_intseq": _sequence, b"deferred_string": _numbers_as_text}
    try:
        with warnings.catch_warnings(action="ignore"):
            parsed = parser.parse_data(
                content, altrep_constructor_dict={**parser.DEFAULT_ALTREP_MAP, **compact}
            )
    except (NotImplementedError, RecursionError, KeyError) as error:
        cause = (
            f"cannot be read as an R file ({error}). Save the data frames alone, with saveRDS()."
        )
        raise NoTableError(name, cause) from None
    reader = _Reader(encoding or parsed.extra.encoding or "utf-8")
    objects = reader.pairs(parsed.object) if content.startswith(b"RD") else {"": parsed.object}
    if len(objects) == 1 and not reader.is_frame(*objects.values()):
        objects = {"": next(iter(objects.values()))}  # a lone list needs no name
    return {n: frame for key, value in objects.items() for n, frame in reader.frames(key, value)}


def _unpacked(path: Path, name: str) -> bytes:
    with path.open("rb") as file:
        opener = _PACKINGS.get(file.read(2), open)
    blocks = []
    with opener(path, "rb") as stream:
        while block := stream.read(2**22):
            blocks.append(block)
            limits.check_unpacked_size(name, path.stat().st_size, stream.tell())
    return b"".join(blocks)


def _sequence(state: RObject) -> tuple[Any, Any]:
    """rdata 1.1 cuts a falling sequence short."""
    import numpy as np
    from rdata.parser import DEFAULT_ALTREP_MAP

    length, start, step = map(int, state.value)
    return DEFAULT_ALTREP_MAP[b"compact_intseq"](state)[0], start + step * np.arange(length)


def _numbers_as_text(state: RObject) -> tuple[Any, Any]:
    """R stores as.character(x) as x. Those numbers serve as well, and 100000 is not 1e+05."""
    numbers = state.value[0]
    return replace(numbers.info, attributes=False, object=False), numbers.value


def _clock_reading(second: float, minute: int, hour: int, day: int, month: int, year: int) -> str:
    return f"{year + 1900:04}-{month + 1:02}-{day:02} {hour:02}:{minute:02}:{int(second):02}"


@dataclass(frozen=True)
class _Reader:
    encoding: str  # of the strings that do not say theirs

    def frames(self, name: str, value: RObject) -> Iterator[tuple[str, Frame]]:
        """A data frame, or those in a list at any depth."""
        if self.is_frame(value):
            yield name, self._frame(value)
        elif value.info.type.name == "VEC":
            names = self._attribute(value, "names") or [None] * len(value.value)
            for place, (own, part) in enumerate(zip(names, value.value, strict=True), start=1):
                yield from self.frames(f"{name} {own or place}".lstrip(), part)

    def is_frame(self, value: RObject) -> bool:
        return "data.frame" in self._attribute(value, "class")

    def pairs(self, pair: RObject) -> dict[str, RObject]:
        found = {}
        while pair is not None and pair.info.type.name == "LIST":
            symbol = pair.tag.referenced_object or pair.tag
            found[self._text(symbol.value) or ""], pair = pair.value
        return found

    def _attribute(self, value: RObject, name: str) -> list[Any]:
        found = self.pairs(value.attributes).get(name)
        return [] if found is None else self._values(found)

    def _frame(self, frame: RObject) -> Frame:
        labels = self._attribute(frame, "row.names")
        is_counted = len(labels) == 2 and labels[0] is None
        rows = abs(labels[1]) if is_counted else len(labels)
        columns = []
        for header, column in zip(self._attribute(frame, "names"), frame.value, strict=True):
            values = self._values(column)
            if len(values) == rows:  # which a matrix, a geometry or another list has not
                columns.append((header or "", values))
        if labels and isinstance(labels[0], str) and not "".join(labels).isdecimal():
            columns.append(("row_names", labels))
        return columns

    def _values(self, vector: RObject) -> list[Any]:
        """NA is None."""
        kind = vector.info.type.name
        if kind == "STR":
            return list(map(self._text, vector.value))
        classes = self._attribute(vector, "class")
        if "POSIXlt" in classes:  # which holds the clock's own reading
            parts = zip(*map(self._values, vector.value[:6]), strict=True)
            return [None if None in fields else _clock_reading(*fields) for fields in parts]
        if kind not in ("LGL", "INT", "REAL"):
            return []
        if "integer64" in classes:
            return [None if v == -(2**63) else v for v in vector.value.view("int64").tolist()]
        values = [value if value == value else None for value in vector.value.tolist()]
        if "factor" in classes:
            levels = self._attribute(vector, "levels")
            return [code and levels[code - 1] for code in values]
        if "Date" in classes:
            return [counted(days, "days", _EPOCH.date()) for days in values]
        if "POSIXct" in classes:
            return [counted(seconds, "seconds", _EPOCH.replace(tzinfo=UTC)) for seconds in values]
        if "difftime" in classes:
            unit = _SECONDS[self._attribute(vector, "units")[0]]
            return [counted(value and value * unit, "seconds") for value in values]
        return values

    def _text(self, string: RObject) -> str | None:
        content: bytes | None = string.value
        if content is None:
            return None
        try:
            is_native = not string.info.gp & (_LATIN1 | _UTF8)
            own = "cp1252" if string.info.gp & _LATIN1 else "utf-8"
            return content.decode(self.encoding if is_native else own)
        except (UnicodeError, LookupError):
            try:
                return content.decode()
            except UnicodeError:
                return content.decode("cp1252", "replace")
