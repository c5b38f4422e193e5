import json
from argparse import Namespace
from typing import Any

from bycatch.feeds.queries.describe import describe_sources
from bycatch.terminal import printable, progress_line, table
from bycatch.workspace import Workspace

_VALUE_WIDTH = 24


def run(arguments: Namespace) -> None:
    with progress_line() as progress:
        found = describe_sources(Workspace.at(arguments.folder), progress)
    if arguments.json:
        print(json.dumps({"status": "ok", **found}))
        return
    for source in found["sources"]:
        print(printable(_heading(source)), end="\n\n")
        rows = [
            (c["name"], c["type"], c["empty"], c["distinct"], ", ".join(map(_short, c["values"])))
            for c in source["columns"]
        ]
        print(table(("column", "type", "empty", "distinct", "commonest values"), rows), end="\n\n")
    for warning in found["warnings"]:
        print(printable(f"Warning: {warning}"))
    print("Every table also has _file and _line. docs/recipes.md has queries to start from.")


def _heading(source: dict[str, Any]) -> str:
    first, *others = source["files"]
    header = f" (header on line {first['header_line']})" if first["header_line"] > 1 else ""
    more = f" and {len(others):,} more" if others else ""
    return f"{source['name']}: {source['rows']:,} rows, from {first['file']}{header}{more}"


def _short(value: str) -> str:
    return value if len(value) <= _VALUE_WIDTH else value[: _VALUE_WIDTH - 3] + "..."
