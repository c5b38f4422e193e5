"""The text of a feed that is a query, and how its mistakes are told."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import duckdb

from bycatch import limits
from bycatch.database import Connection, scalar
from bycatch.errors import FeedError
from bycatch.settings.reader import decode

_TOKEN = re.compile(r"""--[^\n]*|/\*.*?\*/|'[^']*'|"[^"]*"|\w+|\S""", re.S)
# Without these, and with one source, the rows come in the source's own order.
_REORDERING = {
    "group",
    "join",
    "distinct",
    "over",
    "pivot",
    "union",
    "except",
    "intersect",
    "order",
}
_NEAREST = re.compile(r'(?:Candidate bindings:|Did you mean) "(\w+)"')
_ONE_SELECT = "a feed is one select, which may start with `with`, and nothing else."
_ONLY_SOURCES = (
    "a query sees the tables of sources/ and nothing else: no other file, and no network"
)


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
    def may_reorder(self) -> bool:
        return bool(_REORDERING.intersection(self.words)) or self.words.count("from") > 1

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

    def mistake(self, error: duckdb.Error, tables: str = "") -> FeedError:
        """DuckDB's error, from a statement that has the query from its first line on."""
        message, _, place = str(error).partition("\nLINE ")
        cause = re.sub(r"^[\w ]+ Error: ", "", message).partition("\n")[0].rstrip(".!")
        if isinstance(error, duckdb.PermissionException) or "extension" in cause.lower():
            cause = _ONLY_SOURCES
        elif (near := _NEAREST.search(message)) and near[1] in tables:  # not one of DuckDB's own
            cause += f". Did you mean {near[1]}?"
        line = int(place.partition(":")[0]) if place else self._line_of(cause)
        line = line and min(line, self.select.count("\n") + 1)
        return FeedError(self.file, cause + "." * (not cause.endswith("?")) + tables, line)

    def _line_of(self, cause: str) -> int | None:
        """Where DuckDB gives none, that of the first name which it quotes."""
        for name in re.findall(r'"(\w+)"', cause.lower()):
            if name in self.words:
                return self.text.count("\n", 0, self._tokens[self.words.index(name)].start()) + 1
        return None

    def cells_unpivoted_away(self, connection: Connection) -> int:
        """How many empty cells it drops in an unpivot, unless it says `exclude nulls`."""
        said = set(zip(self.words, self.words[1:], strict=False))
        if "unpivot" not in self.words or ("exclude", "nulls") in said:
            return 0
        tree = json.loads(scalar(connection, "select json_serialize_sql(?)", [self.select]))
        probe = json.loads(scalar(connection, "select json_serialize_sql('select count(*)')"))
        node, lost = probe["statements"][0]["node"], 0
        for unpivot in _unpivots(tree):
            node["cte_map"] = tree["statements"][0]["node"]["cte_map"]
            counts = []
            with suppress(duckdb.Error):  # one that needs more of the query than its top `with`
                for include_nulls in (True, False):
                    node["from_table"] = unpivot | {"include_nulls": include_nulls}
                    sql = scalar(connection, "select json_deserialize_sql(?)", [json.dumps(probe)])
                    counts.append(scalar(connection, sql))
                lost += counts[0] - counts[1]
        return lost


def _unpivots(tree: object) -> Iterator[dict[str, Any]]:
    if isinstance(tree, dict):
        if tree.get("type") == "PIVOT" and tree["unpivot_names"] and not tree["include_nulls"]:
            yield tree
        tree = list(tree.values())
    for part in tree if isinstance(tree, list) else ():
        yield from _unpivots(part)
