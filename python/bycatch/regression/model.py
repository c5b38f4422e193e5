"""A response and its variables, and fits of any terms to them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController  # type: ignore[import-untyped]

from bycatch.estimators.estimate import Floats
from bycatch.regression.design import Codes, Variable, build_design, parts_of
from bycatch.regression.errors import FitError
from bycatch.regression.fit import Fit
from bycatch.regression.fixed import fit_least_squares, fit_logistic
from bycatch.regression.mixed import fit_laplace, fit_reml

BINOMIAL, LOGNORMAL = "binomial", "lognormal"

_thread_pools = cache(ThreadpoolController)


@dataclass(frozen=True)
class Model:
    """Presence or a log rate. The first variable is a factor that leads every fit."""

    name: str
    response: Floats
    variables: dict[str, Variable]
    required: tuple[str, ...] = ()

    @property
    def lead(self) -> str:
        return next(iter(self.variables))

    def complete_for(self, terms: Sequence[str]) -> "Model":
        """The model held to the rows that have all of `terms`, so that its fits compare."""
        return replace(self, required=tuple(terms))

    def fit(self, terms: Sequence[str], random: Sequence[str] | None = None) -> Fit:
        """Fit the lead and `terms`. Given `random`, even empty, a lognormal is scored by REML."""
        return self._fit(terms, random, allow_separation=False)

    def fit_for_deviance(self, terms: Sequence[str]) -> Fit:
        """A fit whose deviance is sound, though some of its coefficients may be running away."""
        return self._fit(terms, None, allow_separation=True)

    def _fit(
        self, terms: Sequence[str], random: Sequence[str] | None, allow_separation: bool
    ) -> Fit:
        terms = [self.lead, *terms]
        every_term = [*terms, *(random or [])]
        columns = parts_of([*every_term, *self.required])
        gappy = " or ".join(name for name in columns if self.variables[name].codes.min() < 0)
        rows = self._usable_rows(columns)
        if not len(rows):
            raise FitError(f"too few rows are left without those that lack {gappy}")
        # The matrices are small, and threads cost them more than they save.
        with _thread_pools().limit(limits=1, user_api="blas"):
            try:
                design = build_design(self.variables, self.response, rows, terms, random or [])
                if self.name == BINOMIAL:
                    return fit_laplace(fit_logistic(design, allow_separation))
                fixed = fit_least_squares(design)
                return fixed if random is None else fit_reml(fixed)
            except np.linalg.LinAlgError as error:
                names = ", ".join(every_term)
                raise FitError(f"the fit of {names} is singular: try fewer terms") from error
            except FitError as error:
                if not gappy:
                    raise
                # The gaps may be the real cause, as when one survey never measured a covariate.
                error.args = (
                    f"{error}. The fit has {len(rows):,} of {len(self.response):,} rows, "
                    f"because some lack {gappy}",
                )
                raise

    def _usable_rows(self, columns: Sequence[str]) -> Codes:
        """Rows with all of `columns`. The binomial also loses lead levels with one outcome."""
        usable = np.ones(len(self.response), bool)
        for column in columns:
            usable &= self.variables[column].codes >= 0
        if self.name == BINOMIAL:
            levels = self.variables[self.lead].codes
            positives = np.bincount(levels, self.response * usable)
            usable &= ((positives > 0) & (positives < np.bincount(levels, usable)))[levels]
        return np.flatnonzero(usable)
