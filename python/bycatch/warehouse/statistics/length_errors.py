"""The errors of compositions, for the dbt model `length_errors`."""

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation

from bycatch.database import Connection, arrays
from bycatch.estimators.columns import in_order
from bycatch.estimators.lengths import SEXES, Errors, composition_errors
from bycatch.warehouse.statistics.samples import fetch_sample

_MEASURED = f"""
    part, trip_key, unit_key, animals, length, animal_catch, animal_weight,
    {len(SEXES)} * bin + list_position({list(SEXES)}, sex) - 1 as class"""


def length_errors(
    session: Connection,
    observed: tuple[DuckDBPyRelation, DuckDBPyRelation, DuckDBPyRelation],
    kinds: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    compositions: DuckDBPyRelation,
    lengths: DuckDBPyRelation,
) -> DuckDBPyRelation:
    """A row for each class of each composition, and one without a class for the whole of it."""
    parts = arrays(cells.order("part"))
    wanted = arrays(compositions.filter("discards > 0 and in_cells > 0").order("composition"))
    sample = fetch_sample(*observed, parts["pool"])
    rows = in_order(arrays(lengths.select(_MEASURED)), "part")
    for key in ("trip_key", "unit_key"):
        rows[key] = pd.Index(sample.unit_keys).get_indexer(pd.Index(rows[key]))
    kinds_of = dict(kinds.aggregate("species, list(kind order by kind)").fetchall())

    wholes, classes = [], [np.zeros((0, 3))]
    found = composition_errors(sample, kinds_of, parts, wanted, rows)
    for composition, of_classes, is_by_trip, errors in found:
        wholes.append((composition, is_by_trip, *errors[1:]))
        numbers = np.full(len(of_classes), composition)
        classes.append(np.column_stack([numbers, of_classes, errors.of_classes]))
    figures = Errors._fields[1:]
    tables = [
        pd.DataFrame(wholes, columns=["composition", "is_by_trip", *figures], dtype=float),
        pd.DataFrame(np.concatenate(classes), columns=["composition", "class", "animals_se"]),
    ]
    return session.from_df(pd.concat(tables)).select(f"""
        composition::integer as composition,
        {list(SEXES)}[class::integer % {len(SEXES)} + 1] as sex,
        class::integer // {len(SEXES)} as bin,
        is_by_trip = 1 as is_by_trip,
        {", ".join(figures)}""")
