"""Bytes to lines: unpack, decode and bound a text file."""

import codecs
import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, cast

from bycatch import limits
from bycatch.errors import FeedError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_NOT_TEXT = {b"PK\x03\x04": "an .xlsx or .zip", b"PAR1": "a .parquet", b"\xd0\xcf\x11": "an .xls"}
# Decoding leaves a byte that is not UTF-8 as U+DC00 plus its value.
_AS_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)
}


class TextFile:
    """A text file, gzipped or not. Bytes that are not UTF-8 are taken as Windows-1252."""

    def __init__(self, path: Path, name: str, encoding: str | None) -> None:
        self.path, self.name = path, name
        self.first_windows_line: int | None = None
        with path.open("rb") as file:
            self.gzipped = file.read(2) == b"\x1f\x8b"
        with self._open() as stream:
            start = stream.read(4096)
        for signature, kind in _NOT_TEXT.items():
            if start.startswith(signature) and b"\0" in start:
                raise FeedError(name, f"this is {kind} file, not text. Save it as CSV.")
        marked = next((value for mark, value in _MARKS.items() if start.startswith(mark)), None)
        self.encoding = marked or encoding or _unmarked_encoding(start)
        self._lenient = encoding is None and self.is_utf8

    @property
    def is_utf8(self) -> bool:
        return self.encoding in ("utf-8", "utf-8-sig")

    def blocks(self, size: int = 2**20) -> Iterator[bytes]:
        """The unpacked bytes, in blocks that end with a line feed where one is near."""
        with self._open() as stream:
            while block := stream.read(size) + stream.readline(limits.LINE_LENGTH):
                self._check_size(stream)
                yield block

    def lines(self) -> Iterator[str]:
        """The decoded lines, with their ends: LF, CRLF or CR."""
        errors = "surrogateescape" if self._lenient else "replace"
        with self._open() as stream:
            text = io.TextIOWrapper(stream, self.encoding, errors, newline="")
            read = iter(lambda: text.readline(limits.LINE_LENGTH + 1), "")
            for number, line in enumerate(read, start=1):
                if len(line) > limits.LINE_LENGTH:
                    cause = f"over the limit of {limits.LINE_LENGTH:,} characters in a line."
                    raise FeedError(self.name, cause, number)
                if number % 256 == 0:
                    self._check_size(stream)
                yield line if line.isascii() else self._mend(line, number)

    def _mend(self, line: str, number: int) -> str:
        mended = line.translate(_AS_WINDOWS_1252)
        if mended != line:
            self.first_windows_line = self.first_windows_line or number
        if "\ufffd" in mended and (mended != line or not self._lenient):
            tried = "UTF-8 or Windows-1252" if self._lenient else self.encoding
            cause = f"not {tried} text. Set the feed's `encoding` under `feeds:` in bycatch.yml."
            raise FeedError(self.name, cause, number)
        return mended

    def _check_size(self, stream: BinaryIO) -> None:
        if self.gzipped:
            limits.check_unpacked_size(self.name, self.path.stat().st_size, stream.tell())

    @contextmanager
    def _open(self) -> Iterator[BinaryIO]:
        try:
            with gzip.open(self.path) if self.gzipped else self.path.open("rb") as stream:
                yield cast(BinaryIO, stream)
        except (gzip.BadGzipFile, EOFError, zlib.error, UnicodeError) as error:
            raise FeedError(self.name, f"damaged or cut short ({error}).") from None


def _unmarked_encoding(start: bytes) -> str:
    """Mostly Latin UTF-16 has a zero in every other byte."""
    if start[1::2].count(0) > len(start) / 4:
        return "utf-16-le"
    if start[0::2].count(0) > len(start) / 4:
        return "utf-16-be"
    return "utf-8"
