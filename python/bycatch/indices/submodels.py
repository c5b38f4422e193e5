"""One submodel of an index: its rows, and the choice of its terms."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from bycatch.indices.selection import (
    Step,
    TermTest,
    select_backward,
    select_forward,
    select_random,
    type_3_tests,
)
from bycatch.regression.design import Variable, build_design
from bycatch.regression.errors import FitError, TermError
from bycatch.regression.families import BINOMIAL
from bycatch.regression.fit import Distribution, Fit
from bycatch.regression.model import Model
from bycatch.settings.indices import IndexSettings


@dataclass(frozen=True)
class Submodel:
    model: Model
    labels: pd.Index  # of the model's rows
    fit: Fit
    steps: list[Step]


@dataclass(frozen=True)
class IndexRows:
    """All of an index's rows. The catch over the effort is the catch rate."""

    rows: pd.DataFrame
    catch: np.ndarray
    effort: np.ndarray
    settings: IndexSettings

    def fit(self, distribution: Distribution, years: pd.Index) -> Submodel:
        """A term that only this submodel's catches cannot support leaves it.

        One that even all the rows cannot support is a mistake in the settings, and stays an error.
        """
        terms = self.settings.terms_of(binomial=distribution is BINOMIAL)
        used = self.rows["year"].isin(years).to_numpy() & distribution.applies_to(self.catch)
        steps: list[Step] = []
        if distribution.takes_zeros and distribution is not BINOMIAL:
            used, steps = self._without_barren_levels(used, terms)
        response, offset = distribution.prepare(self.catch[used], self.effort[used])
        model = Model(distribution, response, offset, self._variables(self.rows[used]))
        while True:
            try:
                fit, chosen = _choose(model, terms, self.settings)
                return Submodel(model, self.rows.index[used], fit, steps + chosen)
            except TermError as error:
                if error.term not in terms:
                    raise
                if not self._has_full_rank(terms):
                    raise FitError(f"{error}. Leave {error.term} out") from error
                terms = [term for term in terms if term != error.term]
                line = TermTest(
                    "screening", error.term, "not_fitted", n=used.sum(), note=str(error)
                )
                steps.append([line])

    def _without_barren_levels(
        self, used: np.ndarray, terms: list[str]
    ) -> tuple[np.ndarray, list[Step]]:
        """Under a log link, a level with no catch has a mean of 0 and says nothing of the years."""
        steps = []
        for term in (term for term in terms if term not in self.settings.covariates):
            column = self.rows[term]
            barren = (
                used & (column.notna() & ~column.isin(column[used & (self.catch > 0)])).to_numpy()
            )
            if barren.any():
                levels = ", ".join(sorted(map(str, column[barren].unique()))[:10])
                note = f"{term} has no catch at {levels}, so those rows are left out"
                steps.append([TermTest("screening", term, "kept", note=note)])
                used = used & ~barren
        return used, steps

    def _variables(self, rows: pd.DataFrame) -> dict[str, Variable]:
        covariates = self.settings.covariates
        names = ["year", *self.settings.grouping_columns, *covariates]
        return {name: Variable.of(rows[name], is_factor=name not in covariates) for name in names}

    def _has_full_rank(self, terms: list[str]) -> bool:
        rows = self.rows.dropna(subset=terms)
        zeros, every = np.zeros(len(rows)), np.arange(len(rows))
        try:
            build_design(self._variables(rows), zeros, zeros, every, ["year", *terms], [])
        except TermError:
            return False
        return True


def _choose(model: Model, terms: list[str], settings: IndexSettings) -> tuple[Fit, list[Step]]:
    """Settle the fixed terms first, and then add the random ones."""
    steps: list[Step] = []
    if settings.selection == "backward":
        fit, steps = select_backward(model, terms, settings.alpha)
    elif settings.selection == "forward":
        fit, steps = select_forward(model, terms, settings.alpha, settings.min_deviance_share)
    else:
        fit = model.fit(terms)
        if not settings.random:
            steps = [type_3_tests(fit, "none")]

    kept = [term for term in terms if term in fit.design.columns]
    candidates, alpha = settings.random, None
    if settings.chooses_random:
        candidates = [f"year:{term}" for term in kept if term not in settings.covariates]
        alpha = settings.alpha
    if not candidates:
        return fit, steps
    mixed, random_steps = select_random(model, kept, candidates, alpha)
    return mixed if mixed.design.groups else fit, steps + random_steps
