import csv
import json
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import duckdb

from bycatch.database import open_warehouse
from bycatch.errors import UsageError
from bycatch.outputs.resources import resources
from bycatch.spreadsheet import as_csv_cell
from bycatch.terminal import table
from bycatch.warehouse.versions.stored import workspace_at

Batches = Iterable[Sequence[Sequence[Any]]]

_BATCH = 10_000  # rows held at a time, however many the query returns


def run(arguments: Namespace) -> None:
    workspace = workspace_at(arguments.folder, arguments.frozen)
    with resources(workspace) as options, open_warehouse(workspace, **options) as connection:
        try:
            kinds = [statement.type for statement in connection.extract_statements(arguments.sql)]
            if not kinds:
                raise UsageError("There is no SQL to run.")
            if workspace.frozen_as and any(kind.name in ("ATTACH", "DETACH") for kind in kinds):
                raise UsageError("A frozen version is read-only, so SQL may not attach or detach.")
            result = connection.execute(arguments.sql)
            names = [column[0] for column in result.description]
            batches = chain([result.fetchmany(_BATCH)], iter(lambda: result.fetchmany(_BATCH), []))
            {"csv": _csv, "json": _json, "table": _table}[arguments.format](names, batches)
        except duckdb.OutOfMemoryException:
            raise
        except duckdb.Error as error:
            raise UsageError(str(error)) from None


def _csv(names: list[str], batches: Batches) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerows(map(as_csv_cell, row) for row in chain([names], chain.from_iterable(batches)))


def _json(names: list[str], batches: Batches) -> None:
    for number, rows in enumerate(batches):
        text = json.dumps([dict(zip(names, row, strict=True)) for row in rows], default=str)
        print(", " if number else "[", text[1:-1], sep="", end="")
    print("]")


def _table(names: list[str], batches: Batches) -> None:
    """Each batch is aligned on its own, and only the first has the two lines of headings."""
    for number, rows in enumerate(batches):
        text = table(names, rows)
        print(text.split("\n", 2)[2] if number else text)
