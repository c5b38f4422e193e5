"""Each pool's catch per effort, and its shifts, for the figures that are built on the ratio."""

import numpy as np

from bycatch.estimators.estimate import Floats
from bycatch.estimators.sample import Sample


def ratio_shifts(sample: Sample, *kinds: int) -> tuple[Floats, Floats]:
    """Each pool's rate of these kinds together, and each visit's shift.

    A pool's only unit shifts its rate to 0.
    """
    catches = [sample.catch(kind) for kind in kinds]
    caught = sample.per_visit(
        np.concatenate([catch.part for catch in catches]),
        np.concatenate([catch.animals for catch in catches]),
    )
    effort = sample.effort.of_pool
    rate = sample.per_pool(caught) / np.where(effort > 0, effort, np.inf)
    shifts = sample.shifts(caught, sample.effort)
    return rate, np.where(np.isnan(shifts), sample.of_own_pool(rate), shifts)
