"""Which terms moved an index, and in which years, as Bentley et al. (2012) measure it."""

import numpy as np
import pandas as pd

from bycatch.estimators.estimate import Floats
from bycatch.indices.means import least_squares_means
from bycatch.indices.submodels import Submodel
from bycatch.regression.errors import FitError
from bycatch.regression.families import BINOMIAL
from bycatch.regression.fit import Fit

RANDOM_TERMS = "(random terms)"


def influence(submodel: Submodel) -> pd.DataFrame:
    """A row per term and year: the term's influence in the final fit, and the index at its step.

    Each step adds one term and is fitted to the final fit's rows. Random terms are one last step.
    """
    final, design = submodel.fit, submodel.fit.design
    years = design.variables["year"]
    parts = {
        term: design.matrix[:, columns] @ final.coefficients[columns]
        for term, columns in design.columns.items()
    }
    if design.groups:
        parts[RANDOM_TERMS] = final.predictor - design.matrix @ final.coefficients
    same_rows = submodel.model.complete_for([*design.columns, *design.groups])

    tables = []
    for step, (term, part) in enumerate(parts.items(), start=1):
        in_year = np.bincount(years.codes, design.counts * part)
        shift = in_year / np.bincount(years.codes, design.counts)
        shift -= in_year.sum() / design.row_count
        try:
            fit = final if step == len(parts) else same_rows.fit(list(parts)[1:step])
            index = _relative_index(fit)
        except FitError:  # a diagnostic must not cost the index
            index = np.full(len(shift), np.nan)
        columns = {"influence": np.nan if term == "year" else np.exp(shift), "step_index": index}
        tables.append(pd.DataFrame({"term": term, "year": years.values, "step": step, **columns}))
    return pd.concat(tables)


def _relative_index(fit: Fit) -> Floats:
    """Each year's probability or rate, over their geometric mean."""
    logs, _ = least_squares_means(fit, observed_margins=False)
    if fit.distribution is BINOMIAL:
        logs = -np.logaddexp(0, -logs)
    return np.asarray(np.exp(logs - logs.mean()), np.float64)
