"""Count the vessels behind each figure, and record what must be withheld."""

from collections.abc import Iterable, Mapping
from typing import Any

from bycatch.database import Connection, insert_rows
from bycatch.outputs.confidentiality.catches import withheld_catches
from bycatch.outputs.confidentiality.counting import Row, as_rows, no_pooling, run, tables
from bycatch.outputs.confidentiality.effort import withheld_effort
from bycatch.outputs.confidentiality.index_parts import withheld_index_parts
from bycatch.outputs.confidentiality.positive_effort import withheld_positive_effort
from bycatch.outputs.confidentiality.suppression import withhold, withhold_further
from bycatch.outputs.confidentiality.vessel_ids import vessel_key

Settings = Mapping[str, Any]
FIRST = "0.1.0"  # the release whose warehouses have fewer relations

_TYPES = dict.fromkeys(["models_strata", "has_by", "has_effects", "has_bins"], "boolean")
_TYPES |= dict.fromkeys(["year", "first_year", "last_year"], "integer")
_SPELLINGS = """
    select vessel_id from warehouse.intermediate.int_observer_sets
    union select vessel_id from warehouse.main.logbook_trips
    union select vessel_id from warehouse.intermediate.int_index_rows
    except select null"""


def judge(connection: Connection, settings: Settings, release: str) -> None:
    """Make the grounds, as temporary relations, from the catalog `warehouse` of that release."""

    def record(name: str, columns: str, rows: Iterable[Row]) -> None:
        typed = ", ".join(f"{column} {_TYPES.get(column, 'text')}" for column in columns.split())
        connection.execute(f"create temp table {name} ({typed})")
        insert_rows(connection, name, rows)

    chosen = _choices(settings)
    record("settings", " ".join(chosen), [tuple(chosen.values())])
    has_strata = settings.get("strata") is not None or settings["pooling"] == "stratified"
    if release == FIRST:
        trips = "intermediate.int_trips" if has_strata else "main.logbook_trips"
        connection.execute(f"set variable trips = 'warehouse.{trips}'")
    run(connection, "sources_0_1.sql" if release == FIRST else "sources.sql")
    spellings = connection.execute(_SPELLINGS).fetchall()
    record("vessel_keys", "spelling vessel", [(text, vessel_key(text)) for (text,) in spellings])
    run(connection, "vessels.sql")

    samples = {
        key: withhold(cells, no_pooling(cells) if key[1] == "research" else {})
        for key, cells in tables(connection, "from sample_vessels").items()
    }
    unwatched = {
        key: withhold_further(cells, samples[*key, "commercial"])
        for key, cells in tables(connection, "from unwatched_vessels").items()
    }
    has_kept = bool(settings.get("discard_fractions"))
    catches, positives, raised = withheld_catches(connection, samples, has_kept)
    cell, series = "region year reason", "fishery species fate"
    record("withheld_samples", f"fishery program {cell}", as_rows(samples))
    record("withheld_effort", f"fishery {cell}", as_rows(withheld_effort(connection, samples)))
    record("withheld_catches", f"fishery program species fate {cell}", as_rows(catches))
    record("raised", f"{series} {cell}", as_rows(raised))
    record("positives", f"{series} {cell}", as_rows(positives))
    record("positive_efforts", f"{series} {cell}", withheld_positive_effort(connection))
    record("withheld_index_parts", "index_name kind part reason", withheld_index_parts(connection))
    record("unwatched", f"fishery {cell}", as_rows(unwatched))
    run(connection, "grounds.sql")
    if has_strata:
        run(connection, "strata.sql")
    if release != FIRST and connection.execute("from warehouse.main.discard_sizes").fetchone():
        of_species = settings["lengths"]["species"].items()
        record("given_bins", "code", [(code,) for code, own in of_species if own["bins"]])
        run(connection, "lengths.sql")


def _choices(settings: Settings) -> dict[str, Any]:
    """The settings that decide what a figure rests on."""
    terms = ":".join((settings.get("model") or {}).get("terms", [])).split(":")
    first_year, last_year = settings["reference_years"] or (None, None)
    return {
        **{key: settings[key] for key in ("method", "pooling", "expand", "catch_unit")},
        "models_strata": int(bool(set(terms) - {"year", "region", ""})),
        "has_by": int(bool((settings.get("strata") or {}).get("by"))),
        "has_effects": int(settings.get("observer_effects") is not None),
        "has_bins": int(bool((settings.get("lengths") or {}).get("bins"))),
        "first_year": first_year,
        "last_year": last_year,
    }
