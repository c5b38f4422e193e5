"""Which tables the workbook holds, and in what order."""

import io
from collections.abc import Iterator
from pathlib import Path

from bycatch.errors import BycatchError
from bycatch.outputs.files import check_writable, write_file
from bycatch.outputs.release import WITHHELD_MEANS, Release
from bycatch.outputs.tables.indices import index_table
from bycatch.outputs.tables.scenarios import scenario_rows, scenario_table
from bycatch.outputs.tables.sizes import size_tables
from bycatch.outputs.tables.table import Table
from bycatch.outputs.tables.totals import total_rows, total_tables
from bycatch.outputs.workbook.discard_tables import discard_tables
from bycatch.outputs.workbook.sheets import new_workbook, write_contents, write_table


def write_workbook(release: Release) -> Path:
    """A sheet of contents, then one sheet for each table. No sheet is named by a user's text."""
    release.check_size()
    target = release.folder / release.file_name("tables", "xlsx")
    check_writable(target)
    release.progress("Making the tables")
    tables = dict(_tables(release))
    if not tables:
        raise BycatchError("The warehouse has no estimate, scenario or index to put in a workbook.")
    workbook = new_workbook(release.public)
    *notices, source = release.notices
    about = [source, *([WITHHELD_MEANS] if release.public else [])]
    captions = {name: table.caption for name, table in tables.items()}
    write_contents(workbook.worksheets[0], notices, about, captions)
    for name, table in release.counting("Laying out sheets", tables.items()):
        write_table(workbook.create_sheet(name), table, notices)
    workbook.properties.creator = "bycatch"
    release.progress("Saving the workbook")
    content = io.BytesIO()
    workbook.save(content)
    write_file(target, content.getvalue())
    return target


def _tables(release: Release) -> Iterator[tuple[str, Table]]:
    for number, (species, rows) in enumerate(total_rows(release).items(), start=1):
        for name, table in total_tables(species, rows, release.catch_unit_of(species)).items():
            yield f"{name} {number}", table
    for number, (species, rows) in enumerate(scenario_rows(release).items(), start=1):
        yield f"Scenarios {number}", scenario_table(species, rows, release.catch_unit_of(species))
    yield from size_tables(release)
    for label, table in discard_tables(release):
        yield f"Table {label}", table
    for number, status in enumerate(release.rows("index_status"), start=1):
        if rows := release.rows("abundance_indices", index_name=status["index_name"]):
            yield f"Index {number}", index_table(status, rows)
