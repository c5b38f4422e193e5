"""An index's `where`: one SQL expression over a row's own columns, and nothing else.

DuckDB parses it, the tree is checked against what is allowed, and the SQL that runs is written
back from that tree. Feeds have no declared types, so the way a column is used gives it one.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from bycatch.database import connect
from bycatch.feeds.tree import Node, Tree, walk
from bycatch.sources.layout import Kind

# Each function's argument and result. None stands for "like whatever it is compared with".
_FUNCTIONS: Mapping[str, tuple[Kind | None, Kind | None]] = {
    **dict.fromkeys(
        ("+", "-", "*", "/", "//", "%", "abs", "ceil", "floor", "ln", "round", "sqrt"),
        ("number", "number"),
    ),
    **dict.fromkeys(
        ("||", "left", "lower", "replace", "right", "substr", "substring", "trim", "upper"),
        ("text", "text"),
    ),
    **dict.fromkeys(
        ("~~", "!~~", "~~*", "!~~*", "ends_with", "regexp_matches", "starts_with"), ("text", None)
    ),
    **dict.fromkeys(
        ("date_part", "day", "dayofyear", "month", "quarter", "week", "year"), ("date", "number")
    ),
    **dict.fromkeys(("contains", "greatest", "least", "list_value", "nullif"), (None, None)),
    "length": ("text", "number"),
}
_OPERATIONS = ("BETWEEN", "CASE", "CAST", "COMPARISON", "CONJUNCTION", "OPERATOR")
_ORDERINGS = ("BETWEEN", "LESSTHAN", "GREATERTHAN")


class FilterError(Exception):
    """Completes the sentence "`where` …"."""


@dataclass(frozen=True)
class RowFilter:
    macro: str  # its parameters, one for each of `columns`, and its body
    columns: tuple[tuple[str, Kind], ...]
    words: tuple[str, ...] = ()  # its quoted texts


@cache
def parse_filter(text: str | None) -> RowFilter:
    """The filter that `text` stands for. With no text, every row passes."""
    if text is None:
        return RowFilter("() as true", ())
    # The shape of the tree follows the storage version.
    with connect(
        enable_external_access=False, storage_compatibility_version="latest"
    ) as connection:
        tree, bare = Tree(connection, f"select {text}"), Tree(connection, "select 1")
        if tree.root["error"]:
            raise FilterError(f"is not valid SQL: {tree.root['error_message'].splitlines()[0]}")
        expressions = bare.select["select_list"] = tree.select.get("select_list", [])
        if tree.root != bare.root or len(expressions) != 1 or expressions[0]["alias"]:
            raise FilterError("must be a single condition, such as depth < 15 and month > 4")
        if expressions[0]["class"] == "COLUMN_REF":
            return parse_filter(f"({text}\n)::boolean")
        columns: list[tuple[str, Kind]] = []
        _visit(expressions[0], "text", columns)
        parameters = ", ".join(f"filter_{place}" for place in range(len(columns)))
        macro = f"({parameters}) as {tree.sql.removeprefix('SELECT ')}"
    constants = (n["literal"] for n, _, _ in walk(expressions) if n.get("class") == "CONSTANT")
    words = (constant["text"] for constant in constants if constant["kind"] == "STRING")
    return RowFilter(macro, tuple(columns), tuple(words))


def filtered_columns(text: str | None) -> tuple[tuple[str, Kind], ...]:
    with suppress(FilterError):  # reported when the index's rows are copied
        return parse_filter(text).columns
    return ()


def _visit(node: Node, kind: Kind, columns: list[tuple[str, Kind]]) -> None:
    """Check a node that is expected to be of `kind`, and collect and rename its columns."""
    if node["class"] == "COLUMN_REF":
        columns.append((".".join(node["column_names"]), kind))
        node["column_names"] = [f"filter_{len(columns) - 1}"]
        return
    if node["class"] == "FUNCTION":
        if node["function_name"] not in _FUNCTIONS or len(node["qualified_name"]["path"]) > 1:
            raise FilterError(f"cannot use the function {node['function_name']}")
    elif node["class"] not in (*_OPERATIONS, "CONSTANT", "TYPE"):
        raise FilterError(f"cannot have a {node['class'].lower()}: it sees one row at a time")
    kind = _operand_kind(node, kind)
    if node["class"] == "COMPARISON":  # DuckDB casts no text to an interval unasked
        for one, other in (("left", "right"), ("right", "left")):
            cast = node[other].get("type_expr", {}).get("type_name", "").lower()
            if cast == "interval" and node[one]["class"] == "COLUMN_REF":
                node[one] = node[other] | {"child": node[one]}
    for child in _children(node):
        _visit(child, kind, columns)


def _operand_kind(node: Node, expected: Kind) -> Kind:
    if node["class"] == "FUNCTION" and (argument := _FUNCTIONS[node["function_name"]][0]):
        return argument
    if node["class"] == "CAST":
        return _kind_of(node, ordered=False) or "text"
    if node["class"] == "CONJUNCTION" or node["type"].endswith(("_NOT", "_NULL")):
        return "text"
    ordered = any(word in node["type"] for word in _ORDERINGS)
    known = (_kind_of(child, ordered) for child in _children(node))
    return next(filter(None, known), "number" if ordered else expected)


def _kind_of(node: Node, ordered: bool) -> Kind | None:
    """A node's own kind, if any. In an ordering, '15' is a number: as text, '9' is larger."""
    if node["class"] == "CONSTANT":
        literal = node["literal"]
        if literal["kind"] in ("NULL_LITERAL", "BOOLEAN"):
            return None
        if literal["kind"] != "STRING":
            return "number"
        if re.fullmatch(r"\d{4}-\d\d?-\d\d?", literal["text"]):
            return "date"
        if ordered and re.fullmatch(r"-?\d*\.?\d+\.?", literal["text"]):
            return "number"
        if ordered and re.match(r"\d+[-/:., ]\w|\w+\.? \d+,? \d{4}", literal["text"]):
            raise FilterError(
                f"would order '{literal['text']}' as text, in which 9 comes after 10. "
                "Write a date as '2020-06-30', and give a time of day as a number"
            )
        return "text"
    if node["class"] == "CAST":
        name = node["type_expr"].get("type_name", "").lower()
        if name in ("varchar", "text", "boolean", "bool", "interval"):
            return "text"
        return "date" if name.startswith(("date", "timestamp")) else "number"
    if node["class"] == "FUNCTION" and node["function_name"] in _FUNCTIONS:
        argument, result = _FUNCTIONS[node["function_name"]]
        if argument:
            return result
    return next(filter(None, (_kind_of(child, ordered) for child in _children(node))), None)


def _children(value: object) -> Iterator[Node]:
    """The nearest expressions below a node, wherever in it they are kept."""
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    for part in parts:
        if isinstance(part, dict) and "class" in part:
            yield part
        else:
            yield from _children(part)
