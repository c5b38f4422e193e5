"""The observed sets as the estimators want them, for the Python models."""

from duckdb import DuckDBPyRelation
from numpy.typing import ArrayLike

from bycatch.database import arrays
from bycatch.estimators.sample import Sample


def fetch_sample(
    sets: DuckDBPyRelation, members: DuckDBPyRelation, discards: DuckDBPyRelation, pools: ArrayLike
) -> Sample:
    """From int_cell_sets, int_pool_cells and int_cell_discards, for the pools that are wanted."""
    catch = discards.select("kind, set_key, animals, rate")
    return Sample(arrays(sets), arrays(members), arrays(catch), pools)
