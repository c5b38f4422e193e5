"""Count the vessels behind each figure, and record what must be withheld."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from bycatch.database import Connection, insert_rows
from bycatch.outputs.confidentiality.catches import withheld_catches
from bycatch.outputs.confidentiality.counting import Row, as_rows, no_pooling, run, tables
from bycatch.outputs.confidentiality.effort import withheld_effort
from bycatch.outputs.confidentiality.index_parts import withheld_index_parts
from bycatch.outputs.confidentiality.positive_effort import withheld_positive_effort
from bycatch.outputs.confidentiality.suppression import Vessels, withhold
from bycatch.outputs.confidentiality.vessel_ids import vessel_key

_TYPES = {"trips": "bigint"} | dict.fromkeys(
    ["year", "first_reference_year", "last_reference_year"], "integer"
)
_SPELLINGS = """
    select vessel_id from warehouse.intermediate.int_observer_sets
    union select vessel_id from warehouse.main.logbook_trips
    union select vessel_id from warehouse.intermediate.int_index_rows
    except select null"""


def judge(connection: Connection, settings: Mapping[str, Any]) -> None:
    """Make the temporary `judged_` relations from the catalog `warehouse`."""

    def record(name: str, columns: str, rows: Iterable[Row]) -> None:
        typed = ", ".join(f"{column} {_TYPES.get(column, 'text')}" for column in columns.split())
        connection.execute(f"create temp table {name} ({typed})")
        insert_rows(connection, name, rows)

    chosen = [settings[key] for key in ("method", "pooling", "expand")]
    terms = ":".join((settings.get("model") or {}).get("terms", [])).split(":")
    chosen.append(int(bool(set(terms) - {"year", "region", ""})))
    record(
        "settings",
        "method pooling expand models_cells first_reference_year last_reference_year",
        [(*chosen, *(settings["reference_years"] or (None, None)))],
    )
    spellings = connection.execute(_SPELLINGS).fetchall()
    record("vessel_keys", "spelling vessel", [(text, vessel_key(text)) for (text,) in spellings])
    run(connection, "vessels.sql")

    samples = {
        key: withhold(cells, no_pooling(cells) if key[1] == "research" else {})
        for key, cells in tables(connection, "from sample_vessels").items()
    }
    catches, positives = withheld_catches(connection, samples)
    cell, series = "region year reason", "fishery species fate"
    record("withheld_samples", f"fishery program {cell}", as_rows(samples))
    record("withheld_effort", f"fishery {cell}", as_rows(withheld_effort(connection, samples)))
    record("withheld_catches", f"fishery program species fate {cell}", as_rows(catches))
    record("withheld_positives", f"{series} {cell}", as_rows(positives))
    record("withheld_positive_effort", f"{series} {cell}", withheld_positive_effort(connection))
    record("withheld_index_parts", "index_name kind part reason", withheld_index_parts(connection))
    record("trip_counts", "fishery exclusion_reason trips reason", _trip_counts(connection))
    record("withheld_stratified", f"{series} region year of_effort of_rate", [])
    if settings.get("strata") is not None or settings["pooling"] == "stratified":
        run(connection, "strata.sql")
    run(connection, "derived.sql")


def _trip_counts(connection: Connection) -> Iterator[Row]:
    """No count of all trips is published, so these need no shields."""
    for *counted, known, incomplete in connection.execute("from filter_vessels").fetchall():
        yield (*counted, Vessels(frozenset(known), incomplete).reason)
