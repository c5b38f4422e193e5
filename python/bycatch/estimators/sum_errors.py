"""The errors of every sum, for every species and quantity that is wanted."""

from itertools import groupby
from operator import itemgetter

import numpy as np

from bycatch.estimators.estimate import Floats
from bycatch.estimators.sample import Columns, Sample
from bycatch.estimators.shifts import one_fate, weigh
from bycatch.estimators.sums import Sums

_NAMES = (
    *("sum_number", "quantity_number", "estimate", "trips", "sampling_variance"),
    *("years_variance", "below", "above", "factor_lower", "factor_upper", "own_year_factor"),
    "years_evidence",
)


@np.errstate(divide="ignore", invalid="ignore")
def sum_errors(
    sample: Sample, terms: Columns, quantities: Columns, rates: Columns
) -> dict[str, Floats]:
    """For the rows of int_sum_terms, int_sum_quantities and pool_rates, each in its order."""
    sums = {
        fishery: Sums(sample, {name: v[terms["fishery"] == fishery] for name, v in terms.items()})
        for fishery in set(terms["fishery"])
    }
    rows = (
        dict(zip(quantities, row, strict=True)) for row in zip(*quantities.values(), strict=True)
    )
    found = []
    for (method, *kinds), alike in groupby(rows, itemgetter("method", "dead_kind", "live_kind")):
        dead, live = (one_fate(sample, kind, method, rates) for kind in kinds)
        for row in alike:
            own = sums[row["fishery"]]
            errors = own.errors(weigh(dead, live, row["dead_weight"], row["live_weight"]))
            number = np.full(len(own.numbers), row["quantity_number"])
            found.append(errors | {"sum_number": own.numbers, "quantity_number": number})
    return {name: np.concatenate([np.zeros(0), *(rows[name] for rows in found)]) for name in _NAMES}
