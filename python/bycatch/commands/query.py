import csv
import json
import sys
from argparse import Namespace

import duckdb

from bycatch.database import open_warehouse
from bycatch.errors import UsageError
from bycatch.spreadsheet import as_csv_cell
from bycatch.terminal import table
from bycatch.workspace import Workspace


def run(arguments: Namespace) -> None:
    with open_warehouse(Workspace.at(arguments.folder)) as connection:
        try:
            if not connection.extract_statements(arguments.sql):
                raise UsageError("There is no SQL to run.")
            result = connection.execute(arguments.sql)
            names, rows = [column[0] for column in result.description], result.fetchall()
        except duckdb.Error as error:
            raise UsageError(str(error)) from None
    if arguments.format == "csv":
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerows(map(as_csv_cell, row) for row in (names, *rows))
    elif arguments.format == "json":
        print(json.dumps([dict(zip(names, row, strict=True)) for row in rows], default=str))
    else:
        print(table(names, rows))
