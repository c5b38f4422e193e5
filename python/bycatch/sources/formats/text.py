"""Bytes to lines: unpack, decode and bound a text file."""

import codecs
import gzip
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, cast

from bycatch import limits
from bycatch.errors import FeedError
from bycatch.sources.layout import Layout

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {b"PK\x03\x04": "an .xlsx or .zip", b"PAR1": "a .parquet", b"\xd0\xcf\x11": "an .xls"}
_BLOCK = 2**18  # under the limit of a line, so that only a block's first line can pass that


class TextFile:
    """A text file, packed or not. Bytes that are not UTF-8 are taken as Windows-1252."""

    def __init__(self, path: Path, name: str, layout: Layout, zipped: str | None) -> None:
        """`zipped` is its name within `path`, if that is a zip."""
        self.path, self.name, self._layout = path, name, layout
        self.first_windows_line: int | None = None
        with path.open("rb") as file:
            self._gzipped = file.read(2) == b"\x1f\x8b"
        self._zipped = zipped
        with self._open() as stream:
            start = stream.read(4096)
        for signature, kind in _NOT_TEXT.items():
            if start.startswith(signature) and b"\0" in start:
                raise FeedError(name, f"this is {kind} file, not text. Save it as CSV.")
        marked = next((value for mark, value in _MARKS.items() if start.startswith(mark)), None)
        self.encoding = marked or layout.options.encoding or _unmarked_encoding(start)
        self._is_utf8 = self.encoding in ("utf-8", "utf-8-sig")

    def blocks(self) -> Iterator[tuple[int, bytes]]:
        """The text as UTF-8, in blocks of whole lines that end in LF, each with its line count."""
        import numpy as np  # which a refresh with nothing to do should not wait for

        line = 1
        for block in self._whole_lines():
            data = np.frombuffer(block, np.uint8)
            lines = int(np.count_nonzero(is_end := data == ord("\n")))
            if b"\r" in block:
                is_return = data == ord("\r")
                if np.count_nonzero(is_return) == np.count_nonzero(is_return[:-1] & is_end[1:]):
                    block = block.replace(b"\r", b"")
                else:
                    block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
                    lines = block.count(b"\n")
            if not block.endswith(b"\n"):
                block, lines = block + b"\n", lines + 1
            if block.index(b"\n") > limits.LINE_LENGTH:
                cause = f"over the limit of {limits.LINE_LENGTH:,} bytes in a line."
                raise FeedError(self.name, cause, line)
            if not block.isascii():
                # Files that were joined end to end have a mark wherever one began.
                block = block.removeprefix(codecs.BOM_UTF8).replace(b"\n" + codecs.BOM_UTF8, b"\n")
                block = self._mend(block, line)
            yield lines, block
            line += lines

    def _whole_lines(self) -> Iterator[bytes]:
        decoder, rest = codecs.getincrementaldecoder(self.encoding)("replace"), b""
        with self._open() as stream:
            while len(rest) <= limits.LINE_LENGTH + 1 and (chunk := stream.read(_BLOCK)):
                if self._gzipped or self._zipped:
                    limits.check_unpacked_size(self.name, self.path.stat().st_size, stream.tell())
                block = rest + (chunk if self._is_utf8 else decoder.decode(chunk).encode())
                end = block.rfind(b"\n") + 1 or block.rfind(b"\r", 0, -1) + 1
                rest = block[end:]
                if end:
                    yield block[:end]
        if rest := rest + decoder.decode(b"", final=True).encode():
            yield rest

    def _mend(self, block: bytes, line: int) -> bytes:
        is_chosen = self._layout.options.encoding is not None or not self._is_utf8
        try:
            text = block.decode()
        except UnicodeDecodeError as error:
            first = line + block.count(b"\n", 0, error.start)
            self.first_windows_line = self.first_windows_line or first
            text = block.decode(errors="replace" if is_chosen else "surrogateescape")
            for byte in set(block.translate(None, bytes(range(128)))):  # left as U+DC00 + its value
                text = text.replace(chr(0xDC00 + byte), bytes([byte]).decode("cp1252", "replace"))
            block = text.encode()
        else:
            if not is_chosen:
                return block
        if (at := text.find("\ufffd")) >= 0:
            tried = self.encoding if is_chosen else "UTF-8 or Windows-1252"
            remedy = self._layout.remedy("feeds", "encoding: ITS_NAME", "Save it as UTF-8")
            raise FeedError(
                self.name, f"not {tried} text. {remedy}.", line + text.count("\n", 0, at)
            )
        return block

    @contextmanager
    def _open(self) -> Iterator[BinaryIO]:
        if self._zipped:
            with zip_member(self.path, self.name, self._zipped) as member:
                yield member
        else:
            opener: Any = gzip.open if self._gzipped else open
            with unpacking(self.name), opener(self.path, "rb") as stream:
                yield stream


@contextmanager
def unpacking(name: str) -> Iterator[None]:
    try:
        yield
    except (gzip.BadGzipFile, zipfile.BadZipFile, EOFError, zlib.error, UnicodeError) as error:
        raise FeedError(name, f"damaged or cut short ({error}).") from None


@contextmanager
def zip_member(path: Path, name: str, member: str) -> Iterator[BinaryIO]:
    with unpacking(name), zipfile.ZipFile(path) as archive:
        try:
            stream = archive.open(member)
        except RuntimeError:
            cause = "it has a password, or is packed in an unusual way. Unpack it."
            raise FeedError(name, cause) from None
        with stream:
            yield cast(BinaryIO, stream)


class Lines:
    """A place in a text file, which moves on by a line or by many at once."""

    def __init__(self, text: TextFile) -> None:
        self.line = 1  # the next one
        self._blocks = text.blocks()
        self._first = self._end = 1
        self._block = b""
        self._split: list[bytes] = []

    def __iter__(self) -> Iterator[str]:
        while self._has_more():
            yield self.take(self.line + 1).decode()

    def ahead(self) -> tuple[int, bytes]:
        """Some of the coming lines, and the line after them. None are left if it is empty."""
        return (self._end, self._until(self._end)) if self._has_more() else (self.line, b"")

    def take(self, end: int) -> bytes:
        """The lines before `end`, which must not be beyond those `ahead`."""
        taken = self._until(end) if end > self.line else b""
        self.line = max(end, self.line)
        return taken

    def skip_to(self, line: int) -> None:
        while self.line < line and self._has_more():
            self.line = min(line, self._end)

    def _until(self, end: int) -> bytes:
        if (self.line, end) == (self._first, self._end):
            return self._block
        self._split = self._split or self._block.splitlines(keepends=True)
        return b"".join(self._split[self.line - self._first : end - self._first])

    def _has_more(self) -> bool:
        if self.line == self._end:
            lines, self._block = next(self._blocks, (0, b""))
            self._first, self._end, self._split = self.line, self.line + lines, []
        return self.line < self._end


def _unmarked_encoding(start: bytes) -> str:
    """Mostly Latin UTF-16 has a zero in every other byte."""
    if start[1::2].count(0) > len(start) / 4:
        return "utf-16-le"
    if start[0::2].count(0) > len(start) / 4:
        return "utf-16-be"
    return "utf-8"
