"""The public relations as CSV or Parquet files, unrounded."""

from pathlib import Path

from bycatch.database import identifier, literal
from bycatch.outputs.files import new_folder
from bycatch.outputs.release import Release
from bycatch.spreadsheet import FORMULA_STARTS

_WITHHELD = (
    "A withheld figure is empty. Its row names it in withheld_columns, and says why in withheld. "
    "Any other empty figure is unknown. Neither is 0."
)


def write_relations(release: Release, kind: str) -> Path:
    """One file for each relation, in a folder named for their `kind`: csv or parquet."""
    target = release.folder / kind
    options = "format csv, header"
    if kind == "parquet":
        options = f"format parquet, kv_metadata {{bycatch: {literal(' '.join(release.notices))}}}"
    with new_folder(target) as folder:
        for name in release.counting("Writing relations", release.relations):
            # As it is stored, without the columns that are supplied for an older warehouse.
            table = identifier("memory" if release.public else "stored", "main", name)
            select = _safe_in_spreadsheets(release, table) if kind == "csv" else "*"
            path = literal(str(folder / f"{name}.{kind}"))
            release.connection.execute(
                f"copy (select {select} from {table} order by all) to {path} ({options})"
            )
        lines = release.notices
        if release.public:
            lines += [_WITHHELD, f"Left out whole: {', '.join(release.left_out)}."]
        readme = "README.txt" if release.public else "NOT_CLEARED_FOR_RELEASE.txt"
        (folder / readme).write_text("\n\n".join(lines) + "\n", encoding="utf-8")
    return target


def _safe_in_spreadsheets(release: Release, relation: str) -> str:
    """The relation's columns, with `spreadsheet.as_csv_cell` done in SQL."""
    starts = ", ".join(map(literal, FORMULA_STARTS))
    table = release.connection.sql(f"from {relation}")
    return ", ".join(
        f"if({name}[1] in ({starts}), '''' || {name}, {name}) as {name}"
        if str(kind) == "VARCHAR"
        else name
        for name, kind in zip(map(identifier, table.columns), table.types, strict=True)
    )
