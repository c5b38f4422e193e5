"""The observed sets as the estimators want them, for the Python models."""

from duckdb import DuckDBPyRelation
from numpy.typing import ArrayLike

from bycatch.database import arrays
from bycatch.estimators.sample import Sample


def fetch_sample(
    sets: DuckDBPyRelation, members: DuckDBPyRelation, discards: DuckDBPyRelation, pools: ArrayLike
) -> Sample:
    """From int_cell_sets, int_pool_cells and int_cell_discards, for the pools that are wanted."""
    catch = discards.filter("animals is not null").select("kind, set_key, animals, rate")
    design = sets.select("set_key, trip_key, unit_key, cell, weight, effort, rate_per")
    return Sample(arrays(design), arrays(members), arrays(catch), pools)
