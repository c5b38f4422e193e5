"""Fit each fishery's models of discards, for the dbt model `discard_models`."""

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from duckdb import DuckDBPyRelation

from bycatch.database import Connection, literal
from bycatch.estimators.estimate import Floats
from bycatch.regression.errors import reason_for

if TYPE_CHECKING:
    import pandas as pd

# A Python model makes one table, so all results share it. `part` says which columns a row has.
_TABLE = """
    create or replace temp table modelled (
        fishery varchar, species varchar, fate varchar, family varchar, part varchar,
        reason varchar, chosen boolean, cv_error double, beats_ratio boolean, n bigint, m bigint,
        log_likelihood double, dispersion double, power double, observed double, fitted double,
        submodel varchar, term varchar, level varchar, estimate double, standard_error double,
        set_key bigint, quantile_residual double, region varchar, year integer, units bigint,
        is_by_trip boolean, squares double, correlation double, one_more double,
        years_error double, years_below double, years_above double, error double, below double,
        above double, cell integer
    )"""


def fit_discard_models(
    session: Connection,
    wanted: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    sets: DuckDBPyRelation,
    discards: DuckDBPyRelation,
) -> DuckDBPyRelation:
    """The results for each row of int_model_species, or the reason that it has none."""
    session.execute(_TABLE)
    for (fishery,) in wanted.select("fishery").distinct().order("1").fetchall():
        own = f"fishery = {literal(fishery)}"
        for part, table in _results(wanted.filter(own), cells.filter(own), sets, discards):
            session.register("results", table.assign(fishery=fishery, part=part))
            session.execute("insert into modelled by name select * from results")
            session.unregister("results")
    return session.table("modelled")


def _results(
    wanted: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    sets: DuckDBPyRelation,
    discards: DuckDBPyRelation,
) -> Iterator[tuple[str, "pd.DataFrame"]]:
    # Imported here, so that a workspace without a model does not wait for them.
    import pandas as pd

    from bycatch.prediction.fishery import Fishery
    from bycatch.prediction.tables import species_tables
    from bycatch.settings.model import ModelSettings

    species = list(wanted.order("species").df().itertuples())
    settings = ModelSettings.model_validate_json(str(species[0].settings))
    frame = cells.order("cell").df().set_index("cell")
    levels = pd.DataFrame(map(json.loads, frame["stratum"]), frame.index)
    levels = levels.assign(year=frame["year"], region=frame["region"])
    efforts = frame.assign(effort=frame["expanded_effort"])
    design = sets.select("set_key, cell, trip_key as trip, unit_key as unit, effort")
    observed = design.order("set_key").df().set_index("set_key")
    rate_per = species[0].rate_per
    observed["effort"] /= rate_per
    efforts[["effort", "error_effort"]] /= rate_per

    def catch(fishery: Fishery, kind: object) -> Floats:
        positive = discards.filter(f"kind = {kind}").select("set_key, animals::double as y").df()
        of_set = positive.set_index("set_key")["y"].reindex(fishery.fitted, fill_value=0)
        return np.asarray(of_set, np.float64)

    fishery = None
    for row in species:
        try:
            fishery = fishery or Fishery(levels, efforts, observed, settings.terms)
            catches = {"dead": catch(fishery, row.dead_kind), "live": catch(fishery, row.live_kind)}
            tables = list(species_tables(fishery, catches, settings.family, bool(row.is_count)))
        except Exception as error:
            failure = {"family": settings.family, "chosen": False, "reason": reason_for(error)}
            tables = [("fits", pd.DataFrame({"fate": ["dead", "live"], **failure}))]
        for part, table in tables:
            yield part, table.assign(species=row.species)
