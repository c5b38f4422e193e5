"""The text of a feed that is a query, and how its mistakes are told."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import duckdb

from bycatch import limits
from bycatch.database import Connection, identifier
from bycatch.errors import FeedError, suggestion
from bycatch.settings.reader import decode
from bycatch.sources.headers import snake_case

_TOKEN = re.compile(r"""--[^\n]*|/\*.*?\*/|'[^']*'|"[^"]*"|\w+|\S""", re.S)
# Without these, and with one source, the rows come in the source's own order.
_REORDERING = re.compile("group|join|distinct|over|pivot|union|except|intersect|order")
_CLOCK = re.compile(
    "today|now|(get_|current_|transaction_)+(date|(local)?time(stamp)?)|localtime(stamp)?"
)
_CLOCK_CALLS = {("ago", "("), ("age", "(")}  # a fish has an age too
_NEEDS_EXTENSION = re.compile(r"(?i)in the \w+ extension|(requires|load|install)[\w ]* extension")
_UNKNOWN = re.compile(r'(?:[Cc]olumn(?: named)?|Table with name) "?((?<=")[^"]+|\w+(?= does))')
_NAMED = re.compile(r'(?:"|source column )((?<=")[^"]+(?=")|\w+)"?')
_ONE_SELECT = "a feed is one select, which may start with `with`, and nothing else."
_ONLY_SOURCES = (
    "a query sees the tables of sources/ and nothing else: no other file, network or extension"
)


class QueryError(FeedError):
    """A mistake that DuckDB found."""

    is_of_a_value = False  # that could not be cast


@dataclass(frozen=True)
class Query:
    file: str
    text: str

    @classmethod
    def read(cls, path: Path, file: str) -> "Query":
        if path.stat().st_size > limits.QUERY_BYTES:
            raise FeedError(file, f"over the limit of {limits.QUERY_BYTES:,} bytes for a query.")
        try:
            return cls(file, re.sub(r"\r\n?", "\n", decode(path.read_bytes())))
        except UnicodeError:
            raise FeedError(file, "not UTF-8 or Windows-1252 text. Save it as UTF-8.") from None

    @cached_property
    def _tokens(self) -> list[re.Match[str]]:
        return [t for t in _TOKEN.finditer(self.text) if not t[0].startswith(("--", "/*"))]

    @cached_property
    def words(self) -> list[str]:
        """Outside its comments. Any that is a source's name may well stand for that source."""
        return [token[0].strip("\"'").lower() for token in self._tokens]

    @property
    def texts(self) -> set[str]:
        """Its quoted texts, as written."""
        return {token[0][1:-1] for token in self._tokens if token[0].startswith("'")}

    @property
    def may_reorder(self) -> bool:
        return any(map(_REORDERING.fullmatch, self.words)) or self.words.count("from") > 1

    @property
    def reads_the_clock(self) -> bool:
        is_called = not _CLOCK_CALLS.isdisjoint(pairwise(self.words))
        return is_called or any(map(_CLOCK.fullmatch, self.words))

    def selects(self, name: str) -> bool:
        """Whether it seems to give this column by name, and not only by `*`."""
        ends = (",", ")", "from", "where", "_end")
        return any(
            word == name and after in ends for word, after in pairwise([*self.words, "_end"])
        )

    @property
    def select(self) -> str:
        """Without its last semicolon, so that it can stand in brackets. Its lines are kept."""
        end = next((token.end() for token in reversed(self._tokens) if token[0] != ";"), 0)
        return self.text[:end]

    def check(self, connection: Connection) -> None:
        try:
            statements = connection.extract_statements(self.text)
        except duckdb.Error as error:
            raise self.mistake(error) from None
        # DuckDB takes two steps for a pivot. In brackets, only a select can be parsed.
        if [statement.type.name for statement in statements] not in (["SELECT"], ["MULTI"]):
            ends = [token.start() for token in self._tokens if token[0] == ";"]
            at = ends[0] if len(statements) > 1 and ends else self._start
            raise FeedError(self.file, _ONE_SELECT, self.text.count("\n", 0, at) + 1)

    @property
    def _start(self) -> int:
        return self._tokens[0].start() if self._tokens else 0

    def mistake(self, error: duckdb.Error, tables: str = "") -> QueryError:
        """DuckDB's error, from a statement that has the query from its first line on."""
        message, _, place = str(error).partition("\nLINE ")
        cause = re.sub(r"^[\w ]+ Error: ", "", message).partition("\n")[0].rstrip(".!")
        unquoted = re.sub("\"[^\"]*\"|'[^']*'", "", cause)
        if isinstance(error, duckdb.PermissionException) or _NEEDS_EXTENSION.search(unquoted):
            cause = _ONLY_SOURCES
        elif isinstance(error, duckdb.ConversionException) and "join" in self.words:
            cause += ". If a key is text in only one table, join on `a.key::text = b.key::text`"
        elif unknown := _UNKNOWN.search(cause):  # DuckDB's own guess may be any name at all
            names = set(re.findall(r"\w+", tables)) - {unknown[1].lower()}
            cause += "." + suggestion(snake_case(unknown[1]), names)
        line = int(place.partition(":")[0]) if place else self._line_of(cause)
        line = line and min(line, self.select.count("\n") + 1)
        told = QueryError(self.file, cause + "." * (not cause.endswith(("?", "."))) + tables, line)
        told.is_of_a_value = isinstance(error, duckdb.ConversionException)
        return told

    def _line_of(self, cause: str) -> int | None:
        """Where DuckDB gives none, that of the first name in its message."""
        for name in _NAMED.findall(cause.lower()):
            if name in self.words:
                return self.text.count("\n", 0, self._tokens[self.words.index(name)].start()) + 1
        return None

    def respelt(self, names: Mapping[str, str]) -> "Query":
        """With each header or file's name that it writes as the file does in snake_case."""
        folded = {written.lower(): name for written, name in names.items()}
        taken, parts, end = set(names.values()), [], 0
        for token, after in zip(self._tokens, [*self.words[1:], ""], strict=True):
            word = token[0].strip('"')
            name = names.get(word) or (None if word.lower() in taken else folded.get(word.lower()))
            if name and name != word.lower() and after != "(" and not word.isdecimal():
                parts += [self.text[end : token.start()], identifier(name)]
                end = token.end()
        return Query(self.file, "".join(parts) + self.text[end:])
