"""SAS data sets and transport files. Lines count as in a CSV export: the header is line 1."""

import mmap
import re
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from typing import Any

from bycatch.errors import FeedError
from bycatch.sources.formats.typed import TypedTable, counted
from bycatch.sources.headers import Header, Row, match_header
from bycatch.sources.notes import Note

_RECORD = 80
_EPOCH = datetime(1960, 1, 1)
# A format says what a number counts. They are tried in this order, and without their widths.
_SECONDS = re.compile(
    "DATETIME|(DATE|MDY)AMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC|WEEKV)|(E|B|IS)8601(D[NTXZ]|LX)"
    "|NLDATM[A-Z]*|[A-Z]{3}DFDT"
)
_DAYS = re.compile(
    "DATE|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|(E|B|IS)8601DA|(WEEK|WORD)DAT[EX]"
    "|MONYY|YYMON|JULIAN|NLDATE[A-Z]*|[A-Z]{3}DF(DD|DE|MY|WDX|WKX)|MINGUO|NENGO"
)
_TIME = re.compile("TIME|TIMEAMPM|HHMM|TOD|(E|B|IS)8601TM")


class SasTable(TypedTable):
    def read_header(self) -> Header:
        self._is_transport = self.path.suffix.lower() == ".xpt"
        _, about = self._read(metadataonly=True)
        if self._is_transport:
            self._check_whole(sum(about.variable_storage_width.values()))
        return match_header(self.layout, 1, list(about.column_names))

    def lines(self) -> Iterator[Row]:
        # The reader's own conversion lacks many formats, and fails the file at one absurd date.
        columns, about = self._read(disable_datetime_conversion=True)
        formats = about.original_variable_types
        rows = zip(*(_values(own, formats[name]) for name, own in columns.items()), strict=True)
        return enumerate(map(self._as_text, rows), start=2)

    def _read(self, **options: bool) -> Any:
        try:
            import pyreadstat
        except ImportError:
            cause = "SAS files need the `sas` extra: run `pip install pyreadstat`."
            raise FeedError(self.name, cause) from None
        read: Any = pyreadstat.read_xport if self._is_transport else pyreadstat.read_sas7bdat
        encoding, path = self.options.encoding, str(self.path)
        with self._reading("a SAS file"):
            try:
                return read(path, encoding=encoding, output_format="dict", **options)
            except (UnicodeDecodeError, pyreadstat.ReadstatError) as error:
                if encoding or not (isinstance(error, UnicodeError) or "encoding" in str(error)):
                    raise
            detail = f"{self.name}: not UTF-8, so read as Windows-1252."
            self.notes = [Note("assumed_encoding", detail)]
            return read(path, encoding="cp1252", output_format="dict", **options)

    def _check_whole(self, row_bytes: int) -> None:
        """A transport file is 80-byte records, in which only blanks follow the last whole row.

        Version 8 may also give the number of rows. The reader minds none of this.
        """
        with (
            self.path.open("rb") as file,
            mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content,
        ):
            start = content.find(b"HEADER RECORD*******OBS") + _RECORD
            if content.find(b"HEADER RECORD*******MEMB", start) >= 0:
                raise FeedError(self.name, "it holds several data sets. Export each by itself.")
            rows, spare = divmod(len(content) - start, max(row_bytes, 1))
            declared = content[start - 32 : start - 17].strip()
            if (
                start < _RECORD
                or len(content) % _RECORD
                or spare >= _RECORD
                or content[len(content) - spare :].strip(b" \0")
                or (declared.isdigit() and rows < int(declared))
            ):
                cause = f"cut short after {max(rows, 0):,} rows: a SAS transport file is made of "
                raise FeedError(self.name, cause + "80-byte records, and ends with a whole row.")


def _values(column: Iterable[Any], sas_format: str | None) -> Iterator[object]:
    name = (sas_format or "").upper().rstrip("0123456789.")
    # SAS has no NaN of its own: the reader's NaN is SAS's missing value.
    values = (value if value == value else None for value in column)
    if _SECONDS.fullmatch(name):
        return (counted(value, "seconds", _EPOCH) for value in values)
    if _DAYS.fullmatch(name):
        return (counted(value, "days", _EPOCH.date()) for value in values)
    if _TIME.fullmatch(name):
        return (_clock(counted(value, "seconds")) for value in values)
    return values


def _clock(duration: object) -> object:
    if isinstance(duration, timedelta) and duration.days == 0:
        return (_EPOCH + duration).time()
    return duration
