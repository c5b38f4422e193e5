"""The errors of compositions and fractions, for the dbt models of those names."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation
from scipy.sparse import csr_array

from bycatch.database import Connection, arrays
from bycatch.estimators.fractions import FractionErrors, fraction_errors
from bycatch.estimators.lengths import SEXES, CellShifts, Errors, Visits, Year
from bycatch.estimators.ratios import ratio_shifts
from bycatch.estimators.sample import Columns, Sample
from bycatch.estimators.shifts import Weights
from bycatch.warehouse.statistics.samples import fetch_sample

Observed = tuple[DuckDBPyRelation, DuckDBPyRelation, DuckDBPyRelation]  # as fetch_sample takes them

_MEASURED = f"""
    part, trip_key, unit_key, animals, length, animal_catch, animal_weight,
    {len(SEXES)} * bin + list_position({list(SEXES)}, sex) - 1 as class"""


def length_errors(
    session: Connection,
    observed: Observed,
    kinds: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    compositions: DuckDBPyRelation,
    lengths: DuckDBPyRelation,
) -> DuckDBPyRelation:
    """A row for each class of each composition, and one without a class for the whole of it."""
    parts = arrays(cells.order("part"))
    wanted = arrays(compositions.filter("discards > 0 and in_cells > 0").order("composition"))
    sample = fetch_sample(*observed, parts["pool"])
    rows = _in_order(arrays(lengths.select(_MEASURED)), "part")
    for key in ("trip_key", "unit_key"):
        rows[key] = pd.Index(sample.unit_keys).get_indexer(pd.Index(rows[key]))
    kinds_of = dict(kinds.aggregate("species, list(kind order by kind)").fetchall())

    wholes, classes = [], [np.zeros((0, 3))]
    for composition, of_classes, is_by_trip, errors in _errors(
        sample, kinds_of, parts, wanted, rows
    ):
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


def _errors(
    sample: Sample, kinds: dict[str, list[int]], parts: Columns, wanted: Columns, rows: Columns
) -> Iterator[tuple[int, Any, bool, Errors]]:
    @lru_cache(1)
    def of_species(species: str) -> tuple[Any, "csr_array[Any]"]:
        rates, shifts = ratio_shifts(sample, *kinds[species])
        return rates, sample.by_unit(shifts)

    @lru_cache(1)  # pooled years all have the same
    def of_pools(species: str, pools: tuple[int, ...], shares: tuple[float, ...]) -> CellShifts:
        (rates, shifts), pool = of_species(species), np.array(pools)
        factor = np.array(shares) / np.where((pool >= 0) & (rates[pool] > 0), rates[pool], np.inf)
        relative = shifts[pool]
        relative.data *= np.repeat(factor, np.diff(relative.indptr))
        return CellShifts(relative)

    for number in np.unique(wanted["fishery_year"]):
        span = _span(parts["fishery_year"], number, number + 1)
        cells = {name: values[span] for name, values in parts.items()}
        own = _span(rows["part"], span.start, span.stop)
        measured = {name: values[own] for name, values in rows.items()}
        discards, cell = np.nan_to_num(cells["discards"]), measured["part"] - span.start
        counts = discards[cell] > 0
        if not counts.any():
            continue
        # As in a pool, lengths from one vessel fall back to its trips.
        units, trips = (np.ptp(measured[key][counts]) for key in ("unit_key", "trip_key"))
        is_by_trip = bool(trips and not units)
        measured |= {"cell": cell, "unit": measured["trip_key" if is_by_trip else "unit_key"]}
        visits = Visits.of(measured, len(discards))
        shifts = of_pools(cells["species"][0], tuple(cells["pool"]), tuple(cells["error_share"]))
        year = Year(discards, shifts, visits)
        for row in np.flatnonzero(wanted["fishery_year"] == number):
            region = wanted["region"][row]
            is_own = (cells["region"] == region) | (region == "combined")
            error = None if wanted["is_plain"][row] else wanted["standard_error"][row]
            errors = year.errors(is_own, wanted["discards"][row], error)
            yield wanted["composition"][row], visits.classes, is_by_trip, errors


def _in_order(columns: Columns, key: str) -> dict[str, Any]:
    values = columns[key]  # NumPy sorts small integers by radix
    order = np.argsort(values.astype(np.min_scalar_type(values.max(initial=0))), kind="stable")
    return {name: column[order] for name, column in columns.items()}


def _span(values: Any, start: int, stop: int) -> slice:
    return slice(*np.searchsorted(values, np.array([start, stop], values.dtype)))


def discard_fraction_errors(
    observed: Observed, terms: DuckDBPyRelation, totals: DuckDBPyRelation
) -> pd.DataFrame:
    """For each row of int_fraction_totals, from the rows of int_fraction_terms."""
    pools = arrays(terms.filter("pool is not null"))
    wanted = arrays(totals.order("discard_kind, sum_number"))
    sample = fetch_sample(*observed, pools["pool"])
    shape = 1 + max(int(of["sum_number"].max(initial=0)) for of in (pools, wanted)), sample.pools
    places = pools["sum_number"], pools["pool"]
    weights = Weights(sample, csr_array((pools["error_effort"], places), shape))
    errors = np.zeros((len(FractionErrors._fields), len(wanted["sum_number"])))
    for kind in np.unique(wanted["discard_kind"]):
        rows = _span(wanted["discard_kind"], kind, kind + 1)
        sums = wanted["sum_number"][rows]
        discards, kept = (weights.shifts(ratio_shifts(sample, k)[1]) for k in (kind, kind + 1))
        # A census has no terms, and an error of 0.
        scale = np.where(kept.scale > 0, kept.scale, 1)[sums]
        units = np.where(kept.scale > 0, weights.units, 2)[sums]
        amounts = np.array([wanted["discards"][rows], wanted["kept"][rows]]) / scale
        # Pooled years are multiples of one another, and are worked out once.
        alike = np.vstack([kept.row[sums], np.nan_to_num(amounts, nan=-1)]).astype(np.float32)
        _, first, place = np.unique(alike, axis=1, return_index=True, return_inverse=True)
        own, (thrown, landed) = kept.row[sums[first]], amounts[:, first]
        found = fraction_errors(thrown, landed, discards.rows[own], kept.rows[own], units[first])
        errors[:, rows] = np.array(found)[:, place.ravel()]
    keys = {name: wanted[name] for name in ("sum_number", "discard_kind")}
    return pd.DataFrame(keys | dict(zip(FractionErrors._fields, errors, strict=True)))
