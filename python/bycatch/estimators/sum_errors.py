"""The errors of every sum, for every species and quantity that is wanted."""

from itertools import chain, groupby
from operator import itemgetter
from typing import Any

import numpy as np

from bycatch.estimators.estimate import Floats
from bycatch.estimators.sample import Columns, Sample
from bycatch.estimators.shifts import one_fate, weigh
from bycatch.estimators.sums import Sums
from bycatch.estimators.threads import in_threads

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
    key = itemgetter("method", "dead_kind", "live_kind")

    @np.errstate(divide="ignore", invalid="ignore")
    def of_species(alike: list[dict[str, Any]]) -> list[dict[str, Any]]:
        method, *kinds = key(alike[0])
        dead, live = (one_fate(sample, kind, method, rates) for kind in kinds)
        found = []
        for row in alike:
            own = sums[row["fishery"]]
            errors = own.errors(weigh(dead, live, row["dead_weight"], row["live_weight"]))
            number = np.full(len(own.numbers), row["quantity_number"])
            found.append(errors | {"sum_number": own.numbers, "quantity_number": number})
        return found

    found = list(chain(*in_threads(of_species, (list(alike) for _, alike in groupby(rows, key)))))
    return {name: np.concatenate([np.zeros(0), *(rows[name] for rows in found)]) for name in _NAMES}
