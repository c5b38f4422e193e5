"""The errors of every sum, for each fate of every species and method that is wanted."""

from itertools import chain
from typing import Any

import numpy as np

from bycatch.estimators.columns import Columns, Positions, take
from bycatch.estimators.estimate import Floats
from bycatch.estimators.intervals.fates import Series, by_method, fate_by_ratio
from bycatch.estimators.intervals.partial import PartialSums
from bycatch.estimators.intervals.pooled import PooledSums
from bycatch.estimators.intervals.totals import FATE_ERRORS
from bycatch.estimators.sample import Sample
from bycatch.estimators.threads import in_threads

_NAMES = (
    *("sum_number", "quantity_number", "kind", *FATE_ERRORS, "error", "below", "above"),
    *("factor_lower", "factor_upper", "own_year_factor", "years_evidence"),
    *("pool", "year", "rate"),
)


def wanted_pools(pools: Columns, terms: Columns) -> Positions:
    """Those of the terms, and each year of their series."""
    used = np.isin(pools["pool"], terms["pool"])
    is_year = np.isin(pools["series"], pools["series"][used]) & ~np.isnan(pools["only_year"] * 1.0)
    return np.asarray(pools["pool"][used | is_year], np.intp)


@np.errstate(divide="ignore", invalid="ignore")
def sum_errors(
    sample: Sample, pools: Columns, terms: Columns, quantities: Columns, rates: Columns
) -> dict[str, Floats]:
    """For the rows of int_pools, int_sum_terms, int_sum_quantities and pool_rates."""
    series, is_partial = Series(sample, pools), terms["pooling"] == "partial"
    groups: list[PooledSums | PartialSums] = []
    for fishery in sorted(set(terms["fishery"])):
        for partial in set(is_partial[terms["fishery"] == fishery]):
            own = take(terms, (terms["fishery"] == fishery) & (is_partial == partial))
            groups.append(PartialSums(series, sample, own) if partial else PooledSums(sample, own))

    @np.errstate(divide="ignore", invalid="ignore")
    def of_species(kinds: tuple[int, int]) -> list[dict[str, Any]]:
        by_ratio = [fate_by_ratio(sample, series, kind, rates) for kind in kinds]
        found = []
        for place in np.flatnonzero(quantities["dead_kind"] == kinds[0]):
            method, number = quantities["method"][place], quantities["quantity_number"][place]
            fates = [by_method(sample, fate, method, rates) for fate in by_ratio]
            for sums in (s for s in groups if isinstance(s, PooledSums) or method == "ratio"):
                dead, live = sums.errors(fates)
                both = {"sum_number": sums.numbers, "quantity_number": number}
                both["correlation"] = dead.shifts.correlation(live.shifts)
                for kind, summed in zip(kinds, (dead, live), strict=True):
                    found.append(summed.columns | both | {"kind": kind})
                    found += [summed.rates | {"kind": kind}] if summed.rates else []
        return found

    species = dict.fromkeys(zip(quantities["dead_kind"], quantities["live_kind"], strict=True))
    found = chain(*in_threads(of_species, species))
    tables = [np.broadcast_arrays(*(rows.get(name, np.nan) for name in _NAMES)) for rows in found]
    return dict(zip(_NAMES, np.hstack([np.zeros((len(_NAMES), 0)), *tables]), strict=True))
