"""One fishery's cells and observed sets, laid out for a model of any species' discards."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from bycatch.estimators.estimate import Floats
from bycatch.prediction.grid import Grid
from bycatch.prediction.rates import RateModel, Sets
from bycatch.prediction.totals import Cells
from bycatch.prediction.validation import Candidate, compare
from bycatch.regression.design import Variable, parts_of
from bycatch.regression.errors import FitError

_EFFORTS = ["effort", "error_effort"]


class Fishery:
    """`levels` has each cell's year, region and other columns of the terms, and `efforts` its
    effort and error_effort. `sets` has cell, trip, unit and effort, where cell labels a row of
    those. In a year or region with a single unit, the units are trips.

    Sets that lack a level are not fitted. Effort that lacks one is shared among the cells of its
    region and year that agree with it in the rest, in proportion to theirs.
    """

    def __init__(
        self, levels: pd.DataFrame, efforts: pd.DataFrame, sets: pd.DataFrame, terms: Sequence[str]
    ) -> None:
        levels = levels[parts_of(["year", "region", *terms])]
        known, was_observed = levels.dropna(), not sets.empty
        self.fitted = sets.index[sets["cell"].isin(known.index)]
        sets = sets.loc[self.fitted]
        if sets.empty:
            lacking = " with a value for every term" if was_observed else ""
            raise FitError(f"no commercial set was observed{lacking}")
        if idle := (sets["effort"] <= 0).sum():
            raise FitError(f"a model needs each set's own rate, and {idle:,} had no effort")

        variables = {str(name): Variable.of(known[name], is_factor=True) for name in known}
        self.years, self.regions = (variables[name].values for name in ("year", "region"))
        self.labels = known.index  # of the grid's cells
        self.grid = Grid(variables, terms, len(known))
        shared, self.unplaced = _share_out(levels, efforts[_EFFORTS].fillna(0))
        self.cells = Cells(variables["year"].codes, variables["region"].codes, *shared.to_numpy().T)
        unit, place = sets["unit"], known.loc[sets["cell"]]
        of_year, of_region = (unit.groupby(place[by].to_numpy()) for by in ("year", "region"))
        is_alone = (of_year.transform("nunique") == 1) | (of_region.transform("nunique") == 1)
        by_trip = place.loc[(is_alone & (unit != sets["trip"])).to_numpy(), ["year", "region"]]
        self.by_trip = set(by_trip.drop_duplicates().itertuples(index=False, name=None))
        self._sets = Sets(
            known.index.get_indexer(pd.Index(sets["cell"])),
            pd.factorize(sets["trip"], sort=True)[0],
            np.zeros(len(sets)),
            sets["effort"].to_numpy(np.float64),
            pd.factorize(unit.where(~is_alone, sets["trip"]), sort=True)[0],
        )

    def compare(self, families: Sequence[str], catch: Floats) -> list[Candidate]:
        """Each family and then `ratio`, for the catch of the `fitted` sets."""
        strata = self.cells.year * len(self.regions) + self.cells.region
        return compare(families, self.grid, replace(self._sets, catch=catch), strata)

    def gaps(self, model: RateModel) -> dict[tuple[int, str], str]:
        """Each year and region that has effort without a rate, and the reason."""
        cells = np.flatnonzero((model.reasons != "") & (self.cells.effort > 0))[::-1]
        years, regions = self.years[self.cells.year[cells]], self.regions[self.cells.region[cells]]
        reasons = zip(years.tolist(), regions.tolist(), model.reasons[cells], strict=True)
        no_region = {"region combined was never observed": "its effort has no region"}
        return self.unplaced | {(y, r): no_region.get(reason, reason) for y, r, reason in reasons}


def _share_out(
    levels: pd.DataFrame, efforts: pd.DataFrame
) -> tuple[pd.DataFrame, dict[tuple[int, str], str]]:
    """The complete cells' efforts, and why each year and region with some left over has that."""
    is_known = levels.notna().all(axis="columns")
    known, weights = levels[is_known], efforts.loc[is_known, "effort"]
    shared, unplaced = efforts[is_known].copy(), {}
    for cell in levels.index[~is_known & (efforts["effort"] > 0)]:
        own = levels.loc[cell].dropna()
        alike = weights * known[own.index].eq(own).all(axis="columns")
        if alike.any():
            shared += np.outer(alike / alike.sum(), efforts.loc[cell])
        else:
            empty = " or ".join(levels.columns.difference(own.index))
            unplaced[own["year"], own["region"]] = f"its effort has no {empty}"
    return shared, unplaced
