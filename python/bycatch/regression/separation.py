"""Say which term makes an effect infinite."""

import numpy as np

from bycatch.estimators.estimate import Floats
from bycatch.regression.design import Design
from bycatch.regression.errors import TermError


def explain_separation(design: Design, runaway: Floats, has_ceiling: bool) -> TermError:
    """Name a level or covariate that separates by itself, or else the terms in `runaway`.

    Presence has a ceiling, so that it also separates where every row has a catch.
    """
    positives_of_cell = design.by_cell(np.sign(design.response))
    for term in design.columns:
        variable = design.variables[term]
        if variable.is_factor:
            rows = np.bincount(variable.codes, design.counts)
            positives = np.bincount(variable.codes, positives_of_cell)
            for level, total, count in zip(variable.values, rows, positives, strict=True):
                if count == 0 or (has_ceiling and count == total):
                    return TermError(
                        term,
                        f"separation in {term}: level {level} has a catch in {count:,.0f} of its "
                        f"{total:,.0f} rows, so its effect is infinite",
                    )
        elif has_ceiling:
            values = variable.values.astype(np.float64)[variable.codes]
            caught, missed = values[design.means > 0], values[design.means < 1]
            if caught.min() >= missed.max() or caught.max() <= missed.min():
                return _separated_by([term])
    movement = {
        term: np.ptp(design.matrix[:, columns] @ runaway[columns])
        for term, columns in design.columns.items()
        if term != design.lead
    }
    largest = max(movement.values())
    return _separated_by([term for term, size in movement.items() if size >= largest / 100])


def _separated_by(terms: list[str]) -> TermError:
    return TermError(
        terms[-1],
        f"separation in {' and '.join(terms)}: some rows' presence is predicted perfectly, "
        "so an effect is infinite",
    )
